"""A copy of a county's roads and points in a standard's schema."""

import re
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile, find_field
from geocoder.gis.snapshot import Gis
from geocoder.network.ground import points_at
from msag.checks.survey import WHOLE_LAYER_COUNT, WHOLE_LAYER_SHARE
from msag.writing.files import write_csv
from msag.writing.layers import OutputLayer, to_wkb, write_layers
from parsing import text
from parsing.addresses.street import Street, parse_street, split_words, street_readings
from parsing.columnar.frames import arrow, constant, fill, number_text, per_value, phrase, pick, texts

_ONE_WAY = {"B": "BOTH", "FT": "FROM TO", "TF": "TO FROM"}


def todo_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}_to_do.csv")


def export_to_standard(path: Path, gis: Gis, profile: Profile, agency: str) -> pd.DataFrame:
    """Write the active features in WGS84, and beside them a list of what still needs a person, which is returned."""
    layers, todo = {}, []
    for kind in ("roads", "points"):
        if kind not in gis.layers or kind not in profile.layers:
            continue
        layer, rule = gis.layers[kind], profile.layers[kind]
        cells = layer.stored.cells()
        known = _role_values(gis, layer, cells, profile, agency)
        fields, columns = [], []
        for name, about in rule.fields.items():
            header = find_field(name, cells.columns) if not about.role else None
            values = known.get(about.role, cells[header] if header else constant("", cells.index))[layer.active]
            values = _in_domain(values, profile, about)
            column = _typed(values, about)
            fields.append(
                pa.field(
                    name,
                    column.type,
                    metadata={"GDAL:OGR:width": str(about.width)} if about.width and about.type == "text" else None,
                )
            )
            columns.append(column)
            ids = layer.features.id[layer.active]
            blank = pd.Series(column.is_null().to_numpy(zero_copy_only=False), ids.index)
            todo += _items(
                rule.name,
                name,
                ids,
                blank & (about.need == "mandatory"),
                "Mandatory, but nothing in the source fills it.",
            )
            todo += _items(
                rule.name,
                name,
                ids,
                blank & (values != "") & (about.need != "mandatory"),
                f"The source's value is not a valid {about.type}.",
            )
            todo += _items(
                rule.name,
                name,
                ids,
                values.str.len() > (about.width if about.type == "text" and about.width else 10**6),
                f"Longer than {about.width} characters.",
            )
            todo += _items(
                rule.name,
                name,
                ids,
                values.duplicated() & (values != "") & (about.role == "id"),
                "The ID is not unique.",
            )
        doubtful = per_value(layer.features.street, partial(_is_doubtful, layer), bool) & layer.active
        todo += _items(
            rule.name,
            "street name",
            layer.features.id,
            doubtful,
            "The name can be divided in two ways; check its parts.",
        )
        shapes = points_at(layer.features[["x", "y"]].to_numpy()) if kind == "points" else layer.shapes
        shapes = gis.ground.in_degrees(shapes[layer.active])
        layers[rule.name] = OutputLayer(
            pa.Table.from_arrays(columns, schema=pa.schema(fields)),
            to_wkb(shapes),
            "Point" if kind == "points" else "MultiLineString",
        )
    table = pd.DataFrame(todo, columns=["layer", "field", "feature_id", "to_do"], dtype="str")
    write_layers(path, layers)
    write_csv(todo_path(path), table)
    return table


def _items(layer: str, field: str, ids: pd.Series, wanting: pd.Series, what: str) -> list[tuple[str, str, str, str]]:
    count = int(wanting.sum())
    if count >= max(WHOLE_LAYER_COUNT, WHOLE_LAYER_SHARE * len(ids)):
        return [(layer, field, "", f"In {count:,} of {len(ids):,} features: {what}")]
    return [(layer, field, feature, what) for feature in ids[wanting].tolist()]


def _is_doubtful(layer: Layer, name: str) -> bool:
    return layer.division(name) is None and len(street_readings(tuple(split_words(name)))) > 1


def _name_values(layer: Layer, profile: Profile) -> dict[str, pd.Series]:
    """The legacy parts always join to the name that matches the MSAG today, however it is spelled."""
    roles = {rule.role for rule in profile.layers[layer.kind].fields.values()}
    codes, names = pd.factorize(layer.features.street)
    rows = []
    for name in names.tolist():
        street = layer.division(name) or parse_street(name)
        pre_dir, middle, type_, post_dir = street.legacy()
        options = [street.abbreviated(), Street("", pre_dir, "", "", middle, type_, post_dir), Street(name=name)]
        parts = ["street" if part == "name" else part for part in Street._fields]
        short = next(
            option
            for option in options
            if str(option) == name
            and all(
                {part, "legacy_" + part} & roles or part == "street"
                for part, value in zip(parts, option, strict=True)
                if value
            )
        )
        row = {"legacy_full_street": name, "spelled_full_street": str(street.spelled())}
        for part, spelled, legacy in zip(parts, street.spelled(), short, strict=True):
            row |= {"spelled_" + part: spelled, "legacy_" + part: legacy, part: legacy}
        rows.append(row)
    return dict(pick(pd.DataFrame(rows, dtype="str"), codes, layer.features.index).items()) if rows else {}


