"""A statement in words, with all that must be quoted beside it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from exact.language.syntax import Node
from exact.model.hypotheses import CONSTANT_REWARDS, NO_SALVAGE, RESTRICTIONS
from proofs_check.claims.ranges import ENDS, conditions, range_sentences
from proofs_check.claims.rule_formulas import ANY, as_statement
from proofs_check.claims.terms import DATA
from proofs_check.claims.verdicts import rule_phrase
from proofs_check.claims.writing import listed, written
from proofs_check.proving.dependencies import needs_a_chance_to_end
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.writing.notation import in_the_model


def as_read(statement: Statement, dropped: Collection[str] | None) -> Statement:
    """In a model that lacks only the restrictions `dropped`. There it is all the more true."""
    if dropped is None:
        return statement
    kept = set(RESTRICTIONS).difference(dropped)
    narrower = replace(statement, dropped=statement.dropped - kept)
    if narrower == statement or statement.claim.operation == "unmet":
        return narrower
    claim, *assumed = (
        in_the_model(x, narrower.setting) for x in (statement.claim, *statement.assumed)
    )
    return replace(narrower, claim=claim, assumed=tuple(assumed))


def claim_text(claim: Node) -> str:
    """A claim that another is idle has no form in the claim language, but a text of its own."""
    return claim.text if claim.operation == "unmet" else written(claim)


def vacuity_sentence(idle: Theorem) -> str:
    return f"It is proved that {claim_text(idle.statement.claim)}."


def with_assumptions(statement: Statement) -> str:
    text = claim_text(statement.claim)
    if statement.has_policy:
        text += f", {rule_phrase(written(statement.rule) if statement.rule else ANY)}"
    if statement.assumed:
        text += ", assuming " + " and ".join(f"({written(tree)})" for tree in statement.assumed)
    return text


def what_may_differ(primed: Collection[str]) -> str:
    return f"the two instances differ in {listed([x for x in DATA if x in primed])} alone"


def shared_data_sentence(primed: Collection[str], absent: Collection[str] = ()) -> str:
    """A comparison of two instances is false, as a rule, unless this is said too."""
    shared = ["M", "number of targets", *(x for x in DATA if x not in (*primed, *absent))]
    own = [datum for datum in DATA if datum in primed]
    return (
        f"The two instances have the same {listed(shared)}. They may differ in {listed(own)}, and "
        "both meet the hypotheses."
    )


def horizons_phrase(dropped: Collection[str], theorems: Sequence[Theorem]) -> str:
    """The horizons on which the values exist, and on which the proofs hold."""
    if NO_SALVAGE in dropped:
        return "on finite horizons, and on endless ones that surely end and have bounded data"
    if CONSTANT_REWARDS in dropped:
        phrase = "on finite horizons, and on endless ones wherever the values are finite"
    else:
        phrase = "on finite and endless horizons alike"
    if needs_a_chance_to_end(theorems):
        phrase += ", provided that q is not 1 for ever"
    return phrase


def rule_sentences(statements: Sequence[Statement]) -> list[str]:
    rules = [statement.rule for statement in statements if statement.has_policy]
    if rules and not any(rules):
        return ["The proof uses nothing about the rule, so it holds for any rule."]
    if any(conditions([as_statement(rule)]) for rule in rules if rule):
        return ["Where the formula of the rule has no value, it holds whatever is spent."]
    return []


def horizon_sentence(theorems: Sequence[Theorem], dropped: Collection[str]) -> str:
    if all(ENDS in conditions([theorem.statement.claim]) for theorem in theorems):
        return "It holds at any size."
    return f"It holds at any size, {horizons_phrase(dropped, theorems)}."


def scope_sentences(
    theorems: Sequence[Theorem], dropped: Collection[str], *, spell_out: bool
) -> tuple[str, ...]:
    """What a proof of the parts of one claim must be quoted with. An id is to be spelled out."""
    statements = [theorem.statement for theorem in theorems]
    claims = [statement.claim for statement in statements]
    sentences = []
    if spell_out:
        texts = [*(claim_text(claim) for claim in claims[:-1]), with_assumptions(statements[-1])]
        sentences.append(f"It says that {'; and that '.join(texts)}.")
    sentences += range_sentences(claims)
    sentences += rule_sentences(statements)
    if primed := statements[0].setting.primed:
        sentences.append(shared_data_sentence(primed))
    return (*sentences, horizon_sentence(theorems, dropped))
