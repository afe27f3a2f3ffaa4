"""The names that a street goes by where the files disagree, and no alias says so.

A number given under one of them would repeat a house that has it under another.
"""

from collections.abc import Collection
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.index import COMMUNITY, NO_ZONE, parity_of
from geocoder.network.names import Difference, StreetNames
from geocoder.network.sides import side_positions
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.addresses.street import standard_key
from parsing.columnar.frames import per_value

_REACH = 400.0  # meters; a house farther off says nothing about a road's name
_FITTING_SHARE = 0.6  # of a name's strays, which must stand where one road's ranges put their numbers
_FEWEST_UNLIKE = 3  # strays that it takes when the two names are not alike
_SLIP = 1.0  # the most that one typo, or one missing part, costs
_ONE_PART = 1.5  # and one wrong type


class OtherNames:
    """``houses`` are the register's."""

    def __init__(self, snapshot: Snapshot, houses: pd.DataFrame) -> None:
        self._snapshot = snapshot
        self._gis = snapshot.gis
        self._houses = houses
        self._in_carriers: dict[str, list[str]] = {}

    def keys(self, street: str) -> set[str]:
        """Return the keys of all a street's other names."""
        names = [*self.along(street)["street"].unique(), *self.roads_called(street), *self.in_carriers(street)]
        return set(map(standard_key, names))

    def along(self, road: str) -> pd.DataFrame:
        """Return the houses that stand along a road under another name, on the register's index."""
        return self._misnamed[self._misnamed["road"] == road]

    def on_points(self, road: str, communities: Collection[str]) -> list[str]:
        """Return the names that those have in some communities, the commonest first."""
        houses = self.along(road)
        houses = houses[houses["community"].isin(["", *communities])] if any(communities) else houses
        return houses["street"].value_counts().index.tolist()

    def roads_called(self, street: str) -> list[str]:
        """Return the roads that have another name than this, which the houses along them have."""
        return self._misnamed["road"][self._misnamed["key"] == standard_key(street)].unique().tolist()

    def outvoting(self, road: str, names: list[str]) -> str:
        """Return the name of the points where the carriers have it too, and the road's is a slip. Otherwise blank."""
        agreed = (name for name in names if self.carriers_have(name) and _is_a_slip(road, name))
        return "" if self.carriers_have(road) else next(agreed, "")

    def carriers_have(self, street: str) -> bool:
        return standard_key(street) in self._carriers_keys

    def in_carriers(self, street: str) -> list[str]:
        """Return the names like a street's that the ALI or the MSAG has in its communities, and the GIS nowhere."""
        if street not in self._in_carriers:
            alike = self._unmapped_names.look_alikes(street)
            close = [each.street for each in alike if each.cost <= _ONE_PART or not self.carriers_have(street)]
            self._in_carriers[street] = [name for name in close if self._shares_a_community(street, name)]
        return self._in_carriers[street]

    def _shares_a_community(self, street: str, name: str) -> bool:
        ours = set(self._mapped["community"][self._mapped["key"] == standard_key(street)])
        theirs = set(self._unmapped["community"][self._unmapped["street"] == name])
        return bool(ours & theirs) or "" in ours | theirs

    @cached_property
    def _carriers(self) -> list[pd.DataFrame]:
        sources = filter(self._snapshot.has, (Source.ALI, Source.MSAG))
        return [_streets_of(self._snapshot.records(source)) for source in sources]

    @cached_property
    def _carriers_keys(self) -> set[str]:
        return {key for streets in self._carriers for key in streets["key"]}

    @cached_property
    def _mapped(self) -> pd.DataFrame:
        return pd.concat([_streets_of(self._gis.sides), _streets_of(self._houses[self._houses["x"].notna()])])

    @cached_property
    def _unmapped(self) -> pd.DataFrame:
        """The register's ALI records are added for the names that a chosen change corrects."""
        streets = pd.concat([*self._carriers, _streets_of(self._houses[self._houses["in_ali"]])])
        known = {*self._mapped["key"], *map(standard_key, self._gis.aliases["alias"].unique())}
        return streets[~streets["key"].isin(known)]

    @cached_property
    def _unmapped_names(self) -> StreetNames:
        return StreetNames(self._unmapped["street"] if self._carriers else ())

    @cached_property
    def _misnamed(self) -> pd.DataFrame:
        """The strays of each name and community that mostly fit one other road, with that ``road``."""
        strays = _strays(self._gis, self._houses)
        strays = strays.assign(road=_fitted_roads(self._gis, strays))
        strays = strays.assign(total=strays.groupby(["key", "community"])["road"].transform("size"))
        fitting = strays[(strays["road"] != "") & (per_value(strays["road"], standard_key) != strays["key"])]
        tally = fitting.groupby(["key", "community", "road"], as_index=False).agg(
            street=("street", "first"), fitting=("street", "size"), total=("total", "first")
        )
        tally = tally[tally["fitting"] >= _FITTING_SHARE * tally["total"]]
        is_alike = np.array(list(map(_is_a_slip, tally["road"], tally["street"])), bool)
        tally = tally[is_alike | (tally["fitting"] >= _FEWEST_UNLIKE)]
        roads = tally.set_index(["key", "community"])["road"]
        return strays[["street", "key", "community"]].join(roads, on=["key", "community"], how="inner")


def _streets_of(table: pd.DataFrame) -> pd.DataFrame:
    streets = table[["street", "community"]].drop_duplicates()
    streets = streets[streets["street"] != ""]
    return streets.assign(key=per_value(streets["street"], standard_key))


def _is_a_slip(one: str, other: str) -> bool:
    likenesses = StreetNames([one]).look_alikes(other)
    return any(each.cost <= _SLIP or set(each.differences) == {Difference.TYPO} for each in likenesses)


def _strays(gis: Gis, houses: pd.DataFrame) -> pd.DataFrame:
    """Return the houses with a place whose numbers no road of their own name and community has."""
    placed = houses[houses["x"].notna() & bool(gis.roads)]
    if placed.empty:
        return placed
    asked = placed.assign(zone_fields=np.where(placed["community"] != "", COMMUNITY, NO_ZONE))
    strays = placed[gis.road_index.holder(asked, zone=COMMUNITY, parity=False) < 0]
    return strays.drop_duplicates(["key", "community", "prefix", "number"])


def _fitted_roads(gis: Gis, houses: pd.DataFrame) -> pd.Series:
    """Return the name of each house's nearest road, if the side that it stands on has its number."""
    roads = pd.Series("", houses.index, dtype="str")
    if houses.empty:
        return roads
    segments = gis.sides.segment[gis.sides.street != ""].unique()
    x, y = houses["x"].to_numpy(), houses["y"].to_numpy()
    tree = shapely.STRtree(gis.centerlines.shapes[segments])
    near, nearest = tree.query_nearest(shapely.points(x, y), _REACH, all_matches=False)
    is_left = gis.centerlines.place(x[near], y[near], segments[nearest]).left > 0
    sides = gis.sides.take(side_positions(gis.sides, segments[nearest], is_left))
    numbers = houses["number"].to_numpy()[near]
    fits = (sides.low.to_numpy() <= numbers) & (numbers <= sides.high.to_numpy())
    fits &= (sides.parity.to_numpy() & parity_of(numbers)) != 0
    fits &= sides.prefix.to_numpy() == houses["prefix"].to_numpy()[near]
    roads.iloc[near[fits]] = sides.street.to_numpy()[fits]
    return roads
