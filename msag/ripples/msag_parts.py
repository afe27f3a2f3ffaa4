"""Dividing an MSAG row whose numbers go different ways, into rows that each still begin and end on the road."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from parsing.text import BOTH, EVEN, ODD

Destination = tuple[str, ...]
"""The values of `moves.MOVABLE`."""


class Cell(NamedTuple):
    """Odd or even numbers of one row that nothing tells apart."""

    low: int
    high: int
    parity: int
    to: Destination
    is_known: bool
    """Whether any move speaks of them."""
    on_road: bool
    in_use: bool
    """Whether a telephone or an address point has the number."""


class Part(NamedTuple):
    low: int
    high: int
    parity: int
    to: Destination


def with_neighbors(cells: Sequence[Cell], here: Destination) -> list[Cell]:
    """Send numbers of which nothing is known the way of those around them. Between two ways, they stay ``here``."""
    known = [cell for cell in cells if cell.is_known]
    guides = {parity: [cell for cell in known if cell.parity == parity] or known for parity in (ODD, EVEN)}

    def guided(cell: Cell) -> Cell:
        at = bisect_left(guides[cell.parity], cell.low, key=lambda guide: guide.low)
        around = {guide.to for guide in guides[cell.parity][max(at - 1, 0) : at + 1]}
        return cell._replace(to=around.pop() if len(around) == 1 else here)

    return [cell if cell.is_known else guided(cell) for cell in cells]


def parts_of(cells: Sequence[Cell], row: Part) -> list[Part]:
    """Return a row's parts, lowest first. Between two parts, numbers that are on no road and not in use are left out.

    Odd and even stay together unless they go different ways.
    """
    kept = [cell for cell in cells if cell.on_road or cell.in_use]
    ways = {cell.to for cell in kept}
    if len(ways) <= 1:
        return [row._replace(to=next(iter(ways), row.to))]
    runs = _runs(kept)
    if row.parity != BOTH or all(max(cell.high for cell in run) < later[0].low for run, later in pairwise(runs)):
        return sorted(part for run in runs for part in _on_and_off_the_road(run, row.parity))
    halves = {parity: _runs([cell for cell in kept if cell.parity == parity]) for parity in (ODD, EVEN)}
    return sorted(part for parity, runs in halves.items() for run in runs for part in _on_and_off_the_road(run, parity))


def _runs(cells: Sequence[Cell]) -> list[list[Cell]]:
    return [list(run) for _, run in groupby(cells, lambda cell: cell.to)]


def _on_and_off_the_road(run: Sequence[Cell], parity: int) -> Iterator[Part]:
    """A row matches by its ends, so numbers in use beyond the road's get a row of their own."""
    on_road = [cell for cell in run if cell.on_road] or run
    low, high = on_road[0].low, max(cell.high for cell in on_road)
    yield Part(low, high, parity, run[0].to)
    for beyond in ([cell for cell in run if cell.high < low], [cell for cell in run if cell.low > high]):
        if beyond:
            yield Part(beyond[0].low, beyond[-1].high, parity, run[0].to)
