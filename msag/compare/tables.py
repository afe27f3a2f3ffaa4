"""The records that are compared, and their results. Rows are in input order."""

from enum import StrEnum

from geocoder.gis.tables import PointRanges
from geocoder.network.index import Ranges
from msag.compare.terms import Problem, Result
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Records(Ranges):
    """ALI records, MSAG rows or address points. An address is a range of one number."""

    number = schema.whole("The house number; -1 if it has none, as an MSAG row does not.")
    suffix = schema.text("The number's suffix.")
    problem = schema.code(Problem, "Why it cannot be compared; blank if it can.")


class PointRecords(PointRanges, Records):
    """Address points, inactive ones included."""


class ExtractRecords(Records):
    """The records of a carrier's files."""

    phone = schema.text("An ALI record's telephone number, as digits.")
    unit = schema.text("An ALI record's unit field, with its type. The next five are its `Subaddress`.")
    building = schema.text("The building.")
    floor = schema.text("The floor.")
    unit_type = schema.text("The unit's type, abbreviated.")
    unit_id = schema.text("The unit, without its type.")
    room = schema.text("The room.")
    state = schema.text("An MSAG row's state.")
    esn_written = schema.text("The ESN as the carrier writes it.")
    file = schema.text("The name of its file.")
    line = schema.whole("Its line or sheet row; -1 if an edit made it.")
    fault = schema.text("What the reader found wrong with an unreadable line.")


class Results(DeclaredTable):
    """One comparison's verdict on each record, on the records' own index."""

    result = schema.code(Result, "The first result that applies.")
    target = schema.whole("The position of the side or point that decided it, or -1.")
    number = schema.whole("The number that was tested: for an MSAG row, the end that gave the result.")
    distance = schema.decimal("Metres from a point to the side that holds it; NaN if it was not checked on the ground.")
    nearer = schema.whole("For a `Result.BLOCK`, the position among the roads of the nearer segment.")


class Placings(DeclaredTable):
    """Points, each checked on the ground against one side that holds it."""

    result = schema.code(Result, "Match, block or parity.")
    distance = schema.decimal("Metres from the point to the side's segment.")
    across = schema.decimal("Metres across the line from that side; negative on its own side.")
    nearer = schema.whole("The position of another segment of the street that is much nearer, or -1.")


class Gaps(DeclaredTable):
    """Parts of ranges that nothing holds."""

    row = schema.whole("The position of the range that it is part of.")
    prefix = schema.text("That range's prefix.")
    low = schema.whole("Its smallest number.")
    high = schema.whole("Its largest number.")
    parity = schema.whole("`ODD`, `EVEN` or `BOTH`.")


class Overlap(StrEnum):
    DUPLICATE = "duplicate"
    OTHER_ESN = "overlap, different ESN"
    SAME_ESN = "overlap"


class MsagOverlaps(DeclaredTable):
    """Pairs of MSAG rows in one community that share numbers."""

    row = schema.whole("The position of the later row.")
    other = schema.whole("The position of the earlier one.")
    overlap = schema.code(Overlap, "How they overlap.")
