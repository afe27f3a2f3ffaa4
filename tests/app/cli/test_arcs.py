"""ArcGIS draws curves as true arcs, in centerlines and in zones."""

import json
import struct

import pandas as pd
import pyarrow as pa
import pyogrio.raw
import pytest
import shapely

from app.cli import main
from tests.counties import CRS, ali_file, metres, road


def circular(*corners):
    return struct.pack("<BII", 1, 8, len(corners)) + b"".join(struct.pack("<2d", *corner) for corner in corners)


def holding(kind, part):
    return struct.pack("<BII", 1, kind, 1) + part


HALF_CIRCLE = holding(11, holding(9, circular((0, 0), (100, 100), (200, 0))))  # a MultiCurve of a CompoundCurve
DISC = holding(12, holding(10, circular((-200, 0), (100, 300), (400, 0), (100, -300), (-200, 0))))


@pytest.fixture(params=["county.gpkg", "county.gdb"])
def gis(request, tmp_path):
    segment = {name: value for name, value in road("BEND RD").items() if name not in ("shape", "ESN_L", "ESN_R")}
    straight = shapely.MultiLineString([[(0, -50), (200, -50)]]).wkb
    for name, rows, shapes, kind in (
        ("roads", [segment, segment | {"STREET": "OAK ST"}], [HALF_CIRCLE, straight], "MultiLineString"),
        ("esn_areas", [{"ESN": "207"}], [DISC], "MultiPolygon"),
    ):
        path = tmp_path / request.param
        is_package = path.suffix == ".gpkg"
        pyogrio.raw.write_arrow(
            pa.Table.from_pylist(rows).append_column("geom", pa.array(shapes)),
            path,
            layer=name,
            driver="GPKG" if is_package else "OpenFileGDB",
            geometry_name="geom",
            geometry_type="Unknown" if is_package else kind,
            crs=CRS,
        )
    assert pyogrio.raw.read_arrow(path, layer="roads")[1].columns[-1][0].as_py()[1] == 11, "the arc was not stored"
    return path


def test_an_address_is_placed_along_the_arc_in_its_round_zone(gis, capsys):
    assert main(["geocode", "--gis", str(gis), "--json", "50 Bend Rd"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert metres(answer["longitude"], answer["latitude"]) == pytest.approx((100, 90), abs=1)
    assert answer["esn"] == "207"


def test_every_command_reads_arcs_and_a_corrected_copy_keeps_them(gis, tmp_path):
    ali = ali_file(tmp_path, "5,BEND RD,ADA,207")
    for command in (
        ["sync", "--ali", ali, "--csv", tmp_path, "--corrected", tmp_path],
        ["check", "--export", tmp_path / "standard.gpkg"],
        ["build-msag", "--out", tmp_path / "built.csv"],
    ):
        assert main([*map(str, command), "--gis", str(gis)]) == 0
    assert pd.read_csv(tmp_path / "ali_roads.csv").result.tolist() == ["match"]
    assert pd.read_csv(tmp_path / "built.csv").STREET.tolist() == ["BEND RD", "OAK ST"]
    copied = pyogrio.raw.read_arrow(tmp_path / "corrected_gis.gpkg", layer="roads")[1]["geom"]
    assert copied[0].as_py()[1] == 11
