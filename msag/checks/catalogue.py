"""Every check. A profile's ``[checks]`` table turns on a state's own, and may change any section or severity.

To add one, write its function, list it here, and give each new `Fault` its sentence in `msag.reports.findings_words`.
"""

from collections.abc import Callable
from typing import NamedTuple

from geocoder.gis.profiles import Profile, built_in
from msag.checks import (
    boundaries,
    containment,
    counties,
    crossings,
    derived,
    edge_areas,
    edge_ranges,
    edge_roads,
    esn_areas,
    fields,
    full_addresses,
    geometry,
    ids,
    islands,
    lettering,
    links,
    metadata,
    names,
    network,
    parity_sides,
    personal,
    points,
    points_on_roads,
    ranges,
    stacked,
    strays,
    unrouted,
    values,
)
from msag.checks.codes import Severity
from msag.checks.found import Yielded
from msag.checks.survey import Survey
from parsing.errors import InputError

CRITICAL = Severity.CRITICAL
WARNING = Severity.WARNING
ADVICE = Severity.ADVICE

# Where a check comes from, if not from a section of one standard.
OWN_LAYER = "the layer's section"
STATE_ONLY = "a state's own"
GOOD_PRACTICE = "Good practice"
OUR_ADVICE = "Our advice, not the standard's"

# An entry in a profile's checks which says that the table is complete, and may give the rest one severity.
_OTHERS = "others"

# Oklahoma's TopoExcept values (§2.16).
_DANGLE = "DANGLE|BOTH"
_INSIDE = "INSIDE|BOTH"


class Check(NamedTuple):
    run: Callable[[Survey], Yielded]
    title: str
    severity: Severity
    source: str
    by_layer: bool = False
    """Whether a standard's section on a layer is the better citation for a finding in that layer."""
    by_field: bool = False
    """Whether its section on a field, if the profile has it, is better still."""
    topology: str = ""
    """A pattern for the values of a topology field that except a feature from it."""

    @property
    def code(self) -> str:
        return self.run.__name__

    def applies(self, profile: Profile) -> bool:
        if self.run is fields.coordinate_system:
            return bool(profile.crs)
        return self.source != STATE_ONLY or self.code in profile.checks

    def _exempts(self, profile: Profile, kind: str) -> bool:
        """Say whether the standard asks for this check in other layers, but not in one."""
        return profile.checks.get(self.code, {}).get(kind) == ""

    def is_advice_under(self, profile: Profile) -> bool:
        """Say whether the profile lists all of its standard's checks, and gives this one no place in the standard."""
        if "severity" not in profile.checks.get(_OTHERS, {}):
            return False
        return not self._own_section(profile) and not (self._is_about_layers and self.code in profile.checks)

    def severity_under(self, profile: Profile, kind: str = "") -> Severity:
        if self._exempts(profile, kind):
            return ADVICE
        usual = profile.checks[_OTHERS]["severity"] if self.is_advice_under(profile) else self.severity
        written = self._setting(profile, "severity", usual)
        if written not in list(Severity):
            raise InputError(
                f"The {profile.title} profile gives {self.code} the severity '{written}'. "
                f"Choose from {', '.join(Severity)}."
            )
        return Severity(written)

    def section(self, profile: Profile, kind: str = "", header: str = "") -> str:
        """Cite the profile's own section. Only a profile that does not list its checks borrows another's."""
        if self.is_advice_under(profile) or self._exempts(profile, kind):
            return OUR_ADVICE
        own = self._field_section(profile, kind, header) or self._setting(profile, kind, self._own_section(profile))
        own = own or self._layer_section(profile, kind)
        if own:
            return f"{profile.title} {own}"
        if _OTHERS in profile.checks and not self.source.startswith(profile.title):
            return profile.title if self._is_about_layers else GOOD_PRACTICE
        return profile.title if self.source == OWN_LAYER else self.source

    @property
    def _is_about_layers(self) -> bool:
        return self.by_layer or self.source == OWN_LAYER

    def _own_section(self, profile: Profile) -> str:
        stated_apart = {"id_form": profile.id_section, "coordinate_system": profile.crs_section}
        return self._setting(profile, "section", stated_apart.get(self.code, ""))

    def _field_section(self, profile: Profile, kind: str, header: str) -> str:
        rule = profile.fields_in(kind, [header]).get(header) if self.by_field else None
        return rule.section if rule else ""

    def _layer_section(self, profile: Profile, kind: str) -> str:
        # A user's copy of a standard whose checks these are may be older than this setting.
        is_its_own = self.source.startswith(profile.title) and profile.name in built_in()
        cites = self._setting(profile, "cites", "check" if is_its_own else "layer")
        can_cite_layer = kind in profile.layers and self._is_about_layers
        return profile.layers[kind].section if can_cite_layer and cites == "layer" else ""

    def _setting(self, profile: Profile, name: str, otherwise: str) -> str:
        return profile.checks.get(self.code, {}).get(name, otherwise)


