"""A plain address is read without most of the parser's steps, so it is held to what they all give."""

import random

import pytest

from parsing.addresses import street
from parsing.addresses import vocabulary as v
from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser, read_line
from parsing.addresses.plain import PlainReader

NAMES = ["Oak", "ELM", "o'neil", "Ada", "West Plains", "5th", "40", "74820", "2139", "Jr", "and", "at", "of", "1/2"]
KINDS = [
    sorted(words)
    for words in (
        *[NAMES] * 8, v.COMMON_TYPES, v.TYPES, v.RARE_TYPES, v.LEADING_TYPES, v.DIRECTIONALS, "NSEWBR", v.PRE_MODIFIERS,
        v.POST_MODIFIERS, v.ROUTE_STARTS, v.CLIPPED_DIRECTIONALS, v.UNITS, v.STATE_CODES, v.BLOCK_WORDS, v.COUNTY_WORDS,
        v.LANDFORMS, ["USA", "MM", "PO BOX", "Texas", "Frontage", "Truck", "Haul"],
        ["County Rd 40", "Hwy 40", "Hwy AB", "Twenty First"],
    )
]  # fmt: skip
COUNTY = Gazetteer(
    ["OAK ST", "N OAK ST", "ELM", "OAK ST ADA", "HWY 40"], ["ADA", "WEST PLAINS", "PLAINS"], zips=["02139"]
)


def some_words(chance, most):
    return [chance.choice(chance.choice(KINDS)) for _ in range(chance.randint(0, most))]


def random_street(chance):
    direction = chance.choice([[], [], ["N"], ["E"], ["South"]])
    return direction + some_words(chance, 3) + chance.choice([[], ["St"], ["RD"], ["Trail"], ["Ct"]])


def random_rest(chance):
    rest = " ".join(random_street(chance))
    for part in (" ".join(some_words(chance, 2)), chance.choice(["", "OK", "CT", "MA"]), chance.choice(["", "74820"])):
        rest += chance.choice([" ", ", "]) + part if part else ""
    return rest


@pytest.mark.parametrize("gazetteer", [None, COUNTY], ids=["alone", "with a county's names"])
def test_a_plain_address_is_read_as_all_the_steps_read_it(gazetteer):
    chance = random.Random(1)
    parser = Parser(gazetteer)
    for rest in (random_rest(chance) for _ in range(3000)):
        readings = read_line(f"123 {rest}", gazetteer)
        assert parser.readings(f"123 {rest}") == readings, rest
        if plain := parser.street_and_postal(rest):
            assert {(each.written, (each.community, each.state, each.zip, each.zip4)) for each in readings} == {plain}


def test_an_ordinary_name_is_divided_as_all_the_rules_divide_it():
    chance = random.Random(1)
    for written in filter(None, (" ".join(random_street(chance)).split() for _ in range(20_000))):
        words = [word.upper() for word in written]
        assert street._ordinary(words, written) in (None, street._route(words) or street._named(words, written))


def test_words_that_stand_alone_are_standardized_as_all_the_rules_do_it(monkeypatch):
    chance = random.Random(1)
    names = [random_rest(chance) for _ in range(5000)]
    quickly = list(map(street.standard_words, names))
    monkeypatch.setattr(street, "_stand_alone", lambda _: False)
    assert quickly == list(map(street.standard_words, names))


@pytest.mark.parametrize(
    "rest", ["Oak St", "N 5th Ave W, Ada", "Oak St Ada OK 74820", "County Rd 9, Ada", "Elm Rd, West Plains, Missouri"]
)
def test_the_usual_ways_to_write_an_address_are_plain(rest):
    assert PlainReader(None, ["APT"]).read(rest)
