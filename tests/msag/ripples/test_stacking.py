import pytest

from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.requests.items import Item
from msag.requests.ledger import Ledger
from msag.ripples.renaming import rename_street
from msag.ripples.rezoning import follow_boundaries
from msag.ripples.stacking import on_top_of
from tests.counties import area, road, write_layer
from tests.msag.requests.months import sent
from tests.msag.ripples.afterwards import county, made, rows, said, sides


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ada")
    today = county(folder, ["5,OAK ST", "95,OAK ST", "97,OAK STREET"], ["OAK ST,1,99,B"], roads=[road("OAK ST")])
    return today, write_layer(folder / "newer.gpkg", "esn", [area(99, -100, 400, 100, ESN="202")])


def both(today, first, build, is_sent=False):
    """Keep two changes as a project does, and make all that is then chosen."""
    one, other = sent(today, first, on_top_of(today, [first], build))
    ledger = Ledger.of(today, [other], [one]) if is_sent else Ledger.of(today, [one, other], [])
    return made(today, Item("both", tuple(edit for item in ledger.chosen([]) for edit in item.edits)))


@pytest.mark.parametrize(("way", "is_sent"), [(1, False), (-1, False), (1, True), (-1, True)])
def test_a_rename_and_an_annexation_of_one_street_both_hold_in_either_order(ada, way, is_sent):
    today, newer = ada
    first, second = [lambda now: rename_street(now, "OAK ST", "NEW ST"), lambda now: follow_boundaries(now, newer)][
        ::way
    ]
    later = both(today, first(today), second, is_sent)
    assert rows(later, "OAK ST|NEW ST") == ["NEW ST,1,49,B,ADA,101", "NEW ST,50,99,B,ADA,202"]
    assert [side[1:] for side in sides(later, "NEW ST")] == [
        (1, 49, "101"),
        (2, 48, "101"),
        (50, 98, "202"),
        (51, 99, "202"),
    ]


def test_a_range_that_is_being_extended_and_a_record_that_is_being_respelled_move_too(ada):
    today, newer = ada
    extending = Edit.set(Source.ROADS, today.keys(Source.ROADS)[0], Field.TO_LEFT, "99", "119")
    respelling = Edit.set(Source.ALI, "5550000003", Field.STREET, "OAK STREET", "OAK ST")
    later = both(today, Item("fixes", (extending, respelling)), lambda now: follow_boundaries(now, newer))
    assert [side[1:3] for side in sides(later, "OAK ST") if side[3] == "202"] == [(50, 98), (61, 119)]
    assert said(later, "ali", "OAK ST", "esn") == {5: "101", 95: "202", 97: "202"}
