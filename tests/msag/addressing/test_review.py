import pandas as pd
import pytest

from geocoder.search.geocode import Geocoder
from geocoder.search.known import KnownStreets
from msag.addressing.aliasing import Alias, AliasJudge, alias_in
from msag.addressing.list_files import read_list
from msag.addressing.review import Decision, Finder, Way, needs_attention, outcome_of, reviewed, sayings
from parsing.errors import InputError
from tests.counties import block, degrees, gis_of, write_lines

STREETS = ["OAK ST", "MAPLE AVE", "N ELM ST", "S ELM ST"]


def finder_of(folder, roads):
    gis = gis_of(folder, roads=roads)
    return Finder(Geocoder(gis), gis)


@pytest.fixture(scope="module")
def finder(tmp_path_factory):
    roads = [block(street, 0, y=300 * at) for at, street in enumerate(STREETS)]
    return finder_of(tmp_path_factory.mktemp("review"), roads)


def corrected(about, correction):
    return Decision(way=Way.CORRECTED, about=about, correction=correction)


def test_only_capitals_and_spacing_are_overlooked_between_rows():
    assert sayings(pd.Series([" 5  1/2 Oak st", "5 1-2 OAK ST"])).tolist() == ["5 1/2 OAK ST", "5 1-2 OAK ST"]


def test_a_correction_that_finds_nothing_still_needs_attention(finder):
    decisions = {0: corrected("5 X", "5 Elm St"), 2: Decision(way=Way.LEFT, about="5 OAK ST")}
    outcomes = {each: outcome_of(each, finder) for each in decisions.values()}
    results = reviewed(finder.geocoder.locate_all(["5 X", "7 OAK ST", "5 OAK ST"]), decisions, outcomes)
    assert results.status.tolist() == ["ambiguous", "matched", "unmatched"]
    assert results.latitude.isna().tolist() == [True, False, True]
    assert needs_attention(results).tolist() == [True, False, False]


def test_a_place_in_no_esn_area_borrows_nothing_from_the_road_beside_it(finder):
    outcome = outcome_of(Decision(way=Way.PLACED, about="5 X", position=degrees(10, 5)), finder)
    assert [outcome[name] for name in ("method", "esn", "matched_address", "score")] == ["placed", "", "", None]
    assert "ESN is not known" in outcome["message"]


def test_a_choice_follows_its_feature_into_a_newer_gis_and_lapses_without_it(finder, tmp_path):
    [south] = [each for each in finder.geocoder.locate("5 ELM ST").candidates if each.street == "S ELM ST"]
    choice = Decision(way=Way.CHOSEN, about="5 ELM ST", candidate=south)
    north = block("N ELM ST", 0, y=600)
    rezoned = outcome_of(choice, finder_of(tmp_path, [north, block("S ELM ST", 0, y=900, esn="303")]))
    assert [rezoned[name] for name in ("matched_address", "esn", "reviewed")] == ["5 S ELM ST, ADA", "303", "chosen"]
    gone = outcome_of(choice, finder_of(tmp_path, [north]))
    assert [gone[name] for name in ("status", "latitude", "reviewed")] == ["unmatched", None, ""]
    assert gone["message"].startswith("5 S ELM ST, ADA was chosen, but is no longer")


@pytest.mark.parametrize(
    ("about", "correction", "alias"),
    [
        ("7 QUARRY RD, ADA", "7 Oak Street", ("QUARRY RD", "OAK ST")),
        ("7 QUARRY RD", "9 Oak St", None),
        ("7 OAK STREET, BEA", "7 Oak St", None),
        ("7 QUARRY RD", "7 Nowhere Rd", None),
        ("THE OLD MILL", "7 Oak St", None),
    ],
)
def test_only_a_correction_of_the_streets_name_makes_an_alias(finder, about, correction, alias):
    assert alias_in(corrected(about, correction), finder) == alias


@pytest.mark.parametrize(
    ("written", "street", "objection"),
    [
        ("QUARRY RD", "OAK ST", ""),
        ("N ELN ST", "N ELM ST", ""),
        ("MAPLE AVE", "OAK ST", "MAPLE AVE is a street in the GIS"),
        ("MAPLE AVENUE", "OAK ST", "MAPLE AVENUE already means MAPLE AVE"),
        ("MAPEL AVE", "OAK ST", "MAPEL AVE could also mean MAPLE AVE"),
        ("ELM ST", "N ELM ST", "ELM ST could also mean S ELM ST"),
        ("TANAGER LOOP", "OAK ST", "The MSAG or ALI has TANAGER LOOP"),
        ("TANAGER", "OAK ST", "TANAGER could also mean TANAGER LOOP"),
        ("MILL ROAD", "OAK ST", "MILL ROAD already means MAPLE AVE"),
    ],
)
def test_no_alias_sends_a_streets_addresses_elsewhere(finder, written, street, objection):
    judge = AliasJudge(finder.gis, KnownStreets(["TANAGER LOOP"]))
    found = judge.objection_to(Alias(written, street), [("Mill Rd", "MAPLE AVE")])
    assert objection in found
    assert bool(found) == bool(objection)


@pytest.mark.parametrize(
    ("chosen", "problem"),
    [
        ({"address": "Column 2"}, "could hold subscribers' names"),
        ({"address": "Column 1", "zip": "Column 1"}, "chosen twice"),
        ({"latitude": "Column 1"}, "both a latitude and a longitude"),
        ({"zip": "Column 1"}, "Choose a column for the whole address"),
    ],
)
def test_a_choice_of_columns_that_will_not_do_is_refused(finder, tmp_path, chosen, problem):
    file = read_list(write_lines(tmp_path / "a.txt", "5 Oak St\tZebulon Quigley", "7 Oak St\tIone Quigley"), finder.gis)
    with pytest.raises(InputError, match=problem):
        file.addresses(chosen)


def test_a_position_can_be_chosen_in_place_of_the_address(finder, tmp_path):
    file = read_list(write_lines(tmp_path / "a.csv", "Address,Lat,Lon", "5 Oak St,36.3,-88.3"), finder.gis)
    assert file.addresses({"latitude": "Lat", "longitude": "Lon"})[1].tolist() == ["36.3, -88.3"]
    assert file.addresses(file.recognized.chosen)[0].notes == ["Addresses were read from these columns: Address."]


def test_rival_streets_in_several_communities_ask_for_the_community(tmp_path):
    finder = finder_of(tmp_path, [block("N ELM ST", 0), block("S ELM ST", 0, y=900, town="BEA", esn="202")])
    assert finder.locate("5 Elm St").message.endswith("S ELM ST, in 2 communities. Add the community.")
