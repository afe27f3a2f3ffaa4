import pandas as pd
import pytest

from parsing.house_numbers import hyphens_in_addresses, hyphens_in_ranges, read_number, read_numbers, written_numbers

UNREADABLE = ("", -1, "")


def column(*values):
    return pd.Series(values, dtype="str")


@pytest.mark.parametrize(
    ("written", "field", "read"),
    [
        ("4120", "", ("", 4120, "")),
        ("n 4120", "", ("N", 4120, "")),
        ("N4120A", "", ("N", 4120, "A")),
        ("W156 N11500", "", ("W156N", 11500, "")),
        ("27W245", "", ("27W", 245, "")),
        ("27W", "", ("", 27, "W")),
        ("A-19", "", ("A", 19, "")),
        ("94-120", "", ("", 94, "120")),
        ("4120", "n", ("N", 4120, "")),
        ("N4120", "N", ("N", 4120, "")),
        ("W156N11500", "W156", ("W156N", 11500, "")),
        ("120", "94", ("94-", 120, "")),
        ("94-120", "94-", ("94-", 120, "")),
        ("120", "0", ("", 120, "")),
        ("W4120", "N", ("W", -1, "")),
        ("", "N", UNREADABLE),
        ("N", "", UNREADABLE),
    ],
)
def test_a_prefix_may_be_in_the_number_or_in_a_field_of_its_own(written, field, read):
    assert read_number(written, prefix_field=field) == read


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("94-120", ("94-", 120, "")),
        ("94-005", ("94-", 5, "")),
        ("194-03 1/2", ("194-", 3, "1/2")),
        ("94-120-A", ("94-", 120, "A")),
        ("1935-37", ("", 1935, "37")),
        ("12-B", ("", 12, "B")),
        ("12-1/2", ("", 12, "1/2")),
        ("12-14-2026", UNREADABLE),
    ],
)
def test_in_a_hyphenated_county_the_hyphen_ends_a_prefix(written, read):
    assert read_number(written, 2) == read


def test_a_column_is_written_back_as_its_county_pads_it():
    read = read_numbers(column("94-5", "N12", "7", "?"), column("", "", "", ""), 3)
    assert written_numbers(read.prefix, read.number, 3).tolist() == ["94-005", "N12", "7", ""]


@pytest.mark.parametrize(
    ("start", "end", "digits"),
    [("94-101", "94-199", 2), ("94-001", "94-099", 3), ("12-14", "20-22", 0), ("10-98", "10-98", 0), ("-1", "-1", 0)],
)
def test_a_range_within_one_prefix_shows_a_hyphenated_county(start, end, digits):
    assert hyphens_in_ranges(column(start, "1"), column(end, "99")) == digits


@pytest.mark.parametrize(
    ("numbers", "digits"),
    [
        pytest.param(["94-05", "35-37", "112-19 QUEENS BLVD"], 2, id="Queens"),
        pytest.param(["94-120", "94-007", "1500"], 3, id="Hawaii"),
        pytest.param(["12-14", "1935-37", "100-150", "98-102"], 0, id="buildings with two doors"),
        pytest.param(["12-1", "12-2"], 0, id="units"),
        pytest.param(["12-101", *map(str, range(20))], 0, id="a stray"),
    ],
)
def test_points_show_a_hyphenated_county_only_if_that_is_their_custom(numbers, digits):
    assert hyphens_in_addresses(column(*numbers)) == digits
