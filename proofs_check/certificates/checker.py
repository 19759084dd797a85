"""Checks a seqalloc certificate of format 1 or 2.  Usage: python THIS_FILE CERTIFICATE

It needs only the standard library, and shares no code with the solvers. It tests the tables against

    U(n,m)    = q_n Vbar(n+1,m) + (1 - q_n) L(m)
    V(n,m;i)  = max over j = 0..m of  R_i(n,j) + s_i(j) U(n,m-j)         (3')
    Vbar(n,m) = r_0(n) U(n,m) + sum over i of r_i(n) V(n,m;i)            (4')

In format 1, L = 0, s = 1, and r and R do not vary. Past the end of a list, its last value holds.
Every number is held as bounds (lo, hi), which are equal when it is exact. An exact table must
meet the equations with equality. They have one bounded solution: by induction from the last
period, or on a cycle because the product of its q's is below 1, which makes it a contraction.
In an enclosure the lower table must be at most, and the upper at least, the right sides, for all
data within their bounds. These never fall as Vbar rises, so the truth lies between the tables.
Exit code: 0 valid, 1 invalid, 2 not readable as a certificate.
"""

import json
import re
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Any

Bounds = tuple[Fraction, Fraction]
Row = list[Bounds]
ZERO, ONE = (Fraction(0), Fraction(0)), (Fraction(1), Fraction(1))
ANY, TARGET = float("inf"), ("name", "probability", "rewards", "survival")


class Invalid(Exception):
    """The certificate does not prove what it states."""


