"""What some edits would recover, break and overlap, found by making them and comparing again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.changes.applying import Applied, apply_edits, rows_later
from msag.changes.edits import Action, Edits, edit_list
from msag.changes.revisions import Status
from msag.changes.values import Values, values_at
from msag.compare.rates import Rate
from msag.compare.rules import QUERY
from msag.compare.terms import Comparison, Result, Source
from msag.fixes.streets import Streets
from msag.requests.items import Item, edits_of, without_repeats
from msag.requests.overlaps import new_pairs, overlapping_pairs
from msag.requests.recomparing import edited_streets, index_on, only_on, recompared
from msag.run import Run


@dataclass(frozen=True, eq=False, kw_only=True)
class Outlook:
    """The county after some edits. Records are marked by their positions today."""

    edits: Edits
    applied: Applied
    streets: Streets
    """Those on which anything can differ from today."""
    rows: Mapping[Source, np.ndarray]
    """Where each of today's records stands afterwards, or -1."""
    rates: Mapping[Comparison, Rate]
    results: Mapping[Comparison, pd.Series]
    """The `Result` of each record on the ``streets``, by its position afterwards."""
    matches: Mapping[Comparison, np.ndarray]
    fails: Mapping[Comparison, np.ndarray]
    """A record that is deleted neither matches nor fails."""
    excepted: Mapping[Comparison, np.ndarray]
    """The records whose exceptions stand. That of an edited record lapses."""

    def not_msag_valid(self, streets: Streets) -> np.ndarray:
        """Mark the ALI records that will be on some streets, and that no MSAG row will hold."""
        later = self.applied.snapshot
        if not (later.has(Source.ALI) and later.has(Source.MSAG)):
            return np.zeros(0, bool)
        ali = later.records(Source.ALI)
        asked = only_on(ali[[*QUERY, "problem"]], streets)
        is_unheld = np.zeros(len(ali) + 1, bool)  # the last place stands for a record that is deleted
        is_unheld[asked.index] = (index_on(later, Source.MSAG, streets).holder(asked) < 0) & (asked.problem == "")
        return is_unheld[self.rows[Source.ALI]]

    def overlapping(self, streets: Streets) -> dict[Source, pd.DataFrame]:
        """Return the pairs of MSAG rows, and of sides, on some streets that share numbers in their community."""
        later = self.applied.snapshot
        sources = filter(later.has, (Source.MSAG, Source.ROADS))
        return {source: overlapping_pairs(index_on(later, source, streets)) for source in sources}

    @property
    def unapplied(self) -> int:
        """How many of the edits are overtaken, or impossible in these files."""
        return int((self.applied.effects.status != Status.APPLIED).sum())


class NewFailure(NamedTuple):
    """A record that a change makes, and that would fail."""

    comparison: Comparison
    values: Values
    result: Result


@dataclass(frozen=True, eq=False, kw_only=True)
class Consequences:
    """The difference that one more change makes. Records are positions today."""

    before: Mapping[Comparison, Rate]
    after: Mapping[Comparison, Rate]
    recovered: Mapping[Comparison, np.ndarray]
    broken: Mapping[Comparison, np.ndarray]
    new_failures: Sequence[NewFailure]
    stranded: np.ndarray
    """The ALI records that would no longer be MSAG-valid."""
    new_overlaps: Mapping[Source, int]
    overlapping: Mapping[Source, pd.DataFrame]
    """The pairs that would overlap, and do not without it."""
    unapplied: int

    @property
    def does_harm(self) -> bool:
        return any(map(len, [*self.broken.values(), self.new_failures, self.stranded])) or any(
            self.new_overlaps.values()
        )


def consequences(run: Run, change: Item, chosen: Sequence[Item] = ()) -> Consequences:
    """Weigh a change on top of what has been ``chosen`` already, which it overrides."""
    before = outlook(run, edits_of(chosen))
    after = outlook(run, edits_of([*without_repeats(chosen, earlier=[change]), change]))
    streets = None if before.streets is None or after.streets is None else pd.concat([before.streets, after.streets])
    pairs_before = before.overlapping(streets)
    pairs_after = after.overlapping(streets)
    return Consequences(
        before=before.rates,
        after=after.rates,
        recovered={name: np.flatnonzero(after.matches[name] & before.fails[name]) for name in run.outcomes},
        broken={name: np.flatnonzero(after.fails[name] & before.matches[name]) for name in run.outcomes},
        new_failures=list(_new_failures(change, before, after)),
        stranded=np.flatnonzero(after.not_msag_valid(streets) & ~before.not_msag_valid(streets)),
        new_overlaps={
            source: max(pairs["row"].nunique() - pairs_before[source]["row"].nunique(), 0)
            for source, pairs in pairs_after.items()
        },
        overlapping={source: new_pairs(pairs_before[source], pairs) for source, pairs in pairs_after.items()},
        unapplied=max(after.unapplied - before.unapplied, 0),
    )


def _new_failures(change: Item, before: Outlook, after: Outlook) -> Iterator[NewFailure]:
    """Find the inserted records that fail, and the failing second parts of records that matched."""
    own = {edit for edit in change.edits if edit.action in (Action.INSERT, Action.SPLIT)}
    if not own:
        return
    made = after.applied.effects.join(after.edits[["source", "action"]])
    made = made[[edit in own for edit in edit_list(after.edits)]]
    for comparison, results in after.results.items():
        effects = made[made["source"] == comparison.source]
        had_matched = np.append(before.matches[comparison], True)[effects["old_row"].to_numpy()]
        rows = effects["second_row"].where(effects["action"] == Action.SPLIT, effects["new_row"])[had_matched].unique()
        rows = rows[rows >= 0]
        rows = rows[~results.loc[rows].isin([Result.MATCH, Result.SKIPPED]).to_numpy()]
        records = values_at(after.applied.snapshot, comparison.source, rows)
        yield from (NewFailure(comparison, each, Result(results[at])) for at, each in zip(rows, records, strict=True))


def outlook(run: Run, edits: Edits) -> Outlook:
    applied = apply_edits(run.snapshot, edits)
    streets = edited_streets(run.snapshot, applied, edits)
    rows = {source: rows_later(run.snapshot, applied, edits, source) for source in filter(run.snapshot.has, Source)}
    rates, found, matches, fails, excepted = {}, {}, {}, {}, {}
    for comparison, outcome in run.outcomes.items():
        own_rows = rows[comparison.source]
        found[comparison], is_match, is_failure = recompared(outcome, applied.snapshot, own_rows, streets)
        matches[comparison] = np.append(is_match, False)[own_rows]
        fails[comparison] = np.append(is_failure, False)[own_rows]
        excepted[comparison] = np.setdiff1d(outcome.excepted, _edited_rows(applied, edits, comparison.source))
        counted = is_match.sum() + is_failure.sum() - fails[comparison][excepted[comparison]].sum()
        rates[comparison] = Rate(int(is_match.sum()), int(counted))
    return Outlook(
        edits=edits,
        applied=applied,
        streets=streets,
        rows=rows,
        rates=rates,
        results=found,
        matches=matches,
        fails=fails,
        excepted=excepted,
    )


def _edited_rows(applied: Applied, edits: Edits, source: Source) -> np.ndarray:
    return applied.effects.old_row[(edits.source == source) & (applied.effects.status == Status.APPLIED)].to_numpy()
