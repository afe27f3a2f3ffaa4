import pytest

from msag.changes.edits import Edit, Field
from msag.changes.values import contents
from msag.compare.terms import Comparison, Source
from msag.reports.fixes import fix_list, items_of_fixes, verdict
from msag.reports.records import leftovers
from msag.requests.covering import covers_in
from msag.requests.heeding import heeding
from msag.requests.items import Item, Referral, edits_of
from msag.requests.ledger import Ledger, by_owner
from msag.requests.outlook import outlook
from msag.run import synchronize
from tests.counties import block, point, road, run_of
from tests.msag.requests.months import month, sent


def setting(snapshot, source, rows, field, before, after):
    return tuple(Edit.set(source, snapshot.keys(source)[row], field, before, after) for row in rows)


def own(run, *items):
    ledger = Ledger.of(run.snapshot, sent(run.snapshot, *items), [])
    return heeding(run, ledger), ledger


def kinds(run, numbers):
    return sorted(run.plan.fixes.kind[list(numbers)])


def county(folder, ali="101", msag="101", roads="101"):
    """OAK ST is being moved to another ESN. ELM STREET has a fault of its own."""
    records = [f"5,OAK ST,ADA,{ali}", f"7,OAK ST,ADA,{ali}", "5,ELM STREET", *["5,ASH ST,BEA,202"] * 5]
    rows = [f"OAK ST,1,99,B,ADA,{msag}", "ELM STREET,1,99,B", "ASH ST,1,99,B,BEA,202"]
    layers = [block("OAK ST", 0, esn=roads), block("ELM ST", 0, 300), block("ASH ST", 0, 600, esn="202", town="BEA")]
    return month(folder, records, rows, roads=layers)


@pytest.fixture(scope="module")
def annexation(tmp_path_factory):
    first = county(tmp_path_factory.mktemp("first"))
    edits = setting(first, Source.ALI, [0, 1], Field.ESN, "101", "202")
    edits += setting(first, Source.MSAG, [0], Field.ESN, "101", "202")
    for field in (Field.ESN_LEFT, Field.ESN_RIGHT):
        edits += setting(first, Source.ROADS, [0], field, "101", "202")
    return sent(first, *by_owner([Item("Annex", edits)]))


@pytest.mark.parametrize("done", [["ali"], ["msag"], ["roads"], ["ali", "msag"]], ids=str)
def test_no_fix_undoes_a_half_done_annexation(annexation, tmp_path, done):
    unheeding = synchronize(county(tmp_path, **dict.fromkeys(done, "202")))
    ledger = Ledger.of(unheeding.snapshot, [], annexation)
    run = heeding(unheeding, ledger)
    fixes = items_of_fixes(run, run.plan.fixes.index)
    assert [item.action for item in ledger.unsent(fixes)] == ["Rename ELM STREET to ELM ST in the MSAG and ALI"]
    rates = outlook(run, edits_of(ledger.chosen(fixes))).rates
    assert rates == {Comparison.ALI_ROADS: (8, 8), Comparison.MSAG_ROADS: (3, 3)}
    assert rates == {name: run.plan.within_reach(name, run.plan.path) for name in rates}
    covers = covers_in(run, ledger)
    assert set(covers.fix[covers.is_whole & ~covers.agrees]) == run.plan.set_aside
    assert leftovers(run).empty
    assert heeding(run, Ledger()).plan.path == unheeding.plan.path


def test_no_row_is_inserted_for_records_that_a_change_moves(tmp_path):
    run = run_of(tmp_path, ["105,OAK ST"], ["OAK ST,1,99,B"], roads=[block("OAK ST", 0), block("OAK ST", 1)])
    moved, _ = own(run, Item("Mine", setting(run.snapshot, Source.ALI, [0], Field.NUMBER, "105", "15")))
    assert (kinds(run, run.plan.safe), moved.plan.safe) == (["insert_msag"], [])
    assert fix_list(moved)["left_out"].tolist() == ["set aside for a change or request"]


def test_no_point_is_added_under_a_name_that_is_going(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST", "7,OAK ST"], roads=[road("OAK ST")], points=[point(5, "OAK ST")])
    rows = {Source.ALI: [0, 1], Source.ROADS: [0], Source.POINTS: [0]}
    edits = (setting(run.snapshot, source, at, Field.STREET, "OAK ST", "KING BLVD") for source, at in rows.items())
    renamed, _ = own(run, Item("Rename", sum(edits, ())))
    assert kinds(run, renamed.plan.set_aside) == ["add_point"]


def test_a_repeated_row_is_deleted_only_while_its_twin_stays_the_same(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], ["OAK ST,1,99,B", "OAK ST,1,99,B"], roads=[road("OAK ST")])
    snapshot = run.snapshot
    one, ledger = own(run, Item("One", setting(snapshot, Source.MSAG, [0], Field.LOW, "1", "51")))
    assert (one.plan.applicable([1]), covers_in(one, ledger).values.tolist()) == (
        [],
        [[1, "own change", 1, "open", True, False]],
    )
    delete = Edit.delete(Source.MSAG, snapshot.keys(Source.MSAG)[0], contents(snapshot, Source.MSAG, [0])[0])
    assert own(run, Item("Delete", (delete,)))[0].plan.safe == []
    assert own(run, Item("Both", setting(snapshot, Source.MSAG, [0, 1], Field.LOW, "1", "3")))[0].plan.safe == [1]


def test_what_a_change_cures_or_refers_is_not_to_be_investigated(tmp_path):
    ali = ["5,OAK ST", "7,OAK STREET", "5,TANAGER LOOP", "5,WREN WAY", "5,HERON CV"]
    run = run_of(tmp_path, ali, roads=[road("OAK ST")])
    cure = Item("Cure", setting(run.snapshot, Source.ALI, [2], Field.STREET, "TANAGER LOOP", "OAK ST"))
    run, _ = own(run, cure, Item("Refer", referrals=(Referral(Source.ALI, "5550000004"),)))
    assert leftovers(run).street.tolist() == ["HERON CV"]
    assert verdict(run) == (
        "Your changes and requests will take ALI to roads from 20.00% to 40.00%. With all the fixes too, it reaches "
        "60.00%; 1 record is referred to the carrier, and resolving the 1 record left to investigate would make 98%."
    )


def test_the_path_counts_a_record_that_takes_both_a_fix_and_an_own_change(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "7,OAK STREET", "905,OAK STREET"], roads=[block("OAK ST", 0)])
    longer = Item("Extend", setting(run.snapshot, Source.ROADS, [0], Field.TO_LEFT, "99", "999"))
    run, ledger = own(run, longer)
    plan = run.plan
    really = outlook(run, edits_of(ledger.chosen(items_of_fixes(run, plan.path)))).rates[plan.lead]
    assert plan.within_reach(plan.lead, plan.path) == really == (3, 3)
    assert (plan.within_reach(plan.lead, []), plan.cured(plan.lead).tolist()) == ((0, 3), [0, 1, 2])
    assert "it reaches 100.00%" in verdict(run)
