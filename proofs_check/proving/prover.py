"""A claim for all instances: plans are tried in turn, and every lemma cited is proved."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, MONOTONE_Q, RESTRICTIONS
from exact.progress import OutOfTime, until
from proofs_check.claims import terms
from proofs_check.proving import solver
from proofs_check.proving.attempts import (
    ARITHMETIC,
    ASSUMED,
    GOAL,
    Attempt,
    Pointless,
    reads_values,
    specialised,
)
from proofs_check.proving.averaging import WAYS
from proofs_check.proving.lemmas import LEMMAS, Lemma, Plan
from proofs_check.proving.results import Obligation
from proofs_check.proving.smtlib_files import Script
from proofs_check.proving.theory import MODEL, Fact, Setting
from proofs_check.proving.translation import Untranslatable
from proofs_check.proving.z3_thread import uses_z3

_SECONDS_FOR_A_LEMMA = 30
_SECONDS_TO_TIDY = 0.3
_MOST_PLACES = 4
# Lemmas that are only steps of other lemmas.
_INNER = re.compile(r"(slack|mixed|next|raised|scaled).*|V-gain|V-crossing|.*-(margin|gains)")
_PROVED: dict[tuple[str, frozenset[str]], "Derivation | None"] = {}


@dataclass(frozen=True)
class Derivation:
    """Facts that contradict the denial of a statement."""

    id: str
    statement: str
    plan: Plan
    declared: dict[str, str]
    facts: Sequence[Fact]

    @property
    def cited(self) -> list[Lemma]:
        return [lemma for lemma in LEMMAS.values() if any(f.source == lemma.id for f in self.facts)]

    @property
    def method(self) -> str:
        if self.plan.induction == "limit":
            return "by induction back from a cut at period T, and in the limit as T grows"
        return f"by induction on {self.plan.induction}" if self.plan.induction else "directly"

    def _by_source(self) -> dict[str, list[Fact]]:
        groups = defaultdict(list)
        for fact in self.facts:
            groups[fact.source].append(fact)
        return groups

    def obligation(self) -> Obligation:
        premises = []
        for source, facts in self._by_source().items():
            places = list(dict.fromkeys(fact.at for fact in facts if fact.at))
            more = [f"{len(places) - _MOST_PLACES} more places"] * (len(places) > _MOST_PLACES)
            if source not in (GOAL, MODEL, ARITHMETIC):
                at = " and ".join(f"[{place}]" for place in places[:_MOST_PLACES] + more)
                premises.append(source + f" at {at}" * bool(at))
        return Obligation(self.id, f"{self.statement}, {self.method}", "proved", tuple(premises))

    def script(self) -> Script:
        words = set(re.findall(r"[^\s()]+", " ".join(fact.formula for fact in self.facts)))
        declared = {name: kind for name, kind in self.declared.items() if name in words}
        groups = [(name, [f.formula for f in facts]) for name, facts in self._by_source().items()]
        premises = [group for group in groups if group[0] != GOAL]
        return Script(
            self.id,
            solver.smtlib_file(solver.script(declared, groups), "unsat"),
            solver.smtlib_file(solver.script(declared, premises), "sat"),
        )


def _needs(fact: Fact) -> frozenset[str]:
    return LEMMAS[fact.source].needs if fact.source in LEMMAS else frozenset()


def _core(
    attempt: Attempt, facts: Sequence[Fact], seconds: float
) -> tuple[list[Fact] | None, object]:
    found, model = solver.contradiction(
        attempt.theory.declared, [f.formula for f in facts], seconds
    )
    if found is None:
        return None, model
    # Another solver may need the hints on products that z3 did without.
    return [x for at, x in enumerate(facts) if at in found or x.source == ARITHMETIC], None


def _tidied(attempt: Attempt, core: list[Fact]) -> list[Fact]:
    """A proof from fewer hypotheses and lemmas, where z3 finds one at once."""
    allowed = list(attempt.theory.facts.values())
    for name in HYPOTHESES:
        without = [fact for fact in allowed if name not in _needs(fact)]
        is_used = any(name in _needs(fact) for fact in core)
        if found := (_core(attempt, without, _SECONDS_TO_TIDY)[0] if is_used else core):
            allowed, core = without, found
    for source in reversed(dict.fromkeys(fact.source for fact in core if fact.source in LEMMAS)):
        without = [fact for fact in core if fact.source != source]
        core = _core(attempt, without, _SECONDS_TO_TIDY / 3)[0] or core
    return core


def lemma_proof(lemma: Lemma, dropped: frozenset[str]) -> Derivation | None:
    """The lemma's own step, in the model that these restrictions dropped leave."""
    assert lemma.plan is not None
    key = lemma.id, dropped.intersection(RESTRICTIONS)
    if key not in _PROVED:
        setting = Setting(key[1], terms.primed_data([lemma.tree]))
        tree, cited = specialised(lemma.tree, setting.constant), [LEMMAS[x] for x in lemma.cites]
        attempt = Attempt(tree, {}, cited, setting, lemma.plan)
        core, _ = _core(attempt, list(attempt.theory.facts.values()), _SECONDS_FOR_A_LEMMA)
        if core and lemma.plan.products and lemma.plan.induction:
            core = list(attempt.theory.facts.values())  # z3's own route may not be the hinted one
        statement = re.sub(
            r"\b([rR]'?)\(n2?,",
            lambda m: m[0] if m[1][0] not in setting.constant else f"{m[1]}(",
            lemma.statement,
        )
        declared = attempt.theory.declared
        _PROVED[key] = Derivation(lemma.id, statement, lemma.plan, declared, core) if core else None
    return _PROVED[key]


