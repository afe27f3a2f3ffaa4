"""One comparison's outcome: its results, their diagnosis, and the rate once exceptions are left out."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.network.index import ZONE_FIELDS
from msag.compare import identity
from msag.compare.lenient import matches_if_standardized
from msag.compare.marked import marked_failures
from msag.compare.rates import Breakdown, Rate, breakdown, shown_rates
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records, Results
from msag.compare.terms import UNCOMPARED, Comparison, Result, Source
from msag.diagnosis.diagnose import diagnose
from msag.diagnosis.tables import Diagnosis, Failures
from parsing.columnar.frames import is_in, positions_in, texts
from parsing.columnar.keys import digests

_WHATEVER_IS_EXCEPTED = ("keys", "marks", "counts", "_breakdowns")  # cached properties that hold under any exceptions


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    snapshot: Snapshot
    comparison: Comparison
    results: Results
    diagnosis: Diagnosis
    would_match: np.ndarray
    """The records that match only if spelling is standardized and aliases are accepted."""
    exceptions: Mapping[str, str] = field(default_factory=dict)
    """Reasons, by key. It may hold other comparisons' too."""

    def with_exceptions(self, exceptions: Mapping[str, str]) -> "Outcome":
        """Return the outcome under these exceptions instead: itself, if they say the same of its records."""
        other = replace(self, exceptions=exceptions)
        vars(other).update({name: known for name, known in vars(self).items() if name in _WHATEVER_IS_EXCEPTED})
        return self if other.reasons.equals(self.reasons) else other

    @property
    def records(self) -> Records:
        return self.snapshot.records(self.comparison.source)

    @property
    def failures(self) -> Failures:
        """Every record that is not a match, skipped ones included."""
        return self.diagnosis.failures

    @cached_property
    def keys(self) -> pd.Series:
        """The key under which a project knows each failure: of this comparison, this record and what it says."""
        source = self.comparison.source
        failing = self.failures.index[self.failures.result != Result.SKIPPED]
        if source is Source.POINTS:
            statements = identity.point_statements(self.snapshot.gis.layers[source], failing)
        else:
            statements = identity.extract_statements(self.snapshot.extracts[source], failing)
        return digests(f"{self.comparison}|" + statements)

    @cached_property
    def reasons(self) -> pd.Series:
        """Why each excepted record is: by the project, or else by a layer's own exception field."""
        if not self.exceptions:
            return self.marks
        given = texts(self.keys[is_in(self.keys, texts(list(self.exceptions)))].map(self.exceptions).astype("str"))
        return pd.concat([given, self.marks[~self.marks.index.isin(given.index)]]).sort_index()

    @cached_property
    def marks(self) -> pd.Series:
        """What a layer's own exception field says of each failure that it excepts."""
        return marked_failures(self.snapshot, self.comparison, self.results)

    @property
    def excepted(self) -> np.ndarray:
        return self.reasons.index.to_numpy()

    @cached_property
    def open_failures(self) -> Failures:
        """The failures that count against the rate."""
        return self.failures[(self.failures.result != Result.SKIPPED) & ~self.failures.index.isin(self.excepted)]

    @cached_property
    def counts(self) -> dict[Result, int]:
        """Rows by result. Excepted records keep their result."""
        found = self.results.result.value_counts()
        return {result: int(found.get(result.value, 0)) for result in Result}

    @cached_property
    def open_counts(self) -> dict[Result, int]:
        """Rows by result, less the excepted. Its failures add up to those that the rate counts."""
        excepted = self.results.result.loc[self.excepted].value_counts()
        return {result: count - int(excepted.get(result.value, 0)) for result, count in self.counts.items()}

    @property
    def rate(self) -> Rate:
        return Rate(self.counts[Result.MATCH], len(self.results) - self.counts[Result.SKIPPED] - len(self.excepted))

    @property
    def standardized_rate(self) -> Rate:
        return Rate(self.rate.matched + len(np.setdiff1d(self.would_match, self.excepted)), self.rate.compared)

    def breakdown(self, by: str) -> Breakdown:
        """Return the rate in each ``community`` or ``esn``."""
        whole = self._breakdowns[by]
        excepted = np.bincount(positions_in(self.records[by].take(self.excepted), whole.place), minlength=len(whole))
        places = whole.assign(compared=whole.compared - excepted, failed=whole.failed - excepted)
        places = places.assign(rate=shown_rates(places.compared - places.failed, places.compared))
        return places[places.compared > 0].sort_values(["failed", "place"], ascending=[False, True], ignore_index=True)

    @cached_property
    def _breakdowns(self) -> dict[str, Breakdown]:
        """As they would be with no exceptions."""
        counts = (self.results.result != Result.SKIPPED).to_numpy()
        matches = (self.results.result == Result.MATCH).to_numpy()
        return {by: breakdown(self.records[by], counts, matches) for by in ZONE_FIELDS}


def outcome_of(snapshot: Snapshot, comparison: Comparison, exceptions: Mapping[str, str]) -> Outcome:
    results = snapshot.compare(comparison)
    failed = snapshot.records(comparison.source)[~results.result.isin([Result.MATCH, *UNCOMPARED])]
    return Outcome(
        snapshot=snapshot,
        comparison=comparison,
        results=results,
        diagnosis=diagnose(snapshot, comparison, results),
        would_match=failed.index[matches_if_standardized(snapshot, comparison, failed)].to_numpy(),
        exceptions=exceptions,
    )
