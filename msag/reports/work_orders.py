"""Work orders: what the carriers must change, and what the GIS editor must, of the chosen items only."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from msag.orders.order import order_of
from msag.reports.carrier_lists import ali_corrections, msag_changes, referred_records
from msag.reports.gis_order_map import write_order_map
from msag.reports.wording import for_people
from msag.requests.items import Item
from msag.run import Run
from msag.writing.delimited import write_csv
from msag.writing.workbook import workbook
from parsing.columnar.progress import Progress, silent


class OrderFiles(NamedTuple):
    carrier: Path
    msag_changes: Path
    ali_corrections: Path
    referred: Path
    gis: Path


def order_paths(folder: Path) -> OrderFiles:
    names = (
        *("carrier_work_order.xlsx", "msag_change_request.csv", "ali_corrections.csv", "referred_records.csv"),
        "gis_work_order.gpkg",
    )
    return OrderFiles(*(folder / name for name in names))


def write_work_orders(folder: Path, run: Run, items: Sequence[Item], progress: Progress = silent) -> None:
    """Write the work orders for some fixes, own changes or requests."""
    paths = order_paths(folder)
    progress("Writing the carrier's work order", 0)
    order = order_of(run, items)
    changes, corrections, referred = msag_changes(order), ali_corrections(order), referred_records(order)
    with workbook(paths.carrier) as book:
        book.add_table("MSAG change request", for_people(changes))
        book.add_table("ALI corrections", for_people(corrections))
        book.add_table("Referred records", for_people(referred))
    write_csv(paths.msag_changes, changes)
    write_csv(paths.ali_corrections, corrections)
    write_csv(paths.referred, referred)
    progress("Writing the GIS editor's work order", 0.4)
    write_order_map(paths.gis, order)
