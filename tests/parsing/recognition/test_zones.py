from tests.parsing.recognition.tables import chosen, seen

ROADS = {"NAME": "OAK ST|ELM ST", "L_FROM": "1|2", "L_TO": "9|8", "R_FROM": "2|1", "R_TO": "8|9"}
POINTS = {"NUM": "1|2", "STREET": "OAK ST|ELM ST"}
OTHERS = seen("1,OAK ST,ADA,101", "2,ELM ST,BIRCH,022")


def zones(columns):
    return {role: header for role, header in columns.chosen.items() if role.startswith(("esn", "community"))}


def test_zones_under_unknown_headers_are_found_by_agreeing_with_the_other_inputs():
    columns = chosen("points", witnesses=OTHERS, **POINTS, A="22|101", B="ADA|BIRCH", C="00101|22", D="BIRCH|ADA")
    assert zones(columns) == {"esn": "C", "community": "B"}


def test_the_rows_where_two_unnamed_columns_differ_tell_left_from_right_and_from_odd():
    columns = {"A": "102|102", "B": "101|101"}
    by_hand = seen("1,OAK ST,,101", "2,OAK ST,,102", "2,ELM ST,,101", "1,ELM ST,,102")
    by_parity = seen("1,OAK ST,,101", "2,OAK ST,,102", "1,ELM ST,,101", "2,ELM ST,,102")
    assert zones(chosen("roads", witnesses=by_hand, **ROADS, **columns)) == {"esn_left": "B", "esn_right": "A"}
    assert zones(chosen("roads", witnesses=by_parity, **ROADS, **columns)) == {"esn_odd": "B", "esn_even": "A"}


def test_sides_that_the_other_inputs_cannot_tell_apart_are_a_question():
    far_away = seen("501,OAK ST,,101", "502,OAK ST,,102")
    assert "could be the left ESN" in chosen("roads", witnesses=far_away, **ROADS, A="102|1", B="101|1").problems[0]


def test_one_sides_column_leads_to_the_others_unless_that_is_there_and_empty():
    assert zones(chosen("roads", **ROADS, ESN_L="101|102", Q="102|101")) == {"esn_left": "ESN_L", "esn_right": "Q"}
    assert zones(chosen("roads", **ROADS, ESN_L="101|102", ESN_R="|", Q="102|101")) == {"esn_left": "ESN_L"}


def test_zoning_is_not_an_esn():
    assert not zones(chosen("points", **POINTS, ZONE="R-1|C-2"))
    assert not zones(chosen("points", witnesses=OTHERS, **POINTS, ZONE="3|4"))


def test_an_esn_that_disagrees_is_not_replaced_by_an_old_one_that_agrees():
    assert zones(chosen("points", witnesses=OTHERS, **POINTS, ESN="301|302", OLD_ESN="101|22")) == {"esn": "ESN"}


def test_an_esn_that_disagrees_beside_an_unnamed_one_that_agrees_is_a_question():
    assert "both 'ESN' and 'Q'" in chosen("points", witnesses=OTHERS, **POINTS, ESN="301|302", Q="101|22").problems[0]


def test_a_postal_community_is_not_taken_for_the_msag_community():
    columns = chosen("points", witnesses=OTHERS, **POINTS, POSTAL_COMMUNITY="ADA|BIRCH")
    assert (zones(columns), columns.chosen["postal"]) == ({}, "POSTAL_COMMUNITY")


def test_a_column_that_agrees_clearly_better_than_the_well_named_one_is_pointed_out():
    columns = chosen("points", witnesses=OTHERS, **POINTS, ESN="101|301", NEW_ESN="101|22")
    assert (zones(columns), columns.suspects) == ({"esn": "ESN"}, {"NEW_ESN": "esn"})


def test_of_two_well_named_communities_the_one_that_most_on_the_street_have_is_read():
    others = seen("1,OAK ST,ADA", "3,OAK ST,ADA", "5,OAK ST,RENO", "2,ELM ST,ADA")
    assert zones(chosen("points", witnesses=others, **POINTS, CITY="RENO|ADA", TOWN="ADA|ADA")) == {"community": "TOWN"}
