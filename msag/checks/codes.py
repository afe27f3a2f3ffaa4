"""The closed sets of values in which the checks speak. `msag.reports.findings_words` has the words for each."""

from enum import StrEnum, auto


class Severity(StrEnum):
    """The most severe first."""

    CRITICAL = "critical"
    WARNING = "warning"
    ADVICE = "advice"


class Status(StrEnum):
    """What came of a check, in the order in which checks are listed."""

    FAILED = "failed"
    NOT_RUN = "not run"
    PASSED = "passed"


class Fault(StrEnum):
    """A kind of finding. One check can have several. Keys are made from these values, so none may be renamed."""

    # Layers and fields
    LAYER_MISSING = auto()
    LAYER_NOT_IN_USE = auto()
    METADATA_MISSING = auto()
    FIELDS_MISSING = auto()
    FIELDS_MISTYPED = auto()
    VALUE_TOO_LONG = auto()
    VALUE_MISSING = auto()
    VALUE_OUTSIDE_DOMAIN = auto()
    OTHER_COORDINATE_SYSTEM = auto()
    NEVER_IN_USE = auto()
    EXPIRED = auto()
    UPDATED_IN_FUTURE = auto()
    BANNED_PUNCTUATION = auto()
    HIDDEN_CHARACTER = auto()
    ESN_LENGTH = auto()
    LAYER_MISNAMED = auto()
    # Values
    VALUE_NOT_YET_LISTED = auto()
    VALUE_UNWANTED = auto()
    LOW_ABOVE_HIGH = auto()
    NOT_AN_AGENCY = auto()
    NOT_A_URI = auto()
    NOT_A_ROUTE = auto()
    NOT_DIALABLE = auto()
    LETTER_CASE = auto()
    NOT_TITLE_CASE = auto()
    NOT_ASCII = auto()
    PICTOGRAPH = auto()
    ABBREVIATED = auto()
    COUNTY_UNKNOWN = auto()
    COUNTY_ELSEWHERE = auto()
    STATE_ELSEWHERE = auto()
    COUNTRY_ELSEWHERE = auto()
    NOT_ITS_PARTS = auto()
    AGENCY_NOT_IN_ID = auto()
    COORDINATE_DIFFERS = auto()
    FIELD_OF_PEOPLE = auto()
    CONTACT_DETAILS = auto()
    PERSON_NAMED = auto()
    # Links
    FIELD_LINKS_TO_NO_ROAD = auto()
    SEGMENT_ID_SHARED = auto()
    ROAD_DISAGREES = auto()
    ROAD_VALUE_DIFFERS = auto()
    POINT_ACROSS_ROAD = auto()
    POINT_ON_OTHER_BLOCK = auto()
    POINT_WITHOUT_STREET = auto()
    POINT_WITHOUT_RANGE = auto()
    # IDs
    ID_REPEATED = auto()
    ID_MALFORMED = auto()
    ID_OF_OTHER_LAYER = auto()
    ID_OF_OTHER_AGENCY = auto()
    ID_NOT_KEPT = auto()
    # Boundaries
    POLYGONS_OVERLAP = auto()
    POLYGONS_GAP = auto()
    PROVISIONING_UNCOVERED = auto()
    BEYOND_PSAP = auto()
    PSAP_UNCOVERED = auto()
    POLYGON_HOLE = auto()
    POLYGON_HOLE_IN_DOUBT = auto()
    POLYGON_ISLAND = auto()
    BEYOND_ESN_AREAS = auto()
    ESN_AREA_UNCOVERED = auto()
    ESN_SPANS_AGENCIES = auto()
    ESN_POINTS_SPAN_AGENCIES = auto()
    NEIGHBOUR_OVERLAP = auto()
    NEIGHBOUR_GAP = auto()
    NEIGHBOUR_APART = auto()
    NEIGHBOUR_END_APART = auto()
    NEIGHBOUR_ENDS_MIDWAY = auto()
    NEIGHBOUR_END_ALONE = auto()
    NEIGHBOUR_ROADS_UNREAD = auto()
    NEIGHBOUR_RANGES_OVERLAP = auto()
    NEIGHBOUR_RANGES_GAP = auto()
    NEIGHBOUR_PARITY = auto()
    # Features against boundaries
    POINT_OUTSIDE = auto()
    ROAD_OUTSIDE = auto()
    POINT_IN_NO_AREA = auto()
    ROAD_IN_NO_AREA = auto()
    ROAD_NOT_SPLIT = auto()
    POINT_ESN = auto()
    POINT_MUNICIPALITY = auto()
    ROAD_ESN = auto()
    ROAD_MUNICIPALITY = auto()
    # Ranges
    RANGE_RUNS_DOWN = auto()
    RANGE_HAS_ZERO = auto()
    RANGE_AGAINST_PARITY = auto()
    RANGE_MIXES_PARITY = auto()
    RANGE_MIXES_PREFIXES = auto()
    RANGES_OVERLAP = auto()
    OFFICIAL_RANGES_OVERLAP = auto()
    RANGES_GAP = auto()
    PARITY_CHANGES_SIDES = auto()
    # Street names
    FULL_NAME_DIFFERS = auto()
    LEGACY_NAME_DIFFERS = auto()
    NAMES_CONFUSABLE = auto()
    ALIAS_WITHOUT_ROAD = auto()
    OWN_ALIAS_WITHOUT_ROAD = auto()
    # The network
    END_NOT_SNAPPED = auto()
    END_LOOSE = auto()
    CROSSING_NOT_SPLIT = auto()
    CROSSING_BESIDE_NODE = auto()
    CROSSING_IN_DOUBT = auto()
    LINES_OVERLAP = auto()
    DRAWN_BACKWARDS = auto()
    ONE_WAY_BLOCKED = auto()
    # Geometry
    CUTBACK = auto()
    POINT_WITHOUT_PLACE = auto()
    GEOMETRY_MISSING = auto()
    LINE_IN_PARTS = auto()
    LINE_CROSSES_ITSELF = auto()
    POLYGON_INVALID = auto()
    # Stacked roads
    STACK_INEXACT = auto()
    STACK_RANGED_TWICE = auto()
    STACK_SAME_NAME = auto()
    STACK_UNTIED = auto()
    STACK_UNTYPED = auto()
    # Address points
    ADDRESS_REPEATED = auto()
    OFFICIAL_ADDRESS_REPEATED = auto()
    FULL_ADDRESS_DIFFERS = auto()
    PRIMARY_MISSING = auto()
    UNIT_DIFFERS = auto()
    UNIT_BARE = auto()
    ACCESS_BESIDE_STRUCTURE = auto()
    ACCESS_ALONE = auto()
    LINK_TO_NO_ROAD = auto()
    LINK_TO_OTHER_SEGMENT = auto()
    LINK_TO_OTHER_SIDE = auto()
    OUT_OF_ORDER = auto()
    FISHBONE_CROSSES = auto()


