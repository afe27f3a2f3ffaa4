"""Checks on IDs."""

import re
from functools import cache

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import LayerRule, Profile
from geocoder.gis.tables import Features
from msag.checks import keys
from msag.checks.cells import cells_of, is_blank
from msag.checks.codes import Change, Fault, Lack, Lacking, Severity
from msag.checks.field_values import found_cells, submitted
from msag.checks.found import Yielded, found
from msag.checks.survey import RuledField, Survey
from parsing.columnar.frames import are_repeated, constant, pick, positions_in, stripped, texts

_URN = "urn:emergency:uid:gis:"
_NENA_TEMPLATE = _URN + "{layer}:{local}:{agency}"
_ANY_AGENCY = "county911.example.gov"


def unique_id(survey: Survey) -> Yielded:
    holders = _sharing_an_id(survey)
    if holders.empty:
        return
    first_kind = holders.groupby("group").kind.transform("first")
    repeats = holders.assign(first_kind=first_kind)[holders.duplicated("group")]
    repeats = repeats.assign(subject=_repeat_subjects(survey, holders, first_kind))
    for kind, rows in repeats.groupby("kind"):
        layer = survey.gis.layers[str(kind)]
        yield found(Fault.ID_REPEATED, layer, rows.row, value=rows.id, kinds=rows.first_kind, subject=rows.subject)


def _sharing_an_id(survey: Survey) -> pd.DataFrame:
    """Return the ``kind``, ``row`` and ``id`` of features, with a ``group`` for those whose IDs must differ."""
    layers = [layer for layer in survey.layers(*survey.gis.layers) if "id" in layer.columns]
    if not layers:
        raise Lacking(Lack.ID_FIELD, "roads", "points")
    written = [stripped(cells_of(layer, "id")) for layer in layers]
    ids = pd.concat(
        [_holding(*each) for each in zip(layers, written, _are_repeated(written), strict=True)], ignore_index=True
    )
    sources = {layer.kind: str(layer.source) for layer in layers}
    ids = ids.assign(source=ids.kind.map(sources)).drop_duplicates(["source", "row"])  # a layer may be of two kinds
    # A county's own serial numbers start again in each layer; only a standard's IDs must differ across them.
    spans_layers = ids.id.str.contains("[@:]") & survey.profile.ids_span_layers
    ids = ids.assign(group=ids.groupby([ids.id, ids.kind.mask(spans_layers, "")]).ngroup())
    return ids[ids.duplicated("group", keep=False)].reset_index(drop=True)


def _are_repeated(columns: list[pd.Series]) -> list[np.ndarray]:
    """Say of each column's values whether the columns have it more than once between them."""
    is_repeated = are_repeated(pd.concat(columns, ignore_index=True))
    return np.split(is_repeated, np.cumsum(list(map(len, columns)))[:-1])


def _holding(layer: Layer[Features], ids: pd.Series, is_repeated: np.ndarray) -> pd.DataFrame:
    rows = np.flatnonzero(is_repeated & submitted(layer) & (ids != ""))
    held = ids.take(rows)
    return pd.DataFrame({"id": held, "kind": constant(layer.kind, held.index), "row": rows})


def _repeat_subjects(survey: Survey, holders: pd.DataFrame, first_kind: pd.Series) -> pd.Series:
    """Each group's anchor is in its first layer, so that sorting one layer cannot move a key to another."""
    by_layer = holders.groupby("kind", sort=False).row
    own_keys = pd.concat([keys.features(survey.gis.layers[str(kind)], rows) for kind, rows in by_layer])
    subjects = keys.about(holders.kind, own_keys)
    in_first = holders.kind == first_kind
    anchors = keys.least(subjects.where(in_first), holders.group)
    return keys.repeats(subjects, holders.group, anchors)


