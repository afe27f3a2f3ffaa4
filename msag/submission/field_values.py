"""What a layer has to put into each of a standard's fields."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile, find_field
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features, Segments
from geocoder.network.sides import Hand
from msag.checks.cells import cells_under, readable_headers
from msag.submission.name_parts import name_parts
from msag.submission.standard_ids import standard_ids
from parsing.columnar.frames import choose, constant, number_text, per_value, phrase, pick, texts
from parsing.text import PARITY_LETTERS

_FEWEST_ESN_DIGITS = 3
_MOST_ESN_DIGITS = 5
_DEGREE_DECIMALS = 7  # about a centimetre
_COUNTRY = "US"

ByRole = dict[str, pd.Series]


class FieldValues:
    """One layer's values as text, for all its features. What is worked out comes before what the layer has written."""

    def __init__(self, gis: Gis, layer: Layer[Features], profile: Profile, agency: str) -> None:
        self._gis = gis
        self._layer = layer
        self._profile = profile
        self._agency = agency
        self._index = layer.features.index
        self._headers = _headers_by_role(layer)
        self._worked_out = self._defaults() | name_parts(layer, self._roles_of(layer.kind))
        self._worked_out |= self._of_roads() if layer.kind == "roads" else self._of_points()

    def of(self, name: str, rule: FieldRule) -> pd.Series:
        """Return the values for one of the standard's fields. One without a role is copied from its namesake."""
        if rule.role in self._worked_out:
            return self._worked_out[rule.role]
        if rule.role:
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
        return {
            hand.role("from"): texts(ranges["start"]),
            hand.role("to"): texts(ranges["end"]),
            hand.role("parity"): per_value(ranges["parity"], PARITY_LETTERS.get),
        }

    def _of_points(self) -> ByRole:
        values = self._zone(None) | self._address() | self._coordinates()
        if self._gis.roads and "roads" in self._profile.layers:
            values |= self._links(self._gis.roads)
        return values

    def _address(self) -> ByRole:
        points = self._gis.address_points
        number = number_text(points.number)
        spelled_street = self._worked_out.get("spelled_full_street", points.street)
        values = {
            "number": number,
            "suffix": points.suffix,
            "address": phrase(number, points.suffix, points.street),
            "spelled_address": phrase(number, points.suffix, spelled_street),
        }
        if "unit_type" not in self._roles_of("points"):
            values["unit"] = points.unit
        return values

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


def _headers_by_role(layer: Layer[Features]) -> dict[str, str]:
    """A layer's own standard knows roles that no comparison needs, and so were not recognized."""
    ruled = layer.schema.fields_in(layer.kind, readable_headers(layer)) if layer.schema else {}
    return {rule.role: header for header, rule in ruled.items() if rule.role} | layer.columns.chosen
