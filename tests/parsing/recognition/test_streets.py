from parsing.recognition.columns import Reason
from tests.parsing.recognition.tables import chosen, seen


def test_a_column_of_types_is_never_the_name():
    assert chosen("roads", PD="N|", SN="MAIN|OAK", ST="ST|AVE").chosen == {
        "street": "SN",
        "type": "ST",
        "pre_dir": "PD",
    }


def test_parts_that_rebuild_the_whole_address_are_found_in_any_order_under_any_header():
    columns = chosen(
        "points",
        A="AVE|ST|RD",
        B="ADA|ADA|ADA",
        C="|NW|",
        D="OAK|ELM|FIR",
        E="S||",
        F="1 S OAK AVE|2 ELM ST NW|3 FIR RD",
    )
    assert columns.chosen == {"street": "D", "type": "A", "pre_dir": "E", "post_dir": "C", "address": "F"}
    assert columns.reasons["post_dir"] is Reason.OWN_COLUMNS


def test_the_other_inputs_say_which_column_is_the_name_and_where_a_direction_stands():
    others = seen("1,OAK AVE N", "2,ELM ST", "3,FIR RD")
    columns = chosen("roads", witnesses=others, A="N||", B="ROE|DOE|POE", C="AVE|ST|RD", D="OAK|ELM|FIR")
    assert columns.chosen == {"street": "D", "type": "C", "post_dir": "A"}
    assert columns.reasons["street"] is Reason.OTHER_INPUTS


def test_any_text_before_a_type_is_not_taken_for_the_name_against_the_evidence():
    columns = chosen("roads", TOWN="ADA|ADA|ADA", TYPE="AVE|ST|RD", Q="OAK|ELM|FIR", LABEL="OAK AVE|ELM ST|FIR RD")
    assert columns.chosen["street"] == "Q"


def test_a_class_of_road_called_type_is_not_added_to_the_name():
    assert "type" not in chosen("roads", NAME="OAK ST|ELM AVE|FIR DR", TYPE="ROAD|ALLEY|ROAD")
    columns = chosen("roads", NAME="OAK|ELM|FIR", TYPE="ROAD|ALLEY|ROAD", K="ST|AVE|DR", LABEL="OAK ST|ELM AVE|FIR DR")
    assert columns.chosen["type"] == "K"


def test_a_direction_of_travel_is_not_added_to_the_name():
    columns = chosen("roads", DIRECTION="N|S|E", NAME="OAK|ELM|FIR", TYPE="ST|ST|DR", LABEL="W OAK ST|ELM ST|FIR DR")
    assert (columns.chosen, columns.suspects) == ({"full_street": "LABEL"}, {})
    others = seen("1,OAK ST", "2,ELM ST", "3,FIR DR")
    columns = chosen("roads", witnesses=others, DIRECTION="N|S|E", NAME="OAK|ELM|FIR", TYPE="ST|ST|DR")
    assert (columns.chosen, columns.suspects) == ({"street": "NAME", "type": "TYPE"}, {"DIRECTION": "pre_dir"})


def test_a_carriers_direction_is_kept_though_the_gis_has_none():
    others = seen("1,OAK ST", "2,ELM ST", "3,FIR DR")
    assert chosen("ali", witnesses=others, DIR="N|S|E", STREET="OAK ST|ELM ST|FIR DR").chosen["pre_dir"] == "DIR"


def test_a_well_named_direction_is_kept_though_every_other_source_lacks_it():
    others = seen("1,OAK ST", "2,ELM ST", "3,FIR DR")
    names = {"NAME": "OAK|ELM|FIR", "TYPE": "ST|ST|DR", "LABEL": "OAK ST|ELM ST|FIR DR"}
    assert chosen("roads", witnesses=others, PREDIR="N|S|E", **names).chosen["pre_dir"] == "PREDIR"


def test_a_whole_name_beside_its_base_raises_no_question():
    columns = chosen("roads", RDNAME="OAK ST|ELM AVE", STREETNAME="OAK|ELM", SUFFIX="ST|AVE")
    assert columns.chosen == {"street": "STREETNAME", "type": "SUFFIX", "full_street": "RDNAME"}


