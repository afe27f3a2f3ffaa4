"""The address point locator."""

from dataclasses import dataclass
from functools import partial

from geocoder.search.atlas import Atlas, AtlasPoints
from geocoder.search.districts import District, united
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import House
from geocoder.search.leftovers import is_span, suffix_doubts, unit_doubts
from geocoder.search.scores import CROWDED, Reason, Reasons
from geocoder.search.sites import WHOLE_ADDRESS, Doors, Inside, Site, inside_asked, inside_of
from parsing.text import number_suffix


@dataclass(slots=True)
class _Group:
    """A number's points in one community, with the doubts about its being the one that was asked for."""

    rows: list[int]
    doubts: Reasons
    site: Site | None = None


class Points:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._crowded: dict[tuple[object, ...], list[_Group]] = {}

    def find(self, house: House) -> list[Hit]:
        """Find the points that fit a house best, in each community that has its number."""
        points = self._atlas.points
        groups = self._groups(points, house) if points else []
        if not points or not groups:
            return []
        suffix = house.address.suffix and number_suffix(house.address.suffix)
        asked = inside_asked(house.address)
        label = self._label(house, suffix, asked._replace(kind="") if asked.kind else asked)
        hits = []
        for group in groups:
            if len(group.rows) == 1 and _is_structure_for(points, group.rows[0], suffix, asked):  # as most are
                hits.append(_hit(points, group.rows[0], house, house.reasons + group.doubts, label))
            else:
                group.site = group.site or Site(points, group.rows)
                hits += self._hits(points, group.site, group.site.doors(suffix, asked), house, group.doubts)
        return hits

    def _groups(self, points: AtlasPoints, house: House) -> list[_Group]:
        meaning = house.meaning
        key = (house.number, meaning.street, house.prefix, meaning.official, house.locality)
        if crowded := self._crowded.get(key):
            return crowded
        rows = points.officially(points.index.around(meaning.street, house.number, house.prefix), meaning.official)
        if len(rows) < 2:
            return [_Group(rows, self._doubts(house, points.districts[rows[0]]))] if rows else []
        alike: dict[tuple[str, Reasons], list[int]] = {}
        for row, doubts in points.narrow(rows, house.locality, partial(self._doubts, house)):
            alike.setdefault((points.community[row], doubts), []).append(row)
        groups = [_Group(some, doubts) for (_, doubts), some in alike.items()]
        if len(rows) > CROWDED:
            self._crowded[key] = groups
        return groups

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
            return [_hit(points, doors.rows[0], house, reasons, self._label(house, "", WHOLE_ADDRESS))]
        if Reason.CLUSTER in doors.reasons:  # the point stands for its address or its building, and not for its unit
            [row] = doors.rows
            building = inside_asked(house.address).building
            shown = Inside(building) if building == points.building[row] else WHOLE_ADDRESS
            return [_hit(points, row, house, reasons, self._label(house, points.suffix[row], shown))]
        labels = {
            row: self._label(house, points.suffix[row], _shown(site, inside_of(points, row))) for row in doors.rows
        }
        return [_hit(points, row, house, reasons, labels[row]) for row in doors.rows]

    def _label(self, house: House, suffix: str, inside: Inside) -> str:
        street = house.meaning.street
        number = self._atlas.written_number(house.prefix, house.number)
        label = f"{number} {suffix} {street}" if suffix else f"{number} {street}"
        return label if inside == WHOLE_ADDRESS else label + _inside_label(inside)


def _hit(points: AtlasPoints, row: int, house: House, reasons: Reasons, label: str) -> Hit:
    street = house.meaning.street
    return points.hit(row, Method.POINT, label=label, street=street, reasons=reasons, number=house.number)


def _is_structure_for(points: AtlasPoints, row: int, suffix: str, asked: Inside) -> bool:
    if points.is_bare[row]:
        return not suffix and asked == WHOLE_ADDRESS
    return points.suffix[row] == suffix and not points.access[row] and inside_of(points, row) == asked


def _with_suffix_judged(reasons: Reasons, house: House) -> Reasons:
    """What follows the hyphen of a span is no suffix."""
    if is_span(house.address):
        return tuple(Reason.SPAN if reason is Reason.SUFFIX else reason for reason in reasons)
    return reasons + suffix_doubts(house.address)


def _shown(site: Site, inside: Inside) -> Inside:
    """A unit's kind is shown where it tells two apart."""
    return inside if site.has_several_kinds(inside.unit) else inside._replace(kind="")


def _inside_label(inside: Inside) -> str:
    building = f" BLDG {inside.building}" if inside.building else ""
    floor = f" FL {inside.floor}" if inside.floor else ""
    unit = f" {inside.kind} {inside.unit}" if inside.kind else f" #{inside.unit}"
    return building + (unit if inside.unit else floor)
