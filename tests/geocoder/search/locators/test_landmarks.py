import pytest

from tests.counties import point
from tests.geocoder.search.asking import geocoder_of, offered

POINTS = [
    point(1, "OAK ST", LANDMARK="City Library"),
    point(3, "OAK ST", LANDMARK="Depot"),
    point(5, "OAK ST", LANDMARK="Water Tower"),
    point(7, "OAK ST", (0, 9000), LANDMARK="Water Tower", town="ROFF"),
    point(9, "OAK ST", LANDMARK="4 Corners Store"),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), points=POINTS)


@pytest.mark.parametrize(
    ("text", "status", "candidates"),
    [
        ("CITY LIBRARY", "matched", [("City Library, ADA", 100)]),
        ("City Libary", "matched", [("City Library, ADA", 86)]),
        ("Water Power", "unmatched", [("Water Tower, ADA", 66), ("Water Tower, ROFF", 66)]),
        ("12 City Library", "unmatched", []),
        ("4 Corners Store", "matched", [("4 Corners Store, ADA", 100)]),
        ("Depit", "unmatched", []),
    ],
)
def test_a_landmark_is_found_by_its_name_or_a_typo_of_a_long_one(geocoder, text, status, candidates):
    answer = geocoder.locate(text)
    assert (answer.status, offered(answer)) == (status, candidates)


def test_the_community_chooses_between_landmarks_of_one_name(geocoder):
    assert geocoder.locate("Water Tower").status == "ambiguous"
    assert offered(geocoder.locate("Water Tower, Roff")) == [("Water Tower, ROFF", 100)]
    assert geocoder.locate("City Library, Roff").message == "It was found, but not in Roff."
