"""Dividing street names into the fields that a standard has for their parts."""

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from parsing.addresses.street import Street, parse_street, split_words, street_readings
from parsing.columnar.frames import per_value, pick

_PART_ROLES = ["street" if part == "name" else part for part in Street._fields]


def name_parts(layer: Layer[Features], roles: set[str]) -> dict[str, pd.Series]:
    """Return the values of those of a standard's ``roles`` that hold a street's name or a part of it."""
    codes, names = pd.factorize(layer.text("street"))
    divided = pd.DataFrame([_divided(layer, name, roles) for name in names.tolist()], dtype="str")
    wanted = [role for role in divided.columns if role in roles or role == "spelled_full_street"]
    columns = pick(divided[wanted], codes, layer.features.index)
    return {role: columns[role] for role in wanted}


def _divided(layer: Layer[Features], name: str, roles: set[str]) -> dict[str, str]:
    street = layer.division(name) or parse_street(name)
    spelled = street.spelled()
    values = {"legacy_full_street": name, "spelled_full_street": str(spelled)}
    for role, long, short in zip(_PART_ROLES, spelled, _legacy_parts(street, name, roles), strict=True):
        values |= {"spelled_" + role: long, "legacy_" + role: short, role: short}
    return values


def _legacy_parts(street: Street, name: str, roles: set[str]) -> Street:
    """The legacy parts always join to the name that matches the MSAG today, however it is spelled."""
    pre_dir, middle, type_, post_dir = street.legacy()
    in_four = Street(pre_dir=pre_dir, name=middle, type=type_, post_dir=post_dir)
    for parts in (street.abbreviated(), in_four):
        if str(parts) == name and _has_fields_for(parts, roles):
            return parts
    return Street(name=name)


def _has_fields_for(parts: Street, roles: set[str]) -> bool:
    filled = [role for role, value in zip(_PART_ROLES, parts, strict=True) if value and role != "street"]
    return all(role in roles or "legacy_" + role in roles for role in filled)


def doubtful_names(layer: Layer[Features]) -> pd.Series:
    """Say which features have a name that can be divided in two ways, and that the layer does not divide itself."""

    def is_doubtful(name: str) -> bool:
        return layer.division(name) is None and len(street_readings(tuple(split_words(name)))) > 1

    return per_value(layer.text("street"), is_doubtful, bool)
