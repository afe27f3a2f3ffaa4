"""Each kind of fix in words: what it does, the values before and after, and why."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import pandas as pd

from geocoder.network.sides import Sides
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.fixes.tables import End, Fixes, Kind
from msag.reports.causes import explain, record_noun, votes_text
from msag.reports.failures import swapped_evidence
from msag.reports.sameness import alternative, both_sides
from msag.reports.values import esn_text, range_text, zone_text
from parsing.columnar.frames import choose, constant, fill, per_value, phrase, pick
from parsing.house_numbers import written_numbers
from parsing.text import PARITY_WORDS

KIND_TITLES: Mapping[str, str] = {
    Kind.RENAME_STREET: "Rename in ALI or MSAG",
    Kind.RENAME_POINTS: "Rename points",
    Kind.RENAME_ROAD: "Rename a road",
    Kind.REZONE_RECORDS: "Rezone in ALI or MSAG",
    Kind.REZONE_POINTS: "Rezone points",
    Kind.REZONE_SIDE: "Rezone a road's side",
    Kind.EXTEND_RANGE: "Extend a range",
    Kind.SWAP_SIDES: "Swap a road's sides",
    Kind.CORRECT_PARITY: "Correct a parity",
    Kind.ADD_POINT: "Add a point",
    Kind.TRIM_MSAG: "Trim an MSAG row",
    Kind.INSERT_MSAG: "Insert an MSAG row",
    Kind.DELETE_MSAG: "Delete an MSAG row",
}


class Words(NamedTuple):
    """For some fixes of one kind."""

    action: pd.Series
    old: pd.Series
    new: pd.Series
    evidence: pd.Series


def _rename_records(snapshot: Snapshot, fixes: Fixes) -> Words:
    rename = fill("Rename {street} to {new_street}", fixes) + _in_the_points(fixes)
    move = fill("Move the {suffix} of {street} to the house number's suffix", fixes)
    return Words(rename.where(fixes.suffix == "", move), fixes.street, fixes.new_street, _rename_evidence(fixes))


def why_renamed(fixes: Fixes) -> pd.Series:
    """Say how the names differ, and how the other sources vote."""
    facts = {
        "written": fixes.street,
        "nearest": fixes.new_street,
        "source": per_value(fixes.comparison, lambda name: record_noun(Comparison(name).source)),
        "target": _target(fixes),
    }
    of_records = fixes.kind != Kind.RENAME_ROAD
    difference = explain(fixes.cause[of_records], pd.DataFrame(facts)[of_records])
    return phrase(difference.reindex(fixes.index, fill_value=""), _votes(fixes))


def _rename_road(snapshot: Snapshot, fixes: Fixes) -> Words:
    action = phrase(fill("Rename the road {street} to {new_street}", fixes), fixes.community, separator=" in ")
    return Words(action, fixes.street, fixes.new_street, _rename_evidence(fixes))


def _rename_evidence(fixes: Fixes) -> pd.Series:
    return phrase(why_renamed(fixes), both_sides(fixes), alternative(fixes))


def _rezone_records(snapshot: Snapshot, fixes: Fixes) -> Words:
    old, new = _zone_change(fixes)
    facts = {"street": fixes.street, "old": old, "new": new, "layer": _target(fixes)}
    action = fill("Change {street} from {old} to {new}", facts) + _in_the_points(fixes)
    namesake = "Against: The MSAG has these numbers in both communities, so the GIS may lack a street of this name."
    reason = fill("The {layer} put these numbers in {new}.", facts)
    stranding = "Their MSAG row reaches beyond that zone, so split it too, or they will not be MSAG-valid."
    against = choose(fixes.index, {namesake: fixes.msag_has_both, stranding: fixes.row_stays})
    return Words(action, old, new, phrase(reason, _votes(fixes), against))


def _rezone_side(snapshot: Snapshot, fixes: Fixes) -> Words:
    old, new = _zone_change(fixes)
    action = fill(
        "Change the {hand} side of {street} ({id}) from {old} to {new}", _side(snapshot, fixes).assign(old=old, new=new)
    )
    when_blank = "The side is blank, and its records have ESN " + esn_text(fixes.new_esn) + "."
    return Words(action, old, new, _votes(fixes).where(fixes.votes != 0, when_blank))


def _extend_range(snapshot: Snapshot, fixes: Fixes) -> Words:
    is_upward = fixes.end == End.HIGH
    facts = _side(snapshot, fixes).assign(
        new=_new_range(snapshot, fixes),
        way=choose(fixes.index, {"up": is_upward}, "down"),
        reach=_number(snapshot, fixes, fixes.new_high.where(is_upward, fixes.new_low)),
    )
    extend = fill("Extend the {hand} range of {street} ({id}) {way} to {reach}", facts)
    give = fill("Give the {hand} side of {street} ({id}) the range {new}", facts)
    few_points = {
        "There is no address point; this is the nearest range.": fixes.houses == 0,
        "The address point with this number lies along this segment.": fixes.houses == 1,
    }
    many_points = fill("{houses} address points with these numbers lie along this segment.", fixes)
    evidence = phrase(
        many_points.where(fixes.houses > 1, choose(fixes.index, few_points)),
        choose(fixes.index, {"It is across the street from this side.": fixes.across > 0}),
        choose(fixes.index, {"The MSAG has the number.": fixes.in_msag}),
    )
    old = _range(snapshot, fixes).replace("", "no range")
    return Words(extend.where(fixes.end != End.BOTH, give), old, facts["new"], evidence)


def _swap_sides(snapshot: Snapshot, fixes: Fixes) -> Words:
    left = _side(snapshot, fixes)
    right = pick(snapshot.gis.sides, left.facing, fixes.index)
    ranges = {"left": _range(snapshot, left).replace("", "none"), "right": _range(snapshot, right).replace("", "none")}
    return Words(
        action=fill("Swap the left and right ranges of {street} ({id})", left),
        old=fill("left {left}, right {right}", ranges),
        new=fill("left {right}, right {left}", ranges),
        evidence=swapped_evidence(fixes.across, fixes.houses),
    )


def _correct_parity(snapshot: Snapshot, fixes: Fixes) -> Words:
    return Words(
        action=fill("Make the parity fields of {street} ({id}) agree with its ranges", _side(snapshot, fixes)),
        old=per_value(fixes.parity, PARITY_WORDS.get),
        new=per_value(fixes.new_parity, PARITY_WORDS.get),
        evidence=constant("The parity field contradicts both ends of the range.", fixes.index),
    )


def _trim_msag(snapshot: Snapshot, fixes: Fixes) -> Words:
    facts = {"street": fixes.street, "old": _range(snapshot, fixes), "new": _new_range(snapshot, fixes)}
    action = phrase(
        fill("Change the MSAG range of {street} from {old} to {new}", facts), fixes.community, separator=" in "
    )
    if snapshot.has(Source.ALI):
        evidence = "The roads end there, and no telephone record is in the part cut off."
    else:
        evidence = "The roads end there; load the ALI to be sure that nobody is cut off."
    return Words(action, facts["old"], facts["new"], constant(evidence, fixes.index))


def _add_point(snapshot: Snapshot, fixes: Fixes) -> Words:
    number = _number(snapshot, fixes, fixes.number)
    address = phrase(phrase(number, fixes.suffix, fixes.street), fixes.community, separator=", ")
    evidence = "The ALI has it and segment {id} holds it. The place is interpolated: move it onto the structure."
    old = constant("no point", fixes.index)
    return Words("Add an address point at " + address, old, address, fill(evidence, _side(snapshot, fixes)))


def _insert_msag(snapshot: Snapshot, fixes: Fixes) -> Words:
    row = _msag_row(snapshot, fixes)
    evidence = constant("The roads have this range, and telephone records in it are not MSAG-valid.", fixes.index)
    return Words("Insert the MSAG row " + row, constant("no row", fixes.index), row, evidence)


def _delete_msag(snapshot: Snapshot, fixes: Fixes) -> Words:
    row = _msag_row(snapshot, fixes)
    repeats = choose(
        fixes.index, {"Once corrected, it repeats another row.": fixes.rests_on_others}, "It repeats another row."
    )
    caution = "The two differ in a column that is not compared, such as the exchange: check which is right."
    evidence = phrase(repeats, choose(fixes.index, {caution: fixes.differs_otherwise}))
    return Words("Delete the repeated MSAG row " + row, row, constant("no row", fixes.index), evidence)


WORDS: Mapping[Kind, Callable[[Snapshot, Fixes], Words]] = {
    Kind.RENAME_STREET: _rename_records,
    Kind.RENAME_POINTS: _rename_records,
    Kind.RENAME_ROAD: _rename_road,
    Kind.REZONE_RECORDS: _rezone_records,
    Kind.REZONE_POINTS: _rezone_records,
    Kind.REZONE_SIDE: _rezone_side,
    Kind.EXTEND_RANGE: _extend_range,
    Kind.SWAP_SIDES: _swap_sides,
    Kind.CORRECT_PARITY: _correct_parity,
    Kind.TRIM_MSAG: _trim_msag,
    Kind.ADD_POINT: _add_point,
    Kind.INSERT_MSAG: _insert_msag,
    Kind.DELETE_MSAG: _delete_msag,
}


def _side(snapshot: Snapshot, fixes: Fixes) -> Sides:
    return pick(snapshot.gis.sides, fixes.side, fixes.index)


def _in_the_points(fixes: Fixes) -> pd.Series:
    return choose(fixes.index, {" in the address points": fixes.kind.isin([Kind.RENAME_POINTS, Kind.REZONE_POINTS])})


def _target(fixes: Fixes) -> pd.Series:
    return per_value(fixes.comparison, lambda name: Comparison(name).target.value)


def _votes(fixes: Fixes) -> pd.Series:
    sentences = [votes_text(comparison, fixes.votes[fixes.comparison == comparison]) for comparison in Comparison]
    return pd.concat(sentences).reindex(fixes.index)


def _zone_change(fixes: Fixes) -> tuple[pd.Series, pd.Series]:
    """Write only the fields that change."""

    def changing(community: pd.Series, esn: pd.Series) -> pd.Series:
        community = community.where(fixes.community != fixes.new_community, "")
        return zone_text(community, esn.where(fixes.esn != fixes.new_esn, "")).replace("", "blank")

    return changing(fixes.community, fixes.esn), changing(fixes.new_community, fixes.new_esn)


def _number(snapshot: Snapshot, fixes: Fixes, numbers: pd.Series) -> pd.Series:
    return written_numbers(fixes.prefix, numbers, snapshot.gis.hyphen_digits)


def _range(snapshot: Snapshot, ranges: pd.DataFrame) -> pd.Series:
    return range_text(ranges, snapshot.gis.hyphen_digits)


def _new_range(snapshot: Snapshot, fixes: Fixes) -> pd.Series:
    return _range(snapshot, fixes.assign(low=fixes.new_low, high=fixes.new_high, parity=fixes.new_parity))


def _msag_row(snapshot: Snapshot, fixes: Fixes) -> pd.Series:
    zone = zone_text(fixes.community, fixes.esn)
    return phrase(phrase(_range(snapshot, fixes), fixes.street), zone, separator=", ")
