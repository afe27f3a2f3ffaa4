"""The other directions: what the MSAG lacks, and what the extracts repeat."""

from typing import NamedTuple

import pandas as pd

from geocoder.network.index import COMMUNITY, RangeIndex, Ranges, zone_fields_of
from msag.compare import rules
from msag.compare.ranges import lacking, overlapping_pairs
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords, MsagOverlaps, Overlap, Records, Results
from msag.compare.terms import UNCOMPARED, Problem, Result, Source
from parsing import text
from parsing.columnar.frames import are_repeated, choose, pick

_SHORTEST_PHONE = 7  # digits


class Crosschecks(NamedTuple):
    """Each is None where the inputs do not allow it."""

    missing_from_msag: Ranges | None
    ali_not_msag_valid: Results | None
    """The results against the MSAG of the ALI records that it does not hold."""
    msag_overlaps: MsagOverlaps | None
    duplicate_phones: ExtractRecords | None


def crosscheck(snapshot: Snapshot) -> Crosschecks:
    ali = snapshot.extracts.get(Source.ALI)
    msag = snapshot.extracts.get(Source.MSAG)
    roads = snapshot.gis.msag_index if snapshot.has(Source.ROADS) else None
    return Crosschecks(
        missing_from_msag=lacking(roads.ranges, roads.zone_fields, msag.index) if roads and msag else None,
        ali_not_msag_valid=_not_valid(ali.records, msag.index) if ali and msag else None,
        msag_overlaps=_overlaps(msag.index) if msag else None,
        duplicate_phones=_duplicate_phones(ali.records) if ali else None,
    )


def _not_valid(ali: Records, msag: RangeIndex[Ranges]) -> Results:
    results = rules.to_roads(ali, msag)
    return results[~results.result.isin([Result.MATCH, *UNCOMPARED])]


def _overlaps(msag: RangeIndex[Ranges]) -> MsagOverlaps:
    row, other = overlapping_pairs(msag)
    pairs = pd.DataFrame({"row": row, "other": other}).sort_values(["row", "other"], ignore_index=True)
    compared = msag.ranges[["low", "high", "parity", "esn"]]
    same = pick(compared, pairs["row"]) == pick(compared, pairs["other"])
    kinds = {Overlap.DUPLICATE: same.all(axis=1), Overlap.OTHER_ESN: ~same["esn"]}
    return MsagOverlaps.of(pairs.assign(overlap=choose(pairs.index, kinds, Overlap.SAME_ESN)))


def _duplicate_phones(ali: ExtractRecords) -> ExtractRecords:
    live = ali.phone[(ali.phone.str.len() >= _SHORTEST_PHONE) & (ali.problem != Problem.DELETE)]
    return ali.loc[live.index[are_repeated(live)]].sort_values("phone", kind="stable")


def as_record(street: str, number: int, community: str, esn: str, prefix: str, zone_fields: int | None) -> Records:
    """Without the ``zone_fields`` of a file, an address is compared on those that it has."""
    address = pd.DataFrame([{"street": street, "number": number, "community": community, "esn": text.esn(esn)}])
    fields = zone_fields_of(address) if zone_fields is None else zone_fields
    return Records.filled(address.assign(prefix=prefix, zone_fields=fields))


def against_msag(
    snapshot: Snapshot,
    street: str,
    number: int,
    community: str,
    esn: str,
    prefix: str = "",
    zone_fields: int | None = None,
) -> tuple[Result, int]:
    """Test one address as a carrier would. Returns its result, and the position of the row that decided it or -1."""
    record = as_record(street, number, community, esn, prefix, zone_fields)
    results = rules.to_roads(record, snapshot.index(Source.MSAG))
    in_community = snapshot.index(Source.MSAG).holder(record, zone=COMMUNITY)[0]
    is_other_esn = results.result[0] == Result.ZONE and in_community >= 0  # its own town's row says more than another's
    return Result(results.result[0]), int(in_community if is_other_esn else results.target[0])
