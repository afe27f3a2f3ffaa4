from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.reports.inputs import input_notes, left_out
from tests.counties import ali_file, point, road, write_gis, write_lines


def snapshot_of(folder, ali=(), **layers):
    return read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(folder, **layers),)), ali=ali))


def test_a_zone_field_is_said_to_be_left_out_only_for_the_file_that_lacks_it(tmp_path):
    other = write_lines(tmp_path / "other.csv", "NUMBER,STREET,ESN", "5,OAK ST,101")
    snapshot = snapshot_of(tmp_path, (ali_file(tmp_path, "5,OAK ST"), other), roads=[road("OAK ST")])
    assert left_out(snapshot) == [
        "Community is left out of comparisons with other.csv, where no column was found to hold it."
    ]


def test_a_layer_whose_esns_are_all_blank_is_named(tmp_path):
    assert left_out(snapshot_of(tmp_path, roads=[road("OAK ST", esn="")])) == [
        "ESN is left out of comparisons with county.gpkg/roads, where no column was found to hold it."
    ]


def test_a_brief_account_has_the_files_and_the_rows_left_out(one_of_each):
    assert input_notes(one_of_each.snapshot, brief=True) == [
        ("ALI", "Read from", "ali.csv: comma-separated text, 4 records"),
        ("ALI", "Left out", "Columns of ali.csv not compared: HOUSE_SUF."),
        ("ALI", "Not compared", "1 record: placeholder street"),
        ("MSAG", "Read from", "msag.csv: comma-separated text, 1 record"),
        ("GIS", "Standard", "The county's own columns"),
        ("Road centerlines", "Read from", "county.gpkg/roads: 1 feature"),
        ("Address points", "Read from", "county.gpkg/points: 2 features"),
    ]


def test_a_full_account_adds_the_columns_and_the_tolerances(one_of_each):
    notes = input_notes(one_of_each.snapshot)
    assert ("Road centerlines", "Left from", "L_FROM (by name and contents)") in notes
    assert notes[-1] == ("Comparisons", "Tolerances", "Block 98 ft, side 6.6 ft")


def test_features_that_take_no_part_are_counted(tmp_path):
    expired = [point(number, "OAK ST", DateExpire="2001-01-01") for number in (7, 9)]
    notes = input_notes(snapshot_of(tmp_path, points=[point(5, "OAK ST"), *expired]), brief=True)
    assert notes[-1] == ("Address points", "Note", "2 features take no part: expired.")
