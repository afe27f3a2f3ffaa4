import pytest

from msag.reports.fixes import items_of_fixes
from msag.reports.work_orders import order_paths, write_work_orders
from tests.counties import point, road, run_of
from tests.msag.reports.reading import features_of, fixes_of, lines_of, sheets_of

RENAME = "Rename OAK STREET to OAK ST in the MSAG and ALI"
DELETE = "Delete the repeated MSAG row 1-99 ELM ST, ADA, ESN 101"
INSERT = "Insert the MSAG row 101-205 odd OAK ST, ADA, ESN 101"
NO_ROW = (None,) * 6


def written(folder, run, numbers):
    write_work_orders(folder, run, items_of_fixes(run, numbers))
    return order_paths(folder)


@pytest.fixture(scope="module")
def orders(tmp_path_factory, five_fixes):
    return written(tmp_path_factory.mktemp("orders"), five_fixes, [1, 2, 3, 4, 5])


def test_the_files_have_their_released_names(orders):
    names = {path.name for path in orders.gis.parent.iterdir()}
    assert names >= {"carrier_work_order.xlsx", "msag_change_request.csv", "ali_corrections.csv", "gis_work_order.gpkg"}


def test_the_carrier_is_asked_to_change_then_delete_then_insert(orders):
    header, *rows = sheets_of(orders.carrier)["MSAG change request"]
    assert header[:4] == ("Action", "Line", "Before street", "Before low")
    assert [row[:16] for row in rows] == [
        ("change", 2, "OAK STREET", 1, 99, "B", "ADA", "101", "OAK ST", 1, 99, "B", "ADA", "101", "2", RENAME),
        ("delete", 4, "ELM ST", 1, 99, "B", "ADA", "101", *NO_ROW, "5", DELETE),
        ("insert", None, *NO_ROW, "OAK ST", 101, 205, "O", "ADA", "101", "4", INSERT),
    ]


def test_a_telephone_record_is_shown_before_and_after(orders):
    header, *rows = sheets_of(orders.carrier)["ALI corrections"]
    assert header[:4] == ("Telephone", "Number", "Before suffix", "Before street")
    assert [row[:14] for row in rows] == [
        ("5550000001", 5, None, "OAK STREET", "ADA", "101", None, "OAK ST", "ADA", "101", "ali.csv", 2, "2", RENAME)
    ]


def test_the_csv_files_say_what_the_workbook_does_under_their_released_columns(orders):
    assert lines_of(orders.msag_changes) == [
        "action,line,before_street,before_low,before_high,before_odd_even,before_community,before_esn,"
        "after_street,after_low,after_high,after_odd_even,after_community,after_esn,fixes,reason,requests,note",
        f"change,2,OAK STREET,1,99,B,ADA,101,OAK ST,1,99,B,ADA,101,2,{RENAME},,",
        f'delete,4,ELM ST,1,99,B,ADA,101,,,,,,,5,"{DELETE}",,',
        f'insert,,,,,,,,OAK ST,101,205,O,ADA,101,4,"{INSERT}",,',
    ]
    assert lines_of(orders.ali_corrections) == [
        "phone,number,before_suffix,before_street,before_community,before_esn,"
        "after_suffix,after_street,after_community,after_esn,file,line,fixes,reason,requests,note,after_number,action",
        f"5550000001,5,,OAK STREET,ADA,101,,OAK ST,ADA,101,ali.csv,2,2,{RENAME},,,5,change",
    ]


def test_a_failure_has_the_latitude_and_longitude_of_its_house(orders):
    assert features_of(orders.gis, "failures")[0] == {
        "row": 1,
        "result": "name",
        "cause": "type_spelled_out",
        "explanation": "The roads spell it OAK ST; the ALI has OAK STREET.",
        "suggestion": "OAK ST",
        "owner": "carrier",
        "fixes": "2",
        "street": "OAK STREET",
        "community": "ADA",
        "esn": "101",
        "gis_id": "1",
        "comparison": "ALI to roads",
        "prefix": "",
        "number": 5,
        "longitude": pytest.approx(-88.299889, abs=1e-6),
        "latitude": pytest.approx(36.300135, abs=1e-6),
        "at": [(10, 15)],
    }


def test_a_failure_lies_at_its_point_or_else_beside_its_range(orders):
    assert [(each["comparison"], each["number"], each["at"]) for each in features_of(orders.gis, "failures")] == [
        ("ALI to roads", 5, [(10, 15)]),
        ("ALI to roads", 205, [(395, 15)]),
        ("ALI to points", 5, [(10, 15)]),
        ("ALI to points", 105, [(217, 10)]),
        ("MSAG to roads", 1, [(10, 10)]),
        ("Points to roads", 205, [(395, 15)]),
    ]


