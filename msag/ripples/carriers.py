"""The carriers' half of a ripple: the MSAG rows and the ALI records that follow the GIS."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import Ranges, by_parity
from msag.changes.edits import Edit, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.ripples.moves import MOVABLE, Course, destinations, moves_of, moving
from msag.ripples.msag_parts import Cell, Part, parts_of, with_neighbors
from msag.ripples.parts import divided_row, records_set
from parsing.columnar.frames import is_in, spans
from parsing.house_numbers import written_number
from parsing.text import PARITY_LETTERS


def carriers_edits(today: Snapshot, later: Snapshot, course: Course) -> list[Edit]:
    """Move every comparable row and record along a course. ``later`` has the GIS's half of the change made."""
    streets = list({street for index in course for street in moving(index.ranges).street.unique()})
    edits: list[Edit] = []
    if today.has(Source.MSAG):
        rows = _on_streets(today, Source.MSAG, streets)
        parts = dict(_parts_by_row(today, later, course, rows))
        edits += [edit for row, own in parts.items() for edit in _row_edits(today, row, own)]
        course = [*course, moves_of(_as_moves(rows, parts), today.index(Source.MSAG).zone_fields)]
    if today.has(Source.ALI):
        edits += records_set(today, Source.ALI, destinations(course, _on_streets(today, Source.ALI, streets))[MOVABLE])
    return edits


def _on_streets(snapshot: Snapshot, source: Source, streets: list[str]) -> pd.DataFrame:
    records = snapshot.records(source)
    return records[records.street.isin(streets) & (records.problem == "")]


def _parts_by_row(
    today: Snapshot, later: Snapshot, course: Course, rows: pd.DataFrame
) -> Iterator[tuple[int, list[Part]]]:
    """Yield the rows that change."""
    if rows.empty:
        return
    wholes = dict(zip(rows.index, (Part(*each) for each in _listed(rows)), strict=True))
    cells = _cells(today, later, course, rows)
    guided = [cell for row, own in _by_row(cells).items() for cell in with_neighbors(own, wholes[row].to)]
    cells[MOVABLE] = pd.DataFrame([cell.to for cell in guided], columns=MOVABLE, dtype="str")
    cells["on_road"] = _on_road(today, later, cells)
    for row, own in _by_row(cells).items():
        if (parts := parts_of(own, wholes[row])) != [wholes[row]]:
            yield row, parts


def _listed(ranges: pd.DataFrame, *flags: str) -> Iterator[tuple]:
    """Yield the fields of a `Part`, or with its ``flags`` those of a `Cell`, for each range."""
    to = ranges[MOVABLE].itertuples(index=False, name=None)
    return zip(ranges["low"], ranges["high"], ranges["parity"], to, *(ranges[flag] for flag in flags), strict=True)


def _by_row(cells: pd.DataFrame) -> dict[int, list[Cell]]:
    by_row: dict[int, list[Cell]] = {}
    for row, cell in zip(cells["msag"], _listed(cells, "is_known", "on_road", "in_use"), strict=True):
        by_row.setdefault(row, []).append(Cell(*cell))
    return by_row


def _cells(today: Snapshot, later: Snapshot, course: Course, rows: pd.DataFrame) -> pd.DataFrame:
    """Cut rows wherever a move, a side or an address begins or ends, and say where each piece goes."""
    houses = [today.index(source) for source in (Source.ALI, Source.POINTS) if today.has(source)]
    edges = _edges([index.ranges for index in (*course, *houses)], later, course, rows)
    cells = by_parity(_cut(rows, edges)).sort_values(["msag", "low"], ignore_index=True)
    cells["number"] = cells["low"]
    in_use = np.any([np.zeros(len(cells), bool), *(index.holder(cells) >= 0 for index in houses)], axis=0)
    return cells.assign(on_road=True, in_use=in_use, **destinations(course, cells))


def _edges(tables: list[Ranges], later: Snapshot, course: Course, rows: pd.DataFrame) -> pd.DataFrame:
    """Return each ``number`` on the rows' streets at which something may be different from the number before."""
    renames = pd.concat([index.ranges[["street", "new_street"]] for index in course]).drop_duplicates()
    sides = later.gis.sides[["street", "low", "high"]]
    under_old_name = sides.rename(columns={"street": "new_street"}).merge(renames)
    ranges = pd.concat([table[["street", "low", "high"]] for table in (*tables, sides, under_old_name)])
    ranges = ranges[is_in(ranges["street"], rows["street"])]
    both = [ranges.assign(number=ranges["low"]), ranges.assign(number=ranges["high"] + 1)]
    return pd.concat(both)[["street", "number"]].drop_duplicates()


def _cut(rows: pd.DataFrame, edges: pd.DataFrame) -> pd.DataFrame:
    """Return the pieces of rows, each with the position of its row as ``msag``."""
    streets = pd.Index(rows["street"].unique())
    stride = int(max(rows["high"].max(), edges["number"].max(), 0)) + 2
    line = np.sort(streets.get_indexer(pd.Index(edges["street"])) * stride + edges["number"].clip(lower=0).to_numpy())
    base = streets.get_indexer(pd.Index(rows["street"])) * stride
    low, high = rows["low"].to_numpy(), rows["high"].to_numpy()
    which, at = spans(np.searchsorted(line, base + low, "right"), np.searchsorted(line, base + high, "right"))
    starts = pd.DataFrame({"at": [*range(len(rows)), *which], "low": [*low, *(line[at] - base[which])]})
    starts = starts.sort_values(["at", "low"], ignore_index=True)
    pieces = rows[list(Ranges.declared())].assign(msag=rows.index).take(starts["at"].to_numpy()).reset_index(drop=True)
    following = starts.groupby("at")["low"].shift(-1, fill_value=-1)
    return pieces.assign(low=starts["low"], high=(following - 1).where(following >= 0, pieces["high"]))


def _on_road(today: Snapshot, later: Snapshot, cells: pd.DataFrame) -> np.ndarray:
    """A row that fails today has no match to keep, so all of its numbers count."""
    if not today.has(Source.ROADS):
        return np.ones(len(cells), bool)
    fails = (today.compare(Comparison.MSAG_ROADS).result != Result.MATCH).to_numpy()
    return fails[cells["msag"]] | (later.gis.road_index.holder(cells) >= 0)


def _row_edits(snapshot: Snapshot, row: int, parts: list[Part]) -> list[Edit]:
    record = snapshot.records(Source.MSAG).iloc[row]
    values = []
    for part in parts:
        ends = {Field.LOW: part.low, Field.HIGH: part.high}
        values.append(
            {field: written_number(record["prefix"], number) for field, number in ends.items()}
            | ({Field.PARITY: PARITY_LETTERS[part.parity]} if part.parity != record["parity"] else {})
            | dict(zip(map(Field, MOVABLE), part.to, strict=True))
        )
    return divided_row(snapshot, row, values)


def _as_moves(rows: pd.DataFrame, parts: dict[int, list[Part]]) -> pd.DataFrame:
    """A record of which the GIS knows nothing goes with its MSAG row, and so stays valid."""
    listed = [(row, part.low, part.high, part.parity, *part.to) for row, own in parts.items() for part in own]
    types = dict.fromkeys(["row", "low", "high", "parity"], "int64") | {f"new_{name}": "str" for name in MOVABLE}
    table = pd.DataFrame(listed, columns=list(types)).astype(types)
    return table.join(rows[["prefix", "zone_fields", *MOVABLE]], on="row")
