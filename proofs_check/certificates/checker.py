"""Checks a seqalloc certificate of format 1.  Usage: python THIS_FILE CERTIFICATE

It needs only Python's standard library. It shares no code with the solvers, to be independent of
them, and solves nothing: it tests the given tables against

    V(n,m;i)  = max over j = 0..m of  R_i(j) + q_n Vbar(n+1, m-j)        (3')
    Vbar(n,m) = r_0 q_n Vbar(n+1,m) + sum over i of r_i V(n,m;i)         (4')

Every number is held as bounds (lo, hi), which are equal when it is exact. An exact table must
meet the equations with equality. They have one bounded solution: by induction from the last
period, or on a cycle because the product of its q's is below 1, which makes it a contraction.
In an enclosure the lower table must be at most, and the upper at least, the right sides. These
never fall as R, q or Vbar >= 0 rise, so by induction the truth lies between the tables.

Exit code: 0 valid, 1 invalid, 2 not readable as a certificate.
"""

import json
import re
import sys
from decimal import Decimal
from fractions import Fraction
from math import lcm, prod
from typing import Any

Bounds = tuple[Fraction, Fraction]
ZERO = Fraction(0), Fraction(0)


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


def brackets(instance: Any) -> list[str]:
    """The data that are given as bounds. That these hold the true numbers is not checked."""
    data = {f"q_{n}": q for n, q in enumerate(instance["horizon"]["q"], 1)}
    for i, target in enumerate(instance["targets"], 1):
        data.update({f"R_{i}({j})": reward for j, reward in enumerate(target["rewards"])})
    return [f"{name} is in {shown(item)}" for name, item in data.items() if type(item) is dict]


