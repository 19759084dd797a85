"""Many big integers in one array, so that a weighted sum of them is one call to BLAS.

Each integer is a row of limbs in base 2^bits, held in doubles. The weights of any one sum total
less than 2^(52 - bits), and a limb stays below twice the base. So every product and partial sum is
a whole number below 2^53, and nothing is ever rounded.
"""

from typing import Any

import gmpy2
import numpy as np

from exact.arithmetic.rationals import big

# With more, a carry could pass the base.
MOST_WEIGHT_BITS = 24
# Limbs are worked on in blocks of about this many, to stay in the processor's cache.
_BLOCK = 80_000
# Rows grow by this many limbs, which also makes them a whole number of bytes.
_LIMBS_AT_ONCE = 8


def _cut(numbers: Any, bits: int) -> tuple[range, Any]:
    """Nonnegative machine integers in pieces of so many bits, a row for each shift."""
    shifts = range(0, max(1, int(numbers.max()).bit_length()), bits)
    return shifts, np.array([(numbers >> s) & ((1 << bits) - 1) for s in shifts], dtype=float)


class Integers:
    """`count` equal integers, and after them one that stays 0. None may ever pass `largest`."""

    def __init__(self, count: int, start: int, largest: int, terms: int, weight_bits: int) -> None:
        self.count, self.terms, self.weight_bits = count, terms, weight_bits
        self.bits = 51 - weight_bits
        # Memory is reused, since fresh pages cost more than the sums do.
        self._pages = [np.zeros((count + 1) * self._width(largest)) for _ in range(2)]
        self._scratch = np.empty((2, max(_BLOCK, terms * self._width(largest))))
        self._limbs = self._page(0, _LIMBS_AT_ONCE)
        self._limbs[:count, 0] = start

    def _width(self, number: int) -> int:
        return (number.bit_length() // (self.bits * _LIMBS_AT_ONCE) + 1) * _LIMBS_AT_ONCE

    def _page(self, which: int, width: int) -> Any:
        return self._pages[which][: (self.count + 1) * width].reshape(self.count + 1, width)

    def _turn_to(self, page: Any) -> None:
        page[self.count] = 0
        self._limbs = page
        self._pages.reverse()

    def _split(self, number: int) -> Any:
        octets = int(number).to_bytes(self._limbs.shape[1] * self.bits // 8, "little")
        digits = np.unpackbits(np.frombuffer(octets, dtype=np.uint8), bitorder="little")
        return digits.reshape(-1, self.bits) @ 2.0 ** np.arange(self.bits, dtype=float)

    def _joined(self, limbs: Any) -> int:
        whole, bits = limbs.astype(np.int64), self.bits
        low, high = (whole & ((1 << bits) - 1)).tolist(), (whole >> bits).tolist()
        return big(gmpy2.pack(low, bits) + (gmpy2.pack(high, bits) << bits))

    def values(self) -> list[int]:
        return list(map(self._joined, self._limbs[: self.count]))

    def dot(self, weights: Any) -> int:
        """The sum of the integers, each times its weight, which may be any machine integer."""
        shifts, pieces = _cut(weights, self.weight_bits + 1 - self.count.bit_length())
        sums = pieces @ self._limbs[: self.count]
        return sum(self._joined(row) << shift for shift, row in zip(shifts, sums, strict=True))

    def combine(
        self, weights: Any, sources: Any, bound: int, extra: tuple[Any, int] | None = None
    ) -> None:
        """Integer m becomes the sum of weights[t] times integer sources[t, m], at most `bound`.

        The weights must total less than 2^weight_bits. `extra` = (c, x) adds c[m] times x.
        """
        if (width := self._width(bound)) > (narrower := self._limbs.shape[1]):
            page = self._page(1, width)
            page[:, :narrower], page[:, narrower:] = self._limbs, 0
            self._turn_to(page)
        if extra:
            shifts, pieces = _cut(extra[0], self.weight_bits - 3)
            multiples = np.array([self._split(extra[1] << shift) for shift in shifts], dtype=float)
        width, weights = self._limbs.shape[1], weights.astype(float)
        page, rows = self._page(1, width), max(1, _BLOCK // (width * self.terms))
        for start in range(0, self.count, rows):
            block = slice(start, min(start + rows, self.count))
            sums = page[block].reshape(-1)
            old, spare = self._scratch[0, : self.terms * sums.size], self._scratch[1, : sums.size]
            self._limbs.take(sources[:, block], 0, old.reshape(self.terms, -1, width), "clip")
            np.matmul(weights, old.reshape(self.terms, -1), out=sums)
            if extra:
                np.matmul(pieces[:, block].T, multiples, out=spare.reshape(-1, width))
                sums += spare
            # No integer is negative or too long, so the top limb of a row never carries.
            carries = np.floor(np.multiply(sums, 2.0**-self.bits, out=spare), out=spare)
            sums[1:] += carries[:-1]
            sums -= np.multiply(carries, 2.0**self.bits, out=spare)
        self._turn_to(page)
