"""The words for each cause, and for how the sources voted."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Cause
from msag.diagnosis.votes import IN_NO_OTHER_SOURCE, VOTERS, WITH_RECORD, WITH_TARGET
from parsing.columnar.frames import constant, encoded, fill, named_in, per_value


class Words(NamedTuple):
    title: str
    sentence: str
    advice: str = ""
    """What a person should do when no edit can be proposed."""


_SPELLING = "The {target} spell it {nearest}; the {source} has {written}."
_WHICH = "Decide which street is meant, then have the record corrected."

CAUSES: Mapping[str, Words] = {
    Cause.WIRELESS: Words("Wireless shell", "Its class of service is wireless, so it has no fixed address."),
    Cause.PLACEHOLDER: Words("Placeholder street", "{street} is a carrier's placeholder, not a street."),
    Cause.DELETE: Words("Delete transaction", "It is a delete transaction."),
    Cause.INACTIVE: Words("Inactive feature", "The point is {inactive}."),
    Cause.LANDMARK: Words("Milepost or landmark", "It marks a milepost or a landmark, and needs no house number."),
    Cause.UNREADABLE: Words("Unreadable line", "{fault}", "Ask the carrier for a clean export."),
    Cause.NO_STREET: Words("No street", "It has no street name.", "Find the address, and have it entered."),
    Cause.NO_NUMBER: Words(
        "No house number", "It has no readable house number.", "Assign a number, and have it entered."
    ),
    Cause.NO_RANGE: Words("No range", "Its low or high is not a number.", "Ask the carrier whether the row is needed."),
    Cause.MIXED_PREFIXES: Words(
        "Two prefixes", "Its low and its high have different prefixes.", "Have the carrier make a row for each prefix."
    ),
    Cause.LOW_ABOVE_HIGH: Words(
        "Low above high", "Its low, {low}, is above its high, {high}.", "Have the carrier correct the range."
    ),
    Cause.UNKNOWN_PARITY: Words(
        "Unknown parity", "Its odd/even value is not O, E, B or blank.", "Have the carrier correct it."
    ),
    Cause.TYPE_SPELLED_OUT: Words("Type written differently", _SPELLING, _WHICH),
    Cause.TYPE_WRONG: Words(
        "Type wrong", "The {target} have {nearest}; the {source} has {written}, with another type.", _WHICH
    ),
    Cause.TYPE_MISSING: Words(
        "Type missing", "The {target} have {nearest}; the {source} has {written}, with no type.", _WHICH
    ),
    Cause.TYPE_EXTRA: Words(
        "Type added", "The {target} have {nearest}, with no type; the {source} has {written}.", _WHICH
    ),
    Cause.DIRECTIONAL_SPELLED_OUT: Words("Direction written differently", _SPELLING, _WHICH),
    Cause.DIRECTIONAL_WRONG: Words("Direction wrong", "The {target} have {nearest}, but no {written}.", _WHICH),
    Cause.DIRECTIONAL_MISSING: Words(
        "Direction missing", "The {target} have {nearest}; the {source} has {written}, with no direction.", _WHICH
    ),
    Cause.DIRECTIONAL_EXTRA: Words(
        "Direction added", "The {target} have {nearest}; the {source} adds a direction: {written}.", _WHICH
    ),
    Cause.DIRECTIONAL_MOVED: Words(
        "Direction moved", "The {target} have {nearest}; the {source} has {written}, in another order.", _WHICH
    ),
    Cause.PUNCTUATION: Words("Punctuation or spacing", _SPELLING, _WHICH),
    Cause.ORDINAL: Words("Ordinal", _SPELLING, _WHICH),
    Cause.ABBREVIATION: Words("Abbreviation", _SPELLING, _WHICH),
    Cause.ALIAS: Words("Alias", "{written} is another name for {nearest}, which is the name in the {target}.", _WHICH),
    Cause.TYPO: Words("Typo", "The {target} have {nearest}; the {source} has {written}, which may be a slip.", _WHICH),
    Cause.SUFFIX_IN_STREET: Words(
        "Suffix in the street name",
        "The {target} have {nearest}; in {written}, the number's suffix has slid into the name.",
        _WHICH,
    ),
    Cause.STREET_ABSENT: Words(
        "Street absent from the GIS",
        "The {target} have no street named {written}.",
        "Add the street to the GIS if it exists; if not, have the records moved to the right street.",
    ),
    Cause.RENAMED: Words(
        "Street renamed",
        "The GIS has renamed {written} to {nearest}; the {source} still has the old name.",
        "Have the record follow the new name.",
    ),
    Cause.RENAMED_BY_CHANGE: Words(
        "Street renamed by your change",
        "Your change renames {written} to {nearest}. The {target} have the new name; the {source} still has the old.",
        "Have the record follow the new name.",
    ),
    Cause.RENAME_AWAITED: Words(
        "Rename not yet in the GIS",
        "{nearest} has been renamed {written}, but the {target} still have the old name.",
        "Finish the rename in the GIS.",
    ),
    Cause.ESN_DIFFERS: Words(
        "ESN differs",
        "The {target} put {number} {street} in ESN {gis_esn}; the {source} has {own_esn}.",
        "Check the ESN on the map. If the segment runs through two zones, split it at the boundary.",
    ),
    Cause.COMMUNITY_DIFFERS: Words(
        "Community differs",
        "The {target} put {number} {street} in {gis_community}; the {source} has {community}.",
        "Check which community the address is in.",
    ),
    Cause.ZONE_DIFFERS: Words(
        "ESN and community differ",
        "The {target} put {number} {street} in {gis_community}, ESN {gis_esn}; "
        "the {source} has {community}, ESN {own_esn}.",
        "Check whether this is the same street, or a namesake in another community.",
    ),
    Cause.ZONE_BLANK: Words(
        "Zone blank",
        "The ESN or community is blank in the {blank_in}, and a blank matches nothing.",
        "Fill in the blank value.",
    ),
    Cause.SIDE_OUT_OF_MSAG: Words(
        "Side kept out of the MSAG",
        "{number} {street} is only on a side of {gis_id} whose GeoMSAG is N, which no MSAG row is compared with.",
        "If the range is yours, set GeoMSAG to Y. If it is a neighbor's, ask the carrier to move the row.",
    ),
    Cause.STREET_NOT_IN_ZONE: Words(
        "Street not in this zone",
        "No range of {street} holds {number}, and none is in this record's zone.",
        "Check both the number and the zone.",
    ),
    Cause.STREET_UNRANGED: Words(
        "Street has no ranges",
        "{street} is in the roads, but none of its segments has a range.",
        "Give the street's segments their ranges.",
    ),
    Cause.PREFIX_DIFFERS: Words(
        "Number prefix differs",
        "No range of {street} has numbers like {number}; the roads have {gis_range}.",
        "Check the number's prefix. If it is right, the roads lack this part of the street.",
    ),
    Cause.PAST_END: Words(
        "Past the end of the street",
        "{number} is beyond the end of {street}; the nearest range is {gis_range}.",
        "Check that the address exists. If so extend the range; if not, have the record corrected.",
    ),
    Cause.GAP: Words(
        "Number in a gap",
        "{number} {street} falls in a gap between {gis_range}.",
        "Check that the address exists. If so close the gap; if not, have the record corrected.",
    ),
    Cause.PARITY_DIFFERS: Words(
        "Odd or even differs",
        "{number} is inside the range {gis_range} of {street}, but no side has its parity there.",
        "Check the range of the other side of the street.",
    ),
    Cause.SIDES_SWAPPED: Words(
        "Sides swapped",
        "On segment {gis_id} of {street}, the odd and even sides are the wrong way round.",
        "Swap the segment's left and right values.",
    ),
    Cause.WRONG_SIDE: Words(
        "Point across the street",
        "The point lies across the street from the side that holds {number}.",
        "Move the point, or mark it as an exception if the house really is there.",
    ),
    Cause.WRONG_BLOCK: Words(
        "Point on another block",
        "The point is {feet} ft from segment {gis_id}, which holds {number}, and nearer to another block.",
        "Check the point's place and number, and the ranges of both blocks.",
    ),
    Cause.POINT_MISSING: Words(
        "Point missing",
        "There is no address point at {number} {street}.",
        "Add the point if the address exists; if not, have the record corrected.",
    ),
    Cause.SUFFIX_DIFFERS: Words(
        "Suffix differs",
        "The points have {gis_range} {street}; the {source} has {own_number}.",
        "Add a point for this suffix, or have the carrier correct it.",
    ),
}


_SOURCES = {Source.ALI: "the ALI", Source.MSAG: "the MSAG", Source.ROADS: "the roads", Source.POINTS: "the points"}


def cause_title(cause: str) -> str:
    return CAUSES[cause].title if cause else ""


def record_noun(source: Source) -> str:
    """Return what "the ... has" calls one of a source's records."""
    return "point" if source is Source.POINTS else source.upper()