class Unreadable(Exception):
    """The file is no certificate of this format."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def fields(item: Any, *names: str) -> list[Any]:
    require(type(item) is dict and set(item) == set(names), f"expected the keys {names}")
    return [item[name] for name in names]


def listed(item: Any, what: str, least: int, most: float) -> list[Any]:
    require(type(item) is list and least <= len(item) <= most, f"{what} has the wrong length")
    return list(item)


def rational(text: Any) -> Fraction:
    is_number = type(text) is str and re.fullmatch(r"-?[0-9]+(\.[0-9]+|/[1-9][0-9]*)?", text)
    require(bool(is_number), f"{text!a:.40} is not a number in quotes")
    top, _, bottom = text.partition("/")
    # Decimal has no limit on digits, as int() has.
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def bounds(item: Any, exact: bool) -> Bounds:
    if exact or type(item) is not dict:
        return (number := rational(item)), number
    lo, hi = map(rational, fields(item, "lo", "hi"))
    require(lo <= hi, "a lower bound is above its upper bound")
    return lo, hi


def shown(item: Any) -> str:
    return f"[{item['lo']}, {item['hi']}]" if type(item) is dict else str(item)


def brief(items: list[Any]) -> str:
    text = ", ".join(map(shown, items))
    return text if len(text) <= 80 else f"as listed in the certificate ({len(items)} numbers)"


def held(items: Row, count: int) -> Row:
    return items + items[-1:] * (count - len(items))


def widened(instance: Any) -> Any:
    """An instance of format 1 with the keys of format 2."""
    units, targets, horizon = fields(instance, "units", "targets", "horizon")
    rows = [fields(each, *TARGET[:3]) for each in listed(targets, "targets", 1, ANY)]
    wide = [dict(zip(TARGET, (name, [r], [row], ["1"]), strict=True)) for name, r, row in rows]
    require(type(horizon) is not dict or "rate" not in horizon, "format 1 has no rate")
    return {"units": units, "salvage": ["0"], "targets": wide, "horizon": horizon}


def named_rows(instance: Any) -> list[tuple[str, list[Any]]]:
    """The lists over j or m, each with its name up to the last index."""
    rows = []
    for i, target in enumerate(instance["targets"], 1):
        for n, row in enumerate(target["rewards"], 1):
            rows.append((f"R_{i}({n}," if target["rewards"][1:] else f"R_{i}(", row))
        rows += [] if target["survival"] == ["1"] else [(f"s_{i}(", target["survival"])]
    return rows if instance["salvage"] == ["0"] else [*rows, ("L(", instance["salvage"])]


def brackets(instance: Any) -> list[str]:
    """The data that are given as bounds. That these hold the true numbers is not checked."""
    data = [(f"q_{n}", q) for n, q in enumerate(instance["horizon"]["q"], 1)]
    data += [(f"{name}{j})", x) for name, row in named_rows(instance) for j, x in enumerate(row)]
    for i, target in enumerate(instance["targets"], 1):
        data += [(f"r_{i}({n})", r) for n, r in enumerate(target["probability"], 1)]
    return [f"{name} is in {shown(item)}" for name, item in data if type(item) is dict]


def integers(*rows: Row) -> tuple[int, list[list[int]]]:
    """A common denominator, and each row's lower and upper numerators, which are faster."""
    scale = lcm(*(x.denominator for row in rows for pair in row for x in pair))
    sides = (side for row in rows for side in zip(*row, strict=True))
    return scale, [[x.numerator * (scale // x.denominator) for x in side] for side in sides]


def maxima(rewards: Row, survival: Row, kept: Row, is_plain: bool) -> list[tuple[Bounds, Any]]:
    """For each m: bounds on the right side of (3'), and its smallest maximiser if they fix it."""
    scale, (r_lo, r_hi, u_lo, u_hi) = integers(held(rewards, len(kept)), kept)
    sure, (s_lo, s_hi) = integers(held(survival, len(kept)))
    r_lo, r_hi = [x * sure for x in r_lo], [x * sure for x in r_hi]
    # With L = 0 and s = 1 a unit can be left unused, so k earns more than any smaller j.
    useful = [j for j in range(len(rewards)) if j == 0 or r_hi[j] > max(r_lo[:j])]
    found = []
    for m in range(len(kept)):
        lows = [r_lo[j] + u * (s_hi if u < 0 else s_lo)[j] for j, u in enumerate(u_lo[m::-1])]
        highs = [r_hi[j] + u * (s_hi if u > 0 else s_lo)[j] for j, u in enumerate(u_hi[m::-1])]
        best = max(lows)
        # Nor is one that is surely beaten, or surely matched by a smaller j.
        first, tried = lows.index(best), useful if is_plain else range(m + 1)
        left = [j for j in tried if j <= m and highs[j] >= (best + 1 if j > first else best)]
        v = Fraction(best, scale * sure), Fraction(max(highs), scale * sure)
        found.append((v, left[0] if len(left) == 1 else None))
    return found


def follows(stated: Bounds, derived: Bounds, exact: bool) -> bool:
    return stated == derived if exact else stated[0] <= derived[0] and derived[1] <= stated[1]


def read_horizon(horizon: Any, exact: bool) -> tuple[list[Bounds], int | None]:
    """q_n for each listed period, and the period that follows the last one, if it is known."""
    has_end = type(horizon) is dict and "then" not in horizon
    rate = ["rate"] if not exact and type(horizon) is dict and "rate" in horizon else []
    prefix, then, *_ = *fields(horizon, *(["q"] if has_end else ["q", "then", *rate])), None
    prefix = listed(prefix, "q", 0, ANY)
    cycle = listed(then, "then", 1, ANY) if exact and not has_end else []
    require(has_end or exact or then == "unknown", 'in an enclosure, then must be "unknown"')
    qs = [bounds(q, exact) for q in prefix + cycle]
    require(all(lo >= 0 and 0 < hi <= 1 for lo, hi in qs), "a listed q is not in (0, 1]")
    require(not cycle or {*qs[len(prefix) :]} != {ONE}, "the cycle never ends: its q's are 1")
    return [*qs, ZERO] if has_end else qs, len(prefix) + 1 if cycle else None


def read_target(target: Any, size: int, periods: int, exact: bool) -> tuple[list[Any], ...]:
    """Its probabilities and rows of rewards, for at most so many periods; and its survival."""
    _, by_period, rows, survival = fields(target, *TARGET)
    chances = [bounds(r, exact) for r in listed(by_period, "probability", 1, periods)]
    rows = listed(rows, "rewards by period", 1, periods)
    rewards = [[bounds(x, exact) for x in listed(row, "rewards", 1, size)] for row in rows]
    require(all(row[0] == ZERO for row in rewards), "R(0) must be 0")
    survival = [bounds(s, exact) for s in listed(survival, "survival", 1, size)]
    require(all(lo >= 0 and hi <= 1 for lo, hi in survival), "a survival is not in [0, 1]")
    return chances, rewards, survival


def check_tables(instance: Any, periods: Any, value: Any, exact: bool) -> tuple[int, int | None]:
    """How many k are stated, and the period from which the tables repeat."""
    units, salvage, targets, horizon = fields(instance, "units", "salvage", "targets", "horizon")
    require(type(units) is int and units >= 0, "units must be a whole number")
    size, (qs, repeats_from) = units + 1, read_horizon(horizon, exact)
    periods, vbars = listed(periods, "periods", max(len(qs), 1), len(qs)), []
    count, targets = repeats_from or len(qs), listed(targets, "targets", 1, ANY)
    read = [read_target(target, size, count, exact) for target in targets]
    chances, rewards, survival = zip(*read, strict=True)
    salvage = held([bounds(x, exact) for x in listed(salvage, "salvage", 1, size)], size)
    is_plain = set(salvage) == {ZERO} and all(set(row) == {ONE} for row in survival)
    for n, period in enumerate(periods, 1):
        number, vbar, _ = fields(period, "n", "vbar", "targets")
        require(type(number) is int and number == n, f"period {n} has the wrong number")
        vbars.append([bounds(x, exact) for x in listed(vbar, f"Vbar({n},.)", size, size)])
    # Whatever follows, waiting earns L(m) or 0, no unit over `most`, and salvage is paid once.
    appearing = [rows[-1] for r, rows in zip(chances, rewards, strict=True) if r[-1][1]]
    rates = [row[j][1] / j for row in appearing for j in range(1, len(row))]
    most = max([ZERO[1], *([rational(horizon["rate"])] if "rate" in horizon else rates)])
    best: list[Fraction] = list(accumulate((max(hi, ZERO[1]) for _, hi in salvage), max))
    after = [(min(lo, ZERO[0]), most * m + best[m]) for m, (lo, _) in enumerate(salvage)]
    stated, following = 0, [*vbars[1:], vbars[repeats_from - 1] if repeats_from else after]
    for n, (q, later, period) in enumerate(zip(qs, following, periods, strict=True), 1):
        weights = [r[:n][-1] for r in chances]
        low, high = (sum(side) for side in zip(*weights, strict=True))
        require(min(weights)[0] >= 0 and low <= 1, "the r_i are not probabilities")
        kept = [
            (min(p * (lo - a) + a for p in q), max(p * (hi - b) + b for p in q))
            for (lo, hi), (a, b) in zip(later, salvage, strict=True)
        ]
        outcomes = [kept]
        for i, table in enumerate(listed(period["targets"], "targets", *[len(targets)] * 2), 1):
            v, k = (listed(x, f"V or k({n},.;{i})", size, size) for x in fields(table, "v", "k"))
            outcomes.append([bounds(x, exact) for x in v])
            data = rewards[i - 1][:n][-1], survival[i - 1]
            for m, (right_side, smallest) in enumerate(maxima(*data, kept, is_plain)):
                at = f"({n},{m};{i})"
                require(follows(outcomes[i][m], right_side, exact), f"V{at} breaks (3')")
                if exact or k[m] is not None:
                    is_shown = type(k[m]) is int and k[m] == smallest
                    require(is_shown, f"k{at} is not shown to be the smallest maximiser")
                    stated += 1
        for m, column in enumerate(zip(*outcomes, strict=True)):
            pairs = list(zip([(max(1 - high, 0), 1 - low), *weights], column, strict=True))
            lo = Fraction(sum(r[1 if x < 0 else 0] * x for r, (x, _) in pairs))
            hi = Fraction(sum(r[0 if x < 0 else 1] * x for r, (_, x) in pairs))
            require(follows(vbars[n - 1][m], (lo, hi), exact), f"Vbar({n},{m}) breaks (4')")
    require(follows(bounds(value, exact), vbars[0][units], exact), "the value is not Vbar(1,M)")
    return stated, repeats_from


def data_lines(instance: Any, is_wide: bool) -> list[str]:
    size, targets = instance["units"] + 1, instance["targets"]
    chances = [f"r_{i} = {brief(each['probability'])}" for i, each in enumerate(targets, 1)]
    rows = [(f"{name}0..) = {brief(row)}", len(row)) for name, row in named_rows(instance)]
    until = " up to the last q listed" if "rate" in instance["horizon"] else ""
    note = f"(r and R by period; the last value holds{until})"
    if is_wide:
        return [f"  {line}" for line in (*chances, *(text for text, _ in rows), note)]
    notes = [f"{row} (the last holds for larger j)" if count < size else row for row, count in rows]
    return [f"  {r}; {row}" for r, row in zip(chances, notes, strict=True)]


def check(certificate: Any) -> list[str]:
    """What the certificate establishes, line by line; or else Invalid or Unreadable is raised."""
    if type(certificate) is not dict or certificate.get("certificate") != "seqalloc":
        raise Unreadable("it is not a seqalloc certificate")
    if repr(certificate.get("format")) not in ("1", "2"):
        raise Unreadable("this checker reads formats 1 and 2 only")
    keys = "format", "certificate", "kind", "origin", "instance", "assumptions", "value", "periods"
    version, _, kind, origin, instance, assumptions, value, periods = fields(certificate, *keys)
    require(kind in ("exact", "enclosure"), "kind must be exact or enclosure")
    exact, instance = kind == "exact", instance if version == 2 else widened(instance)
    stated, repeats_from = check_tables(instance, periods, value, exact)
    require(assumptions == brackets(instance), "the assumptions listed are not those in the data")
    units, horizon, count = instance["units"], instance["horizon"], len(periods)
    tail = "any probabilities whatever" if "then" in horizon else f"0 in period {count}"
    tail = f"for ever the cycle {brief(horizon['then'])}" if repeats_from else tail
    start = f"{brief(horizon['q'])}; then " if horizon["q"] else ""
    span = f"every period (from {repeats_from} on they repeat)" if repeats_from else ""
    states, rate = count * (units + 1) * len(instance["targets"]), horizon.get("rate")
    proviso = f"  provided that after period {count} every R(j) <= {rate} j, with any r,"
    lines = [
        f"For the instance with M = {units} and",
        *data_lines(instance, version == 2),
        f"  q_1, q_2, ... = {start}{tail}",
        *([proviso] if rate else []),
        f"it is established that, in {span or f'periods 1 to {count}'} and for m = 0..{units}:",
        f"  V and Vbar {'are exactly as listed' if exact else 'lie within the listed bounds'};",
        f"  k is the smallest maximiser in {stated} of {states} listed states"
        + ("." if exact else ", and is not stated in any others."),
        f"In particular Vbar(1,{units}) {'=' if exact else 'is in'} {shown(value)}.",
    ]
    if assumptions:
        lines.append(f"Assumed, not checked: {len(assumptions)} brackets of irrational data.")
        lines += [f"  {line}" for line in assumptions[:4]] + (["  ..."] if assumptions[4:] else [])
    if listed(origin, "origin", 0, ANY):
        lines.append("Not checked: that the data come from these formulas, as the issuer says.")
        lines += [f"  {line!a}" for line in origin]
    return lines


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is given twice")
    return dict(pairs)


def parse(content: bytes) -> Any:
    try:
        return json.loads(content, object_pairs_hook=unique_keys)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is not JSON: {error}") from None


def main(arguments: list[str]) -> int:
    try:
        if len(arguments) != 1:
            raise Unreadable("give the path of one certificate")
        with open(arguments[0], "rb") as file:
            print("VALID.", "\n".join(check(parse(file.read()))))
    except Invalid as error:
        print(f"INVALID: {error}. Nothing is established.")
        return 1
    except (Unreadable, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
