"""The result of `sweep`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.rationals import to_text
from exact.results import solution_tables
from exact.results.table_model import Cell, Content, Table
from exact.sweeping.regions import (
    LONGEST_NUMBER,
    Region,
    Sweep,
    bracketed,
    changes_text,
    decimal_range,
    model_of,
    policy_in,
    regions_table,
    short_text,
    values_of,
)
from proofs_check.claims.claim_regions import ClaimRegion, hypotheses_throughout, hypothesis_regions
from proofs_check.claims.verdicts import (
    Check,
    Outcome,
    hypotheses_sentence,
    verdict_cell,
    verdict_table,
    worst,
)
from proofs_check.rendering.document import (
    Block,
    Bullets,
    Document,
    Equation,
    Heading,
    Paragraph,
    Tables,
)
from proofs_check.reports import checks

_TITLE = "The policy as a parameter varies"
_LONGEST_FORMULA, _WIDEST_FRACTION = 400, 110


class Verdicts(NamedTuple):
    """Lemma 3 and Theorem 2 `along` the range, if the parameter is a q; and the claims asked."""

    along: Check
    regions: Sequence[ClaimRegion]

    @property
    def verdict(self) -> Outcome:
        outcomes = [claim.verdict for claim in self.along.claims]
        for _, group in groupby(self.regions, lambda region: region.claim):
            outcomes.append(worst(region.verdict for region in group if not region.vacuous))
        return worst(outcomes or ["holds"])


def _hypotheses(sweep: Sweep) -> str:
    """Those that are met on only a part of the range come with that part."""
    regions, whole = hypothesis_regions(sweep), hypotheses_throughout(sweep)
    steady = {name: met for name, met in whole.items() if not regions[name][1:]}
    sentences = [hypotheses_sentence(steady)] if steady else []
    for name in (name for name in whole if name not in steady):
        met, broken = (
            " and ".join(decimal_range(x) for x in regions[name] if x.verdict == verdict)
            for verdict in ("holds", "fails")
        )
        sentences.append(f"{name} is met on {met}, and BROKEN on {broken}.")
    return " ".join(sentences)


def _summary(sweep: Sweep) -> list[Block]:
    first, last = sweep.regions[0], sweep.regions[-1]
    whole = bracketed(first.start, last.end, first.includes_start, last.includes_end)
    number, own = sweep.regions.index(sweep.own_region) + 1, sweep.own_region
    place = "in" if sweep.own_value in own else "nearest to"
    counts = f"breakpoints {len(sweep.breakpoints):,}, regions {len(sweep.regions):,}"
    is_short = all(len(str(end)) <= 2 * LONGEST_NUMBER for end in (own.start, own.end))
    names = " = ".join(dict.fromkeys((str(model_of(sweep).symbol), sweep.parameter)))
    return [
        Paragraph(
            f"With {names} in {whole}: {counts}. "
            f"The file's own value, {to_text(sweep.own_value)}, "
            f"is {place} region {number}: {own if is_short else 'about ' + decimal_range(own)}."
        ),
        Paragraph(_hypotheses(sweep)),
    ]


def _verdicts(verdicts: Verdicts) -> list[Block]:
    blocks: list[Block] = []
    if verdicts.along.claims:
        blocks += [verdict_table(verdicts.along), Bullets(checks.remarks(verdicts.along))]
    if verdicts.regions:
        rows: list[list[Cell | Content]] = [
            [
                x.claim,
                verdict_cell(x.verdict, x.vacuous),
                decimal_range(x),
                short_text(x.start),
                short_text(x.end),
            ]
            for x in verdicts.regions
        ]
        header = ["claim", "verdict", "range", "exact start", "exact end"]
        blocks.append(Table("Where each claim holds", header, rows))
    return blocks


def _equation(region: Region, m: int) -> Equation:
    ratio, symbol = values_of(region).ratio(1, m), values_of(region).model.symbol
    latex = ratio.text(symbol, latex=True)
    if len(latex) > _WIDEST_FRACTION:
        latex = ratio.text(symbol, latex=True, on_one_line=True)
    return Equation(f"Vbar(1,{m}) = {ratio.text(symbol)}", f"\\bar V(1,{m}) = {latex}")


def glance_document(sweep: Sweep, verdicts: Verdicts, width: int) -> Document:
    own = sweep.own_region
    equations = [_equation(own, m) for m in range(1, min(sweep.instance.units, 5) + 1)]
    policy = solution_tables.k_tables(
        sweep.instance, sweep.periods, lambda n, m, index: Cell(own.k(n, m, index + 1)), width
    )
    return Document(
        _TITLE,
        [
            *_summary(sweep),
            regions_table(sweep),
            *_verdicts(verdicts),
            Heading("In the file's own region"),
            Tables(policy),
            *(equation for equation in equations if len(equation.text) <= _LONGEST_FORMULA),
            Paragraph("For every polynomial and every region's Vbar: --format json or latex."),
        ],
    )


def regions_document(sweep: Sweep) -> Document:
    own = sweep.own_region
    header = ["region", "start", "end", "includes start", "includes end", "start about"]
    header += ["end about", "own value", "changes", f"Vbar(1,{sweep.instance.units})"]
    rows: Iterator[list[Content]] = (
        [
            *(number, str(region.start), str(region.end)),
            *("yes" if owns else "no" for owns in (region.includes_start, region.includes_end)),
            *(region.start.decimal(), region.end.decimal(), "yes" if region is own else "no"),
            *(
                changes_text(region.changes),
                values_of(region).ratio(1, sweep.instance.units).text(model_of(sweep).symbol),
            ),
        ]
        for number, region in enumerate(sweep.regions, 1)
    )
    return Document(_TITLE, [Table("Regions", header, rows)])


def full_document(sweep: Sweep, verdicts: Verdicts) -> Document:
    blocks = [*_summary(sweep), *_verdicts(verdicts)]
    for number, region in enumerate(sweep.regions, 1):
        start = region.start
        bounds = f", which is in {start.interval()}" if start.fraction is None else ""
        moved = f" There: {changes_text(region.changes)}." if region.changes else ""
        blocks += [
            Heading(f"Region {number}: about {decimal_range(region)}"),
            Paragraph(f"It starts at {start}{bounds}.{moved}"),
            *(_equation(region, m) for m in range(1, sweep.instance.units + 1)),
        ]
    return Document(_TITLE, blocks)


def number_json(number: Algebraic) -> dict[str, object]:
    return {
        "exact": str(number),
        "approx": number.decimal(),
        "polynomial": [to_text(coefficient) for coefficient in number.polynomial],
        "interval": {"lo": number.interval().lo, "hi": number.interval().hi},
    }


def range_json(region: Region | ClaimRegion) -> dict[str, object]:
    return {
        "start": number_json(region.start),
        "end": number_json(region.end),
        "includes_start": region.includes_start,
        "includes_end": region.includes_end,
    }


def _region_json(sweep: Sweep, region: Region) -> dict[str, object]:
    ratios = [values_of(region).ratio(1, m) for m in range(sweep.instance.units + 1)]
    symbol = model_of(sweep).symbol
    vbar = [{"sympy": x.text(symbol), "latex": x.text(symbol, latex=True)} for x in ratios]
    return {
        **range_json(region),
        "has_own_value": sweep.own_value in region,
        "changes": [change._asdict() for change in region.changes],
        "value": vbar[-1],
        "vbar": vbar,
        "periods": [{"n": n, "k": k} for n, k in enumerate(policy_in(region), 1)],
    }


def sweep_json(sweep: Sweep, verdicts: Verdicts) -> dict[str, object]:
    owners = {
        after.start: position + 1 if after.includes_start else position
        for position, after in enumerate(sweep.regions[1:])
    }
    claim_regions = [{**vars(region), **range_json(region)} for region in verdicts.regions]
    return {
        "parameter": sweep.parameter,
        "symbol": model_of(sweep).symbol,
        "own_value": sweep.own_value,
        "breakpoints": [{**number_json(at), "region": owner} for at, owner in owners.items()],
        "regions": (_region_json(sweep, region) for region in sweep.regions),
        **checks.check_json(verdicts.along),
        "hypothesis_regions": [
            {"hypothesis": name, "met": region.verdict == "holds", **range_json(region)}
            for name in verdicts.along.hypotheses
            for region in hypothesis_regions(sweep)[name]
        ],
        **({"claim_regions": claim_regions} if claim_regions else {}),
    }
