import sqlite3
import zipfile
from contextlib import closing

import pyogrio
import pytest

from geocoder.gis.profiles import built_in, profile_named
from msag.submission import export
from parsing.errors import InputError
from tests.counties import area, block, gis_of, point, road, run_files, write_layer
from tests.msag.submission.submitted import AGENCY, contents, exported, read, to_do, translated, unlisted


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    """A county whose file is gone once it has been read."""
    roads = [road("N OAK STREET", ID="7", STATUS="ACTIVE"), block("HWY 9 EXT", 2, ID="8", esn="91", STATUS="ACTIVE")]
    roads.append(block("OLD RD", 4, ID="9", STATUS="RETIRED"))
    points = [point(5, "N OAK STREET", HOUSE_SUF="A"), point(206, "HWY 9 EXT", esn="91")]
    zones = [area(-50, -50, 300, 50, ESN="101", LAW="Ada Police"), area(300, -50, 999, 50, ESN="91", LAW="Sheriff")]
    county = gis_of(tmp_path_factory.mktemp("county"), roads=roads, points=points, zones=zones)
    for path in set(county.paths()):
        path.unlink()
    return county


@pytest.fixture(scope="module")
def as_missouri(gis, tmp_path_factory):
    return exported(tmp_path_factory.mktemp("missouri") / "state.gpkg", gis, "missouri")


@pytest.fixture(scope="module")
def as_idaho(gis, tmp_path_factory):
    return exported(tmp_path_factory.mktemp("idaho") / "año 1.gdb", gis, "idaho")


@pytest.mark.parametrize("name", built_in())
def test_every_required_layer_has_the_standards_fields(gis, name):
    written = {kind: layer.fields.column_names for kind, layer in translated(gis, name).items()}
    required = {kind: list(rule.fields) for kind, rule in profile_named(name).layers.items() if rule.required}
    assert required.items() <= written.items()


def test_exported_points_still_match_the_exported_roads(as_missouri):
    assert run_files(as_missouri).outcomes["points_roads"].rate.value == 1


def test_widths_sizes_and_geometry_types_are_declared(as_missouri):
    with closing(sqlite3.connect(as_missouri)) as database:
        types = {row[1]: row[2] for row in database.execute("PRAGMA table_info(RoadCenterline)")}
    fields = ["ESN_L", "FromAddr_L", "DateUpdate", "geom"]
    assert [types[name] for name in fields] == ["TEXT(5)", "MEDIUMINT", "DATETIME", "MULTILINESTRING"]


def test_the_to_do_list_has_all_that_a_check_of_the_export_finds(as_missouri):
    header, *items = to_do(as_missouri)
    assert header == ["layer", "field", "feature_id", "to_do"]
    assert unlisted(as_missouri, "missouri") == []
    words = {tuple(item[:3]): item[3] for item in items}
    assert words["RoadCenterline", "County_L", "8"].startswith("Critical: County_L is mandatory, but blank.")
    assert words["RoadCenterline", "County_L", "8"].endswith(f"In the export it is RCL8@{AGENCY}.")
    assert words["RoadCenterline", "", "9"].startswith("Left out: it is not in use")
    assert [each[:29] for each in words.values() if "metadata" in each] == ["The metadata names no contact"]


def test_exporting_an_export_changes_nothing(as_missouri, tmp_path):
    again = exported(tmp_path / "again.gpkg", read(as_missouri, "missouri"), "missouri", agency="")
    assert contents(again, "missouri") == contents(as_missouri, "missouri")


def test_a_geodatabase_is_replaced_whole_by_the_next_export(as_idaho, gis, tmp_path):
    again = exported(tmp_path / "again.gdb", gis, "idaho", agency="other.example")
    exported(again, read(as_idaho, "idaho"), "idaho")
    assert contents(again, "idaho") == contents(as_idaho, "idaho")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["again.gdb", "again_to_do.csv"]


def test_a_failed_export_leaves_the_last_one(as_idaho, gis, monkeypatch):
    def fail(*_):
        raise InputError("stopped")

    before = contents(as_idaho, "idaho")
    monkeypatch.setattr(export, "run_checks", fail)
    with pytest.raises(InputError, match="stopped"):
        exported(as_idaho, gis, "idaho", agency="other.example")
    assert contents(as_idaho, "idaho") == before
    assert len(list(as_idaho.parent.iterdir())) == 2


def test_no_input_and_no_other_geodatabase_is_replaced(as_idaho, gis, tmp_path):
    with pytest.raises(InputError, match="one of the inputs"):
        exported(as_idaho, read(as_idaho), "idaho")
    with pytest.raises(InputError, match="inside a geodatabase"):
        exported(as_idaho / "inner.gpkg", gis, "idaho")
    parcels = write_layer(tmp_path / "county.gdb", "Parcels", [area(0, 0, 9, 9, PIN="1")], driver="OpenFileGDB")
    with pytest.raises(InputError, match="such as Parcels"):
        exported(parcels, gis, "idaho")
    assert pyogrio.list_layers(parcels)[0][0] == "Parcels"


def test_a_zip_holds_the_geodatabase_its_metadata_and_its_report(gis, tmp_path):
    path = exported(tmp_path / "state.zip", gis, "idaho")
    with zipfile.ZipFile(path) as archive:
        names = {name for name in archive.namelist() if not name.startswith("state.gdb/")}
    assert names == {"quality_report.xlsx", "metadata/SiteStructureAddressPoint.xml"}
    addresses = read(path).points.features[["number", "suffix", "street"]].values.tolist()
    assert addresses == [[5, "A", "N OAK STREET"], [206, "", "HWY 9 EXT"]]


def test_a_standard_for_points_alone_refuses_roads_alone(tmp_path):
    with pytest.raises(InputError, match="which this GIS lacks"):
        exported(tmp_path / "state.gpkg", gis_of(tmp_path, roads=[road("OAK ST")]), "idaho")
