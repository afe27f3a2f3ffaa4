"""An order for each carrier, which holds that carrier's telephone numbers and no other's."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.orders.carriers import Carriers
from msag.orders.county import Carrier
from msag.orders.order import Order
from msag.orders.steps import Steps
from msag.reports.carrier_lists import unheld_records
from msag.reports.documents.carrier_form import COLUMNS, REFER, form_lines
from msag.reports.documents.carrier_grids import referral_grids, step_grids, unheld_grids
from msag.reports.documents.covers import Letterhead, file_words, reference, request_grid, requests_fact
from msag.reports.documents.telephones import Telephones
from msag.writing.delimited import write_csv
from msag.writing.documents import Document
from msag.writing.files import remove
from msag.writing.printed_book import write_printed_book
from parsing.columnar.frames import counted, per_value
from parsing.columnar.progress import Progress
from parsing.dates import day_words

FOLDER = "carriers"
PREFIX = "Order for "
_LONGEST_NAME = 40  # of a file, since Windows limits a whole path


class CarrierFiles(NamedTuple):
    workbook: Path
    csv: Path
    pdf: Path


def carrier_paths(folder: Path, carriers: Carriers) -> dict[str, CarrierFiles]:
    """Return each carrier's files, by its name."""
    paths = {}
    taken: Counter[str] = Counter()
    for name in sorted(carriers.by_name):
        plain = " ".join(re.sub(r"[^\w&-]", " ", name).split())[:_LONGEST_NAME].strip()
        taken[plain.casefold()] += 1
        stem = PREFIX + plain + f" ({taken[plain.casefold()]})" * (taken[plain.casefold()] > 1)
        paths[name] = CarrierFiles(*(folder / FOLDER / f"{stem}.{ending}" for ending in ("xlsx", "csv", "pdf")))
    return paths


def write_carrier_orders(
    folder: Path, order: Order, steps: Steps, carriers: Carriers, letterhead: Letterhead, progress: Progress
) -> None:
    from msag.writing.pdf import write_pdf  # ReportLab is slow to load

    lines = form_lines(order, steps, carriers)
    for done, (name, paths) in enumerate(carrier_paths(folder, carriers).items()):
        progress("Writing the carriers' orders", done / len(carriers.by_name))
        page = _CarrierOrder(order, carriers, carriers.by_name[name], lines, steps)
        counts = page.counts(letterhead)
        if not counts:
            remove(paths)  # an earlier order, which would pass for part of this one
            continue
        document = page.document(letterhead, counts)
        write_printed_book(paths.workbook, document)
        write_csv(paths.csv, page.table())
        write_pdf(paths.pdf, document)


class _CarrierOrder:
    def __init__(self, order: Order, carriers: Carriers, carrier: Carrier, lines: pd.DataFrame, steps: Steps) -> None:
        self._order = order
        self._carrier = carrier
        self._is_own = {source: (names == carrier.name).to_numpy() for source, names in carriers.of_records.items()}
        unheld = np.intersect1d(steps.unheld, np.flatnonzero(self._is_own.get(Source.ALI, [])))
        self._unheld = unheld_records(order, steps._replace(unheld=unheld)) if len(unheld) else pd.DataFrame()
        self._others = lines[lines["carrier"] != carrier.name]
        own = lines[lines["carrier"] == carrier.name]
        self._telephones = Telephones(order.today, own["phone"].tolist())
        self._lines = own.assign(
            **{name: per_value(own[name], self._telephones.withheld) for name in ("reason", "note")}
        )

    def table(self) -> pd.DataFrame:
        steps = self._lines["step"]
        return self._lines.assign(step=steps.astype("Int64").mask(steps == 0))[COLUMNS]

    def counts(self, letterhead: Letterhead) -> dict[int, int]:
        """Count this carrier's records in each item that concerns it, by the item's position."""
        records = self._lines.drop_duplicates(["record", "key", "request"])
        found = Counter(each for listed in records["request"].tolist() for each in listed.split(", "))
        counts = {}
        for at, item in enumerate(self._order.items):
            if found[reference(item)] or (item.is_empty and self._is_reminded_of(item.number, letterhead)):
                counts[at] = found[reference(item)]
        return counts

    def _is_reminded_of(self, number: int, letterhead: Letterhead) -> bool:
        """An MSAG row that was divided some other way has no record to point at."""
        keeps_msag = Source.MSAG in self._is_own and self._is_own[Source.MSAG].any()
        return bool(keeps_msag) and letterhead.reminded[number].asked.owner is Owner.CARRIER

    def document(self, letterhead: Letterhead, counts: dict[int, int]) -> Document:
        facts = {
            "To": ", ".join(filter(None, [self._carrier.name, self._carrier.contact])),
            **letterhead.sender(),
            "Date": day_words(letterhead.day),
            "Requests": requests_fact([self._order.items[at] for at in counts]),
            "This order has": self._contents(),
            "Based on": "; ".join(self._files()),
        }
        requests = request_grid(self._order, counts, letterhead, self._telephones.withheld)
        return Document(
            title=letterhead.title("MSAG and ALI change order"),
            subtitle=" to ".join(filter(None, [letterhead.county.name, self._carrier.name])),
            facts=facts,
            paragraphs=list(self._instructions(letterhead)),
            signatures=["Authorized for the 911 authority (name and signature)", "Completed for the carrier"],
            grids=[requests, *step_grids(self._lines), *referral_grids(self._lines), *unheld_grids(self._unheld)],
        )

    def _contents(self) -> str:
        lines = self._lines
        changes = lines[lines["action"] != REFER]
        counts = {
            "MSAG change": int((changes["record"] == Source.MSAG.upper()).sum()),
            "telephone record change": int((changes["record"] == Source.ALI.upper()).sum()),
            "referred record": len(lines) - len(changes),
        }
        return ", ".join(counted(count, noun) for noun, count in counts.items() if count) or "A list of requests"

    def _files(self) -> Iterator[str]:
        for extract in self._order.today.extracts.values():
            start = 0
            for file in extract.files:
                if self._is_own[extract.source][start : start + file.count].any():
                    yield file_words(file.path, file.fingerprint.stamps[0].modified)
                start += file.count

    def _instructions(self, letterhead: Letterhead) -> Iterator[str]:
        if letterhead.reminded:
            yield "Your latest files do not show these earlier requests done. Only what remains of each is listed."
        if (self._lines["part"] > 0).any():
            yield f"{self._sequence()} Changed values are highlighted. Quote a request's number in any reply."
        others = self._others[self._others["part"] > 0]
        if len(others) and (self._lines["part"] > 0).any():
            names = ", ".join(sorted(others["carrier"].unique()))
            yield f"Steps that are missing here are in the orders for {names}. Please agree on the timing with them."
        if unheld := len(self._unheld):
            yield f"Caution: after these changes, no MSAG row will hold {counted(unheld, 'telephone record')} of yours."

    def _sequence(self) -> str:
        if self._order.today.has(Source.ALI) and self._order.today.has(Source.MSAG):
            return "Please take the steps in order: each telephone record then stays valid against the MSAG throughout."
        return (
            "Please take the steps in order. They were not checked between the ALI and the MSAG, since we had only one."
        )
