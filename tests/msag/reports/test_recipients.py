from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.orders.county import Carrier, County
from msag.reports.recipients import recipients
from msag.requests.items import Item
from msag.requests.ledger import Ledger
from tests.msag.requests.months import month, sent, with_msags


def test_a_request_is_named_for_the_carriers_of_its_records(tmp_path):
    snapshot = with_msags(month(tmp_path), tmp_path, a=["OAK ST,1,99,B"], b=["ELM ST,1,99,B"])
    oak, elm = (Edit.set(Source.MSAG, key, Field.ESN, "101", "102") for key in snapshot.keys(Source.MSAG))
    row = {Field.STREET: "ELM ST", Field.LOW: "100", Field.HIGH: "199", Field.COMMUNITY: "ADA"}
    side = Edit.set(Source.ROADS, snapshot.keys(Source.ROADS)[0], Field.ESN_LEFT, "101", "102")
    asked = [[oak], [oak, elm], Edit.insert(Source.MSAG, "+new", row), [side]]
    requests = Ledger.of(snapshot, [], sent(snapshot, *(Item("Asked", tuple(edits)) for edits in asked))).requests
    county = County(carriers=(Carrier("Ada Tel", sources=("a.csv",)), Carrier("Bea Tel", sources=("b.csv",))))
    assert recipients(snapshot, county, requests) == ["Ada Tel", "Ada Tel, Bea Tel", "Bea Tel", "GIS editor"]
