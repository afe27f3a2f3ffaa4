"""An order's lines in the fields of a carrier's form, each with whose it is."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from msag.compare.extracts import Extract
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.orders.carriers import Carriers, carriers_of_new
from msag.orders.order import Order
from msag.orders.steps import Steps
from msag.reports.built_msag import pre_directional
from msag.reports.carrier_lists import missing_records, row_changes
from msag.reports.documents.covers import reference
from msag.reports.ordered_records import item_words, ordered_records
from msag.reports.values import ali_columns, msag_columns
from parsing import text
from parsing.columnar.frames import choose, constant, gather, per_value, pick, positions_in, texts

REFER = "refer"
FIELDS = {
    "number": "Number", "suffix": "Suffix", "directional": "Dir.", "street": "Street", "low": "Low", "high": "High",
    "odd_even": "Odd or even", "community": "Community", "state": "State", "esn": "ESN", "exchange": "Exchange",
}  # fmt: skip
"""With their headings."""
COLUMNS = [
    *("step", "request", "record", "action", "phone", "changed"),
    *(f"{when}_{name}" for when in ("before", "after") for name in FIELDS),
    *("reason", "note", "warning"),
]
"""Those of a carrier's CSV file. The lines also have a ``carrier``, a ``part``, its ``work``, and a ``key``."""
UNHELD = "No MSAG row holds this address"


def form_lines(order: Order, steps: Steps, carriers: Carriers) -> pd.DataFrame:
    """Return the steps in sequence, and after them the referred records, which are in part 0."""
    blank = pd.DataFrame(columns=[*COLUMNS, "carrier", "work", "key"], dtype="str").astype({"step": int})
    changes = [_changes(order, source, steps, carriers) for source in order.today.extracts]
    referrals = [_referrals(order, source, carriers) for source in order.today.extracts]
    lines = pd.concat([blank.assign(part=0), *changes]).sort_index(kind="stable")
    lines = pd.concat([lines, *referrals, *_missing(order, carriers)], ignore_index=True)
    return lines.fillna({name: "" for name in lines.columns if name not in ("step", "part")})


def _changes(order: Order, source: Source, steps: Steps, carriers: Carriers) -> pd.DataFrame:
    lines = steps.lines[steps.lines.source == source]
    before = _fields(order.today, source, lines.old_row)
    after = _fields(order.corrected, source, lines.new_row)
    records = ordered_records(order, source)
    why = pick(records, positions_in(lines.key, records.key), lines.index)
    was = _fields(order.today, source, why.old_row)  # which an insert has too, if it takes a row's place
    is_change = (why.old_row >= 0) & (lines.new_row >= 0)
    changed = (was[list(FIELDS)] != after[list(FIELDS)]).to_numpy() & is_change.to_numpy()[:, None]
    at, field = np.nonzero(changed)
    is_unheld = lines.old_row.isin(steps.unheld) & (source is Source.ALI)
    columns = {
        "request": _references(order, source, lines.key),
        "record": constant(source.upper(), lines.index),
        "action": row_changes(lines),
        "phone": before["phone"].where(lines.old_row >= 0, after["phone"]),
        "changed": gather(at, texts(list(FIELDS)).take(field), lines.index, " "),
        "reason": why.reason,
        "note": why.note,
        "warning": choose(lines.index, {UNHELD: is_unheld}),
        "carrier": _carriers(order, source, why, carriers),
    }
    halves = [before[list(FIELDS)].add_prefix("before_"), after[list(FIELDS)].add_prefix("after_")]
    return pd.concat([lines[["part", "work", "step", "key"]].assign(**columns), *halves], axis=1)


def _references(order: Order, source: Source, keys: pd.Series) -> pd.Series:
    asked = order.edits_to(source).drop_duplicates(["key", "item"])
    distinct = texts(asked.key.unique())
    words = texts([reference(item) for item in order.items]).take(asked["item"].to_numpy())
    listed = gather(positions_in(asked.key, distinct), words, distinct.index, ", ")
    return listed.take(positions_in(keys, distinct)).set_axis(keys.index)


