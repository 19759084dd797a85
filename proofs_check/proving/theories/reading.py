"""Proof files: definitions and lemmas in the claim language, in TOML."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from exact import limits
from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, Located, quoted, unknown
from exact.files import storage
from exact.files.toml_and_json import looks_like_json, parse_document
from exact.language.keys import read_keys
from exact.language.syntax import Node
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question, read_assumption, read_constants, read_dropped
from proofs_check.claims.checking import read_claim
from proofs_check.claims.paper import RAISED, Claim
from proofs_check.claims.rule_formulas import Rule
from proofs_check.proving.kernel.formulas import binding
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.statements import HYPOTHESIS_FORMULAS, Statement
from proofs_check.proving.theories.definitions import Definitions
from proofs_check.proving.theories.hints import PLAN_KEYS, read_plan, warn_of_idle_hints
from proofs_check.proving.theories.keys import read_choice, read_text, read_texts
from proofs_check.proving.theories.lemmas import APPLICABLE, OCCASIONS, Lemma

FORMAT = 1
LIBRARY = "library"
FILE_KEYS = ("format", "title", "note", "drop", "assume", "rule", "let", "definitions", "lemmas")
LEMMA_KEYS = (
    "id", "claim", "note", "drop", "keep", "assume", "rule", "let", "primed", "use", "when", "at",
    *PLAN_KEYS,
)  # fmt: skip


class Entry(NamedTuple):
    """A question under a name. Its `parts` are proved one by one, and hold together."""

    id: str
    question: Question
    dropped: frozenset[str]
    note: str
    parts: tuple[Lemma, ...]


@dataclass(frozen=True)
class Theory:
    title: str = ""
    dropped: frozenset[str] = frozenset()
    assumptions: tuple[Claim, ...] = ()
    definitions: Definitions = field(default_factory=Definitions)
    entries: tuple[Entry, ...] = ()
    rule: Rule | None = None

    @property
    def lemmas(self) -> tuple[Lemma, ...]:
        return tuple(part for entry in self.entries for part in entry.parts)

    def read_claim(self, text: object) -> Claim:
        """A claim by its id, or an expression that may use the definitions."""
        is_id = isinstance(text, str) and re.fullmatch(r"[\w\s-]*", text)
        if is_id and str(text).strip() not in self.definitions.typed:
            return read_claim(str(text))
        return self.definitions.claim(text)

    def with_constants(self, let: str | Iterable[str]) -> "Theory":
        return replace(self, definitions=self.definitions.with_constants(read_constants(let)))

    def with_rule(self, text: object) -> Rule | None:
        """This one, or else the file's own."""
        return self.rule if text is None else self.definitions.rule(text)

    def with_assumptions(self, texts: Iterable[str]) -> tuple[Claim, ...]:
        """The file's own, and then these."""
        read = (read_assumption(text, self.definitions.claim) for text in texts)
        return tuple({each.id: each for each in (*self.assumptions, *read)}.values())


def lemmas_for(name: str, question: Question, dropped: frozenset[str], **hints: Any) -> list[Lemma]:
    """A lemma for each part of a claim; but one for all, if an induction is to carry them all.

    `hints` are further fields of each `Lemma`.
    """
    [claim] = question.claims
    assumed = [tree for assumption in question.assumptions for tree in assumption.forms]
    if claim.needs_raised:
        assumed.append(terms.parse(RAISED))
    forms = claim.forms
    plan = hints.get("plan")
    are_alike = len(set(map(terms.has_primes, forms))) == 1
    if plan and plan.induction and len(forms) > 1 and are_alike:
        forms = (Node("and", forms),)
    also_primed = terms.primed_data(forms) | question.also_primed
    rule = question.rule.tree if question.rule and not question.rule.is_any else None
    above = hints.pop("above", ())
    parts: list[Lemma] = []
    for number, form in enumerate(forms, 1):
        statement = Statement(form, dropped, tuple(assumed), also_primed, rule)
        own = f"{name}.{number}" if len(forms) > 1 else name
        parts.append(Lemma(own, statement, above=(*above, *parts), **hints))
    return parts


def _indices_of(question: Question) -> list[str]:
    return [index for form in question.claims[0].forms for index in terms.free_indices(form)]


def _applicable(entries: Iterable[Entry]) -> dict[str, Sequence[str]]:
    """The indices of all that a hint may apply, by its name."""
    found: dict[str, Sequence[str]] = {}
    for name in APPLICABLE:
        found[name] = RULES[name].variables.split() if name in RULES else ()
    for name, formula in HYPOTHESIS_FORMULAS.items():
        found[name] = binding(formula).indices
    return found | {entry.id: _indices_of(entry.question) for entry in entries}


