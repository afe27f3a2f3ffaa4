"""The order in which fixes recover the most records soonest."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

SetsNeeded = Mapping[frozenset[int], int]
"""How many records need exactly each set of fixes."""


def rank(tiers: Sequence[SetsNeeded]) -> list[int]:
    """Order fixes greedily, one tier after another. Fixes that only help together are weighed together.

    >>> rank([{frozenset({1}): 3, frozenset({2, 3}): 10, frozenset({1, 4}): 1}])
    [2, 3, 1, 4]
    """
    order: list[int] = []
    for needs in tiers:
        order += _Waiting(needs, applied=set(order)).best_first()
    return order


class _Waiting:
    """The records that still fail, counted by the set of fixes that each still needs."""

    def __init__(self, needs: SetsNeeded, applied: set[int]) -> None:
        self._records: Counter[frozenset[int]] = Counter()
        self._sets_with: dict[int, set[frozenset[int]]] = {}
        for fixes, records in needs.items():
            self._wait(fixes - applied, records)
        self._queue = [self._entry(fixes) for fixes in self._records]
        heapq.heapify(self._queue)

    def best_first(self) -> Iterator[int]:
        while self._queue:
            _, bundle = heapq.heappop(self._queue)
            if frozenset(bundle) not in self._records:  # one of its fixes was applied after it was queued
                continue
            for fix in sorted(bundle, key=lambda fix: -self._records[frozenset({fix})]):
                self._apply(fix)
                yield fix

    def _wait(self, fixes: frozenset[int], records: int) -> None:
        if fixes:
            self._records[fixes] += records
        for fix in fixes:
            self._sets_with.setdefault(fix, set()).add(fixes)

    def _apply(self, fix: int) -> None:
        for fixes in self._sets_with.pop(fix):
            records = self._records.pop(fixes, 0)
            rest = fixes - {fix}
            if records and rest:
                self._wait(rest, records)
                heapq.heappush(self._queue, self._entry(rest))

    def _entry(self, fixes: frozenset[int]) -> tuple[float, list[int]]:
        """A bundle is worth the records that it and its parts recover, for each fix that it takes."""
        if len(fixes) == 1:
            return -self._records[fixes], list(fixes)
        parts = (part for size in range(1, len(fixes) + 1) for part in combinations(fixes, size))
        recovered = sum(self._records[frozenset(part)] for part in parts)
        return -recovered / len(fixes), sorted(fixes)
