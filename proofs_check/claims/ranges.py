"""The range of a claim: the conditions on its indices outside which it says nothing."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.language.syntax import QUANTIFIERS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import where
from proofs_check.claims.terms import PERIOD, constant_value, is_bounded, linear, sort_of
from proofs_check.claims.writing import Formulas, listed

ENDS = "exists(n, q(n) == 0)"
UNKNOWN_PARTS = (
    "A comparison with a term that does not exist is unknown, and nothing is claimed where that "
    "leaves the whole unknown."
)
_UNKNOWN_BODIES = (
    "A quantifier leaves out the points at which its body is unknown: those at which a missing "
    "term leaves it neither true nor false."
)
_DOMAINS = {"sqrt": ">= 0", "factorial": ">= 0", "log": "> 0"}


class _Need(NamedTuple):
    """A condition. Of those with one `key`, the strongest implies the others."""

    text: str
    key: object
    strength: Fraction = Fraction(0)


def _plain_need(text: str) -> _Need:
    return _Need(text, key=text)


def _sum_text(form: terms.LinearForm) -> str:
    parts = []
    for name, times in sorted(form.items(), key=lambda pair: not pair[0]):
        size = abs(times)
        multiple = name if size == 1 else f"{size}*{name}"
        if times:
            parts.append(f"{'-' if times < 0 else '+'} {multiple if name else size}")
    return " ".join(parts).removeprefix("+ ") or "0"


def _at_least(high: Node, low: Node) -> _Need:
    gap = linear(Node("-", (high, low)))
    if gap is None:
        return _plain_need(f"{low.text} <= {high.text}")
    constant = gap.pop("", Fraction(0))
    above = {name: times for name, times in gap.items() if times > 0}
    below = {name: -times for name, times in gap.items() if times < 0}
    if constant == -1 and below:
        text = f"{_sum_text(below)} < {_sum_text(above)}"
    elif below or not above:
        text = f"{_sum_text(below)} <= {_sum_text(above | {'': constant})}"
    else:
        text = f"{_sum_text(above)} >= {-constant}"
    return _Need(text, frozenset(pair for pair in gap.items() if pair[1]), -constant)


def _is_reached(term: Node, period: Node) -> _Need:
    q = "q'" if terms.is_primed(term) else "q"
    form = linear(period)
    if form is None:
        before, key, offset = f"{period.text}-1", (q, period.text), Fraction(0)
    else:
        offset = form.pop("", Fraction(0))
        before, key = _sum_text(form | {"": offset - 1}), (q, str(sorted(form.items())))
    text = f"{q}({before.replace(' ', '')}) > 0"
    # Period 1 exists, though there is no q before it.
    is_past_the_first, _ = is_bounded(period, "n", least=2)
    return _Need(text if is_past_the_first else f"{period.text} == 1 or {text}", key, offset)


def _needs_of_index(term: Node, slot: str, index: Node) -> Iterator[_Need]:
    least = terms.least_index(term, slot)
    is_large_enough, is_small_enough = terms.is_in_range(term, slot, index)
    if not terms.is_whole(index):
        yield _plain_need(f"floor({index.text}) == {index.text}")
    if not is_large_enough:
        yield _at_least(index, Node("number", (), str(least), Fraction(least)))
    if is_small_enough:
        return
    if slot == "m":
        yield _at_least(Node("name", (), "M"), index)
    elif slot == "i":
        yield _plain_need(f"{index.text} <= I")
    else:
        yield _is_reached(term, index)


def _domain(node: Node) -> str | None:
    """Where a quotient, a power or a function has a value."""
    operation, parts = node.operation, node.arguments
    if operation == "/" and not constant_value(parts[1]):
        return f"{parts[1].text} != 0"
    if operation in _DOMAINS and constant_value(parts[0]) is None:
        return f"{parts[0].text} {_DOMAINS[operation]}"
    if operation != "**" or constant_value(parts[0]) is not None:
        return None
    power = constant_value(parts[1])
    if power is not None and power.denominator > 1:
        return f"{parts[0].text} {'> 0' if power < 0 else '>= 0'}"
    return f"{parts[0].text} != 0" if power is not None and power < 0 else None


def _needs(node: Node) -> Iterator[_Need]:
    """The conditions under which every term outside a quantifier exists."""
    if node.operation in QUANTIFIERS:
        sums = (part for part in node.walk() if part.operation == "sum")
        if any(sort_of(total.arguments[0].text) == PERIOD for total in sums):
            yield _plain_need(ENDS)
        return
    if node.operation == "if":  # which of its terms are needed depends on the point
        return
    for part in node.arguments:
        yield from _needs(part)
    for slot, index in zip(terms.slots_of(node), node.arguments, strict=False):
        yield from _needs_of_index(node, slot, index)
    if domain := _domain(node):
        yield _plain_need(domain)


def _strongest(needs: Iterator[_Need] | Sequence[_Need]) -> dict[object, _Need]:
    found: dict[object, _Need] = {}
    for need in needs:
        if need.key not in found or need.strength > found[need.key].strength:
            found[need.key] = need
    return found


def _needs_to_be_met(condition: Node) -> list[_Need]:
    """Those of a condition of `meaning.where`. `or` needs only what all of its parts do."""
    if condition.operation == "unmet":
        return []
    if condition.operation not in ("and", "or"):
        return list(_needs(condition))
    by_part = [_strongest(_needs_to_be_met(part)) for part in condition.arguments]
    if condition.operation == "and":
        return [need for needs in by_part for need in needs.values()]
    shared = (key for key in by_part[0] if all(key in needs for needs in by_part))
    return [min((needs[key] for needs in by_part), key=lambda x: x.strength) for key in shared]


def conditions(claims: Sequence[Node]) -> tuple[str, ...]:
    """In the claim language: what must exist, for each of the claims to be able to fail."""
    needs = [need for claim in claims for need in _needs_to_be_met(where(claim, False))]
    return tuple(dict.fromkeys(need.text for need in _strongest(needs).values()))


def has_optional_parts(claim: Node) -> bool:
    """Whether it can fail, and so says something, even where some of its terms are missing."""
    return not {need.text for need in _strongest(_needs(claim)).values()} <= {*conditions([claim])}


def _index_ranges(claims: Sequence[Node]) -> list[str]:
    names = dict.fromkeys(name for claim in claims for name in terms.free_indices(claim))
    reach = "that both instances reach" if terms.has_primes(*claims) else "that can be reached"
    kinds = {"n": f"every period {{}} {reach}", "m": "every {} from 0 to M", "i": "every target {}"}
    ranges = []
    for sort, words in kinds.items():
        own = [name for name in names if terms.sort_of(name) == sort]
        if own:
            ranges.append(words.format(listed(own)))
    return ranges


def marked_conditions(claims: Sequence[Node], formulas: Formulas) -> Iterator[str]:
    names = tuple((name, False) for name in sorted(terms.parameters_in(*claims)))
    for condition in conditions(claims):
        if condition == ENDS:
            yield "the horizon has a last period"
        else:
            text = formulas.typed(condition, names, is_statement=True)
            yield f"({text})" if " or " in condition else text


def _may_lack_a_value(node: Node) -> bool:
    if node.operation not in ("**", "binomial", "maximum", "minimum"):
        return False
    return constant_value(node.arguments[1]) is None and any(terms.terms_in(node))


def marked_range(claims: Sequence[Node], formulas: Formulas) -> str:
    """The same range in words, with that of the indices; empty if there is none to give."""
    ranges, needs = _index_ranges(claims), list(marked_conditions(claims, formulas))
    parts = []
    if ranges:
        parts.append(f"for {listed(ranges)}")
    elif needs:
        parts.append("for instances")
    if needs:
        parts.append(f"where {' and '.join(needs)}")
    between = ", " if ranges else " "
    return between.join(parts)


def range_sentences(claims: Sequence[Node]) -> list[str]:
    phrase = Formulas.plain(marked_range(claims, Formulas()))
    return [*([f"The statement is {phrase}."] if phrase else []), *missing_term_sentences(claims)]


def missing_term_sentences(claims: Sequence[Node]) -> list[str]:
    """What the claims mean where a term does not exist."""
    sentences = []
    if len(claims) > 1 and conditions(claims):
        sentences.append("Each of its parts holds wherever its own terms exist.")
    if any(map(has_optional_parts, claims)):
        sentences.append(UNKNOWN_PARTS)
    nodes = [node for claim in claims for node in claim.walk()]
    with_gaps = {
        x.operation for x in nodes if x.operation in QUANTIFIERS and any(_needs(x.arguments[1]))
    }
    if with_gaps & {"forall", "exists"}:
        sentences.append(_UNKNOWN_BODIES)
    if with_gaps - {"forall", "exists"}:
        sentences.append("A sum or an extreme leaves out the terms that do not exist.")
    choices = (part for node in nodes if node.operation == "if" for part in node.walk())
    if any(any(_needs(part)) for part in choices):
        sentences.append(
            "An if has no value where its test is unknown, or its chosen term missing."
        )
    if any(map(_may_lack_a_value, nodes)):
        sentences.append(
            "Points at which a power, a binomial or an extreme has no value are left out."
        )
    return sentences
