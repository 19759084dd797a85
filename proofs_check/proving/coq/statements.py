"""A statement in Coq. This and the kernel's translation are all that Coq takes on trust."""

from collections.abc import Iterator, Mapping, Sequence

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.terms import DATA, FOLLOWED, parameter_in
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Statement

# Each with its level in Coq, and those that its left and right parts may have.
_INFIX = {
    "implies": ("->", 99, 98, 200),
    "or": ("\\/", 85, 84, 85),
    "and": ("/\\", 80, 79, 80),
    "==": ("=", 70, 69, 69),
    "!=": ("<>", 70, 69, 69),
    **{sign: (sign, 70, 69, 69) for sign in ("<", "<=", ">", ">=")},
    "+": ("+", 50, 50, 49),
    "-": ("-", 50, 50, 49),
    "*": ("*", 40, 40, 39),
}
_PREFIX = {"unmet": ("~", 75), "negative": ("-", 35), "inverse": ("/", 35)}
_BINDERS = {"all": "forall {} : R, {}", "some": "exists {} : R, {}", "fun": "fun {} : R => {}"}
_NAMES = {"R": "reward", "min": "Rmin", "max": "Rmax", "abs": "Rabs"}
ARGUMENT, _APPLICATION, _PREMISE, _ANYTHING = 9, 10, 98, 200
INSTANCES = dict(zip(f.SIDES, ("x", "x'", "(cut x T)", "(cut x' T)"), strict=True))
POLICIES = dict(zip(f.SIDES, ("p", "p'", "(cut_rule p T)", "(cut_rule p' T)"), strict=True))


def constant_in_coq(name: str) -> str:
    """Marked, so that it hides no term."""
    return f"let_{name}"


def head(operation: str) -> str:
    symbol, side = f.symbol_and_side(operation)
    name = _NAMES.get(symbol, symbol)
    if symbol in FOLLOWED:
        return f"{name} {POLICIES[side]}"
    return f"{name} {INSTANCES[side]}" if symbol in f.SIDED else name


def coq(part: Node, within: int = _ANYTHING, names: Mapping[str, str] = {}, mark: str = "") -> str:
    """`names` has the text for some free names. Each bound name gets the `mark`."""
    text, level = _with_level(part, names, mark)
    return f"({text})" if level > within else text


def _with_level(part: Node, names: Mapping[str, str], mark: str) -> tuple[str, int]:
    operation, parts = part.operation, part.arguments
    if operation == "name":
        return names.get(part.text, part.text), 0
    if operation == "number":
        if part.value.denominator > 1:
            return to_text(part.value).replace("/", " / "), 40
        return to_text(part.value), 35 if part.value < 0 else 0
    if operation in _INFIX:
        sign, level, left, right = _INFIX[operation]
        return (
            f"{coq(parts[0], left, names, mark)} {sign} {coq(parts[1], right, names, mark)}",
            level,
        )
    if operation in _PREFIX:
        sign, level = _PREFIX[operation]
        return f"{sign} {coq(parts[0], _APPLICATION, names, mark)}", level
    if operation in _BINDERS:
        indices, _, body = f.binding(part)
        if not indices:
            return _with_level(body, names, mark)
        bound = {index: index + mark for index in indices}
        inner = coq(body, _ANYTHING, {**names, **bound}, mark)
        return _BINDERS[operation].format(" ".join(bound.values()), inner), _ANYTHING
    if name := parameter_in(part):
        return constant_in_coq(name), 0
    if operation in f.TOTALS:
        index, low, high, term = parts
        parts = (low, high, f.node("fun", index, term))
    words = [coq(each, ARGUMENT, names, mark) for each in parts]
    return " ".join(words if operation == "apply" else [head(operation), *words]), _APPLICATION


def sides_of(statement: Statement) -> tuple[str, ...]:
    return (f.FIRST, f.SECOND) if statement.setting.primed else (f.FIRST,)


def _constants(statement: Statement) -> list[str]:
    return [constant_in_coq(name) for name in sorted(statement.constants)]


def subjects(statement: Statement, sides: Sequence[str]) -> list[str]:
    """What it speaks of, if it is said of these sides: the instances, policies and constants."""
    policies = [POLICIES[side] for side in sides] if statement.has_policy else []
    return [*(INSTANCES[side] for side in sides), *policies, *_constants(statement)]


def shared_data(statement: Statement) -> list[str]:
    """What the second instance has in common with the first."""
    primed = statement.setting.primed
    return [datum for datum in ("M", "I", *DATA) if primed and datum not in primed]


def restrictions_of(statement: Statement) -> list[str]:
    return [name.replace("-", "_") for name in RESTRICTIONS if name not in statement.dropped]


def _premises(statement: Statement) -> Iterator[list[str]]:
    """In groups, for a line each."""
    instances = [INSTANCES[side] for side in sides_of(statement)]
    for instance in instances:
        yield [f"{name} {instance}" for name in restrictions_of(statement)]
    yield [f"{head(datum + f.SECOND)} = {head(datum)}" for datum in shared_data(statement)]
    kept = [name.replace("-", "_") for name in HYPOTHESES if name not in statement.dropped]
    yield [f"{name} {instance}" for name in kept for instance in instances]
    for assumption in statement.assumptions:
        yield [coq(assumption.formula, _PREMISE)]


def statement_in_coq(statement: Statement) -> str:
    lines = [f"forall {' '.join(INSTANCES[side] for side in sides_of(statement))} : instance,"]
    if statement.has_policy:
        policies = (f"({POLICIES[side]} : rule {INSTANCES[side]})" for side in sides_of(statement))
        lines.append(f"forall {' '.join(policies)},")
    if statement.constants:
        lines.append(f"forall {' '.join(_constants(statement))} : R,")
    for group in filter(None, _premises(statement)):
        lines.append(" ".join(f"{premise} ->" for premise in group))
    return "\n  ".join([*lines, coq(statement.formula)])
