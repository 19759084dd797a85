"""Results that a notebook shows in the words of their command."""

from collections.abc import Iterable
from importlib import import_module

from exact.results.notebook import Result
from exact.results.table_model import Table


class Reported(Result):
    """Its details are its report, so that it is worded once."""

    def _details(self) -> Iterable[Table | str]:
        # The one call upward. It is made only to display a result, and decides nothing.
        details: Iterable[Table | str] = import_module("proofs_check.reports.views").details(self)
        return details
