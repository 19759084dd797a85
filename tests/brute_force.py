"""An instance solved, and claims judged, in plain fractions. It shares no code with seqalloc."""

import ast
import math
import operator as op
import re
from contextlib import suppress
from fractions import Fraction as F
from functools import cache
from itertools import count, pairwise, product

OPERATORS = {
    ast.Lt: op.lt,
    ast.LtE: op.le,
    ast.Gt: op.gt,
    ast.GtE: op.ge,
    ast.Eq: op.eq,
    ast.NotEq: op.ne,
    ast.Add: op.add,
    ast.Sub: op.sub,
    ast.Mult: op.mul,
    ast.Div: op.truediv,
    ast.USub: op.neg,
    ast.Pow: op.pow,
}


@cache
def parsed(claim):
    return ast.parse(
        claim.replace("'", "_").replace(";", ",").replace("if(", "If("), mode="eval"
    ).body


def free_names(node):
    if isinstance(node, ast.Call) and node.func.id in (
        "forall",
        "exists",
        "sum",
        "maximum",
        "minimum",
    ):
        return free_names(node.args[1]) - {node.args[0].id}
    own = (
        {node.id} if isinstance(node, ast.Name) and re.fullmatch("[nmij][23]?", node.id) else set()
    )
    return own.union(*map(free_names, ast.iter_child_nodes(node)))


class Missing(Exception):
    """A term that does not exist."""


def held(items, position):
    return items[min(position, len(items) - 1)]


def as_list(value):
    return value if isinstance(value, list) else [value]


