import numpy as np
import pyarrow as pa
import pyogrio.raw
import pytest
import shapely
from pyproj import CRS

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.reports.inputs import gis_notes
from parsing import InputError
from tests.counties import degrees, point, road, run_files, write_layer

FEET, METERS, DEGREES = "EPSG:2274", "EPSG:32136", "EPSG:4326"  # the first two are Tennessee's
KENTUCKY_SOUTH = "EPSG:2247"


def labeled(folder, name, true, label):
    row = road("OAK ST") if name == "roads" else point(5, "OAK ST")
    prj = write_layer(folder / f"{name}.shp", name, [row], true).with_suffix(".prj")
    prj.write_text(CRS(label).to_wkt("WKT1_ESRI"), encoding="utf-8") if label else prj.unlink()


def read(folder, crs=None):
    return read_gis(GisFiles(gis=(folder,), crs=crs))


def is_in_place(gis):
    places = [layer.features[["longitude", "latitude"]].to_numpy() for layer in gis.layers.values()]
    return np.allclose(places, degrees(50, 0), atol=0.002)


def said(gis):
    return " ".join(note.detail for note in gis_notes(gis, brief=True))


@pytest.mark.parametrize(
    ("true", "label", "fault"),
    [
        (DEGREES, FEET, "they look like degrees"),
        (FEET, DEGREES, "they are not a longitude and a latitude"),
        ("EPSG:3857", FEET, "far outside"),
        ("EPSG:26916", FEET, "far outside"),
        (FEET, "EPSG:3857", "far outside"),
    ],
)
def test_coordinates_that_do_not_fit_their_system_are_refused_until_the_true_one_is_given(tmp_path, true, label, fault):
    labeled(tmp_path, "roads", true, label)
    with pytest.raises(InputError, match=rf"roads\.shp do not fit .*{fault}.* --crs"):
        read(tmp_path)
    assert is_in_place(read(tmp_path, true))


@pytest.mark.parametrize("beside", [None, DEGREES, FEET])
def test_a_wrong_system_that_looks_right_is_overridden_and_that_is_said(tmp_path, beside):
    labeled(tmp_path, "roads", FEET, KENTUCKY_SOUTH)
    if beside:
        labeled(tmp_path, "points", beside, beside)
    gis = read(tmp_path, FEET)
    assert is_in_place(gis)
    assert said(gis).count("read in the coordinate system that you gave, NAD83 / Tennessee (ftUS)") == 1


def test_a_system_given_for_a_layer_without_one_leaves_the_others_alone(tmp_path):
    labeled(tmp_path, "roads", KENTUCKY_SOUTH, KENTUCKY_SOUTH)
    labeled(tmp_path, "points", FEET, None)
    assert is_in_place(read(tmp_path, FEET))


def test_a_system_that_would_pull_the_layers_apart_is_not_used_and_that_is_said(tmp_path):
    labeled(tmp_path, "roads", KENTUCKY_SOUTH, KENTUCKY_SOUTH)
    labeled(tmp_path, "points", DEGREES, DEGREES)
    gis = read(tmp_path, FEET)
    assert is_in_place(gis) and "EPSG:2274 was not used" in said(gis)


@pytest.mark.parametrize(("given", "message"), [(DEGREES, "that was given"), ("state plane", "'state plane', given")])
def test_a_given_system_that_cannot_be_right_is_refused(tmp_path, given, message):
    labeled(tmp_path, "roads", FEET, None)
    with pytest.raises(InputError, match=message):
        read(tmp_path, given)


def test_a_system_may_be_used_far_from_home_if_the_user_confirms_it(tmp_path):
    labeled(tmp_path, "roads", "EPSG:26913", "EPSG:26913")
    with pytest.raises(InputError, match="far outside"):
        read(tmp_path)
    assert is_in_place(read(tmp_path, "EPSG:26913"))


@pytest.mark.parametrize(("crs", "is_coarse"), [("EPSG:2204", True), ("EPSG:4267", True), (FEET, False)])
def test_a_coarse_datum_shift_is_noted(tmp_path, crs, is_coarse):
    labeled(tmp_path, "roads", crs, crs)
    gis = read(tmp_path)
    assert is_in_place(gis)
    assert ("shifted to WGS84 only to within" in said(gis)) == is_coarse


def write_degrees(path, name, row, shape):
    fields = {header: [value] for header, value in row.items() if header != "shape"}
    table = pa.table(fields | {"geom": [shape.wkb]})
    pyogrio.raw.write_arrow(
        table, str(path), layer=name, geometry_name="geom", geometry_type=shape.geom_type, crs=DEGREES
    )


@pytest.mark.parametrize("east_end", [-179.999, 180.001])
def test_a_road_may_cross_the_antimeridian(tmp_path, east_end):
    path = tmp_path / "islands.gpkg"
    write_degrees(path, "roads", road("OAK ST"), shapely.LineString([(179.999, 52), (east_end, 52)]))
    write_degrees(path, "points", point(75, "OAK ST"), shapely.Point(-179.9995, 52.0001))
    run = run_files(path)
    assert run.snapshot.gis.centerlines.lengths[0] == pytest.approx(137, abs=1)
    assert run.snapshot.compare(next(iter(run.outcomes))).result.tolist() == ["match"]


def test_latitudes_that_stand_for_longitudes_are_refused(tmp_path):
    write_degrees(tmp_path / "points.gpkg", "points", point(5, "OAK ST"), shapely.Point(36.3, -88.3))
    with pytest.raises(InputError, match="not a longitude and a latitude"):
        read(tmp_path)
