"""Assigning addresses by clicking the map."""

from functools import partial

import shapely
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLayout, QLineEdit, QMenu, QSpinBox

from app.session.assigning import MOST_PER_MILE, Answer, Question, Task, assigned_in, awaited_roads, distance_rule
from app.session.destinations import Destination, directions, place_of
from app.session.session import Session
from app.window.map.lots import LotMap, Tag
from app.window.pages.page import Page, PageName
from app.window.pages.proposal import ProposalPane
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from msag.assigning.given_roads import GivenRoad
from msag.assigning.register import Reservation
from msag.assigning.terms import Address, Wish
from msag.reports import assigning as words

_MOST_LOTS = 200
_STREET_SCALE = 0.5  # meters per pixel, at which a block and its house numbers can be seen


def _spin(name: str, most: int, at_zero: str) -> QSpinBox:
    box = QSpinBox(maximum=most)
    box.setSpecialValueText(at_zero)
    box.lineEdit().setAccessibleName(name)
    box.setKeyboardTracking(False)
    box.setMinimumHeight(box.fontMetrics().height() + 12)
    box.setAccessibleName(name)
    return box


def _line(name: str, hint: str) -> QLineEdit:
    line = QLineEdit(placeholderText=hint)
    line.setAccessibleName(name)
    return line


def _tags(answer: Answer) -> list[Tag]:
    return [Tag(*each.lot.structure, words.number_text(each.address)) for each in answer.proposals if each.address]


def _shapes(answer: Answer) -> list[shapely.Geometry]:
    question = answer.question
    if answer.road:
        return [answer.road.line, shapely.Point(answer.road.line.coords[0])]
    shapes: list[shapely.Geometry] = [shapely.Point(place) for place in question.places]
    return [*shapes, shapely.LineString([*question.places, question.driveway])] if question.driveway else shapes


