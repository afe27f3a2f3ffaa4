"""The faults that real counties have, planted in the sample. Every kind appears at every size."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from resources.sample.layout import County, spelled_out

_FAULTY_STREETS = 0.003  # for each kind of street-wide fault
_FAULTY_RECORDS = 0.0008  # for each kind of single-record fault
_ABSENT_STREETS = ("WHIPPOORWILL XING", "TANAGER LOOP", "OLD DEPOT RD")
_ORDINALS = {"FIRST": "1ST", "2ND": "SECOND", "3RD": "THIRD"}


def _typo(name: str) -> str:
    at = name.index(max(name.split(), key=len)) + 2
    return name[:at] + name[at + 1 :]


# How a carrier may miswrite a name: (which streets it can happen to, what it becomes).
_MISSPELLINGS: list[tuple[str, Callable[[str], str]]] = [
    (r".* (RD|AVE|LN|CT)", lambda name: f"{name.rsplit(' ', 1)[0]} {spelled_out()[name.split()[-1]].upper()}"),
    (r".* (ST|BLVD|TRL)", lambda name: f"{name.rsplit(' ', 1)[0]} {spelled_out()[name.split()[-1]].upper()}"),
    (r"\w{6,} (RD|LN|TRL)", lambda name: name.rsplit(" ", 1)[0]),
    (r"\w{6,} (RD|LN|TRL)", lambda name: name.rsplit(" ", 1)[0] + " DR"),
    (r"[NSEW] \w{6,} (ST|AVE)", lambda name: name[2:]),
    (r"[NSEW] \w{6,} (ST|AVE)", lambda name: f"{name[2:]} {name[0]}"),
    (r"[NSEW] \w{6,} (ST|AVE)", lambda name: f"NW {name[2:]}"),
    (r"[NS] ST CLAIR AVE", lambda name: name.replace("ST ", "ST. ")),
    (r"[A-Z]{3,} \w{4,} \w+(?<!0)", lambda name: name.replace(" ", "", 1)),
    (r"[EW] (FIRST|2ND|3RD) ST", lambda name: " ".join(_ORDINALS.get(word, word) for word in name.split())),
    (r"\w{8,} (RD|LN|TRL)", _typo),
    (r"[NSEW] \w{8,} \w+", _typo),
]


class _Planter:
    def __init__(self, county: County, random: np.random.Generator) -> None:
        self.county, self.random = county, random
        self.free = (
            county.roads.drop_duplicates("street_id").set_index("street_id").street.sample(frac=1, random_state=random)
        )
        self.count = max(round(len(self.free) * _FAULTY_STREETS), 1)

    def streets(self, pattern: str = r".*") -> pd.Series:
        """Take some streets that have no fault yet."""
        chosen = self.free[self.free.astype(object).str.fullmatch(pattern)].head(self.count)
        self.free = self.free.drop(chosen.index)
        return chosen

    def segments(self, pattern: str, block: int) -> pd.Index:
        roads = self.county.roads
        return roads.index[roads.street_id.isin(self.streets(pattern).index) & (roads.block == block)]

    def rows(self, table: pd.DataFrame, share: float = _FAULTY_RECORDS) -> pd.Index:
        return table.sample(max(round(len(table) * share), 2), random_state=self.random).index


def _set(table: pd.DataFrame, column: str, by_street: pd.Series) -> None:
    table[column] = table.street_id.map(by_street).fillna(table[column]).astype(table[column].dtype)


def plant(county: County, random: np.random.Generator) -> None:
    planter = _Planter(county, random)
    _in_extracts(county, planter)
    _in_roads(county, planter)
    _in_points(county, planter)
    _in_single_records(county, planter)


def _in_extracts(county: County, planter: _Planter) -> None:
    renamed = [planter.streets(pattern).map(misspell) for pattern, misspell in _MISSPELLINGS]
    aliased = planter.streets(r"[EW] STATE HWY \d+")
    wrong_esn, wrong_town = planter.streets(r"[NSEW] \w+ (ST|AVE)"), planter.streets(r"\w{6,} (CT|CIR)")
    towns = county.townships.town
    for table in (county.ali, county.msag):
        _set(table, "street", pd.concat(renamed))
        in_town = table.street_id.isin(aliased.index) & (table.esn % 3 == 101 % 3)
        table.loc[in_town, "street"] = table.street[in_town].str[0] + " MAIN ST"
        table.loc[table.street_id.isin(wrong_esn.index), "esn"] += 1
        moved = table.street_id.isin(wrong_town.index)
        table.loc[moved, "community"] = (
            table.community[moved].map(dict(zip(towns, np.roll(towns, 1), strict=True)))
            if len(towns) > 1
            else "LARKIN COUNTY"
        )
    msag = county.msag
    msag.loc[msag.street_id.isin(planter.streets(r".* (CT|CIR|PL)").index), "high"] += 100
    repeated = msag[msag.street_id.isin(planter.streets().index)]
    overlapping = msag[msag.street_id.isin(planter.streets(r".* (ST|AVE)").index)].assign(
        high=lambda rows: rows.low + 49
    )
    shell = msag.head(1).assign(street="WIRELESS CALLER", low=1, high=1, street_id=-1)
    backwards = msag.head(1).assign(low=900, high=100)
    kept = msag[~msag.street_id.isin(planter.streets(r".* (CT|WAY)").index)]
    county.msag = pd.concat([kept, repeated, overlapping, shell, backwards]).sort_values(
        ["street", "low"], ignore_index=True
    )


def _in_roads(county: County, planter: _Planter) -> None:
    roads = county.roads
    _set(roads, "street", planter.streets(r"\w{8,} (RD|LN|TRL)").map(_typo))
    roads.loc[planter.segments(r"COUNTY RD \d+", 1), "esn_left"] -= 1
    roads.loc[planter.segments(r".* (RD|LN|TRL)", 4), "esn_right"] = 0
    roads.loc[planter.segments(r".* (LN|TRL)", 5), ["to_left", "to_right"]] -= 100
    roads.loc[planter.segments(r"COUNTY RD \d+", 2), ["from_left", "from_right"]] += 100
    roads.loc[planter.segments(r"[NSEW] .* (ST|AVE)", 2), ["to_left", "to_right"]] -= 50
    swapped = planter.segments(r"[NSEW] .* (ST|AVE)", 1)
    roads.loc[swapped, ["from_left", "to_left", "from_right", "to_right"]] = roads.loc[
        swapped, ["from_right", "to_right", "from_left", "to_left"]
    ].to_numpy()
    roads.loc[planter.segments(r"COUNTY RD \d+", 3), ["to_left", "to_right"]] += 20
    roads.loc[planter.segments(r".* (CT|PL|WAY)", 0), "expired"] = True
    roads.loc[planter.segments(r".* (CT|CIR)", 0), ["x0", "y0"]] += 2
    roads.loc[planter.segments(r"COUNTY RD \d+", 0)[:1], "local_id"] = 1


def _in_points(county: County, planter: _Planter) -> None:
    points = county.points
    _set(points, "street", planter.streets(r"\w{8,} (CT|CIR|PL|WAY)").map(_typo))
    points.loc[planter.rows(points, 0.003), "setback"] *= -1
    points.loc[planter.rows(points), "esn"] += 1
    strays = planter.rows(points[county.roads.block.to_numpy()[points.segment] == 2], 0.005)
    points.loc[strays, "segment"] -= 2
    twins = points.loc[planter.rows(points, 0.0002)].assign(
        local_id=lambda rows: rows.local_id + len(points), landmark=""
    )
    county.points = pd.concat([points.drop(planter.rows(points, 0.006)), twins], ignore_index=True)


def _in_single_records(county: County, planter: _Planter) -> None:
    ali = county.ali
    ali.loc[planter.rows(ali), "number"] += 9000
    ali.loc[planter.rows(ali), "number"] = -1
    ali.loc[planter.rows(ali), "suffix"] = "1/2"
    ali.loc[planter.rows(ali), "esn"] = 0
    ali.loc[planter.rows(ali), "function"] = "D"
    ali.loc[planter.rows(ali), "phone"] = ali.phone[0]
    absent = planter.rows(ali, 0.002)
    ali.loc[absent, "street"] = planter.random.choice(_ABSENT_STREETS, len(absent))
    ali.loc[planter.rows(ali, 0.003), ["street", "service"]] = ["WIRELESS CALLER", "8"]
    ali.loc[planter.rows(ali, 0.002), ["street", "service"]] = ["VOIP CALLER", "V"]
