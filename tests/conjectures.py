"""Conjectures of known truth, and others generated from the grammar or as near misses of those."""

import re
from fractions import Fraction as F
from itertools import accumulate
from typing import NamedTuple

from tests.brute_force import Truth

HYPOTHESES = {"q": "monotone-q", "c": "concave-rewards", "d": "nondecreasing-rewards"}


class Case(NamedTuple):
    claim: str
    drop: tuple = ()
    assume: tuple = ()

    @property
    def arguments(self):
        flags = [*(("--drop", x) for x in self.drop), *(("--assume", x) for x in self.assume)]
        return [self.claim, *(word for pair in flags for word in pair)]


def case(line):
    claim, drop, *assume = (part.strip() for part in (line + "|" * ("|" not in line)).split("|"))
    return Case(claim, tuple(HYPOTHESES[letter] for letter in drop), tuple(assume))


TRUE = """k(n,m,i) <= m | qcd
k(n,m,i) <= k(n+1,m,i)
Vbar(n+1,m) <= Vbar(n,m)
Vbar(n+1,m+1) - Vbar(n+1,m) <= Vbar(n,m+1) - Vbar(n,m)
k(n,m+j,i) <= k(n,m,i) + j | q
V(n,m,i) >= R(i,m) | qcd
Vbar(n,m+j) <= Vbar(n,m) + Vbar(n,j) | q
Vbar(n,m) >= q(n)*Vbar(n+1,m) | qcd
Vbar(n,m) <= 2*Vbar(n+1,m) | q
implies(q(n) == 0, V(n,m,i) == R(i,m)) | qc
implies(forall(j, R(i,j+1) - R(i,j) <= R(i2,j+1) - R(i2,j)), k(n,m,i) <= k(n,m,i2)) | q
implies(forall(n2, implies(n2 > n, q(n2) <= q(n))), k(n,m,i) <= k(n+1,m,i)) | q
k'(n,m,i) <= k(n,m,i) | q | q'(n) >= q(n)
k'(n,m,i) <= k(n,m,i) | q | r'(i) >= r(i)
Vbar'(n,m) >= Vbar(n,m) | qc | R'(i,j) >= R(i,j)
k(n,m,i) <= k(n+j,m+1,i)
Vbar(n,m) <= m*Vbar(n,1) | q
Vbar(n,m) >= sum(i, r(i)*R(i,m)) | qc
Vbar(n,m) == r(0)*q(n)*Vbar(n+1,m) + sum(i, r(i)*V(n,m,i)) | qcd
exists(i, V(n,m,i) >= Vbar(n,m)) | qcd
Vbar(1,m) <= n*Vbar(n,m) | q
implies(r(0) == 1, Vbar(n,m) == 0) | qcd
k'(n,m,i) == k(n,m,i) | q | R'(i,j) == 2*R(i,j)
k(n,m,i) == k(n+1,m,i) | | q(n) == q(n+1)
Vbar(n,m) <= 2*sum(i, r(i)*R(i,m)) | q | q(n) <= 1/2
implies(r(i) > 0 and R(i,1) > 0 and m > 0, Vbar(n,m) > 0) | q"""
FALSE = """r(i) > 0
k(n+1,m,i) <= k(n,m,i) + 3
k(n+1,m,i) <= k(n,m,i) + 20
Vbar(n,m) <= 1.999*Vbar(n+1,m)
Vbar(1,m) <= 8*Vbar(n,m)
implies(n >= 12, k(n,m,i) == k(n+1,m,i))
Vbar(n,m) != 17/23
Vbar(n+1,m) <= Vbar(n,m) | q
k(n,m,i) <= k(n+1,m,i) + 9 | q
implies(r(0) > 0 and Vbar(n,1) > 0, Vbar(n+1,1) < Vbar(n,1))
exists(n, q(n) == 0)
implies(q(n) >= q(n+1), k(n,m,i) <= k(n+1,m,i)) | q
k'(n,m,i) >= k(n,m,i) | | R'(i,j) >= R(i,j)
sum(i, 1) <= 5"""
TRUE, FALSE = (list(map(case, text.splitlines())) for text in (TRUE, FALSE))


def near_miss(rng, true=TRUE):
    """A true case with an index shifted, a relation changed, or a hypothesis or assumption gone."""
    claim, drop, assume = rng.choice(true)
    change = rng.choice(["index", "index", "relation", "relation", "hypothesis", "assumption"])
    if change == "hypothesis" or (change == "assumption" and not assume):
        return Case(claim, tuple({*drop, rng.choice(list(HYPOTHESES.values()))}), assume)
    pattern = r"(?<!ll\(|ts\(|um\()\b[nmj]\b" if change == "index" else r"[<>=]=|[<>]"
    text = assume[0] if change == "assumption" else claim
    at = rng.choice(list(re.finditer(pattern, text)) or [re.search("$", text)])
    shifts = [f"({at[0]}+1)", f"({at[0]}-1)", f"({at[0]}+2)", "1"]
    new = rng.choice(shifts if change == "index" else ["<", ">", "<=", ">=", "==", "!="])
    text = text[: at.start()] + new * bool(at[0]) + text[at.end() :]
    return Case(claim, drop, (text,)) if change == "assumption" else Case(text, drop, assume)


