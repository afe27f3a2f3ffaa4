"""One record, as the Review page describes it: beside what the GIS has, with its fixes and its place."""

import pandas as pd
import shapely

from app.session.records import Records
from app.session.scene import Scene
from app.window.details import Compared, Fact
from msag.compare.terms import Result, Source
from msag.reports.causes import CAUSES, cause_title
from msag.run import Run
from parsing.text import ODD_OR_EVEN

_NUMBER_FAULTS = (Result.RANGE, Result.PARITY, Result.SUFFIX, Result.BLOCK)
_SOURCE_HEADINGS = {Source.ALI: "The ALI", Source.MSAG: "The MSAG", Source.POINTS: "This point"}


def _text(value: object) -> str:
    return "" if value is None or value is pd.NA else str(value)


class Record:
    def __init__(self, run: Run, fixes: pd.DataFrame, records: Records, position: int) -> None:
        self._run = run
        self._actions = fixes.action
        self._outcome = records.outcome
        self._comparison = records.outcome.comparison
        self._position = position
        self._row = records.table.iloc[position]

    @property
    def has_failed(self) -> bool:
        return self._row.result not in (Result.MATCH, Result.SKIPPED)

    @property
    def is_excepted(self) -> bool:
        return bool(self._row.exception)

    @property
    def is_marked(self) -> bool:
        """Whether a layer's own exception field excepts it, which only the GIS can undo."""
        return self._row.exception in set(self._outcome.marks.unique())

    @property
    def title(self) -> str:
        return cause_title(self._row.cause) or f"{self._number} {self._row.street} matches"

    @property
    def explanation(self) -> str:
        return self._row.explanation

    @property
    def _number(self) -> str:
        row = self._row
        if self._comparison.source is Source.MSAG:
            through = " to " if "-" in _text(row.low) else "-"
            return f"{_text(row.low)}{through}{_text(row.high)} {ODD_OR_EVEN.get(row.odd_even, '')}".strip()
        return f"{_text(row.number)} {row.suffix}".strip()

    def compared(self) -> list[Compared]:
        """Set a failure's parts beside the GIS's, under a heading row."""
        if not self.has_failed:
            return []
        row = self._row
        fault = self._outcome.failures.then.get(self._position, "")
        community_differs = bool(row.community) and row.community != row.gis_community
        esn_differs = row.esn.lstrip("0") != row.gis_esn.lstrip("0")
        lines = [
            Compared("", _SOURCE_HEADINGS[self._comparison.source], f"The {self._comparison.target}"),
            Compared("Street", row.street, row.gis_street, differs=row.result == Result.NAME),
            Compared("Number", self._number, row.gis_range, differs=fault in _NUMBER_FAULTS),
            Compared("Community", row.community, row.gis_community, differs=fault == Result.ZONE and community_differs),
            Compared("ESN", row.esn, row.gis_esn, differs=fault == Result.ZONE and esn_differs),
        ]
        return [line for line in lines if line.ours or line.theirs]

    def _fixes(self) -> list[Fact]:
        needs = self._run.plan.needs[self._comparison]
        numbers = needs.fix[needs.record == self._position]
        return [(f"Fix {number}", self._actions[number]) for number in sorted(set(numbers))]

    def _origin(self) -> str:
        row = self._row
        return row.feature_id if self._comparison.source is Source.POINTS else f"{row.file}, line {row.line}"

    def facts(self) -> list[Fact]:
        """A record's fixes take the place of its suggestion and its advice."""
        row = self._row
        fixes = self._fixes()
        advice = CAUSES[row.cause].advice if row.cause else ""
        return [
            ("Exception", row.exception),
            *fixes,
            ("Suggestion", "" if fixes else row.suggestion),
            ("Candidates", row.candidates),
            ("Who fixes", row.owner),
            ("Evidence", row.evidence),
            ("What to do", "" if fixes else advice),
            ("Not on roads", row.get("not_on_roads")),
            ("GIS feature", row.gis_id),
            ("Source", self._origin()),
        ]

    def shapes(self, scene: Scene) -> list[shapely.Geometry | None]:
        return [self._own_place(scene), self._target_shape(scene)]

    def _own_place(self, scene: Scene) -> shapely.Point | None:
        is_point = self._comparison.source is Source.POINTS
        places = scene.gis.address_points if is_point else scene.failures[self._comparison]
        if self._position not in places.index:
            return None
        return shapely.Point(places.x.loc[self._position], places.y.loc[self._position])

    def _target_shape(self, scene: Scene) -> shapely.Geometry | None:
        matched = self._outcome.results.target.iloc[self._position]
        target = self._outcome.failures.target.get(self._position, matched)
        if target < 0:
            return None
        gis = scene.gis
        if self._comparison.target is Source.ROADS:
            return gis.centerlines.shapes[gis.sides.segment.iloc[target]]
        return shapely.Point(gis.point_records.x.iloc[target], gis.point_records.y.iloc[target])
