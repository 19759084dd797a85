"""Lemmas that a claim may need, proposed from the claim and its setting alone.

Most are false. They are tested on instances, and one that survives counts only once it is proved.
Each comes after those that its own proof is likely to need.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from exact.errors import InputError
from exact.language.syntax import RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.named_statements import HYPOTHESIS_STATEMENTS
from proofs_check.claims.writing import rebuilt, substituted, written
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.theories.lemmas import Lemma

# Whether a statement passes on every instance tried, and says something on one.
Survives = Callable[[Node], bool]
_VALUES = ("Vbar", "U", "V")
_MOST_CONSTANTS = 3
_OF_ONE_UNIT = {("==", "0"): "<=", ("==", "1"): ">", (">=", "1"): ">", (">", "0"): ">"}


def _at(symbol: str, n: str = "n", m: str = "m", i: str = "i") -> str:
    """A term, with those of these indices that it takes."""
    name = symbol.rstrip("'")
    forms = {"V": f"{n},{m};{i}", "R": f"{n},{i},{m}", "L": m, "s": f"{i},{m}"}
    return f"{symbol}({forms.get(name, f'{n},{m}')})"


def _slope(symbol: str, n: str = "n", m: str = "m", i: str = "i") -> str:
    return f"{_at(symbol, n, f'{m}+1', i)} - {_at(symbol, n, m, i)}"


def _chord(symbol: str, n: str = "n") -> str:
    return f"{_at(symbol, n, 'm2')} - {_at(symbol, n)}"


class Guesser:
    """`of_data` and `of_values` give the guesses that survive."""

    def __init__(self, statement: Statement, survives: Survives) -> None:
        self.statement = statement
        self.survives = survives
        self.seen = {written(tree) for tree in statement.assumed}
        operations = {part.operation for part in statement.claim.walk()}
        self.may_need_strictness = not operations.isdisjoint(("<", ">", "!="))

    def _tested(self, text: str) -> list[Node]:
        """The guess, if it is new and survives."""
        with suppress(InputError):
            constants = tuple((name, False) for name in sorted(self.statement.constants))
            guess = terms.parse(text, parameters=constants)
            if written(guess) not in self.seen:
                self.seen.add(written(guess))
                return [guess] if self.survives(guess) else []
        return []

    def _compared(self, left: str, right: str, given: str = "", strictly: str = "") -> list[Node]:
        """The strongest relation that survives. It may be strict where `strictly` holds."""

        def related(relation: str, premise: str) -> list[Node]:
            text = f"{left} {relation} {right}"
            return self._tested(f"implies({premise}, {text})" if premise else text)

        if equal := related("==", given):
            return equal
        found = related("<=", given) or related(">=", given)
        if strictly and self.may_need_strictness:
            found += related("<", strictly) or related(">", strictly)
        return found

    def of_data(self, lemmas: Iterable[Lemma]) -> Iterator[Node]:
        """The conditions of these lemmas, and shapes of the data."""
        statement = self.statement
        conditions = [tree for lemma in lemmas for tree in lemma.statement.assumed]
        for tree in conditions:
            if statement.setting.primed >= terms.primed_data([tree]):
                yield from self._tested(written(tree))
                if terms.has_primes(tree):
                    yield from self._tested(written(rebuilt(tree, _of_the_other)))
        for name, text in HYPOTHESIS_STATEMENTS.items():
            if name in statement.dropped:
                yield from self._tested(text)
        for symbol in sorted({"L", "s"} - statement.setting.restricted):
            yield from self._compared(_at(symbol), _at(symbol, m="m2"), "m <= m2")
            yield from self._compared(_slope(symbol, m="m2"), _slope(symbol), "m <= m2")
        if "R" not in statement.setting.restricted:
            yield from self._compared(_slope("R"), _slope("R", n="n+1"))
            yield from self._compared(_chord("R"), _chord("R", n="n+1"), "m <= m2")
        if "R" in statement.setting.primed:
            yield from self._compared(_at("R"), _at("R'"))
            yield from self._compared(_slope("R"), _slope("R'"))
        if "concave-rewards" in statement.dropped:
            yield from self._compared(_slope("R", m="m2"), _slope("R"), "m <= m2")
            yield from self._compared(f"{_at('R')} + {_at('R', m='j')}", _at("R", m="m+j"))

    def of_values(self) -> Iterator[Node]:
        yield from self._levels()
        yield from self._shapes_in_units()
        yield from self._shapes_in_time()
        yield from self._bounds()
        yield from self._shapes_in_targets()
        if self.statement.setting.primed:
            yield from self._relations()
        yield from self._policies()
        for variant in map(_attained, _variants(self.statement.claim)):
            if written(variant) != written(self.statement.claim):
                yield from self._tested(written(variant))

    def _levels(self) -> Iterator[Node]:
        yield from self._tested("R(n,i,j) >= 0")
        for total in (part for part in self.statement.claim.walk() if part.operation == "sum"):
            if not terms.names_any(terms.SOLVED, total):
                yield from self._compared(written(total), "0")
        yield from self._tested("U(n,m) == Vbar(n+1,m)")
        floors = ["0"] if "L" in self.statement.setting.restricted else ["0", "L(m)"]
        for floor in floors:
            for symbol in _VALUES:
                yield from self._compared(_at(symbol), floor, strictly="m >= 1")
        for symbol in _VALUES[:2]:
            yield from self._tested(f"{_at(symbol, m='0')} == L(0)")
        for symbol in ("V", "Vbar"):
            yield from self._compared(_at("U"), _at(symbol))

    def _shapes_in_units(self) -> Iterator[Node]:
        for symbol in _VALUES:
            yield from self._compared(_at(symbol), _at(symbol, m="m2"), "m <= m2", "m < m2")
        yield from self._tested("k(n,m;i) <= 1")
        # Convexity passes through a maximum one step at a time. Concavity does not.
        yield from self._tested("Vbar(n,m+1) - Vbar(n,m) <= Vbar(n,m+2) - Vbar(n,m+1)")
        for symbol in _VALUES:
            yield from self._compared(_slope(symbol, m="m2"), _slope(symbol), "m <= m2")
        for symbol in ("V", "Vbar"):
            yield from self._compared(_slope("U"), _slope(symbol))
        if "L" not in self.statement.setting.restricted:
            yield from self._compared(_slope("L"), _slope("Vbar"))

    def _shapes_in_time(self) -> Iterator[Node]:
        for shape in (_at, _slope):
            for symbol in _VALUES:
                yield from self._compared(shape(symbol, n="n+1"), shape(symbol))
        yield from self._compared(_chord("U", "n+1"), _chord("U"), "m <= m2")
        if {"n2", "n3"} & self.statement.claim.names() or _names_a_period(self.statement.claim):
            for symbol in _VALUES[:2]:
                yield from self._compared(_at(symbol, n="n2"), _at(symbol), "n <= n2")

    def _bounds(self) -> Iterator[Node]:
        """On the values and their increments, by the rewards."""
        operations = {part.operation for part in self.statement.claim.walk()}
        if self.survives(terms.parse("i == 1")):
            yield from self._tested("Vbar(n,m) == r(n,0)*U(n,m) + r(n,i)*V(n,m;i)")
            for symbol in _VALUES:
                yield from self._compared(_at(symbol), _at("R"))
        elif "R" in operations and "sum" not in operations:
            for symbol in _VALUES[:2]:
                yield from self._tested(f"implies(m < M, exists(i, {_slope(symbol)} <= R(n,i,1)))")
        if {"q", "implies"} <= operations:
            yield from self._tested("implies(q(n) == 0, Vbar(n,m) == sum(i, r(n,i)*R(n,i,m)))")

    def _shapes_in_targets(self) -> Iterator[Node]:
        for shape in (_at, _slope):
            step = partial(shape, "V")
            yield from self._compared(step(), step(i="i+1"))
        rise, next_rise = "V(n,m;i+1) - V(n,m;i)", "V(n,m;i+2) - V(n,m;i+1)"
        yield from self._compared(next_rise, rise)
        yield from self._compared(rise, "V(n,m;i) - U(n,m)", "i == 1")
        yield from self._tested("implies(i >= m, V(n,m;i+1) == V(n,m;i))")

    def _relations(self) -> Iterator[Node]:
        """Between two instances. A factor or a shift is one that the assumptions name."""
        assumed = [tree for tree in self.statement.assumed if terms.has_primes(tree)]
        numbers = (x for tree in assumed for x in _numbers_in(tree))
        constants = [*sorted(self.statement.constants), *dict.fromkeys(numbers)][:_MOST_CONSTANTS]
        for symbol in _VALUES:
            first, second = _at(symbol), _at(f"{symbol}'")
            for constant in constants:
                for related in (f"{constant}*{first}", f"{first} + {constant}"):
                    yield from self._compared(second, related)
                yield from self._tested(f"{second} == {first} + {constant}*m")
            yield from self._compared(second, first)
        for symbol in _VALUES:
            yield from self._compared(_slope(f"{symbol}'"), _slope(symbol))
        yield from self._compared(_chord("U'"), _chord("U"), "m <= m2")

    def _policies(self) -> Iterator[Node]:
        """Only for a claim about states far apart. Else these are no easier than the claim."""
        claim = self.statement.claim
        indices = {part.text for part in claim.walk() if part.operation == "name"}
        if terms.names_any(["k"], claim) and indices - {"n", "m", "i"}:
            yield from self._tested("implies(m <= m2, k(n,m;i) <= k(n,m2;i))")
            yield from self._tested("k(n,m+1;i) <= k(n,m;i) + 1")
            yield from self._compared("k(n,m;i)", "k(n+1,m;i)")
            yield from self._compared("k(n,m;i)", "k(n2,m;i)", "n <= n2")


def _of_the_other(part: Node) -> Node:
    if not terms.slots_of(part):
        return part
    return Node(terms.symbol_of(part) + ("" if terms.is_primed(part) else "'"), part.arguments)


def _numbers_in(tree: Node) -> Iterator[str]:
    """Those that are no index."""
    if (value := terms.constant_value(tree)) is not None:
        if value:
            yield f"({value})"
    elif not terms.slots_of(tree):
        for part in tree.arguments:
            yield from _numbers_in(part)


def _names_a_period(claim: Node) -> bool:
    solved = (term for term in terms.terms_in(claim) if terms.symbol_of(term) in _VALUES)
    return any(term.arguments[0].operation == "number" for term in solved)


def _variants(claim: Node) -> Iterator[Node]:
    """The claim at a single step, with a number made a variable, or said of Vbar."""
    number = partial(terms.parse, is_statement=False)
    for index, step in (("j", "1"), ("m2", "m+1"), ("n2", "n+1")):
        if index in terms.free_indices(claim):
            yield substituted(claim, {index: number(step)})

    def with_one_unit(part: Node) -> Node:
        is_reward = terms.symbol_of(part) == "R"
        return Node(part.operation, (*part.arguments[:-1], number("1"))) if is_reward else part

    def with_any(slot: str, part: Node) -> Node:
        slots = terms.slots_of(part) if terms.symbol_of(part) in terms.SOLVED else ""
        if slot not in slots or part.arguments[slots.index(slot)].names() - {"M"}:
            return part
        indices = list(part.arguments)
        indices[slots.index(slot)] = number(slot)
        return Node(part.operation, tuple(indices))

    def of_the_mean(part: Node) -> Node:
        if terms.symbol_of(part) not in ("U", "V"):
            return part
        return Node("Vbar'" if terms.is_primed(part) else "Vbar", part.arguments[:2])

    changes = with_one_unit, partial(with_any, "n"), partial(with_any, "m"), of_the_mean
    for change in (*changes, _by_its_definition):
        yield rebuilt(claim, change)


def _by_its_definition(part: Node) -> Node:
    """That some k is 0, or that it is not, as a comparison of spending one unit and none."""
    if part.operation not in RELATIONS or terms.symbol_of(part.arguments[0]) != "k":
        return part
    k, bound = part.arguments
    relation = _OF_ONE_UNIT.get((part.operation, written(bound)))
    if relation is None or terms.is_primed(k):
        return part
    n, m, i = k.arguments
    comparison = terms.parse(f"R(n,i,1) + U(n,m-1) {relation} U(n,m)")
    return substituted(comparison, {"n": n, "m": m, "i": i})


def _attained(claim: Node) -> Node:
    """With some index in place of a maximum, which is the easier to use."""
    extremes = [part for part in claim.walk() if part.operation in ("maximum", "minimum")]
    if len(extremes) != 1 or extremes[0].arguments[0].text in claim.names():
        return claim
    index, _ = extremes[0].arguments

    def its_term(part: Node) -> Node:
        return part.arguments[1] if part.operation == extremes[0].operation else part

    return Node("exists", (index, rebuilt(claim, its_term)))


def _in_values(part: Node) -> Node:
    if terms.symbol_of(part) == "R":
        period = Node("name", (), "n")
        return Node(part.operation.replace("R", "Vbar"), (period, part.arguments[-1]))
    return Node("name", (), "m") if part.text == "j" else part


def first_steps(statement: Statement) -> Iterator[Statement]:
    """What is assumed of R and R', said of Vbar and Vbar'. It is so likely as to go untested."""
    if not terms.names_any(["k"], statement.claim):
        return
    for assumption in statement.assumed:
        guess = rebuilt(assumption, _in_values)
        is_of_rewards = {terms.symbol_of(term) for term in terms.terms_in(assumption)} == {"R"}
        if is_of_rewards and guess.names() == {"n", "m"} and terms.has_primes(guess):
            yield replace(statement, claim=guess)
