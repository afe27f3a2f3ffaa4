import numpy as np

from geocoder.network import intervals
from geocoder.network.intervals import Intervals


def test_blocks_pair_a_number_once_with_each_interval_that_holds_it():
    chance = np.random.default_rng(1)
    low = chance.integers(0, 200, 60)
    held = Intervals(low, low + chance.integers(0, 90, 60), np.arange(60))
    numbers = np.arange(300)
    of_numbers, of_intervals = (list(zip(*pairs, strict=True)) for pairs in held.blocks(numbers))
    found = sorted((number, at) for number, block in of_numbers for at, own in of_intervals if own == block)
    assert found == [(n, at) for n in numbers for at in range(60) if held.low[at] <= n <= held.high[at]]


def test_one_long_interval_does_not_make_a_search_pass_all_the_short_ones(monkeypatch):
    tried = []
    spans = intervals.spans
    monkeypatch.setattr(
        intervals, "spans", lambda start, stop: tried.append((stop - start).sum()) or spans(start, stop)
    )
    starts = np.arange(1, 2001) * 10
    held = Intervals(np.append(0, starts), np.append(99_999, starts + 5), np.arange(2001))
    asked, _ = held.meeting(starts, starts, most=99)
    assert len(asked) == sum(tried) == 4000
