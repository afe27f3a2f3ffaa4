"""The sentence for each kind of finding, and the words for what a check lacks."""

from msag.checks.codes import Fault, Lack

SENTENCES = {
    Fault.LAYER_MISSING: "The standard requires {required_layer} ({expected}), and there are none.",
    Fault.LAYER_NOT_IN_USE: "The standard requires {required_layer}, but every one in this layer is {alternatives}.",
    Fault.METADATA_MISSING: "The layer has no metadata that describes it. An exported submission has it.",
    Fault.FIELDS_MISSING: "The layer lacks these required fields: {fields}.",
    Fault.FIELDS_MISTYPED: "Fields are of the wrong type: {types}.",
    Fault.VALUE_TOO_LONG: "{field} is longer than {number} characters{quoted}",
    Fault.VALUE_MISSING: "{field} is mandatory, but blank.",
    Fault.VALUE_OUTSIDE_DOMAIN: "{field} is '{value}', which the standard does not allow.{choices}",
    Fault.OTHER_COORDINATE_SYSTEM: "The layer is in {value}; the standard wants {expected} for submission.",
    Fault.NEVER_IN_USE: "It expires on or before the day it takes effect, so it is never in use.",
    Fault.EXPIRED: "It has expired, but is still in the layer.",
    Fault.UPDATED_IN_FUTURE: "{field} is {value}, which is in the future.",
    Fault.BANNED_PUNCTUATION: "{field} is '{value}', with banned punctuation: {punctuation}",
    Fault.HIDDEN_CHARACTER: "{field} has a stray space, line break or other hidden character.",
    Fault.ESN_LENGTH: "{field} is '{value}'; it must have exactly {number} digits.",
    Fault.LAYER_MISNAMED: "The layer is named {value}; the standard requires the name {expected}.",
    Fault.VALUE_NOT_YET_LISTED: (
        "{field} is '{value}', which is not in the standard's list. Ask the state whether it has been added.{choices}"
    ),
    Fault.VALUE_UNWANTED: "{field} is '{value}'; the standard does not use this field, so leave it blank.",
    Fault.LOW_ABOVE_HIGH: "{field} is {value}, which is higher than {label}, {expected}.",
    Fault.NOT_AN_AGENCY: "{field} is '{value}'; it must be the agency's domain name, such as county911.example.gov.",
    Fault.NOT_A_URI: "{field} is '{value}'; it must be a full web address, such as https://example.gov/fire.",
    Fault.NOT_A_ROUTE: (
        "{field} is '{value}'; it must be a SIP or telephone URI, such as sip:sos@example.gov or tel:+12025550100."
    ),
    Fault.NOT_DIALABLE: "{field} is '{value}'; it must be only the keys that are dialed, such as 911.",
    Fault.LETTER_CASE: "{field} is '{value}'; the standard writes it '{expected}'.",
    Fault.NOT_TITLE_CASE: "{field} is '{value}'; the standard wants title case, as in {titled}",
    Fault.NOT_ASCII: "{field} may hold only plain keyboard characters, but has: {punctuation}",
    Fault.PICTOGRAPH: "{field} has a symbol that the standard does not allow: {punctuation}",
    Fault.ABBREVIATED: "{field} is '{value}'; the standard wants this spelled out: {punctuation}",
    Fault.COUNTY_UNKNOWN: "{field} is '{value}', which is not how the standard names a county. Is it {alternatives}?",
    Fault.COUNTY_ELSEWHERE: "{field} is '{value}', but it lies in {expected}.",
    Fault.STATE_ELSEWHERE: "{field} is '{value}', but its county, {label}, is in {expected}.",
    Fault.COUNTRY_ELSEWHERE: "{field} is '{value}', but its state, {label}, is in the US.",
    Fault.NOT_ITS_PARTS: "{field} is '{value}', but {label} make '{expected}'.",
    Fault.AGENCY_NOT_IN_ID: "{field} is '{value}', but the feature's ID ends in {expected}.",
    Fault.COORDINATE_DIFFERS: "{field} is {value}, but the point is drawn at {expected}.",
    Fault.FIELD_OF_PEOPLE: "{field} seems to list people's names, which the standard forbids. Leave the field out.",
    Fault.CONTACT_DETAILS: "{field} holds a telephone number or an email address, which the standard forbids.",
    Fault.PERSON_NAMED: "{field} seems to name a person, which the standard forbids.",
    Fault.FIELD_LINKS_TO_NO_ROAD: "{field} links it to segment {value}, which is not an active road.",
    Fault.SEGMENT_ID_SHARED: (
        "{field} is {value}, as on {other_id}, but the two do not lie on each other. Give each its own."
    ),
    Fault.ROAD_DISAGREES: "Its zone is '{value}', but its side of segment {other_id} has '{expected}'.",
    Fault.ROAD_VALUE_DIFFERS: "{field} is '{value}', but its side of segment {other_id} has '{expected}'.",
    Fault.POINT_ACROSS_ROAD: "{label} belongs on the {hand} of segment {other_id}, but lies across the road.",
    Fault.POINT_ON_OTHER_BLOCK: "{label} belongs on segment {other_id}, but lies beside another block.",
    Fault.POINT_WITHOUT_STREET: "No road has the street name of {label}.",
    Fault.POINT_WITHOUT_RANGE: "No range of its street holds {label}.",
    Fault.ID_OF_OTHER_LAYER: "{field} names the layer {value}; in this layer it must name {expected}.",
    Fault.ID_OF_OTHER_AGENCY: "{field} is {value}, but your other IDs have the name {expected}.",
    Fault.ID_REPEATED: "The ID {value} is already used in {layers}.",
    Fault.ID_MALFORMED: "{field} is {value}, which is not in the standard's form. A right ID looks like {other_label}.",
    Fault.ID_NOT_KEPT: "The ID of {label} did not persist. {formerly}.",
    Fault.POLYGONS_OVERLAP: "It overlaps polygon {other_id} by {size}.",
    Fault.POLYGONS_GAP: "There is a gap of {size} between polygons.",
    Fault.PROVISIONING_UNCOVERED: "{size} of the provisioning boundary has no polygon in this layer.",
    Fault.BEYOND_PSAP: "{size} lies outside the PSAP boundary.",
    Fault.PSAP_UNCOVERED: "{size} of the PSAP boundary has no polygon in this layer.",
    Fault.NEIGHBOUR_OVERLAP: "It overlaps the neighbor in {other_label} by {size}.",
    Fault.NEIGHBOUR_GAP: "There is a gap of {size} between it and the neighbor in {other_label}.",
    Fault.NEIGHBOUR_APART: (
        "The boundary in {other_label} comes nowhere within {feet} ft of this one. Check that it is a neighbor's."
    ),
    Fault.NEIGHBOUR_END_APART: "{label} and the neighbor's {value} ({other_id} in {other_label}) miss by {feet} ft.",
    Fault.NEIGHBOUR_ENDS_MIDWAY: (
        "{label} and the neighbor's {value} ({other_id} in {other_label}) touch where only one of them ends. "
        "Agree on a node for both."
    ),
    Fault.NEIGHBOUR_END_ALONE: (
        "{label} ends on the boundary in {other_label}, and no road there goes on from it. It may be a dead end."
    ),
    Fault.NEIGHBOUR_ROADS_UNREAD: (
        "The roads in {other_label} ({value}) were not matched, because their street and range fields or their "
        "coordinate system are not clear. Ask the neighbor for a copy in the state's schema."
    ),
    Fault.NEIGHBOUR_RANGES_OVERLAP: (
        "The {hand} range of {label}, {range}, overlaps the neighbor's {other_range} ({other_id} in {other_label})."
    ),
    Fault.NEIGHBOUR_RANGES_GAP: (
        "Numbers are missing between the {hand} range of {label}, {range}, and the neighbor's {other_range} "
        "({other_id} in {other_label})."
    ),
    Fault.NEIGHBOUR_PARITY: (
        "Odd and even change sides where {label} goes on into the neighbor's {other_id} in {other_label}."
    ),
    Fault.POLYGON_HOLE: "A polygon has a hole of {size}, on ground that your other boundaries cover.",
    Fault.POLYGON_HOLE_IN_DOUBT: "A polygon has a hole of {size}. Fill it, unless another agency answers there.",
    Fault.POLYGON_ISLAND: "{label} has a detached piece of {size} with no road or address. It may be a stray.",
    Fault.BEYOND_ESN_AREAS: "{size} lies outside the ESN areas.",
    Fault.ESN_AREA_UNCOVERED: "{size} of the ESN areas has no polygon in this layer.",
    Fault.ESN_SPANS_AGENCIES: (
        "ESN {label} has two {service} agencies: most of it is in {expected}, but {size} is in {value}."
    ),
    Fault.ESN_POINTS_SPAN_AGENCIES: (
        "ESN {label} has two {service} agencies: most of its points are in {expected}, with {count} in {value}."
    ),
    Fault.POINT_IN_NO_AREA: "{address} is {feet} ft outside the {layers}.",
    Fault.ROAD_IN_NO_AREA: "{feet} ft of {label} is outside the {layers}.",
    Fault.PARITY_CHANGES_SIDES: (
        "{label} has its odd numbers on the {hand}, but on the next block, {other_id}, they are across the street."
    ),
    Fault.CROSSING_NOT_SPLIT: "{label} is not split where it meets {other_label} ({other_id}).",
    Fault.CROSSING_BESIDE_NODE: (
        "{label} meets {other_label} ({other_id}) {feet} ft from a node. Bring them both to that node."
    ),
    Fault.LINES_OVERLAP: "{label} and {other_label} ({other_id}) are drawn over each other here.",
    Fault.CROSSING_IN_DOUBT: (
        "{label} crosses {other_label} ({other_id}) without a split. It may be an overpass, but no levels say so. "
        "Split them only if they meet."
    ),
    Fault.POINT_OUTSIDE: "The point is outside the provisioning boundary.",
    Fault.ROAD_OUTSIDE: "{feet} ft of {label} is outside the provisioning boundary.",
    Fault.ROAD_NOT_SPLIT: "{label} crosses a boundary without a split: {layers}.",
    Fault.POINT_ESN: "Its ESN is {own_esn}, but it lies in {esn_there}.",
    Fault.POINT_MUNICIPALITY: "Its municipality is {value}, but it lies in {expected}.",
    Fault.ROAD_ESN: "The {hands} ESN of {label} is {own_esn}, but the boundaries there say {esn_there}.",
    Fault.ROAD_MUNICIPALITY: "The {hands} municipality of {label} is {value}, but the boundaries there say {expected}.",
    Fault.RANGE_RUNS_DOWN: "The {hand} range of {label} runs down, from {start} to {end}.",
    Fault.RANGE_HAS_ZERO: "The {hand} range of {label} {zero_end}.",
    Fault.RANGE_AGAINST_PARITY: (
        "The {hand} range of {label} is {start} to {end}, but its parity field allows {allowed} numbers."
    ),
    Fault.RANGE_MIXES_PARITY: "The {hand} range of {label}, {start} to {end}, mixes odd and even.",
    Fault.RANGE_MIXES_PREFIXES: (
        "The {hand} range of {label} runs from {value} to {expected}. With two prefixes it holds no number: "
        "split the segment where the prefix changes."
    ),
    Fault.OFFICIAL_RANGES_OVERLAP: (
        "Under the spelled-out name {label}, the {hand} range, {range}, overlaps {other_range} on the {other_hand} "
        "of {other_id} in the same civic zone."
    ),
    Fault.RANGES_OVERLAP: (
        "The {hand} range of {label}, {range}, overlaps {other_range} on the {other_hand} of {other_id}."
    ),
    Fault.RANGES_GAP: (
        "The {hand} range of {label} ends at {end}, but the next segment, {other_id}, starts at {other_start}."
    ),
    Fault.FULL_NAME_DIFFERS: "{field} is '{label}', but the parts make '{other_label}'.",
    Fault.LEGACY_NAME_DIFFERS: "The legacy fields make {label}, but the spelled-out fields make {other_label}.",
    Fault.NAMES_CONFUSABLE: "{label} could be confused with {other_label} in the same community.",
    Fault.ALIAS_WITHOUT_ROAD: "The alias {label} points to no active road.",
    Fault.OWN_ALIAS_WITHOUT_ROAD: "Your alias {label} is for {other_label}, which is not in the roads.",
    Fault.END_NOT_SNAPPED: "{label} ends {feet} ft from {other_label} ({other_id}) without meeting it.",
    Fault.END_LOOSE: "{label} has a loose end. If it is a dead end, set TopoExcept to DANGLE_EXCEPTION.",
    Fault.DRAWN_BACKWARDS: "{label} is drawn against its addresses: its FROM numbers belong at the other end.",
    Fault.ONE_WAY_BLOCKED: "The one-way value of {label} does not continue into {other_id}, so traffic cannot pass.",
    Fault.CUTBACK: "{label} doubles back on itself here.",
    Fault.POINT_WITHOUT_PLACE: "The point has no usable location.",
    Fault.GEOMETRY_MISSING: "The feature has no geometry, or no length.",
    Fault.LINE_IN_PARTS: "The segment has parts that do not join into one line.",
    Fault.LINE_CROSSES_ITSELF: "The segment crosses itself.",
    Fault.POLYGON_INVALID: "The polygon is not valid: {value}.",
    Fault.STACK_INEXACT: "{label} is stacked on {other_id}, but not vertex for vertex.",
    Fault.STACK_RANGED_TWICE: "{label} and the stacked {other_label} ({other_id}) both have a range on the same side.",
    Fault.STACK_SAME_NAME: "{label} is drawn twice: {other_id} lies on it with the same name.",
    Fault.STACK_UNTIED: "{label} is stacked on {other_label} ({other_id}), but they do not share a SEGID.",
    Fault.STACK_UNTYPED: "{label} is stacked on {other_label} ({other_id}), so both need a NAMETYPE.",
    Fault.ADDRESS_REPEATED: "{label} is also at point {other_id}.",
    Fault.OFFICIAL_ADDRESS_REPEATED: "Spelled out, {label} is also at point {other_id} in the same civic zone.",
    Fault.FULL_ADDRESS_DIFFERS: "{field} is '{value}', but the parts make {other_label}.",
    Fault.PRIMARY_MISSING: "{label} has points for its units, but no primary point.",
    Fault.UNIT_DIFFERS: "Unit is '{value}', but its type and value make '{expected}'.",
    Fault.UNIT_BARE: "Unit is '{value}'; it should be the full designation, such as Apartment {value}.",
    Fault.ACCESS_BESIDE_STRUCTURE: "This is the access point of {label}; submit only its structure point.",
    Fault.ACCESS_ALONE: "{label} has only an access point, which is allowed only if it also marks the site.",
    Fault.LINK_TO_NO_ROAD: "{label} links it to segment {value}, which is not an active road.",
    Fault.LINK_TO_OTHER_SEGMENT: "Its linked segment {value} {not_holding}.",
    Fault.LINK_TO_OTHER_SIDE: "{label} is held by the other side of its linked segment {value}.",
    Fault.OUT_OF_ORDER: "{label} is out of order among its neighbors.",
    Fault.FISHBONE_CROSSES: "The line from {label} to its place on the road crosses {number} others.",
}
"""A name in braces is a column of `Facts`, or one of the phrases that `msag.reports.findings` makes from them."""