def test_a_failure_on_an_unknown_street_is_listed_with_no_place(tmp_path, one_of_each):
    failures = features_of(written(tmp_path, one_of_each, []).gis, "failures")
    unknown = [(each["longitude"], each["latitude"], each["at"]) for each in failures if each["street"] == "NOWHERE RD"]
    assert unknown == [(None, None, [])] * 2


def test_a_road_edit_is_drawn_on_its_segment(orders):
    assert features_of(orders.gis, "proposed_road_edits") == [
        {
            "fix": 1,
            "feature_id": "2",
            "action": "Extend the left range of OAK ST (2) up to 205",
            "confidence": "safe",
            "recovered": 1,
            "field": "high",
            "old": "101-199 odd",
            "new": "101-205 odd",
            "evidence": "The address point with this number lies along this segment.",
            "request": "",
            "at": [(200, 0), (400, 0)],
        }
    ]


def test_a_new_point_is_drawn_where_its_number_falls(orders):
    (new,) = features_of(orders.gis, "proposed_point_edits")
    assert (new["fix"], new["feature_id"], new["new"], new["at"]) == (3, "", "105 OAK ST, ADA", [(217, 10)])


def test_each_point_that_a_fix_changes_is_drawn_where_it_stands(tmp_path):
    points = [point(5, "OAK ST"), point(8, "OAK STREET"), point(21, "OAK STREET")]
    run = run_of(tmp_path, roads=[road("OAK ST")], points=points)
    edits = features_of(written(tmp_path, run, fixes_of(run, "rename_points")).gis, "proposed_point_edits")
    assert [(each["feature_id"], each["at"]) for each in edits] == [("2", [(16, -15)]), ("3", [(42, 15)])]


def test_a_fishbone_runs_from_a_point_to_its_place_on_the_road(orders):
    assert features_of(orders.gis, "fishbones") == [
        {"feature_id": "1", "prefix": "", "number": 5, "street": "OAK ST", "result": "match", "at": [(10, 15), (17, 0)]}
    ]


def test_the_gis_editor_gets_no_telephone_number(orders):
    assert b"555000000" not in orders.gis.read_bytes()


@pytest.mark.parametrize(
    ("chosen", "msag_actions", "ali_records", "gis_fixes"),
    [
        pytest.param([1], [], 0, [1], id="a longer range brings no insert with it"),
        pytest.param([2], ["change"], 1, [], id="a rename brings no delete with it"),
        pytest.param([3, 4, 5], ["delete"], 0, [3], id="an insert is left out without the fix that it needs"),
    ],
)
def test_an_order_holds_exactly_the_chosen_edits(tmp_path, five_fixes, chosen, msag_actions, ali_records, gis_fixes):
    orders = written(tmp_path, five_fixes, chosen)
    sheets = sheets_of(orders.carrier)
    edits = features_of(orders.gis, "proposed_road_edits") + features_of(orders.gis, "proposed_point_edits")
    assert [row[0] for row in sheets["MSAG change request"][1:]] == msag_actions
    assert len(sheets["ALI corrections"][1:]) == ali_records
    assert [each["fix"] for each in edits] == gis_fixes


def test_a_record_that_two_fixes_change_is_listed_once(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST", "7,OAK STREET,ADA,102"], ["OAK ST,1,99,B"], roads=[road("OAK ST")])
    (correction,) = lines_of(written(tmp_path, run, [1, 2]).ali_corrections)[1:]
    assert correction.startswith('5550000002,7,,OAK STREET,ADA,102,,OAK ST,ADA,101,ali.csv,3,"1, 2",')


def test_a_row_that_a_rename_would_repeat_is_only_deleted(tmp_path):
    run = run_of(tmp_path, msag=["OAK STREET,1,99,B", "OAK ST,1,99,B"], roads=[road("OAK ST")])
    (request,) = lines_of(written(tmp_path, run, [1, 2]).msag_changes)[1:]
    assert request.startswith('delete,2,OAK STREET,1,99,B,ADA,101,,,,,,,"1, 2",')


def test_no_earlier_order_passes_for_part_of_this_one(tmp_path, one_of_each):
    (tmp_path / "carriers").mkdir()
    for name in ("Order for Carrier.pdf", "Order for Old Name.pdf"):
        (tmp_path / "carriers" / name).touch()
    assert write_work_orders(tmp_path, one_of_each, []).endswith("no part of this order: Order for Old Name.")
    assert [path.name for path in (tmp_path / "carriers").iterdir()] == ["Order for Old Name.pdf"]