def _role_values(gis: Gis, layer: Layer, cells: pd.DataFrame, profile: Profile, agency: str) -> dict[str, pd.Series]:
    features, index = layer.features, cells.index
    ruled = layer.schema.fields_in(layer.kind, cells.columns) if layer.schema else {}
    headers = {rule.role: header for header, rule in ruled.items() if rule.role} | layer.columns.chosen
    values = {role: cells[header].str.strip() for role, header in headers.items()} | _name_values(layer, profile)

    def default(role: str, value: pd.Series | str) -> None:
        values[role] = (
            values[role].where(values[role] != "", value)
            if role in values
            else constant(value, index)
            if isinstance(value, str)
            else value
        )

    for role in ("agency", "owner"):
        default(role, agency)
    for role, value in (
        ("updated", datetime.now(UTC).isoformat(timespec="seconds")),
        ("submit", "Y"),
        ("topology", "NO_EXCEPTION"),
        ("local_id", features.id),
    ):
        default(role, value)
    values["status"] = constant(next(iter(profile.domains.get("status", [""]))), index)
    values.pop("segment", None)
    for suffix in ("_left", "_right") if layer.kind == "roads" else ("",):
        default("country" + suffix, "US")
        default("state" + suffix, gis.state or profile.state)
        esn = features["esn" + suffix]
        values["esn" + suffix] = esn.str.zfill(3).str[-(profile.esn_digits or 5) :].where(esn != "", "")
        values["community" + suffix] = features["community" + suffix]
        if suffix:
            sides = (
                gis.sides[gis.sides.left == (suffix == "_left")]
                .set_index("segment")[["start", "end", "high", "parity"]]
                .reindex(index, fill_value=0)
            )
            values["from" + suffix], values["to" + suffix] = texts(sides.start), texts(sides.end)
            values["parity" + suffix] = per_value(sides.parity.where(sides.high >= 0, 0), text.PARITY_LETTERS.get)
    if layer.kind == "points":
        longitude, latitude = (
            texts(np.round(each, 7), index).replace("nan", "")
            for each in gis.ground.degrees(features.x.tolist(), features.y.tolist())
        )
        number = phrase(number_text(features.number), features.suffix)
        values |= {
            "number": number_text(features.number),
            "suffix": features.suffix,
            "longitude": longitude,
            "latitude": latitude,
        }
        values |= {
            "address": phrase(number, features.street),
            "spelled_address": phrase(number, values.get("spelled_full_street", features.street)),
        }
        if not any(rule.role == "unit_type" for rule in profile.layers["points"].fields.values()):
            values["unit"] = features.unit
    values["id"] = _ids(layer, profile, values["agency"])
    if layer.kind == "points" and gis.roads and "roads" in profile.layers:
        side = gis.road_index.holder(gis.point_records)
        road_ids = _ids(gis.roads, profile, constant(next(iter(values["agency"]), agency), gis.roads.features.index))
        held = pick(gis.sides[["segment", "left"]], side)
        links = (
            gis.roads.text("stack")
            if "stack" in {rule.role for rule in profile.layers["roads"].fields.values()}
            else road_ids
        )
        values["segment"] = pick(links.to_frame("id"), held.segment.to_numpy()).id
        values["segment_side"] = texts(np.where(side < 0, "", np.where(held.left, "L", "R")), index)
    return values


def _ids(layer: Layer, profile: Profile, agencies: pd.Series) -> pd.Series:
    """Keep IDs that are already in the standard's form. Others become its local part, so that they persist."""
    ids = layer.features.id
    local = (
        ids.str.replace(r"^urn:emergency:uid:gis:[^:]+:(.+):[^:]+$", r"\1", regex=True)
        .str.replace("@.*", "", regex=True)
        .str.replace(r"[:\s]", "_", regex=True)
    )
    if re.fullmatch(
        profile.id_format, profile.id_template.format(layer="X", local="1", agency="COUNTY")
    ):  # a serial number after a one-word name
        local = local.where(local.str.isdecimal(), texts(np.arange(len(ids)) + 1, ids.index))
        agencies = agencies.str.replace(r"[^A-Za-z].*", "", regex=True).str.upper()
    made = fill(
        profile.id_template,
        {"local": local, "agency": agencies, "layer": constant(profile.layers[layer.kind].id_prefix, ids.index)},
    )
    return ids.where(ids.str.fullmatch(profile.id_format or ".*"), made.where(agencies != "", ""))


def _in_domain(values: pd.Series, profile: Profile, rule: FieldRule) -> pd.Series:
    """Write coded values as the standard does: O or ODD, FT or FROM TO, L or LEFT."""
    domain = profile.domains.get(rule.domain)
    if isinstance(domain, list):
        spellings = {word.upper().replace(" ", ""): word for word in domain}
        if rule.domain in ("parity", "side"):
            spellings = {word[0]: word for word in domain} | spellings
        for short, long in _ONE_WAY.items() if rule.domain == "one_way" else ():
            spellings |= dict.fromkeys(
                (short, long.replace(" ", "")), long if long in domain else short if short in domain else ""
            )
        return per_value(values, lambda value: spellings.get(value.upper().replace(" ", ""), value))
    return (
        values.str.upper()
        if profile.upper_case and rule.role.startswith(("spelled", "county", "municipality"))
        else values
    )


def _typed(values: pd.Series, rule: FieldRule) -> pa.Array:
    if rule.type == "date":
        return pa.array(pd.to_datetime(values, errors="coerce", utc=True, format="mixed"), from_pandas=True).cast(
            pa.timestamp("ms", "UTC"), safe=False
        )
    if rule.type == "text":
        return pc.if_else(pc.equal(arrow(values), ""), None, arrow(values)).cast(pa.string())
    numbers = pd.to_numeric(values, errors="coerce")
    return pa.array(numbers.where(numbers % 1 == 0) if rule.type == "integer" else numbers, from_pandas=True).cast(
        pa.int64() if rule.type == "integer" else pa.float64()
    )
