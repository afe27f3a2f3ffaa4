import pytest

from tests.counties import point
from tests.geocoder.search.asking import geocoder_of, offered, place

POINTS = [
    point(11, "OAK ST", (20, 5), PLACEMENT="PropertyAccess"),
    point(11, "OAK ST", (20, 90), PLACEMENT="Structure"),
    point(11, "OAK ST", (30, 90), HOUSE_SUF="A"),
    point(11, "OAK ST", (40, 90), UNIT="APT 2"),
    point(13, "OAK ST", (50, 5), PLACEMENT="PropertyAccess"),
    point(17, "OAK ST", (300, 90)),
    point(17, "OAK ST", (310, 90), esn="102"),
    point(19, "OAK ST", (400, 90), HOUSE_SUF="B"),
    point(19, "OAK ST", (410, 90), UNIT="B"),
    point(21, "OAK ST", (500, 90), ZIP="74820"),
    point(21, "OAK ST", (900, 90), ZIP="74865-1234"),
    point(23, "OAK ST", (600, 90)),
    point(23, "OAK ST", (600, 9000), town="ROFF"),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), points=POINTS)


@pytest.mark.parametrize(
    ("text", "address", "score", "at"),
    [
        pytest.param("11 Oak St", "11 OAK ST, ADA", 100, (20, 90), id="structure over access"),
        pytest.param("13 Oak St", "13 OAK ST, ADA", 99, (50, 5), id="access alone"),
        pytest.param("11A Oak St", "11 A OAK ST, ADA", 100, (30, 90), id="suffix"),
        pytest.param("11C Oak St", "11 OAK ST, ADA", 90, (20, 90), id="unknown suffix"),
        pytest.param("11 Oak St #2", "11 OAK ST #2, ADA", 100, (40, 90), id="unit"),
        pytest.param("11 Oak St Apt 9", "11 OAK ST, ADA", 98, (20, 90), id="unknown unit"),
        pytest.param("11 Oak St #A", "11 A OAK ST, ADA", 100, (30, 90), id="suffix written as a unit"),
        pytest.param("19 Oak St #B", "19 OAK ST #B, ADA", 100, (410, 90), id="unit beside such a suffix"),
        pytest.param("21 Oak St, Ada OK 74865", "21 OAK ST, ADA", 100, (900, 90), id="ZIP code"),
        pytest.param("23 Oak St, Roff", "23 OAK ST, ROFF", 100, (600, 9000), id="community"),
    ],
)
def test_the_point_that_fits_best_is_chosen(geocoder, text, address, score, at):
    answer = geocoder.locate(text)
    assert offered(answer) == [(address, score)]
    assert place(answer.best) == at


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("17 Oak St", "It is in more than one place."),
        ("21 Oak St", "It is in more than one place."),
        ("23 Oak St", "It exists in more than one community. Add the community."),
    ],
)
def test_points_in_two_zones_or_far_apart_are_ambiguous(geocoder, text, message):
    answer = geocoder.locate(text)
    assert (answer.status, answer.message) == ("ambiguous", message)


def test_a_point_in_another_community_is_only_suggested(geocoder):
    answer = geocoder.locate("11 Oak St, Roff")
    assert (answer.status, answer.message) == ("unmatched", "It was found, but not in Roff.")
    assert offered(answer) == [("11 OAK ST, ADA", 60)]
