"""What is said of a position, beside its nearest address."""

from collections.abc import Mapping

from geocoder.search.scores import ROAD_REACH
from parsing.lengths import feet

AS_GIVEN = "the position that was given"
_NO_ZONES = "The GIS has no ESN areas, so the ESN is the nearest address's."
_SERVICES = {"psap": "PSAP", "law": "law", "fire": "fire", "ems": "EMS"}


def message(distance: float, esn: str, their_esn: str, their_agencies: Mapping[str, str], has_zones: bool) -> str:
    """``their_agencies`` are those of the nearest address that the position does not share."""
    sentences = [
        _of_esn(esn, their_esn) if has_zones else _NO_ZONES * bool(esn),
        f"The nearest address is {feet(distance)} ft from the position given.",
        _of_agencies(their_agencies) if esn or not has_zones else "",
    ]
    return " ".join(filter(None, sentences))


def no_address(esn: str) -> str:
    return f"The position is in ESN {esn}. No road or address point is within {feet(ROAD_REACH)} ft."


def _of_esn(esn: str, theirs: str) -> str:
    if not esn:
        return "The position is in no ESN area, so its ESN is not known."
    return f"The position is in ESN {esn}, but the nearest address has ESN {theirs}." if theirs not in ("", esn) else ""


def _of_agencies(theirs: Mapping[str, str]) -> str:
    named = "; ".join(f"{_SERVICES[service]}: {name}" for service, name in theirs.items())
    return f"That address has other agencies ({named})." if named else ""


def title(longitude: float | None, latitude: float | None, nearest: str) -> str:
    return f"{latitude:.6f}, {longitude:.6f}" + (f", near {nearest}" if nearest else "")