def _entry(
    keys: Mapping[str, Any], theory: Theory, name: str, applicable: Mapping[str, Sequence[str]]
) -> Entry:
    own = read_text(keys, "id")
    if not re.fullmatch(r"[A-Za-z0-9][\w-]{0,59}", own, re.ASCII):
        raise InputError("an id is made of at most 60 letters, digits, - and _")
    if own.lower() in (entry.id.lower() for entry in theory.entries):
        raise InputError("the id is used twice; rename one")
    theory = theory.with_constants(read_texts(keys, "let"))
    question = Question(
        [theory.read_claim(keys["claim"])],
        theory.with_assumptions(read_texts(keys, "assume")),
        frozenset(read_choice("datum", x, terms.DATA) for x in read_texts(keys, "primed")),
        theory.with_rule(keys.get("rule")),
        theory.definitions.let,
    )
    question.require_rule()
    dropped = theory.dropped | read_dropped(read_texts(keys, "drop"))
    dropped -= read_dropped(read_texts(keys, "keep"))
    question.require_periods(dropped)

    citable = [each for each in applicable if each not in APPLICABLE]
    use = tuple(read_choice("lemma", each, citable) for each in read_texts(keys, "use"))
    plan = None
    if not keys.keys().isdisjoint((*PLAN_KEYS, "use")):
        plan = read_plan(keys, theory.definitions, applicable, _indices_of(question))
        warn_of_idle_hints(own, plan, applicable)
    occasions = tuple(read_choice("occasion", x, OCCASIONS) for x in read_texts(keys, "when"))
    with Located("at"):
        trigger = tuple(map(theory.definitions.number, read_texts(keys, "at")))
    note = read_text(keys, "note")
    parts = lemmas_for(
        own,
        question,
        dropped,
        note=note,
        plan=plan,
        use=use if "use" in keys else None,
        occasions=occasions if "when" in keys else None,
        trigger=trigger,
        above=theory.lemmas,
        theory=name,
    )
    return Entry(own, question, dropped, note, tuple(parts))


def _in_any_case(table: object) -> dict[str, Any]:
    if not isinstance(table, dict):
        return {}
    return {str(key).strip().lower(): value for key, value in table.items()}


def _keys_of_file(data: bytes) -> Mapping[str, Any]:
    text, is_guessed = storage.decode(data)
    if not text.strip():
        raise InputError("it is empty; `seqalloc theorems` lists proof files to start from")
    document = parse_document(text, is_json=looks_like_json(text), guessed_encoding=is_guessed)
    typed = _in_any_case(document)
    if to_integer(typed.get("format", FORMAT), "format", least=1) > FORMAT:
        raise InputError(f"format: this release reads proof files up to {FORMAT}; upgrade seqalloc")
    if "targets" in typed:
        raise InputError("this is an instance, not a proof file; give it to solve or check")
    return read_keys(document, FILE_KEYS)


def read_theory(data: bytes, name: str = "") -> Theory:
    """A proof file from its bytes. `name` is that of a bundled one."""
    keys = _keys_of_file(data)
    theory = Theory(
        title=read_text(keys, "title"),
        dropped=read_dropped(read_texts(keys, "drop")),
        definitions=Definitions(keys.get("definitions"), read_constants(read_texts(keys, "let"))),
    )
    theory = replace(
        theory,
        assumptions=theory.with_assumptions(read_texts(keys, "assume")),
        rule=theory.with_rule(keys.get("rule")),
    )
    tables = keys.get("lemmas", [])
    if not isinstance(tables, list):
        raise InputError("lemmas: each starts with [[lemmas]], in double brackets")
    limits.LEMMAS.enforce(len(tables))
    # A bundled theory may cite only the library. So none can rest on itself.
    cites = not name and any({"use", "apply"} & _in_any_case(table).keys() for table in tables)
    citable = [*bundled_names(), LIBRARY] if cites else [LIBRARY]
    applicable = _applicable(x for each in citable if each != name for x in bundled(each).entries)
    for number, table in enumerate(tables, 1):
        with Located(f"lemma {quoted(_in_any_case(table).get('id', number))}"):
            entry = _entry(read_keys(table, LEMMA_KEYS, ("id", "claim")), theory, name, applicable)
        applicable[entry.id] = _indices_of(entry.question)
        theory = replace(theory, entries=(*theory.entries, entry))
    return theory


def bundled_names() -> list[str]:
    names = (path.name for path in files(__package__).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def bundled_text(name: str) -> str:
    if name not in bundled_names():
        raise unknown("proof file", name, bundled_names())
    return (files(__package__) / f"{name}.toml").read_text(encoding="utf-8")


@cache
def bundled(name: str) -> Theory:
    return read_theory(bundled_text(name).encode(), name)


def library() -> tuple[Lemma, ...]:
    return bundled(LIBRARY).lemmas


def neighbours() -> list[Lemma]:
    """The lemmas of the bundled theories of other models."""
    names = (name for name in bundled_names() if name not in (LIBRARY, "paper"))
    return [lemma for name in names for lemma in bundled(name).lemmas]
