import pandas as pd

from msag.compare.terms import Comparison
from msag.reports.records import record_table, to_investigate
from tests.counties import point, road, run_of


def test_a_record_lists_every_fix_that_it_needs(tmp_path):
    ali = ["5,OAK STREET", "7,OAK STREET", "105,OAK STREET"]
    run = run_of(tmp_path, ali, roads=[road("OAK ST")], points=[point(105, "OAK ST", (195, 15))])
    assert record_table(run, Comparison.ALI_ROADS).fixes.tolist() == ["1", "1", "1, 2"]


def test_some_rows_read_as_they_do_in_the_whole_table(one_of_each):
    rows = pd.Index([2, 0, 1])
    whole = record_table(one_of_each, Comparison.ALI_ROADS)
    pd.testing.assert_frame_equal(record_table(one_of_each, Comparison.ALI_ROADS, rows), whole.loc[rows])


def test_what_no_fix_cures_is_grouped_by_street_with_the_largest_group_first(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "5,KESTREL LN", "5,NOWHERE RD", "7,NOWHERE RD"], roads=[road("OAK ST")])
    largest, other = to_investigate(run).to_dict("records")
    assert (other["street"], other["records"]) == ("KESTREL LN", 1)
    assert largest == {
        "comparison": "ALI to roads",
        "records": 2,
        "street": "NOWHERE RD",
        "community": "ADA",
        "cause": "street_absent",
        "owner": "needs review",
        "example": "The roads have no street named NOWHERE RD.",
        "advice": "Add the street to the GIS if it exists; if not, have the records moved to the right street.",
        "candidates": "",
    }