LACKS = {
    Lack.LAST_DELIVERY: "the last delivery to compare with",
    Lack.NEIGHBOUR: "a neighbor's boundary",
    Lack.NEIGHBOURS_ROADS: "a neighbor's road centerlines",
    Lack.ESNS_AND_AGENCIES: "ESNs, and law, fire or EMS boundaries",
    Lack.ALIASES: "Street aliases",
    Lack.ZONES_TO_COMPARE: "Municipal boundaries or ESN areas, and the matching field",
    Lack.POTENTIAL_RANGES: "potential ranges; these are actual ranges, where gaps are normal",
    Lack.STANDARD_FIELDS: "the standard's fields that it examines",
    Lack.ID_FIELD: "an ID field",
    Lack.STANDARD_ID_FIELD: "the standard's ID field",
    Lack.IDS_IN_BOTH_DELIVERIES: "an ID field in both deliveries",
    Lack.FULL_NAME_FIELD: "a whole-name field beside the parsed ones",
    Lack.BOTH_NAME_FORMS: "both legacy and spelled-out name fields",
    Lack.FULL_ADDRESS_FIELD: "a whole-address field beside the parsed ones",
    Lack.ONE_WAY_FIELD: "a one-way field",
    Lack.PLACEMENT_FIELD: "a Placement field",
    Lack.ZONES_ON_BOTH: "an ESN or a community on both the points and the roads",
    Lack.LINK_FIELD: "a field that links each point to its segment",
}
"""`Lack.LAYERS` is worded by the layers' titles."""

TYPES = {"text": "text", "integer": "a whole number", "decimal": "a number", "date": "a date"}
