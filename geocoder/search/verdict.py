"""Whether some hits are a match, several places, or only suggestions."""

from collections.abc import Sequence
from enum import StrEnum, auto
from math import hypot, nan
from typing import NamedTuple

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, Method, ranked
from geocoder.search.scores import CLEAR_LEAD, MATCH_SCORE, SAME_PLACE, Reason, score
from parsing.addresses.address import Address


class Status(StrEnum):
    MATCHED = auto()
    AMBIGUOUS = auto()
    UNMATCHED = auto()


class Outcome(StrEnum):
    """Why a search has its status."""

    FOUND = auto()
    FOUND_NEARBY = auto()

    SEVERAL_COMMUNITIES = auto()
    SEVERAL_STREETS = auto()
    SEVERAL_RANGES = auto()
    SEVERAL_PLACES = auto()
    SEVERAL_UNITS = auto()
    DIRECTION_MISSING = auto()
    ROUTE_UNSTATED = auto()
    UNMAPPED_RIVAL = auto()
    UNMAPPED_NAMESAKE = auto()

    UNREADABLE = auto()
    NO_ADDRESS = auto()
    NUMBER_MISSING = auto()
    NO_SUCH_NAME = auto()
    NO_SUCH_STREET = auto()
    UNMAPPED_STREET = auto()
    UNMAPPED_IN_COMMUNITY = auto()
    NO_SUCH_NUMBER = auto()
    NO_SUCH_BLOCK = auto()
    NO_SUCH_JUNCTION = auto()
    NO_ROADS = auto()
    NO_SUCH_MILE = auto()
    OTHER_COMMUNITY = auto()
    OTHER_ZIP = auto()
    OTHER_STATE = auto()
    UNEXPLAINED = auto()
    NOTHING_NEARBY = auto()
    TOO_DOUBTFUL = auto()


_STATUSES = dict.fromkeys(Outcome, Status.UNMATCHED) | {
    Outcome.FOUND: Status.MATCHED,
    Outcome.FOUND_NEARBY: Status.MATCHED,
    Outcome.SEVERAL_COMMUNITIES: Status.AMBIGUOUS,
    Outcome.SEVERAL_STREETS: Status.AMBIGUOUS,
    Outcome.SEVERAL_RANGES: Status.AMBIGUOUS,
    Outcome.SEVERAL_PLACES: Status.AMBIGUOUS,
    Outcome.SEVERAL_UNITS: Status.AMBIGUOUS,
    Outcome.DIRECTION_MISSING: Status.AMBIGUOUS,
    Outcome.ROUTE_UNSTATED: Status.AMBIGUOUS,
    Outcome.UNMAPPED_RIVAL: Status.AMBIGUOUS,
    Outcome.UNMAPPED_NAMESAKE: Status.AMBIGUOUS,
}
CARRIERS_DOUBTS = frozenset({Reason.KNOWN_STREET, Reason.KNOWN_RIVAL})
_VETOES = {
    Reason.OTHER_STATE: Outcome.OTHER_STATE,
    Reason.OTHER_COMMUNITY: Outcome.OTHER_COMMUNITY,
    Reason.OTHER_ZIP: Outcome.OTHER_ZIP,
    Reason.UNEXPLAINED: Outcome.UNEXPLAINED,
}


class Verdict(NamedTuple):
    """The end of a search, as a code and the values that its sentence will need."""

    outcome: Outcome
    parsed: Address
    hits: Sequence[Hit] = ()
    """Best first."""
    streets: Sequence[str] = ()
    """The streets that the outcome is about."""
    distance: float = nan
    """Metres from a position to the best hit."""
    towns: Sequence[str] = ()
    """The communities that the outcome is about."""

    @property
    def status(self) -> Status:
        return _STATUSES[self.outcome]


def decide(atlas: Atlas, parsed: Address, hits: list[Hit], otherwise: Outcome = Outcome.TOO_DOUBTFUL) -> Verdict:
    """Match the best hit if it scores enough and has no rival. ``otherwise`` is the outcome if none scores enough."""
    if not hits:
        return Verdict(otherwise, parsed)
    if len(hits) > 1:
        hits = ranked(hits)
    best = hits[0]
    if best.score < MATCH_SCORE:
        return Verdict(_veto(best) or otherwise, parsed, hits)
    for rival in hits[1:]:
        if best.score - _as_rival(rival) < CLEAR_LEAD and not _one_answer(atlas, best, rival):
            return Verdict(_ambiguity(parsed, best, rival), parsed, hits, streets=[best.street, rival.street])
    return Verdict(Outcome.SEVERAL_UNITS if Reason.SCATTERED in best.reasons else Outcome.FOUND, parsed, hits)


def _as_rival(hit: Hit) -> int:
    """A doubt that a carrier's names cast on one street is no reason to be sure of another."""
    if CARRIERS_DOUBTS.isdisjoint(hit.reasons):
        return hit.score
    return score(tuple(reason for reason in hit.reasons if reason not in CARRIERS_DOUBTS))


def _veto(hit: Hit) -> Outcome | None:
    """Return the veto that alone keeps a hit from being a match."""
    if score(tuple(reason for reason in hit.reasons if reason not in _VETOES)) < MATCH_SCORE:
        return None
    return next((outcome for reason, outcome in _VETOES.items() if reason in hit.reasons), None)


def _one_answer(atlas: Atlas, one: Hit, other: Hit) -> bool:
    """Say whether two hits would send responders to one place, from one zone."""
    if one.community != other.community or one.esn != other.esn:
        return False
    if Method.CENTERLINE not in (one.method, other.method):
        return hypot(one.x - other.x, one.y - other.y) <= SAME_PLACE
    if one.street == other.street:
        return False
    if one.method is not other.method:  # a point, and the range under the same street's other name
        return Difference.ALIAS in one.reasons + other.reasons
    return atlas.are_stacked(one.row, other.row)


def _ambiguity(parsed: Address, best: Hit, rival: Hit) -> Outcome:
    if rival.street != best.street:
        return Outcome.SEVERAL_STREETS
    if rival.community != best.community:
        is_named = best.community and rival.community and not parsed.community
        return Outcome.SEVERAL_COMMUNITIES if is_named else Outcome.SEVERAL_PLACES
    if Reason.SCATTERED in best.reasons:
        return Outcome.SEVERAL_UNITS
    are_ranges = best.method is rival.method is Method.CENTERLINE and not parsed.is_block
    return Outcome.SEVERAL_RANGES if are_ranges else Outcome.SEVERAL_PLACES
