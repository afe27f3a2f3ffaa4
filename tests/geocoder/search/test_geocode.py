import pytest

from geocoder import Geocoder
from tests.counties import block, road, write_gis, write_layer, write_lines
from tests.geocoder.search.asking import geocoder_of


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=[block("OAK ST", 0), road("SOUTH RIDGE", TYPE="RD")])


def test_a_list_is_answered_in_order_with_its_repeats_and_blanks(geocoder):
    table = geocoder.locate_all(iter(["7 Oak St", None, "5 Oak St", "7 Oak St"]))
    assert table.matched_address.to_dict() == {0: "7 OAK ST, ADA", 1: "", 2: "5 OAK ST, ADA", 3: "7 OAK ST, ADA"}


def test_a_list_reports_its_progress(geocoder):
    reports = []
    geocoder.locate_all(["7 Oak St"], lambda step, done: reports.append((step, done)))
    assert reports == [("Locating addresses", 0.0)]


def test_the_countys_own_division_of_a_name_is_used(geocoder):
    [reading] = geocoder.parse("5 SOUTH RIDGE RD")
    assert (reading.street.pre_dir, reading.street.name) == ("", "South Ridge")


def test_layers_fields_and_aliases_can_be_named(tmp_path):
    roads = write_layer(tmp_path / "lines.gpkg", "lines", [block("OAK ST", 0, OTHER="ELM ST")])
    aliases = write_lines(tmp_path / "aliases.csv", "Alias,Street", "THE STRIP,ELM ST")
    geocoder = Geocoder.open(roads=roads, aliases=aliases, fields={"roads.street": "OTHER"})
    assert geocoder.locate("5 The Strip").best.matched_address == "5 ELM ST, ADA"


def test_warming_up_changes_no_answer(tmp_path):
    geocoder = Geocoder.open(write_gis(tmp_path, roads=[block("OAK ST", 0)]))
    before = geocoder.locate("5 Oak St")
    geocoder.warm_up()
    assert geocoder.locate("5 Oak St") == before
