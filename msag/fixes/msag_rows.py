"""MSAG rows to insert and to delete.

These recover no failure, but keep the MSAG one that a carrier can load and validate against. They are worked out on
the files as the other fixes leave them, and one that rests on another fix says so.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ZONE_FIELDS, RangeIndex, Ranges
from geocoder.network.sides import Sides
from msag.changes.edits import FIELDS
from msag.compare.identity import CONTENT
from msag.compare.ranges import lacking, uncovered
from msag.compare.rules import QUERY
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords, Records
from msag.compare.terms import Source
from msag.fixes.proposals import Proposal, deleting, inserting, propose
from msag.fixes.streets import Streets, rows_on, shared_fields
from msag.fixes.tables import Kind, PlannedEdits
from msag.fixes.versions import on_sides, with_fields_set
from msag.orders.carriers import keepers_of
from parsing.columnar import schema
from parsing.columnar.frames import constant, pick, sorted_distinct
from parsing.columnar.keys import description_text
from parsing.columnar.schema import DeclaredTable
from parsing.house_numbers import with_whole_numbers
from parsing.text import BOTH

_FIELDS = CONTENT[Source.MSAG]
_ROW = [*_FIELDS, "prefix"]


class Resting(DeclaredTable):
    identity = schema.text("That of a fix proposed here.")
    required = schema.whole("The number of another fix, without which it would be wrong.")


class RowProposal(NamedTuple):
    proposal: Proposal
    resting: Resting


def delete_duplicates(
    snapshot: Snapshot, edits: PlannedEdits, is_safe: np.ndarray, streets: Streets
) -> list[RowProposal]:
    """Delete a row that repeats another of the same carrier's, today or once it is corrected."""
    extract = snapshot.extracts[Source.MSAG]
    keepers = keepers_of(extract)
    today = extract.records[_ROW].take(rows_on(extract.index, streets))
    own = edits[edits.source == Source.MSAG]
    after = with_fields_set(snapshot, Source.MSAG, today, edits)
    of_today = _twins(today, keepers)
    others = after.drop(index=of_today.index)
    unedited_first = others.take(np.argsort(others.index.isin(own.row), kind="stable"))
    once_corrected = _twins(unedited_first, keepers)

    twin = pd.concat([of_today, once_corrected])
    if twin.empty:
        return []
    rows = twin.index.to_series()
    keys = snapshot.keys(Source.MSAG).loc[twin.index]
    differs = extract.other_cells.loc[twin.index] != extract.other_cells.loc[twin].set_axis(twin.index)
    about = today.loc[twin.index, _ROW].assign(key=keys, differs_otherwise=differs)
    about["safe"] = ~about["differs_otherwise"]
    proposal = propose(Kind.DELETE_MSAG, about, ["street", "key"], [deleting(snapshot, Source.MSAG, rows)])

    identities = proposal.fixes.identity.loc[once_corrected.index]
    pairs = [pd.DataFrame({"identity": identities, "row": row}) for row in (once_corrected.index, once_corrected)]
    return [RowProposal(proposal, _resting(pd.concat(pairs).merge(own[["row", "fix"]])))]


def _twins(rows: ExtractRecords, keepers: pd.Series) -> pd.Series:
    """Return, for each row that repeats an earlier one, the position of that one. Each carrier needs its own copy."""
    said = rows[_ROW].assign(keeper=keepers.loc[rows.index])
    said = said[said.duplicated(keep=False)]
    first = said.assign(first=said.index).groupby([*_ROW, "keeper"])["first"].transform("first")
    return first[said.duplicated()].astype(np.int64)


def repeated_in(snapshot: Snapshot, leaving: np.ndarray) -> np.ndarray:
    """Return those of some MSAG rows that repeat a row which is not among them."""
    extract = snapshot.extracts[Source.MSAG]
    rows = extract.records[extract.records.problem == ""]
    twins = _twins(rows.take(np.argsort(rows.index.isin(leaving), kind="stable")), keepers_of(extract))
    return np.intersect1d(leaving, twins.index[~twins.isin(leaving)])


def insert_missing(snapshot: Snapshot, edits: PlannedEdits, is_safe: np.ndarray, streets: Streets) -> list[RowProposal]:
    """Insert a range that the roads have, where telephone records stand and the MSAG has no row."""
    if not (snapshot.has(Source.ALI) and snapshot.has(Source.ROADS)):
        return []
    msag = snapshot.index(Source.MSAG)
    rows = Ranges.only(msag.ranges).take(rows_on(msag, streets))
    rows_after = with_fields_set(snapshot, Source.MSAG, rows, edits)
    stranded = _stranded(snapshot, RangeIndex(rows_after, msag.zone_fields), edits, streets)
    if stranded.empty:
        return []
    sides = _sides_beside(snapshot, stranded, edits)

    # A new row overlaps no row, whichever of the other fixes are taken.
    either_way = RangeIndex(Ranges.stacked([rows, rows_after]), msag.zone_fields)
    zone_fields = snapshot.gis.road_index.zone_fields
    missing = lacking(sides, zone_fields, either_way, zone=COMMUNITY)
    stranded = stranded.assign(range=RangeIndex(missing, zone_fields).holder(stranded))
    unsure = edits.row[(edits.source == Source.ALI) & ~is_safe[edits.fix]]
    stranded = stranded.assign(sure=~stranded.index.isin(unsure))
    new = _new_rows(snapshot, missing, stranded)

    keys = "+" + description_text(with_whole_numbers(new, _FIELDS))
    proposal = propose(Kind.INSERT_MSAG, new, _FIELDS, inserting(Source.MSAG, keys, new, FIELDS[Source.MSAG]))
    on_roads = _on_road_fixes(snapshot, edits, sides, missing, proposal)
    return [RowProposal(proposal, Resting.stacked([on_roads, _on_record_fixes(edits, stranded, proposal)]))]


