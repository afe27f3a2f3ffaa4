import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.checks.report import run_checks
from msag.reports.inputs import gis_notes
from tests.counties import block, write_layer


def renamed(row, **names):
    return {names.get(name, name): value for name, value in row.items()}


def read(*paths, **options):
    return read_gis(GisFiles(roads=paths[0], more_roads=paths[1:], **options))


def said(gis):
    return " ".join(note.detail for note in gis_notes(gis))


@pytest.fixture
def city(tmp_path):
    return write_layer(tmp_path / "city.gpkg", "city", [block("OAK ST", 0, SEG_ID="1"), block("OAK ST", 1, SEG_ID="2")])


@pytest.fixture
def rural(tmp_path):
    row = renamed(block("ELM ST", 0, y=900, esn=7, SEG_ID="1"), STREET="FULLNAME", L_FROM="FROMLEFT")
    return write_layer(tmp_path / "rural.shp", "rural", [row], "EPSG:2274")


def test_parts_may_differ_in_format_columns_and_coordinate_system(city, rural):
    gis = read(city, rural)
    assert gis.segments[["street", "from_left", "esn_left"]].values.tolist() == [
        ["OAK ST", 1, "101"],
        ["OAK ST", 101, "101"],
        ["ELM ST", 1, "7"],
    ]
    assert gis.roads.shapes[0].distance(gis.roads.shapes[2]) == pytest.approx(900, abs=2)
    assert {city, rural} <= set(gis.paths())
    assert "city.gpkg: 2 features" in said(gis) and "rural.shp: 1 feature" in said(gis)


def test_keys_differ_where_ids_repeat_and_do_not_turn_on_the_order_of_the_parts(city, rural):
    keys = read(city, rural).roads.keys.tolist()
    assert len(set(keys)) == 3
    assert read(rural, city).roads.keys.tolist() == [keys[2], *keys[:2]]


def test_a_column_choice_goes_to_the_part_that_has_the_column(tmp_path, city):
    other = write_layer(tmp_path / "other.gpkg", "other", [block("ELM ST", 0, y=900, X9="FIR ST")])
    assert read(city, other, fields={"roads.street": "X9"}).segments.street.tolist() == ["OAK ST", "OAK ST", "FIR ST"]


def test_features_that_two_parts_both_have_are_counted(tmp_path, city, rural):
    again = write_layer(tmp_path / "again.gpkg", "again", [block("OAK ST", 1), block("OAK ST", 2)])
    assert "The layers repeat 1 feature" in said(read(city, again))
    assert "repeat" not in said(read(city, rural))


def test_a_part_without_a_zone_field_that_the_others_have_is_named(tmp_path, city):
    bare = write_layer(tmp_path / "bare.gpkg", "bare", [block("ELM ST", 0, y=900, esn="")])
    assert "No column of bare.gpkg was found to hold the ESN" in said(read(city, bare))


@pytest.mark.parametrize("order", [1, -1])
def test_a_column_that_one_part_leaves_empty_is_still_one_column(tmp_path, order):
    rows = [block("OAK ST", 0, PREDIR=""), block("ELM ST", 0, y=900, PREDIR="N")][::order]
    roads = read(*(write_layer(tmp_path / f"{at}.gpkg", f"part{at}", [row]) for at, row in enumerate(rows))).roads
    assert [header for header in roads.source.headers if "PREDIR" in header] == ["PREDIR"]
    assert roads.stored.fields["PREDIR"].to_pylist() == ["", "N"][::order]
    assert (roads.source.name, str(roads.source)) == ("part0 + part1", "0.gpkg/part0 + 1.gpkg/part1")


def test_the_checks_see_across_parts(tmp_path, city):
    overlapping = write_layer(tmp_path / "more.gpkg", "more", [block("OAK ST", 1, y=900)])

    def faults(*paths):
        return {fault for fault in run_checks(read(*paths)).findings.fault if "overlap" in fault}

    assert faults(city, overlapping) and not faults(city)
