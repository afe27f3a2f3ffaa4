import json

import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from parsing import InputError
from tests.counties import degrees, road

ROAD = {name: value for name, value in road("CAÑON ST").items() if name != "shape"}
PATH = {"paths": [[degrees(0, 0), degrees(200, 0)]]}


def written(path, *features, encoding="utf-8", **more):
    listed = [{"attributes": attributes, "geometry": geometry} for attributes, geometry in features]
    document = {"spatialReference": {"wkid": 4326}, "features": listed} | more
    path.write_text(json.dumps(document, ensure_ascii=False), encoding=encoding)
    return path


def read(path):
    return read_gis(GisFiles(gis=(path,)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_roads_are_read_in_any_encoding(tmp_path, encoding):
    written(tmp_path / "roads.json", (ROAD, PATH), encoding=encoding)
    gis = read(tmp_path)
    assert gis.sides[["street", "low", "high"]].values.tolist() == [["CAÑON ST", 1, 99], ["CAÑON ST", 2, 98]]
    assert gis.centerlines.lengths[0] == pytest.approx(200, abs=0.05)


def test_points_keep_their_ids_domains_and_odd_values(tmp_path):
    fields = [
        {"name": "OBJECTID", "type": "esriFieldTypeOID"},
        {"name": "HOUSE_NUM", "type": "esriFieldTypeInteger"},
        {"name": "PREDIR", "type": "esriFieldTypeSmallInteger", "domain": {"codedValues": [{"code": 1, "name": "N"}]}},
    ]
    rows = [
        ({"OBJECTID": 70, "HOUSE_NUM": 5, "PREDIR": 1, "STREET": "OAK ST"}, {"x": -9829511, "y": 4341983}),
        ({"OBJECTID": 90, "HOUSE_NUM": "7A", "PREDIR": None, "STREET": "OAK ST"}, {"x": "NaN", "y": "NaN"}),
    ]
    points = read(written(tmp_path / "points.json", *rows, fields=fields, spatialReference={"wkid": 102100})).points
    assert points.features[["id", "number", "suffix", "street"]].values.tolist() == [
        ["70", 5, "", "N OAK ST"],
        ["90", 7, "A", "OAK ST"],
    ]
    assert (points.features.longitude[0], points.unusable) == (pytest.approx(-88.3, abs=1e-4), 1)


def test_a_ring_inside_another_is_a_hole(tmp_path):
    def ring(size):
        return [degrees(x * size, y * size) for x, y in ((-1, -1), (-1, 1), (1, 1), (1, -1), (-1, -1))]

    written(tmp_path / "roads.json", (ROAD, PATH))
    written(tmp_path / "esn.json", ({"ESN": 101}, {"rings": [ring(100), ring(50)]}))
    assert read(tmp_path).layers["zones"].shapes[0].area == pytest.approx(200**2 - 100**2, rel=0.001)


@pytest.mark.parametrize(
    ("geometry", "more", "message"),
    [
        (PATH, {"exceededTransferLimit": True}, "only the first features"),
        ({"curvePaths": [[[0, 0], {"c": [[2, 0], [1, 1]]}]]}, {}, "true arcs"),
        ({"paths": 7}, {}, "damaged"),
        (PATH, {"spatialReference": {}}, "no coordinate system"),
        (PATH, {"spatialReference": {"wkt": "+init=other.txt:1"}}, "links to its coordinate system"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(tmp_path, geometry, more, message):
    with pytest.raises(InputError, match=message):
        read(written(tmp_path / "roads.json", (ROAD, geometry), **more))


def test_a_line_with_a_corner_that_is_no_number_is_counted_as_unusable(tmp_path):
    broken = {"paths": [[[float("nan"), 36.3], *PATH["paths"][0]]]}
    assert read(written(tmp_path / "roads.json", (ROAD, PATH), (ROAD, broken))).roads.unusable == 1


def test_a_file_that_was_cut_short_is_refused(tmp_path):
    path = written(tmp_path / "roads.json", (ROAD, PATH))
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="cut short"):
        read(path)
