import pytest
import shapely

from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from tests.counties import degrees
from tests.msag.changes.test_applying import applied, cells, key, snapshot_of

NAME = {"LSt_PreDir": "", "LSt_Name": "OAK", "LSt_Typ": "ST", "LSt_PosDir": ""}
POINT = {"NGUID": "1@x.gov", "AddNum_Pre": "", "Add_Number": 5, "AddNum_Suf": "", **NAME, "MSAGComm": "ADA"}
RANGES = {"AdNumPre_L": "", "FromAddr_L": 1, "ToAddr_L": 99, "FromAddr_R": 2, "ToAddr_R": 98}


@pytest.fixture(scope="module")
def standard(tmp_path_factory):
    roads = [{"NGUID": "2@x.gov", **RANGES, **NAME, "shape": shapely.LineString([(0, 0), (200, 0)])}]
    points = [POINT | {"shape": shapely.Point(10, 15)}]
    return snapshot_of(tmp_path_factory.mktemp("standard"), roads=roads, points=points)


def stored(snapshot, source, *headers):
    return [snapshot.gis.layers[source].stored.fields[header][-1].as_py() for header in headers]


def test_a_new_points_parts_go_into_standard_columns_that_were_empty(standard):
    values = {Field.STREET: "N ELM AVE W", Field.NUMBER: "N7", Field.SUFFIX: "A"}
    shape = {Field.SHAPE: shapely.Point(degrees(14, 15)).wkt}
    after, _ = applied(standard, *Edit.insert(Source.POINTS, "+", values | shape))
    parts = stored(after, Source.POINTS, "AddNum_Pre", "Add_Number", "AddNum_Suf", *NAME)
    assert parts == ["N", 7, "A", "N", "ELM", "AVE", "W"]
    read = after.gis.address_points[["prefix", "number", "suffix", "street"]].to_numpy().tolist()
    assert read == [["", 5, "", "OAK ST"], ["N", 7, "A", "N ELM AVE W"]]


def test_so_do_those_of_a_changed_segment(standard):
    changes = [(Field.STREET, "OAK ST", "S OAK ST"), (Field.FROM_LEFT, "1", "W1"), (Field.TO_LEFT, "99", "W99")]
    after, _ = applied(standard, *(Edit.set(Source.ROADS, key(standard, Source.ROADS), *each) for each in changes))
    assert stored(after, Source.ROADS, "LSt_PreDir", "LSt_Name", "AdNumPre_L", "ToAddr_L") == ["S", "OAK", "W", 99]
    assert after.gis.segments[["street", "prefix_left"]].to_numpy().tolist() == [["S OAK ST", "W"]]


@pytest.mark.parametrize(
    ("header", "other", "written"),
    [
        pytest.param("HOUSE_SUF", "7,,,ELM ST", ["5", "A", "N", "OAK ST"], id="into the empty columns"),
        pytest.param("HOUSE_SUF", "7B,,,S ELM ST", ["5 A", "", "", "N OAK ST"], id="unless the file never uses them"),
        pytest.param("SUFFIX", "7,,,ELM ST", ["5 A", "", "N", "OAK ST"], id="or a header could mean something else"),
    ],
)
def test_a_carriers_parts_go(tmp_path, header, other, written):
    before = snapshot_of(tmp_path, [(f"TN,NUMBER,{header},DIR,STREET", "5550000001,5,,,OAK ST", f"5550000002,{other}")])
    changes = [(Field.STREET, "OAK ST", "N OAK ST"), (Field.SUFFIX, "", "A")]
    after, _ = applied(before, *(Edit.set(Source.ALI, key(before, Source.ALI), *each) for each in changes))
    assert cells(after, Source.ALI)[0][1:] == written
    assert after.records(Source.ALI)[["number", "suffix", "street"]].iloc[0].tolist() == [5, "A", "N OAK ST"]


def test_without_a_column_for_the_direction_the_type_still_has_its_own(tmp_path):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET,ST_TYPE", "5550000001,5,OAK,ST")])
    after, _ = applied(before, Edit.set(Source.ALI, key(before, Source.ALI), Field.STREET, "OAK ST", "N OAK AVE"))
    assert cells(after, Source.ALI)[0][2:] == ["N OAK", "AVE"]
