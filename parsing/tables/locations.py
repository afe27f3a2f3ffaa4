"""Free text in a carrier's record. Of a location only a building, a floor and a unit are kept."""

import re

from parsing import text
from parsing.addresses import vocabulary as v
from parsing.tables.shapes import is_street

_NUMBERED = "|".join(sorted({*v.NUMBERED_UNITS, "FLR", "BLD", "LEVEL", "WING"}, key=lambda word: (-len(word), word)))
_UNNUMBERED = "|".join(sorted({*v.UNNUMBERED_UNITS, "UPSTAIRS", "DOWNSTAIRS", "GARAGE"}))
_PIECE = r"(?:[A-Z]{0,3}\d{1,5}(?:[A-Z]{1,2}\d{0,3})?|[A-Z]{1,3}(?=[-/.#]\d)|[A-Z])"
_LABEL = rf"(?!C/O)-?{_PIECE}(?:(?:[-/.#]| ?& ?){_PIECE}){{0,4}}(?: 1/2)?"
_SPELLED = "ONE|TWO|THREE|FOUR|FIVE|SIX|SEVEN|EIGHT|NINE|TEN|LEFT|RIGHT"
_PART = re.compile(
    r"(?<![\w/'-])(?:"
    rf"(?:\d{{1,3}}(?:ST|ND|RD|TH)?|FIRST|SECOND|THIRD|GROUND|TOP) (?:FLOOR|FLR|FL)(?! ?\d)"
    rf"|(?:{_NUMBERED})S?(?:[ .:#-]+(?:NO\.? )?|(?=\d))(?:{_LABEL}|[A-Z]{{2}}$|{_UNNUMBERED}|{_SPELLED})"
    rf"|# ?{_LABEL}|{_UNNUMBERED}"
    r")(?![\w/']|[-.#]\d)"
)
_ALONE = re.compile(rf"{_LABEL}(?:[ ,]+{_LABEL})?|[A-Z]{{2}}|{_NUMBERED}")
ADDRESSEE_SIGNS = r"C/O|ATTN|CARE OF|^[^0-9]+[,\n] *[0-9]"
_CARE_OF = re.compile(
    rf"(?i)[\s,(]*\b(?:C/O|ATTN|CARE OF)\b.*?(?=\s+(?:\d|#|(?:{_NUMBERED})\b)|,\s*\d|$)", re.MULTILINE
)
_OF_ADDRESSES = "|".join(sorted({*v.TYPES, *v.DIRECTIONALS, *v.UNITS, *v.POST_MODIFIERS, "HALF", "ESN"}))
_REMARK = re.compile(rf"(?!\W*(?:{_OF_ADDRESSES})\W*$)\D*[A-Z]{{3}}\D*")
_FIRST_LINE = re.compile(r"(\D+)[,\n]\s*(?=\d\S* +\S)")


def recognized_location(value: str) -> str:
    """Return a location's building, floor and unit. One that holds nothing else stays as it is written.

    >>> [recognized_location(value) for value in ("Bldg C, Apt 2", "4B", "APT 2 C/O JO DOE", "DOE RESIDENCE")]
    ['Bldg C, Apt 2', '4B', 'APT 2', '']
    """
    cleaned = text.clean_code(value)
    if _ALONE.fullmatch(cleaned) or not re.search(r"\w", _PART.sub("", cleaned)):
        return value
    return " ".join(_PART.findall(cleaned))


def without_remarks(value: str) -> str:
    """Drop the words that stand beside a number or a code, and are no part of an address.

    >>> [without_remarks(value) for value in ("251 DOE", "7315550101 (JO DOE)", "ST DOE", "12 REAR", "AVE EXT")]
    ['251', '7315550101', 'ST', '12 REAR', 'AVE EXT']
    """
    words = value.split()
    kept = [word for word in words if not _REMARK.fullmatch(word.upper())]
    is_one_name = tuple(value.upper().split()) in v.STATE_NAMES or text.is_date(value)
    if is_one_name or len(kept) in (0, len(words)):
        return value
    return " ".join(word for word in kept if not re.fullmatch(r"\W*[A-Za-z]{1,2}\W*", word) or word == kept[0])


def number_without_remarks(value: str) -> str:
    """A word before a house number may say that this is not the house, so a question mark takes its place.

    >>> [number_without_remarks(value) for value in ("251 DOE", "BEHIND 251", "N 251")]
    ['251', '? 251', 'N 251']
    """
    kept = without_remarks(value)
    return kept if kept.split()[:1] == value.split()[:1] else f"? {kept}"


def without_addressee(address: str) -> str:
    """Drop a name that stands before a house number, or after "care of".

    >>> [without_addressee(each) for each in ("JO DOE, 12 OAK ST", "12 OAK ST C/O DOE, JO APT 4")]
    ['12 OAK ST', '12 OAK ST APT 4']
    """
    address = _CARE_OF.sub("", address).strip(" ,\n")
    first = _FIRST_LINE.match(address)
    return address[first.end() :] if first and not is_street(first[1]) else address
