"""Work orders: what the carrier must change, and a map of what the GIS editor must."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from geocoder.network.index import RangeIndex
from msag.compare.crosschecks import ali_columns, lacking, msag_overlaps
from msag.compare.extracts import index_records
from msag.compare.rules import QUERY
from msag.fixes.edits import edited_records
from msag.fixes.plan import feature_names
from msag.reports.places import edit_shapes, failure_places, fishbones
from msag.reports.wording import fix_list, for_people
from msag.run import Run
from msag.submission.built_msag import change_request
from msag.writing.files import write_csv
from msag.writing.layers import OutputLayer, point_layer, to_wkb, write_layers
from msag.writing.workbook import workbook
from parsing.columnar.frames import gather, pick, texts
from parsing.columnar.progress import Progress, silent

FILES = ("carrier_work_order.xlsx", "msag_change_request.csv", "ali_corrections.csv", "gis_work_order.gpkg")


def write_work_orders(folder: Path, run: Run, numbers: Collection[int], progress: Progress = silent) -> None:
    """Write the work orders for the fixes with these numbers."""
    edits = run.plan.edits[run.plan.edits.fix.isin(list(numbers))]
    progress("Writing the carrier's work order", 0)
    changes, corrections = msag_changes(run, edits), ali_corrections(run, edits)
    with workbook(folder / FILES[0]) as book:
        book.add_table("MSAG change request", for_people(changes))
        book.add_table("ALI corrections", for_people(corrections))
    write_csv(folder / FILES[1], changes)
    write_csv(folder / FILES[2], corrections)
    progress("Writing the GIS editor's work order", 0.4)
    write_layers(folder / FILES[3], _gis_layers(run, edits))


def _reasons(run: Run, edits: pd.DataFrame, rows: np.ndarray) -> dict[str, pd.Series]:
    edits = edits.drop_duplicates(["row", "fix"])
    at, index = np.searchsorted(rows, edits.row), pd.RangeIndex(len(rows))
    return {
        "fixes": gather(at, edits.fix, index, ", "),
        "reason": gather(at, run.plan.fixes.action.loc[edits.fix], index),
    }


def msag_changes(run: Run, edits: pd.DataFrame) -> pd.DataFrame:
    """Change what the fixes change, delete rows that are then duplicates, and insert ranges that records then need."""
    county = run.county
    if not county.has("msag"):
        return pd.DataFrame(columns=["action"], dtype="str")
    before, own = county.records("msag"), edits[edits.table == "msag"]
    after = edited_records(county, "msag", edits)
    index = index_records(after)
    overlaps = msag_overlaps(after, index)
    deleted = overlaps.row[overlaps.problem == "duplicate"].unique() - 1
    changed = np.setdiff1d(own.row, deleted)
    nothing = np.full(len(deleted), -1)
    parts = [
        change_request(texts(["change"] * len(changed)), pick(before, changed), pick(after, changed)).assign(
            **_reasons(run, own[own.row.isin(changed)], changed)
        ),
        change_request(texts(["delete"] * len(deleted)), pick(before, deleted), pick(after, nothing)).assign(
            fixes="", reason="It repeats another row."
        ),
    ]
    if county.has("ali") and county.has("roads"):
        ali, fields = edited_records(county, "ali", edits), county.gis.road_index.zone_fields
        stranded = ali.loc[(ali.problem == "") & (index.holder(ali) < 0), QUERY]
        sides = edited_records(county, "roads", edits)
        missing = lacking(sides[sides.street.isin(stranded.street.unique())], fields, index)
        needed = np.setdiff1d(RangeIndex(missing, fields).holder(stranded), [-1])
        inserts = change_request(
            texts(["insert"] * len(needed)), pick(before, np.full(len(needed), -1)), pick(missing, needed)
        )
        parts.append(
            inserts.assign(
                fixes="", reason="The roads have this range, and telephone records in it are not MSAG-valid."
            )
        )
    return pd.concat(parts, ignore_index=True)


def ali_corrections(run: Run, edits: pd.DataFrame) -> pd.DataFrame:
    """List each telephone record that the fixes change, before and after."""
    if not run.county.has("ali"):
        return pd.DataFrame(columns=["phone"], dtype="str")
    own = edits[edits.table == "ali"]
    rows = np.unique(own.row)
    before, after = (
        ali_columns(records.iloc[rows]).reset_index(drop=True)
        for records in (run.county.records("ali"), edited_records(run.county, "ali", own))
    )
    changing = ["suffix", "street", "community", "esn"]
    table = pd.concat(
        [
            before[["phone", "number"]],
            before[changing].add_prefix("before_"),
            after[changing].add_prefix("after_"),
            before[["file", "line"]],
        ],
        axis=1,
    )
    return table.assign(**_reasons(run, own, rows))


def _gis_layers(run: Run, edits: pd.DataFrame) -> dict[str, OutputLayer]:
    """Telephone numbers are left out, since GIS data is public record (Oklahoma §2.23)."""
    ground, failures = run.county.gis.ground, []
    for name, comparison in run.comparisons.items():
        rows = comparison.open_failures.index
        places = failure_places(run, name).loc[rows]
        longitude, latitude = ground.degrees(places.x.tolist(), places.y.tolist())
        shown = [
            "row",
            "result",
            "cause",
            "explanation",
            "suggestion",
            "owner",
            "fixes",
            "street",
            "community",
            "esn",
            "gis_id",
        ]
        table = run.table(name, rows)[shown].assign(
            comparison=comparison.title, number=comparison.failures.number.loc[rows]
        )
        failures.append(table.assign(longitude=np.array(longitude), latitude=np.array(latitude)))
    layers = {"failures": point_layer(pd.concat(failures, ignore_index=True))}
    described = fix_list(run)[["fix", "action", "confidence", "recovered", "field", "old", "new", "evidence"]]
    for table, name, shape in (
        ("roads", "proposed_road_edits", "MultiLineString"),
        ("points", "proposed_point_edits", "Point"),
    ):
        own = edits[edits.table == table]
        own = own[~pd.DataFrame({"fix": own.fix, "feature": own.row // (2 if table == "roads" else 1)}).duplicated()]
        shapes = ground.in_degrees(edit_shapes(run, own))
        if table == "roads":
            parts, owner = shapely.get_parts(shapes, return_index=True)
            shapes = (
                shapely.multilinestrings(parts, indices=owner, out=np.full(len(shapes), None, object))
                if len(parts)
                else shapes
            )
        layers[name] = OutputLayer(
            own[["fix"]].assign(feature_id=feature_names(run.county, own)).merge(described, how="left"),
            to_wkb(shapes),
            shape,
        )
    bones = fishbones(run)
    lines = shapely.linestrings(bones[["x", "y", "road_x", "road_y"]].to_numpy(float).reshape(-1, 2, 2))
    fields = bones[["id", "number", "street", "result"]].astype(
        {"id": "str", "number": int, "street": "str", "result": "str"}
    )
    layers["fishbones"] = OutputLayer(
        fields.rename(columns={"id": "feature_id"}), to_wkb(ground.in_degrees(lines)), "LineString"
    )
    return layers
