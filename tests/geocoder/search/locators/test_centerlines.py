import pytest

from tests.counties import block, road
from tests.geocoder.search.asking import geocoder_of, offered, place

ROADS = [
    block("OAK ST", 0, ALIAS="OLD MILL RD"),
    block("OAK ST", 1),
    block("OAK ST", 3),
    block("OAK ST", 4),
    road("OAK ST", (221, 229), (0, 0), ((0, 9000), (200, 9000)), town="ROFF", esn="202"),
    road("FIRST AVE", (99, 1), (98, 2), ((200, -200), (200, 0))),
    block("BORDER RD", 0, 1500),
    road("LINE RD", (0, 0), (0, 0), ((0, 1500), (200, 1500))),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS)


@pytest.mark.parametrize(
    ("text", "at"),
    [("1 Oak St", (10, 10)), ("50 Oak St", (100, -10)), ("199 Oak St", (390, 10)), ("99 First Ave", (190, -190))],
)
def test_a_number_is_placed_along_the_side_of_its_parity(geocoder, text, at):
    assert place(geocoder.locate(text).best) == at


@pytest.mark.parametrize(
    ("text", "address", "score"),
    [
        ("5B Oak St", "5 B OAK ST, ADA", 95),
        ("5 1st Avenue", "5 FIRST AVE, ADA", 93),
        ("5 Old Mill Rd", "5 OAK ST, ADA", 91),
        ("5 Line Rd", "5 BORDER RD, ADA", 91),
    ],
)
def test_another_spelling_or_an_alias_matches_and_scores_lower(geocoder, text, address, score):
    best = geocoder.locate(text).best
    assert (best.matched_address, best.score) == (address, score)


def test_an_alias_does_not_reach_the_other_blocks_of_its_street(geocoder):
    answer = geocoder.locate("105 Old Mill Rd")
    assert (answer.status, answer.message) == ("unmatched", "OAK ST has no number 105.")


def test_a_range_in_another_community_is_only_suggested(geocoder):
    answer = geocoder.locate("5 Oak St, Roff")
    assert (answer.status, offered(answer)) == ("unmatched", [("5 OAK ST, ADA", 55)])


def test_a_typo_in_a_short_name_is_not_matched_on_a_range_alone(geocoder):
    answer = geocoder.locate("5 Oaf St")
    assert (answer.status, offered(answer)) == ("unmatched", [("5 OAK ST, ADA", 61)])


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("251 Oak St, Ada", ["101-199 OAK ST (odd), ADA", "301-399 OAK ST (odd), ADA"]),
        ("251 Oak St", ["221-229 OAK ST (odd), ROFF", "301-399 OAK ST (odd), ADA"]),
        ("250 Oak St", ["100-198 OAK ST (even), ADA", "300-398 OAK ST (even), ADA"]),
        ("250 Oak St, Roff", ["221-229 OAK ST (odd), ROFF"]),
    ],
)
def test_a_number_in_a_gap_gets_the_nearest_ranges_of_its_town_and_parity(geocoder, text, ranges):
    assert offered(geocoder.locate(text)) == [(each, 40) for each in ranges]
