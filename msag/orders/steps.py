"""The sequence of the carriers' changes.

After every step, each ALI record that an MSAG row holds today and will hold in the end is held by one, and no new
row overlaps an old one. Changes that no sequence can keep so, such as a row's ESN and its records', share a step.
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.changes.revisions import NO_ROW
from msag.compare.extracts import index_records
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.orders.order import Order
from msag.orders.sequence import Before, in_rounds
from parsing.columnar import schema
from parsing.columnar.frames import pick
from parsing.columnar.schema import DeclaredTable

_PLACE = ["street", "community"]
_CONTENT = [*_PLACE, "prefix", "low", "high", "parity", "esn"]


class Work(StrEnum):
    """What a step changes, in the order in which the kinds are taken."""

    MSAG = "msag"
    BOTH = "both"
    ALI = "ali"


class Lines(DeclaredTable):
    """What the carriers do, in sequence. A row that moves with its records is two lines: an insert and a delete."""

    part = schema.whole("From 1: a run of steps of one kind of work.")
    work = schema.code(Work, "That kind.")
    step = schema.whole("From 1. The lines of one step are done as one.")
    source = schema.code(Source, "The ALI or the MSAG.")
    key = schema.text("The record's key.")
    old_row = schema.whole("The position today of what it takes away; -1 for an insert.")
    new_row = schema.whole("The position in the corrected snapshot of what it puts there; -1 for a delete.")


class Steps(NamedTuple):
    lines: Lines
    unheld: np.ndarray
    """The positions today of the ALI records that are changed or lose their row, and that no row will hold."""


def steps_of(order: Order) -> Steps:
    """Each MSAG row is two events, the going of its old values and the coming of its new. Each ALI record is one."""
    rows = _without_repeats(order, _changed(order, Source.MSAG))
    records = _changed(order, Source.ALI)
    going, coming = np.arange(len(rows)), len(rows) + np.arange(len(rows))
    holders = _holders(order, rows, records)
    moves = holders[holders["record"] >= 0]
    stays = holders[holders["record"] < 0]
    event = 2 * len(rows) + moves["record"].to_numpy()
    is_whole = _is_changed_in_place(order, rows) | ~np.isin(going, holders["old"])
    rules = [
        _before(moves["new"], event, offset=len(rows)),
        _before(event, moves["old"]),
        _before(stays["new"], stays["old"], offset=len(rows)),
        _overlaps(order, rows),
        Before(going[is_whole], coming[is_whole]),
        Before(coming[is_whole], going[is_whole]),
    ]
    events = [
        rows.assign(source=Source.MSAG.value, new_row=NO_ROW),
        rows.assign(source=Source.MSAG.value, old_row=NO_ROW),
        records.assign(source=Source.ALI.value),
    ]
    lines = _sequenced(pd.concat(events, ignore_index=True), rules)
    return Steps(lines, holders["row"][holders["is_unheld"]].to_numpy())


def _changed(order: Order, source: Source) -> pd.DataFrame:
    records = order.edits_to(source).drop_duplicates("key")
    return records[["key", "old_row", "new_row"]].reset_index(drop=True)


def _without_repeats(order: Order, rows: pd.DataFrame) -> pd.DataFrame:
    """A row whose new values another has already need only go, as when a carrier has stopped halfway through."""
    if rows.empty:
        return rows
    msag = order.today.records(Source.MSAG)
    there = (
        msag[(msag.problem == "") & ~msag.index.isin(rows["old_row"])][_CONTENT].drop_duplicates().assign(is_there=True)
    )
    new = pick(order.corrected.records(Source.MSAG)[_CONTENT], rows["new_row"])
    is_there = new.merge(there, how="left")["is_there"].notna()
    return rows.assign(new_row=rows["new_row"].mask(is_there, NO_ROW))


def _before(first: np.ndarray | pd.Series, then: np.ndarray | pd.Series, offset: int = 0) -> Before:
    """-1 is a row that does not change, and so need not be waited for."""
    first, then = np.asarray(first), np.asarray(then)
    are_events = (first >= 0) & (then >= 0)
    return Before(first[are_events] + offset, then[are_events])


def _holder(snapshot: Snapshot) -> np.ndarray:
    ali = snapshot.records(Source.ALI)
    return np.where(ali.problem == "", snapshot.index(Source.MSAG).holder(ali), NO_ROW)


def _places_among(values: np.ndarray, among: pd.Series) -> np.ndarray:
    """Return where each position stands in a column of positions, or -1."""
    places = np.full(max(values.max(initial=0), among.to_numpy().max(initial=0)) + 2, NO_ROW)
    places[among.to_numpy()] = np.arange(len(among))
    return np.where(values >= 0, places[values], NO_ROW)


def _holders(order: Order, rows: pd.DataFrame, records: pd.DataFrame) -> pd.DataFrame:
    """For each ALI record: which of ``records`` it is, and which of ``rows`` hold it today and once corrected."""
    if not (order.today.has(Source.ALI) and order.today.has(Source.MSAG)):
        return pd.DataFrame(columns=["record", "row", "old", "new"], dtype=int).assign(is_unheld=False)
    before, after = _holder(order.today), _holder(order.corrected)
    # Records keep their order, so those that are not changed pair off.
    old = np.concatenate([records["old_row"], np.setdiff1d(np.arange(len(before)), records["old_row"])]).astype(int)
    new = np.concatenate([records["new_row"], np.setdiff1d(np.arange(len(after)), records["new_row"])]).astype(int)
    record = np.where(np.arange(len(old)) < len(records), np.arange(len(old)), NO_ROW)
    was, will_be = np.append(before, NO_ROW)[old], np.append(after, NO_ROW)[new]
    is_address = np.append(order.corrected.records(Source.ALI).problem == "", False)[new]
    holders = {
        "record": record,
        "row": old,
        "old": _places_among(was, rows["old_row"]),
        "new": _places_among(will_be, rows["new_row"]),
        "is_unheld": is_address & (old >= 0) & (will_be < 0) & ((was >= 0) | (record >= 0)),
    }
    return pd.DataFrame(holders)


def _versions(order: Order, rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    yield pick(order.today.records(Source.MSAG), rows["old_row"])
    yield pick(order.corrected.records(Source.MSAG), rows["new_row"])


def _is_changed_in_place(order: Order, rows: pd.DataFrame) -> np.ndarray:
    if rows.empty:
        return np.zeros(0, bool)
    old, new = _versions(order, rows)
    return (old[_PLACE] == new[_PLACE]).all(axis=1).to_numpy()


def _overlaps(order: Order, rows: pd.DataFrame) -> Before:
    """A carrier's system refuses a row that shares numbers with another, whatever their ESNs."""
    has_old, has_new = (np.flatnonzero(rows[name] >= 0) for name in ("old_row", "new_row"))
    if not (len(has_old) and len(has_new)):
        return Before(np.zeros(0, int), np.zeros(0, int))
    old = order.today.extracts[Source.MSAG].records.take(rows["old_row"].to_numpy()[has_old])
    new = order.corrected.extracts[Source.MSAG].records.take(rows["new_row"].to_numpy()[has_new])
    asked, found = index_records(old.reset_index(drop=True)).overlapping(new.reset_index(drop=True), zone=COMMUNITY)
    return Before(has_old[found], len(rows) + has_new[asked])


def _sequenced(events: pd.DataFrame, rules: list[Before]) -> Lines:
    is_ali = (events["source"] == Source.ALI).to_numpy()

    def work_of(group: list[int]) -> Work:
        return Work.ALI if is_ali[group].all() else Work.BOTH if is_ali[group].any() else Work.MSAG

    groups = list(in_rounds(len(events), rules, work_of, list(Work)))
    placed = pd.DataFrame(
        [(event, step, work.value) for step, (work, group) in enumerate(groups) for event in group],
        columns=["event", "step", "work"],
    ).astype({"event": int, "step": int, "work": "str"})
    placed = placed.join(events, on="event")
    placed = placed[(placed["old_row"] >= 0) | (placed["new_row"] >= 0)]
    lines = placed.groupby(["step", "work", "source", "key"], sort=False, as_index=False)[["old_row", "new_row"]].max()
    is_new_part = lines["work"] != lines["work"].shift()
    return Lines.only(lines.assign(step=pd.factorize(lines["step"])[0] + 1, part=is_new_part.cumsum()))
