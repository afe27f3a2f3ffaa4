import pytest

from msag.compare.terms import Comparison, Result
from msag.reports.wording import COMPARISON_TITLES, RESULT_TITLES, headline
from tests.counties import road, run_of


def test_every_comparison_and_result_has_a_title():
    assert set(COMPARISON_TITLES) == set(Comparison)
    assert set(RESULT_TITLES) == set(Result)


@pytest.mark.parametrize(
    ("failing", "expected"),
    [(1, (True, "Yes: ALI to roads is at 98% or better.")), (2, (False, "Not yet: ALI to roads is below 98%."))],
)
def test_the_headline_is_yes_from_exactly_98_percent(tmp_path, failing, expected):
    ali = ["5,OAK ST"] * 49 + ["5,NOWHERE RD"] * failing
    assert headline(run_of(tmp_path, ali, roads=[road("OAK ST")])) == expected


def test_the_headline_counts_the_comparisons_that_fall_short(one_of_each):
    assert headline(one_of_each) == (False, "Not yet: 3 of 4 comparisons are below 98%.")
