"""What a table whose columns have been chosen can tell about another."""

from collections.abc import Iterator

import pandas as pd

from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import Contents
from parsing.recognition.values import number_in, words
from parsing.recognition.witnesses import TESTIFYING_ROWS, Seen, Testimony, zone_key
from parsing.recognition.written import written_names

_PARSED_ROWS = 2_000  # whole addresses are slow to split
_GUESSED_BY_PLACE = ("street", "number", "pre_dir", "post_dir")
# The ends of each kind of range, and the side whose zones go with it.
_RANGES = (("low", "high", ""), ("from_left", "to_left", "_left"), ("from_right", "to_right", "_right"))


def testimony_of(columns: Columns, cells: pd.DataFrame) -> Testimony:
    """Return a sample of a table's addresses or ranges, each with its street."""
    if not columns.chosen:
        return Testimony([], is_whole=False)
    contents = Contents(cells[list(dict.fromkeys(columns.chosen.values()))], TESTIFYING_ROWS)
    streets = [words(name) for name in written_names(columns, contents, _PARSED_ROWS)]
    ranges = [each for each in _RANGES if each[0] in columns and each[1] in columns]
    number = "number" if "number" in columns else "address"
    testimony = []
    for roles in ranges or [(number, number, "")]:
        seen = _seen(columns, contents, *roles)
        testimony += [(street, each) for street, each in zip(streets, seen, strict=False) if street]
    has_guesses = any(columns.reasons[role] is Reason.CONTENTS for role in _GUESSED_BY_PLACE if role in columns)
    return Testimony(testimony, is_whole=not (columns.problems or has_guesses))


def _seen(columns: Columns, contents: Contents, low: str, high: str, side: str) -> Iterator[Seen]:
    def column(*roles: str) -> list[str]:
        header = next(filter(None, map(columns.chosen.get, roles)), None)
        return contents.values(header) if header else [""] * len(contents.sample)

    def converted(role: str) -> list[int]:
        numbers = {value: number_in(value.partition(" ")[0]) for value in set(column(role))}
        return [numbers[value] for value in column(role)]

    esns = column("esn" + side, "esn")
    communities = column("community" + side, "community")
    keys = {esn: zone_key("esn", esn) for esn in set(esns)}
    rows = zip(converted(low), converted(high), column("suffix"), communities, esns, strict=True)
    return (Seen(min(one, two), max(one, two), suffix, town, keys[esn]) for one, two, suffix, town, esn in rows)
