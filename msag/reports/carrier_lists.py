"""All that the carriers are asked for, a line to a record, with before and after side by side."""

import numpy as np
import pandas as pd

from msag.compare.terms import Source
from msag.orders.order import Order
from msag.orders.steps import Lines, Steps
from msag.reports.built_msag import change_request
from msag.reports.ordered_records import OrderedRecords, item_words, ordered_records
from msag.reports.values import ali_columns, esn_text, msag_columns
from msag.submission.built_msag import RowChange
from parsing.columnar.frames import choose, constant, phrase, pick, positions_in, texts

_CORRECTED_FIELDS = ["suffix", "street", "community", "esn"]
_NO_RECORD = "No record was found for this number. Please add it, or tell us why there is none."
_WHY = ["fixes", "reason", "requests", "note"]
_REFERRED_COLUMNS = [
    *("request", "input", "phone", "number", "suffix", "street", "low", "high", "odd_even", "community", "esn"),
    *("file", "line", "reason", "note"),
]


def row_changes(records: OrderedRecords | Lines) -> pd.Series:
    kinds = {RowChange.INSERT: records.old_row < 0, RowChange.DELETE: records.new_row < 0}
    return choose(records.index, kinds, RowChange.CHANGE)


def msag_changes(order: Order) -> pd.DataFrame:
    if not order.today.has(Source.MSAG):
        return pd.DataFrame(columns=["action"], dtype="str")
    records = ordered_records(order, Source.MSAG)
    actions = row_changes(records)
    msag = order.today.extracts[Source.MSAG]
    before = pick(msag.records, records.old_row)
    after = pick(order.corrected.extracts[Source.MSAG].records, records.new_row)
    request = change_request(actions, before, after, msag, order.today.gis.hyphen_digits)
    request = pd.concat([request, records[_WHY]], axis=1)
    return request.take(np.argsort(positions_in(actions, list(RowChange)), kind="stable"))


def ali_corrections(order: Order) -> pd.DataFrame:
    if not order.today.has(Source.ALI):
        return pd.DataFrame(columns=["phone"], dtype="str")
    records = ordered_records(order, Source.ALI)
    digits = order.today.gis.hyphen_digits
    before = ali_columns(pick(order.today.extracts[Source.ALI].records, records.old_row), digits)
    after = ali_columns(pick(order.corrected.extracts[Source.ALI].records, records.new_row), digits)
    columns = [
        before[["phone", "number"]],
        before[_CORRECTED_FIELDS].add_prefix("before_"),
        after[_CORRECTED_FIELDS].add_prefix("after_"),
        before[["file", "line"]],
        records[_WHY],
    ]
    return pd.concat(columns, axis=1).assign(after_number=after["number"], action=row_changes(records))


def referred_records(order: Order) -> pd.DataFrame:
    """Return the records that the carriers are asked to look into."""
    tables = [pd.DataFrame(columns=_REFERRED_COLUMNS, dtype="str")]
    for source, extract in order.today.extracts.items():
        referred = order.referred(source)
        records = pick(extract.records, referred.row)
        shown = (ali_columns if source is Source.ALI else msag_columns)(records, order.today.gis.hyphen_digits)
        words = pick(item_words(order), referred.item).rename(columns={"action": "reason"})
        table = pd.concat([shown.assign(input=source.upper(), file=records.file, line=records.line), words], axis=1)
        tables.append(pd.DataFrame({name: texts(table[name]) for name in _REFERRED_COLUMNS if name in table}))
    tables.append(missing_records(order).assign(input=Source.ALI.upper()).filter(_REFERRED_COLUMNS))
    return pd.concat(tables, ignore_index=True).fillna("")


def missing_records(order: Order) -> pd.DataFrame:
    """Return the telephone numbers that have no record. The note says so, since it may be all that is printed."""
    missing = order.missing()
    words = pick(item_words(order), missing["item"])
    note = phrase(constant(_NO_RECORD, missing.index), words.note)
    return missing.assign(esn=esn_text(missing.esn), request=words.request, reason=words.action, note=note)


def unheld_records(order: Order, steps: Steps) -> pd.DataFrame:
    """Return, as they are today, the ALI records that the order leaves without an MSAG row."""
    records = order.today.extracts[Source.ALI].records.take(steps.unheld)
    return ali_columns(records, order.today.gis.hyphen_digits).drop(columns="row")
