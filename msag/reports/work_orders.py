"""Work orders: what the carrier must change, and a map of what the GIS editor must, of the chosen edits only."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from msag.changes.applying import Applied, apply_edits
from msag.compare.terms import Source
from msag.fixes.tables import PlannedEdits
from msag.outcome import Outcome
from msag.reports.built_msag import change_request
from msag.reports.fixes import DescribedFixes, describe_fixes, feature_names, fix_list
from msag.reports.places import edit_shapes, failure_places, fishbones, one_per_feature
from msag.reports.records import record_table
from msag.reports.values import ali_columns
from msag.reports.wording import COMPARISON_TITLES, for_people
from msag.run import Run
from msag.submission.built_msag import RowChange
from msag.writing.delimited import write_csv
from msag.writing.layers import OutputLayer, point_layer, to_wkb, write_layers
from msag.writing.workbook import workbook
from parsing.columnar import schema
from parsing.columnar.frames import choose, gather, pick, positions_in
from parsing.columnar.progress import Progress, silent
from parsing.columnar.schema import DeclaredTable

_FAILURE_FIELDS = [
    *("row", "result", "cause", "explanation", "suggestion", "owner", "fixes"),
    *("street", "community", "esn", "gis_id"),
]
_FIX_FIELDS = ["fix", "action", "confidence", "recovered", "field", "old", "new", "evidence"]
_CORRECTED_FIELDS = ["suffix", "street", "community", "esn"]


class OrderFiles(NamedTuple):
    carrier: Path
    msag_changes: Path
    ali_corrections: Path
    gis: Path


class OrderedRecords(DeclaredTable):
    """Each record of one extract that the chosen fixes change, in its file's order, after any new ones."""

    old_row = schema.whole("Its position today; -1 if it is inserted.")
    new_row = schema.whole("Its position once corrected; -1 if it is deleted.")
    fixes = schema.text("The numbers of its fixes.")
    reason = schema.text("What those do.")


def order_paths(folder: Path) -> OrderFiles:
    names = ("carrier_work_order.xlsx", "msag_change_request.csv", "ali_corrections.csv", "gis_work_order.gpkg")
    return OrderFiles(*(folder / name for name in names))


def write_work_orders(folder: Path, run: Run, numbers: Collection[int], progress: Progress = silent) -> None:
    """Write the work orders for the fixes with these numbers."""
    paths = order_paths(folder)
    edits = run.plan.edits_of(numbers)
    progress("Writing the carrier's work order", 0)
    carriers = edits[edits.source.isin([Source.ALI, Source.MSAG])]
    applied = apply_edits(run.snapshot, carriers)
    words = describe_fixes(run, carriers.fix.unique())
    changes = _msag_changes(run, applied, _ordered(Source.MSAG, carriers, applied, words))
    corrections = _ali_corrections(run, applied, _ordered(Source.ALI, carriers, applied, words))
    with workbook(paths.carrier) as book:
        book.add_table("MSAG change request", for_people(changes))
        book.add_table("ALI corrections", for_people(corrections))
    write_csv(paths.msag_changes, changes)
    write_csv(paths.ali_corrections, corrections)
    progress("Writing the GIS editor's work order", 0.4)
    write_layers(paths.gis, _gis_layers(run, edits))


def _ordered(source: Source, edits: PlannedEdits, applied: Applied, words: DescribedFixes) -> OrderedRecords:
    own = edits[edits.source == source].drop_duplicates(["key", "fix"])
    effects = applied.effects.loc[own.index].assign(key=own.key)
    records = effects.drop_duplicates("key").sort_values(["old_row", "new_row"], ignore_index=True)
    record = positions_in(own.key, records["key"])
    fixes = gather(record, own.fix, records.index, ", ")
    reasons = gather(record, words.action.loc[own.fix], records.index)
    return OrderedRecords.only(records.assign(fixes=fixes, reason=reasons))


def _msag_changes(run: Run, applied: Applied, records: OrderedRecords) -> pd.DataFrame:
    if not run.snapshot.has(Source.MSAG):
        return pd.DataFrame(columns=["action"], dtype="str")
    kinds = {RowChange.INSERT: records.old_row < 0, RowChange.DELETE: records.new_row < 0}
    actions = choose(records.index, kinds, RowChange.CHANGE)
    msag = run.snapshot.extracts[Source.MSAG]
    before = pick(msag.records, records.old_row)
    after = pick(applied.snapshot.extracts[Source.MSAG].records, records.new_row)
    request = change_request(actions, before, after, msag, run.snapshot.gis.hyphen_digits)
    request = request.assign(fixes=records.fixes, reason=records.reason)
    return request.take(np.argsort(positions_in(actions, list(RowChange)), kind="stable"))


def _ali_corrections(run: Run, applied: Applied, records: OrderedRecords) -> pd.DataFrame:
    if not run.snapshot.has(Source.ALI):
        return pd.DataFrame(columns=["phone"], dtype="str")
    digits = run.snapshot.gis.hyphen_digits
    before = ali_columns(pick(run.snapshot.extracts[Source.ALI].records, records.old_row), digits)
    after = ali_columns(pick(applied.snapshot.extracts[Source.ALI].records, records.new_row), digits)
    columns = [
        before[["phone", "number"]],
        before[_CORRECTED_FIELDS].add_prefix("before_"),
        after[_CORRECTED_FIELDS].add_prefix("after_"),
        before[["file", "line"]],
        records[["fixes", "reason"]],
    ]
    return pd.concat(columns, axis=1)


def _gis_layers(run: Run, edits: PlannedEdits) -> dict[str, OutputLayer]:
    """Telephone numbers are left out, since GIS data is public record (Oklahoma §2.23)."""
    failures = pd.concat([_placed_failures(run, outcome) for outcome in run.outcomes.values()], ignore_index=True)
    fixes = fix_list(run)[_FIX_FIELDS]
    features = one_per_feature(edits)
    roads = features[features.source == Source.ROADS]
    points = features[features.source == Source.POINTS]
    return {
        "failures": point_layer(failures),
        "proposed_road_edits": _edit_layer(run, roads, fixes, "MultiLineString"),
        "proposed_point_edits": _edit_layer(run, points, fixes, "Point"),
        "fishbones": _fishbone_layer(run),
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


def _edit_layer(run: Run, edits: PlannedEdits, fixes: pd.DataFrame, geometry_type: str) -> OutputLayer:
    gis = run.snapshot.gis
    shapes = gis.ground.in_degrees(edit_shapes(gis, edits))
    if geometry_type == "MultiLineString":
        shapes = _as_multipart(shapes)
    fields = edits[["fix"]].assign(feature_id=feature_names(run.snapshot, edits)).merge(fixes, how="left")
    return OutputLayer(fields, to_wkb(shapes), geometry_type)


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