CHECKS = (
    Check(fields.required_layer, "Required layer missing", CRITICAL, OWN_LAYER),
    Check(fields.field_format, "Field format", CRITICAL, "Missouri §13.2", by_layer=True),
    Check(ids.unique_id, "Duplicate ID", CRITICAL, "Missouri §13.2"),
    Check(fields.mandatory_value, "Mandatory value missing", CRITICAL, "Missouri §13.2", by_layer=True, by_field=True),
    Check(values.domain, "Value outside its domain", WARNING, "Missouri §13.2", by_layer=True, by_field=True),
    Check(boundaries.boundary_overlap, "Boundaries overlap", CRITICAL, "Missouri §13.3"),
    Check(boundaries.boundary_coverage, "Provisioning boundary not covered", CRITICAL, "Missouri §13.3"),
    Check(boundaries.boundary_gap, "Gap between boundaries", WARNING, "Missouri §13.3"),
    Check(points.duplicate_address, "Address found more than once", CRITICAL, "Missouri §13.4"),
    Check(
        containment.point_outside,
        "Point outside the provisioning boundary",
        CRITICAL,
        "Missouri §13.4",
        topology=_INSIDE,
    ),
    Check(full_addresses.full_address, "Full address differs from its parts", WARNING, "Missouri §13.4"),
    Check(containment.point_zone, "Point's zone differs from the polygon", WARNING, "Missouri §13.4"),
    Check(ranges.range_overlap, "Ranges overlap", CRITICAL, "Missouri §13.5"),
    Check(
        containment.road_outside, "Road outside the provisioning boundary", CRITICAL, "Missouri §13.5", topology=_INSIDE
    ),
    Check(containment.road_crosses_boundary, "Road crosses a boundary", WARNING, "Missouri §13.5"),
    Check(ranges.from_above_to, "FROM is higher than TO", WARNING, "Missouri §13.5"),
    Check(names.full_street_name, "Full street name differs from its parts", WARNING, "Missouri §13.5"),
    Check(network.line_direction, "Drawn against its addresses", WARNING, "Missouri §13.5"),
    Check(network.one_way, "One-way values conflict", WARNING, "Missouri §13.5"),
    Check(ranges.range_gap, "Gap between ranges", WARNING, "Missouri §13.5"),
    Check(ranges.side_parity, "Parity conflicts with the range", WARNING, "Missouri §13.5"),
    Check(network.not_snapped, "Not snapped", WARNING, "Missouri §13.5", topology=_DANGLE),
    Check(ranges.zero_in_range, "Zero at one end of a range", WARNING, "Missouri §13.5"),
    Check(ranges.range_prefix, "Range has two number prefixes", WARNING, GOOD_PRACTICE),
    Check(containment.road_zone, "Road's zone differs from the polygon", WARNING, "Missouri §13.5"),
    Check(ids.id_form, "ID not in the standard's form", WARNING, OWN_LAYER),
    Check(fields.coordinate_system, "Not in the standard's coordinate system", WARNING, OWN_LAYER),
    Check(ids.id_persists, "ID did not persist", WARNING, GOOD_PRACTICE),
    Check(names.legacy_agrees, "Legacy name differs from the spelled-out one", WARNING, STATE_ONLY),
    Check(network.dangle, "Dead end without an exception", WARNING, STATE_ONLY, topology=_DANGLE),
    Check(points.segment_link, "Point linked to the wrong segment or side", WARNING, STATE_ONLY),
    Check(stacked.stacked_border, "Stacked border roads disagree", WARNING, STATE_ONLY),
    Check(names.confusable_names, "Confusable street names", ADVICE, STATE_ONLY),
    Check(stacked.stacked_centerlines, "Stacked centerlines not tied together", WARNING, STATE_ONLY),
    Check(
        values.value_form, "Agency, URI or number not in its form", WARNING, STATE_ONLY, by_layer=True, by_field=True
    ),
    Check(lettering.letter_case, "Letter case", WARNING, STATE_ONLY, by_layer=True, by_field=True),
    Check(lettering.character_set, "Character not allowed", WARNING, STATE_ONLY),
    Check(lettering.abbreviation, "Abbreviation in a spelled-out name", WARNING, STATE_ONLY),
    Check(counties.county_name, "County name", WARNING, STATE_ONLY),
    Check(derived.coordinate_fields, "Coordinates differ from the point", WARNING, STATE_ONLY),
    Check(derived.derived_fields, "Field differs from those it repeats", WARNING, STATE_ONLY, by_field=True),
    Check(personal.personal_data, "Personal data", WARNING, STATE_ONLY),
    Check(links.segment_id, "Segment ID shared by separate roads", WARNING, STATE_ONLY),
    Check(points_on_roads.road_agrees, "Point's zone differs from its road's", WARNING, STATE_ONLY),
    Check(points_on_roads.point_on_road, "Point does not fit its road", WARNING, STATE_ONLY),
    Check(lettering.punctuation, "Banned punctuation", WARNING, STATE_ONLY),
    Check(lettering.hidden_characters, "Hidden characters", WARNING, STATE_ONLY),
    Check(values.esn_digits, "ESN not three digits", WARNING, STATE_ONLY),
    Check(points.primary_address, "Units without a primary point", WARNING, STATE_ONLY),
    Check(points.unit_fields, "Unit fields disagree", WARNING, STATE_ONLY),
    Check(fields.dates, "Effective and expiry dates", WARNING, STATE_ONLY),
    Check(boundaries.outer_boundary, "Outer boundary differs from the PSAP's", WARNING, STATE_ONLY),
    Check(esn_areas.esn_boundary, "Outer boundary differs from the ESN areas'", ADVICE, GOOD_PRACTICE),
    Check(esn_areas.esn_agencies, "ESN spans two agencies", WARNING, GOOD_PRACTICE),
    Check(islands.boundary_island, "Island or hole in a boundary", ADVICE, GOOD_PRACTICE),
    Check(unrouted.outside_area, "Outside the PSAP or ESN areas", WARNING, GOOD_PRACTICE, topology=_INSIDE),
    Check(crossings.intersection_split, "Not split at an intersection", WARNING, GOOD_PRACTICE),
    Check(parity_sides.parity_sides, "Odd and even change sides", ADVICE, GOOD_PRACTICE),
    Check(edge_areas.neighbour_boundary, "Gap or overlap with a neighbor", WARNING, GOOD_PRACTICE),
    Check(edge_roads.neighbour_ends, "Road does not meet the neighbor's", WARNING, GOOD_PRACTICE, topology=_DANGLE),
    Check(edge_ranges.neighbour_ranges, "Range conflicts with the neighbor's", WARNING, GOOD_PRACTICE),
    Check(points.access_point, "Access point in the submission", WARNING, STATE_ONLY),
    Check(metadata.metadata_present, "Metadata missing", WARNING, STATE_ONLY),
    Check(strays.points_out_of_order, "Point out of order", ADVICE, GOOD_PRACTICE),
    Check(strays.fishbones_cross, "Fishbones cross", ADVICE, GOOD_PRACTICE),
    Check(geometry.cutback, "Cutback", ADVICE, GOOD_PRACTICE),
    Check(geometry.invalid_geometry, "Invalid geometry", WARNING, GOOD_PRACTICE),
    Check(names.orphan_alias, "Alias with no road", ADVICE, GOOD_PRACTICE),
)
