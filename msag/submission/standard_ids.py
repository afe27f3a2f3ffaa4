"""IDs in a standard's form."""

import re

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.tables import Features
from parsing.columnar.frames import constant, fill, texts


def standard_ids(layer: Layer[Features], profile: Profile, agencies: pd.Series) -> pd.Series:
    """Keep IDs that are already in the standard's form. Others become its local part, so that they persist."""
    ids = layer.features.id
    local = _local_parts(ids)
    if _is_name_and_serial(profile):
        serials = texts(np.arange(len(ids)) + 1, ids.index)
        local = local.where(local.str.isdecimal(), serials)
        agencies = agencies.str.replace(r"[^A-Za-z].*", "", regex=True).str.upper()
    prefix = constant(profile.layers[layer.kind].id_prefix, ids.index)
    made = fill(profile.id_template, {"local": local, "agency": agencies, "layer": prefix})
    is_in_form = ids.str.fullmatch(profile.id_format or ".*")
    return ids.where(is_in_form, made.where(agencies != "", ""))


def _local_parts(ids: pd.Series) -> pd.Series:
    without_urn = ids.str.replace(r"^urn:emergency:uid:gis:[^:]+:(.+):[^:]+$", r"\1", regex=True)
    without_agency = without_urn.str.replace("@.*", "", regex=True)
    return without_agency.str.replace(r"[:\s]", "_", regex=True)


def _is_name_and_serial(profile: Profile) -> bool:
    """Say whether a standard's IDs are a one-word name and a serial number, as in HENRY_12."""
    example = profile.id_template.format(layer="X", local="1", agency="COUNTY")
    return bool(re.fullmatch(profile.id_format, example))
