"""Keys by which a record is known again after its file has been sorted, saved anew or exported next month."""

import hashlib
from collections.abc import Callable

import numpy as np
import pandas as pd

from parsing.columnar.frames import are_repeated, joined, per_value, replaced, substituted, texts

Description = Callable[[np.ndarray], pd.DataFrame]
"""Given rows by position, returns some columns that describe them."""


def lasting_keys(own_ids: pd.Series, *descriptions: Description) -> pd.Series:
    """Return a key for each record, which no other has.

    A record's own ID is its key. Where that is blank or repeated, each description is added in turn until the record
    stands alone. Records that nothing tells apart are interchangeable, so they are simply counted.

    >>> streets = pd.DataFrame({"street": ["OAK", "ELM", "ELM", "FIR", "ASH"]})
    >>> lasting_keys(pd.Series(["7", "", "", "9", "9"]), streets.take).tolist()
    ['7', '|ELM', '|ELM#2', '9|FIR', '9|ASH']
    """
    keys = _escaped(own_ids)
    unsettled = np.arange(len(keys))
    for describe in descriptions:
        # An extended key has a bar, which no own ID has, and a longer one has more: only those can still clash.
        doubtful = keys.take(unsettled) if len(unsettled) < len(keys) else keys
        unsettled = unsettled[(doubtful == "").to_numpy() | are_repeated(doubtful)]
        if not len(unsettled):
            return keys
        keys = _extended(keys, unsettled, "|" + description_text(describe(unsettled)))
    repeats = unsettled[keys.take(unsettled).duplicated()]
    twins = keys.take(repeats)
    return _extended(keys, repeats, "#" + texts(twins.groupby(twins).cumcount() + 2))


def description_text(columns: pd.DataFrame) -> pd.Series:
    """Join columns into one text per row, such that different rows give different texts."""
    return joined([_escaped(column) for _, column in columns.items()], "|")


def digests(descriptions: pd.Series) -> pd.Series:
    """Shorten texts to what a project stores. Projects depend on this, so it must never change."""
    return per_value(descriptions, lambda text: hashlib.blake2b(text.encode(), digest_size=8).hexdigest())


def _escaped(values: pd.Series) -> pd.Series:
    """Keep the signs that keys are built with from standing for themselves."""
    escaped = texts(values)
    for sign, escape in (("%", "%25"), ("|", "%7C"), ("#", "%23")):
        escaped = substituted(escaped, sign, escape)
    return escaped


def _extended(keys: pd.Series, rows: np.ndarray, endings: pd.Series) -> pd.Series:
    return replaced(keys, rows, joined([keys.take(rows), endings], ""))