def with_lemmas(steps: Sequence[Derivation], dropped: frozenset[str]) -> list[Derivation] | None:
    """The steps, after the proofs of all lemmas that they rest on; None if one is not proved."""
    wanted, proofs = {lemma.id for step in steps for lemma in step.cited}, []
    for lemma in reversed(LEMMAS.values()):
        if lemma.id in wanted and lemma.plan:
            if (proof := lemma_proof(lemma, dropped)) is None:
                return None
            wanted.update(each.id for each in proof.cited)
            proofs.append(proof)
    return [*reversed(proofs), *steps]


def hypotheses_used(steps: Sequence[Derivation]) -> tuple[str, ...]:
    return tuple(name for name in HYPOTHESES if any(LEMMAS[name] in step.cited for step in steps))


def _offered(claim: Node, assumed: Sequence[Node], dropped: frozenset[str]) -> list[Lemma]:
    """The lemmas that the kept hypotheses allow, less those that would only slow z3 down."""
    found = [term for tree in (claim, *assumed) for term in terms.terms_in(tree)]
    amounts = [
        x
        for t in terms.terms_in(claim)
        for s, x in zip(terms.slots_of(t), t.arguments, strict=True)
        if s == "m"
    ]
    forms = [terms.linear(node) or {"": Fraction(9)} for node in amounts]
    has_leaps = any(len(f) > 2 or max(map(abs, f.values())) > 1 for f in forms)
    factors = (x for node in claim.walk() if node.operation in ("*", "/") for x in node.arguments)
    has_products = any(
        x.names() & {"m", "m2", "j", "j2", "M"} for x in factors if not terms.slots_of(x)
    )
    reads_q = any(terms.symbol_of(term) == "q" for term in found)
    skipped = {
        r".*-chords": not has_leaps,
        r".*-average": not (has_products or has_leaps),
        r".*-grows": not reads_q,
        r"at-once.*": not any(node.operation == "sum" for node in claim.walk()),
        r"highest-q|sharper-corollary": not (reads_q and MONOTONE_Q in dropped),
    }
    return [
        lemma
        for lemma in LEMMAS.values()
        if lemma.needs.isdisjoint(dropped) and not _INNER.fullmatch(lemma.id)
        if not any(skips and re.fullmatch(names, lemma.id) for names, skips in skipped.items())
    ]


