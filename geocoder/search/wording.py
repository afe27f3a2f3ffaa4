"""The geocoder's sentences. They are made last, and nothing reads them back."""

from collections.abc import Sequence
from functools import cache

from geocoder.network.names import Difference
from geocoder.search.hits import Hit
from geocoder.search.scores import CLEAR_LEAD, PENALTIES, ROAD_REACH, SAME_PLACE, Reason, Reasons
from geocoder.search.verdict import Outcome, Verdict
from parsing.house_numbers import written_number
from parsing.lengths import feet

MESSAGES = {
    Outcome.FOUND: "",
    Outcome.FOUND_NEARBY: "{distance} ft from the position given.",
    Outcome.SEVERAL_COMMUNITIES: "It exists in more than one community. Add the community.",
    Outcome.SEVERAL_STREETS: "It could be on {streets[0]} or on {streets[1]}{in_towns}.",
    Outcome.SEVERAL_RANGES: "Overlapping ranges hold this number.",
    Outcome.SEVERAL_PLACES: "It is in more than one place.",
    Outcome.SEVERAL_UNITS: (
        "The points at this address are far apart or in different zones, and none stands for the whole. "
        "Give a building or a unit that has a point."
    ),
    Outcome.DIRECTION_MISSING: "The direction is missing: {all_streets} {all} exist.",
    Outcome.ROUTE_UNSTATED: "More than one route has this number: {all_streets}.",
    Outcome.UNMAPPED_RIVAL: "The name fits {all_streets}. The MSAG or ALI has {streets[1]}, but the GIS lacks it.",
    Outcome.UNMAPPED_NAMESAKE: (
        "The MSAG or ALI has this address in {all_towns}, where the GIS does not place it. Add the community."
    ),
    Outcome.UNREADABLE: "{parsed.problem}",
    Outcome.NO_ADDRESS: "There is no street address here.",
    Outcome.NUMBER_MISSING: "The street is known, but a house number is needed.",
    Outcome.NO_SUCH_NAME: "No street or landmark has this name.",
    Outcome.NO_SUCH_STREET: "No street is named {parsed.written}.",
    Outcome.UNMAPPED_STREET: "The MSAG or ALI has {all_streets}, but the GIS has no street of that name.",
    Outcome.UNMAPPED_IN_COMMUNITY: (
        "The MSAG or ALI has this address in {all_towns}, but the GIS does not place it there."
    ),
    Outcome.NO_SUCH_NUMBER: "{streets[0]} has no number {number}.",
    Outcome.NO_SUCH_BLOCK: "{streets[0]} has no {number} block.",
    Outcome.NO_SUCH_JUNCTION: "No streets of exactly these names meet. Give each whole name, with any direction.",
    Outcome.NO_ROADS: "Finding where two streets meet takes a layer of roads.",
    Outcome.NO_SUCH_MILE: "No mile marker on this route has that mile.",
    Outcome.OTHER_COMMUNITY: "It was found, but not in {parsed.community}.",
    Outcome.OTHER_ZIP: "It was found, but the GIS does not place it in ZIP code {parsed.zip}.",
    Outcome.OTHER_STATE: "It was found, but not in {parsed.state}.",
    Outcome.UNEXPLAINED: "A similar address was found, but it does not account for every word that was given.",
    Outcome.NOTHING_NEARBY: (
        f"No road or address point is within {feet(ROAD_REACH)} ft. "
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
    Difference.TYPE_EXTRA: "a street type was given that the street does not have",
    Difference.TYPE_WRONG: "the street type is different",
    Difference.DIRECTIONAL_EXTRA: "the street has no such direction",
    Difference.DIRECTIONAL_WRONG: "the direction is different",
    Reason.SHORT_NAME: "the name is too short to be sure of a typo without an address point",
    Reason.INTERPOLATED: "interpolated along the side that holds the number",
    Reason.OFFICIAL_NAME: "the street was given by its official name",
    Reason.HONORIFIC: "a title or initials in the name are left out, added or written another way",
    Reason.ROUTE_WORDING: "the route is written another way",
    Reason.ROUTE_UNSTATED: "the kind of route was left out",
    Reason.REAL_NAME: "what was written is a real word or name, so it may be another street or place",
    Reason.FIRST_LETTER: "the first letter differs, so it may be another street",
    Reason.TWO_SLIPS: "two letters differ, so it may be another street",
    Reason.RARE_DIRECTION: "few streets here have a direction, so the name without one may be another street",
    Reason.LONE_LETTER: "a letter or a number that stands alone differs, so it may be another street or place",
    Reason.LETTER_FOR_WORD: "one name is a letter and the other a direction, so it may be another street",
    Reason.JOINED_DIRECTION: "a direction in one name is part of a word in the other, so it may be another street",
    Reason.GRID: "a direction on the other end of such a name may be another street",
    Reason.LONGER_NAME: "the name given is complete without that type, so it may be another street",
    Reason.OTHER_ROUTE: "the kind of route differs",
    Reason.KNOWN_STREET: "the MSAG or ALI has a street of the name that was given",
    Reason.KNOWN_RIVAL: "the MSAG or ALI has another street that fits as well",
    Reason.UNEXPLAINED: "it does not account for every word that was given",
    Reason.BLOCK: "this is the middle of the block",
    Reason.SUFFIX: "no point has this number suffix, so this is the number without one",
    Reason.SUFFIX_LEFT_OUT: "every point with this number has a suffix",
    Reason.OTHER_SUFFIX: "the number suffix is different",
    Reason.HALF_NUMBER: "a half number is another house than its whole number",
    Reason.SPAN: "a span of numbers was given, and this is the first of them",
    Reason.UNIT: "no point has this unit",
    Reason.BUILDING: "the building or floor that was given is not recorded here",
    Reason.PRIMARY: "this is the primary point of the address or building",
    Reason.CLUSTER: f"this point stands for those of its address or building, all within {feet(SAME_PLACE)} ft of it",
    Reason.SCATTERED: "this is one of several points at the address",
    Reason.EITHER_WAY: "the marker has no direction of travel",
    Reason.OTHER_WAY: "the direction of travel is different",
    Reason.COMMUNITY_WORDING: "the community is written another way",
    Reason.UNCONFIRMED: "the GIS cannot confirm the community or ZIP code that was given",
    Reason.WORDS_UNUSED: "words outside the address were not compared",
    Reason.OTHER_ZIP: "the GIS does not place it in the ZIP code that was given",
    Reason.OTHER_STATE: "it is not in the state that was given",
    Reason.LONGITUDE_FIRST: "the position was read with its longitude first",
    Reason.ACCESS: "this is the access point; the structure has no point",
    Reason.COMMUNITY_TYPO: "the community is misspelled",
    Reason.OTHER_COMMUNITY: "it is not in the community that was given",
    Reason.OTHER_STREET: "another street has exactly the name that was given",
    Reason.NEAREST_RANGE: "no range of this street holds the number; this is the nearest",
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
        all_streets=_listed(verdict.streets),
        all_towns=_listed(verdict.towns),
        in_towns=_in_towns(verdict) if verdict.outcome is Outcome.SEVERAL_STREETS else "",
        all="both" if len(verdict.streets) == 2 else "all",
        number=written_number(verdict.parsed.prefix, verdict.parsed.number or 0),
        distance=feet(verdict.distance),
    )


def _in_towns(verdict: Verdict) -> str:
    rivals = (hit for hit in verdict.hits if verdict.hits[0].score - hit.score < CLEAR_LEAD)
    count = len({hit.community for hit in rivals} - {""})
    return f", in {count} communities. Add the community" if count > 1 and not verdict.parsed.community else ""


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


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


def candidates_cell(labels: Sequence[str]) -> str:
    """List each address once."""
    return "; ".join(dict.fromkeys(labels))
