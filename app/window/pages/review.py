"""The records, each beside what the GIS has."""

import pandas as pd
import shapely
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLayout, QLineEdit

from app.session.records import EVERYTHING, EXCEPTED, FAILURES, NEW, Filter, Records
from app.window.map.view import MapView
from app.window.pages.page import Page
from app.window.tables import Table
from app.window.widgets import Details, button, column, combo, label, offer, panel, row, split
from msag.compare.rules import COMPARISONS
from msag.diagnosis.causes import CAUSES
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES, cause_title
from parsing.columnar.frames import counted

_COLUMNS = [
    "result",
    "phone",
    "number",
    "suffix",
    "street",
    "unit",
    "low",
    "high",
    "odd_even",
    "community",
    "esn",
    "cause",
    "suggestion",
    "owner",
    "exception",
    "row",
]
_GROUPS = [
    ("All failures", FAILURES),
    ("New since the last run", NEW),
    *((f"Fails on {RESULT_TITLES[kind].lower()}", kind) for kind in RESULT_COLOURS if kind != "invalid"),
    ("Invalid", "invalid"),
    ("Exceptions", EXCEPTED),
    ("Skipped", "skipped"),
    ("Matches", "match"),
    ("All records", EVERYTHING),
]
_TYPING_PAUSE = 150  # milliseconds


