"""Work orders: what the carriers must change, and what the GIS editor must, of the chosen items only."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from msag.compare.snapshot import Snapshot
from msag.orders.carriers import Carriers, carriers_of
from msag.orders.county import County
from msag.orders.new_rows import without_overlaps
from msag.orders.order import Order, order_of
from msag.orders.steps import Steps, steps_of
from msag.reports.carrier_lists import ali_corrections, msag_changes, referred_records, unheld_records
from msag.reports.documents.carrier_orders import FOLDER, PREFIX, carrier_paths, write_carrier_orders
from msag.reports.documents.covers import Letterhead
from msag.reports.documents.gis_order import write_gis_order
from msag.reports.gis_order_map import write_order_map
from msag.reports.order_cautions import cautions
from msag.reports.wording import for_people
from msag.requests.items import Item
from msag.run import Run
from msag.writing.delimited import write_csv
from msag.writing.workbook import workbook
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, portion, silent

_UNHELD = "Not MSAG-valid"


class OrderFiles(NamedTuple):
    """The files that every order has. The first four list all the carriers' records together."""

    carrier: Path
    msag_changes: Path
    ali_corrections: Path
    referred: Path
    gis: Path
    gis_workbook: Path


def order_paths(folder: Path) -> OrderFiles:
    names = (
        *("carrier_work_order.xlsx", "msag_change_request.csv", "ali_corrections.csv", "referred_records.csv"),
        *("gis_work_order.gpkg", "gis_work_order.xlsx"),
    )
    return OrderFiles(*(folder / name for name in names))


def all_order_paths(folder: Path, snapshot: Snapshot, county: County) -> list[Path]:
    """Return every file that `write_work_orders` may write."""
    carriers = carrier_paths(folder, carriers_of(snapshot, county))
    return [*order_paths(folder), *(path for paths in carriers.values() for path in paths)]


def write_work_orders(
    folder: Path, run: Run, items: Sequence[Item], progress: Progress = silent, letterhead: Letterhead | None = None
) -> str:
    """Write the work orders for some fixes, own changes or requests, and return what must be said of them."""
    letterhead = letterhead or Letterhead()
    paths = order_paths(folder)
    progress("Writing the carriers' orders", 0)
    order = order_of(run.snapshot, without_overlaps(run.snapshot, items), run.plan)
    carriers = carriers_of(run.snapshot, letterhead.county)
    steps = steps_of(order)
    _write_lists(paths, order, steps, letterhead)
    write_carrier_orders(folder, order, steps, carriers, letterhead, portion(progress, 0.2, 0.6))
    progress("Writing the GIS editor's order", 0.6)
    write_gis_order(paths.gis_workbook, order, letterhead)
    write_order_map(paths.gis, order, run)
    older = older_orders(folder, run.snapshot, letterhead.county)
    return " ".join(filter(None, [*_remarks(paths, order, steps, carriers), older]))


def older_orders(folder: Path, snapshot: Snapshot, county: County) -> str:
    """Name the orders there for carriers that are now gone or renamed. They may be the user's own, so they stay."""
    ours = {path.name.casefold() for path in all_order_paths(folder, snapshot, county)}
    stems = sorted({path.stem for path in (folder / FOLDER).glob(f"{PREFIX}*") if path.name.casefold() not in ours})
    return f"In '{FOLDER}', these are older and no part of this order: {', '.join(stems)}." if stems else ""


def _remarks(paths: OrderFiles, order: Order, steps: Steps, carriers: Carriers) -> Iterator[str]:
    if len(steps.unheld):
        unheld = counted(len(steps.unheld), "ALI record")
        yield f"After these changes, no MSAG row will hold {unheld}: see '{_UNHELD}' in {paths.carrier.name}."
    yield from cautions(order.today, order.items)
    if order.unapplied:
        yield f"{counted(order.unapplied, 'edit')} could not be made in these files, and went into no order."
    if len(carriers.by_name) > 1:
        yield f"Give each carrier only its own order, from '{FOLDER}': the other lists mix their records."


def _write_lists(paths: OrderFiles, order: Order, steps: Steps, letterhead: Letterhead) -> None:
    changes, corrections, referred = msag_changes(order), ali_corrections(order), referred_records(order)
    with workbook(paths.carrier) as book:
        book.running_head = " · ".join(filter(None, ["All carriers", letterhead.county.name, str(letterhead.day)]))
        book.add_table("MSAG change request", for_people(changes))
        book.add_table("ALI corrections", for_people(corrections))
        book.add_table("Referred records", for_people(referred))
        if len(steps.unheld):
            book.add_table(_UNHELD, for_people(unheld_records(order, steps)))
    write_csv(paths.msag_changes, changes)
    write_csv(paths.ali_corrections, corrections)
    write_csv(paths.referred, referred)
