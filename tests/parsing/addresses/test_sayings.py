import pytest

from parsing import parse_address
from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser


@pytest.mark.parametrize("words", ["corner of", "at the NE corner of", "the intersection of"])
def test_words_that_announce_a_corner_are_set_aside(words):
    address = parse_address(f"{words} Oak St and Elm St")
    assert (address.written, address.cross.name, address.extra) == ("OAK ST", "Elm", words)


def test_corner_may_begin_a_name():
    assert parse_address("Corner Store Rd & Elm St").written == "CORNER STORE RD"


@pytest.mark.parametrize(
    ("text", "written", "is_block"),
    [
        ("100 block of Oak St", "OAK ST", True),
        ("in the 100-block of Oak St", "OAK ST", True),
        ("100 BLK Oak St", "OAK ST", True),
        ("100 Block Rd", "BLOCK RD", False),
        ("120 Block House Rd", "BLOCK HOUSE RD", False),
    ],
)
def test_a_block_is_told_from_a_street_named_block(text, written, is_block):
    address = parse_address(text)
    assert (address.written, address.is_block) == (written, is_block)


@pytest.mark.parametrize(("streets", "written"), [(["OAK ST"], "OAK"), (["OAK ST", "CORNER OAK RD"], "CORNER OAK")])
def test_corner_needs_no_of_before_one_of_the_countys_names(streets, written):
    assert Parser(Gazetteer(streets, [])).readings("Corner Oak and Elm")[0].written == written
