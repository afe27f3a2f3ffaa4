"""Checks on the roads' ranges and names."""

import re

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, parity_of
from msag.checks.survey import Findings, Lacking, Survey
from msag.compare.ranges import by_parity, range_text
from parsing.addresses.street import parse_street, standard_key
from parsing.columnar.frames import fill, per_value, pick
from parsing.tables.names import names_in
from parsing.text import BOTH, PARITY_WORDS

_POTENTIAL_SHARE = 0.8  # of adjoining ranges follow on without a gap, in a county that ranges whole blocks
_SOUNDS = (
    ("PH", "F"),
    ("C?K|C(?![EIYH])", "K"),
    ("OUGH|O[EWA]", "O"),
    ("GH", ""),
    ("E[EA]|IE|E?Y", "I"),
    ("WR", "R"),
    ("Z", "S"),
    (r"(.)\1", r"\1"),
    (r"(?<=[^AEIOU]{2})E$", ""),
)


def _side_findings(survey: Survey, faulty: pd.Series, template: str, **values: pd.Series) -> pd.DataFrame:
    """Report each segment once, by the first of its sides that is faulty."""
    sides = survey.sides.assign(**values)[faulty].drop_duplicates("segment")
    return survey.found(survey.layer("roads"), sides.segment, fill(template, sides))


def from_above_to(survey: Survey) -> Findings:
    sides = survey.sides
    yield _side_findings(
        survey,
        (sides.start > sides.end) & (sides.end > 0),
        "The {side} range of {street} runs down, from {start} to {end}.",
    )


def zero_in_range(survey: Survey) -> Findings:
    sides = survey.sides
    yield _side_findings(
        survey,
        (sides.low == 0) & (sides.high > 0),
        "The {side} range of {street} is {start} to {end}, with zero at one end only.",
    )


def side_parity(survey: Survey) -> Findings:
    sides = survey.sides
    ends = pd.Series(parity_of(sides.low.to_numpy()) | parity_of(sides.high.to_numpy()))
    ranged = sides.low > 0
    words = per_value(sides.parity, PARITY_WORDS.get)
    yield _side_findings(
        survey,
        ranged & sides.parity_stated & (ends & ~sides.parity != 0),
        "The {side} range of {street} is {start} to {end}, but its parity field allows {words} numbers.",
        words=words,
    )
    yield _side_findings(
        survey,
        ranged & ~sides.parity_stated & (ends == BOTH) & ~_numbered_in_sequence(survey, ranged),
        "The {side} range of {street}, {start} to {end}, mixes odd and even.",
    )


def _numbered_in_sequence(survey: Survey, ranged: pd.Series) -> pd.Series:
    """A court with houses on one side only may really run 1, 2, 3; its points show whether it does."""
    try:
        points = survey.held_points
    except Lacking:
        return pd.Series(False, ranged.index)
    parities = (points.number % 2).groupby(points.side).nunique()
    return (ranged.groupby(survey.sides.segment).transform("sum") == 1) & ranged.index.isin(
        parities.index[parities > 1]
    )


def range_overlap(survey: Survey) -> Findings:
    sides = survey.sides
    later, earlier = survey.gis.road_index.overlapping(sides, zone=COMMUNITY)
    ours, theirs = pick(sides, later[earlier < later]), pick(sides, earlier[earlier < later])
    facts = ours.assign(
        range=range_text(ours), other=theirs.id, other_side=theirs.side, other_range=range_text(theirs)
    ).drop_duplicates(["segment", "other"])
    yield survey.found(
        survey.layer("roads"),
        facts.segment,
        fill("The {side} range of {street}, {range}, overlaps {other_range} on the {other_side} of {other}.", facts),
    )


