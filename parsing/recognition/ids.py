"""Finding the column that identifies a layer's features, and telling one that lasts from a count of the rows."""

import re

import pandas as pd

from parsing.recognition.columns import Reason
from parsing.recognition.evidence import TELLING_SHARE, Evidence
from parsing.recognition.roles import header_key, name_rank
from resources import table

_OWN_IDS = {kind: re.compile(pattern) for kind, pattern in table("columns")["own_ids"].items()}
_FEATURE_NUMBERS = ("objectid", "objectid1", "oid", "fid", "ogcfid")
_OWN_RANK = 0.5  # after a standard's ID, and before a name that any layer's could have
_WHOLE_NUMBER = r"[0-9]{1,9}(?:\.0+)?"
_FEWEST_COUNTED = 3  # rows; fewer show no run of numbers


def is_feature_number(header: str) -> bool:
    """Say whether a column is one that a GIS numbers anew whenever it exports the layer."""
    return header_key(header) in _FEATURE_NUMBERS


def choose_id(evidence: Evidence) -> None:
    """Prefer a column that tells the features apart, and of those one that lasts.

    A few blanks and repeats are allowed, or next month's one split segment would change every feature's key.
    For the same reason text comes before numbers, which look like a count of the rows until the first is deleted.
    """
    columns = evidence.columns
    if "id" in evidence.overrides or columns.reasons.get("id") is Reason.STANDARD:
        return
    guessed = [columns.chosen[role] for role in ("id", "stack") if columns.reasons.get(role) is Reason.NAME]
    ranks = {header: _rank(columns.kind, header) for header in [*guessed, *evidence.free()]}
    options = [
        (_are_numbers(evidence, header), is_feature_number(header) or _counts_rows(evidence, header), rank, at, header)
        for at, (header, rank) in enumerate(ranks.items())
        if rank is not None and _distinct_share(evidence, header) >= TELLING_SHARE
    ]
    if not options or not ("id" in columns or evidence.wants("id")):
        return
    _, is_passing, *_, best = min(options)
    columns.choose("id", best, Reason.COUNTER if is_passing and not is_feature_number(best) else Reason.NAME)
    if columns.chosen.get("stack") == best and not _has_repeats(evidence, best):
        columns.drop("stack")


def _rank(kind: str, header: str) -> float | None:
    is_own = kind in _OWN_IDS and _OWN_IDS[kind].fullmatch(header_key(header))
    return _OWN_RANK if is_own else name_rank("id", header)


def _written(evidence: Evidence, header: str) -> pd.Series:
    values = evidence.contents.sample[header].str.strip()
    return values[values != ""]


def _distinct_share(evidence: Evidence, header: str) -> float:
    return _written(evidence, header).nunique() / max(len(evidence.contents.sample), 1)


def _has_repeats(evidence: Evidence, header: str) -> bool:
    return not _written(evidence, header).is_unique


def _are_numbers(evidence: Evidence, header: str) -> bool:
    return bool(_written(evidence, header).str.fullmatch(_WHOLE_NUMBER).all())


def _counts_rows(evidence: Evidence, header: str) -> bool:
    """It has every number from 0 or 1 to the last row, in any order. A deletion leaves a gap in IDs that last."""
    values = evidence.contents.whole[header].str.strip()
    if len(values) < _FEWEST_COUNTED or not values.str.fullmatch(_WHOLE_NUMBER).all():
        return False
    numbers = values.astype(float)
    return bool(numbers.min() <= 1 and numbers.max() - numbers.min() == len(numbers) - 1 and numbers.is_unique)
