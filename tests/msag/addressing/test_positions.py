import pytest

from msag.addressing.lists import read_addresses
from parsing import InputError
from tests.counties import write_lines


@pytest.mark.parametrize(
    "lines",
    [
        ["ID,Longitude,Latitude", "1,-88.31,36.31", "2,-88.32,36.32"],
        ["36.31,-88.31", "36.32,-88.32"],
        ["ID,WHERE,CITY", '1,"36.31, -88.31",Ada', '2,"36.32, -88.32",Ada'],
    ],
)
def test_a_list_may_give_positions(tmp_path, lines):
    _, addresses = read_addresses(write_lines(tmp_path / "list.csv", *lines), {})
    assert addresses.tolist() == ["36.31, -88.31", "36.32, -88.32"]


def test_an_address_comes_before_a_position(tmp_path):
    path = write_lines(tmp_path / "list.csv", "ADDRESS,LAT,LON", "5 Oak St,36.31,-88.31")
    assert read_addresses(path, {})[1].tolist() == ["5 Oak St"]


def test_only_a_header_makes_two_names_an_intersection(tmp_path):
    rows = ["1,Oak & Elm", "2,Ash & Elm"]
    assert read_addresses(write_lines(tmp_path / "a.csv", "ID,LOCATION", *rows), {})[1].tolist()[0] == "Oak & Elm"
    with pytest.raises(InputError):
        read_addresses(write_lines(tmp_path / "b.csv", "ID,FIRM", *rows), {})
