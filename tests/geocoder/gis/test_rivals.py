import pytest

from geocoder.gis.kinds import AmbiguousLayers
from tests.counties import block, gis_of, point

OAK = [block("OAK ST", at) for at in range(4)]
ELM = [block("ELM ST", at, y=5000) for at in range(4)]


def rivals(gis):
    return [each.layer.name for each in gis.left_out if each.why == "rival"]


def parts(layer):
    return [part.source.name for part in layer.parts]


@pytest.mark.parametrize("stale", ["Roads_old", "RoadsBackup", "Roads_2019_old", "Copy of Roads"])
def test_a_layer_that_is_marked_as_old_is_left_out_and_named(tmp_path, stale):
    gis = gis_of(tmp_path, **{stale: OAK + ELM, "RdCL": OAK})
    assert (parts(gis.roads), rivals(gis)) == (["RdCL"], [stale])


def test_layers_of_different_ground_are_parts_of_one_county(tmp_path):
    gis = gis_of(tmp_path, CityRoads=OAK, CountyRoads=ELM)
    assert (parts(gis.roads), rivals(gis)) == (["CityRoads", "CountyRoads"], [])


def test_a_selection_from_the_roads_is_left_out_and_named(tmp_path):
    gis = gis_of(tmp_path, MajorRoads=OAK[:2], Roads=OAK + ELM)
    assert (parts(gis.roads), rivals(gis)) == (["Roads"], ["MajorRoads"])


@pytest.mark.parametrize(
    "layers",
    [
        {"Roads": OAK + ELM, "Streets": OAK + ELM[:3]},
        {"Roads2025": OAK, "Roads2026": ELM},
        {"Addresses": [point(5, "OAK ST")], "Structures": [point(5, "OAK ST", at=(10, 90))]},
    ],
    ids=["two copies", "two years", "driveways and roofs"],
)
def test_a_choice_that_is_not_plain_is_left_to_the_user(tmp_path, layers):
    with pytest.raises(AmbiguousLayers, match=", county.gpkg/".join(layers)):
        gis_of(tmp_path, **layers)


def test_places_that_merely_have_addresses_are_not_more_points(tmp_path):
    school = {"HOUSE_NUM": 301, "STREET": "OAK ST", "PUPILS": 90, "shape": point(301, "OAK ST")["shape"]}
    gis = gis_of(tmp_path, AddressPoints=[point(5, "OAK ST")], Schools=[school])
    assert parts(gis.points) == ["AddressPoints"]
    assert [(each.name, each.why) for each in gis.left_out] == [("county.gpkg/Schools", "unused_layer")]


def test_a_neighbors_roads_are_not_a_part_of_the_county(tmp_path):
    assert parts(gis_of(tmp_path, Roads=OAK, AdjacentCountyRoads=ELM).roads) == ["Roads"]
