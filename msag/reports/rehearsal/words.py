"""The titles, sentences and advice for each verdict and cause."""

from collections.abc import Mapping
from typing import NamedTuple

from msag.rehearsal.terms import SEPARATOR, Cause, Verdict

SERVICE_TITLES = {"psap": "PSAP", "law": "Law", "fire": "Fire", "ems": "EMS"}
SERVICE_WORDS = {"psap": "PSAP", "law": "law", "fire": "fire", "ems": "EMS"}
VERDICT_TITLES: Mapping[str, str] = {
    Verdict.CHANGED: "Route changes",
    Verdict.NO_ROUTE: "No route",
    Verdict.INVALID: "Not valid",
    Verdict.CANNOT_TELL: "Cannot tell",
    Verdict.SAME: "As today",
    Verdict.SKIPPED: "Skipped",
}
# Okabe and Ito's, as for the results.
VERDICT_COLOURS: Mapping[str, str] = {
    Verdict.CHANGED: "#D55E00",
    Verdict.NO_ROUTE: "#CC79A7",
    Verdict.INVALID: "#0072B2",
    Verdict.CANNOT_TELL: "#E69F00",
    Verdict.SAME: "#009E73",
    Verdict.SKIPPED: "#8C8C8C",
}


class Words(NamedTuple):
    title: str
    sentence: str
    """About one telephone. Its blanks are those of `telephones._facts`."""
    advice: str = ""


