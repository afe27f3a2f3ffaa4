"""The forecast, the edits and the corrected copies always agree."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from msag.changes.applying import apply_edits
from msag.checks.report import run_checks
from msag.compare.rates import Rate
from msag.requests.outlook import outlook
from resources.sample.county import write_sample
from tests.counties import point, road, run_files, run_of, write_gis, write_lines
from tests.msag.changes.readings import assert_read_as_a_whole
from tests.msag.fixes.plans import rates, rerun


def measured(snapshot):
    results = {comparison: snapshot.compare(comparison).result for comparison in snapshot.comparisons}
    return {name: Rate((each == "match").sum(), (each != "skipped").sum()) for name, each in results.items()}


def assert_true_forecast(run, chosen):
    applied = apply_edits(run.snapshot, run.plan.edits_of(chosen))
    assert set(applied.effects.status) <= {"applied"}
    assert measured(applied.snapshot) == run.plan.projected(chosen)
    assert_read_as_a_whole(applied.snapshot)
    later = outlook(run, run.plan.edits_of(chosen))
    assert later.rates == measured(applied.snapshot)
    for name, results in later.results.items():  # of the edited streets alone
        assert results.tolist() == applied.snapshot.compare(name).result[results.index].tolist()
    for name in set(run.outcomes) - {"msag_roads"}:  # whose rows move up when one is deleted
        matched = run.outcomes[name].results.query("result == 'match'").index
        assert set(applied.snapshot.compare(name).result[matched]) <= {"match"}
    return applied.snapshot


def overlaps(snapshot):
    return (run_checks(snapshot.gis).findings.check == "range_overlap").sum()


def test_any_choice_of_a_generated_countys_fixes_gives_the_predicted_rates(tmp_path):
    files = write_sample(tmp_path, 4, seed=1)
    run = run_files(files.gis, files.ali, files.msag)
    every = run.plan.fixes.index.tolist()
    assert_true_forecast(run, random.Random(1).sample(every, len(every) // 2))
    for last in (7, len(every)):
        after = assert_true_forecast(run, every[:last])
        assert {name: steps.rate[last] for name, steps in run.plan.steps.items()} == {
            name: rate.shown for name, rate in measured(after).items()
        }
    assert overlaps(after) == overlaps(run.snapshot)


@pytest.mark.parametrize("county", ["henry-tn", "cambridge-ma"])
def test_the_forecast_holds_for_a_real_countys_corrected_copies(tmp_path, shared, county):
    run = run_files(shared / county, shared / county / "ali.csv", shared / county / "msag.csv")
    assert_true_forecast(run, range(1, 31))
    assert rates(rerun(tmp_path, run, run.plan.fixes.index)) == run.plan.projected(run.plan.fixes.index)


def test_the_forecast_holds_for_a_name_divided_among_columns(tmp_path):
    ali = write_lines(tmp_path / "ali.csv", "TN,NUM,DIR,STREET,TYPE,ESN", "1,5,NORTH,OAK,STREET,00102", "2,,,,,")
    run = run_files(write_gis(tmp_path, roads=[road("N OAK ST")]), ali)
    every = run.plan.fixes.index
    assert rates(rerun(tmp_path, run, every)) == run.plan.projected(every) == {"ali_roads": (1, 2)}


streets = st.sampled_from(["OAK ST", "OAK ST", "OAK STREET", "ELM ST"])
prefixes = st.sampled_from(["", "N", "N", "W"])
numbers = st.tuples(prefixes, st.integers(1, 30))
esns = st.sampled_from(["101", "101", "102"])
ends = st.tuples(st.integers(0, 20), st.integers(0, 20))
tiny_counties = given(
    segments=st.lists(st.tuples(streets, prefixes, ends, ends, esns), min_size=1, max_size=4),
    places=st.lists(st.tuples(numbers, streets, st.integers(-20, 150), esns), max_size=6),
    ali=st.lists(st.tuples(numbers, streets, esns), min_size=1, max_size=8),
    msag=st.lists(st.tuples(streets, numbers, st.integers(0, 20), st.sampled_from("OEB"), esns), max_size=4),
    chance=st.randoms(use_true_random=False),
)


@settings(max_examples=8)
@tiny_counties
def test_the_forecast_holds_for_any_tiny_county(tmp_path, segments, places, ali, msag, chance):
    run = run_of(
        tmp_path,
        [f"{prefix}{number},{street},ADA,{esn}" for (prefix, number), street, esn in ali],
        [
            f"{street},{prefix}{low},{prefix}{low + width},{parity},ADA,{esn}"
            for street, (prefix, low), width, parity, esn in msag
        ],
        roads=[
            road(street, left, right, ((0, 47 * at), (100, 47 * at)), esn, AdNumPre_L=prefix, AdNumPre_R=prefix)
            for at, (street, prefix, left, right, esn) in enumerate(segments)
        ],
        points=[point(f"{prefix}{number}", street, (50, y + 0.3), esn) for (prefix, number), street, y, esn in places],
    )
    assert_true_forecast(run, [fix for fix in run.plan.fixes.index if chance.random() < 0.7])
