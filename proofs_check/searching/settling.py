"""`prove_claim`: a proof for all instances, a counterexample, or how far either was sought."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import z3

from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.claims.verdicts import Outcome, dropped_phrase
from proofs_check.proving.paper_proofs import DEFAULT_SECONDS
from proofs_check.proving.prover import hypotheses_used
from proofs_check.proving.results import Obligation, steps_table
from proofs_check.proving.smtlib_files import write_scripts
from proofs_check.searching.finding import (
    Counterexample,
    confirmed,
    counterexample_details,
    read_problem,
)
from proofs_check.searching.investigation import Investigation
from proofs_check.searching.problem import Size

_SECONDS_TO_SHRINK = 2.5


@dataclass(frozen=True, repr=False)
class Settlement(Result):
    """A claim about all instances, as `prove_claim` leaves it.

    Attributes
    ----------
    claim, dropped, assumed
        The question.
    verdict : {'holds', 'fails', 'undecided'}
        It holds only if it is proved, and some instance is known on which it says something.
    vacuous : bool
        Whether it follows only because no admitted instance, or none known, meets its premises.
    steps : tuple of Obligation
        The lemmas used, each with its proof's premises, and then the claim.
    proved_up_to : Size or None
        If it is undecided: no instance within this size breaks it.
    counterexample : Counterexample or None
    uses, not_needed : tuple of str
        The hypotheses kept on which the proof rests, and the others.
    primed : tuple of str, or None
        The data in which a second instance may differ; None if there is none.
    instances_tried : int
    largest_tried : Size or None
    solver : str
    """

    claim: str
    verdict: Outcome
    vacuous: bool
    dropped: tuple[str, ...]
    assumed: tuple[str, ...]
    steps: tuple[Obligation, ...]
    proved_up_to: Size | None
    counterexample: Counterexample | None
    uses: tuple[str, ...]
    not_needed: tuple[str, ...]
    primed: tuple[str, ...] | None
    instances_tried: int
    largest_tried: Size | None
    solver: str

    def __bool__(self) -> bool:
        raise TypeError("a claim has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        word = {"holds": "proved", "fails": "refuted", "undecided": "neither proved nor refuted"}
        terms = dropped_phrase(self.dropped, self.assumed)
        return f"{'vacuous' if self.vacuous else word[self.verdict]}: {self.claim}, {terms}"

    def _details(self) -> Iterator[Table | str]:
        yield from counterexample_details(self.counterexample)
        if self.verdict == "holds":
            yield f"Hypotheses used: {', '.join(self.uses) or 'none'}."
            yield steps_table(self.steps)


def prove_claim(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    assume: str | Iterable[str] = (),
    seconds: float = DEFAULT_SECONDS,
    smtlib: FilePath | None = None,
) -> Settlement:
    """Prove a claim for every instance that meets the hypotheses kept, or refute it.

    Parameters
    ----------
    claim : str
        An id, or an expression.
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.
    assume : str or iterable of str
        Statements that an instance must meet at every point.
    seconds : float
        When to give up.
    smtlib : str or path, optional
        A folder to write the steps to.

    Returns
    -------
    Settlement

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> prove_claim("k(n,m;i) <= m").verdict
    'holds'
    """
    problem = read_problem(claim, drop, assume)
    if smtlib is not None:
        write_scripts(smtlib, ())  # so that a bad path is refused before the work
    investigation = Investigation(problem, 0, read_seconds(seconds))
    investigation.run()
    is_proved, search, found = investigation.is_proved, investigation.search, None
    if search.found:
        arrays, minimality = investigation.smallest(_SECONDS_TO_SHRINK)
        found = confirmed(problem, problem.instances(arrays), minimality)
    steps = investigation.idle or investigation.proof or ()
    if smtlib is not None:
        write_scripts(smtlib, (step.script() for step in steps))
    uses = hypotheses_used(steps)
    return Settlement(
        claim=problem.claim.id,
        verdict="fails" if found else "holds" if is_proved else "undecided",
        vacuous=bool(steps) and not is_proved,
        dropped=tuple(sorted(problem.dropped)),
        assumed=tuple(assumption.id for assumption in problem.question.assumptions),
        steps=tuple(step.obligation() for step in steps),
        proved_up_to=None if found or steps else investigation.sizes.proved_up_to,
        counterexample=found,
        uses=uses,
        not_needed=tuple(x for x in HYPOTHESES if is_proved and x not in (*uses, *problem.dropped)),
        primed=tuple(sorted(problem.primed))
        if problem.primed or problem.question.has_primes
        else None,
        instances_tried=search.tried,
        largest_tried=search.largest_tried(),
        solver=f"z3 {z3.get_version_string()}",
    )
