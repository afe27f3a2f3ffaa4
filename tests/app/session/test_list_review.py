import pyogrio.raw
import pytest
import shapely

from app.session.lists import ListReview
from geocoder.search.geocode import Geocoder
from msag.addressing.list_files import read_list
from msag.addressing.review import Decision, Finder, Way
from msag.changes.edits import FIELDS, Edit, Field
from msag.compare.terms import Source
from msag.inquiry.pending import Pending
from msag.requests.entries import Entry
from msag.requests.ledger import Ledger
from parsing.columnar.progress import Cancelled, silent
from parsing.tables.reader import read_table
from tests.counties import block, degrees, gis_of, write_lines
from tests.geocoded import geocode_file


@pytest.fixture(scope="module")
def finder(tmp_path_factory):
    gis = gis_of(tmp_path_factory.mktemp("review"), roads=[block("OAK ST", 0), block("OAK AVE", 0, y=300)])
    return Finder(Geocoder(gis), gis)


@pytest.fixture
def review(finder, tmp_path):
    lines = ["Address,reviewed", "5 Oak St,a", "7 Quarry Rd,b", "7 Quarry Rd,c", "7 Quarry Rd,d", ",e", ",f"]
    return opened(write_lines(tmp_path / "list.csv", *lines), finder)


def opened(path, finder):
    file = read_list(path, finder.gis)
    return ListReview(file, file.recognized.chosen, finder, silent)


def decide(review, row, way, **details):
    review.change({row: Decision(way=way, about=review.saying(row), **details)}, row)


def test_unreviewed_results_are_the_commands_with_blank_marks(review, finder, tmp_path):
    review.write(tmp_path / "out.csv", finder)
    cells = read_table(tmp_path / "out.csv", "input").cells
    commands = geocode_file(finder.geocoder, review.path, {}).rename(columns={"reviewed": "input_reviewed"})
    assert list(cells.columns) == [*commands.columns, "reviewed", "corrected_address", "reviewed_address"]
    assert cells["status"].tolist() == commands["status"].tolist()
    assert (cells["input_reviewed"].tolist(), set(cells["reviewed"])) == (list("abcdef"), {""})


@pytest.mark.parametrize("suffix", [".xlsx", ".gpkg", ".geojson"])
def test_every_format_has_every_row_and_the_marks(review, finder, tmp_path, suffix):
    decide(review, 1, Way.PLACED, position=degrees(50, 50))
    review.write(tmp_path / f"out{suffix}", finder)
    _, table = pyogrio.raw.read_arrow(tmp_path / f"out{suffix}", **({"HEADERS": "FORCE"} if suffix == ".xlsx" else {}))
    assert [mark or "" for mark in table["reviewed"].to_pylist()] == ["", "placed", "", "", "", ""]
    assert table["latitude"][1].as_py() == pytest.approx(degrees(50, 50)[1])


def test_rows_that_are_settled_or_blank_are_nobodys_twins(review, finder):
    decide(review, 2, Way.LEFT)
    assert review.undecided_twins(1, finder) == [3]
    assert review.undecided_twins(4, finder) == []


def test_a_canceled_locating_leaves_the_review_as_it_was(review, finder):
    def cancel(step, fraction):
        raise Cancelled

    decide(review, 1, Way.LEFT)
    with pytest.raises(Cancelled):
        review.locate_again({"address": "reviewed"}, finder, cancel)
    assert (review.located.chosen, review.to_review(finder)) == ({"address": "Address"}, 4)


@pytest.fixture
def decided(finder, tmp_path):
    """Each way of deciding, in a list that has columns named as ours are."""
    rows = ["5 Oak", "7 Quarry Rd", "9 Quarry Rd", "", "45 Oak St", "11 Quarry Rd"]
    lines = ["Address,status,Latitude", *(f"{row},open,north" for row in rows)]
    review = opened(write_lines(tmp_path / "list.csv", *lines), finder)
    decide(review, 0, Way.CHOSEN, candidate=finder.locate("5 Oak").candidates[1])
    decide(review, 1, Way.CORRECTED, correction="7 Oak St")
    decide(review, 2, Way.PLACED, position=degrees(50, 50))
    decide(review, 3, Way.LEFT)
    decide(review, 5, Way.CORRECTED, correction="{1:.6f}, {0:.6f}".format(*degrees(50, 50)))
    return review


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_written_results_reopen_as_the_list_with_its_decisions(decided, finder, tmp_path, name):
    decided.write(tmp_path / name, finder)
    reopened = opened(tmp_path / name, finder)
    assert (reopened.located.chosen, reopened.unwritten) == ({"address": "Address"}, 0)
    decided.write(tmp_path / "first.csv", finder)
    reopened.write(tmp_path / "second.csv", finder)
    assert (tmp_path / "second.csv").read_text() == (tmp_path / "first.csv").read_text()


def test_a_decision_is_not_resumed_for_a_row_that_has_been_retyped(decided, finder, tmp_path):
    path = tmp_path / "out.csv"
    decided.write(path, finder)
    path.write_text(path.read_text().replace("9 Quarry Rd", "9 Oak St"))
    reopened = opened(path, finder)
    assert (reopened.set_aside, reopened.results(finder)["matched_address"][2]) == (1, "9 OAK ST, ADA")


def test_a_row_says_that_its_address_was_assigned(finder, tmp_path):
    values = dict.fromkeys(FIELDS[Source.POINTS], "") | {Field.STREET: "QUARRY RD", Field.NUMBER: "7"}
    edits = Edit.insert(Source.POINTS, "+7", values | {Field.SHAPE: shapely.Point(degrees(50, 50)).wkt})
    pending = Pending(finder.gis, Ledger(), [(3, [Entry(Source.POINTS, "+7", {}, (values,), tuple(edits))])])
    review = opened(write_lines(tmp_path / "list.csv", "Address", "7 Quarry Road", "9 Quarry Rd", "7 Oak St"), finder)
    review.heed(pending, finder)
    messages = review.results(finder)["message"].tolist()
    assert messages[0] == "Assigned by your change 3. The GIS does not have it yet."
    assert "Assigned" not in "".join(messages[1:])
