"""The block locator: the middle of a street's hundred block, which is no house."""

import numpy as np

from geocoder.search.atlas import Atlas, AtlasPoints, AtlasSides
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.locators.centerlines import confined, short_name
from geocoder.search.scores import BLOCK_NUMBERS, Reason, Reasons


def on_blocks(atlas: Atlas, house: House) -> list[Hit]:
    """Find a block in each zone that it lies in: along its road, or else at the middle one of its points."""
    first = house.number - house.number % BLOCK_NUMBERS
    block = range(first, first + BLOCK_NUMBERS)
    label = f"{atlas.written_number(house.prefix, first)} BLOCK OF {house.meaning.street}"
    hits = _along_road(atlas.sides, house, block, label) if atlas.sides else []
    return hits or (_among_points(atlas.points, house, block, label) if atlas.points else [])


def _along_road(sides: AtlasSides, house: House, block: range, label: str) -> list[Hit]:
    street = house.meaning.street
    rows = sides.index.on_street(street)
    rows = rows[(sides.high[rows] >= block[0]) & (sides.low[rows] <= block[-1]) & (sides.prefix[rows] == house.prefix)]
    hits = []
    for zone, reasons in _by_zone(sides, confined(sides, rows.tolist(), house.meaning), house):
        low = np.maximum(sides.low[zone], block[0])
        high = np.minimum(sides.high[zone], block[-1])
        numbers = np.clip((low.min() + high.max()) // 2, low, high)
        nearest = np.abs(numbers - (low.min() + high.max()) // 2).argmin()
        number = int(numbers[nearest])
        # Another side with this number and parity is an overlapping range, and a rival.
        rivals = (
            (low <= number) & (high >= number) & (np.asarray(sides.parity)[zone] & sides.parity[zone[nearest]] != 0)
        )
        for row in {sides.segment[row]: row for row in np.array(zone)[rivals].tolist()}.values():
            hits.append(sides.hit(row, Method.CENTERLINE, label=label, street=street, reasons=reasons, number=number))
    return hits


def _among_points(points: AtlasPoints, house: House, block: range, label: str) -> list[Hit]:
    street = house.meaning.street
    rows = points.index.on_street(street)
    numbers = points.number[rows]
    rows = rows[(numbers >= block[0]) & (numbers <= block[-1]) & (points.prefix[rows] == house.prefix)]
    in_order = rows[np.argsort(points.number[rows], kind="stable")].tolist()
    zones = _by_zone(points, points.officially(in_order, house.meaning.official), house)
    return [
        points.hit(zone[len(zone) // 2], Method.POINT, label=label, street=street, reasons=why) for zone, why in zones
    ]


def _by_zone(part: AtlasSides | AtlasPoints, rows: list[int], house: House) -> list[tuple[list[int], Reasons]]:
    zones: dict[tuple[str, str], tuple[list[int], Reasons]] = {}
    for row, doubts in house.locality.narrow(rows, part.districts[rows]):
        reasons = (*house.reasons, *short_name(house.meaning.street, house.reasons), *doubts, Reason.BLOCK)
        zones.setdefault((part.community[row], part.esn[row]), ([], reasons))[0].append(row)
    return list(zones.values())
