"""Fitting a plan to the own changes and requests that are not yet done.

Fixes are proposed from today's files, in which a change that is half made looks like a fault. So those on its streets
are tried again on the files as it will leave them, and any that then does harm, or no good, is set aside.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.changes.edits import Action, Edit, Field, edit_list
from msag.changes.values import Values
from msag.compare.terms import Comparison, Source
from msag.fixes.chains import resting_on
from msag.fixes.forecast import forecast
from msag.fixes.msag_rows import repeated_in
from msag.fixes.plan import Awaited, Plan
from msag.fixes.tables import Kind, PlannedEdits
from msag.requests.covering import fixes_by_street, streets_of
from msag.requests.items import Item, edits_of, unclaimed, without_repeats
from msag.requests.ledger import Ledger
from msag.requests.outlook import Outlook, outlook
from msag.requests.rows import collides
from msag.run import Run
from parsing.columnar.frames import positions_in, texts

_PARTNERS_TRIED = 2  # a row overlaps itself


def heeding(run: Run, ledger: Ledger) -> Run:
    """Return the run with its plan fitted to this ledger, whichever it heeded before. No decision alters the fit."""
    plan = replace(run.plan, set_aside=frozenset(), awaited={})
    wanted = ledger.chosen([])
    if not wanted:
        return replace(run, plan=plan) if run.plan.awaited else run
    trial = _Trial(replace(run, plan=plan), wanted)
    trial.set_aside(_undoing(trial.edits, ledger) | trial.needless())
    trial.set_aside(trial.harmful())
    trial.set_aside(trial.futile() | trial.spare_rows())
    plan = replace(plan, set_aside=frozenset(trial.aside), awaited=trial.awaited)
    return replace(run, plan=plan)


def _undoing(edits: PlannedEdits, ledger: Ledger) -> set[int]:
    """Return the fixes that put back a value, or an MSAG row, that an unfinished change has taken away."""
    sightings = [each for followed in ledger.unfinished() for each in followed.sightings if each.entry.before]
    old_values = {
        (each.entry.source, each.now.key, field, each.entry.before[field])
        for each in sightings
        if each.now
        for field in each.entry.changed
    }
    listed = list(zip(edits.fix.tolist(), edit_list(edits), strict=True))
    undoing = {fix for fix, edit in listed if (edit.source, edit.key, edit.field, edit.after) in old_values}
    old_rows: dict[tuple[str, str], list[Values]] = {}
    for entry in (each.entry for each in sightings if each.entry.source is Source.MSAG and each.entry.edits):
        old_rows.setdefault((entry.before[Field.STREET], entry.before[Field.ESN]), []).append(entry.before)
    for fix, row in _new_rows(listed).items():
        if any(collides(Source.MSAG, old, row) for old in old_rows.get((row[Field.STREET], row[Field.ESN]), ())):
            undoing.add(fix)
    return undoing


def _new_rows(edits: Collection[tuple[int, Edit]]) -> dict[int, dict[Field, str]]:
    rows: dict[int, dict[Field, str]] = {}
    for fix, edit in edits:
        if edit.source is Source.MSAG and edit.action is Action.INSERT and edit.field:
            rows.setdefault(fix, {})[edit.field] = edit.after
    return rows


class _Trial:
    """The fixes on the streets that some wanted items change, tried with those items."""

    def __init__(self, run: Run, wanted: list[Item]) -> None:
        self._run = run
        self._plan: Plan = run.plan
        self._wanted = wanted
        self.aside: set[int] = set()
        self._alone = outlook(run, edits_of(wanted))
        streets = fixes_by_street(run)
        near = streets["fix"][streets["street"].isin(streets_of(run.snapshot, wanted)["street"])]
        self._needs = {
            name: each[each.record.isin(each.record[each.fix.isin(near)])] for name, each in run.plan.needs.items()
        }
        tried = pd.concat([near, *(each.fix for each in self._needs.values())])
        self._tried = run.plan.edits[run.plan.edits.fix.isin(tried)]
        asked = {edit for item in wanted for edit in item.edits}
        is_asked = pd.Series([edit in asked for edit in edit_list(self._tried)], self._tried.index, bool)
        self.agreeing = set(self._tried.fix[is_asked])
        self.edits = self._tried[~is_asked & self._tried.fix.isin(near)]
        """Those of the fixes in doubt that nothing asks for already."""
        self.awaited = self._forecast_again()

    def set_aside(self, fixes: set[int]) -> None:
        self.aside |= {*fixes, *resting_on(self._plan.requirements, sorted(fixes))}

    def _left(self) -> PlannedEdits:
        """Rows to delete stay, so that `_last_rows` can see them."""
        return self._tried[~self._tried.fix.isin(list(self.aside)) & (self._tried.action != Action.DELETE)]

    def _failing_together(self) -> dict[Comparison, np.ndarray]:
        """Mark the records that fail with the items and the fixes that are left."""
        chosen = self._plan.mask_of(self._left().fix.tolist())
        return {name: each.fails_with(chosen) for name, each in self.awaited.items()}

    def _together(self) -> Outlook:
        """Really make the items and the fixes that are left, which is slow."""
        left = self._left()
        fixes = without_repeats([Item("", tuple(edit_list(left)))], earlier=self._wanted)
        return outlook(self._run, edits_of([*self._wanted, *fixes])) if fixes else self._alone

    def _with_every_record(self, marks: Mapping[Comparison, np.ndarray]) -> set[int]:
        """Return the fixes whose records are all marked, unless an item asks for the same."""
        marked = pd.concat(pd.Series(marks[name][each.record], each.fix) for name, each in self._plan.needs.items())
        is_whole = marked.groupby(level=0).all()
        return set(is_whole.index[is_whole]).intersection(self.edits.fix) - self.agreeing

    def needless(self) -> set[int]:
        return self._with_every_record({name: ~fails for name, fails in self._alone.fails.items()})

    def futile(self) -> set[int]:
        return self._with_every_record(self._failing_together())

    def harmful(self) -> set[int]:
        """Return the fixes that are for, or that edit, a record which the items alone would leave matching."""
        guilty: set[int] = set()
        failing = self._failing_together()
        for name, needs in self._needs.items():
            broken = np.flatnonzero(self._alone.matches[name] & failing[name])
            guilty.update(needs.fix[needs.record.isin(broken)])
            guilty.update(self.edits.fix[(self.edits.source == name.source) & self.edits.row.isin(broken)])
        return guilty.intersection(self.edits.fix)

    def _of_kind(self, kind: Kind) -> PlannedEdits:
        return self.edits[self.edits.fix.map(self._plan.fixes.kind) == kind].drop_duplicates("fix")

    def spare_rows(self) -> set[int]:
        if self._of_kind(Kind.INSERT_MSAG).empty and self._of_kind(Kind.DELETE_MSAG).empty:
            return set()
        together = self._together()
        return self._needless_rows(together) | self._last_rows(together)

    def _needless_rows(self, together: Outlook) -> set[int]:
        """Return the inserts of an MSAG row that will overlap another, or in which no ALI record will stand."""
        inserts = self._of_kind(Kind.INSERT_MSAG)
        if inserts.empty:
            return set()
        made = pd.Series(together.applied.effects.new_row.to_numpy(), together.edits.key)
        made = made[(together.edits.source == Source.MSAG).to_numpy() & ~made.index.duplicated()]
        rows = made.reindex(inserts.key, fill_value=-1).to_numpy()
        later = together.applied.snapshot
        index = later.index(Source.MSAG)
        asked, found = index.overlapping(index.ranges, zone=COMMUNITY, most=_PARTNERS_TRIED)
        is_needed = (rows >= 0) & np.isin(rows, index.holder(later.records(Source.ALI)))
        return set(inserts.fix[~is_needed | np.isin(rows, asked[asked != found])])

    def _last_rows(self, together: Outlook) -> set[int]:
        """Return the deletes of an MSAG row that will repeat no row that stays."""
        deletes = self._of_kind(Kind.DELETE_MSAG)
        if deletes.empty:
            return set()
        rows = together.rows[Source.MSAG][deletes.row]
        return set(deletes.fix[~np.isin(rows, repeated_in(together.applied.snapshot, rows[rows >= 0]))])

    def _forecast_again(self) -> dict[Comparison, Awaited]:
        """The fixes are forecast again, since one may cure a record only together with an item."""
        alone = self._alone
        rows_then = alone.rows
        clauses = forecast(alone.applied.snapshot, self._edits_then(rows_then), self._needs)
        return {
            name: Awaited(
                rate=alone.rates[name],
                matches=alone.matches[name],
                fails=alone.fails[name],
                referred=self._referred(name.source),
                clauses=clauses[name],
                rows_then=rows_then[name.source],
                excepted_then=rows_then[name.source][alone.excepted[name]],
            )
            for name in self._needs
        }

    def _edits_then(self, rows_then: Mapping[Source, np.ndarray]) -> PlannedEdits:
        """Return what the fixes add to the items, on the rows that their records will then have."""
        edits = self._plan.edits
        is_named = edits.key.isin(self._alone.edits.key).to_numpy()
        is_kept = ~is_named
        is_kept[is_named] = unclaimed(edit_list(edits[is_named]), self._wanted)
        rows = edits.row.to_numpy().copy()
        for source, then in rows_then.items():
            is_own = (edits.source == source).to_numpy() & (rows >= 0)
            rows[is_own] = then[rows[is_own]]
        return edits.assign(row=rows)[is_kept & ((rows >= 0) | (edits.action == Action.INSERT))]

    def _referred(self, source: Source) -> np.ndarray:
        keys = [key for item in self._wanted for key in item.referred_keys(source)]
        return positions_in(texts(keys), self._run.snapshot.keys(source)) if keys else np.zeros(0, np.int64)
