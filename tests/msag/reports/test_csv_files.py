import json

import pytest

from msag.reports.csv_files import csv_paths, write_csv_files
from tests.msag.reports.reading import lines_of

FIRST = "row,result,cause,suggestion,owner"
ALI = "file,line,phone,number,suffix,street,community,esn"
MSAG = "street,low,high,odd_even,community,esn"
LAST = "explanation,candidates,evidence,gis_id,gis_street,gis_range,gis_community,gis_esn,fixes,exception"
RELEASED_COLUMNS = {
    "ali_roads": f"{FIRST},{ALI},{LAST}",
    "ali_points": f"{FIRST},{ALI},{LAST}",
    "msag_roads": f"{FIRST},{MSAG},file,line,not_on_roads,{LAST}",
    "points_roads": f"{FIRST},feature_id,number,suffix,street,unit,community,esn,{LAST}",
    "fixes": "fix,action,recovered,rate_after,confidence,owner,field,old,new,features,evidence,"
    "ali_points_recovered,ali_points_rate,msag_roads_recovered,msag_roads_rate,"
    "points_roads_recovered,points_roads_rate,matched_after,kind,key",
    "investigate": "comparison,records,street,community,cause,owner,example,advice,candidates",
    "missing_from_msag": MSAG,
    "ali_not_msag_valid": f"row,{ALI},fails_on",
    "msag_overlaps": f"{MSAG},problem,row,line,other",
    "duplicate_phones": f"row,{ALI}",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory, one_of_each):
    folder = tmp_path_factory.mktemp("csv")
    write_csv_files(folder, one_of_each)
    return folder


def test_every_file_has_its_released_columns_in_order(folder):
    expected = RELEASED_COLUMNS | {"fixes": RELEASED_COLUMNS["fixes"] + ",left_out"}
    assert {path.stem: lines_of(path)[0] for path in folder.glob("*.csv")} == expected


def test_every_file_that_is_written_is_announced(folder):
    assert {*folder.iterdir(), folder / "cases.csv"} == set(csv_paths(folder))


def test_every_ali_record_is_listed_in_the_order_of_its_file(folder):
    assert lines_of(folder / "ali_roads.csv")[1:] == [
        "1,match,,,,ali.csv,2,5550000001,5,,OAK ST,ADA,101,,,,,,,,,,",
        "2,name,type_spelled_out,OAK ST,carrier,ali.csv,3,5550000002,7,,OAK STREET,ADA,101,"
        "The roads spell it OAK ST; the ALI has OAK STREET.,,"
        "The points agree with the roads; the MSAG agrees with the roads.,1,OAK ST,1-99 odd,ADA,101,1,",
        "3,name,street_absent,,needs review,ali.csv,4,5550000003,5,,NOWHERE RD,ADA,101,"
        "The roads have no street named NOWHERE RD.,,,,,,,,,",
        "4,skipped,placeholder,,,ali.csv,5,5550000004,9,,FOREIGN EXCHANGE,ADA,101,"
        '"FOREIGN EXCHANGE is a carrier\'s placeholder, not a street.",,,,,,,,,',
    ]


def test_an_msag_row_names_the_numbers_that_the_roads_lack(folder):
    assert lines_of(folder / "msag_roads.csv")[1:] == [
        "1,range,past_end,1-99 odd,needs review,OAK ST,1,199,B,ADA,101,msag.csv,2,100-199,"
        "199 is beyond the end of OAK ST; the nearest range is 1-99 odd.,,,1,OAK ST,1-99 odd,ADA,101,2,"
    ]


def test_a_point_is_listed_by_its_feature_id(folder):
    assert lines_of(folder / "points_roads.csv")[2] == "2,match,,,,2,7,,OAK ST,,ADA,101,,,,,,,,,,"


def test_a_fix_has_the_rate_after_it_in_every_comparison(folder, one_of_each):
    assert lines_of(folder / "fixes.csv")[2] == (
        "2,Change the MSAG range of OAK ST from 1-199 to 1-99 in ADA,0,0.6666,safe,carrier,high,1-199,1-99,"
        'msag.csv line 2,"The roads end there, and no telephone record is in the part cut off.",'
        f"0,0.6666,1,1,0,1,2,trim_msag,{one_of_each.plan.fixes.key[2]},"
    )


def test_the_summary_counts_every_row_and_leaves_skipped_ones_out_of_the_rate(folder):
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert list(summary) == ["ali_roads", "ali_points", "msag_roads", "points_roads"]
    assert summary["msag_roads"]["counts"] == {"match": 0, "range": 1}
    assert summary["ali_roads"] == {
        "rows": 4,
        "rate": 1 / 3,
        "counts": {"match": 1, "name": 2, "skipped": 1},
        "excepted": 0,
        "failing": {"name": 2},
        "meets_benchmark": False,
        "standardized_rate": 2 / 3,
        "uncompared": [],
        "doubts": [],
    }
