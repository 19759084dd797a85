"""The merge in doubles, which certifies k wherever it is further from a tie than they can err."""

import numpy as np

from exact.progress import tracked
from exact.solvers.concave.rounded_data import NEVER_TAKEN, Rounded
from exact.solvers.corners import Guess


def by_sorting(data: Rounded, window: range) -> Guess:
    """k in the periods of the window, for any concave rewards."""
    units, last, (_, targets, widest) = data.units, len(data.qs), data.offers.shape
    bests = data.highs.max(axis=1, initial=NEVER_TAKEN)
    starts = np.arange(widest, dtype=np.intp) + units + 1
    row_starts = (units + 2) * np.arange(targets, dtype=np.intp)[:, None]
    k, doubts = np.empty((len(window), targets, units + 1), np.min_scalar_type(units)), {}
    salvage, has_salvage = data.salvage[::-1], data.salvage.any()
    later = np.zeros(units)  # the increments of Vbar(n+1, .), in rising order
    for n in tracked(range(last, window[0] - 1, -1), last - window[0] + 1, "solving"):
        kind, chances, kept = data.kinds[n - 1], data.chances[n - 1], later * data.qs[n - 1]
        if has_salvage:
            kept += data.endings[n - 1] * salvage
        width = int(np.count_nonzero(bests[kind] >= kept[:widest]))
        both = np.empty((targets, units + width))
        both[:, :units], both[:, units:] = kept, data.offers[kind, :, :width][:, ::-1]
        both.sort(axis=1, kind="stable")  # in linear time, since it is two sorted runs
        later = chances[0] * kept + chances[1:] @ both[:, width:]
        later.sort(kind="stable")  # a sum may round differently from one column to the next
        if n in window:
            lows, below = data.lows[kind, :, :width], kept.searchsorted(data.highs[kind, :, :width])
            # Where k rises for each offer, if every kept increment that may lose to it does.
            rises_at = np.minimum(starts[:width] - below, units + 1)
            is_unsure = (kept[below - 1] >= lows) & (below > 0) & (rises_at <= units)
            if is_unsure.any():
                latest = starts[:width] - kept.searchsorted(lows)
                doubts[n] = min(int(latest[is_unsure].max()), units)
            rises = np.zeros((targets, units + 2), dtype=k.dtype)
            rises.reshape(-1)[rises_at + row_starts] = 1
            rises[:, :-1].cumsum(axis=1, dtype=rises.dtype, out=k[n - window[0]])
    return Guess(k, doubts, data.value(later), data.rate)
