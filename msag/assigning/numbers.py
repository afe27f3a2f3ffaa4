"""From the gap in which some lots fall to a number for each."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from itertools import product
from string import ascii_uppercase

from msag.assigning.frontage import Frontage
from msag.assigning.terms import Address

HALF = "1/2"
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]  # those two read as digits
_SUFFIXES = [*_LETTERS, *map("".join, product(_LETTERS, repeat=2))]


def numbers_for(frontage: Frontage, estimates: Sequence[float], taken: Collection[int]) -> list[int | None]:
    """Give rising estimates in one gap rising numbers, each leaving room for the rest. None is left without room."""
    free = sorted({number for estimate in estimates for number in frontage.free(estimate, taken)})
    held = [number for number in free if frontage.holds(number)]
    if len(held) >= len(estimates) and all(map(frontage.holds, estimates)):
        free = held
    numbers: list[int | None] = []
    at = -1
    for done, estimate in enumerate(estimates[: len(free)]):
        last = len(free) - min(len(estimates), len(free)) + done
        at = min(max(_nearest(free, estimate), at + 1), last)
        numbers.append(free[at])
    return numbers + [None] * (len(estimates) - len(numbers))


def _nearest(numbers: list[int], estimate: float) -> int:
    after = bisect_left(numbers, estimate)
    return min(range(max(after - 1, 0), min(after + 1, len(numbers))), key=lambda at: abs(numbers[at] - estimate))


def shared_number(frontage: Frontage, estimate: float, taken: Collection[int]) -> int | None:
    """Return the number that a lot with no room shares: that of the address before it, so that it sorts in order."""
    low, high = frontage.gap
    fitting = [number for number in taken if low <= number <= high and frontage.fits(number)]
    return max((number for number in fitting if number <= estimate), default=min(fitting, default=None))


def with_suffix(address: Address, used: Collection[str]) -> Address:
    return address._replace(suffix=next(suffix for suffix in _SUFFIXES if suffix not in used))
