"""Checks on layers, fields and their values."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyproj import CRS

from geocoder.gis.aliases import table_aliases
from geocoder.gis.kinds import TITLES
from geocoder.gis.profiles import find_field
from msag.checks.survey import Findings, Lacking, Survey
from parsing import text
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import fill, per_value

_STORAGE: dict[str, Callable[[pa.DataType], bool]] = {
    "text": lambda stored: pa.types.is_string(stored) or pa.types.is_large_string(stored),
    "integer": lambda stored: pa.types.is_integer(stored) or pa.types.is_floating(stored),  # as shapefiles keep them
    "decimal": lambda stored: (
        pa.types.is_floating(stored) or pa.types.is_integer(stored) or pa.types.is_decimal(stored)
    ),
    "date": pa.types.is_temporal,
}
_TYPE_WORDS = {"text": "text", "integer": "a whole number", "decimal": "a number", "date": "a date"}
_TABLES = {
    "states": v.STATE_CODES,
    "types": {word.long.upper() for word in v.TYPES.values()},
    "legacy_types": {word.short for word in v.TYPES.values()},
}
_ADDRESS_ROLES = re.compile(
    r"(legacy_|spelled_)?(number|suffix|pre_dir|pre_type|street|type|post_dir|post_mod|unit|unit_type|community.*)"
)


def _blank(column: pd.Series) -> pd.Series:
    return column.str.strip().isin(["", "<Null>"])


def required_layer(survey: Survey) -> Findings:
    for kind, rule in survey.profile.layers.items():
        layer = survey.gis.layers.get(kind)
        if rule.required and not (layer and layer.active.any()):
            message = (
                f"The standard requires {TITLES[kind].lower() if kind in ('roads', 'points') else TITLES[kind]} "
                f"({rule.name}), and there are none."
            )
            yield pd.DataFrame(
                [
                    {
                        "kind": kind,
                        "row": -1,
                        "feature_id": "",
                        "message": message,
                        "x": np.nan,
                        "y": np.nan,
                        "severity": "",
                    }
                ]
            )


def field_format(survey: Survey) -> Findings:
    for layer in survey.layers(*survey.profile.layers):
        stored, rules = survey.stored(layer.kind)[0].fields, survey.profile.layers[layer.kind].fields
        absent = [
            name
            for name, rule in rules.items()
            if rule.need in ("mandatory", "present") and not find_field(name, stored.column_names)
        ]
        if absent:
            yield survey.found(layer, [-1], f"The layer lacks these required fields: {', '.join(absent)}.")
        mistyped = [
            f"{header} should be {_TYPE_WORDS[rule.type]}"
            for header, rule in survey.profile.fields_in(layer.kind, stored.column_names).items()
            if not _STORAGE[rule.type](stored[header].type) and stored[header].null_count < len(stored)
        ]
        if mistyped:
            yield survey.found(layer, [-1], f"Fields are of the wrong type: {'; '.join(mistyped)}.")
    for layer, header, rule, values in survey.ruled_fields():
        if rule.width and rule.type == "text":
            too_long = values.str.len() > rule.width
            yield survey.found_where(
                layer,
                too_long,
                "{header} is longer than {width} characters: {value}",
                header=header,
                width=str(rule.width),
                value=values,
            )


def mandatory_value(survey: Survey) -> Findings:
    for layer, header, rule, values in survey.ruled_fields():
        if rule.need == "mandatory":
            yield survey.found_where(layer, _blank(values), "{header} is mandatory, but blank.", header=header)


def _domain_test(domain: Any) -> Callable[[str], bool]:
    if isinstance(domain, str):
        return lambda value: bool(re.fullmatch(domain, value))
    allowed = (
        {word.upper() for word in domain}
        if isinstance(domain, list)
        else {*_TABLES[domain["table"]], *domain.get("also", ())}
    )
    # Two types may stand together, as in 29th Street Court (Missouri §14).
    return lambda value: value.upper() in allowed or ("STREET" in allowed and allowed.issuperset(value.upper().split()))


def domain(survey: Survey) -> Findings:
    for layer, header, rule, values in survey.ruled_fields():
        if rule.domain:
            allows = _domain_test(survey.profile.domains[rule.domain])
            distinct = values[~_blank(values)].unique().tolist()
            outside = values.isin([value for value in distinct if not allows(value.strip())])
            yield survey.found_where(
                layer,
                outside,
                "{header} is '{value}', which the standard does not allow.",
                header=header,
                value=values,
            )


def _with_ids(survey: Survey) -> pd.DataFrame:
    layers = [layer for layer in survey.layers(*survey.gis.layers) if "id" in layer.columns]
    if not layers:
        raise Lacking("an ID field", "roads", "points")
    ids = [
        pd.DataFrame({"id": survey.cells(layer, "id").str.strip(), "kind": layer.kind, "row": layer.features.index})[
            layer.active
        ]
        for layer in layers
    ]
    return pd.concat(ids, ignore_index=True).query("id != ''")


def unique_id(survey: Survey) -> Findings:
    ids = _with_ids(survey)
    ids = ids[ids.id.duplicated(keep=False)]
    # A county's own serial numbers start again in each layer; only a standard's IDs must differ across them.
    across = survey.profile.ids_span_layers & ids.id.str.contains("[@:]")
    ids = ids.assign(
        scope=ids.kind.mask(across, ""), source=ids.kind.map(lambda kind: str(survey.gis.layers[kind].source))
    )
    ids = ids.drop_duplicates(["source", "row"])  # one layer may serve as two kinds
    first = ids.groupby(["id", "scope"]).kind.transform("first")
    for kind, rows in ids.assign(first=first.map(TITLES))[ids.duplicated(["id", "scope"])].groupby("kind"):
        yield survey.found(survey.gis.layers[kind], rows.row, fill("The ID {id} is already used in {first}.", rows))


def id_form(survey: Survey) -> Findings:
    profile = survey.profile
    ruled = [(layer, header, values) for layer, header, rule, values in survey.ruled_fields() if rule.role == "id"]
    if not ruled or not profile.id_format:
        raise Lacking("the standard's ID field", "roads", "points")
    for layer, header, values in ruled:
        rule = profile.layers[layer.kind]
        example = (
            profile.id_template.format(layer=rule.id_prefix, local="123", agency="AGENCY")
            if not rule.id_format
            else rule.id_format
        )
        malformed = ~values.str.fullmatch(rule.id_format or profile.id_format) & ~_blank(values)
        yield survey.found_where(
            layer,
            malformed,
            "{header} is {value}, which is not of the form {example}.",
            header=header,
            value=values,
            example=example,
        )


def coordinate_system(survey: Survey) -> Findings:
    for layer in survey.layers(*survey.profile.layers):
        if (
            survey.profile.crs
            and layer.crs
            and not CRS(layer.crs).to_2d().equals(survey.profile.crs, ignore_axis_order=True)
        ):
            yield survey.found(
                layer,
                [-1],
                f"The layer is in {CRS(layer.crs).name}; the standard wants {CRS(survey.profile.crs).name} for "
                "submission.",
            )


def dates(survey: Survey) -> Findings:
    for layer in survey.layers(*survey.profile.layers):
        effective, expire = (
            per_value(survey.cells(layer, role).str[:10], lambda value: (text.day(value) or date.min).toordinal(), int)
            for role in ("effective", "expire")
        )
        backwards = (expire > 1) & (expire <= effective)
        yield survey.found(
            layer,
            np.flatnonzero(backwards),
            "It expires on or before the day it takes effect, so it is never in use.",
        )
        yield survey.found(
            layer,
            np.flatnonzero((layer.features.inactive == "expired") & ~backwards),
            "It has expired, but is still in the layer.",
        )


def punctuation(survey: Survey) -> Findings:
    for layer, header, rule, values in survey.ruled_fields():
        if _ADDRESS_ROLES.fullmatch(rule.role):
            banned = set(survey.profile.banned) - ({"/"} if rule.role == "suffix" else set())  # 1/2 needs it (§1.3.4)
            marks = per_value(values, lambda value, banned=banned: " ".join(sorted(banned & set(value))))  # type: ignore[misc]
            yield survey.found_where(
                layer,
                marks != "",
                "{header} is '{value}', with banned punctuation: {marks}",
                header=header,
                value=values,
                marks=marks,
            )


def hidden_characters(survey: Survey) -> Findings:
    for layer, header, rule, values in survey.ruled_fields():
        if rule.type == "text":
            hidden = values.str.contains("^ | $|  |[\x01-\x1f\x7f\xa0\xad\u200b-\u200f\ufeff]")
            yield survey.found_where(
                layer, hidden, "{header} has a stray space, line break or other hidden character.", header=header
            )


def esn_digits(survey: Survey) -> Findings:
    digits = survey.profile.esn_digits or 3
    for layer, header, rule, values in survey.ruled_fields():
        if rule.role.startswith("esn"):
            wrong = ~values.str.fullmatch(rf"\d{{{digits}}}") & ~_blank(values)
            yield survey.found_where(
                layer,
                wrong,
                f"{{header}} is '{{value}}'; it must have exactly {digits} digits.",
                header=header,
                value=values,
            )


def orphan_alias(survey: Survey) -> Findings:
    roads, own = survey.layer("roads"), survey.gis.own_aliases
    table = survey.gis.layers.get("aliases")
    if not table and own.empty:
        raise Lacking("Street aliases")
    streets = roads.features.street[roads.active].unique()
    if table:
        aliases = table_aliases(table, roads)
        orphan = ~aliases.street.isin(streets) | ((aliases.segment >= 0) & ~roads.active[aliases.segment])
        yield survey.found_where(table, orphan, "The alias {alias} points to no active road.", alias=aliases.alias)
    own = own[~own.street.isin(streets)]
    yield survey.found(
        roads, np.full(len(own), -1), fill("Your alias {alias} is for {street}, which is not in the roads.", own)
    )
