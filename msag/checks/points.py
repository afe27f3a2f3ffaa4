"""Checks on address points' own fields."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import AddressPoints
from geocoder.network.index import COMMUNITY
from msag.checks import keys
from msag.checks.cells import cells_of
from msag.checks.codes import Fault, Lack, Lacking, Severity
from msag.checks.found import Yielded, found, found_where
from msag.checks.survey import Survey
from parsing import text
from parsing.addresses import vocabulary as v
from parsing.addresses.address import unit_key
from parsing.addresses.street import standard_words
from parsing.columnar.frames import joined, number_text, per_value, phrase, positions_in

_SUBADDRESS = ("building", "floor", "unit", "room", "seat", "extra")
_NO_LINK = ("", "NO MATCH", "NO_MATCH")


def _addresses(layer: Layer[AddressPoints]) -> pd.Series:
    points = layer.features
    return phrase(layer.text("prefix") + number_text(points.number), points.suffix, points.street)


def _primary_addresses(survey: Survey, addresses: pd.Series) -> pd.Series:
    """The address without its unit, in its community; without communities, in its ESN. Blank if there is none."""
    layer = survey.points
    points = layer.features
    zone = points.community if survey.gis.point_index.zone_fields & COMMUNITY else points.esn
    has_address = layer.active & (points.number >= 0) & (points.street != "")
    return joined([addresses, zone, layer.text("municipality")], "|").where(has_address, "")


def duplicate_address(survey: Survey) -> Yielded:
    layer = survey.points
    addresses = _addresses(layer)
    primary = _primary_addresses(survey, addresses)
    parts = [per_value(layer.text(role), unit_key) for role in _SUBADDRESS if role in layer.features]
    whole = joined([primary, pd.Series(layer.access), *parts], "|")
    members = np.flatnonzero(whole.duplicated(keep=False) & (primary != ""))
    shared = whole.take(members)
    first = members[positions_in(shared, shared)]
    subjects = keys.features(layer, members)
    is_repeat = members != first
    rows = members[is_repeat]
    yield found(
        Fault.ADDRESS_REPEATED,
        layer,
        rows,
        subject=keys.repeats(subjects, first, keys.least(subjects, first)),
        label=phrase(addresses.take(rows), layer.features.unit.take(rows)),
        other_id=layer.features.id.take(first[is_repeat]),
    )


def full_address(survey: Survey) -> Yielded:
    layer = survey.points
    roles = [role for role in ("spelled_address", "address") if role in layer.columns]
    if not roles or "number" not in layer.columns:
        raise Lacking(Lack.FULL_ADDRESS_FIELD)
    parsed = _addresses(layer)
    for role in roles:
        written = cells_of(layer, role).str.replace("\t", " ")
        differs = (written.str.upper() != parsed) & (written.str.strip() != "") & (parsed != "")
        differs[differs] = ~per_value(joined([written[differs], parsed[differs]], "\t"), _agree, bool)
        header = layer.columns.chosen[role]
        yield found_where(Fault.FULL_ADDRESS_DIFFERS, layer, differs, field=header, value=written, expected=parsed)


def _agree(written_and_parsed: str) -> bool:
    written, parsed = ("".join(standard_words(half)).replace("/", "") for half in written_and_parsed.split("\t"))
    return written.startswith(parsed)  # a unit or community may follow


def primary_address(survey: Survey) -> Yielded:
    layer = survey.points
    addresses = _addresses(layer)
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
    differs = (parts != "") & (per_value(unit, unit_key) != per_value(parts, unit_key))
    yield found_where(Fault.UNIT_DIFFERS, layer, differs, value=unit, expected=parts)
    yield found_where(Fault.UNIT_BARE, layer, per_value(unit, _is_bare, bool) & ~differs, value=unit)


def _is_bare(unit: str) -> bool:
    return bool(unit) and " " not in unit and unit not in v.UNNUMBERED_UNITS


def access_point(survey: Survey) -> Yielded:
    layer = survey.points
    if "placement" not in layer.columns:
        raise Lacking(Lack.PLACEMENT_FIELD)
    addresses = _addresses(layer)
    primary = _primary_addresses(survey, addresses)
    has_structure = positions_in(primary, primary[~layer.access]) >= 0
    yield found_where(Fault.ACCESS_BESIDE_STRUCTURE, layer, layer.access & has_structure, label=addresses)
    alone = layer.access & ~has_structure
    yield found_where(Fault.ACCESS_ALONE, layer, alone, label=addresses, severity=Severity.WARNING)


def segment_link(survey: Survey) -> Yielded:
    layer = survey.points
    roads = survey.roads
    if "segment" not in layer.columns:
        raise Lacking(Lack.LINK_FIELD)
    written = cells_of(layer, "segment").str.strip()
    links = written.str.upper()
    segment_names = (roads.text("stack") if "stack" in roads.columns else roads.features.id).str.upper()
    linked = ~links.isin(_NO_LINK)
    exists = positions_in(links, segment_names[roads.active]) >= 0
    yield found_where(Fault.LINK_TO_NO_ROAD, layer, linked & ~exists, value=written)
    by_segment, by_side = _held_as_linked(survey, links, segment_names)
    addresses = _addresses(layer)
    not_held = linked & exists & ~by_segment & (layer.features.number >= 0)
    yield found_where(Fault.LINK_TO_OTHER_SEGMENT, layer, not_held, value=written, label=addresses)
    yield found_where(Fault.LINK_TO_OTHER_SIDE, layer, linked & by_segment & ~by_side, value=written, label=addresses)


def _held_as_linked(survey: Survey, links: pd.Series, segment_names: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Say which points their linked segment holds, and which of those it holds on the side that they name."""
    sides = survey.gis.sides
    point, side = survey.gis.road_index.holders(survey.gis.point_records, zone=COMMUNITY)
    holder_names = segment_names.array.take(sides.segment.to_numpy()[side])
    on_segment = np.asarray(holder_names == links.array.take(point), bool)
    named_hand = per_value(cells_of(survey.points, "segment_side"), lambda hand: text.clean(hand)[:1])
    names_left = (named_hand == "L").to_numpy()[point]
    names_right = (named_hand == "R").to_numpy()[point]
    names_other_side = np.where(sides.left.to_numpy()[side], names_right, names_left)
    by_segment = np.bincount(point[on_segment], minlength=len(links)) > 0
    by_side = np.bincount(point[on_segment & ~names_other_side], minlength=len(links)) > 0
    return by_segment, by_side
