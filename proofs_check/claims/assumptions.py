"""Which instances a question admits: its assumptions, and the second instance that primes name.

An instance is admitted if no assumption is false at any point. The second instance has the same
data as the first, but for those that some statement names with a prime.
"""

import re
import warnings
from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property, partial

from exact.errors import InputError, InputWarning, Located, unknown
from exact.language.parameters import read_name
from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.model.instance import PERIODS_LOOKED_AT, Instance, arrivals_in, table_of, with_horizons
from exact.model.schedule import schedule_of
from proofs_check.claims import terms
from proofs_check.claims.conjectures import conjecture
from proofs_check.claims.named_statements import NAMED_ASSUMPTIONS
from proofs_check.claims.paper import CLAIMS, Claim
from proofs_check.claims.rule_formulas import Rule
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Assumption

_DATA = {"q": "horizon", "r": "probabilities", "R": "rewards", "L": "salvage", "s": "survival"}
# On an endless horizon, a rule's value rests on the solution of later periods too.
_PERIODS_FOR_A_RULE = 100


def read_dropped(drop: str | Iterable[str]) -> frozenset[str]:
    names = [str(name).strip().lower() for name in ([drop] if isinstance(drop, str) else drop)]
    for name in names:
        if name not in HYPOTHESES + RESTRICTIONS:
            raise unknown("hypothesis", name, HYPOTHESES + RESTRICTIONS)
    return frozenset(names)


def read_constants(let: str | Iterable[str]) -> tuple[str, ...]:
    with Located("let"):
        names = tuple(dict.fromkeys(map(read_name, [let] if isinstance(let, str) else let)))
        if taken := [name for name in names if name in (*terms.INDICES, "and", "or", "not", "if")]:
            raise InputError(f"{taken[0]!r} already has a meaning in claims; choose another name")
    return names


def read_assumption(text: str, read: Callable[[str, str], Claim] = conjecture) -> Claim:
    """An assumption by its name, or written as an expression."""
    if not (isinstance(text, str) and re.fullmatch(r"\s*[A-Za-z][A-Za-z\s_-]{3,}'?\s*", text)):
        return read(text, "assumption")
    name = re.sub(r"[\s_-]+", "-", text.strip().lower())
    if name not in NAMED_ASSUMPTIONS:
        raise unknown("assumption", name, NAMED_ASSUMPTIONS)
    return replace(conjecture(NAMED_ASSUMPTIONS[name]), id=name)


def read_assumptions(
    assume: str | Iterable[str], parameters: terms.ParameterNames = ()
) -> tuple[Claim, ...]:
    texts = [assume] if isinstance(assume, str) else assume
    read = (read_assumption(text, partial(conjecture, parameters=parameters)) for text in texts)
    return tuple({claim.id: claim for claim in read}.values())


def _differences(one: Instance, other: Instance) -> set[str]:
    mine, theirs = (schedule_of(each.horizon) for each in (one, other))
    count = mine.shared_periods(theirs)
    same_q = mine.first(count) == theirs.first(count) if count else one.horizon == other.horizon
    same, ends = {"q": same_q}, [x for x in (mine.last, theirs.last) if x]
    steady = max(table_of(each).steady or PERIODS_LOOKED_AT for each in (one, other))
    pairs = [
        (arrivals_in(one, n), arrivals_in(other, n)) for n in range(1, min([steady, *ends]) + 1)
    ]
    for symbol, name in {"r": "chances", "R": "rewards", "L": "salvage", "s": "survival"}.items():
        same[symbol] = all(getattr(a, name) == getattr(b, name) for a, b in pairs)
    return {symbol for symbol, is_same in same.items() if not is_same}


def paired_with(instance: Instance, other: Instance | None, has_primes: bool) -> Instance | None:
    """The second instance that a user names, or else the first under its raised horizon."""
    if other is None and has_primes:
        if instance.raised is None:
            raise InputError("primes need a second instance; give --other, or add [raised]")
        return with_horizons(instance, instance.raised)
    if other and (other.units, len(other.targets)) != (instance.units, len(instance.targets)):
        raise InputError("the second instance must have the same units and number of targets")
    return other


def _unbound_remark(assumption: Assumption) -> str:
    name = assumption.statement
    primed = f"{name}'" if f"{name}'" in NAMED_ASSUMPTIONS else "it with primes on its terms"
    if assumption.met is False:
        finding = f"The second instance does not meet {name}, which binds only the first."
    else:
        finding = f"{name} binds only the first instance, though this second one does not break it."
    return f"{finding} To bind both, also assume {primed}."


