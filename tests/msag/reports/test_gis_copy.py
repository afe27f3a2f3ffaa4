import datetime

import pyarrow as pa
import pyogrio
import pyogrio.raw
import pytest
import shapely

from geocoder.gis.domains import Domain
from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.sources import discover
from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, Field, edit_table
from msag.changes.values import contents
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Source
from msag.reports.gis_copy import write_gis_copy
from msag.writing.domains import write_domains
from parsing.tables.fingerprints import Shelf
from tests.counties import area, block, degrees, point, road, write_gis, write_layer, write_lines

DIRECTIONS = Domain("Directions", {"1": "N", "2": "S"})


def snapshot_of(**files):
    return read_snapshot(Inputs(gis=GisFiles(**files)))


def copy_of(folder, snapshot, *edits):
    gis = apply_edits(snapshot, edit_table(edits)).snapshot.gis if edits else snapshot.gis
    assert not write_gis_copy(folder / "copy" / "copy.gpkg", gis)
    return folder / "copy" / "copy.gpkg"


def stored(path):
    return {layer.name: layer.read(Shelf()).content for layer in discover(path, Shelf())}


def renaming(snapshot, source, row, street):
    before = snapshot.gis.layers[source].features.street[row]
    return Edit.set(source, snapshot.keys(source)[row], Field.STREET, before, street)


def new_point(number, y):
    place = "POINT ({} {})".format(*degrees(20, y))
    return Edit.insert(Source.POINTS, number, {Field.NUMBER: number, Field.STREET: "OAK ST", Field.SHAPE: place})


def test_without_edits_every_layer_is_as_it_was(tmp_path):
    path = write_gis(tmp_path, roads=[road("OAK ST", fid=40, PREDIR=1)], lakes=[area(0, 0, 9, 9, fid=7, DEPTH=2.5)])
    odd = {
        "small": pa.array([1, None], pa.int16()),
        "single": pa.array([0.1, None], pa.float32()),
        "flag": [True, None],
        "day": [datetime.date(2026, 1, 31), None],
        "edited": pa.array(
            [datetime.datetime(2026, 1, 31, 8, 30, 15, tzinfo=datetime.UTC), None], pa.timestamp("ms", "UTC")
        ),
        "photo": [b"\0\1", None],
        "remark": ["", None],
    }
    pyogrio.raw.write_arrow(pa.table(odd), str(path), layer="inspections")
    write_domains(path, {("roads", "PREDIR"): DIRECTIONS, ("lakes", "DEPTH"): Domain("Depths", {}, (0, 99))})
    before, after = stored(path), stored(copy_of(tmp_path, snapshot_of(gis=(path,))))
    assert after == before
    assert (after["roads"].fids.to_pylist(), after["roads"].as_filed["PREDIR"].to_pylist()) == ([40], [1])
    assert after["lakes"].domains["DEPTH"].bounds == (0, 99)


@pytest.mark.parametrize(("direction", "code"), [("S", 2), ("W", 3), ("", None)])
def test_an_edit_is_written_as_its_code_and_reads_back(tmp_path, direction, code):
    path = write_gis(tmp_path, roads=[block("OAK", at, PREDIR=1, TYPE="ST") for at in range(2)])
    write_domains(path, {("roads", "PREDIR"): DIRECTIONS})
    snapshot = snapshot_of(gis=(path,))
    street = f"{direction} OAK ST".strip()
    roads = read_gis(GisFiles(gis=(copy_of(tmp_path, snapshot, renaming(snapshot, Source.ROADS, 0, street)),))).roads
    assert roads.stored.as_filed["PREDIR"].to_pylist() == [code, 1]
    assert roads.features.street.tolist() == [street, "N OAK ST"]


def test_a_new_feature_takes_a_number_that_none_has_had(tmp_path):
    path = write_gis(tmp_path, points=[point(5, "OAK ST", fid=500), point(9, "OAK ST", fid=800)])
    copy = copy_of(tmp_path, snapshot_of(gis=(path,)), *new_point("7", 15))
    assert stored(copy)["points"].fids.to_pylist() == [500, 800, 801]


