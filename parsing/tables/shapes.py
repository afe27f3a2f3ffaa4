"""What a cell looks like, before anything is known about its column."""

import re

from parsing.addresses import vocabulary as v

_LIKE_A_TELEPHONE = re.compile(r"\d{3}\W{0,2}\d{3}\W?\d{4}|\b\d{3}-?\d{4}\b")
TELEPHONE = r"(?:\+?1[-. ]?)?(?:\(?\d{3}[-)/ ]{0,2}\d{3}[- ]?\d{4}|\d{3}\.\d{3}\.\d{4})"  # and not -122.3456789
_NUMBER_FIRST = re.compile(r"""[\s='"(+$-]*\d""")
_ABOUT_911 = re.compile(r"9-?1-?1[ _]?[A-Za-z]")


def is_street(cell: str) -> bool:
    """Say whether a cell ends as a street's name does.

    >>> [is_street(cell) for cell in ("Oak Ave. NW", "ST", "Total Fitness")]
    [True, False, False]
    """
    words = cell.upper().replace(".", "").split()
    if words and words[-1] in v.DIRECTIONALS:
        words.pop()
    return len(words) > 1 and words[-1] in v.COMMON_TYPES


def has_telephone(cell: str) -> bool:
    return bool(_LIKE_A_TELEPHONE.search(cell))


def is_telephone(cell: str) -> bool:
    return bool(re.fullmatch(TELEPHONE, cell.strip()))


def is_value(cell: str) -> bool:
    """Say whether a cell is a number, a date or an address, and so not a column's name.

    >>> [is_value(cell) for cell in ("12 Oak", "(555) 010-0012", "911 Main St", "911 Address", "FIELD10")]
    [True, True, True, False, False]
    """
    if _ABOUT_911.match(cell):
        return is_street(cell.split(",")[0])
    return bool(_NUMBER_FIRST.match(cell)) or has_telephone(cell)
