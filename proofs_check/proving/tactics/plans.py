"""What to try on a claim that comes without hints: which lemmas, which plans, which first steps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from exact.language.syntax import Node
from exact.model.hypotheses import MONOTONE_Q
from proofs_check.claims import terms
from proofs_check.claims.writing import rebuilt, written
from proofs_check.proving.kernel.induction import CUT, FROM_THE_END
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.theories.lemmas import AVERAGINGS, Lemma, Plan
from proofs_check.proving.theories.reading import LIBRARY, bundled_names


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


def plans_for(claim: Node) -> Iterator[Plan]:
    """The likeliest and cheapest first."""
    indices = [
        name for name in reversed(terms.free_indices(claim)) if terms.sort_of(name) != terms.TARGET
    ]
    boundaries = (1, 2, 3) if any(part.operation == "exists" for part in claim.walk()) else ()
    summed = {part.arguments[0].text[0] for part in claim.walk() if part.operation == "sum"}
    lean = partial(Plan, depth=-1, lean=True)
    # Without the bundled lemmas about values, an attempt costs next to nothing.
    alone = partial(Plan, depth=2, without=tuple(bundled_names()))

    yield lean()
    for which in boundaries:
        yield lean(boundary=which)
    if terms.names_any(["Wbar"], claim):
        yield lean(mistake=True)
        yield Plan(mistake=True)
    if "n" in summed:
        for way in ("", "now-first"):
            yield lean(averaging=way, telescope=True, without=(LIBRARY,))
            yield lean(averaging=way, telescope=True)
    if summed:
        for way in ("terms", "now", "now-first", "sum"):
            # Opened sums need products, and z3 copes with those only among few facts.
            yield lean(averaging=way, without=(LIBRARY,))
            yield lean(averaging=way)
        for induction in (FROM_THE_END, CUT):
            yield lean(induction=induction, averaging="sum-one", depth=0)

    yield from (Plan(), alone(), alone(averaging="mean"), Plan(depth=1), lean(averaging="mean"))
    for induction in (CUT, *indices):
        yield Plan(induction=induction)
    yield Plan(depth=2)
    for which in boundaries:
        yield Plan(boundary=which)
    for induction in ("", CUT):
        for way in ("", *AVERAGINGS):
            yield alone(induction=induction, averaging=way)
    for way in ("", "mean"):
        yield Plan(induction=FROM_THE_END, averaging=way)

    for depth in (0, 1, 2):
        is_deepest = depth == 2
        for way in ("", "mean", "periods", "each") if is_deepest else ("", *AVERAGINGS):
            yield Plan(averaging=way, depth=depth)
        if not is_deepest:
            for index in indices:
                yield Plan(induction=index, depth=depth)
        for way in ("", "mean", "now-first", "each", "sum-rest"):
            yield Plan(induction=CUT, averaging=way, depth=depth)
    yield Plan(depth=3)
    yield Plan(depth=1, rounds=2)
    yield Plan(induction=CUT, averaging="mean", depth=3)


def _in_values(part: Node) -> Node:
    if terms.symbol_of(part) == "R":
        period = Node("name", (), "n")
        return Node(part.operation.replace("R", "Vbar"), (period, part.arguments[-1]))
    return Node("name", (), "m") if part.text == "j" else part


def first_steps(lemma: Lemma) -> Iterator[Lemma]:
    """What is assumed of R and R', said of Vbar and Vbar': a guess on the way to a k."""
    statement = lemma.statement
    if not any(terms.symbol_of(term) == "k" for term in terms.terms_in(statement.claim)):
        return
    for number, assumption in enumerate(statement.assumed, 1):
        guess = rebuilt(assumption, _in_values)
        is_of_rewards = {terms.symbol_of(term) for term in terms.terms_in(assumption)} == {"R"}
        if is_of_rewards and guess.names() == {"n", "m"} and terms.has_primes(guess):
            yield replace(
                lemma,
                id=f"{lemma.id}-step-{number}",
                statement=replace(statement, claim=terms.parse(written(guess))),
                plan=Plan(CUT, "mean", depth=2, without=tuple(bundled_names())),
                use=None,
            )
