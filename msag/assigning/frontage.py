"""One side of a street as a lot sees it, and the gap in its numbers where the lot falls."""

from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msag.assigning.terms import MILE, Doubt, Note
from parsing.text import BOTH, ODD

HIGHEST = 999_999  # the most that NENA's Add_Number holds
USUAL_PER_MILE = 1000  # Oklahoma §2.13(l), for where nothing shows the county's own rate
ABREAST = 1.0  # meters along the street within which neither of two places comes first
_SEARCHED = 2000  # numbers on each side of an estimate


class Mark(NamedTuple):
    """A number, and how many meters past the lot it stands, going the way that the numbers rise."""

    along: float
    number: float


@dataclass(frozen=True, kw_only=True)
class Frontage:
    street: str
    prefix: str
    parity: int
    distance: float
    """Meters to the road, or how far the lot is out of line with a row of houses."""
    penalty: float = 1.0
    """How much less likely than its distance suggests it is that the lot is addressed from here."""
    neighbors: Sequence[Mark] = ()
    """Those on the same side, in order."""
    across: Sequence[Mark] = ()
    ends: tuple[Mark, Mark] | None = None
    """Those of the side's range, the low one first."""
    floor: int = 0
    ceiling: int = HIGHEST + 1
    """Both belong to other blocks, so a number must lie between them."""
    side: int = -1
    rises_forward: bool = True
    notes: tuple[Note, ...] = ()
    other_names: tuple[str, ...] = ()
    """Those that the GIS has for the same street."""

    @property
    def cost(self) -> float:
        return self.distance * self.penalty

    @property
    def before(self) -> Mark | None:
        return next((mark for mark in reversed(self.neighbors) if mark.along < -ABREAST), None)

    @property
    def after(self) -> Mark | None:
        return next((mark for mark in self.neighbors if mark.along > ABREAST), None)

    @property
    def gap(self) -> tuple[int, int]:
        """The numbers between which the lot's must lie to be in order."""
        before, after = self.before, self.after
        return int(before.number) if before else self.floor, int(after.number) if after else self.ceiling

    @property
    def can_tell(self) -> bool:
        return bool(self.neighbors or self.across or self.ends)

    @property
    def is_undrawn(self) -> bool:
        """Whether its street has no centerline here, in a GIS that has roads."""
        return any(note.code is Doubt.NO_CENTERLINE for note in self.notes)

    def fits(self, number: int) -> bool:
        return self.parity == BOTH or (number % 2 == 1) == (self.parity == ODD)

    def holds(self, number: float) -> bool:
        return bool(self.ends and self.ends[0].number <= number <= self.ends[1].number)

    def free(self, estimate: float, taken: Container[int]) -> list[int]:
        """Return the unused numbers of the gap that have the side's parity."""
        low, high = self.gap
        middle = int(min(max(estimate, low), high))
        numbers = range(max(low + 1, middle - _SEARCHED), min(high, middle + _SEARCHED))
        return [number for number in numbers if self.fits(number) and number not in taken]

    def estimate(self, per_mile: int = 0) -> float:
        """Return the number that the lot's place calls for, whether or not it is free."""
        if per_mile:
            return self._by_distance(per_mile / MILE)
        if abreast := [mark.number for mark in self.neighbors if abs(mark.along) <= ABREAST]:
            return sum(abreast) / len(abreast)
        below, above = self._guides()
        if below and above:
            share = -below.along / (above.along - below.along) if above.along > below.along else 0.5
            return below.number + share * (above.number - below.number)
        nearest = below or above or self.origin
        return nearest.number - nearest.along * self._rate()

    @property
    def origin(self) -> Mark:
        """What a distance rule measures from: the start of the range, or else the nearest address."""
        return self.ends[0] if self.ends else min(self.neighbors or self.across, key=lambda mark: abs(mark.along))

    def _by_distance(self, rate: float) -> float:
        return self.origin.number - self.origin.along * rate

    def _guides(self) -> tuple[Mark | None, Mark | None]:
        """Return the nearest marks on each hand. Houses that face each other are nearly equal (Oklahoma §2.13(k))."""
        below, above = self.before, self.after
        for mark in sorted([*self.across, *(self.ends or ())], key=lambda mark: abs(mark.along)):
            is_past_below = not below or (mark.along > below.along and mark.number >= below.number)
            is_short_of_above = not above or (mark.along < above.along and mark.number <= above.number)
            if is_past_below and is_short_of_above:
                below, above = (mark, above) if mark.along <= 0 else (below, mark)
        return below, above

    def _rate(self) -> float:
        """Return the numbers to a meter, as the street has them so far."""
        for marks in (self.ends or (), self.neighbors, self.across):
            if len(marks) > 1 and marks[-1].along - marks[0].along > ABREAST and marks[-1].number > marks[0].number:
                return (marks[-1].number - marks[0].number) / (marks[-1].along - marks[0].along)
        return USUAL_PER_MILE / MILE


def in_order(marks: Iterable[Mark]) -> list[Mark]:
    """Return the most marks whose numbers rise along the street. The others are out of order.

    >>> [mark.number for mark in in_order([Mark(0, 2), Mark(10, 90), Mark(20, 6), Mark(30, 8)])]
    [2, 6, 8]
    """
    ordered = sorted(marks, key=lambda mark: (round(mark.along, 1), mark.number))
    tails: list[int] = []
    earlier: list[int] = []
    for at, mark in enumerate(ordered):
        length = bisect_left(tails, mark.number, key=lambda tail: ordered[tail].number)
        earlier.append(tails[length - 1] if length else -1)
        tails[length : length + 1] = [at]
    kept = []
    at = tails[-1] if tails else -1
    while at >= 0:
        kept.append(ordered[at])
        at = earlier[at]
    return kept[::-1]


def turned(marks: Iterable[Mark]) -> list[Mark]:
    return [Mark(-mark.along, mark.number) for mark in marks]