_CHANGE = "{changes}. {whereabouts}"
_WHO_SHOULD = (
    "Decide who should answer. If it is today's agency, correct the point, the road or the boundary; "
    "if not, have the carrier change the ESN."
)
_SEE_FIXES = "The match report and the Fixes page say what to correct, and who must."
CAUSES: Mapping[str, Words] = {
    Cause.OTHER_PSAP: Words("Another PSAP", _CHANGE, _WHO_SHOULD),
    Cause.OTHER_RESPONDERS: Words("Several other responders", _CHANGE, _WHO_SHOULD),
    Cause.OTHER_LAW: Words("Another law agency", _CHANGE, _WHO_SHOULD),
    Cause.OTHER_FIRE: Words("Another fire agency", _CHANGE, _WHO_SHOULD),
    Cause.OTHER_EMS: Words("Another EMS agency", _CHANGE, _WHO_SHOULD),
    Cause.OTHER_ESN_AREA: Words(
        "In another ESN's area",
        "{whereabouts} The GIS names no agencies, so it is not known which of them differ.",
        "Compare the two ESNs' agencies, or add the PSAP, law, fire and EMS boundaries and rehearse again.",
    ),
    Cause.OUTSIDE: Words(
        "Outside the boundaries",
        "It lies outside the {services} boundaries, so nothing in this GIS routes its calls.",
        "If it is yours, extend the boundary or move the point. If it is a neighbor's, see that their GIS has it.",
    ),
    Cause.NO_RESPONDER: Words(
        "No law, fire or EMS area",
        "It lies outside the {services} boundaries, so the call taker would be offered no such agency.",
        "Close the gap in that layer.",
    ),
    Cause.NO_PLACE: Words(
        "Feature has no geometry", "It is found on {feature}, which has no geometry.", "Draw the point or the segment."
    ),
    Cause.UNREADABLE: Words(
        "No readable address",
        "The record has no street or no house number that can be read.",
        "Ask the carrier for the address.",
    ),
    Cause.OTHER_STATE: Words(
        "In another state",
        "The record's state is not that of {feature}, which has this address.",
        "If it is yours, have the carrier correct the state. If not, ask why it is in your extract.",
    ),
    Cause.UNKNOWN_STREET: Words(
        "Street not in the GIS", "No road or point has the legacy name {street}.{namesakes}", _SEE_FIXES
    ),
    Cause.OTHER_COMMUNITY: Words(
        "Not in that community", "The GIS does not have {house} in {community}.{elsewhere}", _SEE_FIXES
    ),
    Cause.UNKNOWN_NUMBER: Words(
        "Number not in the GIS",
        "{street} has no point numbered {number}, and no range that holds it.",
        "Check the number. If it is right, add a point or extend the range.",
    ),
    Cause.UNKNOWN_SUFFIX: Words(
        "Suffix differs",
        "No range holds {house}, and the point with its number has another suffix.",
        "Add a point for this address, or have the carrier correct the suffix.",
    ),
    Cause.NEEDS_POINT: Words(
        "Needs an address point",
        "Only {feature} holds it, and that side's Valid field is N, so only a point can validate it.",
        "Add an address point, or set Valid to Y if the range may be used.",
    ),
    Cause.SEVERAL_ADDRESSES: Words(
        "Fits two official addresses",
        "It fits both {feature} and {rival}, which differ in their official name or civic zone.",
        "Correct the legacy name, the MSAG community or the civic zone of one of them.",
    ),
    Cause.SEVERAL_POINTS: Words(
        "Found on two points",
        "Both {feature} and {rival} have this address, and nothing tells them apart.",
        "Delete the duplicate, or give each point its unit or building.",
    ),
    Cause.SEVERAL_SIDES: Words(
        "Found in two ranges",
        "It has no point, and both {feature} and {rival} hold it.",
        "Remove the overlap, or add an address point.",
    ),
    Cause.NO_BOUNDARIES: Words(
        "No boundaries to route by",
        "The address validates, but the GIS has no service boundaries and no ESN areas.",
        "Add the PSAP, law, fire and EMS boundaries, or the ESN areas, and rehearse again.",
    ),
    Cause.OVERLAP: Words(
        "Boundaries overlap",
        "Two {services} areas overlap here, and the call could go to either.",
        "Remove the overlap.",
    ),
    Cause.NEAR_BOUNDARY: Words(
        "Too near a boundary",
        "It has no point, and its place along the road is too near the {services} boundary to be sure which side "
        "the house is on.",
        "Add an address point. If the road crosses the boundary, split it there.",
    ),
    Cause.DIVIDED_SITE: Words(
        "Site lies in two areas",
        "Several points have this address, in different {services} areas, and the record does not say which it is at.",
        "Have the carrier add the unit, or add a point for the address itself.",
    ),
    Cause.NO_ESN: Words(
        "No ESN today",
        "Neither the record nor an MSAG row gives it one ESN, so there is nothing to compare its route with.",
        "Add the MSAG, or get an extract that has the ESNs.",
    ),
    Cause.ESN_UNMAPPED: Words(
        "ESN is not on the map",
        "The map does not show whom ESN {esn} stands for. {whereabouts}",
        "Look up that ESN's agencies in the carrier's table. It may be a neighbor's, or no longer in use.",
    ),
    Cause.ESN_SPANS: Words(
        "ESN spans two agencies",
        "ESN {esn} is divided among {services} agencies, so the map cannot show which it gives today.",
        "Make the ESN areas and the service boundaries agree.",
    ),
    Cause.AGENCY_UNMATCHED: Words(
        "ESN's agency has no boundary",
        "The area of ESN {esn} names an agency that the {services} boundaries do not seem to have.",
        "Draw that agency's boundary, or write its name alike in both layers.",
    ),
    Cause.AGENCIES_UNKNOWN: Words(
        "Other ESN, agencies not all known",
        "{whereabouts} The GIS does not name all four agencies of both.",
        "Compare the two ESNs' agencies, or add the missing boundaries and rehearse again.",
    ),
    Cause.HARMLESS_ESN: Words(
        "Other ESN, same agencies", "{whereabouts} The agencies are the same.", "Nothing, as far as routing goes."
    ),
    Cause.AS_TODAY: Words("Routes as today", ""),
    Cause.WIRELESS: Words("Wireless record", "A wireless call is routed by the caller's position."),
    Cause.PLACEHOLDER: Words("Shell record", "Its street is a carrier's placeholder."),
    Cause.DELETE: Words("Deleted record", "The carrier is deleting it."),
}


def cause_title(cause: str) -> str:
    return CAUSES[cause].title if cause else ""


def verdict_title(verdict: str) -> str:
    return VERDICT_TITLES[verdict]


def service_words(services: str) -> str:
    """Name the polygons that a telephone's cause concerns. Those of no service are the ESN areas."""
    return in_a_row([SERVICE_WORDS[name] for name in services.split(SEPARATOR)]) if services else "ESN"


def in_a_row(items: list[str], last: str = "and") -> str:
    """
    >>> in_a_row(["law", "fire", "EMS"]), in_a_row(["law"])
    ('law, fire and EMS', 'law')
    """
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
