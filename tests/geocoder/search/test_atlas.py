import pytest
import shapely

from geocoder.search.atlas import Atlas
from geocoder.search.towns import TownName
from tests.counties import block, gis_of, point

ROADS = [
    block("OAK ST", 0, ALIAS="OLD MILL RD"),
    block("OAK ST", 1),
    block("LINE RD", 1),
    block("ELM ST", 0, 500, town=""),
]


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    gis = gis_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=[point(5, "ASH CT", town="ROFF")])
    return Atlas(gis)


def test_streets_and_towns_come_from_roads_and_points(atlas):
    assert atlas.streets == ["OAK ST", "LINE RD", "ELM ST", "ASH CT"]
    assert atlas.towns.names == {TownName("ADA"), TownName("ROFF")}


def test_each_side_has_its_own_municipality_and_number_prefix(tmp_path):
    nena = {"St_Name": "Oak", "St_PosTyp": "Street", "LSt_Name": "OAK", "DiscrpAgID": "ada.example", "RCL_NGUID": "1"}
    ranges = {"FromAddr_L": 1, "ToAddr_L": 99, "FromAddr_R": 2, "ToAddr_R": 98, "AdNumPre_L": "", "AdNumPre_R": "W"}
    towns = {"MSAGComm_L": "ADA", "MSAGComm_R": "ADA", "IncMuni_L": "BYNG", "IncMuni_R": "UNINCORPORATED"}
    line = {"shape": shapely.LineString([(0, 0), (200, 0)])}
    sides = Atlas(gis_of(tmp_path, roads=[nena | ranges | towns | line])).sides
    assert [{town.key for town in each.towns} for each in sides.districts] == [{"ADA", "BYNG"}, {"ADA"}]
    assert sides.prefix.tolist() == ["", "W"]


def test_a_street_with_no_community_may_run_in_any(atlas):
    assert [street for street in atlas.streets if atlas.runs_in(street, atlas.locality("ROFF", "", ""))] == [
        "ELM ST",
        "ASH CT",
    ]


def test_an_alias_names_only_its_own_segments(atlas):
    assert atlas.segments_called("OLD MILL ROAD", "OAK ST") == {0}


def test_sides_are_stacked_when_their_segments_are(atlas):
    assert [side for side in range(8) if atlas.are_stacked(2, side)] == [2, 3, 4, 5]


def test_a_street_may_have_any_number_between_its_ends(atlas):
    assert [number for number in (0, 1, 199, 200) if atlas.may_have("OAK ST", number)] == [1, 199]
    assert [number for number in (4, 5, 6) if atlas.may_have("ASH CT", number)] == [5]


@pytest.mark.parametrize(
    "given", [("ADA", "", ""), ("ADA", "", "TX"), ("BYNG", "", ""), ("", "74820", ""), ("", "", "")]
)
@pytest.mark.parametrize("towns", [["ADA", "ROFF", "STONEWALL"], ["ADA", "ROFF", ""]])
def test_a_crowd_is_narrowed_as_a_few_are(tmp_path, towns, given):
    points = [point(5, "OAK ST", (0, at), town=town, STATE="OK") for at, town in enumerate(towns * 4)]
    atlas = Atlas(gis_of(tmp_path, points=points))
    rows = list(range(len(points)))
    locality = atlas.locality(*given)
    assert atlas.points.narrow(rows, locality) == locality.narrow(rows, atlas.points.districts)
