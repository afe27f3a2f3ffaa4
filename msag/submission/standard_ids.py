"""IDs in a standard's form, which stay the same from one export to the next."""

import hashlib
import re
from collections.abc import Iterable
from itertools import count

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SHAPES
from geocoder.gis.profiles import Profile
from msag.submission.places import name_of
from msag.submission.written import Written, first_filled
from parsing.columnar.frames import fill, per_value, replaced, texts
from parsing.columnar.keys import description_text, lasting_keys

_MOST_DIGITS = 15  # a spreadsheet keeps no more
_FEWEST_DIGITS = 6  # with fewer, new features would often draw numbers that are taken
_TELLING_ROLES = (
    "prefix",
    "number",
    "suffix",
    "street",
    "unit",
    "building",
    "floor",
    "room",
    "name",
    "alias",
    "segment",
)
_PLACE_STEPS = 100_000  # to a degree: about a metre, which another format's rounding seldom crosses
_OFF_ROUND = 0.31830989  # of a step, so that no coordinate written to a few decimals lies on the edge of one


def standard_ids(written: Written, profile: Profile, agencies: pd.Series) -> pd.Series:
    """Keep IDs that are in the standard's form. Others become its local part, or are drawn from what the feature is.

    Without an agency no ID can be made, and the standard's field stays as it is written.
    """
    own = written.own_ids
    is_kept = _is_in_form(written, profile, agencies)
    room = _room(written, profile, agencies)
    local = _local_parts(written, profile, room)
    ids = own.where(is_kept, _made(written, profile, local, agencies))
    is_taken = ids.duplicated() | ids.isin(ids[is_kept].tolist())  # a copy comes after its original, which keeps its ID
    is_drawn = ~is_kept & ((local == "") | is_taken) & (agencies != "")
    rows = np.flatnonzero(is_drawn)
    if len(rows):
        taken = local[~is_drawn].tolist() + own[is_kept].str.replace(r"^\D+", "", regex=True).tolist()
        drawn = _numbers_for(_keys(written).take(rows), max(min(room, _MOST_DIGITS), _FEWEST_DIGITS), taken)
        ids = own.where(is_kept, _made(written, profile, replaced(local, rows, drawn), agencies))
    return ids.where(is_kept | (agencies != ""), written.standard("id"))


def has_serial_ids(profile: Profile, kind: str) -> bool:
    """Say whether a layer's IDs are a one-word name and a serial number, as in HENRY_12."""
    example = _template(profile, kind).format(layer="X", local="1", agency="COUNTY")
    form = _form(profile, kind)
    return bool(re.fullmatch(form, example)) and not re.fullmatch(form, example.replace("1", "a"))


def _form(profile: Profile, kind: str) -> str:
    return profile.layers[kind].id_format or profile.id_format or ".+"


def _template(profile: Profile, kind: str) -> str:
    """Tennessee's service boundaries have NENA's IDs, and not the state's."""
    is_urn = profile.layers[kind].id_format.startswith("urn:")
    return "urn:emergency:uid:gis:{layer}:{local}:{agency}" if is_urn else profile.id_template


def _made(written: Written, profile: Profile, local: pd.Series, agencies: pd.Series) -> pd.Series:
    kind = written.layer.kind
    prefix = written.constant(profile.layers[kind].id_prefix)
    return fill(_template(profile, kind), {"local": local, "agency": agencies, "layer": prefix})


def _is_in_form(written: Written, profile: Profile, agencies: pd.Series) -> pd.Series:
    """An ID that an earlier export made is kept even if its agency is not of the standard's form."""
    own = written.own_ids
    form = re.compile(_form(profile, written.layer.kind))
    fits = per_value(own, lambda each: bool(form.fullmatch(each)), bool)
    frames = _made(written, profile, written.constant("\n"), agencies)
    for frame in frames[~fits & written.is_native & (agencies != "")].unique():
        before, _, after = frame.partition("\n")
        fits |= (frames == frame) & own.str.startswith(before) & own.str.endswith(after) & written.is_native
    return fits & (own != "")


def _room(written: Written, profile: Profile, agencies: pd.Series) -> int:
    """Return how many characters the field leaves for the local part."""
    rule = written.wanted.get("id")
    longest = max(map(len, _made(written, profile, written.constant(""), agencies).unique()), default=0)
    return rule.width - longest if rule and rule.width else _MOST_DIGITS * 10


def _local_parts(written: Written, profile: Profile, room: int) -> pd.Series:
    """Return the part of each ID that is the feature's own; blank if the standard's form cannot hold it."""
    local = written.own_ids.str.replace(r"^urn:emergency:uid:gis:[^:]+:(.+):[^:]+$", r"\1", regex=True)
    local = local.str.replace("@.*", "", regex=True).str.replace(r"[:\s]", "_", regex=True)
    prefix = re.escape(profile.layers[written.layer.kind].id_prefix)
    local = local.mask(written.is_native, local.str.replace(rf"(?i)^{prefix}_?(\d)", r"\1", regex=True))
    if has_serial_ids(profile, written.layer.kind):
        is_in_a_standard = written.standard("id") != ""
        local = local.mask(is_in_a_standard, local.str.replace(r"^[A-Za-z]+_?(\d+)$", r"\1", regex=True))
        local = local.where(local.str.fullmatch("[0-9]+"), "")
    return local.where(local.str.len() <= room, "")


def _keys(written: Written) -> pd.Series:
    """A feature's own ID, or else what and where it is. Neither depends on any other feature, but for its twin."""
    layer = written.layer
    described = {role: texts(layer.text(role)) for role in _TELLING_ROLES}
    for axis in ("longitude", "latitude"):
        described[axis] = texts(np.floor(layer.features[axis].fillna(0) * _PLACE_STEPS + _OFF_ROUND).astype(np.int64))
    own = written.own_ids
    stands_alone = (own != "") & ~own.duplicated(keep=False)
    keys = first_filled(_names_of_areas(written), description_text(pd.DataFrame(described)))
    return lasting_keys(own.where(stands_alone, own + keys), *layer.descriptions)


def _names_of_areas(written: Written) -> pd.Series:
    """A boundary is often redrawn, so the largest area with each ESN or name is known by that alone."""
    layer = written.layer
    if SHAPES[layer.kind] != "polygon":
        return written.blank
    names = layer.text("esn") if layer.kind == "zones" else name_of(written).str.upper()
    largest_first = np.argsort(-np.nan_to_num(shapely.area(layer.shapes)), kind="stable")
    return names.mask(names.take(largest_first).duplicated().reindex(names.index), "")


def _numbers_for(keys: pd.Series, digits: int, taken: Iterable[str]) -> pd.Series:
    """Draw a number from each key. Where two draw the same, the later key draws again."""
    used = set(taken)
    least = 10 ** (digits - 1)
    numbers = {}
    for key in sorted(keys.tolist()):
        for attempt in count():
            digest = hashlib.blake2b(f"{attempt}:{key}".encode(), digest_size=8).digest()
            numbers[key] = str(least + int.from_bytes(digest, "big") % (9 * least))
            if numbers[key] not in used:
                break
        used.add(numbers[key])
    return per_value(keys, numbers.get)
