"""Undoing what spreadsheets and exports do to an address, before it is split into words."""

import re

_WRAPPED = re.compile(
    r"""(?:=?"([^"]*)"|'(.*)'|“(.*)”|‘(.*)’|\(([^()]*)\)|\[([^][]*)\]|\{([^{}]*)\}|<([^<>]*)>|"(".*")")[,;.]?""",
    re.DOTALL,
)
_OPENINGS = frozenset("=\"'“‘([{<")
_STRAY_QUOTE = re.compile(r"""^['"](?=\d)""")  # Excel marks text with an apostrophe
# Only where a house number can begin: in "Apt 4,118 Cedar Dr" the comma parts two numbers.
_THOUSANDS = re.compile(r"(^|, )([1-9]\d?),(\d{3})(?=(?:-?[A-Za-z])? \w)", re.ASCII)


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
