"""Whose features they are: the agency's domain, and in Tennessee its one-word name."""

import re

import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile
from msag.submission.allowed import allows
from msag.submission.standard_ids import has_serial_ids
from msag.submission.written import Written, first_filled
from parsing.columnar.frames import per_value

_NOT_NAMES = ("PSAP", "WWW", "GIS", "E", "CO")  # how psap.wilson.tn.us and e911.wilson.tn.us begin


class Agencies:
    """``given`` is what the user calls the agency. Without it, one that every layer agrees on will do."""

    def __init__(self, layers: dict[str, Written], profile: Profile, given: str) -> None:
        self._profile = profile
        wants_a_name = any(has_serial_ids(profile, kind) for kind in profile.layers)
        is_name = wants_a_name and "." not in given
        domains = [each.meant("agency") for each in layers.values()]
        names = [each.standard("id").str.extract(r"^([A-Z]+)_\d+$")[0].fillna("") for each in layers.values()]
        self._domain = ("" if is_name else given) or _only(domains)
        self._name = _first_word(given if is_name else "") or _commonest(names) or _first_word(self._domain)

    def of(self, written: Written) -> pd.Series:
        """Return each feature's agency. One that another standard wrote gives way if this one cannot take it."""
        rule = written.wanted.get("agency", FieldRule())
        own = written.meant("agency")
        stands = per_value(own, lambda agency: allows(self._profile, rule, agency), bool) | written.is_native
        return first_filled(own.where(stands, ""), written.constant(self._domain), own)

    def for_ids(self, written: Written) -> pd.Series:
        """Some standards end an ID in the feature's own agency, which need not be the one that sends it."""
        if has_serial_ids(self._profile, written.layer.kind):
            return written.constant(self._name)
        owners = [written.meant(meaning) for meaning, rule in written.wanted.items() if rule.ends_id]
        return first_filled(*owners, self.of(written))


def _only(columns: list[pd.Series]) -> str:
    values = {value for column in columns for value in column.unique()} - {""}
    return values.pop() if len(values) == 1 else ""


def _commonest(columns: list[pd.Series]) -> str:
    values = pd.concat(columns)
    return next(iter(values[values != ""].mode()), "")


def _first_word(agency: str) -> str:
    return next((word for word in re.findall("[A-Z]+", agency.upper()) if word not in _NOT_NAMES), "")
