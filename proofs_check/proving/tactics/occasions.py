"""Which lemmas are worth citing for a claim. Each may wait for an occasion, such as a sum."""

from collections.abc import Sequence

from exact.language.syntax import Node
from exact.model.hypotheses import MONOTONE_Q
from proofs_check.claims import terms
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.theories.lemmas import Lemma


def _leaps(term: Node) -> bool:
    """Whether its amount is more than one index, or one step, away from an index."""
    amount = dict(zip(terms.slots_of(term), term.arguments, strict=True)).get("m")
    if amount is None:
        return False
    form = terms.linear(amount)
    return form is None or len(form) > 2 or max(map(abs, form.values())) > 1


def _has_an_amount_as_factor(claim: Node) -> bool:
    products = (part for part in claim.walk() if part.operation in ("*", "/"))
    factors = (factor for each in products for factor in each.arguments)
    names = (name for factor in factors if not terms.slots_of(factor) for name in factor.names())
    return any(name == "M" or terms.sort_of(name) == terms.AMOUNT for name in names)


def _occasions(statement: Statement) -> set[str]:
    claim, assumed = statement.claim, statement.assumed
    in_claim = {part.operation for part in claim.walk()}
    in_assumptions = {part.operation for tree in assumed for part in tree.walk()}
    names_q = not {"q", "q'"}.isdisjoint(in_claim | in_assumptions)
    is_met = {
        "leaps": any(map(_leaps, terms.terms_in(claim))),
        "products": _has_an_amount_as_factor(claim),
        "sums": "sum" in in_claim,
        "q": names_q,
        "some-periods": "forall" in in_claim | in_assumptions or "implies" in in_assumptions,
        "wider": not statement.setting.restricted >= {"L", "s"},
        "rising-q": names_q and MONOTONE_Q in statement.dropped,
    }
    return {occasion for occasion in is_met if is_met[occasion]}


def offered(statement: Statement, known: Sequence[Lemma]) -> list[Lemma]:
    """The lemmas to cite, less those that would only slow z3 down."""
    occasions = _occasions(statement)
    return [x for x in known if x.occasions is None or occasions.intersection(x.occasions)]
