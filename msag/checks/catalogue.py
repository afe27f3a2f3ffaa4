"""Every check. A profile's ``[checks]`` table turns on a state's own, and may change any section or severity."""

from collections.abc import Callable
from typing import NamedTuple

from geocoder.gis.profiles import Profile
from msag.checks import addressing, boundaries, deliveries, fields, network, points
from msag.checks.survey import ADVICE, CRITICAL, WARNING, Findings, Survey

OWN_LAYER, STATE_ONLY, GOOD_PRACTICE = "the layer's section", "a state's own", "Good practice"


class Check(NamedTuple):
    run: Callable[[Survey], Findings]
    title: str
    severity: str
    source: str

    @property
    def code(self) -> str:
        return self.run.__name__

    def applies(self, profile: Profile) -> bool:
        if self.code == "coordinate_system":
            return bool(profile.crs)
        return self.source != STATE_ONLY or self.code in profile.checks

    def severity_under(self, profile: Profile) -> str:
        return profile.checks.get(self.code, {}).get("severity", self.severity)

    def section(self, profile: Profile, kind: str = "") -> str:
        """Cite the profile's own section where it has one, else the standard that the check comes from."""
        own = {"id_form": profile.id_section, "coordinate_system": profile.crs_section}.get(self.code, "")
        own = profile.checks.get(self.code, {}).get("section", own)
        if (
            not own
            and kind in profile.layers
            and (self.source == OWN_LAYER or self.run in _BY_LAYER)
            and profile.name != "missouri"
        ):
            own = profile.layers[kind].section
        return f"{profile.title} {own}" if own else profile.title if self.source == OWN_LAYER else self.source


_BY_LAYER = (fields.field_format, fields.mandatory_value, fields.domain)

CHECKS = (
    Check(fields.required_layer, "Required layer missing", CRITICAL, OWN_LAYER),
    Check(fields.field_format, "Field format", CRITICAL, "Missouri §13.2"),
    Check(fields.unique_id, "Duplicate ID", CRITICAL, "Missouri §13.2"),
    Check(fields.mandatory_value, "Mandatory value missing", CRITICAL, "Missouri §13.2"),
    Check(fields.domain, "Value outside its domain", WARNING, "Missouri §13.2"),
    Check(boundaries.boundary_overlap, "Boundaries overlap", CRITICAL, "Missouri §13.3"),
    Check(boundaries.boundary_coverage, "Provisioning boundary not covered", CRITICAL, "Missouri §13.3"),
    Check(boundaries.boundary_gap, "Gap between boundaries", WARNING, "Missouri §13.3"),
    Check(points.duplicate_address, "Address found more than once", CRITICAL, "Missouri §13.4"),
    Check(boundaries.point_outside, "Point outside the provisioning boundary", CRITICAL, "Missouri §13.4"),
    Check(points.full_address, "Full address differs from its parts", WARNING, "Missouri §13.4"),
    Check(boundaries.point_zone, "Point's zone differs from the polygon", WARNING, "Missouri §13.4"),
    Check(addressing.range_overlap, "Ranges overlap", CRITICAL, "Missouri §13.5"),
    Check(boundaries.road_outside, "Road outside the provisioning boundary", CRITICAL, "Missouri §13.5"),
    Check(boundaries.road_crosses_boundary, "Road crosses a boundary", WARNING, "Missouri §13.5"),
    Check(addressing.from_above_to, "FROM is higher than TO", WARNING, "Missouri §13.5"),
    Check(addressing.full_street_name, "Full street name differs from its parts", WARNING, "Missouri §13.5"),
    Check(network.line_direction, "Drawn against its addresses", WARNING, "Missouri §13.5"),
    Check(network.one_way, "One-way values conflict", WARNING, "Missouri §13.5"),
    Check(addressing.range_gap, "Gap between ranges", WARNING, "Missouri §13.5"),
    Check(addressing.side_parity, "Parity conflicts with the range", WARNING, "Missouri §13.5"),
    Check(network.not_snapped, "Not snapped", WARNING, "Missouri §13.5"),
    Check(addressing.zero_in_range, "Zero at one end of a range", WARNING, "Missouri §13.5"),
    Check(boundaries.road_zone, "Road's zone differs from the polygon", WARNING, "Missouri §13.5"),
    Check(fields.id_form, "ID not in the standard's form", WARNING, OWN_LAYER),
    Check(fields.coordinate_system, "Not in the standard's coordinate system", WARNING, OWN_LAYER),
    Check(deliveries.id_persists, "ID did not persist", WARNING, GOOD_PRACTICE),
    Check(addressing.legacy_agrees, "Legacy name differs from the spelled-out one", WARNING, STATE_ONLY),
    Check(network.dangle, "Dead end without an exception", WARNING, STATE_ONLY),
    Check(points.segment_link, "Point linked to the wrong segment or side", WARNING, STATE_ONLY),
    Check(network.stacked_border, "Stacked border roads disagree", WARNING, STATE_ONLY),
    Check(addressing.confusable_names, "Confusable street names", ADVICE, STATE_ONLY),
    Check(network.stacked_centerlines, "Stacked centerlines not tied together", WARNING, STATE_ONLY),
    Check(fields.punctuation, "Banned punctuation", WARNING, STATE_ONLY),
    Check(fields.hidden_characters, "Hidden characters", WARNING, STATE_ONLY),
    Check(fields.esn_digits, "ESN not three digits", WARNING, STATE_ONLY),
    Check(points.primary_address, "Units without a primary point", WARNING, STATE_ONLY),
    Check(points.unit_fields, "Unit fields disagree", WARNING, STATE_ONLY),
    Check(fields.dates, "Effective and expiry dates", WARNING, STATE_ONLY),
    Check(boundaries.outer_boundary, "Outer boundary differs from the PSAP's", WARNING, STATE_ONLY),
    Check(boundaries.neighbour_boundary, "Gap or overlap with a neighbour", WARNING, STATE_ONLY),
    Check(points.access_point, "Access point in the submission", WARNING, STATE_ONLY),
    Check(points.points_out_of_order, "Point out of order", ADVICE, GOOD_PRACTICE),
    Check(points.fishbones_cross, "Fishbones cross", ADVICE, GOOD_PRACTICE),
    Check(network.cutback, "Cutback", ADVICE, GOOD_PRACTICE),
    Check(network.invalid_geometry, "Invalid geometry", WARNING, GOOD_PRACTICE),
    Check(fields.orphan_alias, "Alias with no road", ADVICE, GOOD_PRACTICE),
)
