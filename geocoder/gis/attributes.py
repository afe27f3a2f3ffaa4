"""From a layer's own columns to the one schema. State field names end here."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.gis import profiles
from geocoder.gis.kinds import role_kind
from geocoder.gis.profiles import Profile
from geocoder.gis.sources import LayerSource
from geocoder.gis.tables import NAMED_ROLES, OPTIONAL_ROLES, Inactive
from geocoder.network.sides import Hand
from parsing import text
from parsing.columnar.frames import choose, constant, or_else, per_value, stripped
from parsing.house_numbers import (
    NO_HYPHENS,
    hyphens_in_addresses,
    hyphens_in_prefixes,
    hyphens_in_ranges,
    number_prefix,
    read_numbers,
    shared_prefix,
)
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import Contents
from parsing.recognition.ids import is_feature_number
from parsing.recognition.names import address_parts, holds_whole_addresses, official_names, street_names
from parsing.recognition.roles import header_key
from parsing.recognition.steps import recognize
from parsing.recognition.witnesses import Witnesses
from resources import table

Column = Callable[[str], pd.Series]
"""Returns the cells of a role, blank if the layer lacks it."""

# Only the quality checks and the export need these, so they are not turned into text for a comparison.
_UNCOMPARED_ROLES = ("", "agency", "owner", "updated", "country", "county", "longitude", "latitude", "local_id")
_NAME_ROLES = ("street", "legacy_street", "spelled_street", "full_street", "legacy_full_street", "address")
_DATE_LENGTH = len("2026-01-31")


def headers_to_compare(kind: str, headers: list[str], overrides: Mapping[str, str], own: Profile | None) -> list[str]:
    """Leave out what a layer's standard says is no part of an address, unless it might follow another standard."""
    schema = profiles.detect(kind, headers, headers, own)
    if overrides or not schema:
        return headers
    if any(other.signed_by(headers) for other in profiles.built_in().values() if other.family != schema.family):
        return headers
    rules = profiles.family_fields(kind, headers, schema.family, own)
    roles = {header: rule.role.removesuffix("_left").removesuffix("_right") for header, rule in rules.items()}
    return [header for header in headers if roles.get(header) not in _UNCOMPARED_ROLES]


def overrides_for(source: LayerSource, parts: Sequence[LayerSource], overrides: Mapping[str, str]) -> dict[str, str]:
    """Return the column choices that concern one part: not those that name a column of another part only."""
    own = set(map(header_key, source.headers))
    of_others = {header_key(header) for part in parts for header in part.headers} - own
    return {role: header for role, header in overrides.items() if header_key(header) not in of_others}


def recognize_layer(
    kind: str,
    source: LayerSource,
    cells: pd.DataFrame,
    overrides: Mapping[str, str],
    own: Profile | None,
    witnesses: Witnesses | None = None,
) -> tuple[Columns, Profile | None]:
    """Choose a layer's columns, by its standard where it follows one."""
    contents = Contents(cells)
    filled = [header for header in cells.columns if contents.counts(header)]
    schema = profiles.detect(kind, source.headers, filled, own)
    rules = profiles.family_fields(kind, list(cells.columns), schema.family, own) if schema else {}
    filled_last = sorted(rules, key=lambda header: header in filled)
    standard = {rules[header].role: header for header in filled_last if rules[header].role}
    columns = recognize(role_kind(kind), cells, overrides, standard, rules, contents, witnesses)
    columns.kind = kind
    columns.headers = source.headers
    _need_essentials(columns, contents.sample)
    return columns, schema


def _need_essentials(columns: Columns, cells: pd.DataFrame) -> None:
    if columns.kind == "roads":
        columns.need(*_NAME_ROLES)
        for role in ("from_left", "to_left", "from_right", "to_right"):
            columns.need(role)
    elif columns.kind == "points":
        columns.need(*_NAME_ROLES)
        if "number" not in columns and not holds_whole_addresses(columns, cells):
            columns.need("number", "address")
    elif columns.kind == "zones" and (cells.empty or "community" not in columns):
        columns.need("esn")


def hyphens_in_layer(cells: pd.DataFrame, columns: Columns) -> int:
    """Return the ``hyphen_digits`` that a layer's own numbers show."""
    column = partial(columns.values, cells)
    shown = [hyphens_in_prefixes(column(role)) for role in ("prefix", "prefix_left", "prefix_right") if role in columns]
    if columns.kind == "roads":
        shown += [hyphens_in_ranges(column(hand.role("from")), column(hand.role("to"))) for hand in Hand]
    elif columns.kind == "points":
        filled = (cells for cells in map(column, ("number", "address", "street", "full_street")) if (cells != "").any())
        shown += map(hyphens_in_addresses, islice(filled, 1))
    return max(shown, default=NO_HYPHENS)


