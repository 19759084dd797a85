"""Proof files: definitions and lemmas in the claim language, in TOML."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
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
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question, read_assumption
from proofs_check.claims.checking import read_claim
from proofs_check.claims.paper import RAISED, Claim
from proofs_check.generation.editable_instance import read_dropped
from proofs_check.proving.theories import lemmas as hints
from proofs_check.proving.theories.definitions import Definitions
from proofs_check.proving.theories.lemmas import Application, Lemma, Plan

FORMAT = 1
LIBRARY = "library"
_PLAN_KEYS = (
    "induction",
    "averaging",
    "depth",
    "rounds",
    "apply",
    "products",
    "boundary",
    "telescope",
)
FILE_KEYS = ("format", "title", "note", "drop", "assume", "definitions", "lemmas")
LEMMA_KEYS = (
    "id", "claim", "note", "drop", "keep", "assume", "primed", "use", "when", "at", *_PLAN_KEYS
)  # fmt: skip


class Entry(NamedTuple):
    """A lemma as the file has it. Its `parts` are proved one by one, and hold together."""

    id: str
    claim: Claim
    dropped: frozenset[str]
    assumptions: tuple[Claim, ...]
    note: str
    parts: tuple[Lemma, ...]


@dataclass(frozen=True)
class Theory:
    title: str = ""
    dropped: frozenset[str] = frozenset()
    assumptions: tuple[Claim, ...] = ()
    definitions: Definitions = Definitions()  # noqa: RUF009
    entries: tuple[Entry, ...] = ()

    @property
    def lemmas(self) -> tuple[Lemma, ...]:
        return tuple(part for entry in self.entries for part in entry.parts)

    def read_claim(self, text: object) -> Claim:
        """A claim by its id, or an expression that may use the definitions."""
        is_id = isinstance(text, str) and re.fullmatch(r"[\w\s-]*", text)
        if is_id and str(text).strip() not in self.definitions.typed:
            return read_claim(str(text))
        return self.definitions.claim(text)

    def with_assumptions(self, texts: Iterable[str]) -> tuple[Claim, ...]:
        """The file's own, and then these."""
        read = (read_assumption(text, self.definitions.claim) for text in texts)
        return tuple({each.id: each for each in (*self.assumptions, *read)}.values())


def lemmas_for(
    name: str, claim: Claim, dropped: frozenset[str], assumptions: Sequence[Claim], **keys: Any
) -> tuple[Lemma, ...]:
    """A lemma for each part of a claim; but one for all, if an induction is to carry them all."""
    assumed = [tree for each in assumptions for tree in each.forms]
    assumed += [terms.parse(RAISED)] * claim.needs_raised
    forms, plan, found = claim.forms, keys.get("plan"), list[Lemma]()
    if plan and plan.induction and forms[1:] and len(set(map(terms.has_primes, forms))) == 1:
        forms = (Node("and", forms),)
    keys["also_primed"] = terms.primed_data(forms) | keys.get("also_primed", frozenset())
    above = keys.pop("above", ())
    for number, form in enumerate(forms, 1):
        own = f"{name}.{number}" if forms[1:] else name
        found.append(Lemma(own, form, dropped, tuple(assumed), above=(*above, *found), **keys))
    return tuple(found)


def _texts(keys: Mapping[str, Any], key: str) -> list[str]:
    listed = [given] if isinstance(given := keys.get(key, []), str) else given
    if not isinstance(listed, list) or not all(isinstance(text, str) for text in listed):
        raise InputError(f"{key}: {quoted(given)} is not a list of texts in quotes")
    return listed


def _text(keys: Mapping[str, Any], key: str) -> str:
    if not isinstance(text := keys.get(key, ""), str):
        raise InputError(f"{key}: {quoted(text)} is not text; put it in quotes")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _switch(keys: Mapping[str, Any], key: str) -> bool:
    if not isinstance(is_on := keys.get(key, False), bool):
        raise InputError(f"{key}: {quoted(is_on)} is neither true nor false")
    return is_on


def _choice(key: str, word: str, choices: Collection[str]) -> str:
    spelled = {choice.lower(): choice for choice in choices}
    if word not in choices and word.strip().lower() not in spelled:
        raise unknown(key, word, filter(None, choices))
    return word if word in choices else spelled[word.strip().lower()]


def _application(text: str, definitions: Definitions, known: Collection[str]) -> Application:
    name, _, rest = (part.strip() for part in text.partition(" at "))
    pieces = re.split(r"(?:^|,)\s*([nmij][23]?)\s*=(?!=)", rest)
    if pieces[0].strip():
        raise InputError(f"{quoted(text)}: write the indices as in 'R-rises at m = j, m2 = j+1'")
    given = (hints.ANY if x.strip() == "any" else definitions.number(x) for x in pieces[2::2])
    values = zip(pieces[1::2], given, strict=True)
    return Application(_choice("lemma", name, known), tuple(values))


