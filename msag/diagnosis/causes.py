"""Every cause: its stable code, a title, and the sentence that explains one record."""

from typing import NamedTuple

import pandas as pd

from parsing.columnar.frames import constant, fill


class Cause(NamedTuple):
    title: str
    sentence: str
    advice: str = ""
    """What a person should do when no edit can be proposed."""


_SPELLING = "The {target} spell it {nearest}; the {source} has {written}."
_WHICH = "Decide which street is meant, then have the record corrected."

CAUSES = {
    "wireless": Cause("Wireless shell", "Its class of service is wireless, so it has no fixed address."),
    "placeholder": Cause("Placeholder street", "{street} is a carrier's placeholder, not a street."),
    "delete": Cause("Delete transaction", "It is a delete transaction."),
    "inactive": Cause("Inactive feature", "The point is {inactive}."),
    "unreadable": Cause("Unreadable line", "{fault}", "Ask the carrier for a clean export."),
    "no_street": Cause("No street", "It has no street name.", "Find the address, and have it entered."),
    "no_number": Cause("No house number", "It has no readable house number.", "Assign a number, and have it entered."),
    "no_range": Cause("No range", "Its low or high is not a number.", "Ask the carrier whether the row is needed."),
    "low_above_high": Cause(
        "Low above high", "Its low, {low}, is above its high, {high}.", "Have the carrier correct the range."
    ),
    "unknown_parity": Cause(
        "Unknown parity", "Its odd/even value is not O, E, B or blank.", "Have the carrier correct it."
    ),
    "type_spelled_out": Cause("Type written differently", _SPELLING, _WHICH),
    "type_wrong": Cause(
        "Type wrong", "The {target} have {nearest}; the {source} has {written}, with another type.", _WHICH
    ),
    "type_missing": Cause(
        "Type missing", "The {target} have {nearest}; the {source} has {written}, with no type.", _WHICH
    ),
    "type_extra": Cause("Type added", "The {target} have {nearest}, with no type; the {source} has {written}.", _WHICH),
    "directional_spelled_out": Cause("Direction written differently", _SPELLING, _WHICH),
    "directional_wrong": Cause("Direction wrong", "The {target} have {nearest}, but no {written}.", _WHICH),
    "directional_missing": Cause(
        "Direction missing", "The {target} have {nearest}; the {source} has {written}, with no direction.", _WHICH
    ),
    "directional_extra": Cause(
        "Direction added", "The {target} have {nearest}; the {source} adds a direction: {written}.", _WHICH
    ),
    "directional_moved": Cause("Direction moved", _SPELLING, _WHICH),
    "punctuation": Cause("Punctuation or spacing", _SPELLING, _WHICH),
    "ordinal": Cause("Ordinal", _SPELLING, _WHICH),
    "abbreviation": Cause("Abbreviation", _SPELLING, _WHICH),
    "alias": Cause("Alias", "{written} is another name for {nearest}, which is the name in the {target}.", _WHICH),
    "typo": Cause("Typo", _SPELLING, _WHICH),
    "suffix_in_street": Cause(
        "Suffix in the street name",
        "The {target} have {nearest}; in {written}, the number's suffix has slid into the name.",
        _WHICH,
    ),
    "street_absent": Cause(
        "Street absent from the GIS",
        "The {target} have no street named {written}.",
        "Add the street to the GIS if it exists; if not, have the records moved to the right street.",
    ),
    "esn_differs": Cause(
        "ESN differs",
        "The {target} put {number} {street} in ESN {gis_esn}; the {source} has {own_esn}.",
        "Check the ESN on the map. If the segment runs through two zones, split it at the boundary.",
    ),
    "community_differs": Cause(
        "Community differs",
        "The {target} put {number} {street} in {gis_community}; the {source} has {community}.",
        "Check which community the address is in.",
    ),
    "zone_differs": Cause(
        "ESN and community differ",
        "The {target} put {number} {street} in {gis_community}, ESN {gis_esn}; "
        "the {source} has {community}, ESN {own_esn}.",
        "Check whether this is the same street, or a namesake in another community.",
    ),
    "zone_blank": Cause(
        "Zone blank",
        "The ESN or community is blank in the {blank_in}, and a blank matches nothing.",
        "Fill in the blank value.",
    ),
    "street_not_in_zone": Cause(
        "Street not in this zone",
        "No range of {street} holds {number}, and none is in this record's zone.",
        "Check both the number and the zone.",
    ),
    "street_unranged": Cause(
        "Street has no ranges",
        "{street} is in the roads, but none of its segments has a range.",
        "Give the street's segments their ranges.",
    ),
    "past_end": Cause(
        "Past the end of the street",
        "{number} is beyond the end of {street}; the nearest range is {gis_range}.",
        "Check that the address exists. If so extend the range; if not, have the record corrected.",
    ),
    "gap": Cause(
        "Number in a gap",
        "{number} {street} falls in a gap between {gis_range}.",
        "Check that the address exists. If so close the gap; if not, have the record corrected.",
    ),
    "parity_differs": Cause(
        "Odd or even differs",
        "{number} is inside the range {gis_range} of {street}, but no side has its parity there.",
        "Check the range of the other side of the street.",
    ),
    "sides_swapped": Cause(
        "Sides swapped",
        "On segment {gis_id} of {street}, the odd and even sides are the wrong way round.",
        "Swap the segment's left and right values.",
    ),
    "wrong_side": Cause(
        "Point across the street",
        "The point lies across the street from the side that holds {number}.",
        "Move the point, or mark it as an exception if the house really is there.",
    ),
    "wrong_block": Cause(
        "Point on another block",
        "The point is {metres} m from segment {gis_id}, which holds {number}, and nearer to another block.",
        "Check the point's place and number, and the ranges of both blocks.",
    ),
    "point_missing": Cause(
        "Point missing",
        "There is no address point at {number} {street}.",
        "Add the point if the address exists; if not, have the record corrected.",
    ),
    "suffix_differs": Cause(
        "Suffix differs",
        "The points have {gis_range} {street}; the {source} has {own_number}.",
        "Add a point for this suffix, or have the carrier correct it.",
    ),
}


def explain(causes: pd.Series, facts: pd.DataFrame) -> pd.Series:
    """Write each row's sentence from its facts; blank where it has no cause."""
    sentences = [fill(CAUSES[cause].sentence, rows) for cause, rows in facts.groupby(causes) if cause]
    return pd.concat([constant("", causes.index[causes == ""]), *sentences]).reindex(causes.index)
