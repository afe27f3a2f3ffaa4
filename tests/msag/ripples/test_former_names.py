from geocoder.gis.former_names import FormerName
from msag.ripples.former_names import not_taken_back
from parsing.text import BOTH


def renamed(former, street, low, high, community="ADA"):
    return FormerName(former, street, community, "", low, high, BOTH)


def test_numbers_that_are_renamed_back_no_longer_await_the_first_name():
    elsewhere, back = renamed("OAK ST", "NEW ST", 1, 99, "BEA"), renamed("NEW ST", "OAK ST", 20, 49)
    assert not_taken_back([renamed("OAK ST", "NEW ST", 1, 99), elsewhere, back]) == (
        renamed("OAK ST", "NEW ST", 1, 19),
        renamed("OAK ST", "NEW ST", 50, 99),
        elsewhere,
        back,
    )
