"""Statements about the neighbouring models, of known truth, as a researcher would type them."""

import re
from fractions import Fraction as F
from itertools import accumulate

from exact.errors import InputError
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.costs import Shape
from proofs_check.claims.writing import written
from proofs_check.generation.fitting import Fitter
from proofs_check.generation.random_batches import Drawer
from tests.brute_force import Truth
from tests.brute_force_rules import Ruled
from tests.conjectures import Case, near_miss, statement

EVERY_HYPOTHESIS = HYPOTHESES + RESTRICTIONS
FIXED, ONE = "q(n) == 0 or q(n) == 1", "i == 1"
UNIT = "implies(j >= 1, R(i,j) == R(i,1))"
VARYING = ("constant-probabilities", "constant-rewards")
RISKY = ("no-salvage", "sure-survival")
BOMBER = (FIXED, ONE, "R(i,j) == 0", "L(m) == 1", "s(i,j) <= s(i,j+1)", "s(i,1) > 0")
SETTINGS = {
    "convex": (("concave-rewards",), (FIXED, ONE, "R(i,j+1) - R(i,j) <= R(i,j+2) - R(i,j+1)")),
    "investment": (("concave-rewards",), ("2*R(i,j) <= R(i,j-1) + R(i,j+1)",)),
    "seats": (VARYING[:1], (FIXED, UNIT)),
    "stages": (VARYING, (FIXED,)),
    "salvage": (RISKY[:1], ("L(m+2) - L(m+1) <= L(m+1) - L(m)",)),
    "any salvage": (RISKY[:1], ()),
    "offers": ((), (FIXED, UNIT)),
    "prophet": (VARYING, (FIXED, "implies(j >= 1, R(n,i,j) == R(n,i,1))")),
    "bomber": (RISKY, (*BOMBER, "s(i,j)*s(i,j+2) <= s(i,j+1)*s(i,j+1)")),
    "random bomber": (RISKY, (*BOMBER[1:], "s(i,j)*s(i,j+2) <= s(i,j+1)*s(i,j+1)")),
    "geometric bomber": (
        RISKY,
        (*BOMBER, "s(i,0) == 0", "1 - s(i,j+1) == (1 - s(i,j))*(1 - s(i,1))"),
    ),
    "fighter": (RISKY[1:], (ONE, "s(i,j) == s(i,0) + (1 - s(i,0))*R(i,j)")),
    "frail": (RISKY[1:], ("fixed-horizon", "one-target", "s(i,j) == R(i,j)")),
    "geometric frail": (
        RISKY[1:],
        (FIXED, ONE, "s(i,j) == R(i,j)", "1 - R(i,j+1) == (1 - R(i,j))*(1 - R(i,1))"),
    ),
    "batches": (("concave-rewards",), (FIXED, "R(i,j) == 0 or R(i,j) == R(i,M)")),
}
NAMES = {}


def cases(text):
    pairs = [line.split(" | ") for line in text.replace("\n    ", " ").splitlines()]
    NAMES.update(found := {Case(claim, *SETTINGS[name]): name for name, claim in pairs})
    return list(found)


