"""A geocoded list under review. It outlasts runs, and is kept by writing its results, which can be reopened."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from geocoder.search.geocode import Geocoder
from geocoder.search.verdict import Status
from msag.addressing import lists
from msag.addressing.list_files import ListFile
from msag.addressing.resuming import decisions_in
from msag.addressing.review import Decision, Finder, Outcome, is_settled, needs_attention, outcome_of, reviewed, sayings
from msag.addressing.spots import at_positions
from msag.inquiry.pending import Pending
from msag.inquiry.readings import Assigned
from msag.reports.inquiry.listed import assigned_notes, with_notes
from parsing.columnar.progress import Progress
from parsing.tables.reader import Table

Changes = Mapping[int, Decision | None]
"""A decision, or none, for some rows by their positions."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Located:
    """The list as one choice of columns reads it, and as one run's geocoder places it."""

    chosen: Mapping[str, str]
    table: Table
    addresses: pd.Series
    sayings: pd.Series
    results: pd.DataFrame
    geocoder: weakref.ref[Geocoder]
    """Weak, so that a list does not keep a county that has been read anew."""
    outcomes: dict[Decision, Outcome]


def _locate(file: ListFile, chosen: Mapping[str, str], finder: Finder, progress: Progress) -> Located:
    table, addresses = file.addresses(chosen)
    return Located(
        chosen=dict(chosen),
        table=table,
        addresses=addresses,
        sayings=sayings(addresses),
        results=at_positions(finder.gis, addresses, lists.locate_rows(finder.geocoder, table, addresses, progress)),
        geocoder=weakref.ref(finder.geocoder),
        outcomes={},
    )


class ListReview:
    """Methods that take ``progress`` are slow. A failed or canceled one leaves the review as it was."""

    def __init__(self, file: ListFile, chosen: Mapping[str, str], finder: Finder, progress: Progress) -> None:
        self.file = file
        self.located = _locate(file, chosen, finder, progress)
        self.last_changed: int | None = None
        self._decisions = decisions_in(file.table, self.located.sayings)
        self._written = dict(self._decisions)
        self._results: pd.DataFrame | None = None
        self._assigned: list[Assigned] = []
        self._notes: dict[int, str] = {}
        self.order = self._attention_first(finder)
        """The rows' positions as they are listed. It stays put while they are decided."""

    @property
    def path(self) -> Path:
        return self.file.table.path

    def is_located_by(self, finder: Finder) -> bool:
        return self.located.geocoder() is finder.geocoder

    def locate_again(self, chosen: Mapping[str, str], finder: Finder, progress: Progress) -> None:
        """Follow a new run, or another choice of columns. Every decision is worked out again."""
        self.located = _locate(self.file, chosen, finder, progress)
        self._results = None
        self._assigned = []
        self._notes = {}
        self.order = self._attention_first(finder)

    def heed(self, pending: Pending, finder: Finder) -> None:
        """Have the rows say which of them were assigned, and are not in the GIS yet."""
        if pending.addresses != self._assigned:
            self._assigned = pending.addresses
            self._notes = assigned_notes(self.located.addresses, finder.geocoder, pending)
            self._results = None

    def _attention_first(self, finder: Finder) -> np.ndarray:
        results = self.results(finder)
        is_open = needs_attention(results)
        is_ambiguous = (results["status"] == Status.AMBIGUOUS).to_numpy()
        scores = results["score"].fillna(0).to_numpy(int)
        return np.lexsort((scores, ~is_settled(results), ~is_ambiguous, ~is_open))

    def results(self, finder: Finder) -> pd.DataFrame:
        """Return a result for every row, in the list's order, with the decisions in force."""
        assert self.is_located_by(finder)
        if self._results is None:
            decisions = self._in_force()
            outcomes = self.located.outcomes
            outcomes |= {each: outcome_of(each, finder) for each in set(decisions.values()) - outcomes.keys()}
            notes = {row: note for row, note in self._notes.items() if row not in decisions}
            self._results = with_notes(reviewed(self.located.results, decisions, outcomes), notes)
        return self._results

    def to_review(self, finder: Finder) -> int:
        """Count the rows that need attention; none while the list waits to be located again."""
        return int(needs_attention(self.results(finder)).sum()) if self.is_located_by(finder) else 0

    def _in_force(self) -> dict[int, Decision]:
        said = self.located.sayings.take(list(self._decisions)).tolist()
        return {row: each for (row, each), now in zip(self._decisions.items(), said, strict=True) if each.about == now}

    @property
    def set_aside(self) -> int:
        """How many decisions are about what a row said under other columns."""
        return len(self._decisions) - len(self._in_force())

    def saying(self, row: int) -> str:
        return str(self.located.sayings.iloc[row])

    def decision(self, row: int) -> Decision | None:
        decision = self._decisions.get(row)
        return decision if decision and decision.about == self.saying(row) else None

    def text(self, row: int) -> str:
        """Return a row's address, as corrected."""
        decision = self.decision(row)
        return (decision and decision.correction) or str(self.located.addresses.iloc[row])

    def undecided_twins(self, row: int, finder: Finder) -> list[int]:
        """Return the other rows that say the same, and are not settled. Blank rows say nothing."""
        saying = self.saying(row)
        twins = np.flatnonzero((self.located.sayings == saying).to_numpy() & ~is_settled(self.results(finder)))
        return twins[twins != row].tolist() if saying else []

    def before(self, changes: Changes) -> Changes:
        """Return the changes that would undo these."""
        return {row: self._decisions.get(row) for row in changes}

    def change(self, changes: Changes, shown: int) -> None:
        """Make or withdraw decisions. ``shown`` is the row at which the user was."""
        self._decisions = {row: each for row, each in {**self._decisions, **changes}.items() if each}
        self._results = None
        self.last_changed = shown

    @property
    def unwritten(self) -> int:
        """How many rows have been decided otherwise since the results were written."""
        now, then = self._decisions, self._written
        return sum(now.get(row) is not then.get(row) for row in now.keys() | then.keys())

    def write(self, path: Path, finder: Finder) -> str:
        """Write every row, and return the tally."""
        results = self.results(finder)
        lists.write_results(path, lists.beside_the_input(self.located.table, results))
        self._written = self._in_force()
        return lists.tally(results)
