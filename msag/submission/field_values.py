"""What goes into each of a standard's fields: what the layer has written there, and only failing that anything else."""

import re
from functools import partial

import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile
from msag.submission.allowed import allows
from msag.submission.name_parts import PARTS
from msag.submission.spelling import in_standard_spelling
from msag.submission.written import ByMeaning, Written, first_filled, meaning_of, unsided
from parsing.columnar.frames import per_value, phrase

# These are worked out together with what is written, so nothing written comes before them.
_SETTLED = frozenset(
    {"id", "segment", "route_segment", "agency", "prefix", "number", "suffix", "from", "to"}
    | {"building", "floor", "room", "unit", "unit_type"}
)
# In another schema these are divided or coded differently, so they are taken only as they were read.
_READ = frozenset(
    {
        *PARTS,
        "travel",
        "address",
        "whole_number",
        "parity",
        "community",
        "state",
        "status",
        "submit",
        "stack",
        "updated",
        "zip",
    }
    | {"longitude", "latitude", "segment_side", "range_kind", "name_type", "unit_designator", "unit_value"}
)
_FORM = re.compile("spelled_|legacy_")


class FieldValues:
    """One layer's values as text, for all its features. ``derived`` is what has been worked out for them."""

    def __init__(self, written: Written, derived: ByMeaning, profile: Profile, state: str) -> None:
        self._written = written
        self._derived = derived
        self._profile = profile
        self._state = state
        self._rules = profile.layers[written.layer.kind].fields

    def of(self, name: str, rule: FieldRule) -> pd.Series:
        meaning = meaning_of(name, rule)
        if unsided(meaning) in _SETTLED and meaning in self._derived:
            return self._derived[meaning]
        own = self._written.own(name, rule)
        if (own != "").all():
            return own
        other = first_filled(self._carried(meaning), self._worked_out(meaning, rule))
        if (other == "").all():
            return own
        subject = "municipality" if (meaning, self._written.layer.kind) == ("name", "municipalities") else meaning
        other = in_standard_spelling(other, self._profile, rule, subject, self._state)
        if meaning == "psap":  # Tennessee's field is for a number, and not for a name
            other = other.where(per_value(other, partial(allows, self._profile, rule), bool), "")
        return first_filled(own, other)

    def _carried(self, meaning: str) -> pd.Series:
        """Return what another field, or a column of the county's own, says of the same thing."""
        is_read = unsided(meaning) in _READ or _FORM.match(meaning)
        if is_read and meaning in self._derived:
            return self._written.blank
        return self._written.standard(meaning) if is_read else self._written.meant(meaning)

    def _worked_out(self, meaning: str, rule: FieldRule) -> pd.Series:
        if rule.joins:
            parts = [self.of(name, self._rules[name]).str.strip() for name in rule.joins]
            return phrase(*parts).where(parts[0] != "", "")
        if rule.ends_id:  # an ID that is made here ends in the sender's domain, which need not be a responder's
            ids = self._derived["id"] if meaning == "owner" else self._written.standard("id")
            return ids.str.extract(r"^urn:.*:([^:]+)$")[0].fillna("")
        return self._derived.get(meaning, self._written.blank)
