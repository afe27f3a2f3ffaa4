"""What is noticed about the reading, and how it is said."""

import pytest

from geocoder.gis.files import GisFiles
from msag.compare.doubts import Sign, doubts_of, gis_doubts
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Source
from msag.reports.doubts import doubt_sentences
from tests.counties import ali_file, block, gis_of, msag_file, point, road, run_files, write_gis, write_lines

NAMES = ["OAK", "ELM", "ASH"]
ROADS = [block(f"{name} ST", 0, 500 * at) for at, name in enumerate(NAMES)]


def said(folder, ali=(), msag=(), roads=ROADS):
    snapshot = read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(folder, roads=roads),)), ali=ali, msag=msag))
    return doubt_sentences(doubts_of(snapshot, {each: snapshot.compare(each) for each in snapshot.comparisons}))


def records(count, kind="ST", zone="ADA,101", names=NAMES):
    return [f"{at + 1},{names[at % len(names)]} {kind},{zone}" for at in range(count)]


def test_a_county_that_reads_well_raises_no_doubt(tmp_path):
    assert said(tmp_path, (ali_file(tmp_path, *records(12), *records(12, "AVE")),)) == []


def test_a_file_that_mostly_fails_in_one_way_is_doubted(tmp_path):
    assert said(tmp_path, (ali_file(tmp_path, *records(3), *records(12, zone="ADA,102")),)) == [
        "12 of the 15 records in ali.csv are in another zone than county.gpkg/roads gives. No fix is called safe "
        "while that is so. Check the columns chosen for the ESN and the community."
    ]


@pytest.mark.parametrize("failing", [records(9, "AVE"), records(30, "AVE", names=NAMES[:2])], ids=["few", "2 streets"])
def test_a_few_records_or_streets_may_all_fail(tmp_path, failing):
    assert said(tmp_path, (ali_file(tmp_path, *failing),)) == []


def test_a_large_good_file_does_not_hide_a_small_misread_one(tmp_path):
    small = write_lines(tmp_path / "small.csv", "NUMBER,STREET,COMMUNITY,ESN", *records(10, "AVE"))
    (sentence,) = said(tmp_path, (ali_file(tmp_path, *records(60)), small))
    assert sentence.startswith("10 of the 10 records in small.csv are on streets that county.gpkg/roads does not have.")


def test_a_zone_field_is_doubted_if_the_extract_has_it_and_the_gis_does_not(tmp_path):
    (sentence,) = said(tmp_path, (ali_file(tmp_path, "5,OAK ST"),), roads=[road("OAK ST", esn="")])
    assert sentence.startswith("The ESN in ali.csv is not being compared, since no column of county.gpkg/roads")
    assert said(tmp_path, (write_lines(tmp_path / "bare.csv", "NUMBER,STREET", "5,OAK ST"),)) == []


def test_two_months_of_one_ali_are_told_from_two_carriers(tmp_path):
    may, june = (ali_file(tmp_path, *records(count), name=f"{name}.csv") for name, count in (("may", 4), ("june", 5)))
    other = write_lines(tmp_path / "other.csv", "TN,NUMBER,STREET,COMMUNITY,ESN", "5559990001,1,OAK ST,ADA,101")
    assert said(tmp_path, (may, june, other)) == [
        "may.csv and june.csv share 4 of 4 telephone numbers, so they may be two months of one ALI, counted twice. "
        "Remove the older one."
    ]


def test_two_months_end_to_end_in_one_file_are_noticed(tmp_path):
    rows = [f"OAK ST,{low},{low + 1},B" for low in range(1, 21, 2)]
    (sentence,) = said(tmp_path, msag=(msag_file(tmp_path, *rows, *rows),))
    assert sentence.startswith("10 of the 20 rows in msag.csv are repeats")


def test_points_mostly_without_numbers_and_roads_without_ranges_are_doubted(tmp_path):
    points = [point(5, "OAK ST"), *[point(7, "OAK ST", HOUSE_NUM=None)] * 2]
    gis = gis_of(tmp_path, roads=[road("OAK ST", (0, 0), (0, 0))], points=points)
    assert [(doubt.sign, doubt.affected, doubt.among) for doubt in gis_doubts(gis)] == [
        ("no_numbers", 2, 3),
        ("no_ranges", 1, 1),
    ]


def test_telephone_numbers_that_excel_rounded_are_doubted_and_never_made_whole(tmp_path):
    rows = [f"7.31555E+09,{number},OAK ST" for number in range(1, 13)]
    ali = write_lines(tmp_path / "ali.csv", "TN,NUMBER,STREET", *rows)
    run = run_files(write_gis(tmp_path, roads=[road("OAK ST")]), ali)
    assert [(doubt.sign, doubt.affected) for doubt in run.doubts] == [(Sign.ROUNDED_PHONES, 12)]
    assert set(run.snapshot.records(Source.ALI).phone) == {"7.31555E+09"}
