import pytest

from geocoder.network.sides import Hand
from msag.ripples.parts import Side
from msag.ripples.stretches import STAYS, Station, spans_between
from parsing.text import EVEN


@pytest.mark.parametrize(
    ("ends", "houses", "spans"),
    [
        ((100, 298), [], [(100, 198), (200, 298)]),
        ((298, 100), [], [(298, 200), (198, 100)]),
        ((100, 298), [Station(203, STAYS, 200)], [(100, 200), (202, 298)]),
    ],
)
def test_a_cut_near_a_hundred_block_falls_at_it_unless_a_house_says_otherwise(ends, houses, spans):
    assert spans_between(Side(Hand.RIGHT, "", *ends, EVEN, True), houses, [204], 400) == spans
