"""A two-block county that meets any one standard, into which a test puts its own values."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio.raw
import shapely
from pyproj import Transformer

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import profile_named
from geocoder.gis.reading import read_gis, revised
from tests.counties import CRS

SEEDED_CHECKS = (
    *("value_form", "letter_case", "character_set", "abbreviation", "county_name", "coordinate_fields"),
    *("derived_fields", "personal_data", "segment_id", "road_agrees", "point_on_road"),
)
_TYPES = {"text": pa.string(), "integer": pa.int32(), "decimal": pa.float64(), "date": pa.timestamp("ms")}
_COUNTIES = {"MO": "Boone County", "OK": "LOGAN COUNTY", "TN": "HENRY", "KY": "Fulton County", "ID": "Ada County"}
_SERVICES = {"law": "responder.police", "fire": "responder.fire", "ems": "responder.ems"}
_SHAPES = {
    "roads": [shapely.LineString([(0, 0), (200, 0)]), shapely.LineString([(200, 0), (400, 0)])],
    "points": [shapely.Point(40, 20), shapely.Point(240, 20)],
}


def _id(profile, kind, at):
    template, agency = profile.id_template, profile.agency_example
    if profile.layers[kind].id_format:
        template, agency = "urn:emergency:uid:gis:{layer}:{local}:{agency}", "henry.example.gov"
    return template.format(layer=profile.layers[kind].id_prefix, local=at + 1, agency=agency)


def _values(profile, kind, at):
    """A feature's values, by role or else by field name."""
    is_ok, is_tn = profile.state == "OK", profile.state == "TN"
    cased = str.upper if is_ok else str
    agency = "henry.example.gov" if is_tn else profile.agency_example
    block = 100 * (at + 1)
    road = _id(profile, "roads", at) if "roads" in profile.layers and not is_tn else f"S{at}"
    sided = {
        "esn": "101",
        "community": "PARIS",
        "country": "US",
        "state": profile.state or "TN",
        "county": _COUNTIES.get(profile.state, "Henry County"),
        "municipality": cased("Paris"),
        "geomsag": "Y",
    }
    return {role + hand: value for role, value in sided.items() for hand in ("", "_left", "_right")} | {
        **{"id": _id(profile, kind, at), "agency": agency, "Agency_ID": agency, "name": cased("Paris")},
        **{"from_left": block + 1, "to_left": block + 99, "from_right": block, "to_right": block + 98},
        **{"parity_left": "ODD" if is_ok else "O", "parity_right": "EVEN" if is_ok else "E", "number": block + 21},
        **{"street": "OAK", "type": "ST", "legacy_street": "OAK", "legacy_type": "ST"},
        **{"spelled_street": cased("Oak"), "spelled_type": cased("Street"), "spelled_full_street": cased("Oak Street")},
        **{"segment": road, "stack": road, "R_SEGID": road, "segment_side": "LEFT" if is_ok else "L"},
        **{"address": f"{block + 21} OAK ST", "ADDR_ESN": f"{block + 21} OAK ST 101", "status": 730, "submit": "Y"},
        **{"topology": "DANGLE_EXCEPTION" if kind == "roads" else "NO_EXCEPTION", "ESZ": "101"},
        **dict.fromkeys(("PSAP", "PSAP_L", "PSAP_R"), "Guthrie 911"),
        **dict.fromkeys(("InitiSrce", "RevEditor"), "COUNTY"),
        **dict.fromkeys(("updated", "InitiDate"), "2024-01-15"),
        **dict.fromkeys(("AVcard_URI", "Avcard_URI"), "https://example.gov/card"),
        "ServiceURI": "sip:sos@example.gov",
        "ServiceURN": "urn:emergency:service:" + _SERVICES.get(kind, "sos.psap"),
    }


def _column(values, stored_as):
    if pa.types.is_timestamp(stored_as):  # which may be read back with a time zone
        return pa.array([value and pd.Timestamp(value).to_pydatetime() for value in values], stored_as)
    return pa.array([None if value is None else str(value) for value in values], pa.string()).cast(stored_as)


def compliant(folder, name, **changes):
    """Write and read every layer that a standard requires; or only those that have ``changes``, one for each row."""
    profile = profile_named(name)
    crs = profile.crs or "EPSG:4326"
    move = Transformer.from_crs(CRS, crs, always_xy=True).transform
    path = folder / f"{name}.gpkg"
    for kind, layer in profile.layers.items():
        if kind in changes or (layer.required and not changes):
            drawn = np.array(_SHAPES.get(kind, [shapely.box(-100, -100, 500, 100)]))
            rows = [_values(profile, kind, at) | changes.get(kind, [{}, {}])[at] for at in range(len(drawn))]
            columns = {
                field: _column([row.get(field, row.get(rule.role)) for row in rows], _TYPES[rule.type])
                for field, rule in layer.fields.items()
            }
            columns["geom"] = pa.array(shapely.to_wkb(shapely.transform(drawn, move, interleaved=False)), pa.binary())
            geometry = {"geometry_name": "geom", "geometry_type": drawn[0].geom_type, "crs": crs}
            pyogrio.raw.write_arrow(pa.table(columns), str(path), layer=layer.name, **geometry)
    return read_gis(GisFiles(gis=(path,), profile=name))


def with_values(gis, kind, row=0, **values):
    """Return a county with other values, or new fields, in one feature. Its columns keep their roles."""
    stored = gis.layers[kind].stored
    fields = stored.fields
    for header, value in values.items():
        if header not in fields.column_names:
            fields = fields.append_column(header, pa.nulls(len(fields), pa.string()))
        cells = fields[header].to_pylist()
        cells[row] = value
        fields = fields.set_column(fields.column_names.index(header), header, _column(cells, fields[header].type))
    return revised(gis, {kind: stored._replace(fields=fields)})
