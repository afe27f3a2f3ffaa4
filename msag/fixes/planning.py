"""From failures to a plan. `plan_fixes` lists the steps, and `PROPOSERS` where fixes come from."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.changes.applying import columns_at
from msag.changes.cells import can_hold
from msag.changes.edits import Action, Field
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import UNCOMPARED, Comparison, Source
from msag.diagnosis.causes import Owner
from msag.diagnosis.tables import Failures
from msag.fixes import extensions, msag_rows, names, resting, sides, trims, zones
from msag.fixes.crowds import without_crowded_sides
from msag.fixes.forecast import Forecast, forecast, harmless
from msag.fixes.new_points import add_points
from msag.fixes.plan import Plan
from msag.fixes.proposals import OpenFailures, Proposal, Proposer
from msag.fixes.ranking import rank
from msag.fixes.tables import Facts, Fixes, Kind, Needs, PlannedEdits, ProposedEdits, Requirements
from parsing.columnar.frames import choose, is_in, positions_in
from parsing.columnar.keys import digests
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


class Draft(NamedTuple):
    """Fixes under provisional numbers, before they are ranked."""

    fixes: Fixes
    edits: PlannedEdits

    @property
    def is_safe(self) -> np.ndarray:
        """A mask of the safe fixes."""
        return np.append(False, self.fixes.safe.to_numpy())

    def for_review(self, numbers: pd.Index | None = None) -> "Draft":
        """Return the draft with these fixes, or all, no longer safe."""
        stays = False if numbers is None else ~self.fixes.index.isin(numbers)
        return self._replace(fixes=self.fixes.assign(safe=self.fixes.safe & stays))

    def resting_on(self, requirements: Requirements) -> "Draft":
        """A fix is no safer than those that it rests on."""
        rests = self.fixes.rests_on_others | self.fixes.index.isin(requirements.fix)
        on_unsafe = requirements.fix[~self.is_safe[requirements.required]]
        return self._replace(fixes=self.fixes.assign(rests_on_others=rests)).for_review(pd.Index(on_unsafe))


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
    open_failures = {
        comparison: failed[~failed.result.isin(UNCOMPARED) & ~failed.index.isin(excepted[comparison])]
        for comparison, failed in failures.items()
    }
    draft = _numbered(_proposals(snapshot, open_failures, portion(progress, 0, 0.4)), first=1)
    draft = draft if is_understood else draft.for_review()

    progress("Testing the fixes", 0.4)
    outlook = forecast(snapshot, draft.edits, snapshot.comparisons)
    allowed = harmless(outlook, len(draft.fixes))
    needs = {comparison: clauses.needs(allowed) for comparison, clauses in outlook.items()}
    needs = {comparison: each[~each.record.isin(excepted[comparison])] for comparison, each in needs.items()}

    progress("Ranking the fixes", 0.8)
    on_renames = resting.on_renames(draft.fixes, draft.edits, needs)
    draft = draft.for_review(resting.asked_only_through_unsafe_renames(draft.fixes, needs)).resting_on(on_renames)
    order = resting.required_first(_ranked(needs, snapshot.comparisons[0], draft.is_safe), on_renames)
    draft, of_rows, last = _with_msag_rows(snapshot, draft, order)
    requirements = Requirements.stacked([on_renames[on_renames.fix.isin(order)], of_rows])
    draft = draft if is_understood else draft.for_review()
    if last and Comparison.MSAG_ROADS in outlook:
        outlook |= forecast(snapshot, draft.edits, [Comparison.MSAG_ROADS])
    return _plan(draft, np.array(order + last, np.int64), needs, requirements, outlook, today, excepted)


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


def _numbered(proposals: list[Proposal], first: int) -> Draft:
    """Number fixes by what they are, so that the order of the files' rows decides no tie."""
    edits = ProposedEdits.stacked([each.edits for each in proposals])
    facts = Facts.stacked([each.fixes for each in proposals]).drop_duplicates("identity")
    facts = facts[is_in(facts.identity, edits.identity)]
    part_by_part = facts.identity.str.replace("|", "\t")  # a tab sorts before any letter, digit or space
    facts = facts.assign(order=positions_in(facts.kind, list(Kind)), part=part_by_part).sort_values(["order", "part"])
    facts = facts.set_axis(pd.RangeIndex(first, first + len(facts)))
    edits = edits.assign(fix=first + positions_in(edits.identity, facts.identity))
    by_fix = edits.groupby("fix")
    is_carriers = by_fix["source"].first().isin([source for source in Source if source.is_carriers])
    fixes = facts.assign(
        key=digests(facts.identity),
        safe=by_fix["safe"].all(),
        owner=choose(facts.index, {Owner.CARRIER: is_carriers}, Owner.GIS),
    )
    return Draft(Fixes.filled(fixes), PlannedEdits.of(edits))


