import pytest

from app.session.intake import add_paths
from app.session.previews import previews
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from parsing.tables.fingerprints import Shelf
from tests.counties import block, point, road, write_gis, write_layer, write_lines

NOTHING = Inputs(gis=GisFiles())


def table(folder, name, more="", cells=""):
    return write_lines(folder / name, f"{more}NUMBER,STREET,LON,LAT", f"{cells}5,OAK ST,-88.3001,36.3001")


def taken(*paths):
    inputs, _ = add_paths(NOTHING, paths, Shelf())
    return {each.kind: each.name for each in previews(inputs, Shelf())}


@pytest.mark.parametrize("name", ["points.csv", "export.csv"])
def test_a_dropped_table_with_coordinates_is_the_points(tmp_path, name):
    gis = write_gis(tmp_path, roads=[road("OAK ST")])
    assert taken(table(tmp_path, name), gis) == {"roads": "county.gpkg/roads", "points": name}


def test_an_ali_with_coordinates_is_still_the_ali(tmp_path):
    assert taken(table(tmp_path, "export.csv", "TN,", "5550000001,")) == {"ali": "export.csv"}


def test_a_list_with_coordinates_does_not_displace_the_points(tmp_path):
    gis = write_gis(tmp_path, points=[point(5, "OAK ST")])
    assert taken(table(tmp_path, "export.csv"), gis) == {"points": "county.gpkg/points", "ali": "export.csv"}


def test_a_folders_table_of_points_is_not_taken_for_the_ali_as_well(tmp_path):
    table(tmp_path, "points.csv")
    assert taken(tmp_path) == {"points": "points.csv"}


def test_each_part_of_a_county_is_previewed(tmp_path):
    city = write_layer(tmp_path / "city.shp", "city", [block("OAK ST", 0)])
    rural = write_layer(tmp_path / "rural.shp", "rural", [block("ELM ST", 0, y=900)])
    for files in (GisFiles(gis=(city, rural)), GisFiles(roads=city, more_roads=(rural,))):
        assert [each.path for each in previews(Inputs(gis=files), Shelf())] == [city, rural]


def test_a_wrong_coordinate_system_needs_attention_until_the_true_one_is_entered(tmp_path):
    path = write_layer(tmp_path / "roads.shp", "roads", [road("OAK ST")])
    feet = write_layer(tmp_path / "feet.shp", "feet", [road("OAK ST")], "EPSG:2274")
    feet.with_suffix(".prj").replace(path.with_suffix(".prj"))
    failures = [previews(Inputs(gis=GisFiles(gis=(path,), crs=crs)), Shelf())[0].failure for crs in (None, "EPSG:4326")]
    assert "they look like degrees" in failures[0] and not failures[1]