def read_attributes(
    cells: pd.DataFrame, columns: Columns, fids: pa.ChunkedArray, hyphen_digits: int = NO_HYPHENS
) -> tuple[pd.DataFrame, int]:
    """Return a layer's attributes in the one schema, and how many names had to be abbreviated."""
    column = partial(columns.values, cells)
    attributes = _ids(column, columns, fids)
    attributes["inactive"] = _inactive(column)
    attributes |= {role: _optional(role, column(role)) for role in OPTIONAL_ROLES if role in columns}
    abbreviated = 0
    if columns.kind == "points":
        parts, abbreviated = address_parts(cells, columns, hyphen_digits)
        attributes["official"] = official_names(cells, columns)
        attributes |= {name: parts[name] for name in parts.columns}
        attributes["esn"] = per_value(column("esn"), text.esn)
    elif columns.kind == "roads":
        attributes["street"], abbreviated = street_names(cells, columns)
        attributes["official"] = official_names(cells, columns)
        for hand in Hand:
            attributes |= _side_attributes(column, columns, hand, hyphen_digits)
    elif columns.kind == "aliases":
        attributes["street"] = street_names(cells, columns)[0]
        attributes["segment"] = column("segment").str.strip()
    elif columns.kind == "zones":
        attributes["esn"] = per_value(column("esn"), text.esn)
        attributes["community"] = per_value(column("community"), text.clean_code)
    return pd.DataFrame(attributes, copy=False), abbreviated


def _ids(column: Column, columns: Columns, fids: pa.ChunkedArray) -> dict[str, pd.Series]:
    ids = stripped(column("id"))
    lasts = not is_feature_number(columns.chosen.get("id", "")) and columns.reasons.get("id") is not Reason.COUNTER
    return {"id": or_else(ids, fids), "own_id": ids if lasts else constant("", ids.index)}


def _optional(role: str, cells: pd.Series) -> pd.Series:
    return per_value(cells, _as_named if role in NAMED_ROLES else text.clean_code)


def _as_named(value: str) -> str:
    return text.tidy(value) if text.clean_code(value) else ""


def range_ends(column: Column, hand: Hand, hyphen_digits: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the house numbers at which one side of each segment begins and ends."""
    prefix_fields = column(hand.role("prefix"))
    first, last = (read_numbers(column(hand.role(end)), prefix_fields, hyphen_digits) for end in ("from", "to"))
    return first, last


def _side_attributes(column: Column, columns: Columns, hand: Hand, hyphen_digits: int) -> dict[str, pd.Series]:
    first, last = range_ends(column, hand, hyphen_digits)
    prefix, is_mixed = shared_prefix(first, last)
    start, end = (each["number"].mask(is_mixed, text.NO_NUMBER) for each in (first, last))
    prefix = prefix.where(prefix != "", per_value(column(hand.role("prefix")), number_prefix))

    def own_or_shared(field: str) -> pd.Series:
        if hand.role(field) in columns or f"{field}_odd" not in columns:
            return column(hand.role(field) if hand.role(field) in columns else field)
        is_odd = np.maximum(np.maximum(start, end), 0) % 2 == 1
        return column(f"{field}_odd").where(is_odd, column(f"{field}_even"))

    return {
        hand.role("prefix"): prefix,
        hand.role("from"): start,
        hand.role("to"): end,
        hand.role("parity"): per_value(column(hand.role("parity")), text.parity, np.int64),
        hand.role("esn"): per_value(own_or_shared("esn"), text.esn),
        hand.role("community"): per_value(own_or_shared("community"), text.clean_code),
    }


def _inactive(column: Column) -> pd.Series:
    today = date.today()
    statuses = table("records")["inactive_statuses"]
    status = per_value(column("status"), lambda value: statuses.get(text.esn(value), ""))
    withheld = per_value(column("submit"), lambda value: text.clean(value) in ("N", "NO", "FALSE"), bool)
    expired = per_value(column("expire").str[:_DATE_LENGTH], lambda day: (text.day(day) or date.max) <= today, bool)
    future = per_value(column("effective").str[:_DATE_LENGTH], lambda day: (text.day(day) or date.min) > today, bool)
    reasons = {
        Inactive.RETIRED: status == Inactive.RETIRED,
        Inactive.PROPOSED: status == Inactive.PROPOSED,
        Inactive.NOT_FOR_SUBMISSION: withheld,
        Inactive.EXPIRED: expired,
        Inactive.NOT_YET_EFFECTIVE: future,
    }
    return choose(status.index, reasons)