def test_each_edit_goes_to_its_own_layer_and_a_new_point_to_the_nearest(tmp_path):
    city = write_layer(tmp_path / "city.gpkg", "city_points", [point(5, "OAK ST")])
    place = degrees(10, 5000)
    rural = write_lines(tmp_path / "rural_points.csv", "NUM,ROAD_NAME,X,Y", "5,ELM RD,{},{}".format(*place))
    snapshot = snapshot_of(points=city, more_points=(rural,))
    edits = [renaming(snapshot, Source.POINTS, 1, "ELM ST"), *new_point("7", 15), *new_point("9", 4900)]
    copy = copy_of(tmp_path, snapshot, *edits)
    layers = stored(copy)
    assert layers["city_points"].cells(["HOUSE_NUM", "STREET"]).values.tolist() == [["5", "OAK ST"], ["7", "OAK ST"]]
    assert layers["rural_points"].cells(["NUM", "ROAD_NAME"]).values.tolist() == [["5", "ELM ST"], ["9", "OAK ST"]]
    assert read_gis(GisFiles(gis=(copy,))).address_points.number.tolist() == [5, 7, 5, 9]


def test_a_segment_of_a_later_part_is_split_in_its_own_coordinate_system(tmp_path):
    city = write_layer(tmp_path / "city.gpkg", "city_roads", [block("OAK ST", 0)])
    rural = write_layer(tmp_path / "rural.shp", "rural", [block("ELM ST", 0, y=900)], "EPSG:2274")
    snapshot = snapshot_of(roads=city, more_roads=(rural,))
    split = Edit.split(Source.ROADS, snapshot.keys(Source.ROADS)[1], contents(snapshot, Source.ROADS, [1])[0], 0.25)
    gis = read_gis(GisFiles(gis=(copy_of(tmp_path, snapshot, split),)))
    assert gis.centerlines.lengths.tolist() == pytest.approx([200, 50, 150], abs=0.1)


def test_an_old_namesake_is_copied_and_still_loses(tmp_path):
    (tmp_path / "in" / "old").mkdir(parents=True)
    write_layer(tmp_path / "in" / "old" / "roads.shp", "roads", [road("ELM ST")])
    write_layer(tmp_path / "in" / "roads.shp", "roads", [road("OAK ST")])
    copy = copy_of(tmp_path, snapshot_of(gis=(tmp_path / "in",)))
    assert set(stored(copy)) == {"roads", "old_roads"}
    assert read_gis(GisFiles(gis=(copy,))).segments.street.tolist() == ["OAK ST"]


@pytest.mark.parametrize("name", ["(2) roads", "gpkg_roads"])
def test_a_name_that_a_geopackage_forbids_gets_a_mark_before_it(tmp_path, name):
    path = write_layer(tmp_path / f"{name}.shp", name, [road("OAK ST")])
    assert list(stored(copy_of(tmp_path, snapshot_of(gis=(path,))))) == [f"_{name}"]


def test_a_shapefiles_mixed_lines_become_the_one_type_that_a_geopackage_allows(tmp_path):
    broken = shapely.MultiLineString([[(0, 9), (50, 9)], [(70, 9), (99, 9)]])
    path = write_layer(tmp_path / "roads.shp", "roads", [road("OAK ST"), road("ELM ST", line=broken)])
    copy = copy_of(tmp_path, snapshot_of(gis=(path,)))
    before, after = (shapely.from_wkb(stored(each)["roads"].wkb) for each in (path, copy))
    assert pyogrio.list_layers(copy)[0, 1] == "MultiLineString"
    assert after.tolist() == [shapely.MultiLineString([before[0]]), before[1]]


def test_a_layer_of_subscribers_or_one_that_changed_is_left_out_aloud(tmp_path):
    path = write_gis(tmp_path, roads=[road("OAK ST")], ALI=[{"TN": "5550000001", "CUSTOMER": "JO DOE"}])
    lakes = write_layer(tmp_path / "lakes.gpkg", "lakes", [area(0, 0, 9, 9, DEPTH=1)])
    gis = snapshot_of(gis=(path, lakes)).gis
    lakes.unlink()
    assert write_gis_copy(tmp_path / "copy.gpkg", gis) == (
        "county.gpkg/ALI is not in copy.gpkg, since it may list subscribers. "
        "lakes.gpkg is not in copy.gpkg, since its file has changed since it was read."
    )
    assert list(stored(tmp_path / "copy.gpkg")) == ["roads"]


@pytest.mark.parametrize("name", ["nena/template_v3.0.gdb.zip", "henry-tn", "cambridge-ma", "meagher-mt"])
def test_real_layers_are_copied_as_they_are(tmp_path, shared, name):
    before, after = stored(shared / name), stored(copy_of(tmp_path, snapshot_of(gis=(shared / name,))))
    assert set(after) == set(before)
    for title, layer in before.items():
        # A GeoPackage marks every time as UTC.
        assert after[title].as_filed.cast(layer.as_filed.schema).equals(layer.as_filed), title
        assert (after[title].fids, after[title].domains) == (layer.fids, layer.domains), title
