import pandas as pd
import pytest

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.fixes.excepting import with_same_fixes
from msag.run import _standing, synchronize
from tests.counties import block, point, run_of


@pytest.fixture(scope="module")
def run(sample):
    return synchronize(read_snapshot(Inputs(gis=GisFiles(gis=(sample.gis,)), ali=(sample.ali,), msag=(sample.msag,))))


def assert_same_plan(plan, other):
    pd.testing.assert_frame_equal(plan.fixes, other.fixes)
    pd.testing.assert_frame_equal(plan.edits, other.edits)
    for comparison, steps in plan.steps.items():
        pd.testing.assert_frame_equal(steps, other.steps[comparison])
        assert plan.needs[comparison].to_numpy().tolist() == other.needs[comparison].to_numpy().tolist()


def keys_that_change_no_fix(run):
    failures, today, excepted = _standing(run.outcomes)
    for comparison, outcome in run.outcomes.items():
        for row, key in outcome.keys.items():
            if with_same_fixes(run.plan, run.snapshot, failures, today, excepted | {comparison: [row]}):
                yield key


def test_every_exception_that_keeps_the_fixes_gives_what_planning_again_does(run):
    exceptions = dict.fromkeys(keys_that_change_no_fix(run), "Verified")
    quick = run.with_exceptions(exceptions)
    assert len(exceptions) > 20 and quick.plan.fixes is run.plan.fixes
    assert quick.plan.today["ali_roads"].compared < run.plan.today["ali_roads"].compared
    assert_same_plan(quick.plan, synchronize(run.snapshot, exceptions).plan)


@pytest.mark.parametrize(
    ("ali", "comparison", "kind"),
    [("5,OAK STREET", "ali_roads", "rename_street"), ("5,ELM ST", "ali_points", "add_point")],
)
def test_removing_an_exception_brings_back_the_fix_that_only_its_record_asks_for(tmp_path, ali, comparison, kind):
    run = run_of(tmp_path, [ali], roads=[block("OAK ST", 0), block("ELM ST", 0, 500)], points=[point(5, "OAK ST")])
    excepted = synchronize(run.snapshot, dict.fromkeys(run.outcomes[comparison].keys, "Verified"))
    assert excepted.plan.fixes.empty
    assert excepted.with_exceptions({}).plan.fixes.kind.tolist() == [kind]
