from dataclasses import asdict

import pytest

from tests.counties import block, road
from tests.geocoder.search.asking import geocoder_of

ROADS = [block("OAK ST", 0), road("LOST RD", line=None), *(block("MANY RD", 0, 100 * at) for at in range(1, 13))]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS)


def test_an_answer_holds_plain_values(geocoder):
    answer = geocoder.locate("5 Oak")
    values = [answer.status, answer.message, *asdict(answer.best).values(), *answer.best.reasons]
    assert {type(value) for value in values} == {str, int, float, tuple}


def test_an_ambiguous_answer_has_no_best_and_at_most_ten_candidates(geocoder):
    answer = geocoder.locate("5 Many Rd")
    assert (answer.status, answer.best, len(answer.candidates)) == ("ambiguous", None, 10)


def test_a_feature_without_geometry_has_no_coordinates(geocoder):
    best = geocoder.locate("5 Lost Rd").best
    assert (best.matched_address, best.longitude, best.latitude) == ("5 LOST RD, ADA", None, None)


def test_a_matched_row_says_what_the_single_answer_does(geocoder):
    best = asdict(geocoder.locate("5 Oak").best)
    del best["street"], best["number"], best["prefix"]
    best["reasons"] = "the street type was left out (-8); interpolated along the side that holds the number (-5)"
    row = geocoder.locate_all(["5 Many Rd", "5 Oak"]).iloc[1].to_dict()
    assert row == best | {"status": "matched", "message": "", "candidates": ""}


def test_any_other_row_has_a_message_and_candidates_but_no_place(geocoder):
    row = geocoder.locate_all(["5 Many Rd", "5 Oak"]).iloc[0].dropna()
    assert row[row != ""].to_dict() == {
        "status": "ambiguous",
        "message": "Overlapping ranges hold this number.",
        "candidates": "; ".join(f"5 MANY RD, ADA ({rank} from the north)" for rank in (5, 4, 3, 2, 1)),
    }


@pytest.mark.parametrize("addresses", [[], ["5 Birch St"], ["5 Oak St"]])
def test_the_columns_and_their_types_do_not_depend_on_the_rows(geocoder, addresses):
    types = geocoder.locate_all(addresses).dtypes.astype(str)
    assert " ".join(types.index) == (
        "status method score matched_address longitude latitude esn community layer feature_id side "
        "psap law fire ems reasons message candidates"
    )
    assert types[types != "str"].to_dict() == {"score": "Int64", "longitude": "float64", "latitude": "float64"}
