"""The range of a claim: the conditions under which all of its terms exist."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exact.language.syntax import QUANTIFIERS, Node
from proofs_check.claims.terms import (
    constant_value,
    free_indices,
    has_primes,
    is_primed,
    is_whole,
    linear,
    slots_of,
    symbol_of,
    terms_in,
)

ENDS = "exists(n, q(n) == 0)"
_DOMAINS = {"sqrt": ">= 0", "factorial": ">= 0", "log": "> 0"}
Form = dict[str, Fraction]


def is_bounded(index: Node, slot: str, least: int) -> tuple[bool, bool]:
    """Whether an index is surely not too small, and surely not too large, for its slot."""
    if symbol_of(index) == "k":
        return least == 0, slot == "m"
    if (form := linear(index)) is None:
        return False, False
    constant, units = form.get("", 0), form.get("M", 0)
    amounts = [x for name, x in form.items() if name[:1] in ("m", "j")]
    counts = {name: x for name, x in form.items() if name[:1] in ("n", "i") and x}
    rises = units + sum(x for x in amounts if x < 0) >= 0 and min(counts.values(), default=0) >= 0
    is_above = rises and constant + sum(counts.values()) >= least
    growth = units + sum(x for x in amounts if x > 0)
    own = [(name[0], x) for name, x in counts.items() if x > 0]
    if slot == "m":
        return is_above, not own and growth <= 1 and constant <= 0
    is_below = constant <= 0 if own == [(slot, Fraction(1))] else not own and constant <= 1
    return is_above, is_below and growth <= 0


def _sum_text(form: Form) -> str:
    parts = [
        f"{'+-'[x < 0]} {abs(x) if not name else name if abs(x) == 1 else f'{abs(x)}*{name}'}"
        for name, x in sorted(form.items(), key=lambda pair: not pair[0])
        if x
    ]
    return " ".join(parts).removeprefix("+ ") or "0"


def _at_least(high: Node, low: Node) -> tuple[object, Fraction, str]:
    """`high >= low`, with a key shared by those that differ in a constant, and how strong it is."""
    if (gap := linear(Node("-", (high, low)))) is None:
        return (text := f"{low.text} <= {high.text}"), Fraction(0), text
    constant = gap.pop("", Fraction(0))
    above, below = ({name: abs(x) for name, x in gap.items() if x * way > 0} for way in (1, -1))
    if constant == -1 and below:
        text = f"{_sum_text(below)} < {_sum_text(above)}"
    elif below or not above:
        text = f"{_sum_text(below)} <= {_sum_text(above | {'': constant})}"
    else:
        text = f"{_sum_text(above)} >= {-constant}"
    return frozenset(pair for pair in gap.items() if pair[1]), -constant, text


def _of_index(term: Node, slot: str, index: Node) -> Iterator[tuple[object, Fraction, str]]:
    least = int(slot != "m" and (symbol_of(term), slot) != ("r", "i"))
    is_above, is_below = is_bounded(index, slot, least)
    if not is_whole(index):
        yield (text := f"floor({index.text}) == {index.text}"), Fraction(0), text
    if not is_above:
        yield _at_least(index, Node("number", (), str(least), Fraction(least)))
    if is_below:
        return
    if slot == "m":
        yield _at_least(Node("name", (), "M"), index)
    elif slot == "i":
        yield (text := f"{index.text} <= sum(i, 1)"), Fraction(0), text
    else:
        form, q = linear(index), "q" + "'" * is_primed(term)
        offset = form.pop("", Fraction(0)) if form else Fraction(0)
        before = f"{index.text}-1" if form is None else _sum_text(form | {"": offset - 1})
        text = f"{q}({before.replace(' ', '')}) > 0"
        # Period 1 exists, though there is no q before it.
        may_be_first = not is_bounded(index, slot, 2)[0]
        key = q, index.text if form is None else frozenset(form.items())
        yield key, offset, f"{index.text} == 1 or {text}" if may_be_first else text


def _needs(node: Node) -> Iterator[tuple[object, Fraction, str]]:
    operation, parts, own = node.operation, node.arguments, []
    if operation in QUANTIFIERS:
        is_total = operation == "sum" and parts[0].text[0] == "n"
        inner = (x for x in parts[1].walk() if x.operation == "sum")
        own += [ENDS] * (is_total or any(x.arguments[0].text[0] == "n" for x in inner))
        parts = ()
    for part in parts:
        yield from _needs(part)
    for slot, index in zip(slots_of(node), parts, strict=False):
        yield from _of_index(node, slot, index)
    if operation == "/" and not constant_value(parts[1]):
        own.append(f"{parts[1].text} != 0")
    elif operation == "**" and (power := constant_value(parts[1])) is not None:
        sign = {(True, False): "!= 0", (False, True): ">= 0", (True, True): "> 0"}
        if constant_value(parts[0]) is None and (power < 0 or power.denominator > 1):
            own.append(f"{parts[0].text} {sign[power < 0, power.denominator > 1]}")
    elif operation in _DOMAINS and constant_value(parts[0]) is None:
        own.append(f"{parts[0].text} {_DOMAINS[operation]}")
    yield from ((text, Fraction(0), text) for text in own)


def conditions(claims: Sequence[Node]) -> tuple[str, ...]:
    """In the claim language: where every term outside a quantifier exists."""
    strongest: dict[object, tuple[Fraction, str]] = {}
    for key, strength, text in (need for claim in claims for need in _needs(claim)):
        strongest[key] = max(strongest.get(key, (strength, text)), (strength, text))
    return tuple(dict.fromkeys(text for _, text in strongest.values()))


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def range_sentences(claims: Sequence[Node]) -> list[str]:
    """The same range in words, with that of the indices."""
    names = dict.fromkeys(name for claim in claims for name in free_indices(claim))
    reach = "that both instances reach" if has_primes(*claims) else "that can be reached"
    kinds = {
        "n": f"every period {{}} {reach}",
        "mj": "every {} from 0 to M",
        "i": "every target {}",
    }
    ranges = [
        words.format(_listed(own))
        for letters, words in kinds.items()
        if (own := [name for name in names if name[0] in letters])
    ]
    needs = [
        "the horizon has a last period" if x == ENDS else f"({x})" if " or " in x else x
        for x in conditions(claims)
    ]
    sentence = ", ".join([*(["for " + _listed(ranges)] if ranges else [])])
    sentence += f"{', ' * bool(ranges)}where {' and '.join(needs)}" * bool(needs)
    found = [f"The statement is {sentence}."] * bool(sentence)
    nodes = [node for claim in claims for node in claim.walk()]
    if needs and len(claims) > 1:
        found.append("Each of its parts holds wherever its own terms exist.")
    if any(x.operation in QUANTIFIERS and any(_needs(x.arguments[1])) for x in nodes):
        found.append("A quantifier or a sum leaves out the points at which a term does not exist.")
    powers = (x for x in nodes if x.operation in ("**", "binomial", "maximum", "minimum"))
    if any(constant_value(x.arguments[1]) is None and any(terms_in(x)) for x in powers):
        found.append("Points at which a power, a binomial or an extreme has no value are left out.")
    return found