def id_form(survey: Survey) -> Yielded:
    profile = survey.profile
    id_fields = [field for field in survey.ruled_fields if field.rule.role == "id"]
    if not id_fields or not profile.id_format:
        raise Lacking(Lack.STANDARD_ID_FIELD, "roads", "points")
    of_one_form = [field for field in id_fields if not profile.layers[field.layer.kind].id_format]

    @cache
    def usual() -> str:
        return _most_common(pd.concat([texts([]), *(_agencies_in(profile, field) for field in of_one_form)]))

    for field in id_fields:
        rule = profile.layers[field.layer.kind]
        ids = field.cells()
        malformed = ~ids.str.fullmatch(rule.id_format or profile.id_format)
        malformed[malformed] = ~is_blank(ids[malformed]).to_numpy()
        if malformed.any():
            form = rule.id_format or profile.id_template.format(layer=rule.id_prefix, local="123", agency="AGENCY")
            agency = _most_common(_agencies_in(profile, field)) or ("" if rule.id_format else usual())
            example = _example(profile, rule, agency) or form
            yield from found_cells(Fault.ID_MALFORMED, field, malformed, expected=form, other_label=example)
        yield from _of_other_layers(survey, field, ~malformed)
        if profile.checks.get("id_form", {}).get("agencies") == "one" and not rule.id_format:
            own = _agencies_in(profile, field)
            is_other = (own != "") & (own != usual())
            yield from found_cells(
                Fault.ID_OF_OTHER_AGENCY, field, is_other, expected=usual(), severity=Severity.WARNING
            )


def _agencies_in(profile: Profile, field: RuledField) -> pd.Series:
    """Return the agency in each well-formed ID: a domain at its end, or a district's name before its number."""
    ids = field.cells()
    is_sound = ids.str.fullmatch(profile.layers[field.layer.kind].id_format or profile.id_format)
    return ids.str.replace(r"^.*[@:]|_\d+$", "", regex=True).where(is_sound & submitted(field.layer), "")


def _most_common(agencies: pd.Series) -> str:
    counts = agencies[agencies != ""].value_counts().sort_index()
    return str(counts.idxmax()) if len(counts) else ""


def _of_other_layers(survey: Survey, field: RuledField, is_sound: pd.Series) -> Yielded:
    """Find the URNs that name another layer. One layer of several services may name any of them."""
    own = survey.profile.layers[field.layer.kind].id_prefix
    alike = {kind for kind, layer in survey.gis.layers.items() if layer.source == field.layer.source}
    others = {rule.id_prefix for kind, rule in survey.profile.layers.items() if kind not in alike} - {own}
    ids = field.cells()
    if ids.str.startswith(f"{_URN}{own}:").all():
        return
    named = ids.str.replace(rf"^{_URN}([^:]+):.*$", r"\1", regex=True)
    is_other = is_sound & named.isin(list(others - {""}))
    yield from found_cells(Fault.ID_OF_OTHER_LAYER, field, is_other, value=named, expected=own)


def _example(profile: Profile, rule: LayerRule, own_agency: str) -> str:
    """Return an ID that the layer would accept, if one can be made."""
    templates = (profile.id_template, _NENA_TEMPLATE)
    agencies = (own_agency or profile.agency_example or _ANY_AGENCY, _ANY_AGENCY, "AGENCY")
    ids = (each.format(layer=rule.id_prefix, local="123", agency=agency) for agency in agencies for each in templates)
    fitting = [each for each in ids if re.fullmatch(rule.id_format or profile.id_format, each)]
    return next((each for each in fitting if "." in each or ":" not in each), "")


def id_persists(survey: Survey) -> Yielded:
    changes = survey.changes
    if changes is None:
        raise Lacking(Lack.IDS_IN_BOTH_DELIVERIES if survey.options.previous else Lack.LAST_DELIVERY)
    lost = changes[changes.change.isin([Change.ID_CHANGED, Change.ID_REUSED])]
    for kind, rows in lost.groupby("kind"):
        was_reused = rows["change"] == Change.ID_REUSED
        renumbered = rows[~was_reused]
        last_holders = pick(renumbered[["label"]], positions_in(rows["feature_id"], renumbered["was"]), rows.index)
        yield found(
            Fault.ID_NOT_KEPT,
            survey.gis.layers[str(kind)],
            rows["row"],
            label=rows["label"],
            other_id=rows["was"].where(~was_reused, ""),
            other_label=rows["was"].where(was_reused, last_holders["label"]),
        )
