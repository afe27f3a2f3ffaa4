"""Keeping people's telephone numbers and email addresses out of a submission (Oklahoma §2.23)."""

import re

import pandas as pd

from geocoder.gis.profiles import FieldRule

_PERSONAL = r"(?:^|[^\w.-])(?:1[-. ])?(?:\(\d{3}\) ?|\d{3}[-. ])\d{3}[-. ]\d{4}\b|[\w.+-]+@[\w-]+\.[A-Za-z]{2,}"
_BARE_TELEPHONE = r"\b\d{10}\b|\b\d{3}-\d{4}\b"  # outside free text, these are as likely a parcel or a house number
_FREE_TEXT = re.compile("remark|editor|extra|landmark|.*notes|vanity|strucdesc")
_IDENTIFIERS = re.compile(r"id|stack|(.*_)?segment|agency|owner|service.*|.*_?(uri|id|link)")


def is_personal(values: pd.Series, rule: FieldRule, meaning: str) -> pd.Series:
    """An agency's own number, addresses and IDs look the same, and are not personal."""
    if rule.type != "text" or _IDENTIFIERS.fullmatch(meaning):
        return pd.Series(False, values.index)
    return values.str.contains(f"{_PERSONAL}|{_BARE_TELEPHONE}" if _FREE_TEXT.fullmatch(meaning) else _PERSONAL)
