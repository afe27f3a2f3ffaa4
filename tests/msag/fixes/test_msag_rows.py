from msag.run import synchronize
from tests.counties import block, point, road, run_files, run_of, write_gis, write_lines
from tests.msag.fixes.plans import edits, kinds, numbers, safety
from tests.msag.requests.months import month, with_msags

TWO_BLOCKS = [block("OAK ST", 0), block("OAK ST", 1)]


def inserted(run):
    return {field: after for _, _, field, _, after in edits(run, "insert_msag") if after}


def test_a_row_is_inserted_where_a_record_stands_and_the_msag_has_none(tmp_path):
    run = run_of(tmp_path, ["105,OAK ST"], ["OAK ST,1,99,B"], roads=TWO_BLOCKS)
    expected = {"street": "OAK ST", "low": "100", "high": "199", "parity": "B", "esn": "101", "community": "ADA"}
    assert inserted(run) == expected
    assert safety(run, "insert_msag") == [True]


def test_no_row_is_inserted_where_no_record_stands(tmp_path):
    assert kinds(run_of(tmp_path, ["5,OAK ST"], ["OAK ST,1,99,B"], roads=TWO_BLOCKS)) == []


def test_no_row_is_inserted_over_one_in_another_esn(tmp_path):
    run = run_of(tmp_path, ["105,OAK ST"], ["OAK ST,1,99,B", "OAK ST,100,299,B,ADA,102"], roads=TWO_BLOCKS)
    assert "insert_msag" not in kinds(run)


def test_a_row_for_an_extended_range_is_applied_only_with_the_extension(tmp_path):
    points = [point(105, "OAK ST", (195, 15))]
    run = run_of(tmp_path, ["105,OAK ST"], ["OAK ST,1,99,B"], roads=[road("OAK ST")], points=points)
    assert kinds(run) == ["extend_range", "insert_msag"]
    assert (inserted(run)["low"], inserted(run)["high"]) == ("101", "105")
    assert run.plan.required_by([2]) == [1]
    assert (run.plan.applicable([2]), run.plan.applicable([1, 2])) == ([], [1, 2])
    assert run.plan.edits_of([2]).empty


def test_a_repeated_row_is_deleted_and_its_twin_stays(tmp_path):
    run = run_of(tmp_path, msag=["OAK ST,1,99,B", "OAK ST,1,99,B"], roads=[road("OAK ST")])
    assert run.plan.edits[["action", "row"]].values.tolist() == [["delete", 1]]
    assert safety(run, "delete_msag") == [True]


def test_a_row_that_repeats_another_only_once_renamed_is_deleted_only_with_the_rename(tmp_path):
    run = run_of(tmp_path, msag=["OAK STREET,1,99,B", "OAK ST,1,99,B"], roads=[road("OAK ST")])
    assert [row for _, row, *_ in edits(run, "delete_msag")] == [0]
    assert run.plan.required_by(numbers(run, "delete_msag")) == numbers(run, "rename_street") == [1]


def test_deleting_a_twin_that_differs_in_another_column_needs_review(tmp_path):
    msag = write_lines(tmp_path / "msag.csv", "STREET,LOW,HIGH,EXCHANGE", "OAK ST,1,99,ADA", "OAK ST,1,99,ROF")
    assert safety(run_files(write_gis(tmp_path, roads=[road("OAK ST")]), msag=msag), "delete_msag") == [False]


def test_each_carrier_keeps_its_own_copy_of_a_row(tmp_path):
    first = month(tmp_path)
    rows = {"a": ["OAK ST,1,99,B"], "b": ["OAK ST,1,99,B", "OAK STREET,1,99,B"]}
    assert [row for _, row, *_ in edits(synchronize(with_msags(first, tmp_path, **rows)), "delete_msag")] == [2]
    msag = write_lines(tmp_path / "msag.csv", "STREET,LOW,HIGH,COMPANY_ID", "OAK ST,1,99,ATT", "OAK ST,1,99,TDS")
    assert kinds(run_files(tmp_path / "county.gpkg", msag=msag)) == []
