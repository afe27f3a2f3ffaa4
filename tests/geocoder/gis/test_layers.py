import dataclasses

import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from tests.counties import block, gis_of, point, write_layer


def keys_by_place(layer):
    return dict(zip(layer.features.longitude.round(6), layer.keys, strict=True))


def test_a_features_own_id_is_its_key(tmp_path):
    gis = gis_of(tmp_path, points=[point(5, "OAK ST", NGUID="A1"), point(7, "OAK ST", NGUID="A2")])
    assert gis.points.keys.tolist() == ["A1", "A2"]


@pytest.mark.parametrize("ids", [{}, {"NGUID": "same"}, {"NGUID": ""}])
def test_without_a_unique_id_a_key_follows_the_feature_when_the_layer_is_reordered(tmp_path, ids):
    points = [point(5, "OAK ST", **ids), point(5, "OAK ST", (390, 15), **ids), point(7, "OAK ST", **ids)]
    before = keys_by_place(gis_of(tmp_path, points=points).points)
    assert keys_by_place(gis_of(tmp_path, points=points[::-1]).points) == before
    assert len(set(before.values())) == 3


def test_an_object_id_is_no_key_because_an_export_numbers_it_anew(tmp_path):
    def numbered(rows):
        return [row | {"OBJECTID": at} for at, row in enumerate(rows, 1)]

    roads = [block("OAK ST", 0), block("OAK ST", 1)]
    before = gis_of(tmp_path, roads=numbered(roads)).roads
    assert before.features.id.tolist() == ["1", "2"]
    assert keys_by_place(gis_of(tmp_path, roads=numbered(roads[::-1])).roads) == keys_by_place(before)


def test_a_key_survives_another_format_and_coordinate_system(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 1)]
    shapefile = write_layer(tmp_path / "roads.shp", "roads", roads, "EPSG:2274")
    assert read_gis(GisFiles(roads=shapefile)).roads.keys.tolist() == gis_of(tmp_path, roads=roads).roads.keys.tolist()


def test_units_on_one_spot_are_told_apart_by_their_attributes_and_true_twins_are_counted(tmp_path):
    units = [point(5, "OAK ST", UNIT=unit) for unit in "ABB"]
    before = gis_of(tmp_path, points=units).points.keys.tolist()
    after = gis_of(tmp_path, points=units[::-1]).points.keys.tolist()
    assert after[2] == before[0]
    assert before[2] == before[1] + "#2"


def test_a_gis_cannot_be_changed_once_it_is_read(tmp_path):
    gis = gis_of(tmp_path, roads=[block("OAK ST", 0)])
    with pytest.raises(dataclasses.FrozenInstanceError):
        gis.roads.features = None
    with pytest.raises(TypeError):
        gis.layers["roads"] = None
