"""What is picked on the map, by a click or a box, and the records, fixes and exceptions that it leads to."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
import pandas as pd
import shapely

from app.session.session import Results
from geocoder.network.ground import points_at
from msag.compare.terms import Comparison, Source
from msag.reports.values import esn_text, house_number_cells, range_text

Bounds = tuple[float, float, float, float]
"""West, south, east and north, in ground metres."""

_OF_FAILURES = [
    *("result", "phone", "feature_id", "number", "suffix", "street", "unit", "low", "high", "odd_even"),
    *("community", "esn", "cause", "fixes", "suggestion"),
]
_HIDDEN_IF_BLANK = ["suffix", "unit", "community", "community_left", "community_right"]


class Sort(Enum):
    """What can be picked, by its title."""

    FAILURES = "Failures"
    POINTS = "Address points"
    SEGMENTS = "Segments"


@dataclass(frozen=True, eq=False)
class Pick:
    """Some things of one sort, by their positions in their source."""

    results: Results
    sort: Sort
    rows: np.ndarray
    shown: str = ""
    """The comparison whose failures the map shows."""

    @property
    def source(self) -> Source:
        if self.sort is Sort.FAILURES:
            return Comparison(self.shown).source
        return Source.POINTS if self.sort is Sort.POINTS else Source.ROADS

    @property
    def comparison(self) -> Comparison | None:
        """The comparison in which these are records. Segments are records in none."""
        name = {Sort.FAILURES: self.shown, Sort.POINTS: Comparison.POINTS_ROADS}.get(self.sort)
        return next((each for each in self.results.records if each == name), None)

    def failure_keys(self) -> list[str]:
        """Return the keys of those that count against the rate, by which they can be excepted."""
        if not self.comparison:
            return []
        outcome = self.results.records[self.comparison].outcome
        return outcome.keys.loc[np.intersect1d(self.rows, outcome.open_failures.index)].tolist()

    def fixes(self) -> list[int]:
        """Return the numbers of the fixes that cure these or, for features, that change them."""
        if not self.results.run:
            return []
        plan = self.results.run.plan
        numbers: set[int] = set()
        if self.comparison:
            needs = plan.needs[self.comparison]
            numbers.update(needs.fix[needs.record.isin(self.rows)].tolist())
        if self.sort is not Sort.FAILURES:
            edits = plan.edits
            numbers.update(edits.fix[(edits.source == self.source) & edits.row.isin(self.rows)].tolist())
        return sorted(numbers)

    def shapes(self, most: int) -> list[shapely.Geometry | None]:
        scene = self.results.scene
        rows = self.rows[:most]
        if self.sort is Sort.SEGMENTS:
            return list(scene.gis.centerlines.shapes[rows])
        places = scene.failures[self.shown] if self.sort is Sort.FAILURES else scene.points
        return list(points_at(places[["x", "y"]].reindex(rows).to_numpy(float)))

    def table(self) -> pd.DataFrame:
        """List them as they are shown and copied, indexed by their positions."""
        listers = {Sort.FAILURES: self._failures, Sort.POINTS: self._points, Sort.SEGMENTS: self._segments}
        table = listers[self.sort]()
        return table.drop(columns=[name for name in table.filter(_HIDDEN_IF_BLANK) if (table[name] == "").all()])

    def _failures(self) -> pd.DataFrame:
        return self.results.records[Comparison(self.shown)].table.filter(_OF_FAILURES).loc[self.rows]

    def _points(self) -> pd.DataFrame:
        gis = self.results.scene.gis
        points = gis.address_points.loc[self.rows]
        number = house_number_cells(points, "number", gis.hyphen_digits)
        shown = points.assign(feature_id=points["id"], number=number, esn=esn_text(points["esn"]))
        return shown[["feature_id", "number", "suffix", "street", "unit", "community", "esn"]]

    def _segments(self) -> pd.DataFrame:
        gis = self.results.scene.gis
        segments = gis.segments.loc[self.rows]
        sides = gis.sides[gis.sides.segment.isin(self.rows)].set_index("segment")
        return pd.DataFrame(
            {
                "feature_id": segments["id"],
                "street": segments["street"],
                "left": range_text(sides[sides["left"]], gis.hyphen_digits),
                "right": range_text(sides[~sides["left"]], gis.hyphen_digits),
                "community_left": segments["community_left"],
                "community_right": segments["community_right"],
                "esn_left": esn_text(segments["esn_left"]),
                "esn_right": esn_text(segments["esn_right"]),
            },
            segments.index,
        )


def _within(places: pd.DataFrame, bounds: Bounds) -> np.ndarray:
    west, south, east, north = bounds
    return places.index[places["x"].between(west, east) & places["y"].between(south, north)].to_numpy()


def in_box(results: Results, shown: str, bounds: Bounds) -> list[Pick]:
    """Return a pick of each sort that the county has, though it be empty. A segment need only touch the box."""
    scene = results.scene
    found = {}
    if shown in scene.failures:
        found[Sort.FAILURES] = _within(scene.failures[shown], bounds)
    if scene.gis.points:
        found[Sort.POINTS] = _within(scene.points, bounds)
    if scene.gis.roads:
        touched = np.sort(scene.gis.centerlines.tree.query(shapely.box(*bounds), "intersects"))
        found[Sort.SEGMENTS] = touched[scene.gis.roads.active[touched]]
    return [Pick(results, sort, rows, shown) for sort, rows in found.items()]


def failures_at(results: Results, shown: str, x: float, y: float, reach: float) -> np.ndarray:
    """Return the positions of the failures under the nearest marker within ``reach``. Several may share one."""
    failures = results.scene.failures.get(shown)
    if failures is None or failures.empty:
        return np.empty(0, int)
    away = np.hypot(failures.x.to_numpy() - x, failures.y.to_numpy() - y)
    return failures.index.to_numpy()[(away == away.min()) & (away <= reach)]
