"""The one schema into which every county's layers are read. Rows are in file order."""

from enum import StrEnum

from geocoder.network.index import Ranges
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Inactive(StrEnum):
    """Why a feature takes no part."""

    RETIRED = "retired"
    PROPOSED = "proposed"
    NOT_FOR_SUBMISSION = "not for submission"
    EXPIRED = "expired"
    NOT_YET_EFFECTIVE = "not yet effective"


class Features(DeclaredTable):
    """Any layer. It also has a text column for each of `OPTIONAL_ROLES` that its file has; see `Layer.text`."""

    id = schema.text("How people find it: its ID, or else its feature number.")
    own_id = schema.text("Its ID, if it has one that lasts when the layer is saved anew.")
    inactive = schema.code(Inactive, "Why it takes no part; blank if it does.")
    longitude = schema.decimal("Of the middle of its extent, in WGS84; NaN without geometry.")
    latitude = schema.decimal("Of the same place.")


class Segments(Features):
    """Road centerlines."""

    street = schema.text("The legacy street name.")
    official = schema.text("The spelled-out name with its direction of travel; blank if the layer has none.")
    prefix_left = schema.text("The prefix of the left side's numbers.")
    prefix_right = schema.text("That of the right side's.")
    from_left = schema.whole(
        "The left side's first number as stored; -1 if it is blank, or the ends have two prefixes."
    )
    to_left = schema.whole("Its last number.")
    from_right = schema.whole("The right side's first number.")
    to_right = schema.whole("Its last number.")
    parity_left = schema.whole("What the left parity field says, or `UNSTATED`.")
    parity_right = schema.whole("What the right one says.")
    esn_left = schema.text("The left ESN, as it is compared.")
    esn_right = schema.text("The right ESN.")
    community_left = schema.text("The left MSAG community.")
    community_right = schema.text("The right MSAG community.")


class Places(Features):
    """Any layer of points."""

    x = schema.decimal("Metres east on the `Ground`; NaN without geometry.")
    y = schema.decimal("Metres north.")


class AddressPoints(Places):
    prefix = schema.text("The number's prefix: N, W156N, 94-.")
    number = schema.whole("The house number, or -1.")
    suffix = schema.text("The number's suffix.")
    street = schema.text("The legacy street name.")
    official = schema.text("The spelled-out name with its direction of travel; blank if the layer has none.")
    unit = schema.text("The unit field, with its type. The next five are its `Subaddress`.")
    building = schema.text("The building.")
    floor = schema.text("The floor.")
    unit_type = schema.text("The unit's type, abbreviated.")
    unit_id = schema.text("The unit, without its type.")
    room = schema.text("The room.")
    esn = schema.text("The ESN, as it is compared.")
    community = schema.text("The MSAG community.")


class PointRanges(AddressPoints, Ranges):
    """Address points as ranges of one number, so that they can be indexed and looked up."""


class ZoneAreas(Features):
    esn = schema.text("The ESN, as it is compared.")
    community = schema.text("The MSAG community.")


class AliasRows(Features):
    """A GIS's own table of aliases."""

    street = schema.text("The name in its street fields: the alias itself, or the street that it is for.")
    segment = schema.text("The ID of the segment that it is for, if the table links to segments.")


class Aliases(DeclaredTable):
    """Other names for streets."""

    alias = schema.text("The other name.")
    street = schema.text("The name in the GIS.")
    segment = schema.whole("The position of the one segment that it is for, or -1 for the whole street.")


NAMED_ROLES = ("name", "landmark", "psap", "law", "fire", "ems")  # shown to people, so their letter case is kept
OPTIONAL_ROLES = (
    *NAMED_ROLES,
    *("alias", "alias_1", "alias_2", "alias_3", "stack", "route", "milepost", "range_kind"),
    *("seat", "extra", "placement"),
    *("municipality", "municipality_left", "municipality_right", "postal", "postal_left", "postal_right"),
    *("locality", "locality_left", "locality_right"),
    *("zip", "zip_left", "zip_right", "state", "state_left", "state_right"),
    *("valid_left", "valid_right", "geomsag_left", "geomsag_right"),
    *("one_way", "from_level", "to_level", "exceptions", "topology"),
)
