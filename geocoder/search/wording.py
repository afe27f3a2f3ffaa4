"""The geocoder's sentences. They are made last, and nothing reads them back."""

from functools import cache

from geocoder.network.names import Difference
from geocoder.search.hits import Hit
from geocoder.search.scores import MOST_IN_CELL, PENALTIES, ROAD_REACH, Reason, Reasons
from geocoder.search.verdict import Outcome, Verdict

MESSAGES = {
    Outcome.FOUND: "",
    Outcome.FOUND_NEARBY: "{distance:.0f} m from the position given.",
    Outcome.SEVERAL_COMMUNITIES: "It exists in more than one community. Add the community.",
    Outcome.SEVERAL_STREETS: "It could be on {streets[0]} or on {streets[1]}.",
    Outcome.SEVERAL_RANGES: "Overlapping ranges hold this number.",
    Outcome.SEVERAL_PLACES: "It is in more than one place.",
    Outcome.DIRECTION_MISSING: "The direction is missing: {all_streets} both exist.",
    Outcome.UNREADABLE: "{parsed.problem}",
    Outcome.NO_ADDRESS: "There is no street address here.",
    Outcome.NUMBER_MISSING: "The street is known, but a house number is needed.",
    Outcome.NO_SUCH_NAME: "No street or landmark has this name.",
    Outcome.NO_SUCH_STREET: "No street is named {parsed.written}.",
    Outcome.NO_SUCH_NUMBER: "{streets[0]} has no number {parsed.prefix}{parsed.number}.",
    Outcome.NO_SUCH_JUNCTION: "No two streets of these names meet.",
    Outcome.NO_SUCH_MILE: "No mile marker on this route has that mile.",
    Outcome.OTHER_COMMUNITY: "It was found, but not in {parsed.community}.",
    Outcome.NOTHING_NEARBY: (
        f"No road or address point is within {ROAD_REACH:.0f} m. "
        "Check that latitude comes first and longitude is negative."
    ),
    Outcome.TOO_DOUBTFUL: "No candidate is close enough to be a match.",
}

REASONS: dict[Difference | Reason, str] = {
    Difference.EXACT: "exact match",
    Difference.PUNCTUATION: "spelling variant: punctuation or spacing differs",
    Difference.TYPE_SPELLED_OUT: "spelling variant: the street type is written another way",
    Difference.DIRECTIONAL_SPELLED_OUT: "spelling variant: the direction is written another way",
    Difference.ORDINAL: "spelling variant: the ordinal is written another way",
    Difference.ABBREVIATION: "spelling variant: a word is abbreviated another way",
    Difference.ALIAS: "alias: the street was given by another of its names",
    Difference.DIRECTIONAL_MOVED: "the direction was on the other end of the name",
    Difference.TYPE_MISSING: "the street type was left out",
    Difference.DIRECTIONAL_MISSING: "the direction was left out",
    Difference.TYPO: "typo: the name differs by a letter",
    Difference.TYPE_EXTRA: "the street has no type",
    Difference.TYPE_WRONG: "the street type is different",
    Difference.DIRECTIONAL_EXTRA: "the street has no such direction",
    Difference.DIRECTIONAL_WRONG: "the direction is different",
    Reason.SHORT_NAME: "the name is too short to be sure of a typo without an address point",
    Reason.INTERPOLATED: "interpolated along the side that holds the number",
    Reason.SUFFIX: "no point has this number suffix, so this is the point for the number",
    Reason.UNIT: "no point has this unit, so this is the point for the building",
    Reason.ACCESS: "this is the access point; the structure has no point",
    Reason.COMMUNITY_TYPO: "the community is misspelled",
    Reason.OTHER_COMMUNITY: "it is not in the community that was given",
    Reason.OTHER_STREET: "another street has exactly the name that was given",
    Reason.NEAREST_RANGE: "no range holds the number; this is the nearest",
    Reason.NEAREST: "the nearest to the position; the score falls with distance",
    Reason.NEAREST_MARKER: "no marker has this mile; this is the nearest",
}


def message(verdict: Verdict) -> str:
    template = MESSAGES[verdict.outcome]
    if not template:
        return ""
    return template.format(
        parsed=verdict.parsed,
        streets=verdict.streets,
        all_streets=" and ".join(verdict.streets),
        distance=verdict.distance,
    )


@cache
def explain(reasons: Reasons) -> tuple[str, ...]:
    """Say what each reason took from a score.

    >>> explain((Difference.TYPE_MISSING,)), explain(())
    (('the street type was left out (-8)',), ('exact match',))
    """
    return tuple(
        f"{REASONS[reason]} (-{PENALTIES[reason]})" if PENALTIES[reason] else REASONS[reason]
        for reason in reasons or (Difference.EXACT,)
    )


@cache
def reasons_cell(reasons: Reasons) -> str:
    return "; ".join(explain(reasons))


def full_address(hit: Hit) -> str:
    return f"{hit.label}, {hit.community}" if hit.community else hit.label


def candidates_cell(verdict: Verdict) -> str:
    """List a verdict's first few hits, each address once."""
    return "; ".join(dict.fromkeys(map(full_address, verdict.hits[:MOST_IN_CELL])))
