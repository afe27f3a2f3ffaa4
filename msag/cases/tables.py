"""Cases, in codes and values. `msag/reports/cases.py` has their words."""

from enum import StrEnum

from msag.compare.tables import ExtractRecords
from msag.compare.terms import Result
from parsing.columnar import schema


class InTheAli(StrEnum):
    """What today's ALI has for a case. It is blank where there is no ALI, or nothing to look for."""

    ABSENT = "absent"
    """No record has its telephone number."""
    FOUND = "found"
    """One does, and the list gives no address to set beside it."""
    SAME = "same"
    DIFFERS = "differs"
    AT_THE_ADDRESS = "at_the_address"
    """The list gives no telephone number, and some record has its address."""
    NONE_AT_THE_ADDRESS = "none_at_the_address"


class Listed(ExtractRecords):
    """The rows of the lists, in input order."""

    key = schema.text("The digest under which a project keeps its note.")
    reference = schema.text("Its ticket number.")
    reported = schema.text("Its date, as it is written.")
    is_cut = schema.flag("Whether words were dropped from its address, because they could be a name.")


class CaseRecords(Listed):
    """Each case, with the address that is diagnosed: the list's, or else the one that the ALI has for its number."""

    is_listed = schema.flag("Whether the list gives an address.")
    in_ali = schema.code(InTheAli, "What the ALI has for it.")
    ali_record = schema.whole("The position of the ALI's record of its telephone number, or -1.")
    ali_count = schema.count("How many ALI records have that number or, if it has none, its address.")
    is_corrected = schema.flag("Whether its address fails, and the ALI now has the one that it meant, which matches.")
    msag = schema.code(Result, "Its result against the MSAG; blank if there is no MSAG or no address.")
