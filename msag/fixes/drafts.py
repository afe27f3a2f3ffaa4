"""Fixes before they are ranked, under provisional numbers."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Owner
from msag.fixes.forecast import Forecast
from msag.fixes.proposals import Proposal
from msag.fixes.tables import Facts, Fixes, Kind, Needs, PlannedEdits, ProposedEdits, Requirements
from parsing.columnar.frames import choose, is_in, positions_in
from parsing.columnar.keys import digests


class Draft(NamedTuple):
    """Fixes and their edits."""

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


class Groundwork(NamedTuple):
    """All of a plan but its order. What it says of a street depends only on the `linked_streets`."""

    draft: Draft
    forecast: Forecast
    needs: Mapping[Comparison, Needs]
    """In the order of the records."""
    requirements: Requirements
    is_understood: bool
    """Whether the reading of the inputs is. If not, every fix of the plan needs review."""


def numbered(proposals: list[Proposal], first: int) -> Draft:
    edits = ProposedEdits.stacked([each.edits for each in proposals])
    facts = Facts.stacked([each.fixes for each in proposals]).drop_duplicates("identity")
    facts = facts[is_in(facts.identity, edits.identity)]
    facts = facts.take(numbering_order(facts)).set_axis(pd.RangeIndex(first, first + len(facts)))
    edits = edits.assign(fix=first + positions_in(edits.identity, facts.identity))
    by_fix = edits.groupby("fix")
    is_carriers = by_fix["source"].first().isin([source for source in Source if source.is_carriers])
    fixes = facts.assign(
        key=digests(facts.identity),
        safe=by_fix["safe"].all(),
        owner=choose(facts.index, {Owner.CARRIER: is_carriers}, Owner.GIS),
    )
    return Draft(Fixes.filled(fixes), PlannedEdits.of(edits))


def numbering_order(facts: Facts) -> np.ndarray:
    """Fixes are numbered by what they are, so that the order of the files' rows decides no tie."""
    part_by_part = facts.identity.str.replace("|", "\t")  # a tab sorts before any letter, digit or space
    keys = pd.DataFrame({"kind": positions_in(facts.kind, list(Kind)), "parts": part_by_part.array})
    return keys.sort_values(["kind", "parts"]).index.to_numpy()
