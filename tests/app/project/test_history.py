from app.project.history import PastOutcome, PastRun, baseline_of, followed_by
from msag.compare.rates import Rate
from msag.compare.terms import Comparison


def past(started, failing="", compared=10, **more):
    keys = None if failing is None else frozenset(failing)
    return PastRun(started, {Comparison.ALI_ROADS: PastOutcome(Rate(7, compared), keys)}, **more)


def test_a_run_on_the_same_data_replaces_the_last_and_keeps_its_date_and_name():
    history = followed_by([past("May", "abc", number=4, name="Sent")], past("June", "abc", compared=9))
    assert history == [past("May", "abc", compared=9, number=4, name="Sent")]


def test_a_run_with_other_failures_is_added_even_at_the_same_rate():
    assert followed_by([past("May", "abc")], past("June", "abd")) == [past("May", "abc"), past("June", "abd", number=1)]


def test_other_failures_from_unchanged_files_are_a_correction():
    assert followed_by([past("May", "abc", files="x")], past("June", "a", files="x")) == [past("May", "a", files="x")]
    assert len(followed_by([past("May", "abc", files="x")], past("June", "a", files="y"))) == 2


def test_every_run_of_a_day_is_measured_from_the_last_run_of_an_earlier_day():
    history = [past("May 1T09"), past("May 1T15"), past("June 1T09"), past("June 1T10"), past("June 1T11")]
    assert [baseline_of(history[:count]) for count in range(6)] == [None, None, history[0], *[history[1]] * 3]


def test_a_chosen_baseline_stands_unless_it_is_the_latest_run():
    history = [past("April"), past("May", is_baseline=True), past("June"), past("July")]
    assert (baseline_of(history), baseline_of(history[:2])) == (history[1], history[0])


def test_a_run_without_its_failures_is_no_baseline():
    assert baseline_of([past("April", None), past("May")]) is None
