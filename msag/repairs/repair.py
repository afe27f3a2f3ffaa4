"""What a repair is, and what each kind of repairer is given."""

from enum import StrEnum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.gis.stored import has_arcs
from msag.changes.edits import Edit, Field
from msag.changes.values import Values, values_at
from msag.checks.codes import Fault
from msag.checks.report import CheckReport
from msag.checks.survey import Survey
from msag.checks.tables import Findings
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source


class Kind(StrEnum):
    """In the order in which they apply. A split comes last, so that both parts have the other repairs."""

    VALUE = auto()
    ZONE = auto()
    PARITY = auto()
    RANGE_ENDS = auto()
    REVERSAL = auto()
    SNAP = auto()
    SPLIT = auto()


class Repair(NamedTuple):
    kind: Kind
    source: Source
    row: int
    findings: tuple[str, ...]
    """The keys of those that it answers."""
    edits: tuple[Edit, ...]
    zone_edits: tuple[Edit, ...] = ()
    """Those of its edits that give the parts of a split their zones. It stands without them."""
    keeps_old_zone: bool = False
    """Whether those were withheld."""
    id_edits: tuple[Edit, ...] = ()
    """Those that give the new parts their IDs. It is accepted with others if another change has taken these."""


class Workbench:
    """One snapshot, and the findings in it that are to be repaired, each about one feature."""

    def __init__(self, snapshot: Snapshot, report: CheckReport, findings: Findings) -> None:
        self.snapshot = snapshot
        self.gis = snapshot.gis
        self.survey = Survey(snapshot.gis, report.profile, report.options)
        self.findings = findings

    def found(self, *faults: Fault) -> Findings:
        return self.findings[self.findings.fault.isin(faults)]

    def values(self, source: Source, rows: np.ndarray, *as_stored: Field) -> list[tuple[str, Values]]:
        """Return the key and the values of the features at some positions."""
        if not len(rows):
            return []
        keys = self.snapshot.keys(source).take(rows).tolist()
        return list(zip(keys, values_at(self.snapshot, source, rows, as_stored), strict=True))

    @cached_property
    def can_redraw(self) -> np.ndarray:
        """Which segments are one plain line. An arc would be lost, and a stack would come apart."""
        gis = self.gis
        is_line = shapely.get_type_id(gis.centerlines.shapes) == shapely.GeometryType.LINESTRING
        is_alone = np.bincount(gis.stacks, minlength=len(is_line))[gis.stacks] == 1
        return is_line & is_alone & (gis.centerlines.lengths > 0) & ~self._is_curved()

    def _is_curved(self) -> np.ndarray:
        curved = []
        for part in self.survey.roads.parts:
            wkb = part.stored.wkb
            if wkb is None or not has_arcs(wkb):
                curved.append(np.zeros(len(part.features), bool))
            else:
                curved.append(np.array([has_arcs(wkb.slice(row, 1)) for row in range(len(wkb))]))
        return np.concatenate(curved)


def settings(source: Source, key: str, now: Values, wanted: Values) -> tuple[Edit, ...]:
    """Return the edits that give a feature those of the ``wanted`` values that it lacks."""
    return tuple(Edit.set(source, key, field, now[field], new) for field, new in wanted.items() if new != now[field])
