"""The address point locator."""

from functools import partial

from geocoder.search.atlas import Atlas, AtlasPoints
from geocoder.search.districts import District, united
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.leftovers import is_span, suffix_doubts, unit_doubts
from geocoder.search.scores import CROWDED, Reason, Reasons
from geocoder.search.sites import WHOLE_ADDRESS, Doors, Inside, Site, inside_asked, inside_of
from parsing.text import number_suffix

_Sites = list[tuple[Site, Reasons]]
"""One for each community that has a number, with the doubts about its being the one that was asked for."""


class Points:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._crowded: dict[tuple[object, ...], _Sites] = {}

    def find(self, house: House) -> list[Hit]:
        """Find the points that fit a house best, in each community that has its number."""
        points = self._atlas.points
        if not points:
            return []
        meaning = house.meaning
        suffix = house.address.suffix and number_suffix(house.address.suffix)
        asked = inside_asked(house.address)
        key = (house.number, meaning.street, house.prefix, meaning.official, house.locality)
        sites = self._crowded.get(key)
        if sites is None:
            rows = points.officially(points.index.around(meaning.street, house.number, house.prefix), meaning.official)
            if not rows:
                return []
            if len(rows) == 1 and _is_structure_for(points, rows[0], suffix, asked):  # as most are
                doubts = self._doubts(house, points.districts[rows[0]])
                shown = asked._replace(kind="") if asked.kind else asked
                return [self._hit(points, rows[0], house, house.reasons + doubts, shown)]
            sites = self._sites(points, rows, house)
            if len(rows) > CROWDED:
                self._crowded[key] = sites
        found = (self._hits(points, site, site.doors(suffix, asked), house, doubts) for site, doubts in sites)
        return [hit for hits in found for hit in hits]

    def _sites(self, points: AtlasPoints, rows: list[int], house: House) -> _Sites:
        groups: dict[tuple[str, Reasons], list[int]] = {}
        for row, doubts in house.locality.narrow(rows, points.districts[rows].tolist(), partial(self._doubts, house)):
            groups.setdefault((points.community[row], doubts), []).append(row)
        return [(Site(points, group), doubts) for (_, doubts), group in groups.items()]

    def _doubts(self, house: House, district: District) -> Reasons:
        """A point that lacks a community or a ZIP code has those of the road at its number."""
        sides = self._atlas.sides
        if sides and house.locality.asks_more_of(district):
            around = sides.index.around(house.meaning.street, house.number, house.prefix)
            district = district.filled_from(united(sides.districts[side] for side in around))
        return house.locality.doubts(district)

    def _hits(self, points: AtlasPoints, site: Site, doors: Doors, house: House, doubts: Reasons) -> list[Hit]:
        reasons = house.reasons + doubts + doors.reasons
        if Reason.SUFFIX in doors.reasons:
            reasons = _with_suffix_judged(reasons, house)
        if Reason.UNIT in doors.reasons:
            reasons += unit_doubts(house.address)
        is_one_part = Reason.SUFFIX_LEFT_OUT in doors.reasons and len(doors.rows) == 1
        if is_one_part and inside_asked(house.address) == WHOLE_ADDRESS:  # 12 A stands for 12, as a unit would
            return [self._hit(points, doors.rows[0], house, reasons, WHOLE_ADDRESS, suffix="")]
        if Reason.CLUSTER in doors.reasons:  # the point stands for its address or its building, and not for its unit
            [row] = doors.rows
            building = inside_asked(house.address).building
            shown = Inside(building) if building == points.building[row] else WHOLE_ADDRESS
            return [self._hit(points, row, house, reasons, shown)]
        return [self._hit(points, row, house, reasons, _shown(site, inside_of(points, row))) for row in doors.rows]

    def _hit(
        self, points: AtlasPoints, row: int, house: House, reasons: Reasons, inside: Inside, suffix: str | None = None
    ) -> Hit:
        street = house.meaning.street
        number = self._atlas.written_number(house.prefix, house.number)
        suffix = points.suffix[row] if suffix is None else suffix
        label = f"{number} {suffix} {street}" if suffix else f"{number} {street}"
        if inside != WHOLE_ADDRESS:
            label += _label(inside)
        return points.hit(row, Method.POINT, label=label, street=street, reasons=reasons, number=house.number)


def _is_structure_for(points: AtlasPoints, row: int, suffix: str, asked: Inside) -> bool:
    return points.suffix[row] == suffix and not points.access[row] and inside_of(points, row) == asked


def _with_suffix_judged(reasons: Reasons, house: House) -> Reasons:
    """What follows the hyphen of a span is no suffix."""
    if is_span(house.address):
        return tuple(Reason.SPAN if reason is Reason.SUFFIX else reason for reason in reasons)
    return reasons + suffix_doubts(house.address)


def _shown(site: Site, inside: Inside) -> Inside:
    """A unit's kind is shown where it tells two apart."""
    return inside if site.has_several_kinds(inside.unit) else inside._replace(kind="")


def _label(inside: Inside) -> str:
    building = f" BLDG {inside.building}" if inside.building else ""
    floor = f" FL {inside.floor}" if inside.floor else ""
    unit = f" {inside.kind} {inside.unit}" if inside.kind else f" #{inside.unit}"
    return building + (unit if inside.unit else floor)
