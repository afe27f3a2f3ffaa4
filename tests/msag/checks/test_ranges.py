import pytest

from tests.counties import gis_of, point, road
from tests.msag.checks.planted import said


@pytest.mark.parametrize(
    ("numbers", "expected"), [((1, 2, 3), []), ((1, 3), ["The left range of OAK CT, 1 to 4, mixes odd and even."])]
)
def test_a_one_sided_court_may_mix_odd_and_even_if_its_points_do(tmp_path, numbers, expected):
    gis = gis_of(tmp_path, roads=[road("OAK CT", (1, 4), (0, 0))], points=[point(n, "OAK CT") for n in numbers])
    assert said(gis, "side_parity") == expected