class Truth:
    """`q` is followed by the cycle `then`, or else by 0.

    `chances` and `rewards` are by target. `later` lists such pairs for periods 2, 3, ...
    """

    def __init__(self, chances, rewards, q, then=(), later=(), salvage=(0,), survival=None):
        self.chances, self.rewards, self.units = chances, rewards, len(rewards[0]) - 1
        self.targets, self.amounts = range(1, len(chances) + 1), range(self.units + 1)
        self.periods, self.salvage = [(chances, rewards), *later], salvage
        self.survival = survival or [[1]] * len(chances)
        qs = [*q, *(then or [0])]
        while then and len(qs) - len(then) < len(later):
            qs += then
        self.last = qs.index(0) + 1 if 0 in qs else None
        self.qs, self.cycle = qs[: self.last], 0 if self.last else len(then)
        self.rows = [[] for _ in self.qs]
        for m in self.amounts:
            self._add_level(m)

    @classmethod
    def of(cls, document):
        """From the keys of a file with listed numbers, and a horizon of `q` and `then`."""
        amounts, targets = range(document["units"] + 1), document["targets"]
        chances = [as_list(target["probability"]) for target in targets]
        rewards = [x if isinstance(x[0], list) else [x] for x in (t["rewards"] for t in targets)]
        first, *later = (
            (
                [F(held(each, n)) for each in chances],
                [[F(held(held(each, n), j)) for j in amounts] for each in rewards],
            )
            for n in range(max(map(len, chances + rewards)))
        )
        q, then = ([*map(F, as_list(document["horizon"].get(key, [])))] for key in ("q", "then"))
        survival = [[*map(F, as_list(target.get("survival", 1)))] for target in targets]
        return cls(*first, q, then, later, [*map(F, as_list(document.get("salvage", 0)))], survival)

    def _add_level(self, m):
        """On a cycle, the best of all rules for when to keep every unit."""
        start, found = len(self.qs) - self.cycle, []
        for row in self.rows:
            row.append(F(0))
        choices = product((False, True)[: 1 + (m > 0)], repeat=len(self.chances))
        for rule in product(choices, repeat=self.cycle) if self.cycle else ():
            constant, slope = F(0), F(1)
            for n, spends in reversed(list(enumerate(rule, start + 1))):
                acting = [i for i in self.targets if spends[i - 1]]
                gain = sum(self.r(n, i) * max(self.totals(n, m, i)[1:]) for i in acting)
                idle = sum(self.r(n, i) * self.s(i, 0) for i in self.targets if i not in acting)
                idle += self.r(n, 0)
                constant = gain + idle * (self.kept(n, m) + self.q(n) * constant)
                slope *= idle * self.q(n)
            found.append(constant / (1 - slope))
        if self.cycle:
            self.rows[start][m] = max(found)
        for n in range(len(self.qs), 0, -1):
            outcomes = [self.kept(n, m), *(self.v(n, m, i) for i in self.targets)]
            self.rows[n - 1][m] = sum(self.r(n, i) * x for i, x in enumerate(outcomes))

    def _position(self, n, m=0, i=1):
        if (
            n < 1
            or n != int(n)
            or n > (self.last or n)
            or m not in self.amounts
            or i not in self.targets
        ):
            raise Missing
        start = len(self.qs) - self.cycle
        return int(n - 1 if n <= start else start + (n - 1 - start) % self.cycle)

    def q(self, n):
        return F(self.qs[self._position(n)])

    def r(self, *at):
        n, i = (1, *at)[-2:]
        chances = held(self.periods, self._position(n, 0, i or 1))[0]
        return chances[int(i) - 1] if i else 1 - sum(chances)

    def reward(self, *at):
        n, i, j = (1, *at)[-3:]
        return held(self.periods, self._position(n, j, i))[1][int(i) - 1][int(j)]

    def s(self, i, j):
        self._position(1, j, i)
        return held(self.survival[int(i) - 1], int(j))

    def left(self, m):
        self._position(1, m)
        return held(self.salvage, int(m))

    def vbar(self, n, m):
        return self.rows[self._position(n, m)][int(m)]

    def kept(self, n, m):
        q = self.q(n)
        return (q and q * self.vbar(n + 1, m)) + (1 - q) * self.left(m)

    def totals(self, n, m, i):
        self._position(n, m, i)
        later = (self.s(i, j) * self.kept(n, m - j) for j in range(int(m) + 1))
        return [self.reward(n, i, j) + x for j, x in enumerate(later)]

    def v(self, n, m, i):
        return max(self.totals(n, m, i))

    def optimal(self, n, m, i):
        totals = self.totals(n, m, i)
        return [j for j, total in enumerate(totals) if total == max(totals)]

    def k(self, n, m, i):
        return F(self.optimal(n, m, i)[0])

    def reach(self, n):
        if n < 1 or n != int(n):
            raise Missing
        return math.prod(
            (self.q(t) for t in range(1, min(int(n), (self.last or int(n)) + 1))), start=F(1)
        )

    def more_terms(self):
        return {}

    def hypotheses(self):
        qs = self.qs + self.qs[len(self.qs) - self.cycle :]
        rows = [row for _, rewards in self.periods[: self.last] for row in rewards]
        steps = [[b - a for a, b in pairwise(row)] for row in rows]
        return {
            "monotone-q": all(a >= b for a, b in pairwise(qs)),
            "concave-rewards": all(a >= b for row in steps for a, b in pairwise(row)),
            "nondecreasing-rewards": all(step >= 0 for row in steps for step in row),
        }

    def outcome(self, claim, point, k=None, other=None, reach=24):
        """True, False, or None where a term is missing. An endless horizon is read to `reach`."""
        other, paired = other or self, "'" in claim
        last = min(filter(None, [self.last, paired and other.last]), default=None)
        functions = {"floor": math.floor, "ceil": math.ceil, "abs": abs, "min": min, "max": max}
        for suffix, side in (("", self), ("_", other)):
            own = {"k": side.k, "V": side.v, "Vbar": side.vbar, "q": side.q, "R": side.reward}
            functions |= {
                name + suffix: x
                for name, x in {
                    **own,
                    "U": side.kept,
                    "r": side.r,
                    "s": side.s,
                    "L": side.left,
                    "reach": side.reach,
                    **side.more_terms(),
                }.items()
            }
        functions |= {"k": k or self.k}

        def over(name, body, at):
            latest = max([0, *(x for index, x in at.items() if index[0] == "n")])
            periods = range(1, int(last or latest + reach) + 1)
            for x in {"n": periods, "i": self.targets}.get(name[0], self.amounts):
                if (found := known(body, {**at, name: F(x)})) is not None:
                    yield found

        def known(node, at):
            with suppress(Missing, ZeroDivisionError):
                return value(node, at)

        def kleene(decisive, outcomes):
            return decisive if decisive in outcomes else None if None in outcomes else not decisive

        def denied(outcome):
            return None if outcome is None else not outcome

        def value(node, at):
            match node:
                case ast.Constant(number):
                    return F(str(number))
                case ast.Name(name):
                    return at.get(name, F(len(self.targets) if name == "I" else self.units))
                case ast.Call(ast.Name("If"), [test, then, otherwise]):
                    if (is_true := known(test, at)) is None:
                        raise Missing
                    return value(then if is_true else otherwise, at)
                case ast.Call(ast.Name("forall" | "exists" | "sum" as word), [index, body]):
                    return {"forall": all, "exists": any, "sum": sum}[word](
                        over(index.id, body, at)
                    )
                case ast.Call(ast.Name("maximum" | "minimum" as word), [index, body]):
                    if not (found := list(over(index.id, body, at))):
                        raise Missing
                    return functions[word[:3]](found)
                case ast.Call(ast.Name("implies"), [premise, conclusion]):
                    return kleene(True, [denied(known(premise, at)), known(conclusion, at)])
                case ast.UnaryOp(ast.Not(), part):
                    return denied(known(part, at))
                case ast.Call(ast.Name(name), parts):
                    return functions[name](*[value(part, at) for part in parts])
                case ast.Compare(left, relations, rest):
                    sides = pairwise([known(side, at) for side in (left, *rest)])
                    links = zip(relations, sides, strict=True)
                    return kleene(
                        False, [None if None in x else OPERATORS[type(r)](*x) for r, x in links]
                    )
                case ast.BoolOp(word, parts):
                    return kleene(isinstance(word, ast.Or), [known(part, at) for part in parts])
                case ast.BinOp(left, sign, right):
                    return OPERATORS[type(sign)](F(value(left, at)), value(right, at))
            return OPERATORS[type(node.op)](value(node.operand, at))

        return known(parsed(claim), {name: F(x) for name, x in point.items()})

    def points(self, claim, periods):
        free = sorted(free_names(parsed(claim)))
        ranges = [{"n": periods, "i": self.targets}.get(name[0], self.amounts) for name in free]
        return [dict(zip(free, at, strict=True)) for at in product(*ranges)]

    def breaks(self, claim, other=None, reach=8):
        """Whether the claim is false at some point."""
        last = min(filter(None, [self.last, "'" in claim and other and other.last]), default=reach)
        points = self.points(claim, range(1, last + 1))
        return any(self.outcome(claim, at, None, other, 2 * reach) is False for at in points)

    def fails_strictly(self, claim, point):
        """Whether it is false at the point for every optimal j in place of each k."""
        for ranks in product(self.amounts, repeat=claim.count("k(")):
            seen, fresh = {}, count()

            def choose(*state, ranks=ranks, seen=seen, fresh=fresh):
                optimal = self.optimal(*state)
                if state not in seen:
                    seen[state] = F(optimal[ranks[next(fresh)] % len(optimal)])
                return seen[state]

            if self.outcome(claim, point, choose) is not False:
                return False
        return True
