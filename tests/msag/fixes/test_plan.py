from msag.compare.rates import Rate
from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import kinds, rates, rerun


def test_a_record_that_needs_two_fixes_is_counted_once_at_the_second(tmp_path):
    ali = ["5,OAK STREET", "7,OAK STREET", "105,OAK STREET"]
    plan = run_of(tmp_path, ali, roads=[road("OAK ST")], points=[point(105, "OAK ST", (195, 15))]).plan
    assert plan.fixes.kind.tolist()[:2] == ["rename_street", "extend_range"]
    assert plan.steps["ali_roads"].recovered.tolist()[:2] == [2, 1]
    assert plan.needs["ali_roads"].values.tolist() == [[0, 1], [1, 1], [2, 1], [2, 2]]
    assert (plan.projected([2])["ali_roads"], plan.crossing) == (Rate(0, 3), 2)


def test_safe_fixes_come_first_and_then_those_that_recover_most(tmp_path):
    ali = ["5,ASH ST,ROFF,101"] * 3 + ["5,ELM STREET"] + ["5,OAK STREET"] * 2
    plan = run_of(tmp_path, ali, roads=[block("ASH ST", 0), block("ELM ST", 0, 500), block("OAK ST", 0, 900)]).plan
    assert plan.fixes.street.tolist() == ["OAK STREET", "ELM STREET", "ASH ST"]
    assert plan.safe == [1, 2]
    assert plan.steps["ali_roads"].rate.tolist() == [0.3333, 0.5, 1]


def test_there_is_no_crossing_if_the_fixes_cannot_reach_the_benchmark(tmp_path):
    assert run_of(tmp_path, ["5,OAK STREET", "5,NOWHERE RD"], roads=[road("OAK ST")]).plan.crossing is None


def test_a_choice_of_fixes_gives_only_their_edits(tmp_path):
    run = run_of(
        tmp_path, ["5,OAK STREET", "105,OAK ST"], ["OAK ST,1,99,B"], roads=[block("OAK ST", n) for n in (0, 1)]
    )
    assert kinds(run) == ["rename_street", "insert_msag"]
    assert run.plan.edits_of([1])[["source", "after"]].values.tolist() == [["ali", "OAK ST"]]


def test_an_excepted_record_leaves_the_rate_and_gets_no_fix(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST", "5,OAK STREET"], roads=[road("OAK ST")])
    excepted = run.with_exceptions({run.outcomes["ali_roads"].keys[1]: "Test line"})
    assert excepted.outcomes["ali_roads"].rate == Rate(1, 1)
    assert excepted.outcomes["ali_roads"].reasons.to_dict() == {1: "Test line"}
    assert (kinds(run), kinds(excepted)) == (["rename_street"], [])


def test_rejected_fixes_and_those_that_rest_on_them_leave_the_path_and_the_rest_is_exact(tmp_path):
    ali = ["5,OAK STREET", "7,OAK STREET", "105,OAK STREET", "51,ELM ST", "53,ELM ST", "5,ASH STREET", "5,ASH ST"]
    roads = [road("OAK ST"), road("ELM ST", (1, 49), (2, 48), ((0, 300), (200, 300))), block("ASH ST", 0, 900)]
    points = [point(105, "OAK ST", (195, 15)), point(51, "ELM ST", (190, 315)), point(53, "ELM ST", (195, 315))]
    run = run_of(tmp_path, ali, ["ASH ST,1,99,B"], roads=roads, points=points)
    plan = run.plan
    extension = plan.fixes.index[(plan.fixes.kind == "extend_range") & (plan.fixes.street == "ELM ST")][0]
    rename = plan.fixes.index[plan.fixes.street == "OAK STREET"][0]
    resting = set(plan.requirements.fix[plan.requirements.required.isin([extension, rename])])
    rejecting = run.with_rejections(plan.fixes.key[[extension, rename]].tolist())
    path = rejecting.plan.path
    assert resting and set(plan.fixes.index) - set(path) == {extension, rename, *resting}
    for number in plan.fixes.index:
        for comparison, rate in plan.projected([each for each in path if each <= number]).items():
            step = rejecting.plan.steps[comparison].loc[number]
            assert (step.matched, step.rate) == (rate.matched, rate.shown)
    assert rates(rerun(tmp_path, run, path))["ali_roads"] == Rate(2, 7) == rejecting.plan.projected(path)["ali_roads"]
    assert (plan.crossing is None, rejecting.plan.crossing) == (False, None)
    assert rejecting.plan.cured(plan.lead).tolist() == [5]
    assert rejecting.with_rejections([]).plan.steps["ali_roads"].equals(plan.steps["ali_roads"])
