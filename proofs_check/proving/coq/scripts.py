"""A step as a proof for Coq: its induction and limit, a term for each fact, and its derivation."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.proving.coq import limits, statements
from proofs_check.proving.coq.quoting import Quotation, restriction, same_function, text_of
from proofs_check.proving.coq.statements import INSTANCES
from proofs_check.proving.derivations.building import derivation_of
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import Fact
from proofs_check.proving.prover import with_lemmas
from proofs_check.proving.steps import Step
from proofs_check.proving.theories.lemmas import Condition, Lemma

_PROOFS_START = "From Seqalloc Require Import Derivations Axioms.\n"
_CLAIM_START = "From Seqalloc Require Proofs.\nFrom Seqalloc Require Import Terms.\n"
# A theorem of such a name would be no theorem, or would hide a term from the next statement.
_RESERVED = {
    *f.SIDED, "R", "reward", "instance", "sum", "floor", "whole", "conj", "Rmin", "Rmax", "Rabs",
    "if_le", "if_lt", "if_ne", *(x.replace("-", "_") for x in HYPOTHESES + RESTRICTIONS),
    "as", "at", "by", "cofix", "else", "end", "exists", "exists2", "fix", "for", "forall", "fun",
    "if", "in", "let", "match", "mod", "return", "then", "using", "where", "with",
}  # fmt: skip


class NoDerivation(Exception):
    """The step with this id is known to z3 alone."""


def _same(symbol: str, one: int, other: int) -> str:
    """That a datum of the other side is that of the one."""
    if (one ^ other) & f.PRIMED_SIDE == 0:
        return "eq_refl"
    proof = same_function(symbol, one)
    return proof if other & f.PRIMED_SIDE else f"(eq_sym {proof})"


class _Script:
    """`names` are those of the lemmas in Coq, and `known` of the conditions that are in scope."""

    def __init__(self, step: Step, names: Mapping[Lemma, str], known: Mapping[Node, str]) -> None:
        self.step, self.names, self.known = step, names, dict(known)
        self.introduced = {*step.goal.names, "T"}

    def _head(self, fact: Fact) -> str:
        source, (one, other) = fact.source, fact.source.sides
        if isinstance(lemma := source.cited, Lemma):
            sides = (one, other)[: len(statements.instances_of(lemma))]
            given = [
                restriction(x, side) for side in sides for x in statements.restrictions_of(lemma)
            ]
            given += [_same(datum, one, other) for datum in statements.shared_data(lemma)]
            given += [self.known[f.placed(each.formula, source.sides)] for each in lemma.conditions]
            return " ".join([self.names[lemma], *(INSTANCES[side] for side in sides), *given])
        if isinstance(source.cited, Condition):
            return self.known[source.cited.formula]
        is_of_an_instance = any(
            f.symbol_and_side(x.operation)[0] in f.SIDED for x in fact.body.walk()
        )
        return (
            source.id
            + f" {INSTANCES[one]}" * is_of_an_instance
            + " T" * source.id.startswith("cut_")
        )

    def _proof(self, fact: Fact) -> str:
        def argument(part: Node) -> str:
            symbol, side = f.symbol_and_side(part.operation)
            if symbol == "instance" or symbol.startswith("ltac:"):
                return INSTANCES[side] if symbol == "instance" else symbol
            if symbol in ("combined", "sum_of_nothing"):
                return f"({symbol} {' '.join(map(argument, part.arguments))})"
            return "Rinv" if part == f.node("inverse") else text_of(part, fact.values)

        proof = fact.proof
        return (
            f"({' '.join([proof.operation or self._head(fact), *map(argument, proof.arguments)])})"
        )

    def _introduce(self, fact: Fact) -> Iterator[str]:
        """Choose each unknown that it names, after those on which the choice depends."""
        values = (value.node for value in fact.values.values())
        free = f.free_names(fact.body).difference(fact.values).union(*map(f.free_names, values))
        for name in sorted(free - {fact.introduces}):
            if name not in self.introduced:
                self.introduced.add(name)
                if choice := self.step.introductions.get(name):
                    yield from self._introduce(choice)
                    yield f"destruct {self._proof(choice)} as ({name} & ? & chosen_{name})."
                else:
                    yield f"destruct (ex_intro whole 0 (whole_IZR 0)) as [{name} ?]."

    def _refutation(self) -> Iterator[str]:
        step = self.step
        if not (derivation := derivation_of(step)):
            raise NoDerivation(step.lemma.id)
        cited = ((fact.source.cited, fact.source.sides) for fact in derivation.facts)
        needed = (
            f.placed(x.formula, at)
            for lemma, at in cited
            if isinstance(lemma, Lemma)
            for x in lemma.conditions
        )
        for formula in dict.fromkeys(x for x in needed if x not in self.known):
            yield f"assert (condition_{len(self.known)} : {text_of(formula)}).\n{{"
            yield from _Script(step.supports[formula], self.names, self.known).lines()
            yield "}"
            self.known[formula] = f"condition_{len(self.known)}"
        names, proofs = " ".join(step.goal.names), {}
        yield f"intros {names}{' hypothesis' * bool(step.goal.measure)}." * bool(names)
        yield from (f"make_whole {name}." for name in step.goal.names)
        yield "apply NNPP; intros goal."
        for fact in derivation.facts:
            yield from self._introduce(replace(fact, introduces=""))
            proofs[fact] = f"chosen_{fact.introduces}" if fact.introduces else self._proof(fact)
        yield Quotation(step.lemma.setting).contradiction(derivation, proofs)

    def _induction(self, measure: Node) -> Iterator[str]:
        names, body = self.step.goal.names, self.step.goal.body
        own, every = " ".join(names), f"[{'; '.join(names)}]"
        earlier = f.given(
            [
                f.node("whole", measure),
                f.node("<=", f.ZERO, measure),
                f.node("<", measure, f.name("bound")),
            ],
            body,
        )
        hypothesis = text_of(
            f.node("all", *map(f.name, names), earlier), names={"bound": text_of(measure)}
        )
        listed = {name: f"(nth {at} a 0)" for at, name in enumerate(names)}
        yield f"enough (step : forall {own} : R, {hypothesis} -> {text_of(body)})"
        yield f"by exact (fun {own} => by_induction"
        yield f"(fun a : list R => {text_of(measure, names=listed)})"
        yield f"(fun a => {text_of(body, names=listed)})"
        yield f"(fun a H => step {' '.join(listed.values())} (fun {own} => H {every})) {every})."

    def _limit(self) -> Iterator[str]:
        goal, periods = self.step.goal, []
        body, names = goal.body, " ".join(goal.names)
        while body.operation == "implies" and body.arguments[0].arguments[-1] == f.name("T"):
            periods.append(body.arguments[0].arguments[0])
            body = body.arguments[1]
        passes = (
            "".join(f"(closed_late {text_of(x)} " for x in periods)
            + limits.passes(body)
            + ")" * len(periods)
        )
        yield f"enough (of_cuts : forall (T : nat) ({names} : R), {text_of(goal.body)})"
        yield f"by exact (fun {names} => in_the_limit {passes} (fun T => of_cuts T {names}))."
        yield "intros T."

    def lines(self) -> Iterator[str]:
        if self.step.goal.is_cut:
            yield from self._limit()
        if measure := self.step.goal.measure:
            yield from self._induction(measure)
        yield from self._refutation()


def proof_script(step: Step, names: Mapping[Lemma, str]) -> str:
    lemma = step.lemma
    instances = statements.instances_of(lemma)
    given = [
        restriction(x, side)
        for side in range(len(instances))
        for x in statements.restrictions_of(lemma)
    ]
    given += [f"same_{datum}" for datum in statements.shared_data(lemma)]
    given += (own := [f"given_{at}" for at in range(len(lemma.conditions))])
    known = dict(zip((each.formula for each in lemma.conditions), own, strict=True))
    lines = [f"intros {' '.join([*instances, *given])}.", *_Script(step, names, known).lines()]
    return "\n".join(filter(None, lines))


def _identifier(wanted: str, taken: Collection[str]) -> str:
    name = re.sub(r"\W", "_", wanted)
    if name[0].isdigit() or name in _RESERVED or (name[0].isupper() and "_" not in name):
        name = f"lemma_{name}"
    while name in taken:
        name += "'"
    return name


def claim_files(claims: Mapping[str, Sequence[Step]]) -> dict[str, str]:
    """Proofs.v, and Claim.v, in which no name is in scope but those of the two files of terms."""
    names, proofs = dict[Lemma, str](), [_PROOFS_START]
    for step in with_lemmas(step for steps in claims.values() for step in steps):
        name = names[step.lemma] = _identifier(f"proof_{step.lemma.id}", names.values())
        statement, script = statements.statement(step.lemma), proof_script(step, names)
        proofs.append(f"Lemma {name} : {statement}.\nProof.\n{script}\nQed.\n")
    theorems = dict[str, str]()
    for wanted, steps in claims.items():
        name, texts = _identifier(wanted, theorems), [statements.statement(x.lemma) for x in steps]
        text = "\n  /\\\n  ".join(f"({text})" for text in texts) if texts[1:] else texts[0]
        proof = reduce(
            lambda rest, x: f"(conj {x} {rest})", (f"Proofs.{names[x.lemma]}" for x in steps[::-1])
        )
        theorems[name] = f"Theorem {name} : {text}.\nProof. exact {proof}. Qed.\n"
    return {"Proofs": "\n".join(proofs), "Claim": "\n".join([_CLAIM_START, *theorems.values()])}
