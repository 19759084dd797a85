"""What `solve` was asked for: the cheapest result that answers it, and how that is shown."""

from dataclasses import dataclass, replace
from functools import partial

import exact
from exact.model.instance import classes_of, has_rational_data
from exact.results.decimals import digits_for, to_places
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.enclosing import can_enclose, naming_enclose
from exact.solvers.method_choice import is_costly
from exact.solvers.solving import policy_and_bounds, quick_bounds
from proofs_check.cli.console import EXIT_CODES, say, show, width
from proofs_check.cli.options import Format
from proofs_check.rendering.document import Document, Paragraph
from proofs_check.reports import policies, solutions
from proofs_check.reports.revenue import Views

_TOO_WIDE = "the width asked for was not reached within the limits; the bounds shown are sound"
_K_UNDECIDED = "some k could not be certified: a true tie, or one that more --digits would part"
# With more, the targets to which classes reduce are listed only if some periods are asked for.
_MOST_STATES_OF_CLASSES = 50_000


def _exit_code(width_reached: bool = True, is_decided: bool = True) -> int:
    if width_reached and is_decided:
        return 0
    say("undecided", _K_UNDECIDED if width_reached else _TOO_WIDE)
    return EXIT_CODES["undecided"]


@dataclass(frozen=True)
class Request:
    """`given_digits` is None unless --digits was given."""

    instance: exact.Instance
    views: Views
    format: Format
    periods: tuple[int, int] | None
    method: str
    given_digits: int | None
    enclose: bool
    exactly: bool

    @property
    def digits(self) -> int:
        asked = DEFAULT_DIGITS if self.given_digits is None else self.given_digits
        return digits_for(asked, self.views.places)

    @property
    def _takes_a_shortcut(self) -> bool:
        """Whether the terminal shows bounds unasked, since all the values would take long."""
        is_free = self.format is Format.table and self.method == "auto" and not self.exactly
        return is_free and not self.enclose and is_costly(self.instance)

    @property
    def _advice(self) -> str:
        if has_rational_data(self.instance):
            return "The exact fraction would take longer. For it, add --exact."
        return "For closer bounds, give --digits."

    def _bounds(self, from_the_policy: exact.Value | None = None) -> exact.Value:
        """Those of the fast path, if they are close enough for what was asked."""
        quick = from_the_policy or quick_bounds(self.instance, self.method)
        wanted = self.given_digits
        if wanted is None and (self.enclose or self.format is Format.json):
            is_rounded = self.views.places is not None and self.format is not Format.json
            wanted = None if is_rounded else DEFAULT_DIGITS
        if quick and quick.digits is not None and quick.digits >= (wanted or 0):
            places = self.views.places
            if places is None or not to_places(quick.value, places).tone:
                return quick if wanted is None else replace(quick, digits=wanted)
        return exact.solve_value(
            self.instance, digits=self.digits, method=self.method, enclose=True
        )

    def solution(self) -> exact.Solution:
        return exact.solve(
            self.instance,
            digits=self.digits,
            periods=self.periods,
            method=self.method,
            enclose=self.enclose,
        )

    def show_value(self) -> int:
        is_shortcut = self._takes_a_shortcut
        if is_shortcut or self.enclose:
            value = self._bounds()
        else:
            value = exact.solve_value(self.instance, digits=self.digits, method=self.method)

        def document() -> Document:
            at_a_glance = self.format is Format.table
            shown = solutions.value_document(value, self.views.places, at_a_glance=at_a_glance)
            advice = [Paragraph(self._advice)] if is_shortcut else []
            return replace(shown, blocks=[*shown.blocks, *advice])

        show(self.format, document, partial(solutions.solution_json, value), self.views.places)
        return _exit_code(value.width_reached)

    def show_policy(self) -> int:
        policy, quick = policy_and_bounds(self.instance, self.digits, self.periods, self.method)
        return self._show_policy(policy, self._bounds(quick) if self.enclose else None)

    def _show_policy(
        self, policy: exact.Policy, value: exact.Value | None, advice: str = ""
    ) -> int:
        def document() -> Document:
            if self.format is Format.table:
                return policies.glance_document(policy, self.views, width(), value, advice)
            return policies.full_document(policy, self.views, value)

        in_full = not self._has_many_states_of_classes
        data = partial(
            policies.policy_json, policy, self.views, self.digits, value, in_full=in_full
        )
        show(self.format, document, data, self.views.places)
        return _exit_code(not value or value.width_reached, policy.is_decided)

    @property
    def _has_many_states_of_classes(self) -> bool:
        instance = self.instance
        states = len(classes_of(instance)) * len(instance.targets) * instance.units
        return states > _MOST_STATES_OF_CLASSES and not self.periods

    def show_all(self, solution: exact.Solution | None) -> int:
        """`solution` is given if it was needed for a plot."""
        views = self.views
        if solution or views.need_values:
            return self._show_solution(solution or self.solution())
        is_shortcut = self._takes_a_shortcut
        shows_values = self.format is Format.json or (
            self.format is not Format.table and not (views.are_asked or classes_of(self.instance))
        )
        is_lean = self.enclose and not shows_values and is_costly(self.instance)
        if not (is_shortcut or is_lean or (self._has_many_states_of_classes and not self.exactly)):
            return self._show_solution(self.solution())
        policy, quick = policy_and_bounds(self.instance, self.digits, self.periods, self.method)
        if is_shortcut or self.enclose or not has_rational_data(self.instance):
            value = self._bounds(quick)
        else:
            value = exact.solve_value(self.instance, method=self.method)
        return self._show_policy(policy, value, self._advice if is_shortcut else "")

    def _show_solution(self, solution: exact.Solution) -> int:
        views, format = self.views, self.format

        def document() -> Document:
            if format is Format.table:
                return solutions.glance_document(solution, views, width())
            return solutions.full_document(solution, views)

        lists_values = views.need_values or not (views.are_asked or classes_of(self.instance))
        if format is Format.json or (format is not Format.table and lists_values):
            with naming_enclose(
                lambda: solution.kind == "exact" and can_enclose(self.instance, self.digits)
            ):
                solutions.enforce_output_limit(solution)
        show(format, document, partial(solutions.solution_json, solution, views), views.places)
        return _exit_code(solution.width_reached, not solutions.has_undecided_k(solution))
