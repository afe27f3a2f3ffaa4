import sqlite3
import struct
import zipfile
from contextlib import closing

import pandas as pd
import pyarrow as pa
import pyogrio
import pytest
import shapely

from geocoder.gis.profiles import FieldRule
from msag.submission.storage import typed
from msag.writing.submission import write_geodatabase, write_geopackage
from tests.counties import area, gis_of, point, road
from tests.msag.submission.submitted import translated

# The GeoPackage standard's table 1, less the geometries.
DATA_TYPES = {"BOOLEAN", "TINYINT", "SMALLINT", "MEDIUMINT", "INTEGER", "FLOAT", "REAL", "TEXT", "DATE", "DATETIME"}
WKB_TYPES = {"POINT": 1, "MULTILINESTRING": 5, "MULTIPOLYGON": 6}
ENVELOPE_BYTES = (0, 32, 48, 48, 64)


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    """A county that lacks mandatory values."""
    zones = [area(-50, -50, 300, 50, ESN="101", LAW="Sheriff")]
    return gis_of(tmp_path_factory.mktemp("county"), roads=[road("OAK ST")], points=[point(5, "OAK ST")], zones=zones)


def outputs(gis, profile):
    return {layer.name: layer.output for layer in translated(gis, profile).values()}


def test_a_short_integer_is_declared_and_widened_only_for_a_value_that_needs_it(gis):
    fields = outputs(gis, "tennessee")["SITE_ADDRESS_POINT"].fields
    assert (fields["STATUS"].type, fields["STRUCTYPE"].type, fields["Z_VAL"].type) == (
        pa.int16(),
        pa.int16(),
        pa.int32(),
    )
    assert typed(pd.Series(["40000"], dtype="str"), FieldRule(type="integer", short=True)).to_pylist() == [40000]


def test_a_geopackage_keeps_the_formats_rules(gis, tmp_path):
    layers = outputs(gis, "nena3")
    write_geopackage(tmp_path / "state.gpkg", layers, dict.fromkeys(layers, "<metadata/>"))
    with closing(sqlite3.connect(tmp_path / "state.gpkg")) as database:

        def ask(query):
            return database.execute(query).fetchall()

        assert ask("PRAGMA application_id") == [(int.from_bytes(b"GPKG", "big"),)]
        assert (ask("PRAGMA integrity_check"), ask("PRAGMA foreign_key_check")) == ([("ok",)], [])
        registered = ask("SELECT table_name FROM gpkg_extensions WHERE extension_name = 'gpkg_metadata'")
        assert sorted(registered) == [("gpkg_metadata",), ("gpkg_metadata_reference",)]
        assert {name for (name,) in ask("SELECT table_name FROM gpkg_metadata_reference")} == set(layers)
        for name, declared, z in ask("SELECT table_name, geometry_type_name, z FROM gpkg_geometry_columns"):
            types = {row[2].partition("(")[0] for row in ask(f"PRAGMA table_info({name})")}
            assert types - DATA_TYPES == {declared}
            for (blob,) in ask(f"SELECT geom FROM {name}"):
                (code,) = struct.unpack_from("<I", blob, 9 + ENVELOPE_BYTES[blob[3] >> 1 & 7])
                assert code % 1000 == WKB_TYPES[declared]
                assert z in (2, code // 1000)  # prohibited, mandatory or optional


def test_a_blank_mandatory_field_is_empty_text_and_any_other_is_null(gis):
    fields = outputs(gis, "nena")["SiteStructureAddressPoint"].fields
    assert (fields["Inc_Muni"].to_pylist(), fields["Uninc_Comm"].to_pylist()) == ([""], [None])


@pytest.mark.parametrize(("profile", "version"), [("nena", "2.0a"), ("nena3", "3.0")])
def test_the_layers_can_be_appended_to_nenas_template(gis, shared, tmp_path, profile, version):
    with zipfile.ZipFile(shared / "nena" / f"template_v{version}.gdb.zip") as archive:
        archive.extractall(tmp_path)
    template = next(tmp_path.glob("*.gdb"))
    for name, layer in outputs(gis, profile).items():
        assert set(layer.fields.column_names) <= set(pyogrio.read_info(template, layer=name)["fields"])
        about = {"geometry_name": "Shape", "geometry_type": layer.geometry_type, "crs": layer.crs}
        table = layer.fields.append_column("Shape", layer.wkb)
        pyogrio.write_arrow(table, template, layer=name, driver="OpenFileGDB", append=True, **about)
        assert pyogrio.read_info(template, layer=name)["features"] == len(layer.fields)


def test_a_geodatabase_keeps_heights_widths_and_sizes(gis, tmp_path):
    points = outputs(gis, "tennessee")["SITE_ADDRESS_POINT"]
    high = pa.array([shapely.to_wkb(shapely.Point(1163000, 728000, 412.5), flavor="iso")])
    write_geodatabase(tmp_path / "state.gdb", {"A": points._replace(wkb=high, geometry_type="Point Z")}, {"A": "<a/>"})
    about, table = pyogrio.read_arrow(tmp_path / "state.gdb")
    assert shapely.from_wkb(table[about["geometry_name"]][0].as_py()).z == pytest.approx(412.5)
    assert (table.field("ESN").metadata[b"GDAL:OGR:width"], table["STATUS"].type) == (b"3", pa.int16())
