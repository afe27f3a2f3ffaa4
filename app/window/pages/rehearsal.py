"""The cutover to NG911, rehearsed: which telephones would not route as they do today."""

import numpy as np
import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout

from app.session.rehearsal import Telephones
from app.window.details import Compared, Details, Section
from app.window.map.layers import NamedAreas, esn_labels
from app.window.map.routes import RouteMap
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, search_box, set_tone, split
from msag.compare.terms import Source
from msag.rehearsal.terms import SEPARATOR, TROUBLES, Verdict
from msag.reports.rehearsal import summary
from msag.reports.rehearsal.telephones import feature_words
from msag.reports.rehearsal.words import (
    CAUSES,
    SERVICE_TITLES,
    VERDICT_COLOURS,
    VERDICT_TITLES,
    cause_title,
    verdict_title,
)
from parsing.columnar.frames import counted

_COLUMNS = ["verdict", "phone", "address", "community", "esn", "located_esn"]
_ESN_AREAS = "esn"
_CLICK_REACH = 10  # pixels
_INVITATION = (
    "Under NG911 a call is routed by where its address lies, and no longer by its ESN. The rehearsal validates and "
    "routes every ALI record that way, and lists the telephones that would not go where they go today."
)
_NEEDS_ALI = " It needs an ALI extract: add one on the Files page, and run again."
_PLACED_BY = {"point": "At {}", "side": "Along {}", "nearest": "Not placed; the map shows {}"}


