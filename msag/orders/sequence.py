"""Putting numbered events in an order that keeps some rules."""

from collections.abc import Callable, Iterator, Sequence
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import NamedTuple, TypeVar

import numpy as np

Kind = TypeVar("Kind")


class Before(NamedTuple):
    """Each event of ``first`` comes no later than its partner in ``then``."""

    first: np.ndarray
    then: np.ndarray


def in_rounds(
    count: int, rules: Sequence[Before], kind_of: Callable[[list[int]], Kind], kinds: Sequence[Kind]
) -> Iterator[tuple[Kind, list[int]]]:
    """Yield groups of events: all that can be done of one kind, then of the next, round and round.

    Events that wait for each other are one group.

    >>> circle = Before(np.array([1, 2, 2]), np.array([2, 1, 0]))
    >>> list(in_rounds(3, [circle], len, [1, 2]))
    [(2, [1, 2]), (1, [0])]
    """
    pairs = {pair for rule in rules for pair in zip(rule.first.tolist(), rule.then.tolist(), strict=True)}
    leader = _circles(count, pairs)
    groups: dict[int, list[int]] = {}
    for event in range(count):
        groups.setdefault(leader[event], []).append(event)
    sorter = TopologicalSorter[int](dict.fromkeys(groups, ()))
    for first, then in pairs:
        if leader[first] != leader[then]:
            sorter.add(leader[then], leader[first])
    sorter.prepare()
    ready: dict[Kind, list[list[int]]] = {kind: [] for kind in kinds}

    def has_ready(kind: Kind) -> bool:
        for each in sorter.get_ready():
            heappush(ready[kind_of(groups[each])], groups[each])
        return bool(ready[kind])

    while sorter.is_active():
        for kind in kinds:
            while has_ready(kind):
                group = heappop(ready[kind])
                yield kind, group
                sorter.done(leader[group[0]])


def _circles(count: int, pairs: set[tuple[int, int]]) -> dict[int, int]:
    """Give the events of each strongly connected component one leader, by Kosaraju's two searches."""
    later: list[list[int]] = [[] for _ in range(count)]
    earlier: list[list[int]] = [[] for _ in range(count)]
    for first, then in pairs:
        later[first].append(then)
        earlier[then].append(first)
    seen: set[int] = set()
    finished = [event for start in range(count) for event in _search(start, later, seen)]
    seen.clear()
    return {event: start for start in reversed(finished) for event in _search(start, earlier, seen)}


def _search(start: int, neighbours: list[list[int]], seen: set[int]) -> Iterator[int]:
    """Yield the unseen events that ``start`` leads to, each after all that it leads to itself."""
    path = [] if start in seen else [(start, iter(neighbours[start]))]
    seen.add(start)
    while path:
        step = next((each for each in path[-1][1] if each not in seen), None)
        if step is None:
            yield path.pop()[0]
        else:
            seen.add(step)
            path.append((step, iter(neighbours[step])))