def _ranked(needs: Mapping[Comparison, Needs], lead: Comparison, is_safe: np.ndarray) -> list[int]:
    """Take the lead comparison before the others, and in each the safe fixes first. The rest recover nothing."""
    others: Counter[frozenset[int]] = Counter()
    for comparison, each in needs.items():
        if comparison is not lead:
            others += _sets_needed(each)
    tiers = []
    for sets in (_sets_needed(needs[lead]), others):
        tiers.append({fixes: records for fixes, records in sets.items() if all(is_safe[fix] for fix in fixes)})
        tiers.append(sets)
    return rank(tiers)


def _sets_needed(needs: Needs) -> Counter[frozenset[int]]:
    by_record: dict[int, list[int]] = {}
    for record, fix in zip(needs.record.tolist(), needs.fix.tolist(), strict=True):
        by_record.setdefault(record, []).append(fix)
    return Counter(map(frozenset, by_record.values()))


def _with_msag_rows(snapshot: Snapshot, draft: Draft, kept: list[int]) -> tuple[Draft, Requirements, list[int]]:
    """Add the MSAG's inserts and deletes. Also returns what they rest on, and their numbers with the safe first."""
    if not snapshot.has(Source.MSAG):
        return draft, Requirements.blank(), []
    edits = draft.edits[draft.edits.fix.isin(kept) & (draft.edits.action == Action.SET)]
    found = [each for proposer in msag_rows.PROPOSERS for each in proposer(snapshot, edits, draft.is_safe)]
    if not found:
        return draft, Requirements.blank(), []
    rows = _numbered([each.proposal for each in found], first=len(draft.fixes) + 1)
    rests = msag_rows.Resting.stacked([each.resting for each in found])
    resting_fix = rows.fixes.index[positions_in(rests.identity, rows.fixes.identity)]
    requirements = Requirements.only(rests.assign(fix=resting_fix)).drop_duplicates()
    together = Draft(Fixes.of(pd.concat([draft.fixes, rows.fixes])), PlannedEdits.stacked([draft.edits, rows.edits]))
    together = together.resting_on(requirements)
    fixes = together.fixes.loc[rows.fixes.index]
    return together, requirements, fixes.sort_values("safe", ascending=False, kind="stable").index.tolist()


def _plan(
    draft: Draft,
    order: np.ndarray,
    needs: Mapping[Comparison, Needs],
    requirements: Requirements,
    outlook: Forecast,
    today: Mapping[Comparison, Rate],
    excepted: Mapping[Comparison, np.ndarray],
) -> Plan:
    """Give the fixes in ``order`` their final numbers, and drop the others."""
    numbers = pd.RangeIndex(1, len(order) + 1)
    never = len(order) + 1
    number_of = np.full(len(draft.fixes) + 1, never)
    number_of[order] = numbers
    fixes = draft.fixes.loc[order].set_axis(numbers)
    edits = draft.edits.assign(fix=number_of[draft.edits.fix])
    return Plan(
        fixes=fixes,
        edits=edits[edits.fix != never].sort_values("fix", kind="stable", ignore_index=True),
        needs={
            name: each.assign(fix=number_of[each.fix]).sort_values(["record", "fix"]) for name, each in needs.items()
        },
        requirements=requirements.assign(fix=number_of[requirements.fix], required=number_of[requirements.required]),
        today=today,
        excepted=excepted,
        forecast=outlook,
        number_of=number_of,
    )
