"""The equations and the seven claims on a finite horizon, transcribed with `Fraction`.

It makes the same comparisons as `check`, in the way that one would write them first.
"""

from fractions import Fraction

from tests.oracles import plain_data


def solve(units, chances, rewards, qs, after=None):
    later, periods = after or [Fraction(0)] * (units + 1), []
    nothing = 1 - sum(chances)
    for q in reversed(qs):
        v, k = [], []
        for reward in rewards:
            totals = [
                [reward[j] + q * later[m - j] for j in range(m + 1)] for m in range(units + 1)
            ]
            v.append([max(row) for row in totals])
            k.append([row.index(best) for row, best in zip(totals, v[-1], strict=True)])
        later = [
            nothing * q * later[m] + sum(r * row[m] for r, row in zip(chances, v, strict=True))
            for m in range(units + 1)
        ]
        periods.append((later, v, k))
    return periods[::-1]


def contraction(data, qs, truth, start_at, cuts):
    for cut in cuts:
        start = start_at(cut)
        at_cut = truth[min(cut, len(truth)) - 1][0]
        bound = max(abs(a - b) for a, b in zip(start, at_cut, strict=True))
        approximation = solve(*data, qs[: cut - 1], start)
        for n in reversed(range(cut - 1)):
            bound *= qs[n]
            yield from (
                abs(a - b) <= bound for a, b in zip(approximation[n][0], truth[n][0], strict=True)
            )


def check(instance):
    """For each claim, the outcome of each comparison."""
    units, last = instance.units, instance.horizon.periods
    data = units, *plain_data(instance)
    qs = [instance.horizon.q(n) for n in range(1, last + 1)]
    base = solve(*data, qs)
    found = {
        name: [] for name in ("lemma1", "lemma2", "theorem1", "lemma3", "theorem2", "corollary")
    }
    for n, (vbar, v, k) in enumerate(base):
        for row in (vbar, *v):
            found["lemma2"] += [row[m] <= row[m + 1] for m in range(units)]
            found["lemma2"] += [row[m + 1] - row[m] <= row[m] - row[m - 1] for m in range(1, units)]
        for i, row in enumerate(k):
            found["theorem1"] += [row[m] <= row[m + 1] for m in range(units)]
            found["theorem1"] += [row[m + 1] <= row[m] + 1 for m in range(units)]
            if n + 1 < last:
                found["corollary"] += [row[m] <= base[n + 1][2][i][m] for m in range(units + 1)]

    for step in (Fraction(1, 1000), Fraction(9, 10)):
        for chosen in [*([n] for n in range(last) if qs[n] < 1), range(last)]:
            higher = [q + (1 - q) * step if n in chosen else q for n, q in enumerate(qs)]
            higher += [Fraction(0)] * bool(higher[-1])
            raised = solve(*data, higher)
            for (low, _, k), (high, _, raised_k) in zip(
                base[: chosen[-1] + 1], raised, strict=False
            ):
                found["lemma3"] += [
                    low[m + 1] - low[m] <= high[m + 1] - high[m] for m in range(units)
                ]
                for row, raised_row in zip(k, raised_k, strict=True):
                    found["theorem2"] += [a <= b for a, b in zip(raised_row, row, strict=True)]

    cuts = [*(c for c in (2, 4, 8) if c <= last), last + 1]
    height = 2 * max(max(row) for row in data[2]) * units + 1
    for start in ([Fraction(0)] * (units + 1), [height * (m % 2) for m in range(units + 1)]):
        found["lemma1"] += contraction(data, qs, base, lambda _, start=start: start, cuts)
    found["lemma4"] = list(
        contraction(data, higher, raised, lambda cut: base[min(cut, last) - 1][0], cuts)
    )
    return found
