import pytest

from tests.counties import point, road
from tests.geocoder.search.asking import geocoder_of, offered, place

ROADS = [
    road("OAK ST", line=((0, 0), (1000, 0))),
    road("MAPLE AVE", line=((100, 0.5), (100, 200))),
    road("MARPLE AVE", line=((200, 2), (200, 200))),
    road("DIVIDED BLVD", line=((300, -50), (300, 50))),
    road("DIVIDED BLVD", line=((330, -50), (330, 50))),
    road("HORSESHOE DR", line=((800, 0), (800, 99), (950, 99), (950, 0))),
    road("COUNTY LINE RD", line=((0, 500), (200, 500)), COMM_R="ROFF"),
    road("ASH ST", line=((100, 400), (100, 600))),
    road("LOOP RD", line=((500, 0), (500, 100))),
    road("LOOP RD", line=((700, 100), (700, 0))),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS)


@pytest.mark.parametrize("joint", ["&", "/", "AND", "at", "@"])
def test_streets_that_come_within_a_metre_meet_on_the_first(geocoder, joint):
    answer = geocoder.locate(f"Oak St {joint} Maple Ave")
    assert offered(answer) == [("OAK ST & MAPLE AVE, ADA", 100)]
    assert place(answer.best) == (100, 0)


def test_the_doubts_about_both_names_add_up(geocoder):
    assert offered(geocoder.locate("Oak & Divdied Blvd")) == [("OAK ST & DIVIDED BLVD, ADA", 78)]


def test_a_divided_road_makes_one_junction(geocoder):
    assert offered(geocoder.locate("Divided Blvd & Oak St")) == [("DIVIDED BLVD & OAK ST, ADA", 100)]


def test_streets_that_meet_twice_are_ambiguous(geocoder):
    answer = geocoder.locate("Loop Rd & Oak St")
    assert answer.status == "ambiguous"
    assert [place(each) for each in answer.candidates] == [(500, 0), (700, 0)]


def test_two_segments_that_meet_twice_are_ambiguous(geocoder):
    answer = geocoder.locate("Oak St & Horseshoe Dr")
    assert (answer.status, [place(each) for each in answer.candidates]) == ("ambiguous", [(800, 0), (950, 0)])


def test_a_junction_on_a_boundary_is_in_both_communities(geocoder):
    towns = [geocoder.locate(f"County Line Rd & Ash St, {town}").best.community for town in ("Ada", "Roff")]
    assert towns == ["ADA", "ROFF"]


def test_without_roads_nothing_is_said_of_whether_streets_meet(tmp_path):
    answer = geocoder_of(tmp_path, points=[point(5, "OAK ST")]).locate("Oak St & Elm St")
    assert answer.message == "Finding where two streets meet takes a layer of roads."


def test_a_look_alike_of_a_street_that_exists_is_only_suggested(geocoder):
    answer = geocoder.locate("Oak St & Marple Ave")
    assert answer.status == "unmatched"
    assert answer.message.startswith("No streets of exactly these names meet.")
    assert offered(answer) == [("OAK ST & MAPLE AVE, ADA", 16)]


def test_a_junction_in_another_community_is_not_matched(geocoder):
    assert geocoder.locate("Oak St & Maple Ave, Tulsa").message == "It was found, but not in Tulsa."


def test_a_street_does_not_meet_itself(geocoder):
    assert geocoder.locate("Oak St & Oak St").candidates == ()
