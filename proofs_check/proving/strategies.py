"""The ways in which a proof is sought, each under the name by which a user is told of it.

A strategy is a few plans, and a plan says which tactics add their facts. The cheapest come first.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from exact.language.syntax import Node
from proofs_check.claims import terms
from proofs_check.proving.kernel.induction import CUT, CUT_LEFT, FROM_THE_END
from proofs_check.proving.theories.lemmas import Choices, Plan
from proofs_check.proving.theories.reading import LIBRARY, bundled_names

_Strategies = list[tuple[str, Iterable[Plan]]]
_CITING, _DIRECT = "citing lemmas", "comparing the choices in (3')"
_SUMS, _MEANS = "comparing sums term by term", "taking one target at a time"
_UPWARD, _BACKWARD = "induction on an index", "induction back in time"
_BY_PARTS = "summation by parts"
_TESTS_FOR_A_BOUNDARY = (1, 2, 3)

_lean = partial(Plan, choices=Choices.NONE, lean=True)


def _alone() -> Callable[..., Plan]:
    """Without the bundled lemmas about values, an attempt costs next to nothing."""
    return partial(Plan, choices=Choices.EXCHANGES, without=tuple(bundled_names()))


def _has(operation: str, claim: Node) -> bool:
    return any(part.operation == operation for part in claim.walk())


def _indices_of(claim: Node) -> list[str]:
    indices = reversed(terms.free_indices(claim))
    return [index for index in indices if terms.sort_of(index) != terms.TARGET]


def _boundaries(claim: Node, plan: Plan) -> list[Plan]:
    if not _has("exists", claim):
        return []
    return [replace(plan, boundary=which) for which in _TESTS_FOR_A_BOUNDARY]


def _mistakes(claim: Node) -> list[Plan]:
    return [_lean(mistake=True), Plan(mistake=True)] if terms.names_any(["Wbar"], claim) else []


def _sums(claim: Node) -> Iterator[Plan]:
    summed = {part.arguments[0].text[0] for part in claim.walk() if part.operation == "sum"}
    # Opened sums need products, and z3 copes with those only among few facts.
    if "n" in summed:
        for way in ("", "now-first"):
            yield _lean(averaging=way, telescope=True, without=(LIBRARY,))
            yield _lean(averaging=way, telescope=True)
    if summed:
        for way in ("terms", "now", "now-first", "sum"):
            yield _lean(averaging=way, without=(LIBRARY,))
            yield _lean(averaging=way)
        if "n" in summed:
            yield _lean(averaging="sum-apart", discounts=True, without=(LIBRARY,))
        for induction in (FROM_THE_END, CUT):
            yield _lean(induction=induction, averaging="sum-one", choices=Choices.ENDS)


def _named(strategies: _Strategies) -> list[Plan]:
    named = (replace(plan, strategy=name) for name, plans in strategies for plan in plans)
    return list(dict.fromkeys(named))


def plans_for(claim: Node) -> list[Plan]:
    """With the lemmas that are known."""
    alone, indices = _alone(), _indices_of(claim)
    near, far = Plan(choices=Choices.NEIGHBOURS), Plan(choices=Choices.EXCHANGES)
    means = ("mean", "sum", "sum-first")
    weighted = alone(averaging="sum", choices=Choices.NONE, lean=True, discounts=True)
    return _named(
        [
            (_CITING, [_lean()]),
            ("finding a threshold", _boundaries(claim, _lean())),
            ("finding the rule's mistake", _mistakes(claim)),
            (_SUMS, _sums(claim)),
            (_SUMS, [weighted] if terms.names_any(["r"], claim) else []),
            (_DIRECT, [Plan(), alone(), alone(averaging="mean"), near, _lean(averaging="mean")]),
            (_BACKWARD, [Plan(CUT)]),
            (_UPWARD, map(Plan, indices)),
            (_DIRECT, [far]),
            ("finding a threshold", _boundaries(claim, Plan())),
            (_MEANS, [alone(averaging=way) for way in (*means, "now-first")]),
            (_BACKWARD, [alone(CUT, way) for way in ("", *means)]),
            (_BACKWARD, [Plan(FROM_THE_END), Plan(FROM_THE_END, "mean")]),
            (_MEANS, [Plan(averaging=way) for way in (*means, "now-first")]),
            (_BACKWARD, [Plan(CUT, "mean"), replace(near, induction=CUT, averaging="mean")]),
            (_MEANS, [replace(near, averaging="mean"), replace(far, averaging="mean")]),
            (_DIRECT, [Plan(choices=Choices.ALL), replace(near, rounds=2)]),
        ]
    )


def plans_with_guesses(claim: Node, chances_differ: bool) -> list[Plan]:
    """Guesses take the place of the bundled lemmas about values, which would crowd them out."""
    alone = partial(_alone(), discounts=True)
    lean = partial(alone, choices=Choices.NONE, lean=True)
    near = partial(alone, choices=Choices.NEIGHBOURS, lean=True)
    far = partial(alone, lean=True)
    has_maxima = terms.names_any(["V", "k"], claim)
    has_means = terms.names_any(["Vbar", "Wbar"], claim)
    is_strict = _has("<", claim) or _has(">", claim)
    is_of_data = not terms.names_any(terms.SOLVED, claim)
    upward = [index for index in _indices_of(claim) if index != "n" or is_of_data]
    upward = [index for index in upward if index not in ("n", "m")] or upward

    strategies: _Strategies = [(_CITING, [_lean(), lean()])]
    if has_maxima:
        strategies.append((_DIRECT, [far(), near(), alone(choices=Choices.ALL)]))
    if is_strict and has_means:
        strategies.append((_MEANS, [Plan(), far(averaging="sum-itself")]))
    if _has("maximum", claim) or _has("minimum", claim) or _has("exists", claim):
        strategies.append((_CITING, [lean(rounds=2)]))
        strategies.append((_UPWARD, [Plan(index, discounts=True) for index in upward]))
    strategies.append(("finding a threshold", _boundaries(claim, lean())))
    if _has("sum", claim):
        opened = [far(averaging=way) for way in ("bare", "now", "now-first", "sum", "terms")]
        telescoped = [far(averaging=way, telescope=True) for way in ("", "now-first")]
        inductions = [far(each, "sum-one") for each in (FROM_THE_END, CUT)]
        strategies.append((_SUMS, [*telescoped, *opened, *inductions]))
    if has_means and chances_differ:
        strategies.append((_BY_PARTS, [far(CUT, way) for way in ("by-parts", "by-parts-twice")]))
    if has_means and terms.names_any(["r"], claim):
        strategies.append((_SUMS, [far(averaging="sum")]))
    strategies.append((_UPWARD, [lean(index) for index in upward]))
    if has_means:
        backward = [far(CUT, "mean"), far(FROM_THE_END, "mean"), near(CUT, "mean")]
        if is_strict:
            backward = [far(FROM_THE_END, "sum-itself"), backward[1]]
        strategies.append((_BACKWARD, [*backward, far(CUT_LEFT, "mean")]))
        strategies.append((_MEANS, [far(averaging="mean"), far(averaging="bare")]))
    return _named(strategies)


def plans_to_reword(claim: Node) -> list[Plan]:
    """For a claim that says in other words, or in longer steps, what some lemma says."""
    lean = partial(_alone(), choices=Choices.NONE, lean=True)
    return _named([(_CITING, [lean()]), (_UPWARD, map(lean, _indices_of(claim)))])


def plans_to_explain(claim: Node, hints: Plan | None) -> list[Plan]:
    """Those whose failure says most, the best first."""
    far = partial(_alone(), lean=True, discounts=True)
    ways = (
        ["sum-one", "sum"] if _has("sum", claim) and not terms.names_any(["U", "k"], claim) else []
    )
    ways += ["mean", ""] if terms.names_any(["Vbar", "Wbar"], claim) else [""]
    hinted = []
    if hints:
        plain = replace(hints, lean=True, discounts=True, without=tuple(bundled_names()))
        hinted = [replace(plain, averaging=hints.averaging or way) for way in ways]
    backward = [far(induction, way) for induction in (CUT, FROM_THE_END) for way in ways]
    direct = [far(averaging=way) for way in ways]
    upward = [far(index) for index in _indices_of(claim) if index != "n"]
    return [*hinted, *_named([(_DIRECT, direct), (_BACKWARD, backward), (_UPWARD, upward)])]


def first_step() -> Plan:
    return _alone()(CUT, "mean", is_hinted=True)


def step_back() -> Plan:
    """The step of an induction back in time."""
    return _alone()(CUT, "mean", lean=True, discounts=True)


def plans_with_hints(hints: Plan, claim: Node) -> list[Plan]:
    """The user says what to induct on, apply and multiply. The rest is tried in several ways."""
    ways = [""]
    if terms.names_any(["Vbar", "Wbar"], claim):
        ways += ["mean", "sum-first", "bare"]
    if _has("sum", claim):
        ways += ["sum", "sum-one", "sum-apart", "now-first", "terms"]
    plain = replace(hints, lean=True, discounts=True, rounds=1)
    alone = replace(plain, without=tuple(bundled_names()))
    plans = [replace(each, averaging=way) for each in (alone, plain) for way in ways]
    for choices in (Choices.EXCHANGES, Choices.NEIGHBOURS):
        plans += [replace(alone, averaging=way, choices=choices) for way in ways[:2]]
    return [replace(plain, rounds=0), *plans, *_boundaries(claim, plain)]