class RehearsalPage(Page):
    name = PageName.REHEARSAL
    waiting = "Add your GIS and your ALI, and run. Then see where each telephone's calls will go under NG911."

    rehearsal_asked = Signal()
    export_asked = Signal()

    def build(self) -> QLayout:
        self._cause_codes: list[str] = []
        self._shown = np.empty(0, int)
        self._listing = pd.DataFrame(columns=_COLUMNS)
        self.heading = label(role="title")
        self.tally = label(wrap=True)
        self.basis = label(role="muted", wrap=True)
        heading = column(self.heading, self.tally)
        self.export_button = button("Export…", self.export_asked.emit, tip="Write the workbook, to hand on")
        self.run_button = button("Rehearse", self.rehearsal_asked.emit, role="primary")
        self.details = Details("The selected telephone")
        upper = split("rehearsal_upper", (self._build_causes(), 2), (self._build_listing(), 3))
        lower = split("rehearsal_lower", (self.details, 2), (self._build_map(), 3))
        body = split("rehearsal", (upper, 4), (lower, 5), stacked=True)
        return column(row(heading, self.export_button, self.run_button, grow=heading), body, self.basis, grow=body)

    def _build_causes(self) -> Table:
        self.causes = Table(
            "Causes",
            formats={"verdict": lambda verdict: VERDICT_TITLES.get(verdict, ""), "telephones": "{:,}".format},
            colours={"verdict": VERDICT_COLOURS},
            headings={"verdict": "Outcome"},
            wide="cause",
        )
        self.causes.empty_text = "Choose Rehearse."
        self.causes.picked.connect(lambda _: self._filter())
        return self.causes

    def _build_listing(self) -> QFrame:
        self.search = search_box("Search the telephones", "Search by telephone, street, ESN or agency", self._filter)
        self.shown_count = label(role="muted")
        self.table = Table(
            "Telephones",
            formats={"verdict": verdict_title},
            colours={"verdict": VERDICT_COLOURS},
            headings={"verdict": "Outcome", "located_esn": "By GIS"},
            tips={"located_esn": "The ESN of the place where the address lies"},
            wide="address",
        )
        self.table.picked.connect(self._describe)
        self.table.clicked.connect(lambda index: self._describe(int(self.table.source.rows[index.row()])))
        return panel(column(row(self.search, self.shown_count, grow=self.search), self.table))

    def _build_map(self) -> QFrame:
        self.map = RouteMap()
        self.map.clicked.connect(self._pick_at)
        self.areas = combo("The polygons on the map", self._draw_areas, letters=16)
        whole = button("Whole county", self.map.show_county)
        return panel(column(row(self.areas, whole, None), self.map, grow=self.map))

    @property
    def _telephones(self) -> Telephones:
        assert self.session.telephones
        return self.session.telephones

    def present(self) -> None:
        self.map.set_scene(self.results.scene)
        has_ali = self.results.snapshot.has(Source.ALI)
        self.run_button.setEnabled(has_ali)
        for widget in (self.export_button, self.search, self.areas):
            widget.setEnabled(self.session.telephones is not None)
        if self.session.telephones:
            self._show_rehearsal(self.session.telephones)
        else:
            self._show_invitation(has_ali)

    def forget(self) -> None:
        super().forget()
        self._listing = pd.DataFrame(columns=_COLUMNS)
        self.map.show_areas(None)
        self.map.show_telephones(self.map.telephones[:0].copy())

    def _show_invitation(self, has_ali: bool) -> None:
        self.heading.setText("See where calls will go, before the cutover")
        set_tone(self.heading, None)
        self.tally.setText(_INVITATION + ("" if has_ali else _NEEDS_ALI))
        for text in (self.basis, self.shown_count):
            text.clear()
        offer(self.areas, [])
        self.causes.show_frame(pd.DataFrame(columns=["verdict", "cause", "telephones"]))
        self.table.empty_text = ""
        self.table.show_frame(pd.DataFrame(columns=_COLUMNS))
        self.details.describe("No telephone selected")

    def _show_rehearsal(self, telephones: Telephones) -> None:
        rehearsal = telephones.rehearsal
        headline = summary.headline(rehearsal)
        self.heading.setText(headline.sentence)
        set_tone(self.heading, headline.is_yes)
        self.tally.setText(summary.tally(rehearsal))
        self.basis.setText(" ".join(summary.basis_sentences(rehearsal)))
        choices = [(f"{SERVICE_TITLES[name]} areas", name) for name in rehearsal.boundaries]
        offer(self.areas, choices + [("ESN areas", _ESN_AREAS)] * bool(rehearsal.zones), self.areas.currentData())
        self._draw_areas()
        self._listing = telephones.table[_COLUMNS].reset_index(drop=True)
        causes = telephones.causes
        self._cause_codes = ["", *causes["cause"]]
        listed = {
            "verdict": ["", *causes["verdict"]],
            "cause": ["All to look into", *map(cause_title, causes["cause"])],
            "telephones": [sum(rehearsal.counts[verdict] for verdict in TROUBLES), *causes["telephones"]],
        }
        self.causes.show_frame(pd.DataFrame(listed), keep_place=True)
        self._filter()

    def _filter(self) -> None:
        if not self.session.telephones or not len(chosen := self.causes.source.rows):
            return
        cause = self._cause_codes[chosen[max(self.causes.currentIndex().row(), 0)]]
        self._shown = self._telephones.matching(cause, self.search.text())
        self.details.describe("No telephone selected")
        self.map.mark([])
        self.map.show_telephones(self._telephones.places.take(self._shown))
        self.shown_count.setText(f"{counted(len(self._shown), 'telephone')}, {len(self.map.telephones):,} on the map")
        self.table.empty_text = "No telephone matches." if self.search.text() else "There are none."
        self.table.show_frame(self._listing, self._shown)
        if len(self._shown) > 1:  # until one is picked, the map shows how they lie
            self.map.show_county()

    def _draw_areas(self) -> None:
        rehearsal, chosen = self._telephones.rehearsal, self.areas.currentData()
        if chosen == _ESN_AREAS and rehearsal.zones:
            self.map.show_areas(NamedAreas(esn_labels(rehearsal.zones.names), rehearsal.zones.shapes))
        elif boundaries := rehearsal.boundaries.get(chosen):
            self.map.show_areas(NamedAreas(boundaries.names.to_numpy(object), boundaries.shapes))

    def _pick_at(self, x: float, y: float) -> None:
        reach = _CLICK_REACH * self.map.view.scale
        position = self._telephones.nearest(self._shown, x, y, reach) if self.session.telephones else None
        if position is None:
            self.say_what_is_at(x, y)
        else:
            self.table.select([position])

    def _describe(self, position: int) -> None:
        telephones = self._telephones
        one = telephones.table.iloc[[position]]
        record = one.iloc[0]
        words = CAUSES[record["cause"]]
        feature = feature_words(one["feature_id"], one["side"]).iloc[0]
        facts = [
            ("Telephone", record["phone"]),
            ("Parts that fail", record["invalid_parts"]),
            ("Official address", record["official_address"]),
            ("Not checked", record["unchecked_parts"]),
            ("Placed", _PLACED_BY.get(record["placed_by"], "").format(feature)),
            ("Also in doubt", cause_title(record["doubt"]) if record["doubt"] != record["cause"] else ""),
            ("Source", f"{record['file']}, line {record['line']}"),
        ]
        title = f"{record['address'] or 'No address'}: {words.title}"
        advice = [Section("What to do", [words.advice])] if words.advice else []
        concerned = telephones.rehearsal.routes.services[one.index[0]].split(SEPARATOR)
        self.details.describe(title, record["explanation"], facts, _compared(record, concerned), advice)
        if concerned != [""] and self.areas.currentData() not in concerned:
            self.areas.setCurrentIndex(self.areas.findData(concerned[0]))
        self.map.mark(telephones.shapes(position), "This address cannot be placed on the map.")


def _compared(record: pd.Series, concerned: list[str]) -> list[Compared]:
    if record["verdict"] in (Verdict.INVALID, Verdict.SKIPPED):
        return []
    esn = record["esn"] + " (the MSAG's)" * (record["esn_from"] == "msag")
    lines = [Compared("", "Today", "Under NG911"), Compared("ESN", esn, record["located_esn"])]
    for service, title in SERVICE_TITLES.items():
        today, agency = record[f"{service}_today"], record[service]
        if today or agency:
            lines.append(Compared(title, today or "not known", agency or "none", differs=service in concerned))
    return lines
