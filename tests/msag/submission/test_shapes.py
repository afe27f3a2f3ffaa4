import pyarrow as pa
import pyogrio.raw
import pytest
import shapely

from msag.submission.shapes import geometry_type, shapes_in
from tests.msag.submission.submitted import read, rows, translated

PARIS = "1163000.123456789 728000.5"  # Tennessee, in State Plane feet


def county(folder, wkt, kind, **fields):
    wkb = shapely.to_wkb(shapely.from_wkt(wkt), flavor="iso")
    table = pa.Table.from_pylist([{"STREET": "OAK ST", **fields, "geom": wkb}])
    name = "points" if "Point" in kind else "roads"
    path = folder / "county.gpkg"
    pyogrio.raw.write_arrow(table, path, layer=name, geometry_name="geom", geometry_type=kind, crs="EPSG:2274")
    return read(path)


@pytest.mark.filterwarnings("ignore:Measured")
@pytest.mark.parametrize(
    ("ordinates", "values", "declared"),
    [("", "", "MultiLineString"), ("Z", "7", "MultiLineString Z"), ("ZM", "7 8", "Measured 3D MultiLineString")],
)
def test_coordinates_z_and_m_are_kept(tmp_path, ordinates, values, declared):
    corners = f"({PARIS} {values}, 1163500 728000 {values})"
    kind = declared.replace("Multi", "")
    layer = county(tmp_path, f"LINESTRING {ordinates} {corners}", kind, L_FROM=1, L_TO=9, R_FROM=2, R_TO=8).roads
    assert shapes_in(layer, "EPSG:2274")[0].wkb == shapely.from_wkt(f"MULTILINESTRING {ordinates} ({corners})").wkb
    moved = shapes_in(layer, "EPSG:4326")
    x, y, *rest = shapely.get_coordinates(moved, include_z="Z" in ordinates, include_m="M" in ordinates)[0]
    assert (x, y) == pytest.approx((-88.73, 36.30), abs=0.02)
    assert rest == list(map(float, values.split()))
    assert geometry_type("roads", moved, wants_z=False) == declared


def test_tennessees_points_are_in_state_plane_with_their_coordinates(tmp_path):
    layer = translated(county(tmp_path, f"POINT ({PARIS})", "Point", HOUSE_NUM=5), "tennessee")["points"]
    assert (layer.output.crs, rows(layer, "X_SP", "Y_SP")) == ("EPSG:2274", [(1163000.123, 728000.5)])


@pytest.mark.parametrize(("profile", "crs"), [("missouri", "EPSG:4979"), ("nena3", "EPSG:4326")])
def test_heights_are_labeled_as_the_standard_wants(tmp_path, profile, crs):
    gis = county(tmp_path, f"POINT Z ({PARIS} 7)", "Point Z", HOUSE_NUM=5)
    assert translated(gis, profile)["points"].output.crs == crs
