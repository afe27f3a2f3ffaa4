"""A rehearsal's workbook, its CSV file and its GeoPackage."""

from math import ceil
from pathlib import Path
from typing import Any

import pandas as pd

from msag.rehearsal.rehearse import Rehearsal
from msag.rehearsal.terms import TROUBLES, Cause, Verdict
from msag.reports.doubts import DOUBTS_TITLE, doubt_sentences
from msag.reports.ids import short_ids
from msag.reports.inputs import Item, Note, input_notes
from msag.reports.rehearsal import summary
from msag.reports.rehearsal.telephones import telephone_table
from msag.reports.rehearsal.words import cause_title, service_words, verdict_title
from msag.reports.wording import heading
from msag.writing.delimited import write_csv_in_parts
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import Workbook, workbook
from parsing.columnar.frames import per_value
from parsing.columnar.progress import Progress, portion, silent

_WHO = ["phone", "address", "community", "esn"]
_WHERE = ["feature_id", "longitude", "latitude", "file", "line"]
_AGENCIES = ["psap", "law", "fire", "ems"]
_COMPARED = [name for service in _AGENCIES for name in (f"{service}_today", service)]
_COLUMNS = {
    Verdict.CHANGED: [*_WHO, "located_esn", "cause", *_COMPARED, "official_address", *_WHERE],
    Verdict.NO_ROUTE: [*_WHO, "cause", "no_area_for", *_WHERE],
    Verdict.INVALID: [*_WHO, "cause", "invalid_parts", "file", "line", "explanation"],
    Verdict.CANNOT_TELL: [*_WHO, "located_esn", "cause", *_COMPARED, *_WHERE, "explanation"],
    Verdict.SKIPPED: ["phone", "address", "cause", "file", "line"],
}
_HEADINGS = {"located_esn": "ESN by the GIS", "invalid_parts": "Parts that fail", "verdict": "Outcome"}
_WIDTHS: list[float] = [16, 36, 12, 36, 62]
_LINE_HEIGHT = 15  # points
_LETTERS_PER_WIDTH = 1.05  # of running text, in the room of one digit
_ABOUT = (
    "Under NG911 a call is routed by where its address lies on the map, and no longer by its ESN. Each ALI record "
    "was converted to its official address, validated, placed and routed with the county's own GIS. An address that "
    "does not validate gets no route. The other sheets list the telephones."
)


def csv_paths(folder: Path) -> list[Path]:
    return [folder / "routing.csv", folder / "routing.gpkg"]


def write_routing(folder: Path, rehearsal: Rehearsal, progress: Progress = silent) -> None:
    """Write every record as CSV, and those to look into as a layer of points."""
    table_path, package_path = csv_paths(folder)
    index = rehearsal.records.index
    progress(f"Writing {table_path.name}", 0)
    write_csv_in_parts(table_path, len(index), lambda rows: telephone_table(rehearsal, index[rows]))
    progress(f"Writing {package_path.name}", 0.7)
    troubles = telephone_table(rehearsal, summary.trouble_rows(rehearsal))
    write_layers(package_path, {"telephones": point_layer(troubles.dropna(subset="longitude").reset_index(drop=True))})


def write_rehearsal_report(path: Path, rehearsal: Rehearsal, progress: Progress = silent, county: str = "") -> None:
    with workbook(path, portion(progress, 0.3, 1)) as book:
        title = " · ".join(filter(None, ["NG911 rehearsal", county, f"{rehearsal.started:%Y-%m-%d}"]))
        book.running_head = title
        _add_summary(book, rehearsal, title)
        book.add_table("By street", _for_people(summary.street_list(rehearsal)))
        for done, verdict in enumerate(TROUBLES):
            progress("Laying out the workbook", 0.3 * done / len(TROUBLES))
            if rehearsal.counts[verdict]:
                _add_telephones(book, rehearsal, verdict)
        harmless = rehearsal.routes.index[rehearsal.routes.cause == Cause.HARMLESS_ESN]
        if len(harmless):
            listed = telephone_table(rehearsal, harmless)[[*_WHO, "located_esn", "file", "line"]]
            book.add_table(cause_title(Cause.HARMLESS_ESN), _for_people(listed))
        book.add_table("ESNs today", _for_people(summary.esn_list(rehearsal)))
        _add_telephones(book, rehearsal, Verdict.SKIPPED)
        notes = [note for note in input_notes(rehearsal.snapshot) if note.item != Item.TOLERANCES]
        book.add_table("Inputs", _for_people(pd.DataFrame(notes, columns=Note._fields, dtype="str")))


