"""What to try on a claim that comes without hints: which lemmas, which plans, which first steps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from exact.language.syntax import Node
from exact.model.hypotheses import MONOTONE_Q
from proofs_check.claims import terms
from proofs_check.claims.writing import rebuilt, written
from proofs_check.proving.theories.lemmas import AVERAGINGS, CUT, FROM_THE_END, Lemma, Plan
from proofs_check.proving.theories.reading import LIBRARY, bundled_names


def _occasions(lemma: Lemma) -> set[str]:
    claim, amounts = lemma.claim, list[dict[str, Fraction]]()
    for term in terms.terms_in(claim):
        indices = dict(zip(terms.slots_of(term), term.arguments, strict=True))
        amounts += [terms.linear(indices["m"]) or {"": Fraction(9)}] if "m" in indices else []
    factors = (x for node in claim.walk() if node.operation in ("*", "/") for x in node.arguments)
    symbols = {terms.symbol_of(x) for tree in (claim, *lemma.assumed) for x in terms.terms_in(tree)}
    met = {
        "leaps": any(len(form) > 2 or max(map(abs, form.values())) > 1 for form in amounts),
        "products": any(
            name[0] in "mjM" for x in factors if not terms.slots_of(x) for name in x.names()
        ),
        "sums": any(node.operation == "sum" for node in claim.walk()),
        "q": "q" in symbols,
        "some-periods": any(x.operation == "forall" for x in claim.walk())
        or any(x.operation in ("forall", "implies") for tree in lemma.assumed for x in tree.walk()),
        "wider": not lemma.setting.restricted >= {"L", "s"},
        "rising-q": "q" in symbols and MONOTONE_Q in lemma.dropped,
    }
    return {occasion for occasion, is_met in met.items() if is_met}


def offered(lemma: Lemma, known: Sequence[Lemma]) -> list[Lemma]:
    """The lemmas to cite, less those that would only slow z3 down."""
    occasions = _occasions(lemma)
    return [x for x in known if x.occasions is None or occasions.intersection(x.occasions)]


def plans_for(claim: Node) -> Iterator[Plan]:
    """The likeliest and cheapest first."""
    indices = [name for name in reversed(terms.free_indices(claim)) if name[0] != "i"]
    operations = {node.operation for node in claim.walk()}
    summed = {node.arguments[0].text[0] for node in claim.walk() if node.operation == "sum"}
    lean = partial(Plan, depth=-1, lean=True)
    alone = partial(Plan, depth=2, without=tuple(bundled_names()))
    yield lean()
    yield from (lean(boundary=which) for which in (1, 2, 3) if "exists" in operations)
    for way in ("", "now-first") * ("n" in summed):
        yield from (lean("", way, telescope=True, without=x) for x in ((LIBRARY,), ()))
    for way in ("terms", "now", "now-first", "sum") * bool(summed):
        # Opened sums need products, and z3 copes with those only among few facts.
        yield from (lean("", way, without=(LIBRARY,)), lean("", way))
    yield from (lean(x, "sum-one", depth=0) for x in (FROM_THE_END, CUT) if summed)
    # Without the bundled lemmas about values, an attempt costs next to nothing.
    yield from (Plan(), *(alone("", way) for way in ("", "mean")))
    yield from (Plan(depth=1), lean("", "mean"), *map(Plan, (CUT, *indices)), Plan(depth=2))
    yield from (Plan(boundary=which) for which in (1, 2, 3) if "exists" in operations)
    yield from (alone(x, way) for x in ("", CUT) for way in ("", *AVERAGINGS))
    yield from (Plan(FROM_THE_END, way) for way in ("", "mean"))
    for depth in (0, 1, 2):
        yield from (Plan("", way, depth) for way in ("", *AVERAGINGS[: None if depth < 2 else 3]))
        yield from (Plan(name, "", depth) for name in indices if depth < 2)
        yield from (Plan(CUT, way, depth) for way in ("", "mean", "now-first", "each", "sum-rest"))
    yield from (Plan("", "", 3), Plan("", "", 1, rounds=2), Plan(CUT, "mean", 3))


def first_steps(lemma: Lemma) -> Iterator[Lemma]:
    """What is assumed of R and R', said of Vbar and Vbar': a guess on the way to a k."""

    def in_values(part: Node) -> Node:
        if terms.symbol_of(part) == "R":
            return Node(
                part.operation.replace("R", "Vbar"), (Node("name", (), "n"), part.arguments[-1])
            )
        return Node("name", (), "m") if part.text == "j" else part

    is_about_k = any(terms.symbol_of(term) == "k" for term in terms.terms_in(lemma.claim))
    for number, assumption in enumerate(lemma.assumed * is_about_k, 1):
        guess = rebuilt(assumption, in_values)
        is_of_rewards = {terms.symbol_of(term) for term in terms.terms_in(assumption)} == {"R"}
        if is_of_rewards and guess.names() == {"n", "m"} and terms.has_primes(guess):
            tree = terms.parse(written(guess))
            plan = Plan(CUT, "mean", 2, without=tuple(bundled_names()))
            yield replace(lemma, id=f"{lemma.id}-step-{number}", claim=tree, plan=plan, use=None)
