"""The other directions: what the MSAG lacks, and what the extracts repeat."""

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, RangeIndex, zone_fields_of
from msag.compare import rules as sync
from msag.compare.ranges import merge_adjacent, range_text, uncovered
from msag.compare.snapshot import County
from msag.diagnosis.places import esn_text, zone_text
from parsing import text
from parsing.columnar.frames import choose, fill, pick
from parsing.text import PARITY_LETTERS

TITLES = {
    "missing_from_msag": "Not in the MSAG",
    "ali_not_msag_valid": "ALI not MSAG-valid",
    "msag_overlaps": "MSAG overlaps",
    "duplicate_phones": "Duplicate numbers",
}
ZONE_KEYS = ["street", "community", "esn"]


def msag_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """Return ranges as a carrier lists them."""
    letters = choose(rows.index, {letter: rows.parity == parity for parity, letter in PARITY_LETTERS.items()})
    return rows[["street", "low", "high"]].assign(
        odd_even=letters, community=rows.community, esn=rows.get("esn_written", esn_text(rows.esn))
    )


def lacking(ranges: pd.DataFrame, zone_fields: int, index: RangeIndex) -> pd.DataFrame:
    """Return the parts of ``ranges`` that ``index`` does not hold, joined up."""
    ranges = ranges[ranges.street != ""].assign(zone_fields=zone_fields)
    gaps = uncovered(ranges, index)
    return merge_adjacent(
        pick(ranges[ZONE_KEYS], gaps.row.to_numpy()).assign(low=gaps.low, high=gaps.high, parity=gaps.parity),
        ZONE_KEYS,
    )


def msag_overlaps(msag: pd.DataFrame, index: RangeIndex) -> pd.DataFrame:
    """Return each MSAG row that shares numbers with an earlier row in its community."""
    later, earlier = index.overlapping(index.ranges, zone=COMMUNITY)
    later, earlier = later[earlier < later], earlier[earlier < later]
    order = np.lexsort((earlier, later))
    ours, theirs = pick(msag, later[order]), pick(msag, earlier[order])
    same = (ours[["low", "high", "parity", "esn"]] == theirs[["low", "high", "parity", "esn"]]).all(axis=1)
    return msag_columns(ours).assign(
        problem=choose(ours.index, {"duplicate": same, "overlap, different ESN": ours.esn != theirs.esn}, "overlap"),
        row=later[order] + 1,
        line=ours.line,
        other=fill("line {line}: {range}, ESN {esn_written}", theirs.assign(range=range_text(theirs))),
    )


def crosscheck(county: County) -> dict[str, pd.DataFrame]:
    """Run the cross-checks that the inputs allow."""
    found = {}
    if county.has("msag"):
        index = county.index("msag")
        if county.has("roads"):
            found["missing_from_msag"] = msag_columns(
                lacking(county.gis.sides, county.gis.road_index.zone_fields, index)
            )
        if county.has("ali"):
            results = sync.to_roads(county.records("ali"), index).result
            invalid = results.isin(["name", "zone", "parity", "range"])
            found["ali_not_msag_valid"] = ali_columns(county.records("ali")[invalid]).assign(fails_on=results[invalid])
        found["msag_overlaps"] = msag_overlaps(county.records("msag"), index)
    if county.has("ali"):
        ali = county.records("ali")
        live = ali[(ali.phone.str.len() >= 7) & (ali.problem != "delete")]
        found["duplicate_phones"] = ali_columns(
            live[live.phone.duplicated(keep=False)].sort_values("phone", kind="stable")
        )
    return found


def msag_validity(county: County, street: str, number: int, community: str, esn: str) -> str:
    """Say in a sentence whether a carrier would accept an address."""
    if not county.has("msag"):
        return "Add the MSAG to see whether it is MSAG-valid."
    record = pd.DataFrame(
        [{"street": street, "number": number, "community": community, "esn": text.esn(esn), "problem": ""}]
    )
    record["zone_fields"] = zone_fields_of(record)
    outcome = sync.to_roads(record, county.index("msag")).iloc[0]
    row = pick(county.records("msag"), np.array([outcome.target]))
    held = f"{range_text(row)[0]} {street}, {zone_text(row)[0]}".rstrip(", ")
    return {
        "match": f"MSAG-valid: line {row.line[0]} has {held}.",
        "name": f"Not MSAG-valid: the MSAG has no street named {street}.",
        "zone": f"Not MSAG-valid in this zone: the MSAG has {held}.",
    }.get(outcome.result, f"Not MSAG-valid: no MSAG range of {street} holds {number}.")


def ali_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """Return ALI records as they are shown."""
    number = rows.number.astype("Int64").mask(rows.number < 0)
    return pd.DataFrame({"row": rows.index + 1}, rows.index).assign(
        file=rows.file,
        line=rows.line,
        phone=rows.phone,
        number=number,
        suffix=rows.suffix,
        street=rows.street,
        community=rows.community,
        esn=rows.esn_written,
    )
