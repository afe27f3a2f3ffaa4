import openpyxl
import pandas as pd
import pytest

from app.project.store import Project
from app.session import dispatch, sending
from msag.diagnosis.causes import Owner
from msag.requests.sharing import carrying, other_halves
from msag.ripples.renaming import rename_street
from msag.ripples.stacking import on_top_of
from msag.run import synchronize
from tests.counties import road
from tests.msag.ripples.afterwards import county, rows
from tests.msag.ripples.desk import Desk, after


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    return county(tmp_path_factory.mktemp("ada"), ["5,OAK ST", "95,OAK ST"], ["OAK ST,1,99,B"], roads=[road("OAK ST")])


def renaming(new, numbers="", old="OAK ST"):
    return lambda now: rename_street(now, old, new, numbers=numbers)


@pytest.fixture(scope="module")
def two_sent(ada, tmp_path_factory):
    """Requests 1 and 2 are the carrier's and the GIS editor's for ASH ST, and 3 and 4 for FIR ST."""
    folder = tmp_path_factory.mktemp("sent")
    project, run = Project(None).save_as(folder / "ada.msagsync"), synchronize(ada)
    for build in (renaming("ASH ST", "1-25"), renaming("FIR ST", "76-99")):
        sending.add_change(ada, project, on_top_of(ada, sending.ledger_of(ada, project).chosen([]), build))
    sent = dispatch.send(folder, run, project, lambda: sending.send(run, project, sending.ledger_of(ada, project), []))
    yield project, sent.folder
    project.close()


def test_each_row_of_an_order_is_under_the_request_that_asked_for_it(two_sent):
    lines = pd.read_csv(two_sent[1] / "carriers" / "Order for Carrier.csv", dtype=str)
    new_rows = lines[(lines.record == "MSAG") & lines.after_street.isin(["ASH ST", "FIR ST"])]
    assert dict(zip(new_rows.after_street, new_rows.request, strict=True)) == {"ASH ST": "1", "FIR ST": "3"}
    assert lines.note.isna().all()


def test_a_segments_cuts_are_all_given_as_shares_of_the_whole(two_sent):
    edits = openpyxl.load_workbook(two_sent[1] / "gis_work_order.xlsx")["Edits"]
    [said] = (cell for row in edits.values for cell in row if str(cell).startswith("Split"))
    assert [float(word[:-1]) for word in said.split() if word.endswith("%")] == pytest.approx([25, 76], abs=1.5)


def test_a_request_keeps_its_row_when_the_one_built_on_it_is_closed(ada, two_sent):
    project, _ = two_sent
    ledger = sending.ledger_of(ada, project)
    assert (other_halves(ledger, [3]), carrying(ledger, [3]), carrying(ledger, [1])) == ([4], [], [3])
    project.requests.close(3, "Refused", {})
    later = after(ada, sending.ledger_of(ada, project).outstanding())
    project.requests.reopen(3)
    assert rows(later, "OAK ST|ASH ST|FIR ST") == ["ASH ST,1,25,B,ADA,101", "OAK ST,26,99,B,ADA,101"]


@pytest.mark.parametrize("doer", [Owner.GIS, Owner.CARRIER])
def test_a_partial_rename_is_taken_back_whoever_had_done_it(ada, doer):
    desk = Desk(ada)
    desk.ripple(renaming("ASH ST", "1-25"))
    desk.carry_out([order.of(doer) for order in desk.send()])
    desk.ripple(renaming("OAK ST", old="ASH ST"))
    orders = desk.send()
    assert desk.standing() == (["taken back", "open"], [2])
    desk.carry_out(orders)
    assert desk.standing() == (["taken back", "done"], [])
