"""What a layer has to put into each of a standard's fields."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile, find_field
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features, Segments
from geocoder.network.sides import Hand
from msag.checks.cells import cells_under, headers_by_role, readable_headers
from msag.submission.name_parts import name_parts
from msag.submission.standard_ids import standard_ids
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import choose, constant, number_text, per_value, phrase, pick, texts
from parsing.house_numbers import written_numbers
from parsing.subaddresses import subaddress
from parsing.text import PARITY_LETTERS

_FEWEST_ESN_DIGITS = 3
_MOST_ESN_DIGITS = 5
_DEGREE_DECIMALS = 7  # about a centimetre
_COUNTRY = "US"
_ALSO_BY_NAME = ("locality", "travel")  # roles that only a standard gives a field
_PARTS = {"building": "BLDG", "floor": "FL", "room": "RM"}

ByRole = dict[str, pd.Series]


class FieldValues:
    """One layer's values as text, for all its features. What is worked out comes before what the layer has written."""

    def __init__(self, gis: Gis, layer: Layer[Features], profile: Profile, agency: str) -> None:
        self._gis = gis
        self._layer = layer
        self._profile = profile
        self._agency = agency
        self._index = layer.features.index
        self._headers = headers_by_role(layer)
        self._worked_out = self._defaults() | name_parts(layer, self._roles_of(layer.kind))
        self._worked_out |= self._of_roads() if layer.kind == "roads" else self._of_points()

    def of(self, name: str, rule: FieldRule) -> pd.Series:
        """Return the values for one of the standard's fields. One without a role is copied from its namesake."""
        if rule.role in self._worked_out:
            return self._worked_out[rule.role]
        if rule.role and (rule.role in self._headers or not rule.role.startswith(_ALSO_BY_NAME)):
            return self._written(rule.role)
        header = find_field(name, readable_headers(self._layer))
        return cells_under(self._layer, header) if header else self._constant("")

    def _written(self, role: str) -> pd.Series:
        if role not in self._headers:
            return self._constant("")
        return cells_under(self._layer, self._headers[role]).str.strip()

    def _written_or(self, role: str, default: pd.Series | str) -> pd.Series:
        written = self._written(role)
        return written.where(written != "", default)

    def _constant(self, value: str) -> pd.Series:
        return constant(value, self._index)

    def _roles_of(self, kind: str) -> set[str]:
        return {rule.role for rule in self._profile.layers[kind].fields.values()}

    def _defaults(self) -> ByRole:
        """The fields that say whose a feature is, and what state it is in."""
        agencies = self._written_or("agency", self._agency)
        in_use = next(iter(self._profile.domains.get("status", [""])))
        return {
            "agency": agencies,
            "owner": self._written_or("owner", self._agency),
            "id": standard_ids(self._layer, self._profile, agencies),
            "local_id": self._written_or("local_id", self._layer.features.id),
            "updated": self._written_or("updated", datetime.now(UTC).isoformat(timespec="seconds")),
            "submit": self._written_or("submit", "Y"),
            "topology": self._written_or("topology", "NO_EXCEPTION"),
            "status": self._constant(in_use),
            "segment": self._constant(""),  # a link as written names a road by the ID that it had in the source
        }

    def _zone(self, hand: Hand | None) -> ByRole:
        """The fields that say where a point, or one side of a road, lies."""

        def role(name: str) -> str:
            return hand.role(name) if hand else name

        esn = self._layer.text(role("esn"))
        digits = self._profile.esn_digits or _MOST_ESN_DIGITS
        return {
            role("country"): self._written_or(role("country"), _COUNTRY),
            role("state"): self._written_or(role("state"), self._gis.state or self._profile.state),
            role("esn"): esn.str.zfill(_FEWEST_ESN_DIGITS).str[-digits:].where(esn != "", ""),
            role("community"): self._layer.text(role("community")),
        }

    def _of_roads(self) -> ByRole:
        values: ByRole = {}
        for hand in Hand:
            values |= self._zone(hand) | self._range(hand)
        return values

    def _range(self, hand: Hand) -> ByRole:
        sides = self._gis.sides[self._gis.sides.hand == hand]
        ranges = sides[["segment", "start", "end"]].assign(parity=sides.parity.where(sides.high >= 0, 0))
        ranges = ranges.set_index("segment").reindex(self._index, fill_value=0)
        prefix = self._layer.text(hand.role("prefix"))
        of_range = prefix.where(ranges[["start", "end"]].max(axis=1) > 0, "")
        return {
            hand.role("prefix"): prefix,
            hand.role("from"): self._numbers(hand.role("prefix"), of_range, ranges["start"]),
            hand.role("to"): self._numbers(hand.role("prefix"), of_range, ranges["end"]),
            hand.role("parity"): per_value(ranges["parity"], PARITY_LETTERS.get),
        }

    def _numbers(self, prefix_role: str, prefixes: pd.Series, numbers: pd.Series) -> pd.Series:
        """Where the standard has no field for a prefix it stays in the number, even one that must then be left null."""
        if prefix_role in self._roles_of(self._layer.kind):
            return number_text(numbers)
        return written_numbers(prefixes, numbers, self._gis.hyphen_digits)

    def _of_points(self) -> ByRole:
        values = self._zone(None) | self._address() | self._subaddress() | self._coordinates()
        if self._gis.roads and "roads" in self._profile.layers:
            values |= self._links(self._gis.roads)
        return values

    def _address(self) -> ByRole:
        points = self._gis.address_points
        whole = written_numbers(points.prefix, points.number, self._gis.hyphen_digits)
        spelled_street = self._worked_out.get("spelled_full_street", points.street)
        return {
            "prefix": points.prefix,
            "number": self._numbers("prefix", points.prefix, points.number),
            "suffix": points.suffix,
            "address": phrase(whole, points.suffix, points.street),
            "spelled_address": phrase(whole, points.suffix, spelled_street),
        }

    def _subaddress(self) -> ByRole:
        """Give each part its own field. One that has none in the standard stays with the unit."""
        points = self._gis.address_points
        roles = self._roles_of("points")
        is_divided = per_value(points.unit, _has_other_parts, bool)
        values = {part: self._written_or(part, points[part]).mask(is_divided, points[part]) for part in _PARTS}
        homeless = [
            (f"{sign} " + points[part]).where(points[part] != "", "")
            for part, sign in _PARTS.items()
            if part not in roles
        ]
        if "unit_type" in roles:
            return values | {"unit_type": points.unit_type, "unit": phrase(points.unit_id, *homeless)}
        unit = points.unit.where(~is_divided & (points.unit != ""), phrase(points.unit_type, points.unit_id))
        unit_type = per_value(points.unit_type, lambda sign: v.UNITS[sign].long if sign else "")
        return values | {
            "unit": phrase(unit, *homeless),
            "unit_designator": self._written_or("unit_designator", unit_type),
            "unit_value": self._written_or("unit_value", points.unit_id),
        }

    def _coordinates(self) -> ByRole:
        points = self._gis.address_points
        longitude, latitude = np.round(self._gis.ground.degrees(points.x.tolist(), points.y.tolist()), _DEGREE_DECIMALS)
        return {"longitude": texts(longitude, self._index), "latitude": texts(latitude, self._index)}

    def _links(self, roads: Layer[Segments]) -> ByRole:
        """The segment and the side that hold each point."""
        held = pick(self._gis.sides[["segment", "hand"]], self._gis.road_index.holder(self._gis.point_records))
        names = pick(self._link_names(roads).to_frame("name"), held["segment"])
        letters = {"L": held["hand"] == Hand.LEFT, "R": held["hand"] == Hand.RIGHT}
        return {"segment": names["name"], "segment_side": choose(self._index, letters)}

    def _link_names(self, roads: Layer[Segments]) -> pd.Series:
        """Return what the standard's points call each segment."""
        if "stack" in self._roles_of("roads"):
            return roads.text("stack")
        agency = next(iter(self._worked_out["agency"]), self._agency)
        return standard_ids(roads, self._profile, constant(agency, roads.features.index))


def _has_other_parts(unit: str) -> bool:
    parts = subaddress(unit)
    return bool(parts.building or parts.floor or parts.room)
