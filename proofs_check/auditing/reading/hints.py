"""What the user says of a table, beyond what its own labels say."""

from collections.abc import Mapping
from dataclasses import dataclass, field

COUNTINGS = ("from-1", "from-0", "to-go", "to-go-from-0")
UNITS_SOLD = "units-sold"


@dataclass(frozen=True)
class Hints:
    """The options of `audit` that bear on reading.

    `fixed` holds the period and the target, if given. `columns` gives the role of each heading,
    by its folded name. `mark` is the decimal mark, and `labels` the way in which targets are
    labelled. In a table over parameters, `value_roles` takes the place of `columns`, `expression`
    is what the cells of a two-way table are, and `rule` is the one that W and Wbar follow.
    """

    of: str | None = None
    rows: str | None = None
    fixed: Mapping[str, int] = field(default_factory=dict)
    counting: str = "from-1"
    bare: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    table_number: int | None = None
    mark: str | None = None
    extra_periods: int = 0
    swapped: tuple[int, ...] = ()
    restating: str | None = None
    labels: str | None = None
    value_roles: Mapping[str, str] = field(default_factory=dict)
    expression: str | None = None
    rule: str | None = None

    @property
    def axes(self) -> str:
        """The indices that such a table can have, in the order in which unnamed ones are taken."""
        return {"protection": "ni", "bid-price": "mn", "price": "mn"}.get(self.of or "", "mni")

    def period(self, printed: int, last: int | None) -> int:
        """The paper's n for a period as the table numbers it."""
        from_one = printed + self._shift
        return (last or 0) + 1 - from_one if self.counts_down else from_one

    def printed_period(self, n: int, last: int | None) -> int:
        from_one = (last or 0) + 1 - n if self.counts_down else n
        return from_one - self._shift

    @property
    def _shift(self) -> int:
        return 1 if self.counting.endswith("from-0") else 0

    @property
    def counts_down(self) -> bool:
        return self.counting.startswith("to-go")
