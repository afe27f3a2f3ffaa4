import pytest

from tests.counties import block
from tests.geocoder.search.asking import geocoder_of, offered

ROADS = [
    block("MCDONALD RD", 0),
    block("N MAIN ST", 0, 100),
    block("S MAIN ST", 1, 200),
    block("E LAKE DR", 0, 300),
    block("W LAKE DR", 1, 9000, town="ROFF"),
    block("21ST ST", 0, 400),
    block("HWY 54", 0, 500),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS)


@pytest.mark.parametrize(
    ("text", "status", "score"),
    [("5 McDonald", "matched", 87), ("5 McDonlad Rd", "matched", 81), ("5 McDonald Ct", "unmatched", 60)],
)
def test_an_omission_or_a_typo_matches_but_another_type_does_not(geocoder, text, status, score):
    answer = geocoder.locate(text)
    assert (answer.status, offered(answer)) == (status, [("5 MCDONALD RD, ADA", score)])


def test_a_missing_direction_is_ambiguous_even_if_only_one_street_has_the_number(geocoder):
    answer = geocoder.locate("5 Main St")
    assert (answer.status, offered(answer)) == ("ambiguous", [("5 N MAIN ST, ADA", 85)])
    assert answer.message == "The direction is missing: N MAIN ST and S MAIN ST both exist."


def test_the_community_can_supply_a_missing_direction(geocoder):
    assert geocoder.locate("5 Lake Dr").status == "ambiguous"
    assert geocoder.locate("5 Lake Dr, Ada").best.street == "E LAKE DR"


def test_a_look_alike_of_a_street_that_exists_is_only_suggested(geocoder):
    answer = geocoder.locate("105 N Main St")
    assert (answer.status, answer.message) == ("unmatched", "N MAIN ST has no number 105.")
    assert offered(answer) == [("1-99 N MAIN ST (odd), ADA", 40), ("105 S MAIN ST, ADA", 0)]


def test_a_look_alike_without_the_number_offers_its_nearest_range(geocoder):
    answer = geocoder.locate("105 McDonlad Rd")
    assert answer.message == "No street is named MCDONLAD RD."
    assert offered(answer) == [("1-99 MCDONALD RD (odd), ADA", 26)]


@pytest.mark.parametrize("text", ["5 1st St", "5 Hwy 45"])
def test_a_street_of_another_number_is_not_even_suggested(geocoder, text):
    answer = geocoder.locate(text)
    assert (answer.status, answer.candidates) == ("unmatched", ())


@pytest.mark.parametrize(("others", "status"), [(19, "matched"), (20, "unmatched")])
def test_a_direction_may_be_left_out_only_where_directions_are_usual(tmp_path, others, status):
    roads = [block("ELM ST N", 0), *(block(f"HWY {at}", 0, 100 * at) for at in range(1, others + 1))]
    assert geocoder_of(tmp_path, roads=roads).locate("5 Elm St").status == status
