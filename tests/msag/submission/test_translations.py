"""From each standard to itself, and to every other."""

from datetime import UTC, datetime
from itertools import product

import pytest
import shapely

from geocoder.gis.kinds import SHAPES
from geocoder.gis.profiles import built_in, profile_named
from msag.submission.allowed import allowed_words
from msag.writing.submission import write_geopackage
from tests.counties import area, block, gis_of, point, road
from tests.msag.submission.submitted import AGENCY, exported, read, to_do, translated, unlisted

SOME_SHAPE = {
    "point": shapely.Point(9, 9),
    "line": shapely.LineString([(0, 0), (9, 0)]),
    "polygon": shapely.box(0, 0, 9, 9),
}
SOME_VALUE = {
    "text": "07 deSoto",
    "integer": 7,
    "decimal": 36.123456789012,
    "date": datetime(2020, 1, 2, 3, tzinfo=UTC),
}


def filled(profile, kind):
    """A feature with something in each of a standard's fields."""
    layer = profile.layers[kind]
    feature = {}
    for name, rule in layer.fields.items():
        words = allowed_words(profile, rule) if rule.type == "text" else []
        feature[name] = words[0] if words else SOME_VALUE[rule.type]
        if rule.role == "id":
            template = "urn:emergency:uid:gis:{layer}:{local}:{agency}" if layer.id_format else profile.id_template
            agency = "HENRY" if template.startswith("{agency}") else AGENCY
            feature[name] = template.format(layer=layer.id_prefix, local="007", agency=agency)
    return feature


@pytest.mark.parametrize("name", built_in())
def test_every_field_of_a_standard_goes_out_unchanged(tmp_path, name):
    profile = profile_named(name)
    features = {kind: filled(profile, kind) for kind in ("roads", "points", "zones", "fire") if kind in profile.layers}
    layers = {
        profile.layers[kind].name: [each | {"shape": SOME_SHAPE[SHAPES[kind]]}] for kind, each in features.items()
    }
    written = translated(gis_of(tmp_path, name, **layers), name)
    assert {kind: written[kind].fields.to_pylist()[0] for kind in features} == features


@pytest.fixture(scope="module")
def counties(tmp_path_factory):
    """One county, in each standard's schema."""
    folder = tmp_path_factory.mktemp("counties")
    roads = [road("N OAK ST", ID="7"), block("HWY 9 EXT", 1, ID="8")]
    points = [point(5, "N OAK ST", HOUSE_SUF="A", ID="1"), point(106, "HWY 9 EXT", ID="2")]
    own = gis_of(folder, roads=roads, points=points, zones=[area(-50, -50, 500, 50, ESN="101", LAW="Sheriff")])
    return {name: saved(folder / f"{name}.gpkg", translated(own, name), name) for name in built_in()}


def saved(path, layers, profile):
    write_geopackage(path, {layer.name: layer.output for layer in layers.values() if len(layer.fields)}, {})
    return read(path, profile)


@pytest.mark.parametrize(("source", "target"), [pair for pair in product(built_in(), repeat=2) if "nena" in pair])
def test_addresses_survive_from_one_standard_to_another(counties, tmp_path, source, target):
    points = translated(counties[source], target)["points"]
    addresses = saved(tmp_path / "state.gpkg", {"points": points}, target).points.features
    assert addresses[["number", "suffix", "street", "esn", "community"]].values.tolist() == [
        [5, "A", "N OAK ST", "101", "ADA"],
        [106, "", "HWY 9 EXT", "101", "ADA"],
    ]


@pytest.mark.parametrize(("source", "target"), [("oklahoma", "tennessee"), ("tennessee", "oklahoma")])
def test_a_translation_lists_what_remains_and_is_the_same_the_second_time(counties, tmp_path, source, target):
    path = exported(tmp_path / "state.gpkg", counties[source], target)
    assert any("ServiceURI is mandatory, but blank" in row[3] for row in to_do(path))
    assert unlisted(path, target) == []
    first, second = (translated(gis, target) for gis in (counties[source], read(path, target)))
    assert {kind: layer.output for kind, layer in second.items()} == {
        kind: layer.output for kind, layer in first.items()
    }


def test_points_without_roads_are_never_said_to_match_none(counties, tmp_path):
    layers = translated(counties["idaho"], "oklahoma")
    write_geopackage(tmp_path / "state.gpkg", {layer.name: layer.output for layer in layers.values()}, {})
    again = translated(read(tmp_path / "state.gpkg", "oklahoma"), "oklahoma")
    assert again["points"].fields["RCLMatch"].to_pylist() == [None, None]
    assert again["points"].output == layers["points"].output
