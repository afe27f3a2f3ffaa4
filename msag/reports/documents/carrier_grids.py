"""The tables of a carrier's order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from msag.compare.terms import Source
from msag.orders.steps import Work
from msag.reports.documents.carrier_form import FIELDS
from msag.submission.built_msag import RowChange
from msag.writing.documents import Grid
from parsing.columnar.frames import choose, constant, phrase, texts
from parsing.text import ODD_OR_EVEN

_MSAG_FIELDS = {
    "directional": 5, "street": 31, "low": 8, "high": 8, "odd_even": 7, "community": 20, "state": 6, "esn": 8,
    "exchange": 10,
}  # fmt: skip
_ALI_FIELDS = {
    "number": 8, "suffix": 6.5, "directional": 4.5, "street": 23, "community": 15, "state": 6, "esn": 7, "exchange": 10,
}  # fmt: skip
"""With their widths."""
_MSAG, _ALI = Source.MSAG.upper(), Source.ALI.upper()
_INTROS = {
    (Work.MSAG, _MSAG): "Make these changes to the MSAG in this order. Lines with one step number go in together.",
    (Work.BOTH, _MSAG): (
        "Make each of these in one transaction with the telephone records that have the same step number. "
        "Neither is valid without the other."
    ),
    (Work.BOTH, _ALI): "Each of these changes in one transaction with the MSAG rows that have the same step number.",
    (Work.ALI, _ALI): "Each record is shown as it should read. Change them once the earlier steps are done.",
}
_SUBJECTS = {_MSAG: "MSAG rows", _ALI: "Telephone records"}


def step_grids(lines: pd.DataFrame) -> Iterator[Grid]:
    """Yield a grid for each part's MSAG rows, and one for its telephone records."""
    parts = lines[lines["part"] > 0].groupby("part")
    for number, (_, part) in enumerate(parts, 1):
        for record, subject in _SUBJECTS.items():
            own = part[part["record"] == record].reset_index(drop=True)
            if len(own):
                grid = _msag_grid(own) if record == _MSAG else _ali_grid(own)
                intro = _INTROS[own["work"].iloc[0], record]
                yield replace(grid, name=f"{number} {subject}", title=f"Part {number}. {subject}", intro=intro)


def _values(lines: pd.DataFrame, when: str, names: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame({FIELDS[name]: lines[f"{when}_{name}"] for name in names})


def _changed(lines: pd.DataFrame, names: Sequence[str]) -> np.ndarray:
    return np.column_stack([lines["changed"].str.contains(rf"\b{name}\b").to_numpy(bool) for name in names])


def _msag_grid(lines: pd.DataFrame) -> Grid:
    """A change takes two lines, as on a carrier's form: the row as it is, and as it should be."""
    names = list(_MSAG_FIELDS)
    is_change = lines["action"] == RowChange.CHANGE
    lead = pd.DataFrame({"Step": texts(lines["step"]), "Request": lines["request"]})
    old = lead.assign(Action=choose(lines.index, {"Change from": is_change}, "Delete"))
    new = lead.mask(is_change, "", axis=0).assign(Action=choose(lines.index, {"to": is_change}, "Insert"))
    halves = [old.join(_values(lines, "before", names)), new.join(_values(lines, "after", names))]
    cells = pd.concat(halves, ignore_index=True)
    highlighted = np.zeros(cells.shape, bool)
    highlighted[len(lines) :, -len(names) :] = _changed(lines, names)
    is_shown = np.concatenate([lines["action"] != RowChange.INSERT, lines["action"] != RowChange.DELETE])
    rows = np.arange(len(cells)).reshape(2, -1).T.ravel()
    rows = rows[is_shown[rows]]
    return Grid(
        cells=cells.take(rows),
        widths=[6, 10, 13, *_MSAG_FIELDS.values()],
        highlighted=highlighted[rows],
        continues=np.concatenate([np.zeros(len(lines), bool), is_change])[rows],
    )


def _ali_grid(lines: pd.DataFrame) -> Grid:
    names = list(_ALI_FIELDS)
    changed = _changed(lines, names)
    is_deleted = lines["action"] == RowChange.DELETE
    old = [lines[f"before_{name}"].replace("", "(blank)").where(changed[:, at], "") for at, name in enumerate(names)]
    whole = {"Delete this record": is_deleted, "A new record": lines["action"] == RowChange.INSERT}
    was = phrase(choose(lines.index, whole), phrase(*old, separator=", "), lines["warning"], separator=". ")
    lead = pd.DataFrame({"Step": texts(lines["step"]), "Request": lines["request"], "Telephone": lines["phone"]})
    values = _values(lines, "after", names).mask(is_deleted, _values(lines, "before", names), axis=0)
    is_remarkable = (lines["action"] != RowChange.CHANGE) | (lines["warning"] != "")
    return Grid(
        cells=lead.join(values).assign(Was=was),
        widths=[6, 9, 12.5, *_ALI_FIELDS.values(), 24],
        highlighted=np.column_stack([np.zeros(lead.shape, bool), changed, is_remarkable]),
    )


def referral_grids(lines: pd.DataFrame) -> Iterator[Grid]:
    referred = lines[lines["part"] == 0].reset_index(drop=True)
    if referred.empty:
        return
    is_row = referred["record"] == _MSAG
    parity = referred["before_odd_even"].replace({**ODD_OR_EVEN, "B": ""})
    span = phrase(phrase(referred["before_low"], referred["before_high"], separator="-"), parity)
    cells = {
        "Request": referred["request"],
        "Telephone": referred["phone"].mask(is_row, constant("MSAG row", referred.index)),
        "Number or range": span.where(is_row, phrase(referred["before_number"], referred["before_suffix"])),
        **_values(referred, "before", ["directional", "street", "community", "state", "esn", "exchange"]),
        "Note": referred["note"].where(referred["note"] != "", referred["reason"]),
    }
    yield Grid(
        name="Referred records",
        title="Records to look into",
        intro="No change is prescribed for these. Please check each, then correct it or tell us what you find.",
        cells=pd.DataFrame(cells),
        widths=[9, 12.5, 11, 4.5, 22, 15, 6, 7, 10, 36],
    )


def unheld_grids(records: pd.DataFrame) -> Iterator[Grid]:
    if len(records):
        titles = {"phone": "Telephone"} | {name: title for name, title in FIELDS.items() if name in records}
        yield Grid(
            name="Not MSAG-valid",
            title="Records that no MSAG row will hold",
            intro="They are shown as they read today. Please talk to us before you take a step that concerns them.",
            cells=records[list(titles)].apply(texts).rename(columns=titles),
            widths=[16, 12, 10, 48, 34, 12],
        )
