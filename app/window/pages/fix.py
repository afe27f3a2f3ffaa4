"""One fix, as the Fixes page describes it: its evidence, what it recovers, what it is tied to, and its place."""

import numpy as np
import pandas as pd
import shapely

from app.session.fix_listing import FixListing
from app.session.scene import Scene
from app.window.details import Details, Fact, Section
from msag.compare.terms import Comparison
from msag.fixes.chains import needed_by, resting_on
from msag.fixes.resting import RENAMES
from msag.reports.fix_standing import cover_text, fix_numbers
from msag.reports.fix_words import why_renamed
from msag.reports.fixes import changed_field
from msag.reports.ids import short_ids
from msag.reports.places import edit_shapes, msag_shapes, one_per_feature
from msag.reports.sameness import weighing_of
from msag.reports.wording import COMPARISON_TITLES
from parsing.columnar.frames import texts

_MOST_NEEDS_NAMED = 4
_MOST_MARKED = 200


class Fix:
    def __init__(self, listing: FixListing, number: int) -> None:
        self._listing = listing
        self._run = listing.run
        self._plan = listing.run.plan
        self._number = number
        self._row = listing.table.loc[[number]].iloc[0]

    def describe_in(self, details: Details) -> None:
        row = self._row
        if row["kind"] not in RENAMES:
            details.describe(row["action"], row["evidence"], self._facts(), sections=self._standing())
            return
        fixes = self._plan.fixes.loc[[self._number]]
        weighing = weighing_of(fixes)
        sections = [Section("For", weighing.speaks_for), Section("Against", weighing.against)]
        facts = [("Otherwise", weighing.otherwise), *self._facts()]
        details.describe(row["action"], why_renamed(fixes).iloc[0], facts, sections=self._standing() + sections)

    def _standing(self) -> list[Section]:
        covers = self._listing.covers
        said = {"Rejected because": self._row["reason"], "Covered": cover_text(covers[covers.fix == self._number])}
        return [Section(name, [text]) for name, text in said.items() if text]

    def _facts(self) -> list[Fact]:
        row = self._row
        gains = self._listing.recovered_by([self._number])
        recovers = [f"{count:,} in {COMPARISON_TITLES[name]}" for name, count in gains.items()]
        needed = needed_by(self._plan.requirements, [self._number])
        resting = resting_on(self._plan.requirements, [self._number])
        partners = np.setdiff1d(self._partners(), [self._number, *needed, *resting]).tolist()
        return [
            ("Change", f"{changed_field(row['field'])}: {row['old']} → {row['new']}"),
            ("Recovers", ", ".join(recovers) or "no failing record by itself"),
            *map(self._need, needed[:_MOST_NEEDS_NAMED]),
            ("Also needs", _named(needed[_MOST_NEEDS_NAMED:])),
            ("Needed by", _named(resting)),
            ("Together with", _named(partners)),
            ("Who fixes", row["owner"]),
            ("Where", short_ids(texts([row["features"]]))[0]),
        ]

    def _need(self, number: int) -> Fact:
        other = self._listing.table.loc[number]
        return f"Needs fix {number}", f"{other['action']} ({other['decision'] or other['confidence']})"

    def _records_cured(self, comparison: Comparison) -> pd.Series:
        needs = self._plan.needs[comparison]
        return needs.record[needs.fix == self._number]

    def _partners(self) -> pd.Series:
        """Return the fixes that this one's records need."""
        needs = self._plan.needs[self._plan.lead]
        return needs.fix[needs.record.isin(self._records_cured(self._plan.lead))]

    def shapes(self, scene: Scene) -> list[shapely.Geometry]:
        edits = one_per_feature(self._plan.edits[self._plan.edits.fix == self._number]).head(_MOST_MARKED)
        roads = msag_shapes(self._run, self._number)[:_MOST_MARKED]
        return [*edit_shapes(scene.gis, edits), *roads, *self._places_cured(scene)]

    def _places_cured(self, scene: Scene) -> np.ndarray:
        """Place its failures in the first comparison that has any."""
        cured = (
            scene.failures[name].reindex(self._records_cured(name).head(_MOST_MARKED)) for name in self._plan.needs
        )
        placed = (places[["x", "y"]].dropna().to_numpy() for places in cured)
        return shapely.points(next(filter(len, placed), np.empty((0, 2))))


def _named(numbers: list[int]) -> str:
    return fix_numbers(numbers) if numbers else ""