def _stranded(snapshot: Snapshot, msag: RangeIndex[Ranges], edits: PlannedEdits, streets: Streets) -> Records:
    """Return the ALI records that no row holds, as the edits leave them."""
    ali = snapshot.records(Source.ALI)
    asked = ali[QUERY] if streets is None else ali[QUERY].take(rows_on(snapshot.index(Source.ALI), streets))
    unheld = asked.index[msag.holder(asked) < 0]
    edited = edits.row[edits.source == Source.ALI]
    doubtful = Records.only(ali).take(sorted_distinct(np.append(unheld, edited)))
    doubtful = with_fields_set(snapshot, Source.ALI, doubtful, edits)
    return doubtful[(msag.holder(doubtful) < 0) & (doubtful.problem == "")]


def _sides_beside(snapshot: Snapshot, records: Records, edits: PlannedEdits) -> Sides:
    """Return the MSAG's sides that run where some records are, on their streets and in their zones."""
    roads = snapshot.gis.road_index
    edited = on_sides(snapshot, edits[edits.source == Source.ROADS]).row
    sides = roads.ranges.take(sorted_distinct(np.append(rows_on(roads, records.street), edited)))
    sides = with_fields_set(snapshot, Source.ROADS, sides, edits)
    places = RangeIndex(records, shared_fields(records, roads.zone_fields))
    return sides[places.runs_in(sides) & sides.in_msag]


def _on_record_fixes(edits: PlannedEdits, stranded: Records, new: Proposal) -> Resting:
    """A row that only corrected records stand in rests on the fixes to one of them."""
    of_ali = edits[edits.source == Source.ALI]
    askers = pd.DataFrame({"range": stranded["range"], "row": stranded.index, "is_unsure": ~stranded["sure"]})
    askers["is_edited"] = stranded.index.isin(of_ali.row)
    easiest = askers.sort_values(["is_edited", "is_unsure"], kind="stable").drop_duplicates("range")
    identities = easiest.join(new.fixes.identity, on="range", how="inner")
    return _resting(identities.merge(of_ali[["row", "fix"]]))


def _new_rows(snapshot: Snapshot, missing: Ranges, stranded: Records) -> pd.DataFrame:
    """Return the ``missing`` ranges that a record stands in, as rows that this MSAG can hold."""
    msag = snapshot.extracts[Source.MSAG]
    by_range = stranded[stranded["range"] >= 0].groupby("range")
    asking = by_range.agg(safe=("sure", "any"), esn=("esn", "first"), community=("community", "first"))
    new = missing.loc[asking.index, _ROW].assign(safe=asking["safe"].astype(bool))
    is_whole = pd.Series(True, new.index)
    for name, flag in ZONE_FIELDS.items():
        if not msag.index.zone_fields & flag:
            new[name] = constant("", new.index)
            continue
        if not snapshot.gis.road_index.zone_fields & flag:  # then only the record says what it is
            new = new.assign(**{name: asking[name]}, safe=False)
        is_whole &= new[name] != ""
    if not all("parity" in file.columns for file in msag.files):  # then every row holds both odd and even
        is_whole &= (new["parity"] == BOTH) | (new["low"] == new["high"])
        new["parity"] = BOTH
    usual_state = next(iter(msag.records.state.mode()), "")
    return new.assign(state=constant(usual_state, new.index))[is_whole].drop_duplicates(_ROW)


def _on_road_fixes(snapshot: Snapshot, edits: PlannedEdits, sides: Sides, missing: Ranges, new: Proposal) -> Resting:
    """A range that today's roads do not wholly hold rests on the fixes to the sides that will."""
    ranges = missing.loc[new.fixes.index]
    ranges = ranges.take(uncovered(ranges, snapshot.gis.road_index).row.unique())
    changes = on_sides(snapshot, edits[edits.source == Source.ROADS])
    sides = sides[sides.index.isin(changes.row)]
    asked, holder = RangeIndex(sides, snapshot.gis.road_index.zone_fields).overlapping(ranges)
    identities = pick(new.fixes.loc[ranges.index, ["identity"]], asked)
    return _resting(identities.assign(row=sides.index[holder]).merge(changes[["row", "fix"]]))


def _resting(pairs: pd.DataFrame) -> Resting:
    return Resting.only(pairs.rename(columns={"fix": "required"})).drop_duplicates()


PROPOSERS = (insert_missing, delete_duplicates)
