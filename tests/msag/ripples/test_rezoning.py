import pyarrow as pa
import pyogrio.raw
import pytest
import shapely

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Source
from msag.ripples.boundaries import own_boundaries, read_boundaries
from msag.ripples.rezoning import follow_boundaries
from parsing.errors import InputError
from tests.counties import area, point, road, write_layer
from tests.msag.ripples.afterwards import county, lengths, made, rows, said, sides

pytestmark = pytest.mark.filterwarnings("ignore:A geometry of type MULTI")
COUNTY = shapely.box(-500, -500, 3000, 3000)
ANNEXED = shapely.union_all(
    [shapely.box(99, -100, 400, 1000), shapely.box(80, 1240, 120, 1300), shapely.box(-100, 1540, 400, 1600)]
)


def zones(annexed, **fields):
    return [{"ESN": "101", "shape": COUNTY - annexed}, {"ESN": "202", "shape": annexed, **fields}]


def line(y):
    return ((0, y), (200, y))


def house(number, street, x, y, **more):
    return point(number, street, (x, y + (15 if number % 2 else -15)), **more)


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    """ESN 202 gains all that is east of x=99 and south of y=1000, one lot on LOT RD, and the houses of DEEP RD."""
    roads = [
        road("OAK ST"),
        road("SKEW ST", line=line(200)),
        road("GAP ST", (1, 39), (2, 40), ((0, 400), (100, 400))),
        road("GAP ST", (61, 99), (62, 98), ((100, 400), (200, 400))),
        road("FORK ST", line=shapely.MultiLineString([((0, 600), (60, 600)), ((70, 600), (300, 600))])),
        road("WEST ST", line=((-100, 800), (104, 800))),
        road("EDGE RD", line=((120, 998), (200, 1003), (290, 997), (380, 1002))),
        road("LOT RD", line=((-400, 1200), (600, 1200))),
        road("DEEP RD", line=line(1500)),
        road("WRONG RD", line=line(2000), esn="303"),
    ]
    points = [
        *(house(number, "SKEW ST", x, 200) for number, x in ((5, 20), (21, 110), (70, 90), (80, 150))),
        *(point(number, "LOT RD", (x, 1260)) for number, x in ((41, 30), (51, 100), (61, 170))),
        *(point(number, "DEEP RD", (2 * number, 1560)) for number in (11, 51, 91)),
        house(5, "WRONG RD", 10, 2000, esn="303"),
    ]
    ali = ["5,OAK ST", "95,OAK ST", "21,SKEW ST", "70,SKEW ST", "50,GAP ST", "120,GAP ST", "51,LOT RD", "61,LOT RD"]
    msag = [f"{name},1,99,B" for name in ("OAK ST", "SKEW ST", "GAP ST", "EDGE RD", "LOT RD", "DEEP RD", "WEST ST")]
    msag += ["GAP ST,100,150,B"]
    old = zones(shapely.box(2500, 2500, 2600, 2600))
    return county(tmp_path_factory.mktemp("ada"), ali, msag, roads=roads, points=points, esn_zones=old)


@pytest.fixture(scope="module")
def newer(tmp_path_factory):
    return write_layer(tmp_path_factory.mktemp("newer") / "newer.gpkg", "esn", zones(ANNEXED))


@pytest.fixture(scope="module")
def change(ada, newer):
    return follow_boundaries(ada, newer)


@pytest.fixture(scope="module")
def later(ada, change):
    return made(ada, change)


def spans(snapshot, street, esn="202"):
    return [side[1:3] for side in sides(snapshot, street) if side[3] == esn]


def test_a_road_is_split_at_the_boundary_and_its_row_and_records_follow(change, later):
    assert change.action == "Follow the boundaries into ESN 202"
    assert lengths(later, "OAK ST") == [99, 101]
    assert spans(later, "OAK ST") == [(50, 98), (51, 99)]
    assert rows(later, "OAK ST") == ["OAK ST,1,49,B,ADA,101", "OAK ST,50,99,B,ADA,202"]
    assert said(later, "ali", "OAK ST", "esn") == {5: "101", 95: "202"}


