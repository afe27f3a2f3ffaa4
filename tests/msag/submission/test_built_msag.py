import pytest

from msag.compare.terms import Source
from msag.submission.built_msag import build_msag, differences
from parsing import InputError
from parsing.text import BOTH, ODD
from tests.counties import block, gis_of, point, road, run_of


def spans(built):
    return built.rows[["low", "high", "parity", "esn"]].values.tolist()


def test_sides_and_blocks_that_share_a_zone_make_one_row(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 1), block("OAK ST", 2, esn="102")]
    built = build_msag(gis_of(tmp_path, roads=roads), Source.ROADS)
    assert spans(built) == [[1, 199, BOTH, "101"], [200, 299, BOTH, "102"]]


def test_an_msag_from_points_splits_only_where_the_zone_changes(tmp_path):
    points = [*(point(number, "OAK ST") for number in (1, 2, 8, 9, 13)), point(11, "OAK ST", esn="102")]
    built = build_msag(gis_of(tmp_path, points=points), Source.POINTS)
    assert spans(built) == [[1, 9, BOTH, "101"], [11, 11, ODD, "102"], [13, 13, ODD, "101"]]


def test_a_side_with_a_blank_zone_is_left_out_and_counted(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 1, esn=""), block("OAK ST", 2, town="")]
    built = build_msag(gis_of(tmp_path, roads=roads), Source.ROADS)
    assert (spans(built), built.left_out) == ([[1, 99, BOTH, "101"]], 4)


def test_a_layer_that_is_not_there_is_asked_for(tmp_path):
    with pytest.raises(InputError, match="no points to build an MSAG from"):
        build_msag(gis_of(tmp_path, roads=[road("OAK ST")]), Source.POINTS)


def test_the_difference_leaves_alone_shells_and_rows_that_are_merely_divided_differently(tmp_path):
    msag = ["OAK ST,1,99,O", "OAK ST,2,98,E", "ELM ST,1,199,B", "GONE RD,1,9,B", "FOREIGN EXCHANGE,1,9,B"]
    snapshot = run_of(tmp_path, msag=msag, roads=[road("OAK ST"), road("ELM ST"), road("NEW RD")]).snapshot
    changes, before, after = differences(build_msag(snapshot.gis, Source.ROADS).rows, snapshot.extracts[Source.MSAG])
    assert list(zip(changes, before.street, after.street, after.high, strict=True)) == [
        ("change", "ELM ST", "ELM ST", 99),
        ("delete", "GONE RD", "", -1),
        ("insert", "", "NEW RD", 99),
    ]
