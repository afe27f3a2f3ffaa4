import numpy as np
import pytest
import rasterio
from PIL import Image
from pyproj import CRS
from rasterio.control import GroundControlPoint

from app.backdrop.files import is_imagery
from app.backdrop.frames import Frame
from app.backdrop.geotiff import GeoTiff
from app.backdrop.imagery import Imagery, picture_of
from geocoder.network.ground import Ground
from parsing.columnar.progress import Cancelled
from parsing.errors import InputError
from tests.app.backdrop.pictures import (
    NORTHEAST,
    NORTHWEST,
    QUARTERS,
    SOUTHEAST,
    SOUTHWEST,
    UTM,
    encoded,
    placing,
    quarter_tiles,
    quarters,
    write_mbtiles,
    write_tiff,
)

GROUND = Ground(-88.3, 36.3)
CLEAR = None
pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")


def frame(scale=1.0):
    return Frame(GROUND, -20 * scale, 20 * scale, scale, 40, 40)


def around_the_spot(imagery, scale=1.0, away=2):
    """The colors to its northwest, northeast, southwest and southeast, rounded past what compression changes."""
    image = picture_of([imagery], frame(scale)).image
    near, far = 19 - away, 20 + away
    pixels = [image.getpixel(at) for at in ((near, near), (far, near), (near, far), (far, far))]
    return [tuple(round(value / 100) * 100 for value in pixel[:3]) if pixel[3] else CLEAR for pixel in pixels]


def grey(value, size=256):
    return np.full((3, size, size), value, np.uint8)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"compress": "lzw", "interleave": "band"},
        {"tiled": True, "compress": "jpeg", "bigtiff": "yes"},
        {"tiled": True, "compress": "deflate", "then": lambda tiff: tiff.build_overviews([2, 4])},
        {"crs": "EPSG:2274", "transform": placing("EPSG:2274", pixel=3)},
        {"crs": "EPSG:4326", "transform": placing("EPSG:4326", pixel=1e-5)},
        {"crs": "EPSG:3857"},
        {"crs": "EPSG:26716"},
    ],
    ids=["striped", "lzw", "jpeg", "pyramids", "feet", "degrees", "mercator", "nad27"],
)
def test_a_geotiff_falls_where_it_belongs_at_any_scale(tmp_path, options):
    imagery = Imagery(write_tiff(tmp_path / "año #1!.tif", **options))
    assert [around_the_spot(imagery, scale) for scale in (0.6, 3, 20)] == [QUARTERS] * 3


def test_a_turned_sheet_is_turned_back(tmp_path):
    turned = placing() @ rasterio.Affine.rotation(90, (128, 128))
    imagery = Imagery(write_tiff(tmp_path / "a.tif", transform=turned))
    assert around_the_spot(imagery) == [SOUTHWEST, NORTHWEST, SOUTHEAST, NORTHEAST]


def test_the_ground_beyond_a_sheet_and_its_nodata_are_clear(tmp_path):
    values = quarters()
    values[:, :128, :128] = 0
    imagery = Imagery(write_tiff(tmp_path / "a.tif", values, nodata=0))
    assert around_the_spot(imagery) == [CLEAR, *QUARTERS[1:]]
    assert around_the_spot(imagery, 10, away=15) == [CLEAR] * 4


def test_a_fourth_band_hides_a_pixel_only_where_it_is_zero(tmp_path):
    infrared = quarters()[:1] // 4
    imagery = Imagery(write_tiff(tmp_path / "a.tif", np.vstack([quarters(), infrared]), photometric="rgb", alpha="yes"))
    assert around_the_spot(imagery) == [NORTHWEST, CLEAR, CLEAR, SOUTHEAST]
    assert picture_of([imagery], frame()).image.getpixel((5, 5)) == (*NORTHWEST, 255)


def test_gray_sixteen_bit_and_paletted_sheets_have_their_colors(tmp_path):
    white, black = (300,) * 3, (0,) * 3
    deep = Imagery(write_tiff(tmp_path / "deep.tif", quarters()[:1].astype(np.uint16) * 20 + 500))
    assert around_the_spot(deep) == [white, black, black, white]
    colours = {0: (0, 100, 0), 200: (100, 0, 200)}
    paletted = write_tiff(tmp_path / "map.tif", quarters()[:1], then=lambda tiff: tiff.write_colormap(1, colours))
    assert around_the_spot(Imagery(paletted)) == [colours[200], colours[0], colours[0], colours[200]]