def _carriers(order: Order, source: Source, records: pd.DataFrame, carriers: Carriers) -> pd.Series:
    """The second part of a split row is the carrier's whose row it was."""
    known = carriers.of_records[source]
    whole = positions_in(records["key"].str.replace(r"(#from [^#]+)+$", "", regex=True), order.today.keys(source))
    rows = np.where(records["old_row"] >= 0, records["old_row"], whole)
    names = pick(known.to_frame("name"), rows, records.index)["name"]
    if (rows >= 0).all():
        return names
    new = pick(order.corrected.records(source)[["street", "community"]], records["new_row"], records.index)
    return names.where(rows >= 0, carriers_of_new(order.today.extracts[source], known, new))


def _referrals(order: Order, source: Source, carriers: Carriers) -> pd.DataFrame:
    referred = order.referred(source)
    fields = _fields(order.today, source, referred.row)
    words = pick(item_words(order), referred["item"])
    columns: dict[str, pd.Series | str | int] = {
        "part": 0,
        "step": 0,
        "key": order.today.keys(source).take(referred.row.to_numpy()).set_axis(referred.index),
        "request": texts([reference(order.items[at]) for at in referred["item"]]),
        "record": source.upper(),
        "action": REFER,
        "phone": fields["phone"],
        "reason": words.action,
        "note": words.note,
        "carrier": carriers.of_records[source].take(referred.row.to_numpy()).set_axis(referred.index),
    }
    return fields[list(FIELDS)].add_prefix("before_").assign(**columns)


def _missing(order: Order, carriers: Carriers) -> Iterator[pd.DataFrame]:
    """Nothing says whose the number is, so it goes to the carrier that a new record there would."""
    missing = missing_records(order)
    if missing.empty or not order.today.has(Source.ALI):
        return
    whose = carriers_of_new(order.today.extracts[Source.ALI], carriers.of_records[Source.ALI], missing)
    references = texts([reference(order.items[at]) for at in missing["item"]])
    lines = missing.drop(columns="item").rename(columns={name: f"before_{name}" for name in FIELDS})
    lines = lines.assign(key=missing["phone"], request=references, carrier=whose)
    yield lines.assign(part=0, step=0, record=Source.ALI.upper(), action=REFER)


def _fields(snapshot: Snapshot, source: Source, rows: pd.Series) -> pd.DataFrame:
    """Return some records as the carrier has them; blank for -1."""
    extract = snapshot.extracts[source]
    records = pick(extract.records, rows, rows.index)
    shown = (ali_columns if source is Source.ALI else msag_columns)(records, snapshot.gis.hyphen_digits)
    stored = _stored(extract, rows)
    pairs = list(zip(records.street.tolist(), stored["pre_dir"].tolist(), stored["has_pre_dir"].tolist(), strict=True))
    directions = [_directional(*each) for each in pairs]
    streets = [
        street.removeprefix(direction).strip() for (street, *_), direction in zip(pairs, directions, strict=True)
    ]
    state = stored["state"].where((stored["state"] != "") | (rows < 0), _usual_state(snapshot, extract))
    shown = shown.assign(directional=directions, street=streets, state=state, exchange=stored["exchange"])
    blank = constant("", rows.index)
    return pd.DataFrame({name: texts(shown[name]) if name in shown else blank for name in ("phone", *FIELDS)})


def _usual_state(snapshot: Snapshot, extract: Extract) -> str:
    """For a record that names none: the GIS's, or else the only one in the MSAG."""
    states = set(extract.records.state.unique()) - {""}
    return snapshot.gis.state or (states.pop() if len(states) == 1 else "")


def _directional(street: str, stored: str, has_column: bool) -> str:
    """A file that has a column for it shows how its carrier divides a name."""
    if has_column:
        return stored if street.startswith(f"{stored} ") else ""
    return pre_directional(street)


def _stored(extract: Extract, rows: pd.Series) -> pd.DataFrame:
    """Return the cells that a form has, and that the records do not keep."""
    roles = ("pre_dir", "state", "exchange")
    files = [
        pd.DataFrame({role: file.columns.values(file.table.cells, role) for role in roles}).assign(
            has_pre_dir="pre_dir" in file.columns
        )
        for file in extract.files
    ]
    cells = pick(pd.concat(files, ignore_index=True), rows, rows.index)
    return cells.assign(**{role: per_value(cells[role], text.clean_code) for role in roles})
