from datetime import date

import pytest

from geocoder.gis.files import GisFiles
from geocoder.search.geocode import Geocoder
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.inquiry.directory import Directory
from msag.reports.inquiry.headings import heading_of, title_of
from msag.requests.items import Origin
from msag.requests.ledger import Asked, Followed, Ledger
from tests.counties import block, msag_file, point, write_gis, write_lines

LEDGER = Ledger(requests=(Followed(Asked(101, "Rename", "", (), date(2026, 1, 5)), (), Origin.REQUEST),))


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    folder = tmp_path_factory.mktemp("asked")
    streets = ["OAK ST", "N OAK ST", "ELM ST", "ELM AVE", "5 OAKS RD", "HWY 54"]
    roads = [
        block(name, 0, y=300 * at, NGUID=f"urn:emergency:uid:gis:RCL:{at}:ada.example")
        for at, name in enumerate(streets)
    ]
    ids = {5: "101", 7: "a-7", 9: "SSAP9@ada.example"}
    gis = write_gis(folder, roads=roads, points=[point(number, "OAK ST", NGUID=id_) for number, id_ in ids.items()])
    phones = ["7315550001,5,OAK ST", "9015550001,7,OAK STREET", "5550002,9,OAK ST"]
    ali = write_lines(folder / "ali.csv", "TN,NUMBER,STREET", *phones)
    files = GisFiles(gis=(gis,), own_aliases=(("MILL RD", "HWY 54"),))
    snapshot = read_snapshot(Inputs(gis=files, ali=(ali,), msag=(msag_file(folder, "FIR LN,1,9,O,ADA,00202"),)))
    return snapshot, Directory(snapshot, Geocoder(snapshot.gis))


@pytest.mark.parametrize(
    ("text", "exact", "near"),
    [
        ("oak street", ["OAK ST"], ["N OAK ST"]),
        ("Elm St, Ada", ["ELM ST, ADA"], []),
        ("elm", [], ["ELM AVE", "ELM ST"]),
        ("5 oaks rd", ["5 OAKS RD"], ["5 OAK ST, ADA", "5 N OAK ST, ADA"]),
        ("Highway 54", ["HWY 54"], []),
        ("mill rd", ["HWY 54"], []),
        ("fir lane", ["FIR LN"], []),
        ("3 fir lane", [], ["3 FIR LN"]),
        ("+1 (731) 555-0001", ["(731) 555-0001"], []),
        ("555.0001", ["(731) 555-0001", "(901) 555-0001"], []),
        ("731-555-0002", ["555-0002"], []),
        ("615-555-0001", [], []),
        ("101", ["ESN 101", "Request 101", "Address point 101"], []),
        ("esn 00101", ["ESN 101"], []),
        ("202", ["ESN 202"], []),
        ("Request #101", ["Request 101"], []),
        ("id 101", ["Address point 101"], []),
        ("A-7", ["Address point a-7"], []),
        ("RCL2", ["Segment RCL:2"], []),
        ("ssap 9", ["Address point SSAP9@ada.example"], []),
        ("rcl:2", ["Segment RCL:2"], []),
        ("urn:emergency:uid:gis:RCL:2:ada.example", ["Segment RCL:2"], []),
        ("5 oak st", ["5 OAK ST, ADA"], []),
    ],
)
def test_a_question_is_offered_everything_that_it_names(county, text, exact, near):
    snapshot, directory = county
    inquiry = directory.ask(text, LEDGER)
    assert [[title_of(snapshot, each) for each in found] for found in (inquiry.exact, inquiry.near)] == [exact, near]


@pytest.mark.parametrize(
    ("text", "title", "message"),
    [
        ("101", "Ambiguous: 101", "It could be any of 3 things."),
        ("elm", "Not found: elm", "No street has exactly this name."),
        ("6155550001", "Not found: 6155550001", "No ALI record has this telephone number."),
        ("ESN 7", "Not found: ESN 7", "No road, point, ESN area, MSAG row or ALI record has this ESN."),
        ("request 7", "Not found: request 7", "No request"),
        ("77", "Not found: 77", "No ESN, feature or request has this number."),
    ],
)
def test_the_heading_never_picks_one_and_says_what_was_not_found(county, text, title, message):
    snapshot, directory = county
    heading = heading_of(snapshot, directory.ask(text, LEDGER))
    assert (heading.title, heading.message[: len(message)], heading.is_found) == (title, message, False)
