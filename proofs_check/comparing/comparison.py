"""`evaluate`: what some rules earn, beside the optimum and the upper bounds."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from inspect import signature
from typing import Any

from exact.arithmetic.intervals import Interval, Number, as_interval, collapsed, to_digits
from exact.errors import InputError, Located, unknown
from exact.evaluating.bounds import read_bound, require_bound
from exact.evaluating.following import Uncovered, follow
from exact.evaluating.narrowing import Precision, widest_of
from exact.evaluating.transitions import spending
from exact.evaluating.upper_bound import bound_by_units
from exact.model.arguments import read_digits, require_instance
from exact.model.instance import Instance
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.enclosing import can_enclose, naming_enclose
from exact.solvers.solving import solve_value
from proofs_check.auditing.judging import Placed, placed
from proofs_check.auditing.slips import lengthened
from proofs_check.auditing.table_options import name_of, read_hints, read_printed
from proofs_check.claims import terms
from proofs_check.claims.assumptions import paired_with
from proofs_check.claims.rule_decisions import RuleDecisions
from proofs_check.claims.rule_formulas import Rule, read_rule
from proofs_check.claims.rule_repetition import repetition_of
from proofs_check.comparing.printed_policies import Candidate, printed_policy
from proofs_check.comparing.results import Comparison, RuleValue
from proofs_check.fast_quantities import FastQuantities

_OTHER_OPTIMUM = "k'(n,m;i)"
_MOST_STEPS_IN_A_PLOT = 24


def amounts_to_plot(units: int) -> list[int]:
    return [*range(0, units, -(-units // _MOST_STEPS_IN_A_PLOT) or 1), units]


def _several(given: Any) -> list[Any]:
    return [given] if isinstance(given, str | bytes | int | os.PathLike) else list(given)


def _formulas(
    instance: Instance, texts: Sequence[str], other: Instance | None, precision: Precision
) -> Iterator[Candidate]:
    rules: list[Rule] = [read_rule(text, terms.names_of(instance.parameters)) for text in texts]
    if other is not None and not terms.has_primes(*(rule.tree for rule in rules)):
        rules.append(read_rule(_OTHER_OPTIMUM))
    has_primes = terms.has_primes(*(rule.tree for rule in rules))
    # A rule that compares values could be left undecided by bounds on them.
    exact_if_possible = precision._replace(encloses=False)
    quantities = FastQuantities(
        instance, exact_if_possible, paired_with(instance, other, has_primes)
    )
    for rule in rules:
        decisions = RuleDecisions(rule.tree, quantities)
        with Located(f"the rule {rule.text}"):
            repetition = repetition_of(decisions)
        yield Candidate(rule.text, spending(decisions), repetition)


def _make_one_policy(tables: Sequence[Sequence[Placed]]) -> bool:
    """Whether each of several tables is for other targets than the rest."""
    targets = [i for cells in tables for i in {cell.i for cell in cells if cell.entry.of != "vbar"}]
    return len(tables) > 1 and None not in targets and len(set(targets)) == len(targets)


def _tables(
    given: Instance, instance: Instance, sources: Sequence[object], reading: Mapping[str, Any]
) -> Iterator[Candidate]:
    targets = [] if reading.get("target") is None else _several(reading["target"])
    if len(targets) not in (0, 1, len(sources)):
        raise InputError("give one --target for each --table, or one for all")
    names, tables, notes = [], [], []
    for at, source in enumerate(sources):
        target = targets[at % len(targets)] if targets else None
        hints = read_hints(given, **{**reading, "target": target})
        layout = read_printed(source, instance, hints).layout
        names.append(name_of(source))
        tables.append(list(placed(layout.entries, hints, instance)))
        notes.append([f"{names[-1]}: {note}" for note in layout.notes])
    if _make_one_policy(tables):
        names = [" and ".join(names)]
        tables = [[cell for cells in tables for cell in cells]]
        notes = [[note for own in notes for note in own]]
    for name, cells, own in zip(names, tables, notes, strict=True):
        with Located(name):
            policy = printed_policy(name, cells, instance)
        yield policy._replace(notes=[*own, *policy.notes])


def _at_most(number: Number, most: Number) -> Number:
    """What is known of a number that cannot exceed another."""
    if not isinstance(number, Interval):
        return number
    return Interval(number.lo, min(number.hi, as_interval(most).hi))


def _valued(
    candidate: Candidate, instance: Instance, optimum: Number, precision: Precision
) -> RuleValue:
    name, course, repetition, may_be_exact, _ = candidate
    by_units = {}
    with Located(f"the rule {name}"):
        followed = follow(
            instance, course, repetition, range(1, 2), precision, may_be_exact=may_be_exact
        )
        value = _at_most(followed.vbar(1, instance.units), optimum)
        for m in amounts_to_plot(instance.units):
            with suppress(Uncovered):
                by_units[m] = followed.vbar(1, m)
    loss = -_at_most(value - optimum, Fraction(0))
    share = _at_most(value / optimum, Fraction(1)) if as_interval(optimum).lo > 0 else None

    def shown(number: Number) -> Number:
        return collapsed(to_digits(number, precision.digits))

    return RuleValue(name, shown(value), shown(loss), share and shown(share), by_units)


def evaluate(
    instance: Instance,
    rules: str | Iterable[str] = (),
    *,
    tables: Iterable[Any] = (),
    other: Instance | None = None,
    bounds: str | Iterable[str] = (),
    digits: int = DEFAULT_DIGITS,
    reading: Mapping[str, Any] | None = None,
    enclose: bool = False,
) -> Comparison:
    """Set rules beside the optimum, and beside upper bounds on it.

    Parameters
    ----------
    instance : Instance
        The instance.
    rules : str or iterable of str
        Formulas in n, m and i for the units to spend. Each is rounded down, and held within 0 to m.
    tables : path, or list of whatever `audit` takes as a table
        Printed policies: k, protection levels or prices. Tables for different targets make one.
    other : Instance, optional
        The instance to which primed terms refer. If no rule has any, its optimal policy is a rule.
    bounds : str or iterable of str
        Any of 'known', 'prophet' and 'fluid'.
    digits : int
        An enclosure is made at most 10**-digits wide, if the rule is decided and the limits allow.
    reading : mapping, optional
        How to read the tables: the options of `audit`, by their names. 'target' may be a list, with
        one for each table.
    enclose : bool
        Whether to give bounds even where the answer could be exact. They may cost far less.

    Returns
    -------
    Comparison

    Raises
    ------
    InputError
        If a rule can reach a state that it does not cover, or a bound does not apply.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> evaluate(coin, "if(n == 2, m, 0)").rules[0].share
    Fraction(2, 3)
    """
    require_instance(instance)
    if other is not None:
        require_instance(other)
    precision = Precision(read_digits(digits), encloses=enclose)
    sources, options = _several(tables), dict(reading or {})
    known = [key for key in signature(read_hints).parameters if key not in ("instance", "rule")]
    for key in options.keys() - known:
        raise unknown("option for reading a table", key, known)
    if any(value not in (None, False, (), {}) for value in options.values()) and not sources:
        raise InputError("the options for reading a table need a --table")
    given = instance
    extra = read_hints(instance, extra_periods=options.get("extra_periods", 0)).extra_periods
    with Located("--extra-periods"):
        instance = lengthened(given, extra)
    names = list(dict.fromkeys(map(read_bound, _several(bounds))))
    for name in names:
        require_bound(instance, name)
    candidates = [
        *_formulas(instance, _several(rules), other, precision),
        *_tables(given, instance, sources, options),
    ]
    if not (candidates or names):
        raise InputError("there is nothing to evaluate; give --rule, --table, --other or --bound")

    with naming_enclose(lambda: not enclose and can_enclose(instance, precision.digits)):
        optimum = solve_value(instance, digits=precision.digits, enclose=enclose).value
        valued = tuple(_valued(each, instance, optimum, precision) for each in candidates)
        found = {x: bound_by_units(instance, x, [instance.units], precision)[0] for x in names}
    optimum = collapsed(to_digits(optimum, precision.digits))
    found = {name: collapsed(to_digits(x, precision.digits)) for name, x in found.items()}
    width = widest_of([optimum, *(each.value for each in valued), *found.values()])
    return Comparison(
        instance=instance,
        value=optimum,
        rules=valued,
        bounds=found,
        kind="enclosure" if width else "exact",
        digits=precision.digits,
        width_reached=width <= 2 * precision.goal,
        notes=tuple(note for each in candidates for note in each.notes),
    )
