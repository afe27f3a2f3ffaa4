"""What is asked for, and what is proposed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from parsing.house_numbers import written_number

MILE = 1609.344  # meters
Place = tuple[float, float]
"""Meters east and north on the `Ground`."""


class Lot(NamedTuple):
    structure: Place
    driveway: Place | None = None
    """Where its driveway meets the road, which then decides the street and the number (Missouri §16.1)."""

    @property
    def access(self) -> Place:
        return self.driveway or self.structure


class Wish(NamedTuple):
    """What the coordinator has settled already."""

    street: str = ""
    number: str = ""
    """With any prefix and suffix."""
    per_mile: int = 0
    """The county's distance rule; 0 if it has none."""


class Status(StrEnum):
    PROPOSED = "proposed"
    NO_ROOM = "no room"
    CANNOT_TELL = "cannot tell"


class Reason(StrEnum):
    """A reason for a proposal."""

    NEAREST_ROAD = auto()
    DRIVEWAY = auto()
    CHOSEN_STREET = auto()
    IN_A_ROW = auto()
    SIDE_PARITY = auto()
    ROW_PARITY = auto()
    RANGE = auto()
    BETWEEN = auto()
    ABOVE = auto()
    BELOW = auto()
    DISTANCE_RULE = auto()
    TYPED = auto()
    UNUSED = auto()
    USED_ELSEWHERE = auto()
    CONTINUES = auto()
    LIKE_NEARBY_ROADS = auto()
    FIRST_NUMBER = auto()
    RATE = auto()


class Doubt(StrEnum):
    """Something for the coordinator to look into before accepting."""

    NOTHING_NEAR = auto()
    NOTHING_TO_GO_BY = auto()
    NO_ROOM = auto()
    CORNER = auto()
    FAR = auto()
    ON_THE_LINE = auto()
    SIDES_SWAPPED = auto()
    RUNS_BACKWARD = auto()
    DISORDER = auto()
    ALREADY_ADDRESSED = auto()
    UNMAPPED = auto()
    OUTSIDE_RANGE = auto()
    OFF_THE_ROW = auto()
    EITHER_SIDE = auto()
    ONE_NEIGHBOR = auto()
    ESN_DIFFERS = auto()
    NO_ESN = auto()
    WRONG_PARITY = auto()
    OUT_OF_ORDER = auto()
    NO_HABIT = auto()
    NAME_IN_USE = auto()
    LEFT_OUT = auto()
    NAME_CONFLICT = auto()
    OFF_THE_RULE = auto()
    NEXT_BLOCK = auto()
    POINTS_NAME = auto()
    CARRIERS_NAME = auto()
    NO_CENTERLINE = auto()
    UNDRAWN_NEIGHBOR = auto()
    UNCLEAR_DRIVEWAY = auto()
    FAR_DRIVEWAY = auto()
    JOINS_NOTHING = auto()


class Note(NamedTuple):
    code: Reason | Doubt
    values: Mapping[str, object] = {}
    """What its sentence names. A value called ``meters`` is shown in feet."""


class Address(NamedTuple):
    street: str
    number: int
    prefix: str = ""
    suffix: str = ""
    unit: str = ""

    @property
    def whole_number(self) -> str:
        return written_number(self.prefix, self.number)


class Zone(NamedTuple):
    esn: str = ""
    community: str = ""
    psap: str = ""
    law: str = ""
    fire: str = ""
    ems: str = ""


@dataclass(frozen=True, kw_only=True)
class Proposal:
    lot: Lot
    status: Status
    address: Address | None = None
    """None if it cannot tell."""
    zone: Zone = field(default_factory=Zone)
    notes: tuple[Note, ...] = ()
    alternatives: tuple[Address, ...] = ()
    side: int = -1
    """The position of the side whose range holds the number, or can be extended to; otherwise -1."""
    rises_forward: bool = True
    """Whether that side's numbers rise the way its segment is drawn."""

    @property
    def names(self) -> set[str]:
        """Those that its street seems to go by, if the files disagree."""
        about = (note for note in self.notes if note.code in (Doubt.POINTS_NAME, Doubt.CARRIERS_NAME))
        return {str(note.values[name]) for note in about for name in ("street", "name")}

    def has(self, code: Reason | Doubt) -> bool:
        return any(note.code is code for note in self.notes)
