"""The records and the address that a reading stands for."""

import numpy as np
import pandas as pd

from geocoder.network.index import by_parity
from geocoder.network.sides import Hand
from geocoder.search.answers import Candidate
from msag.addressing.spots import nearest_address
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.inquiry.readings import Assigned, Feature, House, Place, Reading, Street, Telephone, Unplaced, Zone


def rows_of(snapshot: Snapshot, source: Source, about: Street | Zone) -> pd.DataFrame:
    """Return the sides, points, MSAG rows or ALI records on a street or in an ESN."""
    if source is Source.ROADS:
        rows: pd.DataFrame = snapshot.gis.sides
    elif source is Source.POINTS:
        rows = snapshot.points
    else:
        rows = snapshot.records(source) if snapshot.has(source) else snapshot.points.iloc[:0]
    if isinstance(about, Zone):
        rows = rows[rows["esn"] == about.esn]
    else:
        rows = rows[rows["street"].isin(about.spellings)]
        rows = rows[rows["community"].isin([about.community, ""])] if about.community else rows
    return rows[rows["inactive"] == ""] if "inactive" in rows else rows


def features_of(snapshot: Snapshot, candidate: Candidate) -> np.ndarray:
    """Return the positions of the segments or the points that have a candidate's ID."""
    if candidate.layer not in (Source.ROADS, Source.POINTS):
        return np.empty(0, int)
    return np.flatnonzero(snapshot.gis.layers[candidate.layer].features.id == candidate.feature_id)


def house_of(snapshot: Snapshot, reading: Reading) -> House | None:
    """Return the address whose validity in the MSAG bears on a reading, if it has one."""
    match reading:
        case Place(candidate) | Assigned(_, candidate, _):
            address = nearest_address(candidate)
            return _of_candidate(snapshot, address) if address else None
        case Unplaced(house):
            return house
        case Telephone(row):
            return _of_record(snapshot, Source.ALI, row)
        case Feature(Source.POINTS, row):
            return _of_record(snapshot, Source.POINTS, row)
        case Street():
            return _of_missing_street(snapshot, reading)
    return None


def _of_candidate(snapshot: Snapshot, candidate: Candidate) -> House | None:
    if candidate.number is None or candidate.method == "range":
        return None
    house = House(candidate.street, candidate.prefix, candidate.number, candidate.community, candidate.esn)
    features = features_of(snapshot, candidate)
    if len(features) != 1:
        return house
    hand = Hand(candidate.side) if candidate.side in list(Hand) else None
    return house._replace(source=Source(candidate.layer), row=int(features[0]), hand=hand)


def _of_record(snapshot: Snapshot, source: Source, row: int) -> House | None:
    record = snapshot.records(source).iloc[row]
    if record["problem"]:
        return None
    address = (record["street"], record["prefix"], int(record["number"]), record["community"], record["esn"])
    return House(*address, zone_fields=int(record["zone_fields"]), source=source, row=row)


def _of_missing_street(snapshot: Snapshot, street: Street) -> House | None:
    """No address on a road that the MSAG lacks is valid, so its first range stands for them all."""
    sides = rows_of(snapshot, Source.ROADS, street)
    sides = sides[sides["in_msag"] & (sides["high"] > 0)]
    runs = by_parity(sides).sort_values("low")
    if runs.empty or len(rows_of(snapshot, Source.MSAG, street)):
        return None
    first = runs.iloc[0]
    zone = ["prefix", "community", "esn"]
    in_zone = runs[(runs[zone] == first[zone]).all(axis=1)]
    address = (first["street"], first["prefix"], max(int(first["low"]), 1), first["community"], first["esn"])
    house = House(*address, source=Source.ROADS, row=int(first["segment"]), hand=Hand(first["hand"]))
    return house._replace(high=int(in_zone["high"].max()), parity=int(in_zone["parity"].unique().sum()))
