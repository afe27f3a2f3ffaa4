"""Following an earlier run's failures into today's records. `FINDERS` has the ways of knowing a record again."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

import numpy as np
import pandas as pd

from msag.compare.terms import Comparison, Result, Source
from msag.history.failures import PastFailures, disguised, own_ids
from msag.outcome import Outcome
from parsing.columnar import schema
from parsing.columnar.frames import choose, constant, is_in, pick, positions_in
from parsing.columnar.schema import DeclaredTable

_PLACE = ["own_id", "street", "prefix", "low", "high", "parity", "community", "esn", "suffix"]


class Movement(StrEnum):
    NEW = "new"
    FIXED = "fixed"
    STILL = "still"
    LEFT = "left"
    """Its record is no longer in the file, or is no longer compared."""
    UNTOLD = "untold"
    """It was fixed or it left: the older version kept too little to say which."""


class Movements(DeclaredTable):
    """Each failure of either run, once."""

    movement = schema.code(Movement, "What became of it.")
    before = schema.whole("Its position among the earlier run's failures; -1 if it is new.")
    record = schema.whole("Its record's position in today's source; -1 if it is not there.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Change:
    """One comparison, since the baseline."""

    before: PastFailures
    movements: Movements
    is_read_otherwise: bool
    """Whether its column choices or tolerances are not the baseline's, so that a difference may not be progress."""

    def counting(self, outcome: Outcome) -> Movements:
        """Leave out today's exceptions, so that the new and the still failing are exactly what the rate counts."""
        return self.movements[~self.movements.record.isin(outcome.excepted)]

    def counts(self, outcome: Outcome) -> dict[Movement, int]:
        found = self.counting(outcome).movement.value_counts()
        return {movement: int(found.get(movement.value, 0)) for movement in Movement}

    def records(self, movement: Movement) -> pd.Series:
        return self.movements.record[self.movements.movement == movement]


@dataclass(frozen=True, eq=False, kw_only=True)
class Since:
    """The run that today's is compared with, and what has changed."""

    started: datetime
    name: str
    is_the_last: bool
    """Whether it is the run just before today's."""
    changes: Mapping[Comparison, Change]


def movements_of(outcome: Outcome, before: PastFailures) -> Movements:
    """No two earlier failures are taken for one of today's records."""
    records = np.append(outcome.keys.index, -1)[positions_in(before.key, outcome.keys)]
    is_sought = (records < 0) & (before.result != "").to_numpy()
    if is_sought.any():
        records[is_sought] = _found_again(outcome, before[is_sought], taken=records)
    results = pick(outcome.results[["result"]], records, before.index).result
    cases = {
        Movement.UNTOLD: (records < 0) & (before.result == ""),
        Movement.LEFT: results.isin(["", Result.SKIPPED]),
        Movement.FIXED: results == Result.MATCH,
    }
    followed = {"movement": choose(before.index, cases, Movement.STILL), "before": before.index, "record": records}
    new = pd.DataFrame({"record": np.setdiff1d(outcome.keys.index, records).astype(np.int64)})
    arrived = Movements.filled(new.assign(movement=constant(Movement.NEW, new.index)))
    return Movements.stacked([arrived, Movements.of(pd.DataFrame(followed))])


def _found_again(outcome: Outcome, sought: PastFailures, taken: np.ndarray) -> np.ndarray:
    """Return the record that each failure now is, or -1."""
    source = outcome.comparison.source
    ids = disguised(own_ids(outcome.snapshot, source))
    today = outcome.records[_PLACE[1:]].assign(own_id=ids, record=outcome.records.index)
    today = today[is_in(today["own_id"], sought.own_id) & ~today["record"].isin(taken)]
    past = sought[[*_PLACE, "meant"]].assign(before=sought.index)
    found = pd.Series(-1, sought.index)
    for find in FINDERS:
        pairs = find(past[found < 0], today[~today["record"].isin(found)], source)
        pairs = pairs.drop_duplicates("before").drop_duplicates("record")
        found.loc[pairs["before"]] = pairs["record"].to_numpy()
    return found.to_numpy()


def _in_turn(past: pd.DataFrame, today: pd.DataFrame, on: list[str]) -> pd.DataFrame:
    """Pair off records that agree on some columns: the first with the first, the second with the second."""
    ours, theirs = (each.assign(turn=each.groupby(on).cumcount()) for each in (past, today))
    return ours.merge(theirs, on=[*on, "turn"])


def _unchanged(past: pd.DataFrame, today: pd.DataFrame, source: Source) -> pd.DataFrame:
    return _in_turn(past, today, _PLACE)


def _on_the_street_meant(past: pd.DataFrame, today: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Its street or its zone was corrected, and its numbers stand. One name may be two streets in two zones."""
    meant = past.assign(street=past["meant"])
    agreeing = [name for name in _PLACE if name not in ("community", "esn")]
    ways = (_PLACE, [*agreeing, "community"], [*agreeing, "esn"])
    return pd.concat([_in_turn(meant, today, on)[["before", "record"]] for on in ways])


def _by_own_id(past: pd.DataFrame, today: pd.DataFrame, source: Source) -> pd.DataFrame:
    return _in_turn(past[past["own_id"] != ""], today, ["own_id"])


def _with_another_range(past: pd.DataFrame, today: pd.DataFrame, source: Source) -> pd.DataFrame:
    """An MSAG row that was trimmed or split keeps one of its ends."""
    rows = past.assign(street=past["meant"]) if source is Source.MSAG else past.head(0)
    place = ["street", "prefix", "parity", "community", "esn"]
    return pd.concat([_in_turn(rows, today, [*place, end])[["before", "record"]] for end in ("low", "high")])


FINDERS = (_unchanged, _on_the_street_meant, _by_own_id, _with_another_range)
