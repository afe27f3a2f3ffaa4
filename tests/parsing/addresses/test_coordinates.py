import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsing import InputError
from parsing.addresses.coordinates import find_coordinates, parse_coordinates


@pytest.mark.parametrize(
    "text",
    [
        "38.8895,-77.0353",
        "38.8895 -77.0353",
        "38.8895N 77.0353W",
        "W77.0353, N38.8895",
        "38°53'22.2\"N 77°02'07.1\"W",
        "38 53.37 N, 77 2.118 W",
        "18S UJ 23480 06481",
        "18SUJ23480648",
    ],
)
def test_every_notation_finds_the_washington_monument(text):
    assert parse_coordinates(text) == pytest.approx((-77.0353, 38.8895), abs=1e-4)


@pytest.mark.parametrize(
    "text", ["", "95,-95", "38 61 N 77 W", "38N 77N", "18S UJ 123 45", "18S AJ 1234 5678", "12 34", "100 N 200 W"]
)
def test_what_is_not_a_position_is_refused(text):
    with pytest.raises(InputError, match="is not a position"):
        parse_coordinates(text)


@settings(max_examples=500)
@given(st.text("0123456789 .,-°'\"NSEWUJ", max_size=24) | st.text(max_size=12))
def test_any_text_gives_a_real_position_or_none(text):
    position = find_coordinates(text)
    assert position is None or (abs(position[0]) <= 180 and abs(position[1]) <= 90)
