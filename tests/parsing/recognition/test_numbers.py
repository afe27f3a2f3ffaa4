from tests.parsing.recognition.tables import chosen, seen

STREETS = "|".join(["OAK ST"] * 6 + ["ELM ST"] * 6)
HOUSES = "110|125|3|480|77|150|20|912|45|61|230|8"


def test_a_row_counter_is_not_the_house_number():
    counter = "|".join(map(str, range(1, 13)))
    assert chosen("ali", NO=counter, A=HOUSES, STREET=STREETS).chosen["number"] == "A"
    assert "number" not in chosen("ali", NO="1|2|3", ADDRESS="10 OAK ST|20 OAK ST|5 ELM ST")


def test_a_route_number_is_not_the_house_number():
    routes = "|".join(["329"] * 6 + ["1147"] * 6)
    assert chosen("points", ROADNUMBER=routes, HOUSENUM=HOUSES, STREET=STREETS).chosen["number"] == "HOUSENUM"


def test_one_number_written_in_two_ways_raises_no_question():
    assert not chosen("points", ADDR_NUM="372|14", HOUSE_NUM="00372|00014", STREET="OAK ST|OAK ST").problems


def test_the_whole_address_says_which_column_is_its_number():
    columns = chosen("points", HOUSE_NUM="7|9", ADDR_NUM="372|14", ADDRESS="372 OAK ST|14 OAK ST")
    assert columns.chosen["number"] == "ADDR_NUM"


def test_the_other_inputs_say_which_unnamed_column_is_the_number():
    columns = {"STREET": "OAK ST|ELM ST", "A": "1987|2004", "B": "372|14"}
    assert "number" not in chosen("points", **columns)
    assert chosen("points", witnesses=seen("350,OAK ST", "20,ELM ST"), **columns).chosen["number"] == "B"


def test_an_id_before_the_street_is_not_taken_for_the_number():
    assert "number" not in chosen("points", PARCEL_ID="5120|88", STREET="OAK ST|ELM ST")


def test_letters_are_a_suffix_only_with_some_evidence():
    columns = {"NUM": "1|2|3", "STREET": "OAK ST|OAK ST|OAK ST"}
    assert chosen("points", Q="A||", **columns).suspects == {"Q": "suffix"}
    assert chosen("points", Q="1/2||", **columns).chosen["suffix"] == "Q"
    assert chosen("points", Q="A||", ADDRESS="1A OAK ST|2 OAK ST|3 OAK ST", **columns).chosen["suffix"] == "Q"
    assert chosen("points", witnesses=seen("1,OAK ST,,,A"), Q="A||", **columns).chosen["suffix"] == "Q"
