from msag.compare.terms import Source
from tests.counties import point, road, run_files, run_of, write_gis, write_lines


def run_on(folder, *records):
    ali = write_lines(folder / "ali.csv", "TN,NUMBER,STREET", *records)
    return run_files(write_gis(folder, roads=[road("OAK ST")]), ali)


def excepted(run, comparison, keys):
    return run.with_exceptions(dict.fromkeys(keys, "Known")).outcomes[comparison].excepted.tolist()


def test_no_two_records_share_a_key(tmp_path):
    records = ["5550000001,5,OAK ST", "5550000001,7,OAK ST", ",9,OAK ST", ",9,OAK ST", "5550000002,9,OAK ST"]
    assert run_on(tmp_path, *records).snapshot.keys(Source.ALI).nunique() == 5


def test_an_exception_follows_its_record_until_the_record_says_something_else(tmp_path):
    elm, ash = "5550000001,5,ELM ST", "5550000002,5,ASH ST"
    key = run_on(tmp_path, elm, ash).outcomes["ali_roads"].keys[0]
    assert excepted(run_on(tmp_path, ash, elm), "ali_roads", [key]) == [1]
    assert excepted(run_on(tmp_path, ash, elm.replace(",5,", ",7,")), "ali_roads", [key]) == []


def test_excepting_a_point_does_not_except_its_duplicate_down_the_road(tmp_path):
    twins = [point(5, "ELM ST", (10, 15)), point(5, "ELM ST", (390, 15))]
    key = run_of(tmp_path, roads=[road("OAK ST")], points=twins).outcomes["points_roads"].keys[0]
    assert excepted(run_of(tmp_path, roads=[road("OAK ST")], points=twins), "points_roads", [key]) == [0]
    assert excepted(run_of(tmp_path, roads=[road("OAK ST")], points=twins[::-1]), "points_roads", [key]) == [1]


def test_the_keys_that_projects_store_never_change(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET"], ["ELM ST,1,9,B"], roads=[road("OAK ST")], points=[point(7, "ELM ST")])
    stored = {name: outcome.keys.tolist() for name, outcome in run.outcomes.items()}
    assert stored == {
        "ali_roads": ["a6f960d140272874"],
        "ali_points": ["9494edf6e7ad2bff"],
        "msag_roads": ["9b610e5b8b0cd491"],
        "points_roads": ["50740352ff25711a"],
    }
    assert run.plan.fixes.key.tolist() == ["2ff374e9d6d8e40e", "b824420babe5d790", "98f680fd6d5a8988"]


def test_an_exception_lapses_when_the_prefix_changes(tmp_path):
    key = run_on(tmp_path, "5550000001,N5,OAK ST").outcomes["ali_roads"].keys[0]
    kept = [excepted(run_on(tmp_path, f"5550000001,{each},OAK ST"), "ali_roads", [key]) for each in ("N5", "W5")]
    assert kept == [[0], []]


def test_a_prefix_on_one_record_leaves_the_others_keys_alone(tmp_path):
    msag = ["ELM ST,1,9,B", "ELM ST,N1,N9,B"]
    points = [point("7", "ELM ST", (14, 15)), point("N7", "ELM ST", (14, 15))]
    run = run_of(tmp_path, ["5,OAK STREET", "N5,OAK STREET"], msag, roads=[road("OAK ST")], points=points)
    assert [outcome.keys[0] for outcome in run.outcomes.values()] == [
        "a6f960d140272874",
        "9494edf6e7ad2bff",
        "9b610e5b8b0cd491",
        "50740352ff25711a",
    ]
    assert "delete_msag" not in run.plan.fixes.kind.tolist()
