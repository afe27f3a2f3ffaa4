"""What the other records at an address, and along its street, have to say about it."""

from collections.abc import Collection

import pandas as pd

from geocoder.network.index import by_parity
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.inquiry.readings import House
from parsing.addresses.street import standard_key
from parsing.columnar.frames import per_value
from parsing.text import EVEN, ODD


def ali_records_at(snapshot: Snapshot, house: House, misnamed: Collection[int] = ()) -> pd.DataFrame:
    """Return the ALI's records of a house, in any spelling, but for those of a namesake street in another community.

    ``misnamed`` are the positions of records that are on its street whatever they call it.
    """
    if not snapshot.has(Source.ALI):
        return snapshot.points.iloc[:0]
    records = snapshot.records(Source.ALI)
    records = records[(records["number"] == house.number) & (records["prefix"] == house.prefix)]
    is_named = per_value(records["street"], standard_key) == standard_key(house.street)
    records = records[is_named | records.index.isin(misnamed)]
    if not house.community:
        return records
    indexes = snapshot.gis.indexes()
    towns = {town for each in indexes for town in each.ranges.community.take(each.on_street(house.street)).unique()}
    return records[~records["community"].isin(towns - {house.community, ""})]


def likely_zone(snapshot: Snapshot, house: House) -> tuple[str, str]:
    """Fill a blank community or ESN, where the house's ALI records agree, or else its side of the street does."""
    zone = {"community": house.community, "esn": house.esn}
    witnesses = [ali_records_at(snapshot, house), _its_side(snapshot, house)]
    for name in zone:
        for rows in witnesses:
            in_town = rows[rows["community"].isin([zone["community"], ""])] if zone["community"] else rows
            values = set(in_town[name].tolist()) - {""}
            zone[name] = zone[name] or (values.pop() if len(values) == 1 else "")
    return zone["community"], zone["esn"]


def _its_side(snapshot: Snapshot, house: House) -> pd.DataFrame:
    indexes = [snapshot.index(source) for source in (Source.MSAG, Source.ROADS) if snapshot.has(source)]
    runs = pd.concat([by_parity(each.ranges.take(each.on_street(house.street))) for each in indexes])
    return runs[(runs["parity"] == parity_of_house(house)) & (runs["prefix"] == house.prefix)]


def parity_of_house(house: House) -> int:
    return house.parity or (ODD if house.number % 2 else EVEN)