RELATIONS = ["<=", "<=", "<=", ">=", ">=", "<", "==", "!="]


def statement(rng, primes=False, depth=2):
    def index(*options):
        return rng.choice(options[:1] * 3 + options)

    def term(kind):
        n, m = (
            index("n", "n+1", "n+1", "n-1", "1", "n2"),
            index("m", "m+1", "j", "1", "M", "m-j", "k(n,m,i)"),
        )
        i, prime = index("i", "i", "1", "i2"), "'" * (primes and rng.random() < 0.4)
        slots = {
            "k": (n, m, i),
            "V": (n, m, i),
            "Vbar": (n, m),
            "R": (i, m),
            "q": (n,),
            "r": (index(i, "0"),),
        }
        return f"{kind}{prime}({','.join(slots[kind])})"

    def side(kinds):
        one, other = (term(rng.choice(kinds)) for _ in range(2))
        shapes = [f"{one} + {other}", f"{one} - {other}", f"2*{one}", f"{one} + 1", "0", "m"]
        shapes += [f"{term('q')}*{one}", f"sum(i, r(i)*{one})", f"max({one}, {other})", f"{one}/m"]
        return rng.choice([one] * 10 + shapes)

    form = (
        rng.choice(["plain"] * 7 + ["implies", "implies", "or", "not", "forall", "exists"])
        if depth
        else "plain"
    )
    if form == "plain":
        kinds = rng.choice(
            [["k"], ["k"], ["Vbar"], ["Vbar"], ["V", "Vbar", "R"], ["V", "R"], ["q", "r"]]
        )
        return f"{side(kinds)} {rng.choice(RELATIONS)} {side(kinds)}"
    one, other = (statement(rng, primes, depth - 1) for _ in range(2))
    quantified = f"{form}({rng.choice(['n', 'n2', 'm', 'j', 'i'])}, {one})"
    shapes = {
        "implies": f"implies({one}, {other})",
        "or": f"({one} or {other})",
        "not": f"(not {one})",
    }
    return shapes.get(form, quantified)


ASSUMPTIONS = ["q'(n) >= q(n)", "q'(n) <= q(n)", "r'(i) >= r(i)", "R'(i,j) >= R(i,j)"]


def generated(rng):
    if rng.random() < 0.4:
        return near_miss(rng)
    primes = rng.random() < 0.2
    assume = (
        [rng.choice(ASSUMPTIONS)] if primes else [statement(rng, depth=0)] * (rng.random() < 0.1)
    )
    drop = [name for name in HYPOTHESES.values() if rng.random() < 0.25]
    return Case(statement(rng, primes), tuple(drop), tuple(assume))


def adversarial(rng, drop, varied=""):
    """A tiny degenerate instance, and a second that differs in the data named, as `Truth`s."""
    units, targets = rng.choice([0, 1, 1, 2, 2, 3]), rng.choice([1, 1, 2])

    def chances():
        weights = [rng.choice([0, 1, 1, 5, 100]) for _ in range(targets + 1)]
        return [F(weight, sum(weights) or 1) for weight in weights[1:]]

    def rewards():
        pool = [0, 1, 1, 2, 5] + [-1] * ("nondecreasing-rewards" in drop)
        rows = [[F(rng.choice(pool)) for _ in range(units)] for _ in range(targets)]
        rows = [row if "concave-rewards" in drop else sorted(row, reverse=True) for row in rows]
        return [[F(0), *accumulate(row)] for row in rows]

    def horizon():
        q = [
            rng.choice([F(1), F(1), F(1, 2), F(1, 10), F(9, 10)]) for _ in range(rng.randint(0, 3))
        ]
        then = rng.choice([[], [], [F(1, 2)], [F(1, 10)], [F(1), F(1, 2)]])
        if "monotone-q" in drop:
            return q, then
        return sorted((max([x, *then[-1:]]) for x in q), reverse=True), then[-1:]

    first = {"r": chances(), "R": rewards(), "q": horizon()}
    fresh = {"r": chances(), "R": rewards(), "q": horizon()}
    second = {name: (fresh if name in varied else first)[name] for name in first}
    return [Truth(each["r"], each["R"], *each["q"]) for each in (first, second)]


def is_broken_by_brute_force(rng, case, instances):
    varied = re.findall(r"\b([qrR])'", " ".join([case.claim, *case.assume]))
    for _ in range(instances):
        truth, other = adversarial(rng, case.drop, varied)
        if not any(truth.breaks(x, other, 5) for x in case.assume) and truth.breaks(
            case.claim, other, 5
        ):
            return True
    return False
