"""Checks on address points."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.network.index import COMMUNITY
from msag.checks.survey import WARNING, Findings, Lacking, Survey
from parsing import text
from parsing.addresses import vocabulary as v
from parsing.addresses.address import unit_key
from parsing.addresses.street import standard_words
from parsing.columnar.frames import fill, joined, number_text, per_value, phrase, pick, positions_in

_SUBADDRESS = ("building", "floor", "unit", "room", "seat", "extra")
_CROSSINGS = 3  # two fishbones cross wherever one house stands behind another; three mean a stray
_LONG_BONE = 50.0  # metres


def _address(layer: Layer) -> pd.Series:
    points = layer.features
    return phrase(layer.text("prefix") + number_text(points.number), points.suffix, points.street)


def _primary_keys(survey: Survey, layer: Layer) -> pd.Series:
    """The address without its unit, in its community; without communities, in its ESN."""
    zone = layer.features.community if survey.gis.point_index.zone_fields & COMMUNITY else layer.features.esn
    keys = joined([_address(layer), zone, layer.text("municipality")], "|")
    return keys.where(layer.active & (layer.features.number >= 0) & (layer.features.street != ""), "")


def duplicate_address(survey: Survey) -> Findings:
    layer = survey.layer("points")
    primary = _primary_keys(survey, layer)
    keys = joined(
        [primary, pd.Series(layer.access), *(per_value(layer.text(role), unit_key) for role in _SUBADDRESS)], "|"
    )
    first = pick(layer.features[["id"]], positions_in(keys, keys)).id
    yield survey.found_where(
        layer,
        keys.duplicated() & (primary != ""),
        "{address} is also at point {first}.",
        address=phrase(_address(layer), layer.features.unit),
        first=first,
    )


def full_address(survey: Survey) -> Findings:
    layer = survey.layer("points")
    roles = [role for role in ("spelled_address", "address") if role in layer.columns and "number" in layer.columns]
    if not roles:
        raise Lacking("a whole-address field beside the parsed ones")
    parsed = _address(layer)

    def agree(pair: str) -> bool:
        whole, parts = ("".join(standard_words(half)).replace("/", "") for half in pair.split("\t"))
        return whole.startswith(parts)  # a unit or community may follow

    for role in roles:
        written = survey.cells(layer, role).str.replace("\t", " ")
        differs = (written.str.upper() != parsed) & (written.str.strip() != "") & (parsed != "")
        differs[differs] = ~per_value(joined([written[differs], parsed[differs]], "\t"), agree, bool)
        yield survey.found_where(
            layer,
            differs,
            "{header} is '{written}', but the parts make {parsed}.",
            header=layer.columns.chosen[role],
            written=written,
            parsed=parsed,
        )


def primary_address(survey: Survey) -> Findings:
    layer = survey.layer("points")
    keys, secondary = _primary_keys(survey, layer), layer.features.unit != ""
    orphans = keys.where(secondary & (positions_in(keys, keys[~secondary]) < 0), "")
    yield survey.found_where(
        layer,
        (orphans != "") & ~orphans.duplicated(),
        "{address} has points for its units, but no primary point.",
        address=_address(layer),
    )


def unit_fields(survey: Survey) -> Findings:
    layer = survey.layer("points")
    unit, designator, value = (
        per_value(survey.cells(layer, role), text.clean_code) for role in ("unit", "unit_designator", "unit_value")
    )
    parts = phrase(designator, value)
    disagree = (parts != "") & (per_value(unit, unit_key) != per_value(parts, unit_key))
    yield survey.found_where(
        layer, disagree, "Unit is '{unit}', but its type and value make '{parts}'.", unit=unit, parts=parts
    )
    bare = per_value(unit, lambda each: bool(each) and " " not in each and each not in v.UNNUMBERED_UNITS, bool)
    yield survey.found_where(
        layer,
        bare & ~disagree,
        "Unit is '{unit}'; it should be the full designation, such as Apartment {unit}.",
        unit=unit,
    )


def access_point(survey: Survey) -> Findings:
    layer = survey.layer("points")
    if "placement" not in layer.columns:
        raise Lacking("a Placement field")
    keys = _primary_keys(survey, layer)
    has_structure = positions_in(keys, keys[~layer.access]) >= 0
    yield survey.found_where(
        layer,
        layer.access & has_structure,
        "This is the access point of {address}; submit only its structure point.",
        address=_address(layer),
    )
    alone = survey.found_where(
        layer,
        layer.access & ~has_structure,
        "{address} has only an access point, which is allowed only if it also marks the site.",
        address=_address(layer),
    )
    yield alone.assign(severity=WARNING)


def segment_link(survey: Survey) -> Findings:
    layer, roads, sides = survey.layer("points"), survey.layer("roads"), survey.sides
    if "segment" not in layer.columns:
        raise Lacking("a field that links each point to its segment")
    link, hand = (
        survey.cells(layer, "segment").str.strip(),
        per_value(survey.cells(layer, "segment_side"), lambda side: text.clean(side)[:1]),
    )
    linked = ~link.str.upper().isin(["", "NO MATCH", "NO_MATCH"])
    names = (roads.text("stack") if "stack" in roads.columns else roads.features.id).str.upper()
    exists = positions_in(link.str.upper(), names[roads.active]) >= 0
    yield survey.found_where(
        layer, linked & ~exists, "It is linked to segment {link}, which is not an active road.", link=link
    )
    point, side = survey.gis.road_index.holders(survey.gis.point_records, zone=COMMUNITY)
    on_segment = (names.array.take(sides.segment.to_numpy()[side]) == link.str.upper().array.take(point)).astype(bool)
    on_side = np.asarray(hand.array.take(point) != np.where(sides.left.to_numpy()[side], "R", "L"), bool)
    held, held_on_side = (np.bincount(point[ok], minlength=len(link)) > 0 for ok in (on_segment, on_segment & on_side))
    facts = {"link": link, "address": _address(layer)}
    yield survey.found_where(
        layer,
        linked & exists & ~held & (layer.features.number >= 0),
        "Its linked segment {link} does not hold {address}.",
        **facts,
    )
    yield survey.found_where(
        layer,
        linked & held & ~held_on_side,
        "{address} is held by the other side of its linked segment {link}.",
        **facts,
    )


def points_out_of_order(survey: Survey) -> Findings:
    """A point is the stray if its neighbours by number are in order without it."""
    points = survey.held_points
    points = points[points.result != "block"].drop_duplicates(["side", "number"]).sort_values(["side", "number"])
    points = points[~points.duplicated(["x", "y"], keep=False)]  # a campus's addresses on one spot have no order
    along = points.along * np.where((survey.sides.start > survey.sides.end).to_numpy()[points.side], -1, 1)
    before2, before, after, after2 = (
        along.shift(by).where(points.side.shift(by) == points.side) for by in (2, 1, -1, -2)
    )
    slack = survey.limits.zone
    stray = ((before <= after) & ((along < before - slack) | (along > after + slack))) | (
        (before.isna() & (after < after2) & (along > after2 + slack))
        | (after.isna() & (before2 < before) & (along < before2 - slack))
    )
    yield survey.found(
        survey.layer("points"),
        points.index[stray],
        fill("{number} {street} is out of order among its neighbours.", points[stray]),
    )


def fishbones_cross(survey: Survey) -> Findings:
    points = survey.held_points.drop_duplicates(["side", "number"])
    road_x, road_y = survey.gis.centerlines.on_line(
        survey.sides[["segment", "start", "end"]].iloc[points.side], points.number
    )
    corners = np.column_stack([points.x, points.y, road_x, road_y]).reshape(-1, 2, 2)
    streets = survey.gis.road_index.street_codes(points.street)
    # Ranges wider than the houses make all of a side's bones long and slanted, so only the odd one out is tried.
    lengths = pd.Series(np.hypot(*(corners[:, 0] - corners[:, 1]).T))
    long = np.flatnonzero(
        (lengths > _LONG_BONE) & (lengths > 3 * lengths.groupby(points.side.to_numpy() // 2).transform("median"))
    )
    near = np.flatnonzero(np.isin(streets, streets[long]))
    one, other = shapely.STRtree(shapely.linestrings(corners[near])).query(
        shapely.linestrings(corners[long]), "crosses"
    )
    counts = np.bincount(one[streets[long[one]] == streets[near[other]]], minlength=len(long))
    strays = points.iloc[long].assign(count=counts)[counts >= _CROSSINGS]
    yield survey.found(
        survey.layer("points"),
        strays.index,
        fill("The line from {number} {street} to its place on the road crosses {count} others.", strays),
    )
