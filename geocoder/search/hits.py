"""What a locator finds."""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from math import nan

from geocoder.search.scores import Reason, Reasons, score
from parsing.text import NO_NUMBER


class Method(StrEnum):
    """How a place was found."""

    MILEPOST = auto()
    INTERSECTION = auto()
    POINT = auto()
    CENTERLINE = auto()
    RANGE = auto()
    """A range near a number that none holds; never more than a suggestion."""
    LANDMARK = auto()


@dataclass(kw_only=True, slots=True)
class Hit:
    """A candidate while it is being found. One on a side gets its place later, with all the others."""

    method: Method
    row: int
    """Position among the points, the sides or the mile markers."""
    label: str
    street: str
    reasons: Reasons
    score: int
    prefix: str = ""
    number: int = NO_NUMBER
    x: float = nan
    y: float = nan
    community: str = ""
    esn: str = ""


def ranked(hits: list[Hit]) -> list[Hit]:
    """Order hits by score, keeping each feature's best."""
    best_first = sorted(hits, key=lambda hit: -hit.score)
    best_of_each: dict[tuple[object, ...], Hit] = {}
    for hit in best_first:
        best_of_each.setdefault(_identity(hit), hit)
    return sorted(best_of_each.values(), key=lambda hit: (-hit.score, hit.row))


def _identity(hit: Hit) -> tuple[object, ...]:
    """One segment can meet another street at two places."""
    place = (hit.x, hit.y) if hit.method is Method.INTERSECTION else ()
    return hit.method, hit.row, hit.label, place


def as_suggestions(hits: list[Hit], reason: Reason = Reason.OTHER_STREET) -> list[Hit]:
    """Mark down hits, by default as those on look-alikes of a street that exists under the name given."""
    marked = []
    for hit in hits:
        reasons = (*hit.reasons, reason)
        marked.append(replace(hit, reasons=reasons, score=score(reasons)))
    return ranked(marked)
