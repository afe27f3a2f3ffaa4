"""Searching intervals of integers. No search costs more than what it finds, however the intervals lie."""

from functools import cached_property

import numpy as np

from parsing.columnar.frames import spans

Pairs = tuple[np.ndarray, np.ndarray]


class Intervals:
    """Sorted by low end, with the highest end so far, intervals answer by bisection. ``rows`` name them."""

    def __init__(self, low: np.ndarray, high: np.ndarray, rows: np.ndarray) -> None:
        order = np.argsort(low, kind="stable")
        self.rows = rows[order]
        self.low = low[order]
        are_points = np.array_equal(low, high)  # which then need one array, not three
        self.high = self.low if are_points else high[order]
        self.reach = self.low if are_points else np.maximum.accumulate(self.high)

    def first(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Return the position of the first interval that meets each low..high, or -1."""
        at = np.minimum(_search(self.reach, low), len(self.reach) - 1)
        return np.where((self.low[at] <= high) & (self.reach[at] >= low), at, -1)

    def meeting(self, low: np.ndarray, high: np.ndarray, most: int) -> Pairs:
        """Pair each low..high with the positions of at ``most`` so many intervals that meet it, in order."""
        asked = [np.empty(0, np.intp)]
        found = [np.empty(0, np.intp)]
        asking = np.arange(len(low))
        wanted = np.full(len(low), most)
        for layer in self._layers:
            start = _search(layer.high, low[asking])
            stop = np.minimum(_search(layer.low, high[asking] + 1), start + wanted)
            which, at = spans(start, stop)
            asked.append(asking[which])
            found.append(layer.rows[at])
            wanted = wanted - (stop - start)
            goes_on = (stop > start) & (wanted > 0)
            asking = asking[goes_on]
            wanted = wanted[goes_on]
            if not len(asking):
                break
        pairs = np.concatenate(asked), np.concatenate(found)
        order = np.lexsort(pairs[::-1]) if len(self._layers) > 1 else slice(None)
        return pairs[0][order], pairs[1][order]

    @cached_property
    def _layers(self) -> list["Intervals"]:
        """Each interval lies within one of the layer before. In a layer, those that meet a number stand together."""
        layers = []
        left = np.arange(len(self.low))
        while len(left):
            is_outer = self.high[left] == np.maximum.accumulate(self.high[left])
            outer = left[is_outer]
            layers.append(Intervals(self.low[outer], self.high[outer], outer))
            left = left[~is_outer]
        return layers

    def joined(self, step: int) -> "Intervals":
        """Return the runs that the intervals make, where one follows another within ``step``."""
        begins = np.flatnonzero(np.append(True, self.low[1:] > self.reach[:-1] + step))
        finishes = np.append(begins[1:], len(self.low)) - 1
        return Intervals(self.low[begins], self.reach[finishes], self.rows[begins])

    def blocks(self, numbers: np.ndarray) -> tuple[Pairs, Pairs]:
        """Cut the intervals into aligned blocks of 1, 2, 4, ... numbers, of which each has only a few dozen.

        Returns the (number, block) pairs and the (interval, block) pairs. An interval holds a number if and only if
        they share a block, and then they share just one.
        """
        low = self.low.copy()
        stop = self.high + 1
        of_numbers = [np.empty((2, 0), np.int64)]
        of_intervals = [np.empty((2, 0), np.int64)]
        count = 0
        while (low < stop).any():
            at_low = np.flatnonzero((low < stop) & (low % 2 == 1))
            at_stop = np.flatnonzero((low < stop) & (stop % 2 == 1))
            places = np.concatenate([low[at_low], stop[at_stop] - 1])
            used = np.intersect1d(places, numbers)
            for pairs, rows, own in (
                (of_intervals, np.concatenate([at_low, at_stop]), places),
                (of_numbers, np.arange(len(numbers)), numbers),
            ):
                is_used = np.isin(own, used)
                pairs.append(np.stack([rows[is_used], count + np.searchsorted(used, own[is_used])]))
            count += len(used)
            low, stop, numbers = (low + 1) // 2, stop // 2, numbers // 2
        number, its_block = np.hstack(of_numbers)
        interval, own_block = np.hstack(of_intervals)
        return (number, its_block), (interval, own_block)


def _search(ordered: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Bisect for many values. Taking them in order keeps a large table in the processor's cache."""
    if len(ordered) < 50_000 or len(values) < 5_000:
        return np.searchsorted(ordered, values)
    order = np.argsort(values)
    found = np.empty(len(values), np.intp)
    found[order] = np.searchsorted(ordered, values[order])
    return found