@dataclass(frozen=True)
class Question:
    """Claims, asked of the instances on which every assumption holds at every point."""

    claims: Sequence[Claim]
    assumptions: Sequence[Claim] = ()
    # Data in which the second instance may differ, though no statement primes them.
    also_primed: frozenset[str] = frozenset()
    rule: Rule | None = None
    # The names that stand for any real number.
    let: tuple[str, ...] = ()

    @cached_property
    def _statements(self) -> list[Node]:
        own = [claim for claim in (*self.claims, *self.assumptions) if not claim.needs_raised]
        return [tree for claim in own for tree in claim.forms]

    @cached_property
    def follows_the_rule(self) -> bool:
        return terms.names_any(terms.FOLLOWED, *self._statements)

    @cached_property
    def bounds_named(self) -> list[str]:
        return [name for name in terms.BOUNDS if terms.names_any([name], *self._statements)]

    @property
    def rule_id(self) -> str | None:
        """That of the rule, if it plays a part."""
        return self.rule.id if self.rule and self.follows_the_rule else None

    @property
    def tested_rule(self) -> str | None:
        """The same; but of any rule, the example on which instances are checked."""
        return self.rule.text if self.rule and self.follows_the_rule else None

    @property
    def rule_trees(self) -> list[Node]:
        """Its formula, if it plays a part."""
        return [self.rule.tree] if self.rule and self.follows_the_rule else []

    @cached_property
    def _written(self) -> list[Node]:
        return [*self._statements, *self.rule_trees]

    @property
    def parameters(self) -> set[str]:
        return terms.parameters_in(*self._written)

    @property
    def constants(self) -> list[str]:
        """Those of `let` that play a part."""
        return [name for name in self.let if name in self.parameters]

    def require_rule(self) -> None:
        if self.follows_the_rule and not self.rule:
            raise InputError(
                "W, Wbar, Wkept and spend are those of a rule; give one, as in --rule 'm/2', or in "
                "a proof file with the key rule"
            )

    def warn_of_the_idle(self) -> None:
        for name in (name for name in self.let if name not in self.constants):
            warnings.warn(f"nothing names the constant {name}", InputWarning, stacklevel=3)
        if self.rule and not self.follows_the_rule:
            message = f"the rule {self.rule.id} is not used, as no claim names W or Wbar"
            warnings.warn(message, InputWarning, stacklevel=3)

    @cached_property
    def has_primes(self) -> bool:
        return terms.has_primes(*self._written)

    @cached_property
    def primed(self) -> frozenset[str]:
        if not self.has_primes:
            return frozenset()
        return terms.primed_data(self._written) | self.also_primed

    @cached_property
    def lookahead(self) -> int:
        own = max(claim.lookahead for claim in (*self.claims, *self.assumptions))
        reads_the_solution = terms.names_any(terms.SOLVED, *self.rule_trees)
        return own + _PERIODS_FOR_A_RULE if reads_the_solution else own

    def require_periods(self, dropped: Set[str]) -> None:
        """Refuse r(i) or R(i,j) if the instances in question may have them vary."""
        for term in (term for tree in self._written for term in terms.terms_in(tree)):
            names = dict(zip("rR", RESTRICTIONS, strict=False))
            terms.require_period(term, names.get(terms.symbol_of(term)) in dropped)

    def second_instance(self, instance: Instance, other: Instance | None) -> Instance | None:
        """It may differ only in the data that are primed, if any are."""
        other = paired_with(instance, other, self.has_primes)
        if other is None:
            return None
        allowed = self.primed if self.has_primes else {"q"}
        if allowed and (extra := _differences(instance, other) - allowed):
            raise InputError(
                f"the second instance differs in its {_DATA[min(extra)]}, but no {min(extra)}' "
                "appears in the claim or an assumption; mention it, or make them the same"
            )
        return other

    def assumed(self, subject: Subject) -> list[Assumption]:
        found = []
        for assumption in self.assumptions:
            tally = Tally(until="any")
            assumption.examine(subject, tally)
            met = False if tally.failures else None if tally.undecided or tally.is_partial else True
            found.append(Assumption(assumption.id, met, tally.witness))
        return found

    def unbound(self, instance: Instance, other: Instance | None) -> list[str]:
        """A remark for each assumption on the first instance that leaves the second one free."""
        if other is None and instance.raised and any(x.needs_raised for x in self.claims):
            other = with_horizons(instance, instance.raised)
        unprimed = [each for each in self.assumptions if not terms.has_primes(*each.forms)]
        if other is None or not unprimed:
            return []
        alone = replace(self, assumptions=unprimed)
        second = Subject(other, lookahead=alone.lookahead, rule=self.rule)
        second.parameters = instance.parameters
        tested = alone.assumed(second)
        stated = {each.id for each in self.assumptions}
        omitted = {
            name.removesuffix("'")
            for name, statement in NAMED_ASSUMPTIONS.items()
            if name not in stated and self.primed & terms.primed_data([terms.parse(statement)])
        }
        return [_unbound_remark(x) for x in tested if x.met is False or x.statement in omitted]

    def examine(self, claim: Claim, subject: Subject, met: bool | None, tally: Tally) -> Tally:
        """Count a claim's comparisons, given whether the instance is admitted."""
        if met is not False:
            claim.examine(subject, tally)
            schedule = subject.base.schedule
            if claim.id in CLAIMS and not (schedule.last or tally.covers_every_n):
                tally.is_partial = bool(schedule.tail or claim.forms)
        if met is None:
            # A failure on an instance that may not be admitted shows nothing.
            tally.undecided, tally.failures, tally.witness = (
                tally.undecided + tally.failures,
                0,
                None,
            )
        return tally
