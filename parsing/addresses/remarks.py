"""Words in parentheses after a street: ``9 Elm St (rear)``, ``9 Elm St (Ada)``, ``9 Elm St (blue house)``."""

import re

from parsing.addresses import vocabulary as v
from parsing.addresses.address import Gazetteer
from parsing.addresses.street import plain_words

_REMARK = re.compile(r"(?<=[\w)])[ .,]*\(([^()]+)\)")


def part_remarks(text: str, gazetteer: Gazetteer | None) -> tuple[str, str]:
    """Return the text with a unit or a town set off by commas, and apart from it any other remark.

    >>> part_remarks("9 Elm St (rear) (blue house)", None)
    ('9 Elm St, rear,', '(blue house)')
    """
    remarks = []
    for found in reversed(list(_REMARK.finditer(text))):
        before = text[: found.start()]
        after = text[found.end() :]
        if gazetteer and _is_in_name(gazetteer, f"{before} {found[1]} {after.partition(',')[0]}", before):
            continue
        if _is_unit(found[1]) or (gazetteer and gazetteer.has_community(found[1].upper())):
            text = f"{before}, {found[1]},{after}"
        elif after.lstrip()[:1] in ("", ",") or _ends_with_type(before):
            remarks.append(f"({found[1]})")
            text = f"{before},{after.lstrip(', ')}".rstrip(",")
    return text, " ".join(reversed(remarks))


def _is_in_name(gazetteer: Gazetteer, whole: str, before: str) -> bool:
    """The county may have a HWY 61 (OLD)."""
    words = plain_words(whole)
    at = len(plain_words(before))
    spans = ((start, end) for start in range(at) for end in range(at + 1, len(words) + 1))
    return any(gazetteer.has_street(" ".join(words[start:end])) for start, end in spans)


def _is_unit(remark: str) -> bool:
    words = plain_words(remark)
    if len(words) == 1:
        return words[0] in v.UNNUMBERED_UNITS or remark.startswith("#")
    return bool(words) and words[0] in v.NUMBERED_UNITS and (len(words[1]) == 1 or not words[1].isalpha())


def _ends_with_type(text: str) -> bool:
    return not v.COMMON_TYPES.isdisjoint(plain_words(text)[-1:])
