"""Whether features are in use, in the fields that a standard has for saying so."""

from datetime import UTC, datetime
from functools import reduce

import numpy as np
import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile
from geocoder.gis.tables import Inactive
from msag.submission.allowed import allowed_words
from msag.submission.storage import typed
from msag.submission.written import ByMeaning, Written, first_filled
from parsing.columnar.frames import choose, per_value, texts
from resources import table

_EARLIEST_YEAR = "1971"
_NANOSECONDS = 10**9
_NOT_YET = (Inactive.PROPOSED, Inactive.NOT_YET_EFFECTIVE)
_BY_DATE = {Inactive.EXPIRED: "expire", Inactive.NOT_YET_EFFECTIVE: "effective"}


def standing(written: Written, profile: Profile) -> ByMeaning:
    inactive = written.layer.features.inactive
    is_dated = _is_dated(written)
    edited = _edit_dates(written)
    values = {
        "status": per_value(inactive.mask(is_dated, ""), lambda reason: _status(written, profile, reason)),
        "submit": choose(written.index, {"N": (inactive != "") & ~is_dated}, "Y"),
        **dict.fromkeys(("geomsag_left", "geomsag_right"), written.constant("Y")),  # as a blank is read
        "updated": first_filled(edited, written.constant(_last_saved(written))),
    }
    # In a field that the county keeps up, a blank is for a person to fill.
    is_kept_up = {meaning: written.is_native & (written.standard(meaning) != "").any() for meaning in values}
    values = {meaning: cells.mask(is_kept_up[meaning], "") for meaning, cells in values.items()}
    return values | {"attributes_edited": edited.mask(written.is_native, "")}


def is_dated_by_file(written: Written, derived: ByMeaning) -> pd.Series:
    return (_edit_dates(written) == "") & (derived["updated"] != "") & ("updated" in written.wanted)


def _edit_dates(written: Written) -> pd.Series:
    return first_filled(written.standard("updated"), _last_edited(written))


def is_exported(written: Written) -> np.ndarray:
    """A feature that is not in use is left out if the standard cannot say so, since it would come back into use."""
    has_a_field = "status" in written.wanted or "submit" in written.wanted
    return written.layer.active | _is_dated(written) | has_a_field


def _is_dated(written: Written) -> np.ndarray:
    """Say which features are out of use by a date that the standard has a field for."""
    reasons = [reason.value for reason, meaning in _BY_DATE.items() if meaning in written.wanted]
    return written.layer.features.inactive.isin(reasons).to_numpy()


def _status(written: Written, profile: Profile, reason: str) -> str:
    rule = written.wanted.get("status")
    words = allowed_words(profile, rule) if rule else []
    meant = Inactive.PROPOSED if reason in _NOT_YET else Inactive.RETIRED if reason else ""
    meanings = table("records")["inactive_statuses"]
    return next((word for word in words if meanings.get(word.upper(), "") == meant), meant.capitalize())


def _last_edited(written: Written) -> pd.Series:
    """Return the latest of a feature's own dates of editing. ArcGIS writes a day in 1899 for none."""
    as_date = FieldRule(type="date")
    columns = [cells for cells in map(written.named, table("export")["edited"]) if cells is not written.blank]
    moments = [texts(typed(cells, as_date), written.index) for cells in columns]
    latest = reduce(lambda one, other: one.where(one >= other, other), moments, written.blank)
    return latest.where(latest >= _EARLIEST_YEAR, "")


def _last_saved(written: Written) -> str:
    """A feature without a date was last changed no later than its file, and unlike today that does not move."""
    moments = [stamp.modified for part in written.layer.parts for stamp in part.fingerprint.stamps]
    return pd.Timestamp(datetime.fromtimestamp(max(moments) // _NANOSECONDS, UTC)).isoformat() if moments else ""