@pytest.mark.parametrize(("name", "form"), [("a.prj", "{}"), ("a.tif.aux.xml", "<PAMDataset><SRS>{}</SRS>")])
def test_a_plain_tiff_is_placed_by_the_files_beside_it(tmp_path, name, form):
    path = write_tiff(tmp_path / "a.tif", crs=None, transform=None)
    with pytest.raises(InputError, match=r"a\.tif does not say where on the ground"):
        Imagery(path)
    corner = placing(pixel=10)
    (tmp_path / "a.tfw").write_text(f"10\n0\n0\n-10\n{corner.c + 5}\n{corner.f - 5}\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"a\.tif does not name its coordinate system"):
        Imagery(path)
    (tmp_path / name).write_text(form.format(CRS(UTM).to_wkt("WKT1_ESRI")), encoding="utf-8")
    assert around_the_spot(Imagery(path), away=5) == QUARTERS


def test_pyramids_beside_a_sheet_are_read_when_zoomed_out(tmp_path):
    path = write_tiff(tmp_path / "a.tif", grey(100))
    write_tiff(tmp_path / "a.tif.ovr", quarters(128), crs=None, transform=None)
    imagery = Imagery(path)
    assert around_the_spot(imagery, 1) == [(100, 100, 100)] * 4
    assert around_the_spot(imagery, 3) == QUARTERS


def test_a_folder_is_one_picture_with_its_finest_sheets_on_top_and_its_bad_ones_named(tmp_path):
    (tmp_path / "town").mkdir()
    write_tiff(tmp_path / "town" / "fine.TIF", grey(100, 64), transform=placing(size=64, at=(-32, 32)))
    write_tiff(tmp_path / "wide.tif", transform=placing(pixel=2))
    (tmp_path / "notes.tif").write_text("to do", encoding="utf-8")
    imagery = Imagery(tmp_path)
    assert around_the_spot(imagery) == [(100, 100, 100), *QUARTERS[1:]]
    assert [problem.split(",")[0] for problem in imagery.problems] == ["notes.tif is not a TIFF"]


def test_only_the_window_in_view_is_read_and_a_far_view_only_once(tmp_path, monkeypatch):
    write_tiff(tmp_path / "here.tif")
    write_tiff(tmp_path / "there.tif", transform=placing(at=(5000, 0)))
    imagery = Imagery(tmp_path)
    reads = []
    read = GeoTiff.read
    monkeypatch.setattr(GeoTiff, "read", lambda *given: reads.append(given) or read(*given))
    for scale in (1, 20, 30):
        around_the_spot(imagery, scale)
    assert [(sheet.path.name, max(size) < 50) for sheet, _, size, _ in reads] == [("here.tif", True)] * 2
    assert max(reads[0][1].size) < 50


def test_reading_can_be_called_off(tmp_path):
    def check():
        raise Cancelled

    with pytest.raises(Cancelled):
        picture_of([Imagery(write_tiff(tmp_path / "a.tif"))], frame(), check)


def test_a_sheet_that_vanishes_leaves_a_gap_and_says_why(tmp_path):
    imagery = Imagery(write_tiff(tmp_path / "a.tif"))
    (tmp_path / "a.tif").unlink()
    assert "a.tif was not found" in picture_of([imagery], frame()).problem


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
def test_mbtiles_fall_where_they_belong_at_any_scale(tmp_path, kind):
    tiles = [*quarter_tiles(16, kind), *quarter_tiles(17, kind)]
    imagery = Imagery(write_mbtiles(tmp_path / "año #1.mbtiles", tiles))
    assert [around_the_spot(imagery, scale) for scale in (0.8, 3, 20)] == [QUARTERS] * 3


def test_mbtiles_may_be_a_view_and_a_gap_in_one_zoom_is_filled_from_another(tmp_path):
    lone = [next(quarter_tiles(19))]
    view = "CREATE VIEW tiles AS SELECT * FROM images"
    imagery = Imagery(write_mbtiles(tmp_path / "a.mbtiles", [*quarter_tiles(17), *lone], "images", view))
    assert around_the_spot(imagery, 0.2, away=8) == QUARTERS


def with_bounds(path, bounds):
    metadata = f"CREATE TABLE metadata (name, value); INSERT INTO metadata VALUES ('bounds', {bounds})"
    return Imagery(write_mbtiles(path, [*quarter_tiles(14, "JPEG"), *quarter_tiles(17, "JPEG")], then=metadata))


def test_mbtiles_are_clear_beyond_their_declared_bounds(tmp_path):
    imagery = with_bounds(tmp_path / "a.mbtiles", "'-88.31, 36.3, -88.3, 36.31'")
    assert [around_the_spot(imagery, scale) for scale in (0.8, 20)] == [[NORTHWEST, CLEAR, CLEAR, CLEAR]] * 2


@pytest.mark.parametrize("bounds", ["NULL", "'1,2,3'", "'nan,nan,nan,nan'", "'0,0,1,1'", "'-180,-90,180,90'"])
def test_bounds_that_say_nothing_of_the_tiles_hide_none(tmp_path, bounds):
    assert around_the_spot(with_bounds(tmp_path / "a.mbtiles", bounds)) == QUARTERS


def placed_by_control_points(path):
    corners = [GroundControlPoint(row, column, column, -row) for row in (0, 256) for column in (0, 256)]
    write_tiff(path, transform=None, gcps=corners)


def georeferenced_in_arcgis(path):
    write_tiff(path, crs=None, transform=None)
    path.with_suffix(".tif.aux.xml").write_text("<GeodataXform><SourceGCPs/></GeodataXform>", encoding="utf-8")


def cut_short(path):
    path.write_bytes(write_tiff(path).read_bytes()[:50_000])


def tiles_of(data):
    return lambda path: write_mbtiles(path, [(1, 0, 0, data)])


@pytest.mark.parametrize(
    ("name", "write", "words"),
    [
        ("a.tif", lambda path: None, "was not found"),
        ("a.tif", placed_by_control_points, "is placed by control points, and must be warped"),
        ("a.tif", georeferenced_in_arcgis, "is placed by control points"),
        ("a.tif", lambda path: path.touch(), "is not a TIFF"),
        ("a.tif", lambda path: path.write_bytes(b"II*\0" + b"\xff" * 99), "is damaged or was cut short"),
        ("a.tif", cut_short, "is damaged or was cut short"),
        ("a.tif", lambda path: write_tiff(path, crs="EPSG:4326", transform=placing()), "has coordinates that do not"),
        ("a.sid", lambda path: path.write_bytes(b"msid"), "is in a format that MSAG Sync does not read"),
        ("a", lambda path: path.mkdir(), "holds no imagery"),
        ("a.mbtiles", lambda path: path.write_bytes(b"tiles"), "is not an MBTiles file"),
        ("a.mbtiles", lambda path: write_mbtiles(path, []), "holds no tiles"),
        ("a.mbtiles", lambda path: write_mbtiles(path, [], "other"), "is damaged, or is not plain MBTiles"),
        ("a.mbtiles", lambda path: write_mbtiles(path, [(1, 9, "x", b"")]), "is damaged"),
        ("a.mbtiles", tiles_of(b"\x1f\x8b\x08"), "holds vector tiles"),
        ("a.mbtiles", tiles_of("text"), "is damaged"),
        ("a.mbtiles", tiles_of(encoded(Image.new("1", (9, 9)), "BMP")), "is damaged"),
        ("a.mbtiles", tiles_of(encoded(Image.new("1", (3000, 9)))), "is damaged"),
    ],
)
def test_bad_imagery_is_named_with_what_is_wrong(tmp_path, name, write, words):
    write(tmp_path / name)
    with pytest.raises(InputError, match=f"{name} {words}"):
        Imagery(tmp_path / name)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["a.tif", "a.tfw", "readme.txt", "tile_index.shp", "tile_index.dbf"], True),
        (["north/a.mbtiles"], True),
        (["plat.tif", "county.gpkg"], False),
        (["plat.tif", "county.gdb/gdb"], False),
        (["a.tif", "b.tif", "march/ali.csv"], False),
        ([], False),
    ],
)
def test_a_folder_is_imagery_only_if_it_holds_nothing_to_compare(tmp_path, names, expected):
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert is_imagery(tmp_path) is expected
