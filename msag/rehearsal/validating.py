"""Validating official addresses, as the location validation function will.

An address is valid when it is found once: on a point, or else on a side whose ``Valid`` is not N (Missouri §3.7.8).
"""

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.index import NO_ZONE, RangeIndex
from geocoder.network.intervals import Pairs
from msag.compare.rules import QUERY, with_suffixes
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.rehearsal.converting import convert
from msag.rehearsal.official import PLACE_NAMES, entries_of, towns
from msag.rehearsal.tables import Conversions, Entries, Found, Spots
from msag.rehearsal.terms import Cause, Part, listed
from msag.rehearsal.unconverted import explain_unconverted
from msag.rehearsal.units import SUBADDRESS, Choice, choose_points, lacks_unit
from parsing.addresses.vocabulary import STATE_CODES
from parsing.columnar.frames import choose, encoded, joined, per_value, pick

_ASKED = [*QUERY, "suffix", "state", "unit_type", *SUBADDRESS]
_ANSWERED = ["civic", "official", "state", "community", *PLACE_NAMES]
_FAILING_PART = {
    Cause.OTHER_STATE: Part.STATE,
    Cause.SEVERAL_ADDRESSES: Part.COMMUNITY,
    Cause.SEVERAL_POINTS: Part.NUMBER,
    Cause.SEVERAL_SIDES: Part.NUMBER,
    Cause.NEEDS_POINT: Part.NUMBER,
}


def validate(records: ExtractRecords, is_skipped: pd.Series, snapshot: Snapshot) -> tuple[Found, Spots]:
    """Convert and validate records. The spots are the points of any site that a record is found at as a whole."""
    gis = snapshot.gis
    points, sides = entries_of(gis)
    conversions = convert(records, points, sides)
    is_converted = ((conversions.point >= 0) | (conversions.side >= 0)) & (records.problem == "")
    found, spots = _look_up(records.loc[is_converted, _ASKED], conversions[is_converted], points, sides, gis)
    unconverted = explain_unconverted(records[~is_converted & ~is_skipped], snapshot)
    return Found.spread([found, unconverted], records.index), spots


def _look_up(
    records: ExtractRecords, conversions: Conversions, points: Entries, sides: Entries, gis: Gis
) -> tuple[Found, Spots]:
    by_point = (conversions.point >= 0).to_numpy()
    entries = pd.concat([points[_ANSWERED], sides[_ANSWERED]], ignore_index=True)
    entry = pick(entries, np.where(by_point, conversions.point, len(points) + conversions.side), records.index)
    official = records.assign(street=entry["civic"])
    choice = _on_points(official, points, gis)
    on_point = choice.point >= 0
    side, second = np.full((2, len(records)), -1)
    side[~on_point], second[~on_point] = _on_sides(official.loc[~on_point, QUERY], sides)
    is_split = (conversions.rival >= 0).to_numpy()
    are_both_codes = records.state.isin(STATE_CODES) & entry["state"].isin(STATE_CODES)
    faults = {
        Cause.OTHER_STATE: are_both_codes & (records.state != entry["state"]),
        Cause.SEVERAL_ADDRESSES: is_split,
        Cause.SEVERAL_POINTS: choice.twin >= 0,
        Cause.SEVERAL_SIDES: second >= 0,
        Cause.NEEDS_POINT: ~on_point & (side < 0),
    }
    cause = choose(records.index, faults)
    found = pd.DataFrame(
        {
            "point": np.where(is_split, conversions.point, choice.point),
            "side": np.where(is_split | faults[Cause.NEEDS_POINT], conversions.side, side),
            "rival": np.where(is_split, conversions.rival, np.maximum(choice.twin, second)),
            "official": entry["official"].mask(is_split, ""),
            "town": towns(entry).mask(is_split, ""),
            "cause": cause,
            "invalid_parts": per_value(cause, lambda each: _FAILING_PART.get(each, "")),
            "unchecked_parts": _unchecked(records, entry, choice.point, gis).where(cause == "", ""),
            "group": choice.group,
            "namesakes": "",
        }
    )
    return Found.of(found), choice.spots


def _by_official_address(entries: Entries) -> Entries:
    return entries.assign(street=entries.civic.where((entries.street != "") & entries.validates, ""))


def _on_points(official: pd.DataFrame, points: Entries, gis: Gis) -> Choice:
    point, twin, group = np.full((3, len(official)), -1)
    if not gis.points:
        return Choice(point, twin, group, Spots.blank())
    addresses = with_suffixes(_by_official_address(points))
    point = RangeIndex(addresses, NO_ZONE).holder(with_suffixes(official), parity=False)
    sites = encoded(joined([addresses.street, addresses.prefix, addresses.low], "|"))[0]
    rows = np.flatnonzero(point >= 0)
    point[rows], twin[rows], group[rows], spots = choose_points(official.take(rows), point[rows], sites, gis.points)
    return Choice(point, twin, group, spots)


def _on_sides(official: pd.DataFrame, sides: Entries) -> Pairs:
    """Return a side that validates each address, and another if there is one."""
    record, side = RangeIndex(_by_official_address(sides), NO_ZONE).holders(official, most=2)
    first, last = np.full((2, len(official)), -1)
    first[record[::-1]] = side[::-1]
    last[record] = side
    return first, np.where(last != first, last, -1)


def _unchecked(records: ExtractRecords, entry: pd.DataFrame, point: np.ndarray, gis: Gis) -> pd.Series:
    names_town = entry[["community", *PLACE_NAMES]].eq(records.community, axis=0).any(axis=1)
    parts = {
        Part.SUFFIX: (records.suffix != "") & (point < 0),
        Part.UNIT: lacks_unit(records, pick(gis.address_points[list(SUBADDRESS)], point, records.index)),
        Part.COMMUNITY: (records.community == "") | ~names_town,
    }
    return listed(records.index, parts)
