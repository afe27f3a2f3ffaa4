"""The GIS editor's map: the failures, the features to edit, and the fishbones."""

from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import points_at
from msag.changes.edits import Action, Field
from msag.compare.terms import Source
from msag.orders.order import Order, OrderedEdits
from msag.outcome import Outcome
from msag.reports.documents.telephones import Telephones
from msag.reports.fixes import fix_list
from msag.reports.ordered_records import item_words
from msag.reports.places import failure_places, fishbones
from msag.reports.records import record_table
from msag.reports.wording import COMPARISON_TITLES
from msag.run import Run
from msag.writing.layers import OutputLayer, point_layer, to_wkb, write_layers
from parsing.columnar.frames import constant, gather, per_value, pick

_FAILURE_FIELDS = [
    *("row", "result", "cause", "explanation", "suggestion", "owner", "fixes"),
    *("street", "community", "esn", "gis_id"),
]
_FIX_FIELDS = ["fix", "action", "confidence", "recovered", "field", "old", "new", "evidence"]


def write_edit_map(path: Path, order: Order) -> None:
    """Write only the features to edit, for an order that comes from no comparison."""
    no_fixes = pd.DataFrame(columns=_FIX_FIELDS, dtype="str").astype({"fix": int, "recovered": int})
    write_layers(path, _edit_layers(order, no_fixes))


def write_order_map(path: Path, order: Order, run: Run) -> None:
    """Telephone numbers are left out, since GIS data is public record (Oklahoma §2.23)."""
    failures = pd.concat([_placed_failures(run, outcome) for outcome in run.outcomes.values()], ignore_index=True)
    edits = _edit_layers(order, fix_list(run)[_FIX_FIELDS])
    write_layers(path, {"failures": point_layer(failures), **edits, "fishbones": _fishbone_layer(run)})


def _edit_layers(order: Order, fixes: pd.DataFrame) -> dict[str, OutputLayer]:
    return {
        "proposed_road_edits": _edit_layer(order, Source.ROADS, fixes),
        "proposed_point_edits": _edit_layer(order, Source.POINTS, fixes),
    }


def _placed_failures(run: Run, outcome: Outcome) -> pd.DataFrame:
    places = failure_places(outcome)
    longitude, latitude = run.snapshot.gis.ground.degrees(places.x.tolist(), places.y.tolist())
    return record_table(run, outcome.comparison, places.index)[_FAILURE_FIELDS].assign(
        comparison=COMPARISON_TITLES[outcome.comparison],
        number=outcome.open_failures.number,
        longitude=np.array(longitude),
        latitude=np.array(latitude),
        prefix=outcome.open_failures.prefix,
    )


def _edit_layer(order: Order, source: Source, fixes: pd.DataFrame) -> OutputLayer:
    """Each feature is drawn once for each item that changes it."""
    edits = order.edits_to(source)
    features = edits.drop_duplicates(["item", "key"]).reset_index(drop=True)
    shapes = np.full(len(features), None, object)
    is_deleted = (features.new_row < 0).to_numpy()
    shapes[is_deleted] = _shapes(order.today.gis, source, features.old_row[is_deleted])
    shapes[~is_deleted] = _shapes(order.corrected.gis, source, features.new_row[~is_deleted])
    fields = _described(order, source, features, fixes)
    own = _own_words(edits, features).assign(confidence="own change")
    is_own = features.fix == 0
    fields = fields.assign(**{str(name): fields[name].mask(is_own, words) for name, words in own.items()})
    if source is Source.ROADS:
        return OutputLayer(fields, to_wkb(_as_multipart(shapes)), "MultiLineString")
    return OutputLayer(fields, to_wkb(shapes), "Point")


def _shapes(gis: Gis, source: Source, rows: pd.Series) -> np.ndarray:
    if rows.empty:
        return np.empty(0, object)
    if source is Source.ROADS:
        return gis.ground.in_degrees(gis.centerlines.shapes[rows.to_numpy()])
    return gis.ground.in_degrees(points_at(gis.address_points[["x", "y"]].take(rows.to_numpy()).to_numpy()))


def _described(order: Order, source: Source, features: OrderedEdits, fixes: pd.DataFrame) -> pd.DataFrame:
    ids = constant("", features.index)
    if len(features):
        ids = pick(order.today.gis.layers[source].features[["id"]], features.old_row).id
    words = item_words(order).take(features.item.to_numpy()).reset_index(drop=True)
    withheld = Telephones(order.today).withheld
    fields = features[["fix"]].assign(feature_id=ids).merge(fixes, how="left")
    return fields.assign(
        fix=fields["fix"].astype("Int64").mask(features.fix == 0),
        action=per_value(words.action, withheld),
        recovered=fields["recovered"].astype("Int64"),
        evidence=fields["evidence"].fillna(per_value(words.note, withheld)),
        request=words.request,
    )


def _own_words(edits: OrderedEdits, features: OrderedEdits) -> pd.DataFrame:
    """No fix describes an own change, so its fields and values are listed."""
    feature = edits.groupby(["item", "key"], sort=False).ngroup()
    has_value = edits.action.isin([Action.SET, Action.INSERT]) & (edits.field != Field.SHAPE)
    field = per_value(edits.field, lambda name: name and (Field(name).header or name))
    words = {
        "field": field.where(field != "", edits.action),
        "old": (field + " " + edits.before)[has_value & (edits.action == Action.SET)],
        "new": (field + " " + edits.after)[has_value],
    }
    return pd.DataFrame(
        {name: gather(feature[each.index].to_numpy(), each, features.index, ", ") for name, each in words.items()}
    )


def _as_multipart(lines: np.ndarray) -> np.ndarray:
    parts, owner = shapely.get_parts(lines, return_index=True)
    return (
        shapely.multilinestrings(parts, indices=owner, out=np.full(len(lines), None, object)) if len(parts) else lines
    )


def _fishbone_layer(run: Run) -> OutputLayer:
    bones = fishbones(run)
    lines = shapely.linestrings(bones[["x", "y", "road_x", "road_y"]].to_numpy().reshape(-1, 2, 2))
    fields = bones[["id", "number", "street", "result", "prefix"]].rename(columns={"id": "feature_id"})
    return OutputLayer(fields, to_wkb(run.snapshot.gis.ground.in_degrees(lines)), "LineString")
