"""Checks on address points' own fields."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import AddressPoints
from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex, zone_fields_of
from geocoder.network.sides import Sides
from msag.checks import keys
from msag.checks.cells import cells_of
from msag.checks.civic import civic_zones, travel_directions
from msag.checks.codes import Fault, Lack, Lacking, Severity
from msag.checks.found import Yielded, found, found_where
from msag.checks.links import NO_LINK, other_links
from msag.checks.survey import Survey
from msag.checks.tables import Found
from parsing import text
from parsing.addresses import vocabulary as v
from parsing.columnar.buffers import MIXER
from parsing.columnar.frames import (
    are_repeated,
    are_repeated_numbers,
    constant,
    encoded,
    joined,
    per_value,
    phrase,
    pick,
    positions_in,
    texts,
)
from parsing.house_numbers import written_numbers
from parsing.subaddresses import ANY_UNIT, label_key, subaddress, unit_kind

_SUBADDRESS = ("building", "floor", "unit_id", "room", "seat", "extra")


def addresses_of(layer: Layer[AddressPoints], name: str = "street", rows: np.ndarray | None = None) -> pd.Series:
    """Return the address of every point, or of those at ``rows``."""
    points = layer.features[["prefix", "number", "suffix", name]]
    points = points if rows is None else points.take(rows)
    return phrase(written_numbers(points.prefix, points.number, layer.hyphen_digits), points.suffix, points[name])


def _has_address(layer: Layer[AddressPoints], name: str = "street") -> np.ndarray:
    return layer.active & (layer.features.number >= 0).to_numpy() & (layer.features[name] != "").to_numpy()


def _legacy_zones(survey: Survey) -> list[pd.Series]:
    """A point's community, or without communities its ESN; and its municipality."""
    points = survey.points.features
    zone = points.community if zone_fields_of(points) & COMMUNITY else points.esn
    return [zone, survey.points.text("municipality")]


def _primary_addresses(survey: Survey, addresses: pd.Series) -> pd.Series:
    """The address without its unit, in its zones. Blank if there is none."""
    return joined([addresses, *_legacy_zones(survey)], "|").where(_has_address(survey.points), "")


def duplicate_address(survey: Survey) -> Yielded:
    """An address must be unique under its legacy name and under its official one. A pair is reported once."""
    layer = survey.points
    # The two halves of a divided highway share a legacy name (Missouri §15.4).
    first = _first_alike(layer, _has_address(layer), "street", [*_legacy_zones(survey), travel_directions(layer)])
    yield _found_repeats(Fault.ADDRESS_REPEATED, layer, first, "street")
    is_official = _has_address(layer, "official")
    if is_official.any():
        is_new = (first < 0) | (first == np.arange(len(first)))  # the legacy name's repeats are reported already
        official_first = _first_alike(layer, is_official & is_new, "official", [civic_zones(layer)])
        yield _found_repeats(Fault.OFFICIAL_ADDRESS_REPEATED, layer, official_first, "official")


def _entrances(layer: Layer[AddressPoints], rows: np.ndarray) -> pd.Series:
    """A property may have several access points, so each is told apart by its place. Blank for any other point."""
    if not layer.access.any():
        return constant("", pd.Index(rows))
    places = [texts(layer.features[axis].take(rows).round()) for axis in "xy"]
    return joined(places).where(layer.access[rows], "")


def _first_alike(layer: Layer[AddressPoints], among: np.ndarray, name: str, zones: list[pd.Series]) -> np.ndarray:
    """For each point that shares its address, its zones and its subaddress, return the first that does; else -1."""
    rows = _may_be_alike(layer, among, name, zones)
    parts = [per_value(layer.text(role).take(rows), label_key) for role in _SUBADDRESS if role in layer.features]
    primary = [addresses_of(layer, name, rows), *(zone.take(rows) for zone in zones)]
    place = joined([*primary, _entrances(layer, rows), *parts], "|")
    place = place[are_repeated(place)]
    kind = per_value(layer.features.unit_type.loc[place.index], unit_kind)
    named = pd.DataFrame({"place": place, "kind": kind})[kind != ANY_UNIT].sort_values("kind").drop_duplicates("place")
    of_neighbor = pick(named[["kind"]], positions_in(place, named["place"]), place.index)["kind"]
    whole = joined([place, kind.where(kind != ANY_UNIT, of_neighbor)], "|")  # a #4 is the Lot 4 or Apt 4 beside it
    shared = whole[whole.duplicated(keep=False)]
    first = np.full(len(among), -1)
    first[shared.index] = shared.index[positions_in(shared, shared)]
    return first


def _may_be_alike(layer: Layer[AddressPoints], among: np.ndarray, name: str, zones: list[pd.Series]) -> np.ndarray:
    """Return the few points that share their number, street and zones, so that no other's address is written out."""
    points = layer.features
    mixed = points.number.to_numpy().astype(np.uint64) * MIXER
    for column in (phrase(points.suffix, points[name]), *zones):
        mixed = (mixed + encoded(column)[0].astype(np.uint64)) * MIXER
    rows = np.flatnonzero(among)
    return rows[are_repeated_numbers(mixed[rows])]


def _found_repeats(fault: Fault, layer: Layer[AddressPoints], first_alike: np.ndarray, name: str) -> Found:
    members = np.flatnonzero(first_alike >= 0)
    first = first_alike[members]
    subjects = keys.features(layer, members)
    is_repeat = members != first
    rows = members[is_repeat]
    return found(
        fault,
        layer,
        rows,
        subject=keys.repeats(subjects, first, keys.least(subjects, first)),
        label=phrase(addresses_of(layer, name, rows), _subaddresses(layer.features.take(rows))),
        other_id=layer.features.id.take(first[is_repeat]),
    )