def test_the_houses_divide_the_numbers_and_a_record_follows_its_own_point(later):
    assert lengths(later, "SKEW ST") == [99, 101]
    assert spans(later, "SKEW ST") == [(21, 99), (72, 98)]
    assert said(later, "points", "SKEW ST", "esn") == {5: "101", 21: "202", 70: "101", 80: "202"}
    assert said(later, "ali", "SKEW ST", "esn") == {21: "202", 70: "101"}


def test_each_side_of_a_road_along_the_boundary_takes_its_own_zone_without_a_split(later):
    assert sides(later, "EDGE RD") == [("EDGE RD", 1, 99, "101"), ("EDGE RD", 2, 98, "202")]
    assert rows(later, "EDGE RD") == ["EDGE RD,1,99,O,ADA,101", "EDGE RD,2,98,E,ADA,202"]


def test_a_road_that_only_overshoots_the_boundary_is_left_whole(later):
    assert (lengths(later, "WEST ST"), spans(later, "WEST ST")) == ([204], [])


def test_one_lot_gets_a_stretch_of_its_own(later):
    assert spans(later, "LOT RD") == [(49, 53)]
    assert said(later, "ali", "LOT RD", "esn") == {51: "202", 61: "101"}


def test_houses_behind_a_boundary_beside_the_road_take_their_whole_side(later):
    assert (lengths(later, "DEEP RD"), spans(later, "DEEP RD")) == ([200], [(1, 99)])


def test_a_telephone_in_a_gap_of_the_roads_stays_valid_and_the_other_rows_end_on_the_road(later):
    assert rows(later, "GAP ST") == [
        "GAP ST,1,40,B,ADA,101",
        "GAP ST,50,50,B,ADA,101",
        "GAP ST,61,99,B,ADA,202",
        "GAP ST,100,150,B,ADA,101",
    ]


def test_a_segment_in_pieces_goes_with_most_of_its_length_and_is_pointed_out(change, later):
    assert spans(later, "FORK ST") == [(1, 99), (2, 98)]
    assert change.remarks == "Split these segments by hand, as each is not one line: 5."


def test_an_old_disagreement_is_left_alone_unless_it_is_asked_for(ada, newer, later):
    assert said(later, "points", "WRONG RD", "esn") == {5: "303"}
    only = made(ada, follow_boundaries(ada, newer, everywhere=True, out_of="303"))
    assert (said(only, "points", "WRONG RD", "esn"), spans(only, "OAK ST")) == ({5: "101"}, [])


def test_with_no_earlier_boundaries_it_says_so_and_can_be_confined_to_a_zone(ada):
    assert follow_boundaries(ada).remarks.startswith("No earlier boundaries are known")
    with pytest.raises(InputError, match="Nothing has to move"):
        follow_boundaries(ada, into="0202")
    with pytest.raises(InputError, match=r"No polygon has the ESN or community 9\. They have 101, 202"):
        follow_boundaries(ada, into="9")


def test_the_carriers_follow_a_gis_that_is_already_done(tmp_path, ada):
    roads = [
        road("OAK ST", (1, 49), (2, 48), ((0, 0), (100, 0))),
        road("OAK ST", (51, 99), (50, 98), ((100, 0), (200, 0)), "202"),
    ]
    today = county(tmp_path, ["5,OAK ST", "95,OAK ST"], ["OAK ST,1,99,B"], roads=roads, esn_zones=zones(ANNEXED))
    earlier = read_boundaries(ada.inputs.gis.gis[0], today.gis)
    later = made(today, follow_boundaries(today, changed=own_boundaries(today.gis).changed_since(earlier)))
    assert rows(later, "OAK ST") == ["OAK ST,1,49,B,ADA,101", "OAK ST,50,99,B,ADA,202"]
    assert said(later, "ali", "OAK ST", "esn") == {5: "101", 95: "202"}


