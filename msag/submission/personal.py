"""Keeping people's details out of a submission (Oklahoma §2.23)."""

import re

import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile
from msag.checks.personal import CONTACTS, NAMED_PEOPLE

_IDENTIFIERS = re.compile(r"stack|.*segment|agency|owner|service.*|.*(uri|id|link)")
_STREET_NAMES = re.compile(r".*(street|address)|alias.*")


def is_personal(values: pd.Series, profile: Profile, rule: FieldRule, meaning: str) -> pd.Series:
    """An agency's own number, addresses and IDs look the same, and are not personal.

    A name can only be suspected, so it is withheld only where the standard forbids one.
    """
    if rule.type != "text" or rule.form or _IDENTIFIERS.fullmatch(meaning):
        return pd.Series(False, values.index)
    has_contact = values.str.contains(CONTACTS)
    if "personal_data" not in profile.checks or _STREET_NAMES.fullmatch(meaning):
        return has_contact
    return has_contact | values.str.contains(NAMED_PEOPLE)
