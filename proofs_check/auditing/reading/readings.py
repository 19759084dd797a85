"""Of the ways to read a table's targets, the one that fits it as a whole."""

from collections.abc import Callable, Iterator, Sequence

from exact.errors import InputError, quoted
from exact.model.instance import Instance
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.labels import axis_of, corner_of, has_another_meaning
from proofs_check.auditing.reading.layouts import Layout
from proofs_check.auditing.reading.namings import (
    ACROSS,
    DOWN,
    FARES,
    NAMES,
    NUMBERS,
    PAST_THE_CORNER,
    Naming,
)


def _names(instance: Instance) -> list[str]:
    return [target.name for target in instance.targets if target.name]


def namings_for(instance: Instance, hints: Hints) -> Iterator[Naming]:
    """The likeliest first. Fares label only protection levels, unless the user says otherwise."""
    names = _names(instance)
    if hints.labels == NAMES or (names and not hints.labels):
        if any(map(has_another_meaning, names)):
            yield Naming.of(instance, NAMES, ACROSS)
            if any(axis_of(name) or corner_of(name) for name in names):
                yield Naming.of(instance, NAMES, PAST_THE_CORNER)
            yield Naming.of(instance, NAMES, DOWN)
        else:
            yield Naming.of(instance, NAMES)
    if hints.labels in (None, NUMBERS):
        yield Naming.of(instance, NUMBERS)
    if hints.labels == FARES or (not hints.labels and hints.of in (None, "protection")):
        yield Naming.of(instance, FARES)


def _has_levels(layout: Layout) -> bool:
    return any(entry.of == "protection" for entry in layout.entries)


def _fits(layout: Layout, instance: Instance) -> bool:
    """Whether all its targets exist, and it passes over none that is named."""
    targets = {entry.i for entry in layout.entries} - {None}
    exist = targets <= set(range(1, len(instance.targets) + 1))
    return exist and set(layout.unread).isdisjoint(_names(instance))


def _counts_targets(layout: Layout) -> bool:
    """A column headed i that counts upward holds their numbers, as in our own tables."""
    targets = list(dict.fromkeys(entry.i for entry in layout.entries if entry.i))
    return "i" in layout.corner.split(", ") and targets == sorted(targets)


def _ambiguity(readings: Sequence[tuple[Naming, Layout]]) -> InputError | None:
    (naming, layout), *others = readings
    for other_naming, other in others:
        if layout.meanings != other.meanings:
            entries = (*layout.entries, *other.entries)
            shared = layout.meanings & other.meanings
            cell = next(entry for entry in entries if entry.meaning not in shared)
            if naming.way != other_naming.way:
                mend = f"--labels {naming.way} or --labels {other_naming.way}"
            else:
                mend = "--labels names if every label is a target's name, or --column NAME=ROLE"
            return InputError(
                "its labels can be read in two ways, which differ on the cell in row "
                f"{quoted(cell.row)}, column {quoted(cell.column)}; give {mend}"
            )
    return None


def one_reading(lay_out: Callable[[Naming], Layout], instance: Instance, hints: Hints) -> Layout:
    """The reading that fits. If several do, they must agree on every cell.

    If none fits, the first that makes a table is taken, and its missing targets are wrong cells.
    """
    may_be_confused = any(map(has_another_meaning, _names(instance)))
    fitting: list[tuple[Naming, Layout]] = []
    unfit: list[Layout] = []
    errors: list[InputError] = []
    for naming in namings_for(instance, hints):
        if fitting:
            _, first = fitting[0]
            is_rival = _has_levels(first) if naming.way == FARES else may_be_confused
            if hints.labels or not is_rival:
                continue
        try:
            layout = lay_out(naming)
        except InputError as error:
            errors.append(error)
            continue
        if naming.way == FARES and not (hints.labels or _has_levels(layout)):
            continue
        reads_less = any(len(layout.entries) < len(other.entries) for _, other in fitting)
        if not _fits(layout, instance):
            unfit.append(layout)
        elif naming.way == NUMBERS and _counts_targets(layout) and not reads_less:
            return layout
        else:
            fitting.append((naming, layout))
    if fitting:
        if ambiguity := _ambiguity(fitting):
            raise ambiguity
        return fitting[0][1]
    for layout in unfit:
        if set(layout.unread).isdisjoint(_names(instance)) or not errors:
            return layout
    raise errors[0]
