from app.project.history import Change, PastOutcome, PastRun, changes_since_last, followed_by
from msag.compare.rates import Rate
from msag.compare.terms import Comparison


def past(started, failing, compared=10, comparison=Comparison.ALI_ROADS):
    return PastRun(started, {comparison: PastOutcome(Rate(7, compared), frozenset(failing))})


def test_a_run_on_the_same_data_replaces_the_last_and_keeps_its_date():
    assert followed_by([past("May", "abc")], past("June", "abc", compared=9)) == [past("May", "abc", compared=9)]


def test_a_run_with_other_failures_is_added_even_at_the_same_rate():
    assert followed_by([past("May", "abc")], past("June", "abd")) == [past("May", "abc"), past("June", "abd")]


def test_failures_are_new_fixed_or_still_failing():
    history = [past("April", "x"), past("May", "abcd"), past("June", "de")]
    assert changes_since_last(history) == {"ali_roads": Change(new=frozenset("e"), fixed=3, still=1)}


def test_a_comparison_that_did_not_run_before_has_no_change():
    assert changes_since_last([past("May", "a")]) == {}
    assert changes_since_last([past("May", "a", comparison=Comparison.MSAG_ROADS), past("June", "a")]) == {}
