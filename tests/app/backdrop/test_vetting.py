"""Each file here points at another local one. The sheet is gray, and the other's colors must never show."""

import subprocess
import sys
from pathlib import Path

import pytest
import rasterio.shutil

from app.backdrop import vetting
from app.backdrop.imagery import Imagery, picture_of
from parsing.errors import InputError
from tests.app.backdrop.pictures import placing, quarter_tiles, quarters, write_mbtiles, write_tiff
from tests.app.backdrop.test_imagery import around_the_spot, frame, grey

GREY = [(100, 100, 100)] * 4


@pytest.fixture
def other(tmp_path):
    return write_tiff(tmp_path / "other.tif", quarters(128))


def test_a_vrt_named_tif_is_refused_even_if_it_is_swapped_in_later(tmp_path, other):
    path = write_tiff(tmp_path / "a.tif")
    imagery = Imagery(path)
    rasterio.shutil.copy(other, path, driver="VRT")
    with pytest.raises(InputError, match="not a TIFF, whatever its name says"):
        Imagery(path)
    assert "not a TIFF" in picture_of([imagery], frame()).problem


def vrt_as_pyramids(path, other):
    rasterio.shutil.copy(other, f"{path}.ovr", driver="VRT")


def aux_naming_pyramids(path, other):
    item = f'<Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">{other}</MDI></Metadata>'
    Path(f"{path}.aux.xml").write_text(f"<PAMDataset>{item}</PAMDataset>", encoding="utf-8")


def pyramids_naming_pyramids(path, other):
    write_tiff(f"{path}.ovr", grey(100, 200), then=lambda tiff: tiff.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=other))


@pytest.mark.parametrize("plant", [vrt_as_pyramids, aux_naming_pyramids, pyramids_naming_pyramids])
def test_a_side_file_that_points_elsewhere_is_not_followed(tmp_path, other, plant):
    path = write_tiff(tmp_path / "a.tif", grey(100))
    plant(path, other)
    assert around_the_spot(Imagery(path), 4) == GREY


def test_a_tag_that_points_elsewhere_is_refused(tmp_path, other):
    path = write_tiff(tmp_path / "a.tif", then=lambda tiff: tiff.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=other))
    with pytest.raises(InputError, match="links to other files"):
        Imagery(path)


def test_a_coordinate_system_that_names_a_file_is_refused(tmp_path, other):
    path = write_tiff(tmp_path / "a.tif", crs=None, transform=placing())
    wkt = f'PROJCS["x",EXTENSION["PROJ4","+proj=utm +zone=16 +nadgrids={other}"]]'
    (tmp_path / "a.prj").write_text(wkt, encoding="utf-8")
    with pytest.raises(InputError, match="links to other files"):
        Imagery(path)


def test_a_tile_too_large_to_unpack_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(vetting, "_LARGEST_BLOCK", 1000)
    with pytest.raises(InputError, match="pieces too large"):
        Imagery(write_tiff(tmp_path / "a.tif", tiled=True))


@pytest.mark.parametrize(
    "query",
    [
        "SELECT zoom_level, tile_column, tile_row, coalesce(tile_data, 0) AS tile_data FROM t",
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT t.* FROM t, n",
        "SELECT a.* FROM t a, t b, t c, t d, t e, t f WHERE a.tile_row + b.tile_row + c.tile_row + d.tile_row"
        " + e.tile_row + f.tile_row < 0",
        "SELECT t.* FROM t, pragma_database_list",
    ],
    ids=["a function", "no end", "too long", "a pragma"],
)
def test_an_mbtiles_view_may_only_read_and_only_for_a_while(tmp_path, monkeypatch, query):
    monkeypatch.setattr(vetting, "_MOST_STEPS", 10_000)
    path = write_mbtiles(tmp_path / "a.mbtiles", quarter_tiles(17), "t", f"CREATE VIEW tiles AS {query}")
    with pytest.raises(InputError, match="not plain MBTiles"):
        Imagery(path)


def test_reading_changes_no_file_and_leaves_none(tmp_path):
    paths = [write_tiff(tmp_path / "a.tif"), write_mbtiles(tmp_path / "a.mbtiles", quarter_tiles(17))]
    before = {path: path.read_bytes() for path in paths}
    around_the_spot(Imagery(tmp_path))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_raster_library_loads_only_when_there_is_imagery():
    code = "import sys, app.window.main, app.cli.sync; print('rasterio' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3]).strip() == b"False"
