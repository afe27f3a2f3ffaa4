"""What has been clicked on the Assign page, and what is proposed for it."""

from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from app.project.reserved_names import reserved_names
from app.project.store import Project
from app.session.session import Session
from geocoder.gis.snapshot import Gis
from msag.assigning import change
from msag.assigning.assign import assign_row
from msag.assigning.change import Assignment
from msag.assigning.given_roads import GivenRoad, roads_in
from msag.assigning.new_roads import NewRoad, picks_anew, ranges_for
from msag.assigning.register import Register, Reservation, reservations_in
from msag.assigning.terms import Lot, Place, Proposal, Wish
from msag.compare.snapshot import Snapshot
from msag.requests.items import Item
from parsing.errors import InputError, in_window

MOST_PER_MILE = 10_000
_RULE = "numbers a mile"


class Task(Enum):
    STRUCTURE = "One structure"
    ROW = "A row of lots"
    ROAD = "A new road"


class Question(NamedTuple):
    task: Task = Task.STRUCTURE
    places: tuple[Place, ...] = ()
    """The structure, the lots, or the road's corners."""
    driveway: Place | None = None
    wish: Wish = Wish()
    lot_count: int = 0
    """How many lots to space evenly along a row's places; 0 for one at each."""

    def lots(self) -> list[Lot]:
        if self.task is not Task.ROW or self.lot_count < 2 or len(self.places) < 2:
            return [Lot(place, self.driveway) for place in self.places]
        corners = np.array(self.places)
        reached = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
        x, y = (np.interp(np.linspace(0, reached[-1], self.lot_count), reached, axis).tolist() for axis in corners.T)
        return [Lot(place) for place in zip(x, y, strict=True)]


@dataclass(frozen=True, kw_only=True)
class Answer:
    question: Question = field(default_factory=Question)
    proposals: tuple[Proposal, ...] = ()
    road: NewRoad | None = None
    problem: str = ""

    @property
    def can_be_accepted(self) -> bool:
        return self.road is not None or (bool(self.proposals) and all(each.address for each in self.proposals))


def reservations_of(project: Project) -> list[Reservation]:
    """Return the addresses that own changes give, sent or not, unless they were withdrawn."""
    return [each for number, entries in project.requests.numbering() for each in reservations_in(number, entries)]


def assigned_in(project: Project, gis: Gis) -> list[Reservation | GivenRoad]:
    """Return the same, and the roads that were given ranges. An address's extension of a range is not listed."""
    assigned: list[Reservation | GivenRoad] = []
    for number, entries in project.requests.numbering():
        assigned += reservations_in(number, entries) or roads_in(gis, number, entries)
    roads = {each.key: each for each in reversed(assigned) if isinstance(each, GivenRoad)}
    return [each for each in assigned if isinstance(each, Reservation) or roads[each.key] is each]


def awaited_roads(session: Session) -> list[GivenRoad]:
    """Return the roads and first ranges that were asked for, and that the GIS does not have yet, as last changed."""
    assert session.results
    gis, ledger = session.results.snapshot.gis, session.ledger
    awaited = (
        road
        for followed in (*ledger.requests, *ledger.changes)
        if not followed.asked.closed
        for road in roads_in(gis, 0, (each.entry for each in followed.sightings if each.outstanding))
    )
    return list({road.key: road for road in awaited}.values())


def distance_rule(project: Project) -> int:
    """Return the county's numbers to a mile; 0 if it has no such rule."""
    stored = project.document(_RULE) or b""
    return min(int(stored), MOST_PER_MILE) if stored.isdigit() else 0


def keep_distance_rule(project: Project, per_mile: int) -> None:
    project.keep_document(_RULE, str(per_mile).encode())


class _Basis(NamedTuple):
    snapshot: Snapshot
    chosen: list[Item]
    reserved: list[Reservation]


class Desk:
    """Keeps the register from one click to the next, since applying the chosen changes to it is slow."""

    def __init__(self) -> None:
        self._kept: tuple[_Basis, Register] | None = None

    def _register(self, session: Session) -> tuple[_Basis, Register]:
        assert session.results
        chosen = session.chosen() if session.run else session.ledger.chosen([])
        basis = _Basis(session.results.snapshot, chosen, reservations_of(session.project))
        if not self._kept or self._kept[0] != basis:
            self._kept = basis, Register.of(*basis)
        return self._kept

    def answer(self, session: Session, question: Question) -> Answer:
        register = self._register(session)[1]
        if question.task is Task.ROAD and picks_anew(register.gis, question.places, question.wish):
            question = question._replace(places=question.places[1:])
        answer = Answer(question=question)
        try:
            if question.task is Task.ROAD:
                road = ranges_for(register, question.places, question.wish, reserved_names(session.project))
                return replace(answer, road=road)
            return replace(answer, proposals=tuple(assign_row(register, question.lots(), question.wish)))
        except InputError as error:
            return replace(answer, problem=in_window(error))

    def assignment(self, session: Session, shown: Answer) -> Assignment:
        """Work the answer out again, so that a number which has been taken meanwhile is never given twice."""
        now = self.answer(session, shown.question)
        if now != shown:
            raise InputError("Your changes have altered this proposal since it was shown. Look at it again.")
        basis, register = self._register(session)
        later = register.snapshot
        found = change.of_road(later, now.road) if now.road else change.of_addresses(later, now.proposals)
        past = session.project.requests.splits()
        return found._replace(change=change.for_today(basis.snapshot, basis.chosen, found.change, past))