TRUE = cases("""convex | V(n,m;i) == R(i,m)
seats | exists(m2, forall(m, k(n,m;i) == min(1, max(0, m - m2))))
seats | k(n,m;i) <= k(n+1,m;i)
stages | implies(q(n) == 1 and q(n+1) == 0 and 1 <= j <= m and R(n,i,j) - R(n,i,j-1) >
    sum(i2, r(n+1,i2)*(R(n+1,i2,m-j+1) - R(n+1,i2,m-j))), k(n,m;i) >= j)
salvage | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
offers | implies(q(n2) == 0,
    Vbar(n,m) <= m*R(i2,1) + (n2 - n + 1)*sum(i, r(i)*max(0, R(i,1) - R(i2,1))))
offers | implies(q(n) == 1, Vbar(n,1) == r(0)*Vbar(n+1,1) + sum(i, r(i)*max(R(i,1), Vbar(n+1,1))))
prophet | sum(n, sum(i, r(n,i)*max(0, R(n,i,1) - Vbar(1,1)))) <= Vbar(1,1)
bomber | k(n,m;i) <= k(n+1,m;i)
bomber | k(n,m+1;i) <= k(n,m;i) + 1
bomber | Vbar(n+1,m+1)*Vbar(n,m) <= Vbar(n,m+1)*Vbar(n+1,m)
fighter | k(n,m;i) <= k(n+1,m;i)""")
# Other theorems, and other wordings.
SAMPLES = len(TRUE)
TRUE += cases("""convex | k(n,m;i) == 0 or k(n,m;i) == m
convex | Vbar(n,m) == r(1)*R(1,m) + r(0)*U(n,m)
convex | Vbar(n,m) <= R(1,m)
investment | 2*Vbar(n,m) <= Vbar(n,m-1) + Vbar(n,m+1)
investment | k(n,m;i)*(m - k(n,m;i)) == 0
seats | Vbar(n+1,m) - Vbar(n+1,m-1) <= Vbar(n,m) - Vbar(n,m-1)
seats | implies(R(i,1) >= R(i2,1), k(n,m;i) >= k(n,m;i2))
seats | implies(m >= 1 and R(i,1) > Vbar(n+1,m) - Vbar(n+1,m-1), k(n,m;i) == 1)
seats | exists(m2, forall(m, (m <= m2 and k(n,m;i) == 0) or (m > m2 and k(n,m;i) == 1)))
seats | implies(k(1,m;i) == 0,
    exists(n2, forall(n, (n <= n2 and k(n,m;i) == 0) or (n > n2 and k(n,m;i) == 1))))
seats | exists(n, q(n) == 0)
prophet | sum(i, r(n,i)*R(n,i,1)) <= Vbar(1,1)
bomber | V(n+1,m+1;i)*V(n,m;i) <= V(n,m+1;i)*V(n+1,m;i)
seats | Vbar(n,m) - Vbar(n,m-1) <= maximum(i, R(i,1))
seats | Vbar(n,m) == Vbar(n+1,m) + sum(i, r(n,i)*max(0, R(i,1) - Vbar(n+1,m) + Vbar(n+1,m-1)))
    or m == 0
stages | Vbar(n+1,m) <= Vbar(n,m)
stages | implies(q(n+1) == 0 and k(n,m;i) >= j >= 1, R(n,i,j) - R(n,i,j-1) >=
    sum(i2, r(n+1,i2)*(R(n+1,i2,m-j+1) - R(n+1,i2,m-j))))
stages | Vbar(1,m) <= sum(n, sum(i, r(n,i)*R(n,i,m)))
salvage | k(n,m;i) <= k(n,m+1;i) <= k(n,m;i) + 1
salvage | k(n,m;i) <= k(n+1,m;i)
any salvage | Vbar(n,m) >= L(m)
offers | implies(q(n2) == 0, Vbar(n,m) <= (n2 - n + 1)*sum(i, r(i)*R(i,1)))
offers | Vbar(n,1) - Vbar(n+1,1) == sum(i, r(i)*max(0, R(i,1) - Vbar(n+1,1)))
offers | Vbar(n,1) - Vbar(n+1,1) <= Vbar(n+1,1) - Vbar(n+2,1)
offers | implies(q(n2) == 0 and m >= n2 - n + 1 and R(i,1) > 0, k(n,m;i) == 1)
seats | implies(forall(i2, R(i2,1) <= R(i,1)) and m >= 1, V(n,m;i) == R(i,1) + U(n,m-1))
salvage | Vbar(n+1,m) <= Vbar(n,m)
offers | Vbar(n,m) <= m*maximum(i, R(i,1))
bomber | Vbar(n,m) <= Vbar(n+1,m) and Vbar(n,m) <= Vbar(n,m+1) and 0 <= Vbar(n,m) <= 1
bomber | m - k(n,m;i) <= m + 1 - k(n,m+1;i)
bomber | Vbar(n,m)/Vbar(n+1,m) <= Vbar(n,m+1)/Vbar(n+1,m+1)
bomber | implies(q(n) == 0, V(n,m;i) == s(i,m))
geometric bomber | k(n,m;i) <= k(n+1,m;i)
fighter | k(n,m+1;i) <= k(n,m;i) + 1
fighter | Vbar(n+1,m) <= Vbar(n,m)
frail | k(n-1,m;1) <= k(n,m;1)
geometric frail | k(n,m+1;i) <= k(n,m;i) + 1
batches | Vbar(n+1,m) <= Vbar(n,m) <= Vbar(n,m+1)""")
FALSE = cases("""batches | implies(k(n,m;i) > 0, V(n+1,m;i) == R(i,k(n,m;i)) + Vbar(n+2,m-k(n,m;i)))
geometric frail | k(n,m;i) <= k(n,m+1;i)
geometric bomber | Vbar(n,m)*Vbar(n,m+2) <= Vbar(n,m+1)*Vbar(n,m+1)""")
FALSE += cases("""batches | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
batches | Vbar(n+1,m+1) - Vbar(n+1,m) <= Vbar(n,m+1) - Vbar(n,m)
batches | implies(k(n,m;i) > 0, k(n,m+1;i) > 0)
random bomber | k(n,m;i) <= k(n+1,m;i)
bomber | k(n,m;i) <= k(n,m+1;i)
fighter | k(n,m;i) <= k(n,m+1;i)
frail | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
any salvage | k(n,m;i) <= k(n,m+1;i)
investment | V(n,m;i) == R(i,m)
prophet | k(n,m;i) <= k(n+1,m;i)""")


