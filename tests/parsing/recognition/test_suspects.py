from tests.parsing.recognition.tables import chosen

STREETS = "OAK ST|OAK ST|ELM ST|FIR ST|ASH ST"


def test_a_direction_that_could_stand_before_or_after_is_pointed_out():
    assert chosen("roads", NAME="OAK|ELM", TYPE="ST|RD", LANES="2|4", Q="N|").suspects == {"Q": "pre_dir"}


def test_a_header_can_explain_why_a_column_holds_directions():
    assert not chosen("roads", NAME="OAK|ELM", TYPE="ST|RD", LANES="2|4", ABSSIDE="N|S").suspects


def test_labels_that_tell_rows_at_one_address_apart_are_pointed_out_as_units():
    assert chosen("points", NUM="1|1|2|3|4", STREET=STREETS, Q="101|102|||").suspects == {"Q": "unit"}
    assert not chosen("points", NUM="1|5|2|3|4", STREET=STREETS, Q="101|102|||").suspects


def test_an_extracts_unnamed_zones_are_pointed_out_when_no_other_input_can_confirm_them():
    columns = chosen("ali", NUM="1|5|2|3|4", STREET=STREETS, Q="101|101|101|215|215", Z="ADA|ADA|ADA|ELKO|ELKO")
    assert columns.suspects == {"Q": "esn", "Z": "community"}
