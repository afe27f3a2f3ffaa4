"""From failures to a plan. `lay_groundwork` lists the steps, and `PROPOSERS` where fixes come from."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from msag.changes.applying import columns_at
from msag.changes.cells import can_hold
from msag.changes.edits import Action, Field
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import UNCOMPARED, Comparison, Source
from msag.diagnosis.tables import Failures
from msag.fixes import extensions, msag_rows, names, resting, sides, trims, zones
from msag.fixes.crowds import without_crowded_sides
from msag.fixes.drafts import Draft, Groundwork, numbered
from msag.fixes.forecast import forecast, harmless
from msag.fixes.new_points import add_points
from msag.fixes.ordering import ranked_plan
from msag.fixes.plan import Plan
from msag.fixes.proposals import OpenFailures, Proposal, Proposer
from msag.fixes.streets import Streets
from msag.fixes.tables import Facts, Fixes, PlannedEdits, ProposedEdits, Requirements
from parsing.columnar.frames import is_in, positions_in
from parsing.columnar.progress import Progress, portion, silent

# In order of precedence: where two fixes would set one field, the earlier stands.
PROPOSERS: tuple[Proposer, ...] = (
    names.rename_records,
    names.rename_roads,
    names.rename_lone_points,
    zones.rezone_records,
    zones.rezone_sides,
    extensions.extend_ranges,
    sides.swap_sides,
    sides.correct_parity,
    trims.trim_msag,
)


def plan_fixes(
    snapshot: Snapshot,
    failures: Mapping[Comparison, Failures],
    today: Mapping[Comparison, Rate],
    excepted: Mapping[Comparison, np.ndarray],
    is_understood: bool = True,
    progress: Progress = silent,
) -> Plan:
    """Propose, vet and rank fixes for the failures that are not excepted.

    Unless the reading of the inputs ``is_understood``, every fix needs review.
    """
    groundwork = lay_groundwork(snapshot, failures, excepted, is_understood, progress=progress)
    return ranked_plan(groundwork, today, excepted)


def lay_groundwork(
    snapshot: Snapshot,
    failures: Mapping[Comparison, Failures],
    excepted: Mapping[Comparison, np.ndarray],
    is_understood: bool,
    streets: Streets = None,
    progress: Progress = silent,
) -> Groundwork:
    """Propose and vet the fixes of a county, or of some streets that include all their `linked_streets`."""
    open_failures = {name: _open(failed, excepted[name], streets) for name, failed in failures.items()}
    draft = numbered(_proposals(snapshot, open_failures, portion(progress, 0, 0.4)), first=1)
    draft = draft if is_understood else draft.for_review()

    progress("Testing the fixes", 0.4)
    outlook = forecast(snapshot, draft.edits, snapshot.comparisons)
    allowed = harmless(outlook, len(draft.fixes))
    needs = {comparison: clauses.needs(allowed) for comparison, clauses in outlook.items()}
    needs = {comparison: each[~each.record.isin(excepted[comparison])] for comparison, each in needs.items()}

    progress("Ranking the fixes", 0.8)
    on_renames = resting.on_renames(draft.fixes, draft.edits, needs)
    draft = draft.for_review(resting.asked_only_through_unsafe_renames(draft.fixes, needs)).resting_on(on_renames)
    needed = pd.concat(each.fix for each in needs.values()).unique().tolist()
    with_rows, of_rows = _with_msag_rows(snapshot, draft, resting.required_first(needed, on_renames), streets)
    if len(with_rows.fixes) > len(draft.fixes) and Comparison.MSAG_ROADS in outlook:
        outlook |= forecast(snapshot, with_rows.edits, [Comparison.MSAG_ROADS])
    return Groundwork(with_rows, outlook, needs, Requirements.stacked([on_renames, of_rows]), is_understood)


def _open(failed: Failures, excepted: np.ndarray, streets: Streets) -> Failures:
    is_open = ~failed.result.isin(UNCOMPARED) & ~failed.index.isin(excepted)
    return failed[is_open if streets is None else is_open & is_in(failed.street, streets)]


def _proposals(snapshot: Snapshot, failures: OpenFailures, progress: Progress) -> list[Proposal]:
    proposals: list[Proposal] = []
    for done, proposer in enumerate(PROPOSERS):
        progress("Working out fixes", done / len(PROPOSERS))
        proposals += proposer(snapshot, failures)
    edits = ProposedEdits.stacked([each.edits for each in proposals])
    edits = _without_conflicts(without_crowded_sides(snapshot, _writable(snapshot, edits)))
    corrections = Proposal(Facts.stacked([each.fixes for each in proposals]), edits)
    return [corrections, *add_points(snapshot, failures, edits)]


def _writable(snapshot: Snapshot, edits: ProposedEdits) -> ProposedEdits:
    """Drop the fixes that set a field for which a file has no column, such as an ESN taken from the areas."""
    lacks_column = np.zeros(len(edits), bool)
    for source, field in edits[["source", "field"]].drop_duplicates().to_numpy():
        is_own = ((edits.source == source) & (edits.field == field)).to_numpy()
        columns, file = columns_at(snapshot, Source(source), edits.row.to_numpy()[is_own])
        lacks_column[is_own] = np.array([not can_hold(Source(source), each, Field(field)) for each in columns])[file]
    return edits[~is_in(edits.identity, edits.identity[lacks_column])]


def _without_conflicts(edits: ProposedEdits) -> ProposedEdits:
    cell = ["source", "row", "field"]
    edits = edits.drop_duplicates([*cell, "identity"])
    return edits[~is_in(edits.identity, edits.identity[edits.duplicated(cell)])]


def _with_msag_rows(snapshot: Snapshot, draft: Draft, kept: list[int], streets: Streets) -> tuple[Draft, Requirements]:
    """Add the MSAG's inserts and deletes. Also returns what they rest on."""
    if not snapshot.has(Source.MSAG):
        return draft, Requirements.blank()
    edits = draft.edits[draft.edits.fix.isin(kept) & (draft.edits.action == Action.SET)]
    found = [each for proposer in msag_rows.PROPOSERS for each in proposer(snapshot, edits, draft.is_safe, streets)]
    if not found:
        return draft, Requirements.blank()
    rows = numbered([each.proposal for each in found], first=len(draft.fixes) + 1)
    rests = msag_rows.Resting.stacked([each.resting for each in found])
    resting_fix = rows.fixes.index[positions_in(rests.identity, rows.fixes.identity)]
    requirements = Requirements.only(rests.assign(fix=resting_fix)).drop_duplicates()
    together = Draft(Fixes.of(pd.concat([draft.fixes, rows.fixes])), PlannedEdits.stacked([draft.edits, rows.edits]))
    return together.resting_on(requirements), requirements