def explain(causes: pd.Series, facts: pd.DataFrame) -> pd.Series:
    """Write each row's sentence from its facts; blank where it has no cause."""
    codes, distinct = encoded(causes)
    sentences = [constant("", causes.index[:0])]
    for code, cause in enumerate(distinct.to_pylist()):
        template = CAUSES[cause].sentence if cause else ""
        sentences.append(fill(template, facts[named_in(template)].take(np.flatnonzero(codes == code))))
    return pd.concat(sentences).reindex(causes.index)


def votes_text(comparison: Comparison, votes: pd.Series) -> pd.Series:
    """Say which side each other source took; blank where none took either."""
    return per_value(votes, lambda flags: _votes_sentence(comparison, flags))


def _votes_sentence(comparison: Comparison, votes: int) -> str:
    if votes & IN_NO_OTHER_SOURCE:
        return "No other source has this number."
    remarks = []
    for voter in VOTERS:
        agrees = f"{_SOURCES[voter]} {'agrees' if voter.is_carriers else 'agree'} with"
        if votes & WITH_RECORD[voter]:
            remarks.append(f"{agrees} {_SOURCES[comparison.source]}")
        if votes & WITH_TARGET[voter]:
            remarks.append(f"{agrees} {_SOURCES[comparison.target]}")
    sentence = "; ".join(remarks)
    return f"{sentence[0].upper()}{sentence[1:]}." if sentence else ""
