"""What is said of an address or a road that has been given, and that the GIS does not have yet."""

from collections.abc import Sequence

import pandas as pd

from msag.changes.edits import Field
from msag.inquiry.pending import NewRoad
from msag.inquiry.readings import Asker, Assigned
from msag.requests.items import Origin
from parsing.dates import us_day

_NOT_YET = "The GIS does not have it yet."


def asker_name(asker: Asker) -> str:
    return f"{'request' if asker.origin is Origin.REQUEST else 'your change'} {asker.number}"


def _by(asker: Asker) -> str:
    if not asker.day:
        return asker_name(asker)
    return asker_name(asker) + (f", sent {us_day(asker.day)}" if asker.origin is Origin.REQUEST else ", not yet sent")


def assigned_text(assigned: Assigned) -> str:
    return f"Assigned by {_by(assigned.asker)}. {_NOT_YET}"


def new_road_text(roads: Sequence[NewRoad], is_mapped: bool) -> str:
    askers = " and ".join(dict.fromkeys(_by(road.asker) for road in roads))
    return f"{'A new stretch' if is_mapped else 'A new road'}, added by {askers}. {_NOT_YET}" if roads else ""


def side_values(roads: Sequence[NewRoad], name: str) -> list[str]:
    """Return what the sides of some new roads have, such as their ESNs."""
    return [value for road in roads for field, value in road.values.items() if field.without_hand == name]


def new_ranges(roads: Sequence[NewRoad]) -> str:
    ends = ((Field.FROM_LEFT, Field.TO_LEFT, "left"), (Field.FROM_RIGHT, Field.TO_RIGHT, "right"))
    sides = ((road.values[start], road.values[end], hand) for road in roads for start, end, hand in ends)
    return ", ".join(f"{start} to {end} on the {hand}" for start, end, hand in sides if end not in ("", "0"))


def assigned_table(addresses: Sequence[Assigned]) -> pd.DataFrame:
    rows = [(each.candidate.matched_address, each.candidate.esn, _by(each.asker)) for each in addresses]
    return pd.DataFrame(rows, columns=["address", "esn", "assigned_by"], dtype="str")