class Lack(StrEnum):
    """Why a check cannot run."""

    LAYERS = auto()
    LAST_DELIVERY = auto()
    NEIGHBOUR = auto()
    NEIGHBOURS_ROADS = auto()
    ESNS_AND_AGENCIES = auto()
    ALIASES = auto()
    ZONES_TO_COMPARE = auto()
    POTENTIAL_RANGES = auto()
    STANDARD_FIELDS = auto()
    ID_FIELD = auto()
    STANDARD_ID_FIELD = auto()
    IDS_IN_BOTH_DELIVERIES = auto()
    FULL_NAME_FIELD = auto()
    BOTH_NAME_FORMS = auto()
    FULL_ADDRESS_FIELD = auto()
    ONE_WAY_FIELD = auto()
    PLACEMENT_FIELD = auto()
    LINK_FIELD = auto()
    ZONES_ON_BOTH = auto()


class Lacking(Exception):
    """A check cannot run. ``kinds`` are the layers that would let it."""

    def __init__(self, lack: Lack, *kinds: str) -> None:
        super().__init__(lack)
        self.lack = lack
        self.kinds = kinds


class Change(StrEnum):
    """What became of a feature since the last delivery."""

    ID_CHANGED = "ID changed"
    ID_REUSED = "ID reused"
    ADDED = "added"
    CHANGED = "changed"
    REMOVED = "removed"
