"""Fixes, in codes and values. `msag/reports/fixes.py` has their words."""

from enum import StrEnum

from msag.changes.edits import Edits
from msag.compare.terms import Comparison
from msag.diagnosis.causes import Cause, Owner
from msag.diagnosis.tables import Sameness
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Kind(StrEnum):
    """What a fix does. Of two fixes that recover as much, the kind listed first comes first."""

    ADD_POINT = "add_point"
    REZONE_RECORDS = "rezone_records"
    REZONE_POINTS = "rezone_points"
    TRIM_MSAG = "trim_msag"
    REZONE_SIDE = "rezone_side"
    EXTEND_RANGE = "extend_range"
    CORRECT_PARITY = "correct_parity"
    RENAME_STREET = "rename_street"
    RENAME_POINTS = "rename_points"
    RENAME_ROAD = "rename_road"
    SWAP_SIDES = "swap_sides"
    INSERT_MSAG = "insert_msag"
    DELETE_MSAG = "delete_msag"


MSAG_ROW_KINDS = (Kind.INSERT_MSAG, Kind.DELETE_MSAG)


class End(StrEnum):
    """The end of a range that is extended."""

    LOW = "low"
    HIGH = "high"
    BOTH = "both"
    """The side had no range."""


class Facts(Sameness):
    """What each fix does, and why. A kind fills only the columns that it needs, and a rename those of `Sameness`."""

    identity = schema.text("Its kind and its subject, which make it the same fix next month.")
    kind = schema.code(Kind, "What it does.")

    street = schema.text("The street concerned; for a rename, its name before.")
    prefix = schema.text("The prefix of every number concerned.")
    number = schema.whole("A new point's house number.")
    suffix = schema.text("A new point's suffix, or the one that a rename moves out of the name.")
    community = schema.text("The community concerned, before.")
    esn = schema.text("The ESN concerned, before.")
    low = schema.whole("The range concerned, before.")
    high = schema.whole("See ``low``.")
    parity = schema.whole("See ``low``.")
    side = schema.whole("The position of the side concerned.")
    end = schema.code(End, "The end of that side's range that is extended.")

    new_street = schema.text("The name after.")
    new_community = schema.text("The community after.")
    new_esn = schema.text("The ESN after.")
    new_low = schema.whole("The range after.")
    new_high = schema.whole("See ``new_low``.")
    new_parity = schema.whole("See ``new_low``.")

    comparison = schema.code(Comparison, "The comparison of the first failure that it is for.")
    cause = schema.code(Cause, "That failure's cause.")
    votes = schema.count("How the other sources voted on that failure.")
    houses = schema.count("How many address points bear on it.")
    across = schema.count("How many of them are across the street from the side.")
    in_msag = schema.flag("Whether the MSAG has the number that a range is extended to.")
    points_keep_name = schema.flag("Whether most of the points of a road to be renamed have its present name.")
    row_stays = schema.flag("Whether the MSAG row of the records that it moves cannot move with them.")
    differs_otherwise = schema.flag("Whether a row to delete differs from its twin in a column that is not compared.")


class Fixes(Facts):
    """The fixes of a plan, best first, indexed by their numbers from 1."""

    key = schema.text("The digest of its identity, under which a project keeps a decision.")
    safe = schema.flag("Whether it needs no review.")
    owner = schema.code(Owner, "Who makes it.")
    rests_on_others = schema.flag("Whether it has `Requirements`.")


class ProposedEdits(Edits):
    identity = schema.text("That of the fix it belongs to.")
    row = schema.whole("Its record's position in the snapshot that it was proposed from; -1 for an insert.")
    safe = schema.flag("Whether the evidence for this one edit is enough.")


class PlannedEdits(ProposedEdits):
    fix = schema.whole("The number of the fix it belongs to.")


class Needs(DeclaredTable):
    """The fewest fixes that recover each record of one comparison."""

    record = schema.whole("The record's position in its source.")
    fix = schema.whole("The number of one fix that it needs.")


class Requirements(DeclaredTable):
    """Fixes that make sense only with others."""

    fix = schema.whole("A fix's number.")
    required = schema.whole("The number of one that it is applied only with.")


class Steps(DeclaredTable):
    """One comparison as the fixes are applied in order, indexed by their numbers."""

    recovered = schema.whole("How many more records match for this fix. A record counts at the last that it needs.")
    matched = schema.count("How many match after it.")
    rate = schema.decimal("The rate after it, as `Rate.shown` cuts it.")