class ReviewPage(Page):
    title = "Review"

    def build(self) -> QLayout:
        self.comparison = combo("Comparison", lambda: self.open(Filter(self.comparison.currentData())), 12)
        self.filters = {
            name: combo(title, self.apply, 12)
            for name, title in (
                ("show", "Which records"),
                ("cause", "Cause"),
                ("community", "Community"),
                ("esn", "ESN"),
            )
        }
        self.search = QLineEdit(placeholderText="Filter by street, number or telephone", clearButtonEnabled=True)
        self.search.setAccessibleName("Filter the records")
        pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        pause.timeout.connect(self.apply)
        self.search.textChanged.connect(lambda: pause.start())
        self.table = Table(
            "Records", {"result": RESULT_TITLES.__getitem__, "cause": cause_title}, {"result": RESULT_COLOURS}
        )
        self.table.empty_text = "No records pass these filters."
        self.table.picked.connect(self._describe)
        self.tally, self.details, self.map = label(role="muted"), Details("The selected record"), MapView()
        self.map.clicked.connect(self.shell.identify)
        self.except_button = button(
            "Mark as exception…",
            self.mark_exceptions,
            tip="Leave the selected failures out of the rate, with a reason (Ctrl+E)",
        )
        self.restore_button = button(
            "Remove exception",
            lambda: self.shell.edits.remove_exceptions(self._selected_keys()),
        )
        self._shown: dict[str, pd.DataFrame] = {}
        actions = row(
            self.tally,
            None,
            button("Copy", self.table.copy, tip="Copy the selected rows, to paste into Excel (Ctrl+C)"),
            self.restore_button,
            self.except_button,
        )
        body = split(
            "review",
            (panel(column(self.table, actions)), 5),
            (split("review_side", (self.details, 4), (self.map, 3), stacked=True), 3),
        )
        return column(row(self.comparison, *self.filters.values(), self.search, grow=self.search), body, grow=body)

    @property
    def records(self) -> Records:
        assert self.session.results
        return self.session.results.records[self.comparison.currentData()]

    @property
    def wanted(self) -> Filter:
        chosen = {name: box.currentData() for name, box in self.filters.items()}
        return Filter(
            self.comparison.currentData(), words=self.search.text(), **chosen | {"show": chosen["show"] or FAILURES}
        )

    def present(self) -> bool:
        results = self.session.results
        if not results or not results.run:
            return False
        self._shown = {}
        self.open(
            self.wanted if self.comparison.currentData() in results.records else Filter(results.run.plan.lead),
            keep_place=True,
        )
        return True

    def open(self, wanted: Filter, keep_place: bool = False) -> None:
        """Set every filter, and show what passes."""
        assert self.session.results
        offer(self.comparison, [(COMPARISONS[name], name) for name in self.session.results.records], wanted.comparison)
        offer(self.filters["show"], _GROUPS, wanted.show)
        offer(
            self.filters["cause"],
            [("Any cause", None), *((cause_title(cause), cause) for cause in self.records.causes)],
            wanted.cause,
        )
        for by, anywhere in (("community", "Any community"), ("esn", "Any ESN")):
            offer(
                self.filters[by],
                [
                    (anywhere, None),
                    *((place or "(none given)", place) for place in sorted(self.records.places[by][by])),
                ],
                getattr(wanted, by),
            )
        self.search.blockSignals(True)
        self.search.setText(wanted.words)
        self.search.blockSignals(False)
        self.map.set_scene(self.session.results.scene, wanted.comparison)
        self.apply(keep_place)

    def apply(self, keep_place: bool = False) -> None:
        if not self.session.run:
            return
        records, rows = self.records, self.records.matching(self.wanted)
        if records.comparison.name not in self._shown:
            table = records.table.filter(_COLUMNS)
            self._shown[records.comparison.name] = table.drop(
                columns=[
                    name
                    for name in ("suffix", "unit", "community", "exception")
                    if name in table and (table[name] == "").all()
                ]
            )
        self.details.describe("No record selected")
        self.table.show_frame(self._shown[records.comparison.name], rows, keep_place)
        self.tally.setText(f"{len(rows):,} of {counted(len(records.table), 'record')}")
        if not len(rows):
            self.except_button.setEnabled(False)
            self.restore_button.setEnabled(False)

    def _selected_keys(self) -> list[str]:
        keys = self.records.comparison.keys
        return keys[keys.index.isin(self.table.selected())].tolist()

    def mark_exceptions(self) -> None:
        self.shell.edits.add_exceptions(self._selected_keys(), "record")

    def _describe(self, position: int) -> None:
        record, comparison = self.records.table.iloc[position], self.records.comparison
        source, layer = comparison.name.split("_")
        failed = record.result not in ("match", "skipped")
        self.except_button.setEnabled(failed)
        self.restore_button.setEnabled(bool(record.exception))
        parts = (
            (record.low, "-", record.high, " ", record.odd_even)
            if source == "msag"
            else (record.number, " ", record.suffix)
        )
        number = "".join("" if pd.isna(part) else str(part) for part in parts).strip()
        fault = comparison.failures.then.get(position, "")
        compared = [
            ("", "This point" if source == "points" else f"The {source.upper()}", f"The {layer}", False),
            ("Street", record.street, record.gis_street, record.result == "name"),
            ("Number", number, record.gis_range, fault in ("range", "parity", "suffix", "block")),
            (
                "Community",
                record.community,
                record.gis_community,
                fault == "zone" and bool(record.community) and record.community != record.gis_community,
            ),
            (
                "ESN",
                record.esn,
                record.gis_esn,
                fault == "zone" and record.esn.lstrip("0") != record.gis_esn.lstrip("0"),
            ),
        ]
        assert self.session.run
        fixes = self.session.run.plan.fixes.action.loc[[int(fix) for fix in record.fixes.split(",") if fix]]
        facts = [
            ("Exception", record.exception),
            *((f"Fix {fix}", action) for fix, action in fixes.items()),
            ("Suggestion", "" if len(fixes) else record.suggestion),
            ("Candidates", record.candidates),
            ("Who fixes", record.owner),
            ("Evidence", record.evidence),
            ("What to do", CAUSES[record.cause].advice if record.cause and not len(fixes) else ""),
            ("Not on roads", record.get("not_on_roads")),
            ("GIS feature", record.gis_id),
            ("Source", record.feature_id if source == "points" else f"{record.file}, line {record.line}"),
        ]
        shown = [line for line in compared if line[1] or line[2]] if failed else []
        self.details.describe(
            cause_title(record.cause) or f"{number} {record.street} matches", record.explanation, facts, shown
        )
        self.map.mark(self._shapes(position), "This record has no place in the GIS.")

    def _shapes(self, position: int) -> list[object]:
        assert self.session.results
        comparison, scene = self.records.comparison, self.session.results.scene
        target = comparison.failures.target.get(position, comparison.results.target.iloc[position])
        place = scene.failures[comparison.name].reindex([position])[["x", "y"]].iloc[0]
        if comparison.source == "points":
            place = comparison.records[["x", "y"]].iloc[position]
        shapes = [shapely.Point(place)]
        if target >= 0 and comparison.name.endswith("roads"):
            shapes.append(scene.gis.centerlines.shapes[scene.gis.sides.segment.iloc[target]])
        elif target >= 0:
            shapes.append(shapely.Point(scene.gis.point_records[["x", "y"]].iloc[target]))
        return shapes
