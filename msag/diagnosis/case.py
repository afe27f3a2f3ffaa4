"""What each step of a diagnosis is given, and what it gives back."""

from typing import NamedTuple

from geocoder.network.index import RangeIndex, Ranges
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Results
from msag.compare.terms import Comparison
from msag.diagnosis.tables import Candidates, PlaceFindings


class Case(NamedTuple):
    """One comparison of one snapshot."""

    snapshot: Snapshot
    comparison: Comparison
    results: Results
    """Of every record, matches included."""

    @property
    def target(self) -> RangeIndex[Ranges]:
        """The index of the layer that the records failed against."""
        return self.snapshot.index(self.comparison.target)


class Found(NamedTuple):
    findings: PlaceFindings
    candidates: Candidates | None = None
