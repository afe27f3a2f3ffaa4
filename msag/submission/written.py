"""What a layer has written, found by the name of a standard's field or by what the field means."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile, built_in, find_field
from geocoder.gis.tables import Features
from msag.checks.cells import cells_under, is_blank, readable_headers
from parsing.columnar.frames import constant
from parsing.recognition.columns import Reason
from resources import table

ByMeaning = dict[str, pd.Series]

# A county's own column of such a kind may well name people, so it goes out only under a mandatory field's very name.
_FREE_TEXT = ("remark", "editor")
# Roles that are read, and yet go nowhere unless the standard has a field for them.
_NOT_DERIVED_FROM = (
    "alias_",
    "landmark",
    "milepost",
    "exceptions",
    "geomsag",
    "valid",
    "one_way",
    "placement",
    "postal",
)


@cache
def _meanings() -> dict[str, str]:
    return {name.lower(): meaning for meaning, names in table("export")["meanings"].items() for name in names}


def meaning_of(name: str, rule: FieldRule) -> str:
    """Return what a standard's field holds, in a word that is the same under every standard."""
    if rule.axis:
        return f"grid_{rule.axis}"
    return _meanings().get(name.lower()) or rule.role or name.lower()


def unsided(meaning: str) -> str:
    return meaning.removesuffix("_left").removesuffix("_right")


def first_filled(first: pd.Series, *others: pd.Series) -> pd.Series:
    for other in others:
        is_blank_here = first == ""
        if is_blank_here.any():
            first = other if is_blank_here.all() else first.mask(is_blank_here, other)
    return first


class _Part:
    """The headers of one file's layer."""

    def __init__(self, layer: Layer[Features], profile: Profile) -> None:
        self.layer = layer
        self.headers = readable_headers(layer)
        self.ruled = self._ruled(profile)
        self.by_meaning = self._by_name(profile) | self.ruled | layer.columns.chosen
        self.is_native = self._is_native(profile)
        self.is_of_family = self.is_native or bool(layer.schema and layer.schema.family == profile.family)

    def _is_native(self, profile: Profile) -> bool:
        """A layer is in a standard if no other accounts for more of its fields."""
        if not self.layer.schema:
            return False
        own, wanted = (len(each.fields_in(self.layer.kind, self.headers)) for each in (self.layer.schema, profile))
        return wanted >= max(own, 1)

    def _ruled(self, profile: Profile) -> dict[str, str]:
        """Return the headers that its own standard defines. Of two that mean the same, a filled one wins."""
        schema, kind = self.layer.schema, self.layer.kind
        family = [each for each in (*built_in().values(), profile) if schema and each.family == schema.family]
        fields = [field for each in family if kind in each.layers for field in each.layers[kind].fields.items()]
        found = {(meaning_of(name, rule), find_field(name, self.headers) or "") for name, rule in fields}
        stored = self.layer.stored.fields
        present = sorted((pair for pair in found if pair[1]), key=lambda pair: (-stored[pair[1]].null_count, pair))
        return dict(present)

    def _by_name(self, profile: Profile) -> dict[str, str]:
        """Return the columns of the county's own whose names say what they hold."""
        rules = profile.layers[self.layer.kind].fields if self.layer.kind in profile.layers else {}
        names = {meaning_of(name, rule): [name] for name, rule in rules.items() if not rule.role}
        for listed in (table("export")["meanings"], table("export")["headers"]):
            names |= {meaning: [*names.get(meaning, ()), *more] for meaning, more in listed.items()}
        free = [header for header in self.headers if header not in self.layer.columns.chosen.values()]
        found = {
            meaning: next(filter(None, (find_field(name, free) for name in each)), "")
            for meaning, each in names.items()
        }
        demanded = {meaning_of(name, rule): name for name, rule in rules.items() if rule.need == "mandatory"}
        found |= {meaning: find_field(demanded.get(meaning, ""), free) or "" for meaning in _FREE_TEXT}
        return {meaning: header for meaning, header in found.items() if header}

    def own(self, name: str, rule: FieldRule) -> str | None:
        columns = self.layer.columns
        is_overruled = rule.role in columns and columns.reasons.get(rule.role) is Reason.USER
        return find_field(name, self.headers) if self.is_native and not is_overruled else None

    def counter(self) -> str | None:
        columns = self.layer.columns
        return columns.chosen.get("id") if columns.reasons.get("id") is Reason.COUNTER else None

    def standard(self, meaning: str) -> str | None:
        header = self.ruled.get(meaning)
        return header if header == self.by_meaning.get(meaning) else None

    def meant(self, meaning: str) -> str | None:
        """One column may serve both sides of a road."""
        return self.by_meaning.get(meaning) or self.by_meaning.get(unsided(meaning))

    def cells(self, header: str | None) -> pd.Series:
        if not header or self.layer.stored.fields[header].null_count == len(self.layer.features):
            return constant("", self.layer.features.index)
        cells = cells_under(self.layer, header)
        return cells.mask(is_blank(cells), "")


