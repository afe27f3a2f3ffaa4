import pytest

from parsing.tables.headers import find_header

RECORD = ["5550000001", "12", "", "OAK", "ST", "JO DOE"]


def names(*lines):
    return find_header([line.split(",") for line in lines]).names


@pytest.mark.parametrize(
    ("upper", "lower", "joined"),
    [
        (",RANGE,,,ESN", "STREET,LOW,HIGH,O_E,", "STREET,RANGE LOW,HIGH,O_E,ESN"),
        (
            "PHONE,HOUSE,STREET,CUSTOMER",
            "NUMBER,NUMBER,NAME,NAME",
            "PHONE NUMBER,HOUSE NUMBER,STREET NAME,CUSTOMER NAME",
        ),
        ("TN,HOUSE,STREET,,", ",NUMBER,DIR,NAME,TYPE", "TN,HOUSE NUMBER,STREET DIR,STREET NAME,STREET TYPE"),
    ],
)
def test_a_header_of_two_rows_is_joined(upper, lower, joined):
    assert names("Larkin County", upper, lower, ",".join(RECORD[: joined.count(",") + 1])) == joined.split(",")


@pytest.mark.parametrize("above", ["MSAG report", "State:,OK", "County,Larkin,Run:,1/2/2024"])
def test_a_title_is_no_half_of_the_header(above):
    assert names(above, "STREET,LOW,HIGH,O_E,ESN", "OAK ST,1,9,B,101") == ["STREET", "LOW", "HIGH", "O_E", "ESN"]


def test_a_first_record_without_numbers_is_no_half_of_the_header():
    assert names("NAME,STREET,CITY", "Pine Cafe,Broadway,Ada", "Mill,Oak St,Ada") == ["NAME", "STREET", "CITY"]


@pytest.mark.parametrize(
    "first", ["5550000001,JO DOE,12,N,STATE,ST,ADA", ",JO DOE,,,BROADWAY,,ADA", ",JO DOE,12,,HIGH,ST,TOWN"]
)
def test_a_record_is_never_taken_for_the_header(first):
    header = find_header([line.split(",") for line in (first, *["5550000002,AL ROE,14,,OAK,ST,ADA"] * 3)])
    assert not header.rows and not any(header.names)


def test_a_row_of_known_words_far_down_does_not_turn_the_rows_above_into_titles():
    assert names("WHO,WHAT,WHERE", *["Jo,cafe,here"] * 6, "Town,Street,State") == ["WHO", "WHAT", "WHERE"]