def test_the_whole_name_is_read_when_a_part_of_it_has_no_column():
    columns = chosen("roads", NAME="OAK|ELM", TYPE="ST|AVE", FULLNAME="N OAK ST|ELM AVE")
    assert columns.chosen == {"full_street": "FULLNAME"}


def test_a_part_that_the_user_chose_does_not_double_a_whole_name():
    assert "type" not in chosen("roads", {"type": "KIND"}, ST_NAME="OAK AVE", KIND="AVE")
    assert "type" not in chosen("roads", {"street": "N", "type": "KIND"}, N="OAK AVE", KIND="AVE")


def test_an_owners_address_is_not_the_sites():
    assert chosen("points", MAIL_ADDRESS="1 OAK ST|2 ELM ST", F2="3 FIR RD|4 ASH LN").chosen == {"address": "F2"}
    assert not chosen("points", OWNER_ADDRESS="1 OAK ST|2 ELM ST").chosen


def test_two_names_that_differ_are_a_question_unless_the_other_inputs_know_one():
    rivals = {"ROAD_NAME": "OAK ST|ELM ST", "ST_NAME": "FIR RD|ASH LN"}
    assert "both 'ROAD_NAME' and 'ST_NAME' could be the street name" in chosen("roads", **rivals).problems[0]
    assert chosen("roads", witnesses=seen("1,FIR RD", "2,ASH LN"), **rivals).chosen == {"street": "ST_NAME"}


def test_a_lists_address_column_may_lack_the_number_that_stands_beside_it():
    assert chosen("input", HOUSE_NO="1|2", ADDRESS="OAK ST|ELM ST").chosen == {
        "street": "ADDRESS",
        "number": "HOUSE_NO",
    }


def test_a_plain_direction_that_stands_after_the_name_is_a_question_unless_the_other_inputs_place_it():
    columns = {"NUM": "1|2", "STREET": "OAK ST|ELM ST", "DIRECTION": "N|"}
    assert "before the street's name or after it" in chosen("points", **columns).problems[0]
    for street, role in (("N OAK ST", "pre_dir"), ("OAK ST N", "post_dir")):
        placed = chosen("points", witnesses=seen(f"1,{street}"), **columns)
        assert (placed.chosen[role], placed.problems) == ("DIRECTION", [])
    assert not chosen("points", {"pre_dir": "DIRECTION"}, **columns).problems
    assert not chosen("ali", **columns).problems


def test_a_carriers_location_column_is_not_taken_for_a_missing_street():
    assert chosen("ali", NUM="1|2|3", LOCATION="APT 2||REAR").chosen == {"number": "NUM", "unit": "LOCATION"}


def test_the_sites_address_is_read_before_a_plain_one_that_may_be_for_bills():
    columns = {"ADDRESS": "9 PEACH BLVD|2 ELM ST|3 FIR RD", "SVC_LOC": "1 OAK ST|2 ELM ST|3 FIR RD"}
    assert chosen("input", **columns, CITY="RENO|ADA|ADA", SVC_COMM="ADA|ADA|ADA").chosen == {
        "address": "SVC_LOC",
        "community": "SVC_COMM",
    }


def test_a_well_named_column_that_the_other_inputs_contradict_is_a_question_if_they_bear_out_another():
    others = seen("1,OAK ST", "2,ELM ST", "3,FIR RD", "4,ASH LN")
    columns = {"ADDRESS": "9 PEACH BLVD|2 ELM ST|3 FIR RD|4 ASH LN", "Q": "1 OAK ST|2 ELM ST|3 FIR RD|4 ASH LN"}
    assert "both 'ADDRESS' and 'Q'" in chosen("ali", witnesses=others, **columns).problems[0]


def test_whole_addresses_are_never_units():
    assert "unit" not in chosen("points", NUM="1|2", STREET="OAK ST|ELM ST", LOC="9 PEACH BLVD|4 ASH LN")