def test_community_polygons_change_only_the_community(tmp_path):
    today = county(tmp_path, ["95,OAK ST"], ["OAK ST,1,99,B"], roads=[road("OAK ST")])
    towns = write_layer(tmp_path / "towns.gpkg", "towns", [area(99, -100, 400, 100, MSAGComm="BEA")])
    later = made(today, follow_boundaries(today, towns))
    assert rows(later, "OAK ST") == ["OAK ST,1,49,B,ADA,101", "OAK ST,50,99,B,BEA,101"]
    with pytest.raises(InputError, match="The GIS has no polygons"):
        follow_boundaries(today)


def test_where_polygons_overlap_nothing_is_guessed(tmp_path):
    both = [area(-500, -500, 500, 500, ESN="202"), area(-100, -100, 400, 100, ESN="303")]
    today = county(tmp_path, roads=[road("OAK ST")], points=[point(5, "OAK ST")], esn_zones=both)
    with pytest.raises(InputError, match=r"Nothing can be moved.*polygons overlap.*5 OAK ST"):
        follow_boundaries(today)


def test_roads_that_take_their_zones_from_the_polygons_are_only_split(tmp_path, newer):
    plain = {name: value for name, value in road("OAK ST", line=((-100, 0), (200, 0))).items() if "ESN" not in name}
    today = county(tmp_path, ["5,OAK ST", "95,OAK ST"], ["OAK ST,1,99,B"], roads=[plain], esn_zones=zones(ANNEXED))
    later = made(today, follow_boundaries(today))
    assert (lengths(later, "OAK ST"), said(later, "ali", "OAK ST", "esn")) == ([199, 101], {5: "101", 95: "202"})
    other = write_layer(tmp_path / "other.gpkg", "esn", zones(shapely.box(0, -50, 50, 50)))
    with pytest.raises(InputError, match="take their zones from the GIS's own polygons"):
        follow_boundaries(today, other)


def test_a_street_that_would_be_harmed_is_left_out_and_named(tmp_path, newer):
    """One address is on two overlapping segments, of which only one is annexed."""
    roads = [
        road("TWIN ST", line=((200, 0), (300, 0))),
        road("TWIN ST", line=((-300, 0), (-200, 0))),
        road("OAK ST", line=line(200)),
    ]
    points = [point("5", "TWIN ST", (210, 15), SUFFIX="A"), point("5", "TWIN ST", (-290, 15), SUFFIX="B")]
    today = county(tmp_path, ["5,TWIN ST,ADA,101,A", "5,TWIN ST,ADA,101,B"], roads=roads, points=points)
    change = follow_boundaries(today, newer, into="202")
    later = made(today, change)
    assert "would make matching records fail: TWIN ST." in change.remarks
    assert (spans(later, "TWIN ST"), spans(later, "OAK ST")) == ([], [(50, 98), (51, 99)])


def test_paris_annexes_a_strip_of_henry_county(shared, tmp_path):
    henry = shared / "henry-tn"
    today = read_snapshot(Inputs(gis=GisFiles(gis=(henry,)), ali=(henry / "ali.csv",), msag=(henry / "msag.csv",)))
    about, table = pyogrio.raw.read_arrow(henry / "esn_area.shp")
    geometry = table.column_names[-1]
    *others, city = shapely.make_valid(shapely.from_wkb(table[geometry].to_pylist()), method="structure")
    city |= city.buffer(2000) & shapely.box(city.centroid.x, 0, 1e7, 1e7)  # feet, to the east
    table = table.set_column(
        table.num_columns - 1, geometry, pa.array(shapely.to_wkb([*(each - city for each in others), city]))
    )
    path = tmp_path / "newer.gpkg"
    pyogrio.raw.write_arrow(table, str(path), geometry_name=geometry, geometry_type="Unknown", crs=about["crs"])

    change = follow_boundaries(today, path)
    later = made(today, change)
    assert "Left alone" not in change.remarks
    x, y = today.points[["x", "y"]].to_numpy().T
    was, now = (each.at(x, y) for each in (own_boundaries(today.gis), read_boundaries(path, today.gis)))
    assert (was != now).sum() > 100
    assert (later.points.esn[was != now] == "123").mean() > 0.99
    assert (later.points.esn[was == now] != today.points.esn[was == now]).sum() <= 2
    assert (later.records(Source.ALI).esn != today.records(Source.ALI).esn).sum() > 100
