"""The sentence for each kind of finding, and the words for what a check lacks."""

from msag.checks.codes import Fault, Lack

SENTENCES = {
    Fault.LAYER_MISSING: "The standard requires {required_layer} ({expected}), and there are none.",
    Fault.FIELDS_MISSING: "The layer lacks these required fields: {fields}.",
    Fault.FIELDS_MISTYPED: "Fields are of the wrong type: {types}.",
    Fault.VALUE_TOO_LONG: "{field} is longer than {number} characters: {value}",
    Fault.VALUE_MISSING: "{field} is mandatory, but blank.",
    Fault.VALUE_OUTSIDE_DOMAIN: "{field} is '{value}', which the standard does not allow.",
    Fault.OTHER_COORDINATE_SYSTEM: "The layer is in {value}; the standard wants {expected} for submission.",
    Fault.NEVER_IN_USE: "It expires on or before the day it takes effect, so it is never in use.",
    Fault.EXPIRED: "It has expired, but is still in the layer.",
    Fault.BANNED_PUNCTUATION: "{field} is '{value}', with banned punctuation: {punctuation}",
    Fault.HIDDEN_CHARACTER: "{field} has a stray space, line break or other hidden character.",
    Fault.ESN_LENGTH: "{field} is '{value}'; it must have exactly {number} digits.",
    Fault.ID_REPEATED: "The ID {value} is already used in {layers}.",
    Fault.ID_MALFORMED: "{field} is {value}, which is not of the form {expected}.",
    Fault.ID_NOT_KEPT: "The ID of {label} did not persist. {formerly}.",
    Fault.POLYGONS_OVERLAP: "It overlaps polygon {other_id} by {size}.",
    Fault.POLYGONS_GAP: "There is a gap of {size} between polygons.",
    Fault.PROVISIONING_UNCOVERED: "{size} of the provisioning boundary has no polygon in this layer.",
    Fault.BEYOND_PSAP: "{size} lies outside the PSAP boundary.",
    Fault.PSAP_UNCOVERED: "{size} of the PSAP boundary has no polygon in this layer.",
    Fault.NEIGHBOUR_OVERLAP: "It overlaps the neighbour in {other_label} by {size}.",
    Fault.NEIGHBOUR_GAP: "There is a gap of {size} between it and the neighbour in {other_label}.",
    Fault.POINT_OUTSIDE: "The point is outside the provisioning boundary.",
    Fault.ROAD_OUTSIDE: "{whole_metres} m of {label} is outside the provisioning boundary.",
    Fault.ROAD_NOT_SPLIT: "{label} crosses a boundary without a split: {layers}.",
    Fault.POINT_ESN: "Its ESN is {value}, but it lies in {expected}.",
    Fault.POINT_MUNICIPALITY: "Its municipality is {value}, but it lies in {expected}.",
    Fault.ROAD_ESN: "The {hands} ESN of {label} is {value}, but the boundaries there say {expected}.",
    Fault.ROAD_MUNICIPALITY: "The {hands} municipality of {label} is {value}, but the boundaries there say {expected}.",
    Fault.RANGE_RUNS_DOWN: "The {hand} range of {label} runs down, from {start} to {end}.",
    Fault.RANGE_HAS_ZERO: "The {hand} range of {label} is {start} to {end}, with zero at one end only.",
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
    Fault.FULL_NAME_DIFFERS: "{field} is {value}, but the parts make {expected}.",
    Fault.LEGACY_NAME_DIFFERS: "The legacy fields make {value}, but the spelled-out fields make {expected}.",
    Fault.NAMES_CONFUSABLE: "{label} could be confused with {other_label} in the same community.",
    Fault.ALIAS_WITHOUT_ROAD: "The alias {label} points to no active road.",
    Fault.OWN_ALIAS_WITHOUT_ROAD: "Your alias {label} is for {other_label}, which is not in the roads.",
    Fault.END_NOT_SNAPPED: "{label} ends {metres} m from {other_label} ({other_id}) without meeting it.",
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
    Fault.FULL_ADDRESS_DIFFERS: "{field} is '{value}', but the parts make {expected}.",
    Fault.PRIMARY_MISSING: "{label} has points for its units, but no primary point.",
    Fault.UNIT_DIFFERS: "Unit is '{value}', but its type and value make '{expected}'.",
    Fault.UNIT_BARE: "Unit is '{value}'; it should be the full designation, such as Apartment {value}.",
    Fault.ACCESS_BESIDE_STRUCTURE: "This is the access point of {label}; submit only its structure point.",
    Fault.ACCESS_ALONE: "{label} has only an access point, which is allowed only if it also marks the site.",
    Fault.LINK_TO_NO_ROAD: "It is linked to segment {value}, which is not an active road.",
    Fault.LINK_TO_OTHER_SEGMENT: "Its linked segment {value} does not hold {label}.",
    Fault.LINK_TO_OTHER_SIDE: "{label} is held by the other side of its linked segment {value}.",
    Fault.OUT_OF_ORDER: "{label} is out of order among its neighbours.",
    Fault.FISHBONE_CROSSES: "The line from {label} to its place on the road crosses {number} others.",
}
"""A name in braces is a column of `Facts`, or one of the phrases that `msag.reports.findings` makes from them."""

LACKS = {
    Lack.LAST_DELIVERY: "the last delivery to compare with",
    Lack.NEIGHBOUR: "a neighbour's PSAP boundary",
    Lack.ALIASES: "Street aliases",
    Lack.ZONES_TO_COMPARE: "Municipal boundaries or ESN areas, and the matching field",
    Lack.POTENTIAL_RANGES: "potential ranges; these are actual ranges, where gaps are normal",
    Lack.ID_FIELD: "an ID field",
    Lack.STANDARD_ID_FIELD: "the standard's ID field",
    Lack.IDS_IN_BOTH_DELIVERIES: "an ID field in both deliveries",
    Lack.FULL_NAME_FIELD: "a whole-name field beside the parsed ones",
    Lack.BOTH_NAME_FORMS: "both legacy and spelled-out name fields",
    Lack.FULL_ADDRESS_FIELD: "a whole-address field beside the parsed ones",
    Lack.ONE_WAY_FIELD: "a one-way field",
    Lack.PLACEMENT_FIELD: "a Placement field",
    Lack.LINK_FIELD: "a field that links each point to its segment",
}
"""`Lack.LAYERS` is worded by the layers' titles."""

TYPES = {"text": "text", "integer": "a whole number", "decimal": "a number", "date": "a date"}
