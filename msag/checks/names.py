"""Checks on street names and aliases."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from geocoder.gis.aliases import table_aliases
from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from msag.checks import keys
from msag.checks.cells import cells_of, is_blank
from msag.checks.civic import without_travel
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.found import Yielded, found, found_where, found_without_feature
from msag.checks.survey import Survey
from msag.checks.tables import Found
from parsing.addresses.street import Street, parse_street, standard_key
from parsing.columnar.frames import is_in, per_value, phrase
from parsing.recognition.names import names_in

_SOUNDS = (
    ("PH", "F"),
    ("C?K|C(?![EIYH])", "K"),
    ("OUGH|O[EWA]", "O"),
    ("GH", ""),
    ("E[EA]|IE|E?Y", "I"),
    ("WR", "R"),
    ("Z", "S"),
    (r"(.)\1", r"\1"),
    (r"(?<=[^AEIOU]{2})E$", ""),
)


class _Forms(NamedTuple):
    """Two sets of fields that should give one name, each as the prefix of its roles."""

    checked: str
    against: str


_WHOLE_AND_PARTS = (_Forms("spelled_full_", "spelled_"), _Forms("legacy_full_", "legacy_"), _Forms("full_", ""))
_LEGACY_AND_SPELLED = (_Forms("legacy_", "spelled_"),)


def full_street_name(survey: Survey) -> Yielded:
    for layer, forms in _comparable(survey.layers("roads", "points"), _WHOLE_AND_PARTS, Lack.FULL_NAME_FIELD):
        yield _differing_names(Fault.FULL_NAME_DIFFERS, layer, forms)


def legacy_agrees(survey: Survey) -> Yielded:
    for layer, forms in _comparable(survey.layers("roads", "points"), _LEGACY_AND_SPELLED, Lack.BOTH_NAME_FORMS):
        yield _differing_names(Fault.LEGACY_NAME_DIFFERS, layer, forms)


def _comparable(
    layers: list[Layer[Features]], candidates: Iterable[_Forms], lack: Lack
) -> list[tuple[Layer[Features], _Forms]]:
    usable = [(layer, forms) for layer in layers for forms in candidates if _has_both(layer, forms)]
    if not usable:
        raise Lacking(lack)
    return usable


def _has_both(layer: Layer[Features], forms: _Forms) -> bool:
    """A map label is free to differ from the name."""
    has_fields = all(form + "street" in layer.columns for form in forms)
    return has_fields and "label" not in layer.columns.chosen[forms.checked + "street"].lower()


def _differing_names(fault: Fault, layer: Layer[Features], forms: _Forms) -> Found:
    checked = _names(layer, forms.checked)
    against = _names(layer, forms.against)
    differs = per_value(checked, standard_key) != per_value(against, standard_key)
    header = layer.columns.chosen[forms.checked + "street"]
    if fault is Fault.LEGACY_NAME_DIFFERS:  # the legacy fields have no place for a direction of travel
        differs &= per_value(checked, standard_key) != per_value(per_value(against, without_travel), standard_key)
    differs &= (checked != "") & (against != "")
    written = {"label": as_written(layer, forms.checked), "other_label": as_written(layer, forms.against)}
    return found_where(fault, layer, differs, field=header, value=checked, expected=against, **written)


def as_written(layer: Layer[Features], form: str) -> pd.Series:
    """Return the name in one set of fields, neither abbreviated nor in capitals."""
    roles = [form + ("street" if part == "name" else part) for part in Street._fields]
    parts = [cells_of(layer, role).str.strip() for role in roles if role in layer.columns]
    return phrase(*(part.mask(is_blank(part), "") for part in parts)).str.replace("\t", " ")


def _names(layer: Layer[Features], form: str) -> pd.Series:
    roles = [form + part for part in ("street", *Street._fields)]
    headers = [layer.columns.chosen[role] for role in roles if role in layer.columns]
    return names_in(layer.stored.cells(headers), layer.columns, form)


def confusable_names(survey: Survey) -> Yielded:
    roads = survey.roads
    streets = _sounded_streets(survey)
    pairs = streets.merge(streets, on=["community", "sound"], suffixes=("", "_other"))
    pairs = _not_meeting(survey, pairs[pairs.base > pairs.base_other])
    yield found(
        Fault.NAMES_CONFUSABLE,
        roads,
        pairs.segment,
        subject=keys.about(pairs.community, pairs.base, pairs.base_other),  # any of their segments could be named
        label=pairs.street,
        other_label=pairs.street_other,
    )


def _sounded_streets(survey: Survey) -> pd.DataFrame:
    """Return one segment of each ``base`` name in each community, with the name's ``sound``."""
    streets = survey.gis.sides[["street", "community", "segment"]].drop_duplicates(["street", "community"])
    streets["sound"] = per_value(streets["street"], _sound)
    streets["base"] = per_value(streets["street"], _without_directions)
    return streets[streets["sound"] != ""].drop_duplicates(["base", "community"])


def _sound(street: str) -> str:
    """Reduce a name to how it sounds. Numbered streets are told apart by number and type, so they are left out."""
    parts = parse_street(street)
    sound = standard_key(parts.name)
    if parts.pre_type or not sound.isalpha():
        return ""
    for pattern, replacement in _SOUNDS:
        sound = re.sub(pattern, replacement, sound)
    return sound


def _without_directions(street: str) -> str:
    return str(parse_street(street)._replace(pre_dir="", post_dir="", post_mod="").abbreviated())


def _not_meeting(survey: Survey, pairs: pd.DataFrame) -> pd.DataFrame:
    """A court that opens off its namesake is where a responder would look anyway."""
    ends = survey.ends
    nodes = pd.DataFrame({"node": ends.node, "street": survey.gis.segments.street.array.take(ends.segment.to_numpy())})
    nodes = nodes[nodes.street.isin(pairs.street) | nodes.street.isin(pairs.street_other)].drop_duplicates()
    meeting = nodes.merge(nodes, on="node", suffixes=("", "_other"))[["street", "street_other"]].drop_duplicates()
    pairs = pairs.merge(meeting, how="left", indicator="meets")
    return pairs[pairs.meets == "left_only"]


def orphan_alias(survey: Survey) -> Yielded:
    roads = survey.roads
    table = survey.gis.alias_layer
    own = survey.gis.own_aliases
    if not table and own.empty:
        raise Lacking(Lack.ALIASES)
    streets = roads.features.street[roads.active]
    if table:
        aliases = table_aliases(table, roads)
        on_inactive_segment = (aliases.segment >= 0) & ~roads.active[aliases.segment]
        orphan = ~is_in(aliases.street, streets) | on_inactive_segment
        yield found_where(Fault.ALIAS_WITHOUT_ROAD, table, orphan, label=aliases.alias)
    own = own[~is_in(own.street, streets)]
    subject = keys.about(own.alias, own.street)
    yield found_without_feature(Fault.OWN_ALIAS_WITHOUT_ROAD, "roads", subject, label=own.alias, other_label=own.street)
