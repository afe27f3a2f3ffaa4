"""The GIS editor's order and the corrected copy for every certain repair, with no project to accept them in."""

from pathlib import Path

from msag.changes.applying import apply_edits
from msag.compare.snapshot import Snapshot
from msag.orders.order import order_of
from msag.repairs.certain import Repairs
from msag.reports.copies import GIS_FILE
from msag.reports.documents.covers import Letterhead
from msag.reports.documents.gis_order import write_gis_order
from msag.reports.gis_copy import write_gis_copy
from msag.reports.gis_order_map import write_edit_map
from msag.reports.repairs import items_of_repairs, repair_list
from msag.reports.work_orders import order_paths
from msag.requests.items import Origin, edits_of
from msag.writing.delimited import write_csv


def repair_order_paths(folder: Path) -> list[Path]:
    return [order_paths(folder).gis_workbook, order_paths(folder).gis, folder / "repairs.csv"]


def write_repair_order(folder: Path, snapshot: Snapshot, repairs: Repairs, letterhead: Letterhead) -> None:
    workbook, edit_map, listing = repair_order_paths(folder)
    items = enumerate(items_of_repairs(repairs.certain), 1)
    order = order_of(snapshot, [item._replace(origin=Origin.REPAIR, number=number) for number, item in items])
    write_gis_order(workbook, order, letterhead)
    write_edit_map(edit_map, order)
    write_csv(listing, repair_list(snapshot, repairs))


def repaired_copy_path(folder: Path) -> Path:
    return folder / GIS_FILE


def write_repaired_copy(folder: Path, snapshot: Snapshot, repairs: Repairs) -> str:
    """Return what must be said of any layer that the copy lacks."""
    repaired = apply_edits(snapshot, edits_of(items_of_repairs(repairs.certain))).snapshot
    return write_gis_copy(repaired_copy_path(folder), repaired.gis)
