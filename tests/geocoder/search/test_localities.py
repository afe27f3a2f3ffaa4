import pytest

from tests.counties import block, point
from tests.geocoder.search.asking import doubts, geocoder_of


def side(street, y, town, zip_code, postal):
    return block(street, 0, y, town=town, ZIP_L=zip_code, ZIP_R=zip_code, PostComm_L=postal, PostComm_R=postal)


ROADS = [
    side("OAK ST", 0, "ADA", "02139", "ADA"),
    side("OAK ST", 9000, "HOLT TWP", "02140", "ADA"),
    side("ELM ST", 500, "HOLT TWP", "02140", "BYNG"),
]
POINTS = [point(7, "OAK ST"), point(7, "ELM ST", (14, 515), town="")]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=POINTS)


@pytest.mark.parametrize(
    ("text", "community"),
    [
        ("5 Oak St 02139", "ADA"),
        ("5 Oak St, Ada 2140", "HOLT TWP"),
        ("5 Oak St Holt Township", "HOLT TWP"),
        ("5 Elm St, Byng, MA", "HOLT TWP"),
        ("5 Elm St Byng Union County MA", "HOLT TWP"),
    ],
)
def test_a_zip_code_or_any_of_a_communitys_names_narrows(geocoder, text, community):
    assert geocoder.locate(text).best.community == community


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5 Elm St 02139", "It was found, but the GIS does not place it in ZIP code 02139."),
        ("5 Elm St, Byng, OR", "It was found, but not in OR."),
        ("5 Elm St, Ada", "It was found, but not in Ada."),
        pytest.param("7 Elm St, Ada", "It was found, but not in Ada.", id="the road's town for a point with none"),
        pytest.param("7 Elm St 02139", "It was found, but the GIS does not place it in ZIP code 02139.", id="its ZIP"),
    ],
)
def test_each_vetoes(geocoder, text, message):
    answer = geocoder.locate(text)
    assert (answer.status, answer.message) == ("unmatched", message)


def test_a_point_does_not_settle_a_post_office_that_serves_two_communities(geocoder):
    assert geocoder.locate("7 Oak St, Ada").status == "ambiguous"


def test_a_zip_code_of_another_state_vetoes_where_the_gis_has_none(tmp_path):
    geocoder = geocoder_of(tmp_path, points=[point(5, "OAK ST", STATE="TN")])
    assert geocoder.locate_all(["5 Oak St 97001", "5 Oak St 38201"]).status.tolist() == ["unmatched", "matched"]


def test_a_town_that_cannot_be_checked_is_no_exact_match(tmp_path):
    geocoder = geocoder_of(tmp_path, points=[point(5, "OAK ST", town="")])
    assert (doubts(geocoder, "5 Oak St, Ada"), doubts(geocoder, "5 Oak St")) == ({"unconfirmed"}, {"exact"})
