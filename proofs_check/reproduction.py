"""The paper recomputed: its tables against the printed ones, and its claims on its examples."""

from dataclasses import dataclass
from importlib import resources

import exact
from proofs_check.auditing.auditor import audit
from proofs_check.auditing.results import Audit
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
class Reproduction:
    tables: dict[str, Audit]
    solutions: dict[str, exact.Solution]
    checks: dict[str, Check]
    # The values of alpha at which the optimal policy is the one recomputed as Table 2.
    alpha_range: exact.Region

    @property
    def verdict(self) -> Outcome:
        parts: list[Audit | Check] = [*self.tables.values(), *self.checks.values()]
        return worst(part.verdict for part in parts)


def printed_table(number: int) -> str:
    return resources.files("proofs_check").joinpath(f"printed/table-{number}.csv").read_text()


def reproduce() -> Reproduction:
    first, second = example("paper-4-1"), example("paper-4-2")
    # The corner of Tables 3 and 4 is overruled; NOTES says so.
    tables = {
        "Table 2": audit(first, printed_table(2).encode()),
        "Table 3": audit(second, printed_table(3).encode(), target=1, rows="n"),
        "Table 4": audit(second, printed_table(4).encode(), target=2, rows="n"),
    }
    solutions = {"4.1": exact.solve(first), "4.2": exact.solve(second)}
    checks = {"4.1": check(first), "4.2": check(second)}
    return Reproduction(tables, solutions, checks, exact.sweep(first, "then").own_region)
