"""Each old key here is the one that release 1.0 gave."""

from app.project.format_1_keys import fix_keys, record_keys
from tests.counties import point, road, run_of


def test_points_that_said_the_same_shared_an_old_key_and_each_has_its_own_new_one(tmp_path):
    twins = [point(9, "KESTREL LN", (900, 900)), point(9, "KESTREL LN", (900, 1280))]
    keys = record_keys(run_of(tmp_path, roads=[road("OAK ST")], points=twins).outcomes["points_roads"])
    assert keys.old.tolist() == ["25c42474dbf13972"] * 2
    assert keys.new.nunique() == 2


def test_a_later_kind_of_fix_has_no_old_key(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET"], ["OAK ST,1,99,B"] * 2, roads=[road("OAK ST")])
    assert run.plan.fixes.kind.tolist() == ["rename_street", "delete_msag"]
    assert fix_keys(run).values.tolist() == [["93bad1cd69347ad1", run.plan.fixes.key[1]]]
