"""The things that a question can be about."""

from datetime import date
from enum import StrEnum, auto
from typing import NamedTuple

from geocoder.network.sides import Hand
from geocoder.search.answers import Answer, Candidate
from msag.compare.terms import Source
from msag.requests.items import Origin
from msag.requests.ledger import Followed


class House(NamedTuple):
    """An address as a carrier would test it, and the record or feature that gives it, if one does."""

    street: str
    prefix: str
    number: int
    community: str
    esn: str
    zone_fields: int | None = None
    """Those that its file fills; None for those that it has itself."""
    source: Source | None = None
    row: int = -1
    hand: Hand | None = None
    high: int = -1
    """If it stands for a whole range, the range's last number."""
    parity: int = 0
    """And the range's parity."""


class Place(NamedTuple):
    candidate: Candidate


class Asker(NamedTuple):
    """An own change or a request."""

    origin: Origin
    number: int
    day: date | None = None
    """None if only its reservation of a number is kept."""

    @classmethod
    def of(cls, followed: Followed) -> "Asker":
        return cls(followed.origin, followed.asked.number, followed.asked.day)


class Assigned(NamedTuple):
    """An address that has been given, and that the GIS does not have yet."""

    asker: Asker
    candidate: Candidate
    suffix: str


class Unplaced(NamedTuple):
    """An address on a known street, which the GIS cannot place."""

    house: House


class Street(NamedTuple):
    spellings: tuple[str, ...]
    """Those in the roads, the points, the MSAG and the ALI, in that order."""
    community: str = ""
    """The one to which the question confines it."""


class Telephone(NamedTuple):
    row: int
    """The position of its ALI record."""


class Zone(NamedTuple):
    esn: str


class Feature(NamedTuple):
    layer: str
    row: int


class Request(NamedTuple):
    followed: Followed


Reading = Place | Assigned | Unplaced | Street | Telephone | Zone | Feature | Request


class Sought(StrEnum):
    """What a question looks like, whether or not there is such a thing."""

    PLACE = auto()
    TELEPHONE = auto()
    ESN = auto()
    FEATURE = auto()
    REQUEST = auto()
    NUMBER = auto()


class Inquiry(NamedTuple):
    text: str
    sought: Sought
    answer: Answer
    """The geocoder's."""
    exact: tuple[Reading, ...]
    """Each thing that the text names. None is preferred to another."""
    near: tuple[Reading, ...]
    """Things that are only like it."""

    @property
    def is_for_a_place(self) -> bool:
        return self.sought is Sought.PLACE

    @property
    def readings(self) -> tuple[Reading, ...]:
        return self.exact + self.near

    @property
    def has_an_answer(self) -> bool:
        """Whether the first reading is what was asked about, and not one of several or a suggestion."""
        return len(self.exact) == 1 if self.exact else any(isinstance(each, Unplaced) for each in self.near[:1])