class AssignPage(Page):
    name = PageName.ASSIGN
    waiting = "Add your GIS and run. Then click a new structure on the map, and its address is proposed."

    proposal_asked = Signal(object)
    """A `Question`."""
    accepting_asked = Signal(object)
    """An `Answer`."""
    notices_asked = Signal(object)
    withdrawn = Signal(object)
    rule_chosen = Signal(int)

    def build(self) -> QLayout:
        self.answer = Answer()
        self._assigned: list[Reservation | GivenRoad] = []
        self._sent_as: dict[int, list[int]] = {}
        self._sought: list[shapely.Geometry] = []
        self.map = LotMap()
        self.map.clicked.connect(self._take_click)
        self.task = combo("What to assign", self.start_over, letters=14)
        offer(self.task, [(task.value, None) for task in Task])
        self.finder = _line("Go to a place", "Go to an address, an intersection or coordinates")
        self.finder.returnPressed.connect(self._go_to)
        self.driveway = button("&Driveway", self._hint, tip="The next click shows where the driveway meets the road")
        self.driveway.setCheckable(True)
        self._back = button("Take back a click", self._take_back)
        tools = row(self.task, self.driveway, self._back, self.finder, grow=self.finder)
        ground = split(
            "assign_ground",
            (panel(column(tools, self.map, grow=self.map)), 3),
            (panel(self._build_list()), 1),
            stacked=True,
        )
        return column(split("assign", (ground, 2), (panel(self._build_side()), 1)))

    def _build_side(self) -> QLayout:
        self.street = _line("Street", "The nearest")
        self.number = _line("Number", "As proposed")
        self.lot_count = _spin("Lots", _MOST_LOTS, "One at each click")
        self.rule = _spin("Numbers a mile", MOST_PER_MILE, "No distance rule")
        self.street.editingFinished.connect(self._ask_if_changed)
        self.number.editingFinished.connect(self._ask_if_changed)
        self.lot_count.valueChanged.connect(self._ask_if_changed)
        self.rule.valueChanged.connect(self.rule_chosen)
        self.rule.valueChanged.connect(self._ask_if_changed)
        self._form = QFormLayout()
        for field in (self.street, self.number, self.lot_count, self.rule):
            self._form.addRow(label(field.accessibleName()), field)
        self.proposal = ProposalPane()
        self.proposal.preferred.connect(self._prefer)
        self._accept = button("&Accept…", lambda: self.accepting_asked.emit(self.answer), "primary")
        buttons = row(self._accept, button("Start over", self.start_over), None)
        return column(self.proposal, self._form, buttons, grow=self.proposal)

    def _build_list(self) -> QLayout:
        self.table = Table("Addresses and roads that you have assigned", wide="address")
        self.table.empty_text = "The addresses that you accept are reserved, and listed here."
        self.table.selection_changed.connect(self._enable)
        self.table.activated.connect(self._show_selected)
        self._notice = button(
            "&Notice…", lambda: self.notices_asked.emit(self._to_notify()), tip="Write a PDF to print"
        )
        self._withdraw = button(
            "Withdraw", self._ask_to_withdraw, tip="Take back the whole change, and free its numbers"
        )
        self.table.offer_in_menu(self._notice, self._withdraw)
        return column(row(label("Assigned", "heading"), None, self._notice, self._withdraw), self.table)

    def present(self) -> None:
        self.map.set_scene(self.results.scene)
        self.map.show_new_roads(awaited_roads(self.session))
        with QSignalBlocker(self.rule):
            self.rule.setValue(distance_rule(self.session.project))
        project, gis = self.session.project, self.results.snapshot.gis
        assigned, sent_as = assigned_in(project, gis)[::-1], project.requests.sent_as()
        if (assigned, sent_as) != (self._assigned, self._sent_as) or not self.table.source.rowCount():
            self._assigned, self._sent_as = assigned, sent_as
            self.table.show_frame(words.assigned_table(gis.ground, assigned, sent_as), refit=True)
            self.table.select([at for at, each in enumerate(assigned) if each.change == assigned[0].change])
        self.show_answer(self.answer)

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self.forget()

    def forget(self) -> None:
        super().forget()
        self._assigned = []
        self._clear()

    def _clear(self) -> None:
        self._sought = []
        self.street.clear()
        self.number.clear()
        self.driveway.setChecked(False)
        self.answer = Answer(question=Question(Task(self.task.currentText())))

    def start_over(self) -> None:
        self._clear()
        self.show_answer(self.answer)

    def show_answer(self, answer: Answer) -> None:
        self.answer = answer
        task = answer.question.task
        addresses = (each for each in self._assigned if isinstance(each, Reservation))
        reserved = [Tag(*place_of(self.results, each), words.number_text(each.address)) for each in addresses]
        self.map.show_tags(_tags(answer), reserved)
        self.map.mark([*_shapes(answer), *self._sought], move=False)
        self.proposal.present(answer)
        self.street.setPlaceholderText("The new road's name" if task is Task.ROAD else "The nearest")
        self.number.setPlaceholderText("Its first number" if task is Task.ROAD else "As proposed")
        self._form.setRowVisible(self.number, task is not Task.ROW)
        self._form.setRowVisible(self.lot_count, task is Task.ROW)
        self._enable()

    def _enable(self) -> None:
        question = self.answer.question
        self.driveway.setEnabled(question.task is Task.STRUCTURE and bool(question.places))
        self._back.setEnabled(bool(question.places))
        self._accept.setEnabled(self.answer.can_be_accepted)
        self._notice.setEnabled(bool(self._to_notify()))
        changes = {each.change for each in self._selected()}
        self._withdraw.setEnabled(bool(changes) and changes.isdisjoint(self._sent_as))

    def _take_click(self, x: float, y: float) -> None:
        question = self.answer.question
        self._sought = []
        if self.driveway.isChecked():
            self.driveway.setChecked(False)
            self._ask(question._replace(driveway=(x, y)))
        elif question.task is Task.STRUCTURE:
            if question.places:  # what was typed was for the last structure
                self._clear()
            self._ask(Question(places=((x, y),)))
        else:
            self._ask(question._replace(places=(*question.places, (x, y))))

    def _take_back(self) -> None:
        question = self.answer.question
        self.driveway.setChecked(False)
        self._ask(
            question._replace(driveway=None) if question.driveway else question._replace(places=question.places[:-1])
        )

    def _with_fields(self, question: Question) -> Question:
        wish = Wish(self.street.text(), self.number.text(), self.rule.value())
        return question._replace(wish=wish, lot_count=self.lot_count.value())

    def _ask(self, question: Question) -> None:
        """Until the answer comes there is nothing to accept."""
        self.answer = Answer(question=self._with_fields(question))
        self._enable()
        if question.places:
            self.proposal_asked.emit(self.answer.question)
        else:
            self.show_answer(self.answer)

    def _ask_if_changed(self) -> None:
        question = self.answer.question
        if question.places and self._with_fields(question) != question:
            self._ask(question)

    def _prefer(self, address: Address) -> None:
        self.street.setText(address.street)
        self.number.setText(words.number_text(address))
        self._ask_if_changed()

    def _hint(self) -> None:
        self.said.emit("Click where the driveway meets the road." if self.driveway.isChecked() else "")

    def _go_to(self) -> None:
        if not self.finder.text().strip():
            return
        found = directions(self.results, self._assigned, self.finder.text())
        if found.is_certain:
            self._show(found.destinations[0])
            return
        self.said.emit(found.message)
        if found.destinations:
            menu = QMenu(self.finder)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for each in found.destinations:
                menu.addAction(each.name.replace("&", "&&"), partial(self._show, each))
            menu.popup(self.finder.mapToGlobal(self.finder.rect().bottomLeft()))

    def _show(self, destination: Destination) -> None:
        """It is put in the very center, which is what Enter on the map then clicks."""
        self._sought = [shapely.Point(destination.place)]
        self.map.mark([*_shapes(self.answer), *self._sought], move=False)
        self.map.look_at(*destination.place, _STREET_SCALE)
        self.map.setFocus()
        self.said.emit(f"The map shows {destination.name}.")

    def _selected(self) -> list[Reservation | GivenRoad]:
        return [self._assigned[at] for at in sorted(self.table.selected(), reverse=True) if at < len(self._assigned)]

    def _to_notify(self) -> list[Reservation]:
        return [each for each in self._selected() if isinstance(each, Reservation)]

    def _show_selected(self) -> None:
        for each in self._selected()[:1]:
            if isinstance(each, Reservation) or each.line:
                self._show(Destination(words.given_text(each), place_of(self.results, each)))

    def _ask_to_withdraw(self) -> None:
        self.withdrawn.emit(sorted({each.change for each in self._selected()}))
