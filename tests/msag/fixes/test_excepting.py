import numpy as np
import pytest

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.fixes.excepting import with_same_fixes
from msag.fixes.planning import plan_fixes
from msag.run import _standing, synchronize
from tests.counties import block, point, run_of
from tests.msag.fixes.plans import assert_same_plan


@pytest.fixture(scope="module")
def run(sample):
    return synchronize(read_snapshot(Inputs(gis=GisFiles(gis=(sample.gis,)), ali=(sample.ali,), msag=(sample.msag,))))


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


def keys_of_one_fix(run, random):
    """Return the keys of some or all of the failures that need a fix, which is of any kind with equal chance."""
    comparison = random.choice(list(run.outcomes))
    needs = run.plan.needs[comparison]
    kinds = needs.fix.map(run.plan.fixes.kind)
    fix = random.choice(needs.fix[kinds == random.choice(kinds.dropna().unique().tolist())])
    keys = run.outcomes[comparison].keys[needs.record[needs.fix == fix]].tolist()
    return set(keys[: random.choice([1, len(keys)])])


def test_marking_and_removing_exceptions_one_after_another_gives_what_planning_afresh_does(run):
    random = np.random.default_rng(0)
    marked = set()
    quick = run
    for _ in range(5):
        marked -= {key for key in sorted(marked) if random.random() < 0.3}
        marked = marked.union(*(keys_of_one_fix(run, random) for _ in range(3)))
        quick = quick.with_exceptions(dict.fromkeys(marked, "Verified"))
        assert_same_plan(quick.plan, plan_fixes(run.snapshot, *_standing(quick.outcomes)))
    assert_same_plan(quick.with_exceptions({}).plan, run.plan)


@pytest.mark.parametrize(
    ("ali", "comparison", "kind"),
    [("5,OAK STREET", "ali_roads", "rename_street"), ("5,ELM ST", "ali_points", "add_point")],
)
def test_removing_an_exception_brings_back_the_fix_that_only_its_record_asks_for(tmp_path, ali, comparison, kind):
    run = run_of(tmp_path, [ali], roads=[block("OAK ST", 0), block("ELM ST", 0, 500)], points=[point(5, "OAK ST")])
    excepted = synchronize(run.snapshot, dict.fromkeys(run.outcomes[comparison].keys, "Verified"))
    assert excepted.plan.fixes.empty
    assert excepted.with_exceptions({}).plan.fixes.kind.tolist() == [kind]
