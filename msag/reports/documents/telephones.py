"""Telephone numbers in the coordinator's own words, which may be read by people who should not have them."""

import re
from collections.abc import Collection
from functools import cached_property

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source

WITHHELD = "[telephone number]"
_LINE_DIGITS = 7
_POSSIBLE = re.compile(r"(?<![\w-])(?:1?[-. ]?\(\d{3}\) ?|(?:1[-.]?)?\d{3}[-. ]?)?\d{3}[-. ]?\d{4}(?!\d)")
_CERTAIN = re.compile(r".*\(\d{3}\).*|1?\d{10}|.*\d{3}[-.]\d{3}[-.]\d{4}")  # 101-1999 may be a range


class Telephones:
    """Withholds every number but those that the reader may have."""

    def __init__(self, snapshot: Snapshot, allowed: Collection[str] = ()) -> None:
        self._snapshot = snapshot
        self._allowed = frozenset(allowed)

    @cached_property
    def _lines(self) -> frozenset[str]:
        ali = self._snapshot.extracts.get(Source.ALI)
        return frozenset(ali.records.phone.str[-_LINE_DIGITS:].tolist() if ali else ())

    def withheld(self, words: str) -> str:
        return _POSSIBLE.sub(self._shown, words)

    def _shown(self, found: re.Match[str]) -> str:
        digits = re.sub(r"\D", "", found[0])
        is_telephone = _CERTAIN.fullmatch(found[0]) or digits[-_LINE_DIGITS:] in self._lines
        if not is_telephone or digits[-10:] in self._allowed:
            return found[0]
        return " " * found[0].startswith(" ") + WITHHELD
