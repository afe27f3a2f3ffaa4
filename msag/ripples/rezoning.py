"""Following an annexation: from changed polygons to the splits, sides, points, MSAG rows and ALI records that move."""

from pathlib import Path

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ZONE_FIELDS, Ranges
from msag.changes.applying import apply_edits
from msag.changes.edits import edit_table
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.reports import ripples as words
from msag.requests.items import Item
from msag.ripples.annexation import Annexation
from msag.ripples.boundaries import Boundaries, Changed, own_boundaries, read_boundaries
from msag.ripples.carriers import carriers_edits
from msag.ripples.harm import harmed_streets, without_streets
from msag.ripples.moves import Course, moves_of
from msag.ripples.parts import possible
from msag.ripples.rezoned_gis import RezonedGis, rezoned_gis
from parsing import text
from parsing.columnar.frames import pick
from parsing.errors import InputError, Remedy

_SPOTS_INSIDE = 4  # about 30 m of a side; with less it only meets the area that changed


def follow_boundaries(
    snapshot: Snapshot,
    newer: Path | None = None,
    changed: Changed | None = None,
    *,
    out_of: str = "",
    into: str = "",
    everywhere: bool = False,
) -> Item:
    """Return the change that brings everything into line with the GIS's polygons, or with ``newer`` ones.

    It keeps to where ``newer`` differs from the GIS's own, or else to where those are known to have ``changed``.
    ``out_of`` and ``into`` confine it to one ESN or community. Its note says what was left for a person to do.
    """
    boundaries, changed = _boundaries(snapshot, newer, changed, everywhere)
    esn_digits = snapshot.gis.esn_digits
    out_of, into = (
        text.esn(name, esn_digits) if name.strip().isdigit() else text.clean(name) for name in (out_of, into)
    )
    if into and not any(zone.is_called(into) for zone in boundaries.distinct):
        raise InputError(f"No polygon has the ESN or community {into}. They have {words.zone_names(boundaries.table)}.")
    annexation = Annexation(boundaries=boundaries, changed=changed, out_of=out_of, into=into)

    gis = rezoned_gis(snapshot, annexation)
    of_gis = possible(snapshot, gis.edits)
    later = apply_edits(snapshot, edit_table(of_gis)).snapshot
    edits = [*of_gis, *possible(snapshot, carriers_edits(snapshot, later, _course(later, annexation, gis)))]
    harmed = harmed_streets(snapshot, edits) if edits else []
    edits = without_streets(snapshot, edits, harmed) if harmed else edits

    remarks = words.RezoneRemarks(
        is_unconfined=not (changed or everywhere or out_of or into),
        harmed=harmed,
        astray=gis.astray[~gis.astray["street"].isin(harmed)],
        unsplit=snapshot.gis.segments.id.take(gis.unsplit).tolist(),
    )
    if not edits:
        left = words.rezone_remarks(remarks._replace(is_unconfined=False), snapshot.gis.hyphen_digits)
        raise InputError(f"Nothing can be moved. {left}" if left else "Nothing has to move to follow these boundaries.")
    said = words.rezone_remarks(remarks, snapshot.gis.hyphen_digits)
    return Item(words.rezone_action(edits), tuple(edits), remarks=said)


def _boundaries(
    snapshot: Snapshot, newer: Path | None, changed: Changed | None, everywhere: bool
) -> tuple[Boundaries, Changed | None]:
    own = own_boundaries(snapshot.gis)
    if not newer:
        if not own or not own.zones:
            raise InputError(
                "The GIS has no polygons with an ESN or a community. Give the changed ones "
                + Remedy("with --zones.", window="as newer boundaries.")
            )
        return own, None if everywhere else changed
    boundaries = read_boundaries(newer, snapshot.gis)
    differing = boundaries.changed_since(own) if own else None
    if differing and differing.area.is_empty:  # the GIS has these very polygons already
        return boundaries, None if everywhere else changed
    _require_own_zones(snapshot, boundaries, newer)
    return boundaries, None if everywhere else differing


def _require_own_zones(snapshot: Snapshot, boundaries: Boundaries, newer: Path) -> None:
    for source in filter(snapshot.has, (Source.ROADS, Source.POINTS)):
        if set(snapshot.gis.layers[source].from_areas) & set(boundaries.fields):
            raise InputError(
                f"The {source} take their zones from the GIS's own polygons, so they cannot follow {newer.name}. "
                "Put it in the place of those polygons, run again, and then follow the boundaries."
            )


def _course(later: Snapshot, annexation: Annexation, gis: RezonedGis) -> Course:
    """An address follows its own point. Without one, it stays if a side still holds it, or else goes with its side."""
    of_points = later.gis.point_index.zone_fields
    of_roads = later.gis.road_index.zone_fields
    return [
        moves_of(_going(annexation, gis.points), of_points),
        moves_of(later.gis.sides, of_roads),
        moves_of(_going(annexation, gis.stretches), of_roads),
        moves_of(_left_behind(annexation, _points_inside(later, annexation)), of_points),
        moves_of(_left_behind(annexation, _sides_inside(later, annexation)), of_roads),
        moves_of(later.gis.sides, of_roads & COMMUNITY),  # an old disagreement with the roads is left as it is
    ]


def _going(annexation: Annexation, ranges: pd.DataFrame) -> pd.DataFrame:
    return ranges.join(pick(annexation.boundaries.table, ranges["zone"], ranges.index).add_prefix("new_"))


def _points_inside(later: Snapshot, annexation: Annexation) -> pd.DataFrame:
    points = later.points[later.points.problem == ""]
    zones = annexation.zones_at(points.x.to_numpy(), points.y.to_numpy())
    return points.assign(zone=zones)[annexation.agrees(zones, points)]


def _sides_inside(later: Snapshot, annexation: Annexation) -> pd.DataFrame:
    gis = later.gis
    spots = annexation.spots(gis, annexation.sides_near(gis) if annexation.former else np.empty(0, np.int64))
    spots = spots[annexation.agrees(spots["zone"].to_numpy(), pick(gis.sides[list(ZONE_FIELDS)], spots["side"]))]
    inside = spots[spots.groupby("side")["zone"].transform("size") >= _SPOTS_INSIDE].drop_duplicates("side")
    return Ranges.only(gis.sides).take(inside["side"].to_numpy()).assign(zone=inside["zone"].to_numpy())


def _left_behind(annexation: Annexation, inside: pd.DataFrame) -> pd.DataFrame:
    """Return what the GIS has in its new zone, as a carrier that still has a former zone would write it."""
    going = _going(annexation, inside)
    as_before = (
        going.assign(**{name: value for name, value in zone._asdict().items() if value}) for zone in annexation.former
    )
    return pd.concat([going[:0], *as_before])
