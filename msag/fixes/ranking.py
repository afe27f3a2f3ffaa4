"""The order in which fixes recover the most records soonest."""

import heapq
from collections import Counter
from collections.abc import Mapping
from itertools import combinations

Needs = Mapping[frozenset[int], int]
"""How many records need exactly each set of fixes."""


def rank(tiers: list[Needs]) -> list[int]:
    """Order fixes greedily, one tier after another. Fixes that only help together are weighed together.

    >>> rank([{frozenset({1}): 3, frozenset({2, 3}): 10, frozenset({1, 4}): 1}])
    [2, 3, 1, 4]
    """
    order: dict[int, None] = {}
    for needs in tiers:
        _rank_tier(needs, order)
    return list(order)


def _rank_tier(needs: Needs, order: dict[int, None]) -> None:
    waiting: Counter[frozenset[int]] = Counter()
    containing: dict[int, set[frozenset[int]]] = {}
    queue: list[tuple[float, list[int]]] = []

    def worth(fixes: frozenset[int]) -> float:
        if len(fixes) == 1:
            return waiting[fixes]
        return sum(
            waiting[frozenset(part)] for size in range(len(fixes)) for part in combinations(fixes, size + 1)
        ) / len(fixes)

    def wait(fixes: frozenset[int], records: int) -> None:
        if fixes:
            waiting[fixes] += records
            for fix in fixes:
                containing.setdefault(fix, set()).add(fixes)

    for fixes, records in needs.items():
        wait(frozenset(fix for fix in fixes if fix not in order), records)
    queue += [(-worth(fixes), sorted(fixes)) for fixes in waiting]
    heapq.heapify(queue)
    while queue:
        bundle = heapq.heappop(queue)[1]
        if frozenset(bundle) not in waiting:
            continue
        for fix in sorted(bundle, key=lambda fix: -waiting[frozenset({fix})]):
            order[fix] = None
            for fixes in containing.pop(fix):
                if records := waiting.pop(fixes, 0):
                    wait(rest := fixes - {fix}, records)
                    if rest:
                        heapq.heappush(queue, (-worth(rest), sorted(rest)))
