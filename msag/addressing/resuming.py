"""Taking up the decisions that written results record."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from geocoder.search.answers import Candidate
from msag.addressing.reopened import Reopened
from msag.addressing.review import Decision, Finder, Way, outcome_of, reviewed, sayings
from parsing.addresses.coordinates import find_coordinates
from parsing.tables.reader import Table

_NAMING = ("matched_address", "method", "layer", "feature_id", "side", "community", "esn", "psap", "law", "fire", "ems")


def resumed(table: Table, addresses: pd.Series, located: pd.DataFrame, finder: Finder) -> pd.DataFrame:
    """Return a list's results, with the decisions that it records in force. Most lists record none."""
    if not isinstance(table, Reopened) or not any("reviewed" in each for each in table.earlier):
        return located
    said = sayings(addresses)
    decisions = {row: each for row, each in decisions_in(table, said).items() if each.about == said.iloc[row]}
    return reviewed(located, decisions, {each: outcome_of(each, finder) for each in decisions.values()})


def decisions_in(table: Table, said: pd.Series) -> dict[int, Decision]:
    """Return the decisions of a list that is earlier results, by the rows' positions."""
    decisions: dict[int, Decision] = {}
    for results in table.earlier if isinstance(table, Reopened) else ():
        if "reviewed" not in results:
            continue
        marked = results[results["reviewed"].isin(list(Way))]
        for row, cells in zip(marked.index.tolist(), marked.to_dict("records"), strict=True):
            if decision := _decision({str(name): cell for name, cell in cells.items()}, said.iloc[row]):
                decisions[row] = decision
    return decisions


def _decision(cells: Mapping[str, str], saying: str) -> Decision | None:
    """A row that has been retyped since no longer says what was decided about. A place may have been erased."""
    way = Way(cells["reviewed"])
    about = cells.get("reviewed_address", saying)
    decision = Decision(way=way, about=about, correction=cells.get("corrected_address", ""))
    position = find_coordinates(f"{cells.get('latitude')}, {cells.get('longitude')}")
    if way is Way.PLACED:
        return replace(decision, position=position) if position else None
    if way is Way.CHOSEN:
        return replace(decision, candidate=_candidate(cells, position))
    return decision if way is Way.LEFT or decision.correction else None


def _candidate(cells: Mapping[str, str], position: tuple[float, float] | None) -> Candidate:
    """Enough of it to be found again among the row's candidates."""
    longitude, latitude = position or (None, None)
    naming = {name: cells.get(name, "") for name in _NAMING}
    return Candidate(**naming, longitude=longitude, latitude=latitude, score=0, reasons=(), street="", number=None)