def range_gap(survey: Survey) -> Findings:
    roads, index = survey.layer("roads"), survey.gis.road_index
    halves = by_parity(survey.sides)
    following = halves.assign(number=halves.high + 2)
    holder = index.holder(following, zone=COMMUNITY)
    after = np.where(holder >= 0, holder, index.neighbours(following, zone=COMMUNITY)[1])
    halves = halves.assign(after=after, follows_on=holder >= 0, other=survey.sides.segment.to_numpy()[after])[
        after >= 0
    ]
    nodes = np.full((len(roads.features), 2), -1)
    nodes[survey.ends.segment[::2]] = survey.ends.node.to_numpy().reshape(-1, 2)
    adjoining = halves[
        (nodes[halves.segment][:, :, None] == nodes[halves.other][:, None, :]).any(axis=(1, 2))
        & (halves.segment != halves.other)
    ]
    if "range_kind" in roads.columns:
        potential = (roads.features.range_kind == "P").to_numpy()
    else:
        potential = np.full(len(roads.features), len(adjoining) < 10 or adjoining.follows_on.mean() >= _POTENTIAL_SHARE)
    if not potential.any():
        raise Lacking("potential ranges; these are actual ranges, where gaps are normal")
    gaps = adjoining[~adjoining.follows_on & potential[adjoining.segment] & potential[adjoining.other]].drop_duplicates(
        "segment"
    )
    gaps = gaps.assign(next_low=survey.sides.low.to_numpy()[gaps.after], next_id=survey.sides.id.array.take(gaps.after))
    yield survey.found(
        roads,
        gaps.segment,
        fill(
            "The {side} range of {street} ends at {high}, but the next segment, {next_id}, starts at {next_low}.",
            gaps,
        ),
    )


def _name_pairs(
    survey: Survey, kinds: tuple[str, ...], pairs: list[tuple[str, str]], template: str, lacks: str
) -> Findings:
    usable = [
        (layer, one, other)
        for layer in survey.layers(*kinds)
        for one, other in pairs
        if one + "street" in layer.columns and other + "street" in layer.columns
    ]
    usable = [
        (layer, one, other)
        for layer, one, other in usable
        if "label" not in layer.columns.chosen[one + "street"].lower()
    ]
    if not usable:
        raise Lacking(lacks)
    for layer, one, other in usable:
        first, second = (names_in(survey.stored(layer.kind)[1], layer.columns, form) for form in (one, other))
        differs = (first != "") & (second != "") & (per_value(first, standard_key) != per_value(second, standard_key))
        yield survey.found_where(
            layer, differs, template, header=layer.columns.chosen[one + "street"], first=first, second=second
        )


def full_street_name(survey: Survey) -> Findings:
    pairs = [("spelled_full_", "spelled_"), ("legacy_full_", "legacy_"), ("full_", "")]
    return _name_pairs(
        survey,
        ("roads",),
        pairs,
        "{header} is {first}, but the parts make {second}.",
        "a whole-name field beside the parsed ones",
    )


def legacy_agrees(survey: Survey) -> Findings:
    template = "The legacy fields make {first}, but the spelled-out fields make {second}."
    return _name_pairs(
        survey, ("roads", "points"), [("legacy_", "spelled_")], template, "both legacy and spelled-out name fields"
    )


def _sound(street: str) -> str:
    """Reduce a name to how it sounds. Numbered streets are told apart by number and type, so they are left out."""
    parts = parse_street(street)
    sound = standard_key(parts.name)
    if parts.pre_type or not sound.isalpha():
        return ""
    for pattern, replacement in _SOUNDS:
        sound = re.sub(pattern, replacement, sound)
    return sound


def confusable_names(survey: Survey) -> Findings:
    roads = survey.layer("roads")
    streets = survey.sides[["street", "community", "segment"]].drop_duplicates(["street", "community"])
    streets = (
        streets.assign(
            sound=per_value(streets.street, _sound),
            base=per_value(
                streets.street,
                lambda name: str(parse_street(name)._replace(pre_dir="", post_dir="", post_mod="").abbreviated()),
            ),
        )
        .query("sound != ''")
        .drop_duplicates(["base", "community"])
    )
    pairs = streets.merge(streets, on=["community", "sound"], suffixes=("", "_other")).query("base > base_other")
    # A court that opens off its namesake is where a responder would look anyway.
    nodes = survey.ends[["node"]].assign(street=roads.features.street.array.take(survey.ends.segment)).drop_duplicates()
    nodes = nodes[nodes.street.isin([*pairs.street, *pairs.street_other])]
    meeting = nodes.merge(nodes, on="node", suffixes=("", "_other"))[["street", "street_other"]].drop_duplicates()
    pairs = pairs.merge(meeting, how="left", indicator="meets").query("meets == 'left_only'")
    yield survey.found(
        roads, pairs.segment, fill("{street} could be confused with {street_other} in the same community.", pairs)
    )