class Written:
    """A layer's cells as text, for all its features, as one standard sees them. What it lacks is blank."""

    def __init__(self, layer: Layer[Features], profile: Profile) -> None:
        self.layer = layer
        self.profile = profile
        self.index = layer.features.index
        rules = profile.layers[layer.kind].fields if layer.kind in profile.layers else {}
        self.wanted = {meaning_of(name, rule): rule for name, rule in rules.items()}
        """The standard's fields for this kind of layer, by meaning."""
        self.blank = constant("", self.index)
        self._parts = [_Part(part, profile) for part in layer.parts]
        self.is_native = self._where(lambda part: part.is_native)
        """Which features are in the standard's schema already."""
        self.is_of_family = self._where(lambda part: part.is_of_family)
        """Which are in some version of it."""
        self.is_in_capitals = self._where(lambda part: bool(part.layer.schema and part.layer.schema.upper_case))

    @cached_property
    def own_ids(self) -> pd.Series:
        """An ID column that runs from 1 without a gap is used too, or the first deletion would change every ID.

        A county's own SEG_ID may be read as the ID that stacked segments share, and be the only one there is.
        """
        own = first_filled(self.layer.features.own_id, self._cells(_Part.counter).str.strip())
        return own if (own != "").any() else self.meant("stack").mask(self.is_native, "")

    def own(self, name: str, rule: FieldRule) -> pd.Series:
        """Return the standard's very field, exactly."""
        return self._cells(lambda part: part.own(name, rule))

    def standard(self, meaning: str) -> pd.Series:
        """Return the field that the layer's own standard has for something."""
        return self.as_typed(meaning).str.strip()

    def as_typed(self, meaning: str) -> pd.Series:
        """Like `standard`, with any stray spaces."""
        return self._cells(lambda part: part.standard(meaning))

    def meant(self, meaning: str) -> pd.Series:
        """Return any column that is known to hold something."""
        return self._cells(lambda part: part.meant(meaning)).str.strip()

    def named(self, header: str) -> pd.Series:
        return self._cells(lambda part: find_field(header, part.headers))

    def constant(self, value: str) -> pd.Series:
        return constant(value, self.index)

    def unplaced(self) -> list[str]:
        """Return the filled columns that the standard has no field for, and that none is derived from."""
        has_a_date = "updated" in self.wanted or "attributes_edited" in self.wanted
        left: list[str] = []
        for part in self._parts:
            read = (
                header for role, header in part.layer.columns.chosen.items() if not role.startswith(_NOT_DERIVED_FROM)
            )
            dates = [find_field(name, part.headers) for name in table("export")["edited"] if has_a_date]
            used = {*map(part.meant, self.wanted), *read, *dates}
            left += [header for header in part.headers if header not in used and (part.cells(header) != "").any()]
        return list(dict.fromkeys(left))

    def _cells(self, header_of: Callable[[_Part], str | None]) -> pd.Series:
        headers = [header_of(part) for part in self._parts]
        if not any(headers):
            return self.blank
        return pd.concat(list(map(_Part.cells, self._parts, headers))).set_axis(self.index)

    def _where(self, holds: Callable[[_Part], bool]) -> np.ndarray:
        return np.repeat([holds(part) for part in self._parts], [len(part.layer.features) for part in self._parts])
