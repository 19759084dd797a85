"""A Theorem as a proof for Coq: its limit, its induction, its facts and its derivation."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.proving.coq import limits, quoting, statements
from proofs_check.proving.coq.quoting import restriction, same_function, text_of
from proofs_check.proving.coq.statements import INSTANCES, POLICIES, statement_in_coq
from proofs_check.proving.dependencies import with_lemmas
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import Goal, moves
from proofs_check.proving.kernel.rules import RANGE_VARIABLE, RULES, Rule
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS, Refutation, Theorem, Use

_PROOFS_START = "From Seqalloc Require Import Derivations Following.\n"
_CLAIM_START = "From Seqalloc Require Proofs.\nFrom Seqalloc Require Import Terms.\n"
# A theorem of such a name would be no theorem, or would hide a term from the next statement.
_RESERVED = {
    *f.SIDED, "R", "reward", "instance", "rule", "sum", "floor", "whole", "conj",
    "Rmin", "Rmax", "Rabs", "greatest",
    "if_le", "if_lt", "if_ne", *(x.replace("-", "_") for x in HYPOTHESES + RESTRICTIONS),
    "as", "at", "by", "cofix", "else", "end", "exists", "exists2", "fix", "for", "forall", "fun",
    "if", "in", "let", "match", "mod", "return", "then", "using", "where", "with",
}  # fmt: skip


def rule_in_coq(rule: Rule, side: str, values: Sequence[str], is_ranged: str) -> str:
    """The lemma of a rule, at these values. `is_ranged` proves that a range has only wholes."""
    words = [rule.name]
    if any(f.symbol_and_side(part.operation)[0] in f.SIDED for part in rule.formula.walk()):
        words.append(INSTANCES[side])
    if f.has_policy(rule.formula):
        words.append(POLICIES[side])
    if moves(rule.formula) or f.CUT_PERIOD.text in f.free_names(rule.formula):
        words.append("T")
    if rule.name.startswith("combined"):
        low, high, *rest = values
        pairs = (f"({x}, {function})" for x, function in zip(rest[::2], rest[1::2], strict=True))
        return f"(combined {low} {high} [{'; '.join(pairs)}])"
    words += values
    if RANGE_VARIABLE in rule.variables:
        words.append(is_ranged)
    return f"({' '.join(words)})"


def _same(datum: str, one: str, other: str) -> str:
    """That a datum of the other side is that of the one."""
    if f.uncut(one) == f.uncut(other):
        return "eq_refl"
    proof = same_function(datum, one)
    return proof if f.SECOND in other else f"(eq_sym {proof})"


class _Script:
    """`names` are those of the lemmas in Coq, and `known` of the conditions that are in scope."""

    def __init__(self, theorem: Theorem, names: Mapping[Theorem, str]) -> None:
        self.theorem = theorem
        self.names = names
        conditions = theorem.statement.conditions
        self.given = [f"given_{number}" for number in range(len(conditions))]
        self.known = {x.formula: name for x, name in zip(conditions, self.given, strict=True)}

    def lines(self) -> Iterator[str]:
        statement, goal = self.theorem.statement, self.theorem.proof.goal
        sides = statements.sides_of(statement)
        names = statements.subjects(statement, sides)
        for side in sides:
            names += [restriction(name, side) for name in statements.restrictions_of(statement)]
        names += [f"same_{datum}" for datum in statements.shared_data(statement)]
        yield f"intros {' '.join([*names, *self.given])}."
        if goal.is_cut:
            yield from _limit(goal)
        for number, (formula, support) in enumerate(self.theorem.supports.items()):
            yield f"assert (condition_{number} : {text_of(formula)}).\n{{"
            yield from self._refutation(support)
            yield "}"
            self.known[formula] = f"condition_{number}"
        yield from self._refutation(self.theorem.proof)

    def _refutation(self, refutation: Refutation) -> Iterator[str]:
        goal = refutation.goal
        if goal.measure is not None:
            yield from _induction(goal, goal.measure)
            yield f"intros {' '.join(goal.names)} {HYPOTHESIS}."
        elif goal.names:
            yield f"intros {' '.join(goal.names)}."
        yield from (f"make_whole {name}." for name in goal.names)
        yield f"apply NNPP; intros {DENIAL}."
        proofs = []
        for fact in refutation.facts:
            proof = self._proof(fact.use)
            if witness := fact.use.witness:
                yield f"destruct {proof} as ({witness} & ? & chosen_{witness})."
                proof = f"chosen_{witness}"
            proofs.append(proof)
        yield quoting.contradiction(self.theorem.statement.setting, refutation, proofs)

    def _proof(self, use: Use) -> str:
        values = [text_of(value) for value in use.values]
        if isinstance(use.source, Theorem):
            head = self._lemma(use.source, use.placing)
        elif isinstance(use.source, Condition):
            head = self.known[use.source.formula]
        elif use.source in RULES:
            return rule_in_coq(RULES[use.source], use.placing[0], values, "ltac:(ranged)")
        else:
            head = use.source
        return f"({' '.join([head, *values])})"

    def _lemma(self, lemma: Theorem, placing: f.Placing) -> str:
        """With a proof of each of its premises."""
        statement = lemma.statement
        sides = placing[: len(statements.sides_of(statement))]
        words = [self.names[lemma], *statements.subjects(statement, sides)]
        for side in sides:
            words += [restriction(name, side) for name in statements.restrictions_of(statement)]
        words += [_same(datum, *placing) for datum in statements.shared_data(statement)]
        words += [self.known[f.placed(each.formula, placing)] for each in statement.conditions]
        return " ".join(words)


def _induction(goal: Goal, measure: Node) -> Iterator[str]:
    """`by_induction` takes one argument, so the indices go into a list."""
    names = " ".join(goal.names)
    as_list = f"[{'; '.join(goal.names)}]"
    from_list = {name: f"(nth {position} a 0)" for position, name in enumerate(goal.names)}
    others = [f.name(f"{name}_other") for name in goal.names]
    hypothesis = text_of(f.node("all", *others, goal.hypothesis_at(others)))
    yield f"enough (step : forall {names} : R, {hypothesis} -> {text_of(goal.body)})"
    yield f"by exact (fun {names} => by_induction"
    yield f"(fun a : list R => {text_of(measure, from_list)})"
    yield f"(fun a => {text_of(goal.body, from_list)})"
    yield f"(fun a H => step {' '.join(from_list.values())} (fun {names} => H {as_list}))"
    yield f"{as_list})."


def _limit(goal: Goal) -> Iterator[str]:
    names = " ".join(goal.names)
    passes = limits.passes(goal.of_the_cut)
    for period in reversed(goal.early_periods):
        passes = f"(closed_late {text_of(period)} {passes})"
    yield f"enough (of_cuts : forall (T : nat) ({names} : R), {text_of(goal.body)})"
    yield f"by exact (fun {names} => in_the_limit {passes} (fun T => of_cuts T {names}))."
    yield "intros T."


def proof_script(theorem: Theorem, names: Mapping[Theorem, str]) -> str:
    return "\n".join(_Script(theorem, names).lines())


def _identifier(wanted: str, taken: Collection[str]) -> str:
    name = re.sub(r"\W", "_", wanted)
    if name[0].isdigit() or name in _RESERVED or (name[0].isupper() and "_" not in name):
        name = f"lemma_{name}"
    while name in taken:
        name += "'"
    return name


def _theorem(name: str, parts: Sequence[Theorem], names: Mapping[Theorem, str]) -> str:
    texts = [statement_in_coq(part.statement) for part in parts]
    text = texts[0] if len(texts) == 1 else "\n  /\\\n  ".join(f"({each})" for each in texts)
    proof = f"Proofs.{names[parts[-1]]}"
    for part in reversed(parts[:-1]):
        proof = f"(conj Proofs.{names[part]} {proof})"
    return f"Theorem {name} : {text}.\nProof. exact {proof}. Qed.\n"


def claim_files(claims: Mapping[str, Sequence[Theorem]]) -> dict[str, str]:
    """Proofs.v, and Claim.v, in which no name is in scope but those of the two files of terms."""
    names: dict[Theorem, str] = {}
    proofs = [_PROOFS_START]
    for theorem in with_lemmas(part for parts in claims.values() for part in parts):
        names[theorem] = _identifier(f"proof_{theorem.label.id}", names.values())
        statement, script = statement_in_coq(theorem.statement), proof_script(theorem, names)
        proofs.append(f"Lemma {names[theorem]} : {statement}.\nProof.\n{script}\nQed.\n")
    theorems: dict[str, str] = {}
    for wanted, parts in claims.items():
        name = _identifier(wanted, theorems)
        theorems[name] = _theorem(name, parts, names)
    return {"Proofs": "\n".join(proofs), "Claim": "\n".join([_CLAIM_START, *theorems.values()])}
