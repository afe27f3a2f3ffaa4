import pytest

from app.session.measuring import legs
from geocoder.network.ground import Ground


def test_a_length_is_true_even_far_from_the_middle_of_the_grid():
    ground = Ground(-97, 45)
    places = [ground.metres(-92, latitude) for latitude in (44.5, 45.5)]
    assert legs(ground, places) == pytest.approx([111_132], abs=1), "a degree of latitude at 45°"
    assert legs(ground, places[:1]) == []
