"""Reading single values as people and exports write them."""

import re
import unicodedata
from datetime import date

NO_NUMBER = -1
ODD, EVEN, BOTH = 1, 2, 3  # bit flags, so that ``a & b`` asks whether two parities share numbers
UNSTATED = -1
PARITY_LETTERS = {0: "Z", ODD: "O", EVEN: "E", BOTH: "B"}
ODD_OR_EVEN = {"O": "odd", "E": "even"}  # in words, since before a street's name an E would read as East
PARITY_WORDS = {0: "no", ODD: "odd", EVEN: "even", BOTH: "odd and even"}

_BLANKS = frozenset({"<NULL>", "(NULL)", "[NULL]", "\\N", "#N/A", "#NULL!", "#REF!", "#VALUE!", "#DIV/0!", "-1"})
# These can be part of a street's name (Null Road), but are never a code.
_BLANK_CODES = frozenset({"NULL", "NONE", "NAN", "NAT", "N/A", "-", "-1.0"})
_PARITIES = {
    "O": ODD, "ODD": ODD, "E": EVEN, "EVEN": EVEN, "B": BOTH, "BOTH": BOTH, "M": BOTH, "MIXED": BOTH, "ALL": BOTH,
    "Z": 0, "ZERO": 0,
}  # fmt: skip
_TYPOGRAPHY = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⁄": "/", "’": "'", "‘": "'", "–": "-", "—": "-", "\x85": " "}
)
_WHOLE = re.compile(r"\+?(\d{1,3}(?:,\d{3})+|\d+)(?:\.0*)?", re.ASCII)
_EXPONENT = re.compile(r"\d(?:\.\d+E\+?|E\+)\d{1,2}", re.ASCII)
_HOUSE = re.compile(r"(\d{1,10})(?![\d/,])(?:[ -]*([A-Z0-9][A-Z0-9/ -]{0,7})|(\.5))", re.ASCII)
_FOREIGN_THOUSANDS = re.compile(r"\d{1,3}([ .]\d{3})+", re.ASCII)
_EXCEL_HALF = re.compile(r"0?2-JAN|JAN-0?2|\d{4}-01-02( 00:00:00)?|1/2/\d{4}|0?\.5")
_MONTH = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
_EXCEL_DATE = re.compile(
    rf"(\d{{4}}-\d\d-\d\d|\d\d?[-/]\d\d?[-/]\d{{2,4}})([ T][\d:]+( [AP]M)?)?"
    rf"|\d\d?[- ]({_MONTH})([- ]\d{{2,4}})?|({_MONTH})[- ]\d{{1,4}}"
)
_AS_FORMULA = re.compile(r'\s*="([^"]*)"\s*')
_AFTER_APOSTROPHE = re.compile(r"\s*'(\d[^\s']*( 1/2)?\s*|[-=+@\t\r\n].*)", re.DOTALL)
_DATES = (
    re.compile(r"(?P<y>\d{4})[-/]?(?P<m>\d\d)[-/]?(?P<d>\d\d)(?!\d)", re.ASCII),
    re.compile(r"(?P<m>\d\d?)/(?P<d>\d\d?)/(?P<y>\d{4})", re.ASCII),
)


def tidy(text: str) -> str:
    """Drop invisible characters and repeated spaces, keeping letter case."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))
        text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return " ".join(text.split())


def unguarded(text: str) -> str:
    """Remove the marks that keep Excel from dropping a value's zeros, or from running it as a formula.

    >>> [unguarded(t) for t in ('="022"', "'022", "'-", "'T Veld Rd")]
    ['022', '022', '-', "'T Veld Rd"]
    """
    for guard in (_AS_FORMULA, _AFTER_APOSTROPHE):
        if found := guard.fullmatch(text):
            text = found[1]
    return text


def clean(text: str) -> str:
    """Return text in the form that is compared: tidy, upper case, and empty for a database's null.

    >>> clean(" Oak\\u00a0 Grove\\u200b rd\\r"), clean("<Null>")
    ('OAK GROVE RD', '')
    """
    text = tidy(text).upper()
    return "" if text in _BLANKS else text


def clean_code(text: str) -> str:
    """Like `clean`, for fields where words such as NULL and N/A can only mean blank."""
    text = clean(text)
    return "" if text in _BLANK_CODES else text


def whole_number(text: str) -> int:
    """Read a number of up to ten digits, or return `NO_NUMBER`.

    >>> [whole_number(t) for t in ("00123", "123.0", "1,234", "1.2E+03", "12.5", "-1", "")]
    [123, 123, 1234, 1200, -1, -1, -1]
    """
    text = clean(text)
    if len(text) > 30:
        return NO_NUMBER
    if found := _WHOLE.fullmatch(text):
        value = int(found[1].replace(",", ""))
    elif _EXPONENT.fullmatch(text) and float(text).is_integer():
        value = int(float(text))
    else:
        return NO_NUMBER
    return value if value < 10**10 else NO_NUMBER


def house_number(text: str) -> tuple[int, str]:
    """Split a house number from a suffix written with it. ``1.234`` could be either, so it is unreadable.

    >>> [house_number(t) for t in ("27-B", "86 1/2", "101.5", "1.234", "1/2")]
    [(27, 'B'), (86, '1/2'), (101, '1/2'), (-1, ''), (-1, '')]
    """
    if (number := whole_number(text)) != NO_NUMBER:
        return number, ""
    text = clean(text)
    found = _HOUSE.fullmatch(text)
    if not found or has_foreign_thousands(text) or is_date(text):
        return NO_NUMBER, ""
    return int(found[1]), number_suffix(found[2] or found[3])


def has_foreign_thousands(text: str) -> bool:
    """
    >>> [has_foreign_thousands(t) for t in ("1.659", "1 659", "1,659", "557.000")]
    [True, True, False, False]
    """
    return bool(_FOREIGN_THOUSANDS.fullmatch(clean(text))) and whole_number(text) == NO_NUMBER


def is_date(text: str) -> bool:
    """Say whether a value is a date, such as Excel makes of the house number ``12-14``.

    >>> [is_date(t) for t in ("2026-12-14", "14-Dec", "12/14/2026", "12-14")]
    [True, True, True, False]
    """
    return bool(_EXCEL_DATE.fullmatch(clean(text)))


def number_suffix(text: str) -> str:
    """Clean a number suffix. Excel turns ``1/2`` into the second of January; this turns it back."""
    text = clean_code(text)
    return "1/2" if _EXCEL_HALF.fullmatch(text) else text


def esn(text: str, digits: int | None = None) -> str:
    """Return an ESN in the form that is compared, keeping only its last ``digits`` if given.

    >>> esn("00123"), esn("123.0"), esn("47123", digits=3)
    ('123', '123', '123')
    """
    number = whole_number(text)
    if number == NO_NUMBER:
        return clean_code(text)
    return str(number % 10**digits if digits else number)


def parity(text: str) -> int:
    """Read a parity field; a blank or unknown value is `UNSTATED`."""
    return _PARITIES.get(clean(text).rstrip("."), UNSTATED)


def day(text: str) -> date | None:
    """Read an ISO or US date. Databases write a missing date as 1899 or 1900, so those are None."""
    for pattern in _DATES:
        if found := pattern.match(text.strip()):
            try:
                return date(int(found["y"]), int(found["m"]), int(found["d"])) if int(found["y"]) > 1900 else None
            except ValueError:
                return None
    return None