def maxima(rewards: list[Bounds], kept: list[Bounds]) -> list[tuple[Bounds, int | None]]:
    """For each m: bounds on the right side of (3'), and its smallest maximiser if they fix it."""
    scale = lcm(*(x.denominator for pair in rewards + kept for x in pair))  # integers are faster
    padded = rewards + rewards[-1:] * (len(kept) - len(rewards))
    (r_lo, r_hi), (kept_lo, kept_hi) = (
        [[x.numerator * (scale // x.denominator) for x in side] for side in zip(*row, strict=True)]
        for row in (padded, kept)
    )
    # A j that earns no more than a smaller one is never k: a kept unit can be left unused.
    useful = [j for j in range(len(rewards)) if j == 0 or r_hi[j] > max(r_lo[:j])]
    found = []
    for m in range(len(kept)):
        lows = [r_lo[j] + kept_lo[m - j] for j in range(m + 1)]
        highs = [r_hi[j] + kept_hi[m - j] for j in range(m + 1)]
        best = max(lows)
        # Nor is one that is surely beaten, or surely matched by a smaller j.
        sure = lows.index(best)
        left = [j for j in useful if j <= m and highs[j] >= best + (j > sure)]
        k = left[0] if len(left) == 1 else None
        found.append(((Fraction(best, scale), Fraction(max(highs), scale)), k))
    return found


def follows(stated: Bounds, derived: Bounds, exact: bool) -> bool:
    return stated == derived if exact else stated[0] <= derived[0] and derived[1] <= stated[1]


def read_horizon(horizon: Any, exact: bool) -> tuple[list[Bounds], int | None]:
    """q_n for each listed period, and the period that follows the last one, if it is known."""
    has_end = type(horizon) is dict and "then" not in horizon
    prefix, then = [*fields(horizon, "q"), None] if has_end else fields(horizon, "q", "then")
    prefix = listed(prefix, "q", 0, float("inf"))
    cycle = listed(then, "then", 1, float("inf")) if exact and not has_end else []
    require(has_end or exact or then == "unknown", 'in an enclosure, then must be "unknown"')
    qs = [bounds(q, exact) for q in prefix + cycle]
    require(all(lo >= 0 and 0 < hi <= 1 for lo, hi in qs), "a listed q is not in (0, 1]")
    if cycle:
        require(prod(hi for _, hi in qs[len(prefix) :]) < 1, "the cycle never ends: its q's are 1")
    return qs + [ZERO] * has_end, len(prefix) + 1 if cycle else None


def check(certificate: Any) -> list[str]:
    """What the certificate establishes, line by line; or else Invalid or Unreadable is raised."""
    if type(certificate) is not dict or certificate.get("certificate") != "seqalloc":
        raise Unreadable("it is not a seqalloc certificate")
    if repr(certificate.get("format")) != "1":
        raise Unreadable("this checker reads format 1 only")
    keys = "format", "certificate", "kind", "origin", "instance", "assumptions", "value", "periods"
    _, _, kind, origin, instance, assumptions, value, periods = fields(certificate, *keys)
    require(kind in ("exact", "enclosure"), "kind must be exact or enclosure")
    exact = kind == "exact"
    units, targets, horizon = fields(instance, "units", "targets", "horizon")
    require(type(units) is int and units >= 0, "units must be a whole number")
    size, chances, rewards = units + 1, [], []
    for target in listed(targets, "targets", 1, float("inf")):
        _, chance, row = fields(target, "name", "probability", "rewards")
        chances.append(rational(chance))
        rewards.append([bounds(reward, exact) for reward in listed(row, "rewards", 1, size)])
        require(rewards[-1][0] == ZERO, "R(0) must be 0")
    require(min(chances) >= 0 and sum(chances) <= 1, "the r_i are not probabilities")
    weights = [1 - sum(chances), *chances]
    qs, repeats_from = read_horizon(horizon, exact)
    require(assumptions == brackets(instance), "the assumptions listed are not those in the data")

    vbars = []
    for n, period in enumerate(listed(periods, "periods", max(len(qs), 1), len(qs)), 1):
        number, vbar, _ = fields(period, "n", "vbar", "targets")
        require(type(number) is int and number == n, f"period {n} has the wrong number")
        vbars.append([bounds(x, exact) for x in listed(vbar, f"Vbar({n},.)", size, size)])
    # Whatever follows, spending nothing earns 0, and no unit earns more than `most`.
    appearing = [row for chance, row in zip(chances, rewards, strict=True) if chance]
    most = max([ZERO[1], *(row[j][1] / j for row in appearing for j in range(1, len(row)))])
    after = vbars[repeats_from - 1] if repeats_from else [(ZERO[0], most * m) for m in range(size)]

    stated = 0
    for n, (q, later, period) in enumerate(zip(qs, [*vbars[1:], after], periods, strict=True), 1):
        kept = [(q[0] * lo, q[1] * hi) for lo, hi in later]
        outcomes = [kept]
        for i, table in enumerate(listed(period["targets"], "targets", *[len(targets)] * 2), 1):
            v, k = (
                listed(row, f"V or k({n},.;{i})", size, size) for row in fields(table, "v", "k")
            )
            outcomes.append([bounds(x, exact) for x in v])
            for m, (right_side, smallest) in enumerate(maxima(rewards[i - 1], kept)):
                at = f"({n},{m};{i})"
                require(follows(outcomes[i][m], right_side, exact), f"V{at} breaks (3')")
                if exact or k[m] is not None:
                    is_shown = type(k[m]) is int and k[m] == smallest
                    require(is_shown, f"k{at} is not shown to be the smallest maximiser")
                    stated += 1
        for m, column in enumerate(zip(*outcomes, strict=True)):
            pairs = list(zip(weights, column, strict=True))
            lo, hi = (sum((r * x[side] for r, x in pairs), ZERO[0]) for side in (0, 1))
            require(follows(vbars[n - 1][m], (lo, hi), exact), f"Vbar({n},{m}) breaks (4')")
    require(follows(bounds(value, exact), vbars[0][units], exact), "the value is not Vbar(1,M)")

    lines = [f"For the instance with M = {units} and"]
    for i, target in enumerate(targets, 1):
        last = " (the last holds for larger j)" * (len(target["rewards"]) < size)
        row = brief(target["rewards"]) + last
        lines.append(f"  r_{i} = {brief([target['probability']])}; R_{i}(0..) = {row}")
    if repeats_from:
        tail = f"for ever the cycle {brief(horizon['then'])}"
    else:
        tail = "any probabilities whatever" if "then" in horizon else f"0 in period {len(qs)}"
    start = f"{brief(horizon['q'])}; then " * bool(horizon["q"])
    covered = f"every period (from {repeats_from} on they repeat)" if repeats_from else None
    covered, states = covered or f"periods 1 to {len(qs)}", len(qs) * size * len(targets)
    lines += [
        f"  q_1, q_2, ... = {start}{tail}",
        f"it is established that, in {covered} and for m = 0..{units}:",
        f"  V and Vbar {'are exactly as listed' if exact else 'lie within the listed bounds'};",
        f"  k is the smallest maximiser in {stated} of {states} listed states"
        + ("." if exact else ", and is not stated in any others."),
        f"In particular Vbar(1,{units}) {'=' if exact else 'is in'} {shown(value)}.",
    ]
    if assumptions:
        lines.append(f"Assumed, not checked: {len(assumptions)} brackets of irrational data.")
        lines += [f"  {line}" for line in assumptions[:4]] + ["  ..."] * (len(assumptions) > 4)
    if listed(origin, "origin", 0, float("inf")):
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
