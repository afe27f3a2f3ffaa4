import pytest

from msag.compare.terms import Source
from msag.reports.work_orders import write_work_orders
from msag.requests.items import Item
from tests.counties import ali_file, block, point, run_files, write_gis
from tests.msag.orders.ordering import setting
from tests.msag.reports.reading import features_of, highlighted, sheets_of, text_of


@pytest.fixture
def book(sent):
    return sent[0] / "gis_work_order.xlsx"


def test_a_layers_sheet_has_its_own_fields_and_a_value_to_store_in_every_cell(book):
    assert sheets_of(book)["roads"] == [
        ("fid", "NGUID", "L_TO", "R_TO", "ESN_R", "Request"),
        (1, "R1", 199, 98, "101", "15"),
        (2, "R2", 99, 98, "007", "15"),
        (3, "R3", 149, 148, "101", "16"),
    ]
    assert highlighted(book, "roads") == [199, "007", 149, 148]


def test_a_split_is_described_and_its_second_part_is_a_new_feature(book):
    sheets = sheets_of(book)
    split = ("(shape)", None, "Split at 50.0% of its length, from its start")
    assert ("16", "roads", "R3", "ELM ST", *split) in sheets["Edits"]
    [new] = (dict(zip(sheets["New roads"][0], row, strict=True)) for row in sheets["New roads"][1:])
    assert (new["STREET"], new["L_FROM"], new["L_TO"], new["Request"]) == ("ELM ST", 151, 199, "16")


def test_the_geopackage_draws_own_changes_too(book):
    edits = features_of(book.with_suffix(".gpkg"), "proposed_road_edits")
    assert [(each["request"], each["fix"], each["feature_id"], each["new"], each["at"]) for each in edits] == [
        ("15", None, "R1", "to_left 199", [(0, 0), (200, 0)]),
        ("15", None, "R2", "esn_right 7", [(0, 500), (200, 500)]),
        ("16", None, "R3", "", [(200, 500), (300, 500)]),
        ("16", None, "", "", [(300, 500), (400, 500)]),
    ]


@pytest.mark.parametrize("ending", [".xlsx", ".gpkg"])
def test_a_note_brings_no_telephone_number_to_the_gis_editor(book, ending):
    words = text_of(book.with_suffix(ending))
    assert "Ask [telephone number]" in words
    assert "555000000" not in words


def test_an_edit_names_its_feature_by_the_layers_own_id_and_by_its_address_today(tmp_path):
    roads = [block("OAK ST", 0, SEG_ID=410), block("OAK ST", 1, SEG_ID=87)]
    points = [
        point(5, "OAK ST", ADD_ID="A-9", SEG_ID=410, SUFFIX=""),
        point(7, "OAK ST", ADD_ID="A-3", SEG_ID=410, SUFFIX="B"),
    ]
    run = run_files(write_gis(tmp_path, roads=roads, points=points), ali_file(tmp_path, "5,OAK ST"))
    edits = setting(run, Source.ROADS, 1, street="ELM ST") + setting(run, Source.POINTS, 1, number=9)
    write_work_orders(tmp_path / "out", run, [Item("Mine", edits)])
    sheets = sheets_of(tmp_path / "out" / "gis_work_order.xlsx")
    assert [row[1:] for row in sheets["Edits"][-2:]] == [
        ("roads", "87", "OAK ST", "STREET", "OAK ST", "ELM ST"),
        ("points", "A-3", "7 B OAK ST", "HOUSE_NUM", "7", "9"),
    ]
    assert [row[:3] for row in sheets["points"]] == [("fid", "ADD_ID", "HOUSE_NUM"), (2, "A-3", 9)]
