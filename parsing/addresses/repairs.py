"""Undoing what spreadsheets and exports do to an address, before it is split into words."""

import re

from parsing.addresses import vocabulary as v

_WRAPPED = re.compile(
    r"""(?:=?"([^"]*)"|'(.*)'|“(.*)”|‘(.*)’|\(([^()]*)\)|\[([^][]*)\]|\{([^{}]*)\}|<([^<>]*)>|"(".*")")[,;.]?""",
    re.DOTALL,
)
_OPENINGS = frozenset("=\"'“‘([{<")
_STRAY_QUOTE = re.compile(r"""^['"](?=\d)""")  # Excel marks text with an apostrophe
# Only where a house number can begin: in "Apt 4,118 Cedar Dr" the comma parts two numbers.
_THOUSANDS = re.compile(r"(^|, )([1-9]\d?),(\d{3})(?=(?:-?[A-Za-z])? \w)", re.ASCII)
_ZIP_AS_QUANTITY = re.compile(r"(?<=[A-Za-z] )(?<![A-Za-z]{3} )(\d\d?),(\d{3})(?:\.0+)?$", re.ASCII)
_ZIP_WITH_EXPONENT = re.compile(r"(?<= )\d\.(?:\d{3,}E\+0?3|\d{4,}E\+0?[478])$", re.ASCII | re.IGNORECASE)
_FALSE_BREAK = re.compile(r",(?= ?Jr\b\.? [A-Z]{2,9}\b)|(?<=\d00)-(?=block\b|blk\b)", re.ASCII | re.IGNORECASE)


def unwrap(text: str) -> str:
    """Drop quotation marks and brackets that enclose the whole text.

    >>> unwrap('["9 Elm St"]'), unwrap("(rear) 9 Elm St (blue)")
    ('9 Elm St', '(rear) 9 Elm St (blue)')
    """
    text = text.strip()
    if text[:1] not in _OPENINGS:
        return text
    wrapped = _WRAPPED.fullmatch(text)
    return unwrap("".join(wrapped.groups(""))) if wrapped else _STRAY_QUOTE.sub("", text)


def drop_thousands_comma(text: str) -> str:
    """Rejoin a house number that was formatted as a quantity.

    >>> drop_thousands_comma("1,200 Elm St")
    '1200 Elm St'
    """
    return _THOUSANDS.sub(r"\1\2\3", text) if "," in text else text


def drop_false_breaks(text: str) -> str:
    """
    >>> drop_false_breaks("100-block of King, Jr. Blvd")
    '100 block of King  Jr. Blvd'
    """
    return _FALSE_BREAK.sub(" ", text)


def restore_zip(text: str) -> str:
    """Undo the number formats that a spreadsheet gives a ZIP code. Of a ZIP+4, an exponent may have lost the end.

    >>> restore_zip("Ada OK 74,820"), restore_zip("Ada OK 7.4820E+04"), restore_zip("Ada OK 7.48201E+08")
    ('Ada OK 74820', 'Ada OK 74820', 'Ada OK 74820')
    """
    if "+" in text and (found := _ZIP_WITH_EXPONENT.search(text)):
        digits = f"{float(found[0]):.0f}"
        return text[: found.start()] + (digits[:-4] if len(digits) > 5 else digits)
    found = _ZIP_AS_QUANTITY.search(text) if "," in text[-8:] else None
    if found and text[found.start() - 3 : found.start() - 1].upper() in v.STATE_CODES:
        return text[: found.start()] + found[1] + found[2]
    return text
