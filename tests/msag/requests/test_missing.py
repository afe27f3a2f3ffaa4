import pandas as pd
import pytest

from app.project.store import Project
from msag.changes.edits import FIELDS
from msag.compare.terms import Source
from msag.own.typed import ask_for_record
from msag.reports.requests import request_records
from msag.reports.work_orders import write_work_orders
from msag.requests.heeding import heeding
from msag.requests.items import Referral
from msag.requests.ledger import Ledger
from msag.run import synchronize
from tests.msag.requests.months import month, sent, statuses

ADDRESS = tuple(zip(FIELDS[Source.ALI], ["OAK ST", "15", "", "", "ADA"], strict=True))


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return month(tmp_path_factory.mktemp("today"), ["5,OAK ST"], ["OAK ST,1,99,B"])


@pytest.fixture(scope="module")
def requests(today):
    project = Project(None)
    asked = ask_for_record(Referral(Source.ALI, "5550000002", ADDRESS), "Ticket 7")
    project.requests.send(sent(today, asked), [], after=0)
    yield project.requests.sent()
    project.close()


def test_a_missing_record_reaches_its_carriers_order(today, requests, tmp_path):
    ledger = Ledger.of(today, [], requests)
    write_work_orders(tmp_path, heeding(synchronize(today), ledger), ledger.outstanding())
    [line] = pd.read_csv(tmp_path / "carriers" / "Order for Carrier.csv", dtype=str).to_dict("records")
    said = [line[name] for name in ("request", "action", "phone", "before_number", "before_street")]
    assert said == ["1", "refer", "5550000002", "15", "OAK ST"]
    assert line["note"] == "No record was found for this number. Please add it, or tell us why there is none. Ticket 7"
    assert pd.read_csv(tmp_path / "referred_records.csv", dtype=str).phone.tolist() == ["5550000002"]


def test_it_is_done_once_the_ali_has_the_number_at_any_address(today, requests, tmp_path):
    later = month(tmp_path, ["5,OAK ST", "17,OAK ST"])
    assert (statuses(today, requests), statuses(later, requests)) == (["open"], ["done"])
    ledger = Ledger.of(later, [], requests)
    assert (ledger.outstanding(), ledger.requests[0].is_seen_done) == ([], True)
    assert request_records(ledger.requests[0])[["id", "asked_for", "now"]].to_numpy().tolist() == [
        ["5550000002", "(add its record)", "17 OAK ST, ADA, ESN 101"]
    ]
