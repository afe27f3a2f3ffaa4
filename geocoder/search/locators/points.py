"""The address point locator."""

from collections.abc import Iterable

from geocoder.search.atlas import Atlas, AtlasPoints
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.scores import Reason, Reasons
from parsing.addresses.address import unit_key
from parsing.text import number_suffix


def at_points(atlas: Atlas, house: House) -> list[Hit]:
    """Find the points that fit a house best, in each community that has its number."""
    points = atlas.points
    if not points:
        return []
    rows, elsewhere = _numbered(points, house)
    if not rows:
        return []
    address = house.address
    suffix = number_suffix(address.suffix) if address.suffix else ""
    unit = unit_key(f"{address.building} {address.unit}") if address.unit or address.building else ""
    hits = []
    for group in _by_community(points, rows):
        doors, doubts = _doors(points, group, suffix, unit)
        reasons = house.differences + house.town.reasons + elsewhere + doubts
        for row in doors:
            label = _label(points, row, house)
            hit = points.hit(row, Method.POINT, label=label, street=house.street, reasons=reasons, number=house.number)
            hits.append(hit)
    return hits


def _numbered(points: AtlasPoints, house: House) -> tuple[list[int], Reasons]:
    """Return the points with a house's number: those in its town and its ZIP code, if any are."""
    address = house.address
    rows = [row for row in points.index.around(house.street, house.number) if points.prefix[row] == address.prefix]
    rows, elsewhere = house.town.narrow(rows, points.towns)
    if address.zip and len(rows) > 1:
        rows = [row for row in rows if points.zip[row] == address.zip] or rows
    return rows, elsewhere


def _by_community(points: AtlasPoints, rows: list[int]) -> Iterable[list[int]]:
    if len(rows) == 1:
        return [rows]
    groups: dict[str, list[int]] = {}
    for row in rows:
        groups.setdefault(points.community[row], []).append(row)
    return groups.values()


def _doors(points: AtlasPoints, rows: list[int], suffix: str, unit: str) -> tuple[list[int], Reasons]:
    """Narrow one number's points by suffix, then unit, then structure over access."""
    if len(rows) == 1 and _is_structure_for(points, rows[0], suffix, unit):  # most addresses, and nothing to narrow
        return rows, ()
    if swapped := _written_the_other_way(points, rows, suffix, unit):
        return swapped, ()
    rows, no_suffix = _with_suffix(points, rows, suffix)
    rows, no_unit = _with_unit(points, rows, unit)
    rows, no_structure = _structures(points, rows)
    return rows, no_suffix + no_unit + no_structure


def _is_structure_for(points: AtlasPoints, row: int, suffix: str, unit: str) -> bool:
    return points.suffix[row] == suffix and points.unit[row] == unit and not points.access[row]


def _written_the_other_way(points: AtlasPoints, rows: list[int], suffix: str, unit: str) -> list[int]:
    """12 A and 12 #A are one door, unless the county has both."""
    if bool(suffix) == bool(unit):
        return []
    if any(points.suffix[row] == suffix and points.unit[row] == unit for row in rows):
        return []
    return [row for row in rows if points.suffix[row] == unit and points.unit[row] == suffix]


def _with_suffix(points: AtlasPoints, rows: list[int], suffix: str) -> tuple[list[int], Reasons]:
    if same := [row for row in rows if points.suffix[row] == suffix]:
        return same, ()
    plain = [row for row in rows if not points.suffix[row]]
    return plain or rows, (Reason.SUFFIX,)


def _with_unit(points: AtlasPoints, rows: list[int], unit: str) -> tuple[list[int], Reasons]:
    if same := [row for row in rows if points.unit[row] == unit]:
        return same, ()
    building = [row for row in rows if not points.unit[row]]
    if not building:  # only other units have points: any of them marks the building, if they share an ESN
        first_in_esn = {points.esn[row]: row for row in reversed(rows)}
        building = list(first_in_esn.values())
    return building, (Reason.UNIT,) if unit else ()


def _structures(points: AtlasPoints, rows: list[int]) -> tuple[list[int], Reasons]:
    if structures := [row for row in rows if not points.access[row]]:
        return structures, ()
    return rows, (Reason.ACCESS,)


def _label(points: AtlasPoints, row: int, house: House) -> str:
    suffix = f" {points.suffix[row]}" if points.suffix[row] else ""
    unit = f" #{points.unit[row]}" if points.unit[row] else ""
    return f"{house.address.prefix}{house.number}{suffix} {house.street}{unit}"
