"""The paper recomputed: its tables against the printed ones, and its claims on its examples."""

import csv
from dataclasses import dataclass
from importlib import resources

import exact
from proofs_check.claims.checking import check
from proofs_check.claims.verdicts import Check, Outcome, worst
from proofs_check.examples import example

CITATION = (
    'Namekata, Tabata and Nishida (1981), "Some remarks on sequential allocation problem over '
    'unknown number of periods"'
)
NOTES = (
    "The corner of Tables 3 and 4 reads m\\n in our copy, but n runs down and m across. "
    "Case (iii) has a_2 where q_2 is meant.",
    "Cases (i) and (ii), with q_1..q_L nonzero, have L + 1 periods.",
    "The transition law uses i both for the present type and for the next.",
    "Theorem 2 does not require that q' stay at most 1, or that its horizon end. "
    "The proof of Lemma 4 needs both.",
    "The proof of Lemma 3 holds j_0 fixed, though j_0 moves with q. The lemma is still true.",
)


@dataclass(frozen=True)
class ComparedCell:
    row: str
    column: str
    printed: str
    computed: int | None

    @property
    def verdict(self) -> str:
        return "exact" if self.printed == str(self.computed) else "wrong"


@dataclass(frozen=True)
class Reproduction:
    tables: dict[str, list[ComparedCell]]
    solutions: dict[str, exact.Solution]
    checks: dict[str, Check]

    @property
    def verdict(self) -> Outcome:
        cells = (cell for table in self.tables.values() for cell in table)
        outcomes = ["fails" if cell.verdict == "wrong" else "holds" for cell in cells]
        return worst([*outcomes, *(result.verdict for result in self.checks.values())])


def printed_table(number: int) -> str:
    return resources.files("proofs_check").joinpath(f"printed/table-{number}.csv").read_text()


def _compare(number: int, solution: exact.Solution, target: int | None) -> list[ComparedCell]:
    header, *rows = csv.reader(printed_table(number).splitlines())
    return [
        ComparedCell(row[0], m, printed, solution.k(at if target else 1, int(m), target or at))
        for at, row in enumerate(rows, 1)
        for m, printed in zip(header[1:], row[1:], strict=True)
    ]


def reproduce() -> Reproduction:
    instances = {"4.1": example("paper-4-1"), "4.2": example("paper-4-2")}
    solutions = {name: exact.solve(instance) for name, instance in instances.items()}
    tables = {
        "Table 2": _compare(2, solutions["4.1"], None),
        "Table 3": _compare(3, solutions["4.2"], 1),
        "Table 4": _compare(4, solutions["4.2"], 2),
    }
    return Reproduction(tables, solutions, {name: check(each) for name, each in instances.items()})