def _plans(claim: Node) -> Iterator[Plan]:
    """The likeliest and cheapest first."""
    indices = [name for name in reversed(terms.free_indices(claim)) if name[0] != "i"]
    yield from (Plan(), Plan(depth=1), *map(Plan, ("limit", *indices)), Plan(depth=2))
    # Without lemmas an attempt costs next to nothing.
    yield from (Plan(x, way, 2, alone=True) for x in ("", "limit") for way in ("", *WAYS))
    for depth in (0, 1, 2):
        yield from (Plan("", way, depth) for way in ("", *WAYS[: None if depth < 2 else 3]))
        yield from (Plan(name, "", depth) for name in indices if depth < 2)
        yield from (
            Plan("limit", way, depth) for way in ("", "mean", "now-first", "each", "sum-rest")
        )
    yield from (Plan("", "", 3), Plan("", "", 1, rounds=2), Plan("limit", "mean", 3))


def _in_values(assumption: Node) -> Node | None:
    """What is assumed of R(i,j), said of Vbar(n,m): a guess at a step toward a claim about k."""
    if {terms.symbol_of(term) for term in terms.terms_in(assumption)} != {"R"}:
        return None
    text = re.sub(r"R('?) *\( *i *, *[jm] *\)", r"Vbar\1(n,m)", assumption.text)
    guess = terms.parse(re.sub(r"\bj\b", "m", text))
    return guess if guess.names() == {"n", "m"} and terms.has_primes(guess) else None


class Prover:
    """Works on some statements for as long as it is given, and takes up where it left off.

    `sizes` are the units, targets and periods at which z3 found a step wanting.
    """

    def __init__(self, claims: Sequence[Node], assumed: Sequence[Node], setting: Setting) -> None:
        self.claims, self.assumed, self.setting = claims, assumed, setting
        self.dropped = frozenset(setting.dropped)
        self.steps: dict[Node, Derivation] = {}
        self.sizes: list[tuple[int, int, int]] = []
        is_about_k = any(terms.symbol_of(t) == "k" for c in claims for t in terms.terms_in(c))
        self._guesses = list(filter(None, map(_in_values, assumed))) * is_about_k
        self._untried = {claim: list(dict.fromkeys(_plans(claim))) for claim in claims}

    @uses_z3
    def run(self, deadline: float, each: float) -> list[Derivation] | None:
        """The whole proof, if one is found by the deadline with `each` seconds for a plan."""
        while self._guesses:
            self._try(self._guesses.pop(), Plan("limit", "mean", 2, alone=True), deadline, 3 * each)
        for claim, plans in self._untried.items():
            for plan in list(plans):
                if claim in self.steps or time.monotonic() > deadline:
                    break
                if self._try(claim, plan, deadline, each):
                    plans.remove(plan)
            if claim not in self.steps:
                return None
        sources = {fact.source for step in self.steps.values() for fact in step.facts}
        used = [
            step for tree, step in self.steps.items() if tree in self.claims or step.id in sources
        ]
        return with_lemmas(used, self.dropped)

    def _try(self, claim: Node, plan: Plan, deadline: float, seconds: float) -> bool:
        """Whether the plan is done with, as against out of time."""
        try:
            with until(deadline):
                lemmas = _offered(claim, self.assumed, self.dropped)
                lemmas = [x for x in lemmas if not (plan.alone and reads_values(x.tree))]
                known = {ASSUMED + tree.text: tree for tree in self.assumed}
                known |= {x.id: tree for tree, x in self.steps.items() if tree not in self.claims}
                attempt = Attempt(claim, known, lemmas, self.setting, plan)
        except (Pointless, Untranslatable):
            return True
        except OutOfTime:
            return False
        seconds = min(seconds, deadline - time.monotonic())
        core, model = _core(attempt, list(attempt.theory.facts.values()), seconds)
        if core is not None:
            is_whole = list(self.claims) == [claim]
            name = "claim" if is_whole else f"claim-{len(self.steps) + 1}"
            statement = re.sub(r"(\b[kV]'?\([^()]*),", r"\1;", claim.text)
            core = _tidied(attempt, core)
            self.steps[claim] = Derivation(name, statement, plan, attempt.theory.declared, core)
        elif model is not None:
            values = solver.values_in(model)
            units, targets, periods = (int(values.get(name, 1)) for name in ("M", "I", "last"))
            self.sizes.append((units, targets, periods))
        return core is not None or model is not None
