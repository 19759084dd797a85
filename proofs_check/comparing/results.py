"""What `evaluate` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from exact.arithmetic.intervals import Number, stated
from exact.model.instance import Instance
from exact.results.notebook import Result, data_frame
from proofs_check.reported import Reported

if TYPE_CHECKING:
    from pandas import DataFrame

OPTIMUM = "optimum"


@dataclass(frozen=True, repr=False)
class RuleValue(Result):
    """What one rule earns from period 1 with all M units.

    Attributes
    ----------
    rule : str
        Its formula, or the name of its table.
    value, loss : Fraction or Interval
        The loss is the optimum less the value.
    share : Fraction, Interval or None
        The value over the optimum; None unless the optimum is positive.
    by_units : mapping of int to Fraction or Interval
        The value with some smaller numbers of units too, where the rule covers them.
    """

    rule: str
    value: Number
    loss: Number
    share: Number | None
    by_units: Mapping[int, Number] = field(repr=False)

    def _answer(self) -> str:
        return f"{self.rule}: {stated('the value', self.value)}"


@dataclass(frozen=True, repr=False)
class Comparison(Reported):
    """Rules and bounds beside the optimum, as `evaluate` returns them. `result[rule]` is one rule.

    Attributes
    ----------
    instance : Instance
    value : Fraction or Interval
        The optimum.
    rules : tuple of RuleValue
    bounds : mapping of str to Fraction or Interval
    kind : {'exact', 'enclosure'}
        It is exact if every number is.
    digits : int
    width_reached : bool
        Whether the optimum, each rule's value and each bound is at most 10**-digits wide.
    notes : tuple of str
        How the tables were read.
    """

    instance: Instance = field(repr=False)
    value: Number
    rules: tuple[RuleValue, ...]
    bounds: Mapping[str, Number]
    kind: Literal["exact", "enclosure"]
    digits: int
    width_reached: bool
    notes: tuple[str, ...] = ()

    def __getitem__(self, rule: str) -> RuleValue:
        return {each.rule: each for each in self.rules}[rule]

    def to_frame(self, *, floats: bool = False) -> "DataFrame":
        """The rules, the optimum and the bounds, with a row for each.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With the columns name, value, loss and share. Only a rule has the last two.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        rules = ((x.rule, x.value, x.loss, x.share) for x in self.rules)
        others = ((*each, None, None) for each in {OPTIMUM: self.value, **self.bounds}.items())
        return data_frame(("name", "value", "loss", "share"), [*rules, *others], floats)

    def _answer(self) -> str:
        rules = (stated(each.rule, each.value).replace(" = ", " earns ", 1) for each in self.rules)
        bounds = (stated(name, value) for name, value in self.bounds.items())
        return "; ".join([stated(OPTIMUM, self.value), *rules, *bounds])
