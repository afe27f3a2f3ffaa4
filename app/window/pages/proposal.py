"""The pane that shows a proposed address, a row of them, or a road's ranges."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.session.assigning import Answer, Task
from app.window.details import Details, Section
from app.window.widgets import column, combo, label, offer, set_tone
from msag.assigning.terms import Doubt, Note, Proposal, Reason, Status
from msag.reports import assigning as words
from parsing.columnar.frames import counted

_HOW = {
    Task.STRUCTURE: (
        "Click the structure on the map. On a corner, or far from the road, then press Driveway and click where "
        "its driveway meets the road."
    ),
    Task.ROW: "Click each lot. For evenly spaced lots, click the first and the last, and say how many there are.",
    Task.ROAD: (
        "Click a road that has no ranges. Or, if the GIS lacks the road, type its name and click along it from "
        "its beginning."
    ),
}


def _sections(notes: tuple[Note, ...]) -> list[Section]:
    sections = (Section("Check", words.sentences(notes, Doubt)), Section("Why", words.sentences(notes, Reason)))
    return [section for section in sections if section.points]


class ProposalPane(QFrame):
    preferred = Signal(object)
    """An `Address` that was offered instead."""

    def __init__(self) -> None:
        super().__init__()
        self._proposal: Proposal | None = None
        self.headline = label(role="title", wrap=True)
        self.details = Details("The proposal")
        self.alternatives = combo("Other addresses that would do", self._prefer)
        self.setLayout(column(self.headline, self.details, self.alternatives, grow=self.details))

    def present(self, answer: Answer) -> None:
        self._proposal = answer.proposals[0] if answer.question.task is Task.STRUCTURE and answer.proposals else None
        if answer.problem:
            self._head("Nothing to propose", is_sound=False)
            self.details.describe("", answer.problem)
        elif answer.road:
            self._head(words.road_headline(answer.road))
            self._describe(words.road_facts(answer.road), _sections(answer.road.notes))
        elif self._proposal:
            self._head(words.headline(self._proposal), self._proposal.status is Status.PROPOSED)
            self._describe(words.zone_facts(self._proposal.zone), _sections(self._proposal.notes))
        elif answer.proposals:
            self._show_row(answer.proposals)
        else:
            self._head(answer.question.task.value)
            self.details.describe("", _HOW[answer.question.task])
        self._offer_alternatives()

    def _head(self, text: str, is_sound: bool = True) -> None:
        self.headline.setText(text)
        set_tone(self.headline, None if is_sound else False)

    def _describe(self, facts: dict[str, str], sections: list[Section]) -> None:
        self.details.describe("", facts=facts.items(), sections=sections)

    def _show_row(self, proposals: tuple[Proposal, ...]) -> None:
        self._head(counted(len(proposals), "lot"), all(each.status is Status.PROPOSED for each in proposals))
        self.details.describe("", sections=[Section(*each) for each in words.lot_lines(proposals)])

    def _offer_alternatives(self) -> None:
        """A unit belongs to an address that exists, so the doubt mentions it and the list does not."""
        offered = enumerate(self._proposal.alternatives if self._proposal else ())
        options = [(words.address_text(address), at) for at, address in offered if not address.unit]
        offer(self.alternatives, [("Or choose another…", -1), *options])
        self.alternatives.setVisible(bool(options))

    def _prefer(self) -> None:
        if self._proposal and self.alternatives.currentData() >= 0:
            self.preferred.emit(self._proposal.alternatives[self.alternatives.currentData()])
