"""Every address that the county has given, wherever it is recorded."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import AddressPoints
from msag.assigning.other_names import OtherNames
from msag.assigning.terms import Address, Place
from msag.changes.applying import apply_edits
from msag.changes.edits import Field
from msag.changes.values import number_in
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.naming import register as naming
from msag.naming.vetting import register_of
from msag.requests.entries import Entry
from msag.requests.items import Item, edits_of
from parsing.addresses.street import standard_key
from parsing.columnar import schema
from parsing.columnar.frames import is_in, per_value
from parsing.columnar.schema import DeclaredTable

_ADDRESS = ["street", "prefix", "number", "suffix"]


class Houses(DeclaredTable):
    """Addresses that are taken. Only those with a place can be neighbors."""

    street = schema.text("The legacy street name.")
    key = schema.text("That name, however it is spelled.")
    prefix = schema.text("The number's prefix.")
    number = schema.whole("The house number.")
    suffix = schema.text("The number's suffix.")
    esn = schema.text("The ESN, as it is compared.")
    community = schema.text("The MSAG community.")
    x = schema.decimal("Meters east; NaN for an ALI record, and for a point that takes no part.")
    y = schema.decimal("Meters north.")
    in_ali = schema.flag("Whether it is an ALI record.")


class Reservation(NamedTuple):
    """An address that an own change gives, whether or not the GIS has it yet."""

    change: int
    address: Address
    esn: str
    community: str
    longitude: float
    latitude: float


def reservations_in(change: int, entries: Iterable[Entry]) -> list[Reservation]:
    inserted = (entry for entry in entries if entry.source is Source.POINTS and not entry.before)
    found = []
    for entry in inserted:
        values = {edit.field: edit.after for edit in entry.edits}
        if values.get(Field.SHAPE) and values.get(Field.NUMBER):
            prefix, number, _ = number_in(values[Field.NUMBER])
            address = Address(values[Field.STREET], number, prefix, values.get(Field.SUFFIX, ""))
            longitude, latitude = shapely.get_coordinates(shapely.from_wkt(values[Field.SHAPE]))[0].tolist()
            zone = (values.get(Field.ESN, ""), values.get(Field.COMMUNITY, ""))
            found.append(Reservation(change, address, *zone, longitude, latitude))
    return found


@dataclass(frozen=True, eq=False)
class Register:
    snapshot: Snapshot
    """The files as the chosen changes will leave them."""
    houses: Houses

    @classmethod
    def of(cls, today: Snapshot, chosen: Sequence[Item] = (), reserved: Sequence[Reservation] = ()) -> "Register":
        """A number that a chosen change takes away is still in use, and one that it gives is in use already."""
        edits = edits_of(chosen)
        later = apply_edits(today, edits).snapshot if len(edits) else today
        standing = _points(later.gis.address_points)
        former = [_points(today.gis.address_points).assign(x=np.nan, y=np.nan)] if later is not today else []
        records = [each.records(Source.ALI) for each in dict.fromkeys([today, later]) if each.has(Source.ALI)]
        telephones = [
            each[[*_ADDRESS, "community"]].assign(esn="", x=np.nan, y=np.nan, in_ali=True) for each in records
        ]
        promised = [_reserved(later.gis, reserved)] if reserved else []
        every = pd.concat([standing, *promised, *former, *telephones], ignore_index=True)
        is_news = ~every.duplicated([*_ADDRESS, "community"]) | every["x"].notna()
        every = every[is_news & (every["number"] >= 0) & (every["street"] != "")].reset_index(drop=True)
        return cls(later, Houses.of(every.assign(key=per_value(every["street"], standard_key))))

    @property
    def gis(self) -> Gis:
        return self.snapshot.gis

    @cached_property
    def street_names(self) -> naming.Register:
        return register_of(self.snapshot)

    @cached_property
    def other_names(self) -> OtherNames:
        return OtherNames(self.snapshot, self.houses)

    @cached_property
    def _aliases(self) -> dict[str, set[str]]:
        names: dict[str, set[str]] = {}
        for alias, street in self.gis.aliases[["alias", "street"]].drop_duplicates().itertuples(index=False):
            names.setdefault(standard_key(street), set()).add(standard_key(alias))
            names.setdefault(standard_key(alias), set()).add(standard_key(street))
        return names

    def keys(self, street: str) -> set[str]:
        """Return the keys of a street's name, its aliases, and the other names that it seems to go by."""
        key = standard_key(street)
        return {key, *self._aliases.get(key, ()), *self.other_names.keys(street)}

    def taken(self, street: str, prefix: str) -> Houses:
        """Return a street's addresses under any of its names, in every community: a caller may not know which."""
        named = self.houses[self.houses.key.isin(list(self.keys(street)))]
        return named[named.prefix == prefix]

    def taken_in(self, street: str, prefix: str, communities: Collection[str]) -> Houses:
        """Return those of `taken` that are not on a namesake: a street that the GIS has in another community."""
        houses = self.taken(street, prefix)
        sides = self.gis.sides.take(self.gis.road_index.on_street(street))
        others = {*sides.community, *houses.community[houses.x.notna()]} - {"", *communities}
        return houses[~houses.community.isin(others)] if any(communities) else houses

    def standing_on(self, street: str) -> Houses:
        """Return a street's addresses that have a place, with those along its road under another name."""
        is_along = self.houses.index.isin(self.other_names.along(street).index)
        return self.houses[((self.houses.key == standard_key(street)) & self.houses.x.notna()) | is_along]

    def near(self, place: Place, reach: float, most: int) -> Houses:
        """Return the nearest addresses, nearest first, and each only once however many units it has."""
        away = np.hypot(self.houses.x.to_numpy() - place[0], self.houses.y.to_numpy() - place[1])
        rows = np.flatnonzero(away <= reach)
        return self.houses.take(rows[np.argsort(away[rows], kind="stable")]).drop_duplicates(_ADDRESS[:3]).head(most)


def _points(points: AddressPoints) -> pd.DataFrame:
    """A retired or proposed point keeps its number."""
    is_active = points.inactive == ""
    places = {"x": points.x.where(is_active), "y": points.y.where(is_active)}
    return pd.DataFrame(points[[*_ADDRESS, "esn", "community"]]).assign(**places, in_ali=False)


def _reserved(gis: Gis, reserved: Sequence[Reservation]) -> pd.DataFrame:
    """Where the GIS has the address by now, its own point says where it stands."""
    rows = [
        (*each.address[:4], each.esn, each.community, *gis.ground.metres(each.longitude, each.latitude), False)
        for each in reserved
    ]
    table = pd.DataFrame(rows, columns=[*Address._fields[:4], "esn", "community", "x", "y", "in_ali"])
    mapped = gis.address_points[is_in(gis.address_points.street, table["street"])]
    is_mapped = pd.MultiIndex.from_frame(table[_ADDRESS]).isin(pd.MultiIndex.from_frame(mapped[_ADDRESS]))
    return table[~is_mapped]
