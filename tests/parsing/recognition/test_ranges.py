from parsing.recognition.ranges import ENDS
from tests.parsing.recognition.tables import chosen, seen

TWO_SETS = {
    "NAME": "OAK ST",
    **{"L_FROM_ACT": "111", "L_TO_ACT": "121", "R_FROM_ACT": "110", "R_TO_ACT": "120"},
    **{"L_FROM_POT": "101", "L_TO_POT": "199", "R_FROM_POT": "100", "R_TO_POT": "198"},
}


def ends(columns):
    return [columns.chosen.get(role) for role in ENDS]


def test_of_two_sets_of_ranges_the_one_that_holds_the_other_inputs_numbers_is_read():
    columns = chosen("roads", witnesses=seen("115,OAK ST", "180,OAK ST"), **TWO_SETS)
    assert ends(columns) == ["L_FROM_POT", "L_TO_POT", "R_FROM_POT", "R_TO_POT"]


def test_two_sets_of_ranges_are_a_question_without_other_inputs():
    assert "both 'L_FROM_ACT' and 'L_FROM_POT' could be the left from" in chosen("roads", **TWO_SETS).problems[0]


def test_an_end_under_a_header_that_was_cut_short_goes_with_the_end_of_its_parity():
    columns = chosen("roads", FromAddr_1="100|2", FromAddres="101|1", ToAddressL="199|99", ToAddressR="198|98")
    assert ends(columns) == ["FromAddres", "ToAddressL", "FromAddr_1", "ToAddressR"]


def test_a_side_with_no_named_end_is_found_across_the_road():
    assert ends(chosen("roads", L_FROM="101|1", L_TO="199|99", A="198|98", B="100|2")) == ["L_FROM", "L_TO", "B", "A"]


def test_left_is_never_guessed():
    assert ends(chosen("roads", A="101|1", B="199|99", C="100|2", D="198|98")) == [None] * 4


def test_an_unnamed_parity_belongs_to_the_side_that_it_describes():
    columns = chosen("roads", L_FROM="1|2", L_TO="9|8", R_FROM="2|1", R_TO="8|9", A="E|O", B="O|E")
    assert (columns.chosen["parity_left"], columns.chosen["parity_right"]) == ("B", "A")


def test_an_msags_unnamed_ends_are_found_by_their_order_and_their_blocks():
    others = seen("110,OAK ST", "190,OAK ST", "520,ELM ST")
    columns = chosen("msag", witnesses=others, STREET="OAK ST|ELM ST", A="199|599", B="2001|2004", C="100|500")
    assert (columns.chosen["low"], columns.chosen["high"]) == ("C", "A")


def test_unused_ranges_that_hold_far_more_of_the_other_inputs_numbers_are_pointed_out():
    sets = {header.removesuffix("_ACT"): values for header, values in TWO_SETS.items()}
    columns = chosen("roads", witnesses=seen("115,OAK ST", "180,OAK ST"), **sets)
    assert (columns.chosen["to_left"], columns.suspects["L_TO_POT"]) == ("L_TO", "to_left")