def _add_telephones(book: Workbook, rehearsal: Rehearsal, verdict: Verdict) -> None:
    table = telephone_table(rehearsal, summary.trouble_rows(rehearsal, (verdict,)))
    table = table.assign(no_area_for=per_value(rehearsal.routes.services[table.index], service_words))[
        _COLUMNS[verdict]
    ]
    idle = [name for name in table.columns if len(table) and table[name].dtype == "str" and (table[name] == "").all()]
    if rehearsal.records.file.nunique() == 1:
        idle.append("file")
    if verdict is Verdict.CHANGED:  # leave out a service that changes for nobody
        same = [service for service in _AGENCIES if table[service].equals(table[f"{service}_today"])]
        idle += [name for service in same for name in (service, f"{service}_today")]
    book.add_table(verdict_title(verdict), _for_people(table.drop(columns=idle), after=True))


def _for_people(table: pd.DataFrame, after: bool = False) -> pd.DataFrame:
    words = {"cause": cause_title, "verdict": verdict_title}
    table = table.assign(**{name: per_value(table[name], write) for name, write in words.items() if name in table})
    if "feature_id" in table:
        table = table.assign(feature_id=short_ids(table["feature_id"]))
    headings = _HEADINGS | {name: f"{heading(name)} after" for name in _AGENCIES if after}
    return table.rename(columns=lambda name: headings.get(name, heading(name)))


def _add_summary(book: Workbook, rehearsal: Rehearsal, title: str) -> None:
    sheet = book.add_page("Summary", _WIDTHS)
    headline = summary.headline(rehearsal)
    sheet.write_string(0, 0, title, book.style("heading"))
    sheet.write_string(1, 0, headline.sentence, book.style("title", "good" if headline.is_yes else "bad"))
    sheet.set_row(1, 2 * _LINE_HEIGHT)
    row = _paragraph(book, sheet, 2, summary.tally(rehearsal))
    for sentence in doubt_sentences(rehearsal.doubts):
        row = _paragraph(book, sheet, row, f"{DOUBTS_TITLE}: {sentence}")
    row = _put_causes(book, sheet, row + 1, summary.cause_list(rehearsal))
    changes = summary.agency_changes(rehearsal)
    if len(changes):
        sheet.write_string(row + 1, 0, "Who would answer instead", book.style("heading"))
        row = book.put(sheet, row + 2, _for_people(changes), {"Telephones": "whole"})
    sheet.write_string(row + 1, 0, "How this was worked out", book.style("heading"))
    row = _paragraph(book, sheet, row + 2, _ABOUT)
    _paragraph(book, sheet, row, " ".join(summary.basis_sentences(rehearsal)))


def _put_causes(book: Workbook, sheet: Any, top: int, causes: pd.DataFrame) -> int:
    last = len(_WIDTHS) - 1
    sheet.write_row(top, 0, ["Outcome", "Cause"], book.style("header"))
    sheet.write_string(top, 2, "Telephones", book.style("header", "center"))
    sheet.merge_range(top, 3, top, last, "What to do", book.style("header"))
    cell = book.style("wrapped", "ruled")
    for row, (verdict, cause, count, advice) in enumerate(causes.itertuples(index=False), top + 1):
        sheet.write_row(row, 0, [verdict_title(verdict), cause_title(cause)], cell)
        sheet.write_number(row, 2, count, book.style("count", "wrapped", "ruled", "center"))
        sheet.merge_range(row, 3, row, last, advice, cell)
        sheet.set_row(row, _height(advice, sum(_WIDTHS[3:])))
    row = top + len(causes) + 1
    sheet.write_string(row, 0, "All records", book.style("label"))
    sheet.write_number(row, 2, causes["telephones"].sum(), book.style("count", "label", "center"))
    return row + 1


def _paragraph(book: Workbook, sheet: Any, row: int, text: str) -> int:
    sheet.merge_range(row, 0, row, len(_WIDTHS) - 1, "", book.style("wrapped"))
    sheet.write_string(row, 0, text, book.style("wrapped"))
    sheet.set_row(row, _height(text, sum(_WIDTHS)))
    return row + 1


def _height(text: str, width: float) -> float:
    """Excel does not fit a row to merged cells."""
    return _LINE_HEIGHT * max(ceil(len(text) / (width * _LETTERS_PER_WIDTH)), 1)
