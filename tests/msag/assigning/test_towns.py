"""A street's namesake in another town keeps its numbers from being given, and raises no doubt."""

import pytest

from msag.assigning.postal import postal_at
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Reason
from msag.reports import assigning as words
from parsing.errors import InputError
from tests.counties import block, point, road
from tests.msag.assigning.test_assign import at, doubts, east_of, place, road_at, snapshot_of


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    """ADA's OAK ST has two blocks. BEA's, 5,000 meters north, has one, and then a segment without ranges."""
    roads = [block("OAK ST", number, ZIP_L="38242", ZIP_R="38251") for number in (0, 1)]
    roads += [road("OAK ST", line=east_of(5000), town="BEA"), road("OAK ST", (0, 0), (0, 0), east_of(5500), town="BEA")]
    points = [point(13, "OAK ST", ZIP="38242"), point(31, "OAK ST", ZIP="38242")]
    codes = {11: "38001", 15: "38002"}
    points += [point(number, "OAK ST", (2 * number, 5015), town="BEA", ZIP=code) for number, code in codes.items()]
    ali = ("50,OAK ST", "900,OAK ST", "31,OAK ST,BEA,101")
    return Register.of(
        snapshot_of(tmp_path_factory.mktemp("towns"), ali, ["OAK ST,1,99,B"], roads=roads, points=points)
    )


def test_its_telephone_is_not_this_structure_but_its_number_is_in_use(towns):
    assert Doubt.UNMAPPED in doubts(at(towns, 100, -15))
    proposal = at(towns, 100, 4985)
    assert not doubts(proposal) and proposal.address.number != 50
    with pytest.raises(InputError, match="in use or reserved in ADA"):
        at(towns, 100, 4985, number="50")


def test_its_point_is_not_that_of_this_towns_telephone(towns):
    assert "The ALI has 31 OAK ST" in words.as_json(at(towns, 62, 5015))["doubts"][0]


def test_its_blocks_do_not_hem_in_a_range(towns):
    assert doubts(at(towns, 240, 4985)) == {Doubt.OUTSIDE_RANGE}


def test_its_number_is_not_the_one_that_a_suffix_goes_on(towns):
    proposal = at(towns, 27, 5025)
    assert (words.headline(proposal), proposal.has(Reason.USED_ELSEWHERE)) == ("No room: 11 A OAK ST", True)


def test_its_addresses_are_not_left_out_of_a_new_roads_ranges(towns):
    assert Doubt.LEFT_OUT not in doubts(road_at(towns, (100, 5500)))


def test_the_zip_code_is_the_sides_and_is_not_guessed_where_neighbors_differ(towns):
    places = [(40, 15), (40, -15), (40, 5015)]
    assert [postal_at(towns.gis, place(towns, *each), "OAK ST").zip for each in places] == ["38242", "38251", ""]
