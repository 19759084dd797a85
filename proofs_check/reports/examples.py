"""A counterexample as a paper gives it: its data in a small table, and then the arithmetic."""

from collections.abc import Iterator, Sequence

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, to_digits
from exact.arithmetic.real_expressions import Scalar
from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.model.instance import Instance, table_of, timeline, with_horizons
from exact.results.table_model import Content, Table
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.verdicts import Side, ties_sentence
from proofs_check.claims.writing import Formulas, listed
from proofs_check.rendering.document import Block, Numbered, Prose
from proofs_check.reports.notation import (
    IN_WORDS,
    kept_in_words,
    notation,
    other_notation,
    prose,
    rule_sentence,
)
from proofs_check.searching.counterexamples import Counterexample
from proofs_check.searching.search import Search
from proofs_check.settling.results import Settlement

_MOST_PERIODS, _DIGITS = 12, 8


def _numbers(row: Sequence[Scalar]) -> list[Content]:
    return [to_digits(reals.as_number(x), _DIGITS) for x in row]


def _target_table(instance: Instance, periods: int, prime: str) -> Table:
    table, amounts = table_of(instance), range(1, instance.units + 1)
    count = min(periods, table.steady or periods)
    header = [
        *(["n"] if count > 1 else []),
        "i",
        f"r_i{prime}",
        *(f"R_i{prime}({j})" for j in amounts),
    ]
    if table.survival:
        header += [f"s_i{prime}({j})" for j in (0, *amounts)]
    rows: list[list[Content]] = []
    for n in range(1, count + 1):
        for i, rewards in enumerate(table.rewards(n), 1):
            survival = table.survival[i - 1] if table.survival else ()
            numbers = _numbers([table.chances(n)[i], *rewards[1:], *survival])
            rows.append([*([n] if count > 1 else []), i, *numbers])
    note = f"The data of period {count} hold from then on." if 1 < count < periods else ""
    return Table("", header, rows, note)


def _equal(name: str, number: Content) -> str:
    return f"{name} is in {number}" if isinstance(number, Interval) else f"{name} = {number}"


def _horizon(instance: Instance, prime: str) -> tuple[str, int]:
    """In words, and how many periods that shows."""
    schedule = timeline(instance)
    count = schedule.distinct or len(schedule.prefix) + _MOST_PERIODS
    qs = [_equal(f"q_{n}{prime}", q) for n, q in enumerate(_numbers(schedule.first(count)), 1)]
    if schedule.cycle:
        return f"{listed(qs)}, and from period {schedule.repeats_from} on these repeat", count
    if schedule.tail:
        keys = listed([f"{key} {value}" for key, value in instance.horizon.to_dict().items()])
        return f"{', '.join(qs[:3])} and so on, as given by {keys}", count
    return listed(qs), count


def _data(instance: Instance, prime: str, formulas: Formulas) -> Iterator[Block]:
    horizon, periods = _horizon(instance, prime)
    parts = [horizon] if prime else [f"M = {instance.units}", horizon]
    salvage = _numbers(table_of(instance).salvage or ())
    parts += [_equal(f"L{prime}({m})", worth) for m, worth in enumerate(salvage)]
    for name, value in () if prime else instance.parameters.items():
        if not isinstance(value, tuple):
            parts.append(
                formulas.marked(Node("==", (Node(f"${name}"), Node("number", value=value))))
            )
    opening = "In the second instance, take" if prime else "Take"
    yield prose(f"{opening} {'; '.join(parts)}; and these targets.", formulas)
    yield _target_table(instance, periods, prime)


def _failure(found: Counterexample, formulas: Formulas) -> str:
    witness, names = found.witness, terms.names_of(found.instance.parameters)

    def stated(side: Side) -> str:
        name = formulas.typed(side.label, names)
        value = to_digits(side.value, _DIGITS)
        if isinstance(value, Interval):
            return _equal(name, value)
        return f"{name} = {formulas.marked(Node('number', value=value))}"

    sides = [stated(side) for side in (witness.left, witness.right) if str(side) != side.label]
    statement = formulas.typed(witness.statement, names, is_statement=True)
    condition = f", {witness.condition}" if witness.condition else ""
    since = f"{' and '.join(sides)}, so " if sides else ""
    return f"Then {since}it is false that {statement}{condition}. {ties_sentence(witness)}".strip()


def _claim(question: Question, formulas: Formulas) -> str:
    claim = question.claims[0]
    if claim.id in CLAIMS and not claim.forms:
        return claim.statement
    return " and ".join(map(formulas.marked, claim.forms))


def _terms_of(question: Question, dropped: Sequence[str], formulas: Formulas) -> str:
    """The hypotheses and assumptions, as a sentence that leads up to the claim."""
    sentences = []
    if question.rule:
        sentences.append(rule_sentence(question.rule.tree, formulas))
    assumed = [formulas.marked(tree) for each in question.assumptions for tree in each.forms]
    if kept := kept_in_words(dropped, HYPOTHESES):
        sentences.append(f"Suppose that {listed(kept)}.")
    if assumed:
        sentences.append(f"Suppose, wherever the terms exist, that {'; and that '.join(assumed)}.")
    if gone := [IN_WORDS[name] for name in HYPOTHESES if name in dropped]:
        sentences.append(f"It is not supposed that {' or that '.join(gone)}.")
    return " ".join(sentences)


def _preface(question: Question, dropped: Sequence[str]) -> Iterator[Block]:
    yield notation(set(dropped).intersection(RESTRICTIONS))
    claims = [*question.claims, *question.assumptions]
    yield from other_notation([tree for claim in claims for tree in claim.forms])


def _example(
    found: Counterexample, question: Question, dropped: Sequence[str], name: str
) -> Iterator[Block]:
    formulas, instance = Formulas(), found.instance
    opening = f"{_terms_of(question, dropped, formulas)} It can be false that".lstrip()
    blocks: list[Block] = [prose(f"{opening} {_claim(question, formulas)}.", formulas)]
    blocks += _data(instance, "", formulas)
    if found.other:
        blocks += _data(found.other, "'", formulas)
    elif instance.raised:
        raised, _ = _horizon(with_horizons(instance, instance.raised), "'")
        blocks.append(prose(f"In the second instance, take {raised}.", formulas))
    blocks.append(prose(" ".join([_failure(found, formulas), *found.notes]), formulas))
    if found.calculation:
        blocks.append(prose("In detail, with j = 0, 1, and so on in each maximum:", formulas))
        lines = [(1 if line.startswith(" ") else 0, line.strip(), "") for line in found.calculation]
        blocks.append(Prose(lines, formulas, is_outline=True))
    yield from _preface(question, dropped)
    yield Numbered("Example", name, blocks)


def unproved(result: Settlement | Search, question: Question, name: str = "") -> Iterator[Block]:
    """An example, if it is false; and otherwise a statement that says that it is no theorem."""
    if result.counterexample:
        yield from _example(result.counterexample, question, result.dropped, name)
        return
    formulas = Formulas()
    status = (
        "No such instance puts to the test the claim"
        if result.vacuous
        else "It is neither proved nor refuted"
    )
    text = f"{_terms_of(question, result.dropped, formulas)} {status} that".lstrip()
    yield from _preface(question, result.dropped)
    kind = "Remark" if result.vacuous else "Conjecture"
    yield Numbered(kind, name, [prose(f"{text} {_claim(question, formulas)}.", formulas)])
