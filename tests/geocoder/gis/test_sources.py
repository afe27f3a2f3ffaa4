import json
import shutil

import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from parsing import InputError
from tests.counties import area, block, point, road, write_gis, write_layer, write_lines


def left_out(**files):
    return {each.name: each.why for each in read_gis(GisFiles(**files)).left_out}


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "county"
    (folder / "a/b/c/d").mkdir(parents=True)
    write_layer(folder / "roads.shp", "roads", [road("OAK ST")])
    write_gis(folder, "more.gpkg", points=[point(5, "OAK ST")], lakes=[area(0, 0, 9, 9, DEPTH=1)])
    write_layer(folder / "a/b/c/d/deep.shp", "deep", [area(0, 0, 9, 9, DEPTH=1)])
    for name in ("notes.docx", "a/orphan.prj", "settings.json", "roads.shp.xml", "Thumbs.db"):
        write_lines(folder / name, "{}")
    return folder


def test_every_file_and_layer_of_a_folder_is_used_or_named(folder):
    assert left_out(gis=(folder,)) == {
        "more.gpkg/lakes": "unused_layer",
        "notes.docx": "not_gis",
        "a/orphan.prj": "not_gis",
        "settings.json": "not_gis",
        "a/b/c/d": "too_deep",
    }


def test_every_file_and_layer_of_a_zip_is_used_or_named(tmp_path, folder):
    write_lines(folder / "inner.zip", "")
    shutil.make_archive(str(tmp_path / "all"), "zip", folder)
    assert left_out(gis=(tmp_path / "all.zip",)) == {
        "all.zip/more.gpkg/lakes": "unused_layer",
        "all.zip/notes.docx": "not_gis",
        "all.zip/a/orphan.prj": "not_gis",
        "all.zip/settings.json": "not_gis",
        "all.zip/a/b/c/d": "too_deep",
        "all.zip/inner.zip": "too_deep",
    }


def test_a_layer_that_is_reached_twice_is_read_once(folder):
    gis = read_gis(GisFiles(gis=(folder, folder / "roads.dbf", folder / "more.gpkg")))
    assert (len(gis.segments), len(gis.address_points)) == (1, 1)
    assert [each.layer.name for each in gis.left_out if each.layer] == ["lakes"]


def test_a_layer_passed_over_for_the_users_own_choice_is_no_rival(tmp_path):
    path = write_gis(tmp_path, roads=[road("OAK ST")], streets=[road("ELM ST")])
    assert left_out(gis=(path,), roads=path / "streets") == {"county.gpkg/roads": "not_chosen"}


def test_namesakes_in_a_zip_are_chosen_as_the_message_says(tmp_path):
    for year, street in (("2025", "OAK ST"), ("2026", "ELM ST")):
        (tmp_path / "both" / year).mkdir(parents=True)
        write_layer(tmp_path / "both" / year / "roads.shp", "roads", [block(street, 1)])
    shutil.make_archive(str(tmp_path / "all"), "zip", tmp_path / "both")
    with pytest.raises(InputError, match=r"all\.zip/2025/roads\.shp, all\.zip/2026/roads\.shp") as refusal:
        read_gis(GisFiles(gis=(tmp_path / "all.zip",)))
    chosen = refusal.value.layers[1].path
    assert read_gis(GisFiles(roads=chosen)).segments.street.tolist() == ["ELM ST"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_geojson_is_read_in_any_encoding(tmp_path, encoding):
    path = write_layer(tmp_path / "roads.json", "roads", [road("CAÑON ST")], driver="GeoJSON")
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding)
    gis = read_gis(GisFiles(gis=(tmp_path,)))
    assert (gis.segments.street.tolist(), gis.paths()) == (["CAÑON ST"], [path])


def test_geojson_coordinates_may_be_in_quotes(tmp_path):
    geometry = {"coordinates": ["-88.25", "36.5"], "type": "Point"}
    feature = {"type": "Feature", "geometry": geometry, "properties": {"NUMBER": "5", "STREET": "OAK ST"}}
    write_lines(tmp_path / "points.geojson", json.dumps({"type": "FeatureCollection", "features": [feature]}))
    points = read_gis(GisFiles(gis=(tmp_path,))).address_points
    assert points[["longitude", "latitude"]].values.tolist() == [[-88.25, 36.5]]
