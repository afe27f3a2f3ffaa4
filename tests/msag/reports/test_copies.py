import pytest

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.run import synchronize
from tests.counties import ali_file, block, point, road, run_files, run_of, write_gis, write_lines
from tests.msag.reports.reading import features_of, lines_of


def copied(folder, run, numbers=None):
    chosen = run.plan.fixes.index if numbers is None else numbers
    write_corrected_copies(folder / "copies", run.snapshot, run.plan.edits_of(chosen))
    return folder / "copies"


@pytest.fixture(scope="module")
def copies(tmp_path_factory, five_fixes):
    return copied(tmp_path_factory.mktemp("all"), five_fixes)


def test_only_the_chosen_cells_of_the_ali_change(copies):
    assert lines_of(copies / "corrected_ali.csv") == [
        "TN,NUMBER,STREET,COMMUNITY,ESN,HOUSE_SUF",
        "5550000001,5,OAK ST,ADA,101,",
        "5550000002,105,OAK ST,ADA,101,",
        "5550000003,205,OAK ST,ADA,101,",
    ]


def test_the_msag_loses_its_deleted_row_and_ends_with_its_inserted_one(copies):
    assert lines_of(copies / "corrected_msag.csv") == [
        "STREET,LOW,HIGH,O_E,COMM,ESN",
        "OAK ST,1,99,B,ADA,101",
        "ELM ST,1,99,B,ADA,101",
        "OAK ST,101,205,O,ADA,101",
    ]


def test_the_roads_keep_their_fields_and_shapes_but_for_the_edit(copies):
    roads = features_of(copies / "corrected_gis.gpkg", "roads")
    assert [(each["STREET"], each["L_FROM"], each["L_TO"], each["R_TO"], each["at"]) for each in roads] == [
        ("OAK ST", 1, 99, 98, [(0, 0), (200, 0)]),
        ("OAK ST", 101, 205, 198, [(200, 0), (400, 0)]),
        ("ELM ST", 1, 99, 98, [(0, 500), (200, 500)]),
    ]


def test_a_new_point_follows_the_others(copies):
    assert features_of(copies / "corrected_gis.gpkg", "points") == [
        {"HOUSE_NUM": number, "STREET": "OAK ST", "ESN": "101", "COMMUNITY": "ADA", "at": [at]}
        for number, at in ((5, (10, 15)), (205, (395, 15)), (105, (217, 10)))
    ]


def test_a_fix_that_was_not_chosen_changes_nothing(tmp_path, five_fixes):
    copies = copied(tmp_path, five_fixes, [1])
    assert lines_of(copies / "corrected_msag.csv") == lines_of(five_fixes.snapshot.inputs.msag[0])
    assert lines_of(copies / "corrected_ali.csv")[1] == "5550000001,5,OAK STREET,ADA,101,"
    assert len(features_of(copies / "corrected_gis.gpkg", "points")) == 2


def test_the_right_record_is_corrected_after_the_ali_is_saved_in_another_order(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "7,ELM ST"], roads=[road("OAK ST"), block("ELM ST", 0, 500)])
    header, oak, elm = lines_of(tmp_path / "ali.csv")
    write_lines(tmp_path / "ali.csv", header, elm, oak)
    corrected = lines_of(copied(tmp_path, run) / "corrected_ali.csv")
    assert corrected[1:] == ["5550000001,5,OAK ST,ADA,101,", "5550000002,7,ELM ST,ADA,101,"]
    assert lines_of(tmp_path / "ali.csv") == [header, elm, oak]


def test_the_right_feature_is_corrected_after_the_gis_is_saved_in_another_order(tmp_path):
    roads = [road("OAK ST")]
    points = [point(5, "OAK STREET"), point(7, "KESTREL LN")]
    run = run_of(tmp_path, roads=roads, points=points)
    write_gis(tmp_path, roads=roads, points=points[::-1])
    corrected = features_of(copied(tmp_path, run) / "corrected_gis.gpkg", "points")
    assert [(each["HOUSE_NUM"], each["STREET"]) for each in corrected] == [(5, "OAK ST"), (7, "KESTREL LN")]


def test_a_copy_keeps_the_carriers_columns_and_the_width_of_its_esns_but_no_name(tmp_path):
    ali = write_lines(
        tmp_path / "ali.csv",
        "TN,OWNER_OF_RECORD,NUM,DIR,STREET,TYPE,ESN",
        "5550000001,JO DOE,5,NORTH,OAK,STREET,00102",
        "5550000002,,,,,,",
    )
    run = run_files(write_gis(tmp_path, roads=[road("N OAK ST")]), ali)
    assert lines_of(copied(tmp_path, run) / "corrected_ali.csv") == [
        "TN,NUM,DIR,STREET,TYPE,ESN",
        "5550000001,5,N,OAK,ST,00101",
        "5550000002,,,,,",
    ]


def test_an_unreadable_line_still_counts_as_a_record(tmp_path):
    ali = write_lines(tmp_path / "ali.csv", "NUMBER,STREET", "5,OAK ST", "7,JO DOE,OAK ST,x", "9,OAK ST")
    run = run_files(write_gis(tmp_path, roads=[road("OAK ST")]), ali)
    assert lines_of(copied(tmp_path, run) / "corrected_ali.csv")[1:] == ["5,OAK ST", "UNREADABLE,", "9,OAK ST"]


def test_each_carriers_file_gets_a_copy_of_its_own(tmp_path):
    files = (ali_file(tmp_path, "5,OAK ST"), ali_file(tmp_path, "7,OAK ST", "9,OAK STREET", name="other.csv"))
    gis = GisFiles(gis=(write_gis(tmp_path, roads=[road("OAK ST")]),))
    run = synchronize(read_snapshot(Inputs(gis=gis, ali=files)))
    copies = copied(tmp_path, run)
    assert set(copies.iterdir()) == set(copy_paths(copies, run.snapshot))
    assert lines_of(copies / "corrected_ali_1.csv")[1:] == ["5550000001,5,OAK ST,ADA,101,"]
    assert lines_of(copies / "corrected_ali_2.csv")[1:] == [
        "5550000001,7,OAK ST,ADA,101,",
        "5550000002,9,OAK ST,ADA,101,",
    ]
