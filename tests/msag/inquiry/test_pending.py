from datetime import date

import pytest
import shapely

from geocoder.search.geocode import Geocoder
from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.inquiry.directory import Directory
from msag.inquiry.pending import Pending
from msag.inquiry.readings import Assigned
from msag.naming.asked import names_asked_for
from msag.naming.vetting import register_of, vet
from msag.reports.inquiry.headings import title_of
from msag.reports.inquiry.sheets import ASSIGNED, Sheets
from msag.reports.street_names import reasons
from msag.requests.items import Item
from msag.requests.ledger import Ledger, drafts_of
from tests.counties import block, degrees, point, run_of

ROADS = [block("N OAK ST", 0), block("S OAK ST", 0, y=-300), block("N OAK ST", 0, y=900, town="BEA", esn="202")]
ROADS += [block("LARK ST", 0, y=600), block("LARKS LN", 0, y=700)]


def new_point(number, street, suffix=""):
    values = {Field.STREET: street, Field.NUMBER: number, Field.SUFFIX: suffix, Field.ESN: "101"}
    values |= {Field.COMMUNITY: "ADA", Field.SHAPE: shapely.Point(degrees(int(number), 40)).wkt}
    return Edit.insert(Source.POINTS, f"+{number}{suffix} {street}", values)


def new_road(street):
    values = {Field.STREET: street, Field.FROM_LEFT: "1", Field.TO_LEFT: "49", Field.ESN_LEFT: "101"}
    line = shapely.LineString([degrees(0, 50), degrees(100, 50)])
    return Edit.insert(Source.ROADS, f"+{street}", values | {Field.SHAPE: line.wkt})


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_of(tmp_path_factory.mktemp("pending"), roads=ROADS, points=[point(5, "N OAK ST")], ali=["5,N OAK ST"])


@pytest.fixture(scope="module")
def asked(run):
    points = [("13", "LARK LN"), ("5", "N OAK ST", "A"), ("21", "N OAK ST"), ("111", "N OAK ST")]
    edits = [new_road("LARK LN"), *(new_point(*each) for each in points)]
    drafts = drafts_of(run.snapshot, [Item("Add", tuple(each)) for each in edits], date(2026, 1, 5))
    return [draft._replace(number=number) for number, draft in enumerate(drafts, 1)]


def ask(run, ledger, text):
    return Directory(run.snapshot, Geocoder(run.snapshot.gis)).ask(text, ledger)


@pytest.mark.parametrize(
    ("text", "exact"),
    [
        ("13 Lark Lane", ["+13 LARK LN, ADA"]),
        ("13 Lark Ln, Bea", []),
        ("13 Lark", ["+13 LARK LN, ADA", "13 LARK ST, ADA"]),
        ("13 Lark St", ["13 LARK ST, ADA"]),
        ("lark lane", ["LARK LN"]),
        ("5A N Oak St Ada", ["+5 A N OAK ST, ADA"]),
        ("5 N Oak St Ada", ["5 N OAK ST, ADA"]),
        ("111 N Oak St", ["+111 N OAK ST, ADA"]),
        ("21 N Oak St", ["+21 N OAK ST, ADA", "21 N OAK ST, BEA"]),
        ("21 Oak St, Ada", ["+21 N OAK ST, ADA", "21 S OAK ST, ADA"]),
    ],
)
def test_an_assigned_address_is_found_and_settles_nothing_that_is_open(run, asked, text, exact):
    inquiry = ask(run, Ledger.of(run.snapshot, asked[:2], asked[2:]), text)
    assert ["+" * isinstance(each, Assigned) + title_of(run.snapshot, each) for each in inquiry.exact] == exact
    assert inquiry.has_an_answer == (len(exact) == 1)


def test_a_new_road_and_a_request_have_their_places(run, asked):
    ledger = Ledger.of(run.snapshot, [], asked)
    sheets = Sheets(run.snapshot, Geocoder(run.snapshot.gis), None, {}, Pending(run.snapshot.gis, ledger))
    road, request = (sheets.of(ask(run, ledger, text).exact[0]) for text in ("Lark Ln", "request 2"))
    assert road.sentence.startswith("A new road, added by request 1")
    assert road.lists[ASSIGNED]["address"].tolist() == ["13 LARK LN, ADA"]
    assert [each.geom_type for each in (*road.shapes, *request.shapes)] == ["LineString", "Point"]


def test_a_closed_request_gives_no_address(run, asked):
    closed = [each._replace(closed="Never built") for each in asked]
    assert ask(run, Ledger.of(run.snapshot, [], closed), "111 N Oak St").exact == ()


def test_where_the_gis_has_no_points_the_reservation_is_found(asked, tmp_path):
    gis = run_of(tmp_path, roads=ROADS, ali=["5,N OAK ST"]).snapshot.gis
    assert Pending(gis, Ledger(), [(2, asked[1].entries)]).complete("13 l") == ["13 LARK LN, ADA"]


def test_a_new_roads_name_is_taken_until_its_request_is_closed(run, asked):
    def first_reason(changes, requests):
        county = register_of(run.snapshot, asked=names_asked_for(changes, requests))
        return reasons(vet(["Lark Lane"], county)[0])[0]

    assert first_reason(asked[:1], []) == "LARK LN is taken (your change 1)."
    assert first_reason([], asked[:1]) == "LARK LN is taken (request 1)."
    assert "taken" not in first_reason([], [asked[0]._replace(closed="Never built")])
