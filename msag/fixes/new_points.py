"""Address points for telephone records that the roads hold but the points lack."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis, index_points
from geocoder.network.index import COMMUNITY, ZONE_FIELDS, Ranges
from geocoder.network.sides import Sides
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records
from msag.compare.terms import Comparison, Source
from msag.fixes.proposals import OpenFailures, Proposal, inserting, propose
from msag.fixes.tables import Kind, ProposedEdits
from msag.fixes.versions import with_fields_set
from parsing.columnar.frames import constant, pick, texts
from parsing.columnar.keys import description_text
from parsing.house_numbers import with_whole_numbers

_DECIMALS = 9  # of a degree: a tenth of a millimetre


def add_points(snapshot: Snapshot, failures: OpenFailures, others: ProposedEdits) -> list[Proposal]:
    """Place each by interpolation, so each needs review. Addresses are taken as the ``others`` leave them."""
    if Comparison.ALI_POINTS not in failures or not snapshot.has(Source.ROADS):
        return []
    gis = snapshot.gis
    records = _without_points(snapshot, failures[Comparison.ALI_POINTS].index.to_numpy(), others)
    if records.empty:
        return []
    records = records.assign(side=gis.road_index.holder(records))
    records = records[records["side"] >= 0].drop_duplicates(
        ["street", "prefix", "number", "suffix", "side"], ignore_index=True
    )
    sides = pick(gis.sides, records["side"])
    x, y = gis.centerlines.interpolate(sides, records.number)
    zones = {name: _zone_values(gis, name, records, sides, x, y) for name in ZONE_FIELDS}
    about = records[["prefix", "number", "suffix", "street", "side"]].assign(**zones, shape=_wkt(gis, x, y), safe=False)
    about = about[np.isfinite(x)]
    fields = [Field.STREET, Field.NUMBER, Field.SUFFIX, *map(Field, zones), Field.SHAPE]
    keys = "+" + description_text(with_whole_numbers(about, fields))
    subject = ["number", "suffix", "street", "community"]
    return [propose(Kind.ADD_POINT, about, subject, inserting(Source.POINTS, keys, about, fields))]


def _without_points(snapshot: Snapshot, failing: np.ndarray, others: ProposedEdits) -> Records:
    """Return the failing records whose number has no point in their community, today or after the other fixes."""
    records = with_fields_set(snapshot, Source.ALI, Records.only(snapshot.records(Source.ALI)).take(failing), others)
    columns = snapshot.gis.layers[Source.POINTS].columns
    can_hold_suffix = "suffix" in columns.with_vacant() or "number" not in columns
    records = records[(records.problem == "") & ((records.suffix == "") | can_hold_suffix)]
    points = snapshot.gis.point_records[[*Ranges.declared(), "number", "suffix", "inactive"]]
    edited = points.take(others.row[others.source == Source.POINTS].unique())
    afterwards = index_points(with_fields_set(snapshot, Source.POINTS, edited, others))
    has_point = [index.holder(records, zone=COMMUNITY) >= 0 for index in (snapshot.gis.point_index, afterwards)]
    return records[~np.any(has_point, axis=0)]


def _zone_values(gis: Gis, name: str, records: Records, sides: Sides, x: np.ndarray, y: np.ndarray) -> pd.Series:
    """Return what new points will read as, in a zone field that the layer has or takes from the ESN areas."""
    if not gis.point_index.zone_fields & ZONE_FIELDS[name]:
        return constant("", records.index)
    if name in gis.layers[Source.POINTS].from_areas:
        return texts(gis.area_values("zones", [name], x, y)[name])
    return records[name].where(records[name] != "", sides[name])


def _wkt(gis: Gis, x: np.ndarray, y: np.ndarray) -> pd.Series:
    points = gis.ground.in_degrees(shapely.points(np.nan_to_num(x), np.nan_to_num(y)))
    return texts(shapely.to_wkt(points, rounding_precision=_DECIMALS).tolist())
