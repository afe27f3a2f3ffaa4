"""The fields that say where a feature lies, from the polygons around it."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis
from geocoder.network.ground import Places, only
from geocoder.network.sides import Hand, sided
from msag.submission.written import ByMeaning, Written, first_filled
from parsing.columnar.frames import pick, texts

_SIDE_PROBE = 5.0  # metres beside a segment's middle, as when its zone is read from the ESN areas
_WHOLLY = 0.99  # of an area must lie in another to take its name; the rest is slivers
_COUNTRY = "US"
_UNINCORPORATED = "Unincorporated"
_OUTLINES = ("county", "provisioning", "psap", "zones")
_OWN_NAME = {"county": "county", "municipalities": "municipality"}


class Surroundings:
    """The county's polygons, and their values as they are written."""

    def __init__(self, gis: Gis, layers: dict[str, Written], state: str) -> None:
        self._state = state
        self._gis = gis
        self._layers = layers

    def of(self, written: Written) -> ByMeaning:
        """Return the places of a layer's points, of its segments' sides, or of its areas."""
        layer = written.layer
        if layer.kind == "roads":
            return {name: values for hand in Hand for name, values in self._of_side(written, hand).items()}
        if layer.kind == "points":
            places = layer.features["x"].to_numpy(), layer.features["y"].to_numpy()
            values = self._with_own_zone(written, self._at(written, places), "")
            return values | {"county": first_filled(values["county"], self._county_of_sides(written))}
        return self._of_areas(written) if layer.kind != "aliases" else {}

    def _county_of_sides(self, written: Written) -> pd.Series:
        """Without a county boundary, a point is in the county of the road side that holds its number."""
        gis = self._gis
        if "county" in self._layers or "roads" not in self._layers:
            return written.blank
        left, right = (self._layers["roads"].meant(hand.role("county")) for hand in Hand)
        counties = sided(left, right, gis.sides).to_frame("county")
        return pick(counties, gis.road_index.holder(gis.point_records), written.index)["county"]

    def _of_side(self, written: Written, hand: Hand) -> ByMeaning:
        offset = _SIDE_PROBE if hand is Hand.LEFT else -_SIDE_PROBE
        places = self._gis.centerlines.position(np.arange(len(written.index)), 0.5, offset)
        values = {hand.role(name): each for name, each in self._at(written, places).items()}
        values = self._with_own_zone(written, values, hand.role(""))
        is_left_blank = written.is_native & _has_no_range(written, hand)  # as on a bridge: Tennessee §5.7
        optional = [name for name in values if name in written.wanted and written.wanted[name].need != "mandatory"]
        return values | {name: values[name].mask(is_left_blank, "") for name in optional}

    def _with_own_zone(self, written: Written, values: ByMeaning, ending: str) -> ByMeaning:
        """What was read as a feature's zone or state, from whichever columns, comes before the polygons."""
        layer = written.layer
        own = [field + ending for field in ("esn", "community", "state") if field not in layer.from_areas]
        return values | {role: first_filled(layer.text(role), values[role]) for role in own}

    def _at(self, written: Written, places: Places) -> ByMeaning:
        inside = {
            kind: each.layer.areas.containing(*places)
            for kind, each in self._layers.items()
            if len(each.layer.shapes) and kind != "roads"
        }

        def value(kind: str, meaning: str) -> pd.Series:
            return self._taken(kind, meaning, inside.get(kind), written)

        return self._nation(written) | {
            "county": first_filled(value("county", "name"), value("municipalities", "county")),
            "municipality": value("municipalities", "name").mask(
                self._is_unincorporated(written, inside), _UNINCORPORATED
            ),
            "psap_name": first_filled(value("psap", "name"), _psap_name(value("zones", "psap"))),
            "esn": value("zones", "esn"),
            "community": value("zones", "community").str.upper(),
        }

    def _nation(self, written: Written) -> ByMeaning:
        return {"country": written.constant(_COUNTRY), "state": written.constant(self._state)}

    def _is_unincorporated(self, written: Written, inside: dict[str, np.ndarray]) -> np.ndarray:
        """Beyond the county, its municipal boundaries prove nothing. A standard that allows a blank gets one."""
        rule = written.wanted.get("municipality") or written.wanted.get("municipality_left")
        if "municipalities" not in inside or not rule or rule.need != "mandatory":
            return np.zeros(len(written.index), bool)
        outlines = [inside[kind] >= 0 for kind in _OUTLINES if kind in inside]
        is_within = outlines[0] if outlines else written.layer.features.longitude.notna().to_numpy()
        return (inside["municipalities"] < 0) & is_within

    def _taken(self, kind: str, meaning: str, rows: np.ndarray | None, written: Written) -> pd.Series:
        if rows is None:
            return written.constant("")
        areas = self._layers[kind]
        values = name_of(areas) if meaning == "name" else areas.meant(meaning)
        return texts(np.array([*values.tolist(), ""], object)[rows], written.index)

    def _of_areas(self, written: Written) -> ByMeaning:
        kind = written.layer.kind
        values = self._nation(written) | {"name": name_of(written), "zone": written.meant("esn")}
        around = {"zones": SERVICES, "municipalities": ("county",)}.get(kind, ())
        for other in around:
            if other in self._layers and self._layers[other].layer.source.identity != written.layer.source.identity:
                values[other] = self._taken(other, "name", self._holders(written, other), written)
        if kind == "zones":  # Oklahoma §3.03 shows an ESN area under its PSAP's name
            values["name"] = first_filled(values.get("psap", written.blank), _psap_name(written.meant("psap")))
        return values | ({_OWN_NAME[kind]: values["name"]} if kind in _OWN_NAME else {})

    def _holders(self, written: Written, kind: str) -> np.ndarray:
        """Return the area of another layer in which each of a layer's areas lies wholly, or -1."""
        layer = self._layers[kind].layer
        own, others = shapely.make_valid(written.layer.shapes), shapely.make_valid(only(layer.shapes, layer.active))
        inner, outer = shapely.STRtree(others).query(own, "intersects")
        is_within = shapely.area(shapely.intersection(own[inner], others[outer])) >= _WHOLLY * shapely.area(own[inner])
        holders = np.full(len(own), -1)
        holders[inner[is_within]] = outer[is_within]
        return holders


def _psap_name(psaps: pd.Series) -> pd.Series:
    """An ESN area may give its PSAP by number, which is no name."""
    return psaps.mask(psaps.str.isdecimal(), "")


def _has_no_range(roads: Written, hand: Hand) -> np.ndarray:
    ends = roads.layer.features[[hand.role("from"), hand.role("to")]]
    return (ends <= 0).all(axis=1).to_numpy()


def name_of(areas: Written) -> pd.Series:
    """A county's name is in its county field, and a municipality's never is."""
    kind = areas.layer.kind
    names = areas.meant("name")
    return first_filled(areas.meant(_OWN_NAME[kind]), names) if kind in _OWN_NAME else names
