"""Why a conjecture is false at a point, and whether it would be however ties were broken.

k is the smallest maximiser. A failure is strict if it stays one for every choice of a maximiser in
place of each k that the claim reads. The choices are tried one by one.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from exact.results.period import Choices
from proofs_check.claims.expressions import Evaluation
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.claims.period_ranges import depth_of
from proofs_check.claims.terms import FOLLOWED, names_any
from proofs_check.claims.verdicts import Side, Term, Witness

_MOST_TIE_BREAKS = 10_000
_MOST_UNDER_A_QUANTIFIER = 200


def _culprit(node: Node, wanted: bool, point: Evaluation) -> tuple[Node, bool, Evaluation]:
    """A comparison, or a search with no result, whose outcome keeps `node` from being as wanted."""
    if node.operation in RELATIONS or node.operation == ("exists" if wanted else "forall"):
        return node, wanted, point
    if node.operation in QUANTIFIERS:
        inner = next(x for x in point.inner(node) if x.has(node.arguments[1], not wanted))
        return _culprit(node.arguments[1], wanted, inner)
    if node.operation == "not":
        return _culprit(node.arguments[0], not wanted, point)
    if node.operation == "implies":
        premise, conclusion = node.arguments
        if point.has(conclusion, not wanted):
            return _culprit(conclusion, wanted, point)
        return _culprit(premise, not wanted, point)
    part = next(part for part in node.arguments if point.has(part, not wanted))
    return _culprit(part, wanted, point)


def _empty_sum(claim: Node, point: Evaluation) -> str:
    """A sum of nothing is 0, which is seldom what the claim's author had in mind."""
    if not any(part.operation == "sum" for part in claim.walk()):
        return ""
    watched = replace(point, gaps=[], empty_sums=[])
    watched.has(claim, False)
    for node, at in watched.empty_sums:
        return f"where {at.label(node)} is an empty sum, as none of its terms exists"
    return ""


def witness(tree: Node, point: Evaluation) -> Witness:
    if tree.operation == "unmet":  # that a claim is idle, which any point that tests it refutes
        tested = Side("the points tested", Fraction(1))
        return Witness(tested, "<=", Side("0", Fraction(0)), point.at, True)
    node, wanted, inner = _culprit(tree, True, point)
    if node.operation in QUANTIFIERS:
        index, body = node.arguments
        condition = inner.label(body, frozenset([index.text]))
        label = f"the number of {index.text} {'with' if wanted else 'without'} ({condition})"
        left, relation, right = Side(label, Fraction(0)), ">=", Side("1", Fraction(1))
    else:
        left, right = (Side(inner.label(side), inner.number(side)) for side in node.arguments)
        relation = node.operation if wanted else OPPOSITES[node.operation]
    indices = ", ".join(f"{name} = {value}" for name, value in inner.at.items())
    remarks = [
        f"at {indices}" if indices else "",
        _empty_sum(node, inner) or _empty_sum(tree, point),
    ]
    return Witness(
        left,
        relation,
        right,
        point.at,
        _survives_ties(tree, point),
        condition=", ".join(filter(None, remarks)),
        _terms=tuple(dict.fromkeys(point.terms(tree) + inner.terms(node))),
    )


class _Unchosen(Exception):
    """The claim reads a k for which no j has been chosen yet."""


def _choices(point: Evaluation, term: Term) -> Choices:
    return point.subject.side(term.raised).period(term.n).choices(term.m, term.i - 1)


def _chosen(point: Evaluation, chosen: Mapping[Term, int], term: Term) -> int:
    if term in chosen:
        return chosen[term]
    optimal, certain = _choices(point, term)
    if certain and len(optimal) == 1:
        return optimal[0]
    raise _Unchosen(term)


def _survives_ties(tree: Node, point: Evaluation) -> bool | None:
    """Whether the claim is false here for every choice of an optimal j in place of each k."""
    rule = getattr(point.subject, "rule", None)
    if rule and names_any(FOLLOWED, tree) and names_any(["k"], rule.tree):
        return None  # other ties would make it another rule
    pending: list[tuple[dict[Term, int], bool]] = [({}, True)]
    survives: bool | None = True
    is_quantified = any(node.operation in QUANTIFIERS for node in tree.walk())
    for _ in range(_MOST_UNDER_A_QUANTIFIER if is_quantified else _MOST_TIE_BREAKS):
        if not pending:
            return survives
        chosen, all_optimal = pending.pop()
        try:
            fails = replace(point, choose=partial(_chosen, point, chosen), gaps=[]).has(tree, False)
        except _Unchosen as unchosen:
            if point.periods.is_endless and depth_of(tree):
                return None  # choices need not repeat with the cycle
            (term,) = unchosen.args
            optimal, certain = _choices(point, term)
            pending += [({**chosen, term: j}, all_optimal and certain) for j in optimal]
            continue
        if fails is False and all_optimal:
            return False
        if not fails:
            survives = None
    return None
