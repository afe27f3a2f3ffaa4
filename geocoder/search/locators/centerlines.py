"""The centerline locator: the sides whose ranges hold a number, or else come nearest to it."""

import numpy as np

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas, AtlasSides, parity_of_number
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.scores import MATCH_SCORE, STREET_TYPO_LENGTH, Reason, Reasons
from parsing.addresses.street import plain_words, standard_key
from parsing.text import PARITY_WORDS


def on_centerlines(atlas: Atlas, house: House) -> list[Hit]:
    """Find the sides that hold a house's number."""
    sides = atlas.sides
    if not sides:
        return []
    address = house.address
    parity = parity_of_number(house.number)
    rows = [row for row in _around(sides, house) if sides.parity[row] & parity and sides.prefix[row] == address.prefix]
    if not rows:
        return []
    rows, elsewhere = house.town.narrow(rows, sides.towns)
    reasons = house.differences + house.town.reasons + _short_name(house) + elsewhere + (Reason.INTERPOLATED,)
    suffix = f" {address.suffix}" if address.suffix else ""
    label = f"{address.prefix}{house.number}{suffix} {house.street}"
    return [
        sides.hit(row, Method.CENTERLINE, label=label, street=house.street, reasons=reasons, number=house.number)
        for row in rows
    ]


def beyond_its_alias(atlas: Atlas, house: House) -> bool:
    """Say whether a house was named by an alias that only other blocks of its street go by."""
    return house.segments is not None and atlas.sides is not None and not _around(atlas.sides, house)


def _around(sides: AtlasSides, house: House) -> list[int]:
    rows = sides.index.around(house.street, house.number)
    if house.segments is None:
        return rows
    return [row for row in rows if sides.segment[row] in house.segments]


def _short_name(house: House) -> Reasons:
    if Difference.TYPO in house.differences and max(map(len, plain_words(house.street))) < STREET_TYPO_LENGTH:
        return (Reason.SHORT_NAME,)
    return ()


def settled_by(points: list[Hit], atlas: Atlas, house: House) -> bool:
    """Say whether some points leave no community in which a centerline could be a rival."""
    if not points:
        return False
    return len(atlas.towns.keys) <= 1 or (bool(house.town.key) and points[0].score >= MATCH_SCORE)


def apart_from(points: list[Hit], ranged: list[Hit]) -> list[Hit]:
    """Keep the centerline hits in communities that have no point. A blank community could be any of them."""
    if not points:
        return ranged
    pointed = {hit.community for hit in points}
    if "" in pointed:
        return []
    return [hit for hit in ranged if hit.community and hit.community not in pointed]


def points_over_ranges(hits: list[Hit]) -> list[Hit]:
    """Roads and points may spell one street two ways; its point still comes before its range."""
    if len(hits) == 1:
        return hits
    pointed = {(standard_key(hit.street), hit.community) for hit in hits if hit.method is Method.POINT}
    return [
        hit for hit in hits if hit.method is Method.POINT or (standard_key(hit.street), hit.community) not in pointed
    ]


def nearest_ranges(atlas: Atlas, houses: list[House]) -> list[Hit]:
    """Suggest the ranges on either side of numbers that none holds."""
    sides = atlas.sides
    if not sides:
        return []
    return [_range_hit(sides, row, house) for house in houses for row in _below_and_above(sides, house)]


def _below_and_above(sides: AtlasSides, house: House) -> list[int]:
    rows = _likeliest_ranges(sides, house)
    below = rows[sides.low[rows] <= house.number]
    above = rows[sides.low[rows] > house.number]
    highest_first = below[np.argsort(-sides.high[below])]
    lowest_first = above[np.argsort(sides.low[above])]
    return highest_first[:1].tolist() + lowest_first[:1].tolist()


def _likeliest_ranges(sides: AtlasSides, house: House) -> np.ndarray:
    """Return a street's ranges: those in the house's town and of its parity, if any are."""
    rows = sides.index.on_street(house.street)
    rows = rows[sides.high[rows] >= 0]
    if house.town.key:
        in_town = [row for row in rows if house.town.key in sides.towns[row]]
        rows = np.array(in_town) if in_town else rows
    shared_parity = np.asarray(sides.parity)[rows] & parity_of_number(house.number)
    return rows[shared_parity != 0] if shared_parity.any() else rows


def _range_hit(sides: AtlasSides, row: int, house: House) -> Hit:
    label = f"{sides.low[row]}-{sides.high[row]} {house.street} ({PARITY_WORDS[sides.parity[row]]})"
    reasons = (*house.differences, Reason.NEAREST_RANGE)
    return sides.hit(row, Method.RANGE, label=label, street=house.street, reasons=reasons, number=house.number)