def _plan(keys: Mapping[str, Any], definitions: Definitions, known: Collection[str]) -> Plan:
    inductions = ("", hints.CUT, hints.CUT_LEFT, hints.FROM_THE_END, *terms.INDICES)
    with Located("apply"):
        applied = [_application(text, definitions, known) for text in _texts(keys, "apply")]
    with Located("products"):
        factors = keys.get("products", [])
        if not isinstance(factors, list) or not all(isinstance(x, list) and x[1:] for x in factors):
            raise InputError('give a list of lists of factors, as in [["q(n)", "Vbar(n,m)"]]')
        products = tuple(tuple(map(definitions.number, each)) for each in factors)
    return Plan(
        _choice("induction", _text(keys, "induction"), inductions),
        _choice("averaging", _text(keys, "averaging"), ("", *hints.AVERAGINGS)),
        min(to_integer(keys.get("depth", 0), "depth", least=-1), 3),
        min(to_integer(keys.get("rounds", 1), "rounds", least=0), 3),
        tuple(applied),
        products,
        to_integer(keys.get("boundary", 0), "boundary", least=0),
        _switch(keys, "telescope"),
    )


def family_of(lemma_id: str) -> str:
    """The id in the file, of which this may be one part."""
    return lemma_id.partition(".")[0]


def _entry(keys: Mapping[str, Any], theory: Theory, name: str, citable: Sequence[str]) -> Entry:
    own = _text(keys, "id")
    if not re.fullmatch(r"[A-Za-z0-9][\w-]{0,59}", own, re.ASCII):
        raise InputError("an id is made of at most 60 letters, digits, - and _")
    if own.lower() in (entry.id.lower() for entry in theory.entries):
        raise InputError("the id is used twice; rename one")
    claim, assumptions = (
        theory.read_claim(keys["claim"]),
        theory.with_assumptions(_texts(keys, "assume")),
    )
    dropped = (theory.dropped | read_dropped(_texts(keys, "drop"))) - read_dropped(
        _texts(keys, "keep")
    )
    Question([claim], assumptions).require_periods(dropped)
    known = [*citable, *(entry.id for entry in theory.entries)]
    use = tuple(_choice("lemma", each, known) for each in _texts(keys, "use"))
    is_hinted = not keys.keys().isdisjoint((*_PLAN_KEYS, "use"))
    occasions = tuple(_choice("occasion", each, hints.OCCASIONS) for each in _texts(keys, "when"))
    with Located("at"):
        trigger = tuple(map(theory.definitions.number, _texts(keys, "at")))
    parts = lemmas_for(
        own,
        claim,
        dropped,
        assumptions,
        also_primed=frozenset(_choice("datum", x, terms.DATA) for x in _texts(keys, "primed")),
        note=_text(keys, "note"),
        plan=_plan(keys, theory.definitions, [*known, *hints.APPLICABLE]) if is_hinted else None,
        use=use if "use" in keys else None,
        occasions=occasions if "when" in keys else None,
        trigger=trigger,
        above=theory.lemmas,
        theory=name,
    )
    return Entry(own, claim, dropped, assumptions, _text(keys, "note"), parts)


def read_theory(data: bytes, name: str = "") -> Theory:
    """A proof file from its bytes. `name` is that of a bundled one."""
    text, is_guessed = storage.decode(data)
    if not text.strip():
        raise InputError("it is empty; `seqalloc theorems` lists proof files to start from")
    document = parse_document(text, is_json=looks_like_json(text), guessed_encoding=is_guessed)
    typed = (
        {str(k).strip().lower(): v for k, v in document.items()}
        if isinstance(document, dict)
        else {}
    )
    if to_integer(typed.get("format", FORMAT), "format", least=1) > FORMAT:
        raise InputError(f"format: this release reads proof files up to {FORMAT}; upgrade seqalloc")
    if "targets" in typed:
        raise InputError("this is an instance, not a proof file; give it to solve or check")
    keys = read_keys(document, FILE_KEYS)
    definitions = Definitions(keys.get("definitions"))
    theory = Theory(_text(keys, "title"), read_dropped(_texts(keys, "drop")), (), definitions)
    theory = replace(theory, assumptions=theory.with_assumptions(_texts(keys, "assume")))
    if not isinstance(tables := keys.get("lemmas", []), list):
        raise InputError("lemmas: each starts with [[lemmas]], in double brackets")
    limits.LEMMAS.enforce(len(tables))
    library = () if name == LIBRARY else bundled(LIBRARY).entries
    citable = [*HYPOTHESES, *(entry.id for entry in library)]
    for number, table in enumerate(tables, 1):
        ids = (
            [v for k, v in table.items() if k.strip().lower() == "id"]
            if isinstance(table, dict)
            else []
        )
        with Located(f"lemma {quoted(ids[0]) if ids else number}"):
            entry = _entry(read_keys(table, LEMMA_KEYS, ("id", "claim")), theory, name, citable)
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
