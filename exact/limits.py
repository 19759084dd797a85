"""The stated limits. Each is checked before the work that it guards is begun."""

from dataclasses import dataclass

from exact.errors import LimitError


@dataclass(frozen=True)
class Limit:
    name: str
    most: int

    def enforce(self, amount: float, mend: str = "") -> None:
        if amount > self.most:
            size = f"{int(amount):,}" if amount < 10**24 else "far more"
            raise LimitError(
                f"the limit on {self.name} is {self.most:,}, and this needs {size}"
                + (f"; {mend}" if mend else "")
            )


FILE_BYTES = Limit("bytes in an instance or table file", 16_000_000)
WORKBOOK_BYTES = Limit("bytes in an unpacked xlsx file", 100_000_000)
TABLE_CELLS = Limit("cells in a table", 2_000_000)
CERTIFICATE_BYTES = Limit("bytes in a certificate", 1_000_000_000)
UNITS = Limit("units", 1_000_000)
TARGETS = Limit("targets", 100_000)
PERIODS = Limit("periods", 1_000_000)
PERIOD_NUMBER = Limit("the number of a period", 10**18)
GRID_POINTS = Limit("points in a grid", 10**10)
PARAMETERS = Limit("parameters", 100_000)
KEYS = Limit("keys in a file", 510_000)
SWEPT_POWER = Limit("an exponent along a sweep", 1_000)
REWARD_CELLS = Limit("units times targets", 20_000_000)
WRITTEN_DIGITS = Limit("digits in a written number", 2_000_000)
COMPUTED_DIGITS = Limit("digits from an exponent or a formula", 100_000)
ENCLOSURE_DIGITS = Limit("digits of an enclosure", 10_000)
FORMULA_LENGTH = Limit("characters in a formula", 2_000)
FORMULA_DEPTH = Limit("nesting in a formula", 100)
LEMMAS = Limit("lemmas, or definitions, in a proof file", 500)
EXPANSION = Limit("parts of a statement with its definitions spelled out", 5_000)
# One unit of work is about a nanosecond, so this is about a quarter of an hour.
WORK = Limit("estimated work", 10**12)
MEMORY = Limit("estimated bytes of memory", 4 * 10**9)
OUTPUT = Limit("estimated bytes of output", 10**11)
