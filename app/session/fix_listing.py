"""The fixes with their decisions and requests, ready to be filtered."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import pandas as pd

from app.project.store import Decision, Marks
from app.session.session import Session
from msag.reports.fix_standing import cover_cells
from msag.requests.items import Origin
from parsing.columnar.frames import phrase, texts

UNDECIDED = ""
_SEARCHED = ["action", "old", "new", "features", "reason"]


class Sending(StrEnum):
    """Fixes that can be shown together, beside those of one decision."""

    SENT = "sent"
    UNSENT = "unsent"


@dataclass(frozen=True)
class FixFilter:
    """Which fixes to show. ``decision`` is a `Decision`, `UNDECIDED` or a `Sending`; None does not filter."""

    decision: str | None = None
    is_safe: bool | None = None
    owner: str | None = None
    kind: str | None = None
    words: str = ""


def with_words(text: pd.Series, words: str) -> np.ndarray:
    """Mark the texts that hold every one of some words, in any case."""
    upper = text.str.upper()
    found = np.ones(len(text), bool)
    for word in words.upper().split():
        found &= upper.str.contains(word, regex=False).to_numpy(bool)
    return found


class FixListing:
    """``table`` is `Results.fixes`, with each one's ``decision``, the ``reason`` for a rejection, and ``request``."""

    def __init__(self, session: Session) -> None:
        assert session.results and session.run
        self.run = session.run
        self.covers = session.covers()
        self._requested = self.covers[self.covers.origin == Origin.REQUEST]
        fixes = session.results.fixes
        decisions, reasons = (
            texts(fixes["key"].map(session.project.marks(table)).astype("str"))
            for table in (Marks.DECISIONS, Marks.REJECTION_REASONS)
        )
        self.table = fixes.assign(
            decision=decisions,
            reason=reasons.where(decisions == Decision.REJECTED, ""),
            request=cover_cells(self.covers, fixes.index),
            safe=self.run.plan.fixes.safe,
        )

    @cached_property
    def is_on_path(self) -> np.ndarray:
        return self.table.index.isin(self.run.plan.path)

    @cached_property
    def recovered(self) -> pd.DataFrame:
        """What each fix recovers, by comparison. For one that is off the path, it is what it would have."""
        plan = self.run.plan
        return pd.DataFrame(
            {
                name.value: steps.recovered.where(self.is_on_path, plan.proposed_steps[name].recovered)
                for name, steps in plan.steps.items()
            }
        )

    def recovered_by(self, numbers: list[int]) -> dict[str, int]:
        """Total what some fixes recover, in each comparison in which they recover anything."""
        return {str(name): count for name, count in self.recovered.loc[numbers].sum().items() if count}

    def decided(self, decision: str) -> list[int]:
        return self.table.index[self.table["decision"] == decision].tolist()

    def keys_of(self, numbers: Iterable[int]) -> list[str]:
        return self.table["key"].loc[list(numbers)].tolist()

    def unsent(self, numbers: Iterable[int]) -> list[int]:
        """Leave out the fixes that a request covers whole."""
        return sorted(set(numbers).difference(self._requested.fix[self._requested.is_whole]))

    def safe_to_accept(self) -> list[int]:
        """Return the undecided safe fixes, less any that rests on one which will not be accepted."""
        candidates = set(self.run.plan.safe).intersection(self.decided(UNDECIDED))
        return sorted(
            candidates.intersection(self.run.plan.applicable([*candidates, *self.decided(Decision.ACCEPTED)]))
        )

    def matching(self, wanted: FixFilter) -> np.ndarray:
        """Return the positions of the fixes that pass a filter."""
        table = self.table
        passes = self._in_group(wanted.decision) & self._found(wanted.words)
        for name, value in {"safe": wanted.is_safe, "owner": wanted.owner, "kind": wanted.kind}.items():
            if value is not None:
                passes &= (table[name] == value).to_numpy(bool)
        return np.flatnonzero(passes)

    def _found(self, words: str) -> np.ndarray:
        """A number finds the fix that has it, as well as those that mention it."""
        table = self.table
        said = phrase(*(table[name] for name in _SEARCHED))
        return with_words(said, words) | (texts(table["fix"]) == words.strip()).to_numpy(bool)

    def _in_group(self, group: str | None) -> np.ndarray:
        decisions = self.table["decision"]
        match group:
            case None:
                return np.ones(len(decisions), bool)
            case Sending.SENT:
                return decisions.index.isin(self._requested.fix)
            case Sending.UNSENT:
                return decisions.index.isin(self.unsent(self.decided(Decision.ACCEPTED)))
        return (decisions == group).to_numpy(bool)
