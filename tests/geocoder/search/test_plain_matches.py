"""A list's plain matches are found without the locators, so they are held to what the locators give."""

import random

import pandas as pd
import pytest

from geocoder import Geocoder
from geocoder.search.answers import table_of
from geocoder.search.known import KnownStreets
from parsing.columnar.progress import silent
from parsing.text import BOTH
from tests.counties import area, block, gis_of, point

STREETS = [
    "OAK ST", "OAK AVE", "N OAK ST", "MAPLE ST", "MARLE ST", "CAPLE ST", "MAPLE CT", "CEDAR HILL RD", "CEDARHILL RD",
    "N WALNUT AVE", "S WALNUT AVE", "FIRST ST", "1ST ST", "STATE HWY 9", "COUNTY RD 9", "US HWY 9", "BROADWAY",
    "W 40 N",
]  # fmt: skip
ASKED = [
    *STREETS, "OAK STREET", "OAF ST", "MAPEL ST", "MAPLE", "MAPE ST", "MAPLEE CT", "TAPLE ST", "CEDAR HILL",
    "WALNUT AVE", "HWY 9", "OLD MILL RD", "BROADWAY ST", "OAK ST APT 1", "ELM ST",
]  # fmt: skip
TOWNS = ["ADA", "ROFF", "STONEWALL", "ADA TWP"]
ENDINGS = [
    "", ", ADA", " ADA OK", ", ROFF, OK", ", roff", ", STONEWALL", ", STONEWLAL", ", ADA TOWNSHIP", ", ADA CITY",
    ", ELSEWHERE", ", BEHIND", ", ADA, TX", ", ADA, OK 74820", " 74865",
]  # fmt: skip
RARITIES = [{"HOUSE_SUF": "A"}, {"UNIT": "APT 1"}, {"BUILDING": "C"}, {"FLOOR": "2"}, {"PLACEMENT": "PropertyAccess"}]
NUMBERS = [1, 2, 3, 4, 101, 102]


def random_county(folder, chance):
    towns = chance.choice([TOWNS, TOWNS, TOWNS[:2], [*TOWNS[:2], ""], ["ADA"], [""]])
    zips = chance.choice([[""], ["74820", "74865"], ["74820", "74865", ""]])
    roads = []
    points = [point(9, "OAK ST", town=towns[0], **rarity) for rarity in RARITIES]
    for at, street in enumerate(chance.choices(STREETS, k=24)):
        town = chance.choice(towns)
        zone = {"town": town, "esn": chance.choice(["101", "102", ""])}
        postal = chance.choice(["", "", towns[0]])
        zip_code = chance.choice(zips)
        sides = {"ZIP_L": zip_code, "ZIP_R": zip_code, "PostComm_L": postal, "PostComm_R": postal}
        for hundred in chance.sample([0, 1], chance.randint(0, 2)):
            alias = "OLD MILL RD" if chance.random() < 0.06 else ""
            roads.append(block(street, hundred, 500 * at, ALIAS=alias, **zone, **sides))
        for number in chance.choices(NUMBERS, k=chance.randint(0, 5)):
            more = chance.choice(RARITIES) if chance.random() < 0.2 else {}
            place = (2 * number + chance.choice([0, 300]), 500 * at + 15)
            points.append(point(number, street, place, ZIP=chance.choice(zips), Post_Comm=postal, **zone, **more))
    zones = [area(-100, -100, 900, 5000, ESN="7", FIRE="ADA FIRE")]
    return gis_of(folder, roads=roads, points=points, zones=zones)


def random_carriers(chance):
    streets = chance.sample([*STREETS, "MAPEL ST", "MAPLE LN", "CEDAR HILL CT", "OAF ST"], 12)
    msag = pd.DataFrame({"street": streets, "community": chance.choices(TOWNS, k=len(streets))})
    return KnownStreets(streets, msag.assign(prefix="", low=1, high=199, parity=BOTH, esn="101", zone_fields=3))


@pytest.mark.parametrize("seed", range(12))
def test_a_plain_match_is_exactly_what_the_locators_give(tmp_path, seed):
    chance = random.Random(seed)
    geocoder = Geocoder(random_county(tmp_path, chance), random_carriers(chance) if seed % 3 == 0 else ())
    texts = [f"{number} {street}{ending}" for number in NUMBERS for street in ASKED for ending in ENDINGS]
    matches = geocoder._batch._plain_matches(pd.Series(texts), silent)
    texts = [texts[at] for at in (*matches.on_points.asked, *matches.on_sides)]
    assert len(matches.on_points.asked) > 20 and len(matches.on_sides) > 10
    expected = table_of(map(geocoder._search.anything, texts), geocoder._places)
    pd.testing.assert_frame_equal(geocoder.locate_all(texts), expected, check_exact=True)


def test_plain_addresses_do_not_reach_the_locators(tmp_path, monkeypatch):
    points = [point(5, "MAPLE ST"), point(5, "MAPLE ST", (900, 0), town="ROFF"), point(7, "COUNTY RD 9")]
    geocoder = Geocoder(gis_of(tmp_path, points=points))
    monkeypatch.setattr(geocoder._search, "anything", None)
    table = geocoder.locate_all(["5 Maple St, Roff", "05 Mapel St Ada OK", "7 County Road 9"])
    assert table.matched_address.tolist() == ["5 MAPLE ST, ROFF", "5 MAPLE ST, ADA", "7 COUNTY RD 9, ADA"]


@pytest.mark.parametrize(
    ("text", "streets", "status"),
    [
        pytest.param("5 Carle St", ["CARLEY ST", "MARLE ST"], "ambiguous", id="a rival by an unsure slip"),
        pytest.param(
            "5 Walnut Ave", ["N WALNUT AVE", *(f"HWY {n}" for n in range(30))], "unmatched", id="a rare direction"
        ),
        pytest.param("5 Walnut Ave, Behind", ["WALNUT AVE"], "unmatched", id="a word that is no town"),
    ],
)
def test_a_list_withholds_the_matches_that_the_locators_withhold(tmp_path, text, streets, status):
    points = [point(5, street, (0, 500 * at), town="") for at, street in enumerate(streets)]
    assert Geocoder(gis_of(tmp_path, points=points)).locate_all([text]).status.tolist() == [status]


@pytest.mark.parametrize(
    ("text", "side", "rival"),
    [
        pytest.param(
            "5 Pine St, Ada", block("PINE ST", 0), point(5, "PINE ST", town="", Post_Comm="ROFF"), id="no community"
        ),
        pytest.param(
            "5 Pine St, Ada",
            block("PINE ST", 0, town="ROFF", PostComm_L="ADA", PostComm_R="ADA"),
            point(5, "PINE ST", town="ROFF", Post_Comm="ROFF"),
            id="the side's community",
        ),
        pytest.param("5 Mc Mill Rd", block("MCGILL RD", 0), point(5, "MC GILL RD"), id="another spelling"),
    ],
)
def test_a_side_that_a_point_displaces_is_no_plain_match(tmp_path, text, side, rival):
    geocoder = Geocoder(gis_of(tmp_path, roads=[side, block("ELM ST", 0, 500)], points=[rival]))
    assert geocoder.locate(text).status == "unmatched"
    assert geocoder.locate_all([text]).status.tolist() == ["unmatched"]
