"""Checks that points and roads agree, and that what links them is sound."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import find_field
from geocoder.gis.tables import Segments
from geocoder.network.index import NO_ZONE
from msag.checks import keys
from msag.checks.cells import cells_of, cells_under, is_blank, readable_headers
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.found import Yielded, found, found_where
from msag.checks.survey import Survey
from parsing.columnar.frames import phrase, pick, positions_in

NO_LINK = ("", "NO MATCH", "NO_MATCH")
_BESIDE = 500.0  # meters: a long driveway. A segment farther off is a namesake in another town.
_MOST_NAMESAKES = 20
_ESN_DIGITS = 3


def other_links(survey: Survey) -> Yielded:
    """Find the points whose further link, such as the segment that they are reached from, leads nowhere."""
    roads = survey.roads
    for field in survey.ruled_fields:
        if field.rule.links and (header := find_field(field.rule.links, readable_headers(roads))):
            written = field.cells().str.strip()
            names = cells_under(roads, header).str.strip().str.upper()[roads.active]
            is_lost = ~written.str.upper().isin(NO_LINK) & (positions_in(written.str.upper(), names) < 0)
            yield found_where(Fault.FIELD_LINKS_TO_NO_ROAD, field.layer, is_lost, field=field.header, value=written)


def segment_ids(roads: Layer[Segments]) -> pd.Series:
    """Return the ID that ties stacked segments together. A zero is a numeric field's blank."""
    ids = cells_of(roads, "stack").str.strip()
    return ids.mask(is_blank(ids) | (ids == "0"), "")


def segment_id(survey: Survey) -> Yielded:
    """Only segments that lie on each other may share the ID that points are linked to."""
    roads = survey.roads
    if "stack" not in roads.columns:
        raise Lacking(Lack.LINK_FIELD)
    ids = segment_ids(roads)
    shared = ids[roads.active & (ids != "") & ~shapely.is_missing(roads.shapes)]
    shared = shared[shared.duplicated(keep=False)]
    rows = shared.index.to_numpy()
    subjects = keys.features(roads, rows)
    firsts = rows[positions_in(keys.least(subjects, shared), subjects)]  # whatever the file's order
    is_apart = shapely.hausdorff_distance(roads.shapes[rows], roads.shapes[firsts]) > survey.limits.snap
    yield found(
        Fault.SEGMENT_ID_SHARED,
        roads,
        rows[is_apart],
        field=roads.columns.chosen["stack"],
        value=shared[is_apart],
        other_id=roads.features.id.take(firsts[is_apart]),
    )


def differing_zones(survey: Survey) -> Yielded:
    """Find the points whose number is held only by a side with another ESN or community."""
    layer, _ = survey.points, survey.roads
    index, points = survey.gis.road_index, survey.gis.point_records
    zone = index.zone_fields & survey.gis.point_index.zone_fields
    if zone == NO_ZONE:
        raise Lacking(Lack.ZONES_ON_BOTH)
    rows = np.flatnonzero(layer.active & (index.holder(points, zone=zone) < 0))
    record, side = index.holders(points.take(rows), zone=NO_ZONE, most=_MOST_NAMESAKES)
    rows, sides = rows[record], pick(index.ranges, side)
    places = shapely.points(layer.features.x.to_numpy()[rows], layer.features.y.to_numpy()[rows])
    distance = shapely.distance(places, survey.roads.shapes[sides["segment"].to_numpy()])
    pairs = pd.DataFrame({"row": rows, "distance": distance})[distance <= _BESIDE]
    closest = pairs.sort_values("distance", kind="stable").drop_duplicates("row").sort_values("row").index
    rows, sides = rows[closest], sides.take(closest)
    own = layer.features.take(rows)
    yield found(
        Fault.ROAD_DISAGREES,
        layer,
        rows,
        value=_zones(own),
        expected=_zones(sides),
        other_id=survey.roads.features.id.take(sides["segment"].to_numpy()),
    )


def _zones(rows: pd.DataFrame) -> pd.Series:
    """An ESN is compared without the leading zeros by which people know it."""
    return phrase(rows["esn"].str.zfill(_ESN_DIGITS).where(rows["esn"] != "", ""), rows["community"], separator=", ")
