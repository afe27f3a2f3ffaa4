"""The centerline locator: the sides whose ranges hold a number, or else come nearest to it."""

from collections.abc import Sequence

import numpy as np

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas, AtlasSides, parity_of_number
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.leftovers import is_span, suffix_doubts, unit_doubts
from geocoder.search.scores import MATCH_SCORE, STREET_TYPO_LENGTH, Reason, Reasons, score
from geocoder.search.streets import Meaning
from parsing.addresses.address import Address
from parsing.addresses.street import plain_words, standard_key
from parsing.text import PARITY_WORDS


def on_centerlines(atlas: Atlas, house: House, points: Sequence[Hit] = ()) -> list[Hit]:
    """Find the sides that hold a house's number, in the communities where none of ``points`` stands for it."""
    sides = atlas.sides
    if not sides:
        return []
    address = house.address
    parity = parity_of_number(house.number)
    rows = [row for row in _around(sides, house.meaning, house.number, house.prefix) if sides.parity[row] & parity]
    kept = sides.narrow(rows, house.locality) if _apart_from(points, sides, rows) else []
    apart = _apart_from(points, sides, [row for row, _ in kept])
    if not apart:
        return []
    street = house.meaning.street
    unexplained = (suffix_doubts(address) or unit_doubts(address)) + _unplaced(address)
    suffix = f" {address.suffix}" if address.suffix and not is_span(address) else ""
    label = f"{atlas.written_number(house.prefix, house.number)}{suffix} {street}"
    of_name = house.reasons + short_name(street, house.reasons) + unexplained
    doubts = dict(kept)
    hits = []
    for row in apart:
        reasons = (*of_name, *doubts[row], Reason.INTERPOLATED)
        hits.append(sides.hit(row, Method.CENTERLINE, label=label, street=street, reasons=reasons, number=house.number))
    return hits


def _unplaced(address: Address) -> Reasons:
    """Say which parts of an address a place along a range leaves out."""
    parts = (
        (Reason.SPAN, address.suffix and is_span(address)),
        (Reason.UNIT, address.unit or address.room),
        (Reason.BUILDING, address.building or address.floor),
    )
    return tuple(reason for reason, is_given in parts if is_given)


def own_points(hits: list[Hit]) -> list[Hit]:
    """Keep the hits on points, but for a neighbor's with a half number."""
    return [hit for hit in hits if hit.method is Method.POINT and Reason.HALF_NUMBER not in hit.reasons]


def beyond_its_alias(atlas: Atlas, meaning: Meaning, number: int, prefix: str = "") -> bool:
    """Say whether a house was named by an alias that only other blocks of its street go by."""
    return (
        meaning.segments is not None and atlas.sides is not None and not _around(atlas.sides, meaning, number, prefix)
    )


def _around(sides: AtlasSides, meaning: Meaning, number: int, prefix: str) -> list[int]:
    return confined(sides, sides.index.around(meaning.street, number, prefix), meaning)


def confined(sides: AtlasSides, rows: list[int], meaning: Meaning) -> list[int]:
    """Keep the sides that go by the official name or the alias that was given."""
    rows = sides.officially(rows, meaning.official)
    return rows if meaning.segments is None else [row for row in rows if sides.segment[row] in meaning.segments]


def short_name(street: str, reasons: Reasons) -> Reasons:
    is_typo = Difference.TYPO in reasons and score(reasons) >= MATCH_SCORE
    is_short = is_typo and max(map(len, plain_words(street))) < STREET_TYPO_LENGTH
    return (Reason.SHORT_NAME,) if is_short else ()


def settled_by(points: list[Hit], atlas: Atlas, house: House) -> bool:
    """Say whether some points leave no community in which a centerline could be a rival."""
    if not points:
        return False
    return atlas.is_one_community(house.locality) and (points[0].score >= MATCH_SCORE or not house.locality.town.names)


def _apart_from(points: Sequence[Hit], sides: AtlasSides, rows: list[int]) -> list[int]:
    """Keep the sides in communities that have no point. A blank community could be any of them."""
    if not points:
        return rows
    pointed = {hit.community for hit in points}
    if "" in pointed:
        return []
    pointed.add("")
    return [row for row in rows if sides.community[row] not in pointed]


def points_over_ranges(hits: list[Hit]) -> list[Hit]:
    """Roads and points may spell one street two ways; its point still comes before its range."""
    if len(hits) == 1:
        return hits
    pointed = {(standard_key(hit.street), hit.community) for hit in own_points(hits)}
    return [
        hit for hit in hits if hit.method is Method.POINT or (standard_key(hit.street), hit.community) not in pointed
    ]


def nearest_ranges(atlas: Atlas, houses: list[House]) -> list[Hit]:
    """Suggest the ranges on either side of numbers that none holds."""
    sides = atlas.sides
    if not sides:
        return []
    return [_range_hit(atlas, sides, row, house) for house in houses for row in _below_and_above(sides, house)]


def _below_and_above(sides: AtlasSides, house: House) -> list[int]:
    rows = _likeliest_ranges(sides, house)
    below = rows[sides.low[rows] <= house.number]
    above = rows[sides.low[rows] > house.number]
    highest_first = below[np.argsort(-sides.high[below])]
    lowest_first = above[np.argsort(sides.low[above])]
    return highest_first[:1].tolist() + lowest_first[:1].tolist()


def _likeliest_ranges(sides: AtlasSides, house: House) -> np.ndarray:
    """Return a street's ranges: those with the house's prefix, in its town and of its parity, if any are."""
    rows = sides.index.on_street(house.meaning.street)
    rows = rows[sides.high[rows] >= 0]
    has_prefix = sides.prefix[rows] == house.prefix
    rows = rows[has_prefix] if has_prefix.any() else rows
    if house.locality.is_given:
        rows = np.array([row for row, _ in sides.narrow(rows, house.locality)], int)
    shared_parity = np.asarray(sides.parity)[rows] & parity_of_number(house.number)
    return rows[shared_parity != 0] if shared_parity.any() else rows


def _range_hit(atlas: Atlas, sides: AtlasSides, row: int, house: House) -> Hit:
    street = house.meaning.street
    prefix = sides.prefix[row]
    ends = [atlas.written_number(prefix, end[row]) for end in (sides.low, sides.high)]
    label = f"{(' to ' if prefix else '-').join(ends)} {street} ({PARITY_WORDS[sides.parity[row]]})"
    reasons = (*house.reasons, Reason.NEAREST_RANGE)
    return sides.hit(row, Method.RANGE, label=label, street=street, reasons=reasons, number=house.number)
