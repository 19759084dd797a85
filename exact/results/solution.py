"""A solved instance, as users receive it."""

from dataclasses import dataclass

from exact.results.solution_tables import notebook_html
from exact.results.solved_states import SolvedStates


@dataclass(frozen=True, eq=False)
class Solution(SolvedStates):
    """The values and optimal choices of an instance, as `solve` returns them.

    n and i count from 1, as in the paper; m counts from 0. A notebook shows it as tables.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
        Whether values are `Fraction`s, or `Interval`s that contain the truth.
    method : str
        The method that was used.
    periods : range
        The periods listed.
    digits : int or None
        For an enclosure, the digits asked for.
    width_reached : bool
        Whether every value is at most 10**-digits wide.
    repeats_from : int or None
        The first period of a constant or cyclic tail, on which every later period can be read.
    """

    def _repr_html_(self) -> str:
        return notebook_html(self)
