"""From a groundwork to a plan: the order of the fixes, and their final numbers."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from msag.compare.rates import Rate
from msag.compare.terms import Comparison
from msag.fixes.clauses import alike
from msag.fixes.drafts import Groundwork
from msag.fixes.plan import Plan
from msag.fixes.ranking import rank
from msag.fixes.resting import required_first
from msag.fixes.tables import MSAG_ROW_KINDS, Needs
from msag.fixes.versions import NO_FIX


def ranked_plan(
    groundwork: Groundwork, today: Mapping[Comparison, Rate], excepted: Mapping[Comparison, np.ndarray]
) -> Plan:
    """Give the fixes that are of use their final numbers, and drop the others."""
    draft = groundwork.draft if groundwork.is_understood else groundwork.draft.for_review()
    order = _order(groundwork, lead=next(iter(today)))
    numbers = pd.RangeIndex(1, len(order) + 1)
    never = len(order) + 1
    number_of = np.full(len(draft.fixes) + 1, never)
    number_of[order] = numbers

    edits = draft.edits.assign(fix=number_of[draft.edits.fix])
    by_fix = np.argsort(edits.fix.to_numpy(), kind="stable")[: np.count_nonzero(edits.fix != never)]
    needs = {name: each.assign(fix=number_of[each.fix]) for name, each in groundwork.needs.items()}
    rests = groundwork.requirements
    requirements = rests.assign(fix=number_of[rests.fix], required=number_of[rests.required])
    return Plan(
        fixes=draft.fixes.loc[order].set_axis(numbers),
        edits=edits.take(by_fix).reset_index(drop=True),
        needs={name: each.sort_values(["record", "fix"], ignore_index=True) for name, each in needs.items()},
        requirements=requirements[requirements.fix != never].sort_values(["fix", "required"], ignore_index=True),
        today=today,
        excepted=excepted,
        groundwork=groundwork,
        number_of=number_of,
    )


def _order(groundwork: Groundwork, lead: Comparison) -> np.ndarray:
    """The MSAG's inserts and deletes recover nothing, so they come last, with the safe ones first."""
    fixes = groundwork.draft.fixes
    ranked = _ranked(groundwork.needs, lead, groundwork.draft.is_safe)
    of_rows = fixes.safe[fixes.kind.isin(MSAG_ROW_KINDS)].sort_values(ascending=False, kind="stable")
    return np.array([*required_first(ranked, groundwork.requirements), *of_rows.index], np.int64)


def _ranked(needs: Mapping[Comparison, Needs], lead: Comparison, is_safe: np.ndarray) -> list[int]:
    """Take the lead comparison before the others, and in each the safe fixes first. The rest recover nothing."""
    safe = set(np.flatnonzero(is_safe).tolist())
    others: Counter[frozenset[int]] = Counter()
    for comparison, each in needs.items():
        if comparison is not lead:
            others += _sets_needed(each)
    tiers = []
    for sets in (_sets_needed(needs[lead]), others):
        tiers.append({fixes: records for fixes, records in sets.items() if fixes <= safe})
        tiers.append(sets)
    return rank(tiers)


def _sets_needed(needs: Needs) -> Counter[frozenset[int]]:
    """Count the records that need each set of fixes. The sets are in the order of their first records."""
    record, records = pd.factorize(needs.record)
    nth = needs.groupby("record").cumcount().to_numpy()
    needed = np.full((len(records), nth.max(initial=0) + 1), NO_FIX)
    needed[record, nth] = needs.fix
    _, first, counts = np.unique(alike(needed), return_index=True, return_counts=True)
    sets: Counter[frozenset[int]] = Counter()
    for fixes, count in zip(needed[first].tolist(), counts.tolist(), strict=True):
        sets[frozenset(fixes) - {NO_FIX}] += count
    return sets
