"""A lemma as a statement in Coq. With `facts.formulas`, it is all that Coq takes on trust."""

from collections.abc import Iterator, Mapping

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.terms import DATA
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.theories.lemmas import Lemma

# Each with its level in Coq, and those that its left and right parts may have.
_INFIX = {"implies": ("->", 99, 98, 200), "or": ("\\/", 85, 84, 85), "and": ("/\\", 80, 79, 80)}
_INFIX |= {
    x: ({"==": "=", "!=": "<>"}.get(x, x), 70, 69, 69) for x in ("<", "<=", ">", ">=", "==", "!=")
}
_INFIX |= {"+": ("+", 50, 50, 49), "-": ("-", 50, 50, 49), "*": ("*", 40, 40, 39)}
_PREFIX = {"unmet": ("~", 75), "negative": ("-", 35), "inverse": ("/", 35)}
_NAMES = {"R": "reward", "min": "Rmin", "max": "Rmax", "abs": "Rabs"}
_BINDERS = {"all": "forall {} : R, {}", "some": "exists {} : R, {}", "fun": "fun {} : R => {}"}
INSTANCES = ("x", "x'", "(cut x T)", "(cut x' T)")
ARGUMENT = 9


def head(operation: str) -> str:
    symbol, side = f.symbol_and_side(operation)
    return _NAMES.get(symbol, symbol) + f" {INSTANCES[side]}" * (symbol in f.SIDED)


def coq(part: Node, within: int = 200, names: Mapping[str, str] = {}, mark: str = "") -> str:
    """`names` has the text for some free names. Each bound name gets the `mark`."""
    operation, parts = part.operation, part.arguments
    if operation == "name":
        return names.get(part.text, part.text)
    if operation == "number":
        text = to_text(part.value.numerator) + f" / {to_text(part.value.denominator)}" * (
            part.value.denominator > 1
        )
        level = 40 if "/" in text else 35 * (part.value < 0)
    elif operation in _INFIX:
        sign, level, *levels = _INFIX[operation]
        text = f" {sign} ".join(coq(*pair, names, mark) for pair in zip(parts, levels, strict=True))
    elif operation in _PREFIX:
        sign, level = _PREFIX[operation]
        text = f"{sign} {coq(parts[0], 10, names, mark)}"
    elif operation in _BINDERS:
        bound = {index.text: index.text + mark for index in parts[:-1]}
        if not bound:
            return coq(parts[-1], within, names, mark)
        body = coq(parts[-1], 200, {**names, **bound}, mark)
        text, level = _BINDERS[operation].format(" ".join(bound.values()), body), 200
    else:
        if operation == "sum":
            parts = (*parts[1:3], f.node("fun", parts[0], parts[3]))
        text = " ".join([head(operation), *(coq(x, ARGUMENT, names, mark) for x in parts)])
        level = 10 * (" " in text)
    return f"({text})" if level > within else text


def instances_of(lemma: Lemma) -> tuple[str, ...]:
    return INSTANCES[: 1 + bool(lemma.setting.primed)]


def shared_data(lemma: Lemma) -> list[str]:
    """What the second instance has in common with the first."""
    primed = lemma.setting.primed
    return [x for x in ("M", "I", *DATA) if primed and x not in primed]


def restrictions_of(lemma: Lemma) -> list[str]:
    return [name.replace("-", "_") for name in RESTRICTIONS if name not in lemma.dropped]


def _premises(lemma: Lemma) -> Iterator[list[str]]:
    """In groups, for a line each."""
    instances = instances_of(lemma)
    yield from ([f"{name} {x}" for name in restrictions_of(lemma)] for x in instances)
    yield [f"{head(x + chr(39))} = {head(x)}" for x in shared_data(lemma)]
    kept = [name.replace("-", "_") for name in HYPOTHESES if name not in lemma.dropped]
    yield [f"{name} {x}" for name in kept for x in instances]
    yield from ([coq(x.formula, 98)] for x in lemma.conditions[len(kept) * len(instances) :])


def statement(lemma: Lemma) -> str:
    lines = [f"forall {' '.join(instances_of(lemma))} : instance,"]
    lines += [" ".join(f"{premise} ->" for premise in group) for group in _premises(lemma) if group]
    return "\n  ".join([*lines, coq(lemma.formula)])
