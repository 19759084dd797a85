"""The contraction bound, which is how Lemmas 1 and 4 are checked.

Start from any bounded W in place of Vbar(c, .) and apply (3') and (4') back to period n. The
result is within q_n q_(n+1) ... q_(c-1) max|W - Vbar(c, .)| of Vbar(n, .).
"""

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.real_expressions import Real
from exact.solvers.backward_run import Recursion
from exact.solvers.definition.recursion import EnclosingDefinition
from exact.solvers.integer_data import Scaled, unit_bound
from proofs_check.claims.series import Series, Solved
from proofs_check.claims.tally import Tally

# Beyond this the bound may shrink below an enclosure's width, where nothing can be decided.
_MOST_STEPS = 16
_CUTS_ON_A_CYCLE = 8


def cuts(solved: Solved, is_exact: bool) -> list[int]:
    """The periods c to start from: 2, 4, 8, ... and the last."""
    last = solved.periods[-1]
    if solved.schedule.cycle:
        last = max(last + 1, _CUTS_ON_A_CYCLE)
    elif solved.schedule.last and is_exact:
        last += 1  # past the end the bound is 0, which only exact numbers can meet
    return [*(1 << power for power in range(1, (last - 1).bit_length())), last] if last > 1 else []


def bounded_starts(data: Scaled) -> dict[str, Row]:
    """One start below the truth, and one that is neither monotone nor concave nor near it."""
    height = 2 * data.units * unit_bound(data) + data.scale
    return {
        "zero": exact_row([0] * (data.units + 1), data.scale),
        "a zigzag": exact_row([height * (m % 2) for m in range(data.units + 1)], data.scale),
    }


def _distance(a: Row, b: Row) -> Row:
    (a_lo, a_hi, a_over), (b_lo, b_hi, b_over) = a, b
    over = a_over * b_over
    above = [x * b_over - y * a_over for x, y in zip(a_hi, b_lo, strict=True)]
    if a_lo is a_hi and b_lo is b_hi:
        return exact_row(list(map(abs, above)), over)
    below = [y * a_over - x * b_over for x, y in zip(a_lo, b_hi, strict=True)]
    least = [max(0, -x, -y) for x, y in zip(above, below, strict=True)]
    return Row(least, list(map(max, above, below)), over)


def _on_grid(row: Row, scale: int) -> Row:
    lo = [x * scale // row.denominator for x in row.lo]
    return Row(lo, [-(-x * scale // row.denominator) for x in row.hi], scale)


def within_contraction_bound(
    tally: Tally, truth: Solved, recursion: Recursion, start: Row, cut: int, label: str
) -> None:
    """Compare the run from `start` at `cut` with the bound. `label` has places for {n}, {m}."""
    if isinstance(recursion, EnclosingDefinition):
        state, grid = _on_grid(start, recursion.scaling.scale), recursion.scaling.scale
    else:
        state, grid = start, 1
    gap = _distance(start, truth.period(min(cut, truth.schedule.last or cut)).vbar)
    least, most, over = max(gap.lo), max(gap.hi), gap.denominator
    prime = "'" if truth.raising else ""
    label = f"|{label} - Vbar{prime}({{n}},{{m}})|"
    for n in range(cut - 1, max(0, cut - 1 - _MOST_STEPS), -1):
        data = truth.run.data[truth.schedule.folded(n) - 1]
        q, state = data.q, recursion.step(state, data)
        scale = grid if isinstance(q, Real) else q.denominator
        low, high = reals.bracket(q, scale)
        least, most, over = least * max(low, 0), most * high, over * scale
        error = _distance(state, truth.period(n).vbar)
        bound = Row([least] * len(error.lo), [most] * len(error.lo), over)
        tally.at_most(
            Series(error, label, truth, n), Series(bound, "the contraction bound", truth, n)
        )
