import pytest

from geocoder.network.names import StreetNames
from geocoder.search.scores import MATCH_SCORE, score
from geocoder.search.slips import Slips


def judged(written, street, county=()):
    [likeness] = StreetNames([street]).look_alikes(written)
    doubts = Slips(county).doubts(written, likeness)
    return [*doubts], score(likeness.differences + doubts) >= MATCH_SCORE


@pytest.mark.parametrize(
    ("written", "street", "doubt"),
    [
        ("PINE ST", "VINE ST", "real_name"),
        ("MILLS RD", "MILES RD", "real_name"),
        ("OAKDALE DR", "OAKVALE DR", "real_name"),
        ("BIG SANDY", "BIG SANDS RD", "real_name"),
        ("TANFIELD RD", "CANFIELD RD", "first_letter"),
        ("ROCKINGHAM ST", "BUCKINGHAM ST", "two_slips"),
        ("CIRCLE B DR", "CIRCLE A DR", "lone_letter"),
        ("LAUREL CT", "LAUREL A CT", "lone_letter"),
        ("S PARK ST", "SPARK ST", "joined_direction"),
        ("SPARK AVE", "S PARK AVE", "joined_direction"),
        ("E AGLE ST", "EAGLE ST", "joined_direction"),
        ("EAST", "E ST", "letter_for_word"),
        ("W 700 N", "N 700 W", "grid"),
        ("W 700", "N 700 W", "grid"),
        ("5TH ST N", "N 5TH ST", "grid"),
        ("OAK ST", "OAK ST EXT", "longer_name"),
        ("HWY 61", "HWY 61 BYP", "longer_name"),
        ("BROADWAY", "BROADWAY CT", "longer_name"),
    ],
)
def test_a_name_that_may_be_another_streets_is_not_matched(written, street, doubt):
    assert judged(written, street) == ([doubt], False)


@pytest.mark.parametrize(
    ("written", "street"),
    [
        ("JAKSON AVE", "JACKSON AVE"),
        ("QRANT ST", "GRANT ST"),
        ("HILUL RD", "HILL RD"),
        ("MAPLE SY", "MAPLE ST"),
        ("NMAIN ST", "N MAIN ST"),
        ("OAK ST N", "N OAK ST"),
        ("N HWY 69", "HWY 69 N"),
        ("OAK GROVE", "OAK GROVE RD"),
        ("BROADWAY", "BROADWAY ST"),
    ],
)
def test_a_slip_or_an_omission_is(written, street):
    assert judged(written, street) == ([], True)


def test_the_countys_own_words_are_real_names():
    assert judged("KELU ST", "KELO ST") == ([], True)
    assert judged("KELU ST", "KELO ST", county=["KELU RIDGE RD"]) == (["real_name"], False)