def _subaddresses(points: AddressPoints) -> pd.Series:
    """Name a unit with its building, unless the unit's own field does."""
    is_apart = (points.building != "") & per_value(points.unit, lambda unit: not subaddress(unit).building, bool)
    return phrase(("BLDG " + points.building).where(is_apart, ""), points.unit)


def primary_address(survey: Survey) -> Yielded:
    layer = survey.points
    addresses = addresses_of(layer)
    primary = _primary_addresses(survey, addresses)
    is_unit = layer.features.unit != ""
    has_no_primary = is_unit & (primary != "") & (positions_in(primary, primary[~is_unit]) < 0)
    wanting = primary[has_no_primary].drop_duplicates()
    rows = wanting.index.to_numpy()
    # It is the address that lacks a point; any of its units could be named.
    yield found(Fault.PRIMARY_MISSING, layer, rows, subject=keys.about(wanting), label=addresses.take(rows))


def unit_fields(survey: Survey) -> Yielded:
    layer = survey.points

    def cleaned(role: str) -> pd.Series:
        return per_value(cells_of(layer, role), text.clean_code)

    unit = cleaned("unit")
    parts = phrase(cleaned("unit_designator"), cleaned("unit_value"))
    differs = (parts != "") & ~per_value(joined([unit, parts], "\t"), _are_one_unit, bool)
    yield found_where(Fault.UNIT_DIFFERS, layer, differs, value=unit, expected=parts)
    yield found_where(Fault.UNIT_BARE, layer, per_value(unit, _is_bare, bool) & ~differs, value=unit)


def _are_one_unit(two: str) -> bool:
    one, other = map(subaddress, two.split("\t"))
    kinds = {unit_kind(one.unit_type), unit_kind(other.unit_type)} - {ANY_UNIT}
    return label_key(one.unit_id) == label_key(other.unit_id) and len(kinds) <= 1


def _is_bare(unit: str) -> bool:
    return bool(unit) and " " not in unit and unit not in v.UNNUMBERED_UNITS


def access_point(survey: Survey) -> Yielded:
    layer = survey.points
    if "placement" not in layer.columns:
        raise Lacking(Lack.PLACEMENT_FIELD)
    addresses = addresses_of(layer)
    primary = _primary_addresses(survey, addresses)
    has_structure = positions_in(primary, primary[~layer.access]) >= 0
    yield found_where(Fault.ACCESS_BESIDE_STRUCTURE, layer, layer.access & has_structure, label=addresses)
    alone = layer.access & ~has_structure
    yield found_where(Fault.ACCESS_ALONE, layer, alone, label=addresses, severity=Severity.ADVICE)


def segment_link(survey: Survey) -> Yielded:
    layer = survey.points
    roads = survey.roads
    if "segment" not in layer.columns:
        raise Lacking(Lack.LINK_FIELD)
    yield from other_links(survey)
    written = cells_of(layer, "segment").str.strip()
    header = layer.columns.chosen["segment"]
    links = written.str.upper()
    segment_names = (roads.text("stack") if "stack" in roads.columns else roads.features.id).str.upper()
    linked = ~links.isin(NO_LINK)
    exists = positions_in(links, segment_names[roads.active]) >= 0
    yield found_where(Fault.LINK_TO_NO_ROAD, layer, linked & ~exists, value=written, label=header)
    index, records = _by_link(survey, links, segment_names)
    by_segment, by_side = _held_as_linked(survey, index, records)
    addresses = addresses_of(layer)
    not_held = linked & exists & ~by_segment & (layer.features.number >= 0)
    why = _why_not_held(survey, index, records, positions_in(links, segment_names.where(roads.active, "")))
    yield found_where(Fault.LINK_TO_OTHER_SEGMENT, layer, not_held, value=written, label=addresses, **why)
    yield found_where(Fault.LINK_TO_OTHER_SIDE, layer, linked & by_segment & ~by_side, value=written, label=addresses)


def _by_link(survey: Survey, links: pd.Series, segment_names: pd.Series) -> tuple[RangeIndex[Sides], pd.DataFrame]:
    """With its segment's name as part of its street, a side can hold only the points that are linked to it."""
    sides = survey.gis.sides
    points = survey.gis.point_records
    named = sides.assign(street=joined([sides.street, segment_names.take(sides.segment.to_numpy())], "\t"))
    linked = points.assign(street=joined([points.street, links], "\t"))
    return RangeIndex(named, survey.gis.road_index.zone_fields), linked


def _held_as_linked(survey: Survey, index: RangeIndex[Sides], linked: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Say which points their linked segment holds, and which of those it holds on the side that they name."""
    left = index.ranges.left
    by_left, by_right = (index.only(each).holder(linked, zone=COMMUNITY) >= 0 for each in (left, ~left))
    named_hand = per_value(cells_of(survey.points, "segment_side"), lambda hand: text.clean(hand)[:1])
    by_side = (by_left & (named_hand != "R").to_numpy()) | (by_right & (named_hand != "L").to_numpy())
    return by_left | by_right, by_side


def _why_not_held(
    survey: Survey, index: RangeIndex[Sides], linked: pd.DataFrame, segments: np.ndarray
) -> dict[str, pd.Series]:
    """Return the linked segment's name if that differs, or the side that holds the number in another community."""
    names = pick(survey.roads.features[["street"]], segments)["street"]
    elsewhere = pick(index.ranges[["hand", "community"]], index.holder(linked, zone=NO_ZONE))
    return {
        "other_label": names.mask(index.has_street(linked["street"]), ""),
        "other_hand": elsewhere["hand"],
        "expected": elsewhere["community"],
    }