def generated(rng):
    """A near miss of a theorem, or a claim from the grammar under the same assumptions."""
    claim, drop, assume = rng.choice(TRUE)
    assume = tuple(map(spelled_out, assume))
    if rng.random() < 0.35:
        claim = re.sub(r"\b([rR])\(", r"\1(n,", statement(rng, depth=1))
        return Case(claim, drop, assume)
    changed = (rng.choice(assume),) if assume else ()
    others = [x for x in assume if x not in changed]
    if rng.random() < 0.25:
        return Case(claim, drop, tuple(others))
    claim, drop, changed = near_miss(rng, [Case(claim, drop, changed)])
    return Case(claim, tuple(sorted(drop)), (*others, *changed))


def spelled_out(assumption):
    return {"fixed-horizon": FIXED, "one-target": ONE}.get(assumption, assumption)


def inside(rng, case):
    """A small instance under the case's hypotheses and assumptions; or None, after some tries."""
    units, shares = rng.randint(1, 4), [F(0), F(1, 10), F(1, 2), F(2, 3), F(1)]
    amounts = range(units + 1)

    def steps():
        pool = [0, 1, 1, 2, 5] + [-1] * ("nondecreasing-rewards" in case.drop)
        return sorted((F(rng.choice(pool), 2) for _ in range(units)), reverse=True)

    def row():
        concave, size, a = [0, *accumulate(steps())], rng.randint(1, units), rng.choice(shares)
        shapes = [concave, [x / (max(concave) or 1) for x in map(F, concave)]]
        shapes += [[1 - a**j for j in amounts], [min(j, 1) * (1 + a) for j in amounts]]
        shapes += [[0] * (units + 1)]
        if "concave-rewards" in case.drop:
            shapes += [[0, *accumulate(steps()[::-1])], [(j >= size) * (1 + a) for j in amounts]]
        return [*map(F, rng.choice(shapes))]

    def survival(rewards):
        u, a = rng.choice(shares), rng.choice(shares)
        shapes = [[u + (1 - u) * x for x in own] for own in (rewards, [1 - a**j for j in amounts])]
        shapes += [rewards, [1 - a**j for j in amounts], [rng.choice(shares) for _ in amounts]]
        return [min(1, max(0, x)) for x in rng.choice(shapes)]

    def drawn(datum):
        periods = {"r": "constant-probabilities", "R": "constant-rewards"}.get(datum) in case.drop
        if datum == "q":
            pool = rng.choice([[F(1)], shares[1:]])
            q = [rng.choice(pool) for _ in range(rng.randint(0, 3))]
            return q if "monotone-q" in case.drop else sorted(q, reverse=True)
        if datum == "r":
            return [[rng.choice(shares) / 2 for _ in "12"] for _ in range(1 + 3 * periods)]
        if datum == "R":
            return [[row(), row()] for _ in range(1 + 3 * periods)]
        if datum == "s" and "sure-survival" in case.drop:
            return list(map(survival, data["R"][0]))
        if datum == "L" and "no-salvage" in case.drop:
            return rng.choice([[1], row(), [rng.randint(-1, 3) for _ in amounts]])
        return {"i": rng.choice([1, 2]), "s": [[1], [1]], "L": [0]}[datum]

    data = {}
    for datum in "iqrRsL":
        data[datum] = drawn(datum)
    for _ in range(40):
        count = data["i"]
        first, *later = (
            ([2 * x / count for x in r[:count]], rewards[:count])
            for r, rewards in zip(*((data[x] * 4)[:4] for x in "rR"), strict=True)
        )
        truth = Truth(*first, data["q"], (), later, data["L"], data["s"][:count])
        broken = next((x for x in map(spelled_out, case.assume) if truth.breaks(x)), None)
        if not broken:
            return truth
        datum = rng.choice(re.findall(r"\b([qrRsL])\(", broken) or "i")
        data[datum] = drawn(datum)
    return None


def is_broken_by_brute_force(rng, case, instances):
    found = filter(None, (inside(rng, case) for _ in range(instances)))
    return any(truth.breaks(case.claim) for truth in found)


def trials(rng, statement, count):
    """Whether the claim breaks, on each of up to so many small instances that it admits.

    seqalloc only draws them. Brute force says which are admitted, and judges the claim.
    """
    seed, dropped, primed = rng.getrandbits(32), statement.dropped, statement.setting.primed
    drawer, fitter = Drawer(seed, dropped, primed, ()), Fitter(statement.assumed, dropped, seed)
    for _ in range(60 * count):
        shape = Shape(rng.randint(1, 3), rng.choice([1, 1, 2]), rng.randint(1, 3))
        arrays = drawer.exact(drawer.draw(1, shape), 0)
        arrays = fitter.fitted(arrays) or arrays
        try:
            both = [arrays.instance(arrays.horizon(side), None, side) for side in (False, True)]
        except InputError:
            continue
        truth, other = (Ruled.of(x.to_dict()).following("m - n + i") for x in both)
        broken = {x for each in (truth, other) for x, met in each.hypotheses().items() if not met}
        if broken <= dropped and not any(
            truth.breaks(written(x), other) for x in statement.assumed
        ):
            yield truth.breaks(written(statement.claim), other)
            count -= 1
        if not count:
            return
