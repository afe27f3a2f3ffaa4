import pytest

from tests.counties import gis_of, point, road
from tests.msag.checks.planted import checked, nena, said


@pytest.mark.parametrize(
    ("numbers", "expected"), [((1, 2, 3), []), ((1, 3), ["The left range of OAK CT, 1 to 4, mixes odd and even."])]
)
def test_a_one_sided_court_may_mix_odd_and_even_if_its_points_do(tmp_path, numbers, expected):
    gis = gis_of(tmp_path, roads=[road("OAK CT", (1, 4), (0, 0))], points=[point(n, "OAK CT") for n in numbers])
    assert said(gis, "side_parity") == expected


@pytest.mark.parametrize(
    ("other", "faults"),
    [
        ({"LSt_Name": "OKE"}, ["official_ranges_overlap"]),
        ({"St_Name": "Oke"}, ["ranges_overlap"]),
        ({}, ["ranges_overlap"]),
        ({"LSt_Name": "OKE", "IncMuni_L": "Roff"}, []),
        ({"LSt_Name": "OKE", "Dir_Travel": "westbound"}, []),
        ({"AdNumPre_L": "W"}, []),
    ],
)
def test_ranges_must_not_overlap_under_either_name(tmp_path, other, faults):
    first = nena(
        FromAddr_L=1, ToAddr_L=99, Parity_L="O", LSt_Name="OAK", Dir_Travel="eastbound", AdNumPre_L="N", A1_L="KS"
    )
    gis = gis_of(tmp_path, "nena3", roads=[first, first | {"NGUID": "2"} | other])
    assert checked(gis, "range_overlap").findings.fault.tolist() == faults


def test_an_overlap_is_worded_with_its_prefix(tmp_path):
    roads = [road("OAK ST", ("N1", "N99"), ("0", "0")), road("OAK ST", ("N51", "N199"), ("0", "0"))]
    assert said(gis_of(tmp_path, roads=roads), "range_overlap") == [
        "The left range of OAK ST, N51-N199 odd, overlaps N1-N99 odd on the left of 1."
    ]


@pytest.mark.parametrize("code", ["range_overlap", "stacked_centerlines"])
def test_a_crowd_is_listed_against_a_few_of_its_own_whatever_the_order(tmp_path, code):
    crowd = [road("OAK ST", UNIQUEID=f"S{at}") for at in range(60)]
    others = [road(f"{at} ST", line=((0, 9 * at), (200, 9 * at)), UNIQUEID=f"T{at}") for at in range(1, 20)]
    forwards, backwards = (
        checked(gis_of(tmp_path, "tennessee", roads=roads + others), code).findings for roads in (crowd, crowd[::-1])
    )
    assert len(forwards) <= 10 * len(crowd)
    assert {*forwards.feature_id, *forwards.other_id} == {each["UNIQUEID"] for each in crowd}
    assert set(forwards.key) == set(backwards.key)
