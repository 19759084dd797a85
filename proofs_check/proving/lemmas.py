"""What a proof may cite: the hypotheses as they are defined, and lemmas that are proved first.

Each is written once, in the claim language, and holds wherever its terms exist. U(n,m) is the worth
of keeping m units in period n, which is q(n)*Vbar(n+1,m) in the paper's model. A lemma is proved
from the hypotheses that it lists and the lemmas that it cites, all of which stand above it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from exact.language.syntax import Node
from exact.model import hypotheses as h
from proofs_check.claims.terms import parse_lemma


@dataclass(frozen=True)
class Plan:
    """One way to attempt a proof.

    `induction` is an index, for induction upward on it; or "limit", for induction back from the
    end of a horizon that is cut ever later. `averaging` is one of `averaging.WAYS`. With more
    `depth`, (3') is tried at more j; at -1 it is left to the lemmas.
    """

    induction: str = ""
    averaging: str = ""
    depth: int = 0
    # How much later the second instance is cut than the first.
    lag: int = 0
    # How often lemmas are applied to the terms that the last round brought in.
    rounds: int = 1
    # The lemmas to apply at the claim's own indices, and nowhere else.
    here: tuple[str, ...] = ()
    # Whether to do without the lemmas about values.
    alone: bool = False
    # Pairs of factors whose product is nonnegative if both are. Solvers are slow to think of them.
    products: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Lemma:
    """A statement with its proof's outline; one without a `plan` is a hypothesis."""

    id: str
    statement: str
    needs: frozenset[str]
    plan: Plan | None = None
    cites: tuple[str, ...] = ()
    # A comparison of the terms at which to apply it, if those are not all of its own.
    at: str = ""

    @cached_property
    def tree(self) -> Node:
        return parse_lemma(self.statement)

    @cached_property
    def trigger(self) -> Node:
        return parse_lemma(self.at or self.statement)


LEMMAS: dict[str, Lemma] = {}
PRIME = "'"
_PAPER = f"{h.NO_SALVAGE} {h.SURE_SURVIVAL}"
_STEADY = f"{_PAPER} {h.CONSTANT_PROBABILITIES} {h.CONSTANT_REWARDS}"
_Function = Callable[..., str]
R: _Function = lambda m, n="n", prime="": f"R{prime}({n},i,{m})"  # noqa: E731
U: _Function = lambda m, n="n", prime="": f"U{prime}({n},{m})"  # noqa: E731
V: _Function = lambda m, n="n", prime="": f"V{prime}({n},{m};i)"  # noqa: E731
Vbar: _Function = lambda m, n="n", prime="": f"Vbar{prime}({n},{m})"  # noqa: E731
_VALUES = {"Vbar": Vbar, "U": U, "V": V}


def _step(f: _Function, m: str = "m", n: str = "n", prime: str = "") -> str:
    return f"{f(f'{m}+1', n, prime)} - {f(m, n, prime)}"


def _level(f: _Function, m: str = "m", n: str = "n", prime: str = "") -> str:
    return f(m, n, prime)


def _hypothesis(name: str, statement: str) -> None:
    LEMMAS[name] = Lemma(name, statement, frozenset([name]))


def _lemma(
    name: str, statement: str, plan: Plan, cites: str, needs: str = "", at: str = ""
) -> None:
    """Add a lemma. It needs what it lists, and all that those it cites need; @ marks `here`."""
    cited = tuple(cites.replace("@", "").split())
    here = tuple(each[:-1] for each in cites.split() if each.endswith("@"))
    every = frozenset(needs.split()).union(*(LEMMAS[each].needs for each in cited))
    LEMMAS[name] = Lemma(name, statement, every, replace(plan, here=here), cited, at)


def _for_each_value(depth: int) -> Iterator[tuple[str, _Function, Plan]]:
    """Vbar by induction over the periods; then U from Vbar, and V from U."""
    plans = Plan("limit", "mean", depth), Plan(), Plan(depth=depth)
    return ((name, f, plan) for (name, f), plan in zip(_VALUES.items(), plans, strict=True))


def _basis(name: str, kind: str) -> str:
    return {"U": f"Vbar-{kind}", "V": f"U-{kind}"}.get(name, "")


def _data() -> None:
    _hypothesis(h.MONOTONE_Q, "q(n+1) <= q(n)")
    _hypothesis(h.CONCAVE, f"{_step(R, 'j+1')} <= {_step(R, 'j')}")
    _hypothesis(h.NONDECREASING, f"{R('j')} <= {R('j+1')}")
    _lemma("q-falls", "implies(n <= n2, q(n2) <= q(n))", Plan("n2"), h.MONOTONE_Q)
    _lemma("R-rises", f"implies(m <= m2, {R('m')} <= {R('m2')})", Plan("m2"), h.NONDECREASING)
    _lemma("R-concave", f"implies(m <= m2, {_step(R, 'm2')} <= {_step(R)})", Plan("m2"), h.CONCAVE)
    _lemma("chances", "implies(i != i2, r(n,0) + r(n,i) + r(n,i2) <= 1)", Plan("", "sum-first"), "")
    _lemma("chance", "r(n,0) + r(n,i) <= 1", Plan("", "sum-first"), "")


def _in_units() -> None:
    for name, f, plan in _for_each_value(1):
        cites = _basis(name, "positive")
        _lemma(f"{name}-positive", f"{f('m')} >= 0", plan, cites, h.NO_SALVAGE)
    for name, f, plan in _for_each_value(0):
        cites = _basis(name, "empty")
        _lemma(f"{name}-empty", f"{f('0')} == 0", plan, cites, h.NO_SALVAGE)
    for name, f, plan in _for_each_value(2):
        statement = f"implies(m <= m2, {f('m')} <= {f('m2')})"
        _lemma(f"{name}-rises", statement, plan, _basis(name, "rises"), _PAPER)
    for name, f, plan in _for_each_value(1):
        statement = f"implies(m <= m2, {_step(f, 'm2')} <= {_step(f)})"
        _lemma(f"{name}-concave", statement, plan, f"R-concave {_basis(name, 'concave')}", _PAPER)
    for name, f in {"R": R, **_VALUES}.items():
        statement = f"implies(m <= m2, {f('m2+j')} - {f('m2')} <= {f('m+j')} - {f('m')})"
        _lemma(f"{name}-chords", statement, Plan("j"), f"{name}-concave")
        cites = f"{name}-concave" + f" {name}-empty" * (name != "R")
        plan = Plan("m", products=(("m", f"{_step(f, 'm-1')} - ({_step(f)})"),))
        _lemma(f"{name}-margin", f"m*({_step(f)}) <= {f('m')}", plan, cites)
        products = ("m", f"{_step(f)} - ({_step(f, 'm2-1')})"), ("m", f"{f('m')} - {f('m2')}")
        plan = Plan("m2", products=(*products, ("m2 - m", f("m")), ("m - m2", f"-{f('m')}")))
        statement = f"implies(m <= m2, m*{f('m2')} <= m2*{f('m')})"
        _lemma(f"{name}-average", statement, plan, f"{cites} {name}-margin")
    for name in ("Vbar", "V"):
        _lemma(f"{name}-gains", f"{_step(_VALUES[name])} >= 0", Plan(), f"{name}-rises")
    neighbours, k = "V(n,m;i) < V(n,m+1;i)", "k(n,m;i)"
    statement = f"max({_step(R, k)}, {_step(U, f'm-{k}')}) <= {_step(V)}"
    _lemma("V-gain", statement, Plan(depth=1), "", _PAPER, neighbours)
    statement = f"implies(j <= m, {_step(V)} <= max({_step(R, 'j')}, {_step(U, 'm-j')}))"
    at = f"{neighbours} < {_step(R, 'j')}"
    _lemma("V-crossing", statement, Plan(depth=1), "R-concave U-concave", at=at)
    statement = "implies(m <= m2, k(n,m;i) <= k(n,m2;i) <= k(n,m;i) + m2 - m)"
    _lemma("k-in-m", statement, Plan(depth=1), "R-concave U-concave")


def _bounds() -> None:
    _lemma("waiting", "U(n,m) <= Vbar(n,m)", Plan("", "mean", 1), "", h.SURE_SURVIVAL)
    _lemma("discounting", "U(n,m) <= Vbar(n+1,m)", Plan(), "Vbar-positive")
    statement = "r(n,i)*(V(n,m;i) - U(n,m)) <= Vbar(n,m) - U(n,m)"
    _lemma(
        "one-target", statement, Plan("", "sum-first", 1), "", h.SURE_SURVIVAL, "r(n,i) < Vbar(n,m)"
    )
    offers = "sum(i, r(n,i)*R(n,i,m))"
    _lemma("at-once", f"{offers} <= Vbar(n,m)", Plan("", "sum"), "U-positive")
    statement = f"Vbar(n,m) <= U(n,m) + {offers}"
    _lemma("at-once-or-later", statement, Plan("", "sum-first"), "U-rises R-rises")
    statement = f"{_step(U)} <= {_step(V)}"
    _lemma("V-steeper", statement, Plan(depth=1), "U-concave")
    statement = f"implies(m < M, exists(i, {_step(Vbar)} <= max(0, R(n,i,1))))"
    _lemma("best-offer", statement, Plan("limit", "mean", 1), "R-concave Vbar-rises", _STEADY)
    statement = "Vbar(n,m) - Vbar(n2,m) <= U(n,m)"
    _lemma("one-period", statement, Plan("", "mean", 2), "U-positive U-rises", _STEADY)
    statement = "implies(n <= n2, Vbar(n,m) <= (n2 - n + 1)*Vbar(n2,m))"
    _lemma("many-periods", statement, Plan("limit"), "one-period discounting Vbar-positive")


# The two orders in which values are compared: by level and by increment. With each, the depth
# that its proofs take, the lemma that makes it nonnegative, and what (3') needs to keep it.
_ORDERS = (
    ("level", _level, 2, "Vbar-positive", ""),
    ("slope", _step, 1, "Vbar-gains", "R-concave U-concave"),
)


def _larger_product(q: str, x: str, larger_q: str, larger_x: str) -> Plan:
    return Plan(products=((f"{larger_q} - {q}", larger_x), (q, f"{larger_x} - ({x})")))


def _in_periods() -> None:
    for kind, part, depth, sign, shape in _ORDERS:
        before = f"q(n2) <= q(n) and {part(Vbar, n='n2+1')} <= {part(Vbar, n='n+1')}"
        statement = f"implies({before}, {part(U, n='n2')} <= {part(U)})"
        plan = _larger_product("q(n2)", part(Vbar, n="n2+1"), "q(n)", part(Vbar, n="n+1"))
        _lemma(f"scaled-{kind}", statement, plan, sign)
        cites = f"scaled-{kind} {sign} {shape}"
        statement = f"{part(Vbar, n='n+1')} <= {part(Vbar)}"
        _lemma(f"next-{kind}", statement, Plan("limit", "mean", depth), f"{cites} q-falls", _STEADY)
        proofs = {
            "Vbar": (Plan("n2"), f"next-{kind}"),
            "U": (Plan(), f"Vbar-{kind}-falls scaled-{kind} {sign} q-falls"),
            "V": (Plan(depth=depth), f"U-{kind}-falls {shape}"),
        }
        for name, f in _VALUES.items():
            statement = f"implies(n <= n2, {part(f, n='n2')} <= {part(f)})"
            _lemma(f"{name}-{kind}-falls", statement, *proofs[name])
    statement = "implies(n <= n2, k(n,m;i) <= k(n2,m;i))"
    _lemma("k-in-n", statement, Plan(depth=1), "R-concave U-concave U-slope-falls")


def _sharper_corollary() -> None:
    """With a = q(n2), call period n slack if a Vbar(n,.) is steeper than U(n,.)."""

    def slack(m: str, n: str) -> str:
        return f"{_step(U, m, n)} <= q(n2)*({_step(Vbar, m, n)})"

    def scaled(f: _Function, m: str) -> str:
        return f"q(n)*({_step(f, m, 'n+1')}) <= q(n2)*({_step(f, m)})"

    later = _step(Vbar, n="n+1")
    room = "q(n)", f"q(n2)*({later}) - ({_step(U, n='n+1')})"
    plan = Plan(products=(room, ("q(n2)", f"{_step(U)} - q(n)*({later})")))
    _lemma("slack-U", f"implies({slack('m', 'n+1')}, {scaled(U, 'm')})", plan, "", _STEADY)
    statement = f"implies(q(n) <= q(n2) and forall(m2, {scaled(U, 'm2')}), {scaled(V, 'm')})"
    now, then, kept = _step(V), _step(V, n="n+1"), "m-k(n,m;i)"
    by_spending = ("q(n2)", f"{now} - ({then})"), ("q(n2) - q(n)", then)
    by_keeping = (
        ("q(n)", f"{_step(U, kept, 'n+1')} - ({then})"),
        ("q(n2)", f"{now} - ({_step(U, kept)})"),
    )
    plan = Plan(depth=-1, products=(*by_spending, *by_keeping))
    _lemma("slack-V", statement, plan, "V-gain V-crossing V-gains", _STEADY)
    premise = f"q(n) <= q(n2) and forall(m2, {slack('m2', 'n+1')})"
    plan = Plan("", "mean", -1, rounds=2)
    _lemma("slack-Vbar", f"implies({premise}, {scaled(Vbar, 'm')})", plan, "slack-U slack-V")
    below = "forall(n3, implies(n3 >= n, q(n3) <= q(n2)))"
    plan = Plan("limit", depth=-1)
    _lemma("slack", f"implies({below}, {slack('m', 'n')})", plan, "slack-Vbar@ Vbar-gains")
    highest = "forall(n2, implies(n2 > n, q(n2) <= q(n)))"
    _lemma("highest-q", f"implies({highest}, {_step(U, n='n+1')} <= {_step(U)})", Plan(), "slack")
    statement = f"implies({highest}, k(n,m;i) <= k(n+1,m;i))"
    _lemma("sharper-corollary", statement, Plan(depth=1), "highest-q R-concave U-concave")


def _between_instances() -> None:
    """More arrivals, a longer horizon and better rewards raise values, and their increments."""
    likelier = "implies(n2 >= n, q(n2) <= q'(n2) and forall(i, r(n2,i) <= r'(n2,i) and {}))"
    rising = "forall(n2, implies(n2 >= n, q(n2) <= q(n2+1)))"
    for kind, part, depth, sign, shape in _ORDERS:
        before = f"q(n) <= q'(n2) and {part(Vbar, n='n+1')} <= {part(Vbar, 'm', 'n2+1', PRIME)}"
        statement = f"implies({before}, {part(U)} <= {part(U, 'm', 'n2', PRIME)})"
        plan = _larger_product(
            "q(n)", part(Vbar, n="n+1"), "q'(n2)", part(Vbar, "m", "n2+1", PRIME)
        )
        _lemma(f"raised-{kind}", statement, plan, sign)
        each = f"r(n,i) <= r'(n,i) and {part(U)} <= {part(V)} <= {part(V, prime=PRIME)}"
        before = f"{part(U)} <= {part(U, prime=PRIME)} and forall(i, {each})"
        statement = f"implies({before}, {part(Vbar)} <= {part(Vbar, prime=PRIME)})"
        _lemma(f"mixed-{kind}", statement, Plan("", "sum-second", -1), "")
        better = f"forall(j, {part(R, 'j', 'n2')} <= {part(R, 'j', 'n2', PRIME)})"
        premise, cites = f"forall(n2, {likelier.format(better)})", f"raised-{kind} {sign}"
        statement = f"implies({premise}, {part(Vbar)} <= {part(Vbar, prime=PRIME)})"
        plan, gain = Plan("limit", depth=depth), " V-steeper" * bool(shape)
        _lemma(
            f"Vbar-{kind}-compared", statement, plan, f"mixed-{kind}@ {cites} {shape}{gain}", _PAPER
        )
        statement = f"implies({premise}, {part(U)} <= {part(U, prime=PRIME)})"
        _lemma(f"U-{kind}-compared", statement, Plan(), f"Vbar-{kind}-compared {cites}")
        # No datum is primed here, so the primed values are the same ones, cut a period later.
        statement = f"implies({rising}, {part(Vbar)} <= {part(Vbar, 'm', 'n+1', PRIME)})"
        plan = Plan("limit", "mean", depth, lag=1)
        _lemma(f"Vbar-{kind}-grows", statement, plan, f"{cites} {shape}", _STEADY)
        statement = f"implies({rising}, {part(U)} <= {part(U, n='n+1')})"
        _lemma(f"U-{kind}-grows", statement, Plan(), f"Vbar-{kind}-grows scaled-{kind} {sign}")


for _group in (_data, _in_units, _bounds, _in_periods, _sharper_corollary, _between_instances):
    _group()
