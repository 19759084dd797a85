"""Some of the batches that a search has solved, kept for testing guesses, in doubles.

A guess that passes has only earned an attempt at a proof.
"""

from collections.abc import Iterator

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.batch_walk import Array
from proofs_check.claims.costs import Shape
from proofs_check.claims.meaning import idleness
from proofs_check.claims.writing import rebuilt
from proofs_check.searching.screening import Screen

_MOST_FINITE, _MOST_ENDLESS, _MOST_IN_A_BATCH = 14, 6, 60
_ZERO = Node("number", (), "0")
_LARGEST = Shape(units=7, targets=4, periods=6, cycle=2)


class Samples:
    """Batches of small instances that meet the assumptions."""

    def __init__(self) -> None:
        self._batches: list[tuple[Shape, Screen]] = []

    def offer(self, shape: Shape, screen: Screen, is_admitted: Array) -> None:
        is_small = all(size <= most for size, most in zip(shape, _LARGEST, strict=True))
        is_new = all(shape != other for other, _ in self._batches)
        if is_small and is_new and (few := screen.sample(is_admitted, _MOST_IN_A_BATCH)):
            self._batches.append((shape, few))
            # The roomiest refute most, and so are asked first.
            self._batches.sort(key=lambda batch: _room(batch[0]), reverse=True)
            # Endless horizons have places of their own, as some assumptions are dull without them.
            finite = [batch for batch in self._batches if not batch[0].cycle]
            endless = [batch for batch in self._batches if batch[0].cycle]
            self._batches = finite[:_MOST_FINITE] + endless[:_MOST_ENDLESS]

    def _any_breaks(self, claim: Node) -> bool:
        return any(screen.breaks([claim]).any() for _, screen in self._batches)

    def survives(self, guess: Node) -> bool:
        """Whether none seems to break it, and some put it to the test."""
        guess = rebuilt(guess, _without_differences)
        return not self._any_breaks(guess) and self._any_breaks(idleness(guess))


def _signed_terms(number: Node, sign: int) -> Iterator[tuple[int, Node]]:
    if number.operation in ("+", "-"):
        left, right = number.arguments
        yield from _signed_terms(left, sign)
        yield from _signed_terms(right, sign if number.operation == "+" else -sign)
    else:
        yield sign, number


def _without_differences(part: Node) -> Node:
    """Rounding is judged by the size of each side, which a difference would hide."""
    if part.operation not in RELATIONS:
        return part
    left, right = part.arguments
    sides = {1: _ZERO, -1: _ZERO}
    for sign, term in (*_signed_terms(left, 1), *_signed_terms(right, -1)):
        sides[sign] = Node("+", (sides[sign], term))
    return Node(part.operation, (sides[1], sides[-1]))


def _room(shape: Shape) -> int:
    return min(shape.units, 4) * min(shape.periods, 4) * min(shape.targets, 3)
