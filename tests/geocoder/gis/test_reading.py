import http.server
import json
import shutil
import sqlite3
import threading
from contextlib import closing

import pytest
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import profile_named
from geocoder.gis.reading import read_gis
from geocoder.gis.tables import Inactive
from parsing import InputError
from tests.counties import area, block, gis_of, point, road, write_gis, write_layer
from tests.msag.checks.planted import nena, oklahoma

LINE = shapely.LineString([(0, 0), (200, 0)])


def read(path, **options):
    return read_gis(GisFiles(gis=(path,), **options))


def sides(gis, *columns):
    return gis.sides[list(columns or ("street", "low", "high", "esn", "community"))].values.tolist()


@pytest.mark.parametrize("name", ["roads.shp", "roads.geojson", "county.gpkg", "county.gdb"])
@pytest.mark.parametrize("zipped", [False, True])
def test_every_format_reads_alike_in_any_coordinate_system(tmp_path, name, zipped):
    folder = tmp_path / "mis datos (año) #1"
    folder.mkdir()
    write_layer(
        folder / name,
        "roads",
        [road("CAÑON ST")],
        "EPSG:2274",
        **({"driver": "OpenFileGDB"} if name.endswith("gdb") else {}),
    )
    gis = read(tmp_path / shutil.make_archive(str(tmp_path / "all"), "zip", folder) if zipped else folder)
    assert sides(gis) == [["CAÑON ST", 1, 99, "101", "ADA"], ["CAÑON ST", 2, 98, "101", "ADA"]]
    assert gis.centerlines.lengths[0] == pytest.approx(200, abs=0.05)


NENA = {
    "FromAddr_L": 1,
    "ToAddr_L": 99,
    "FromAddr_R": 0,
    "ToAddr_R": 0,
    "Parity_L": "O",
    "Parity_R": "Z",
    "St_PreDir": "North",
    "St_Name": "Main",
    "St_PosTyp": "Street",
    "ESN_L": "00101",
    "MSAGComm_L": "Ada",
    "shape": LINE,
}
SCHEMAS = {
    "nena": NENA,
    "nena3": NENA | {"A1_L": "KS"},
    "missouri": NENA | {"State_L": "MO"},
    "kentucky": NENA | {"State_L": "KY", "LSt_PreDir": "N", "LSt_Name": "MAIN", "LSt_Type": "ST", "St_Name": "Other"},
    "oklahoma": {
        "Add_L_From": 1,
        "Add_L_To": 99,
        "Add_R_From": 0,
        "Add_R_To": 0,
        "Parity_L": "ODD",
        "PreDir": "NORTH",
        "Street": "MAIN",
        "StreetType": "STREET",
        "Esn_L": "101",
        "City_L": "UNINCORPORATED",
        "MSAGComm_L": "ADA",
        "shape": LINE,
    },
    "tennessee": {
        "OIRID": "X_1",
        "L_F_ADD": " 001",
        "L_T_ADD": "99.0",
        "R_F_ADD": "<Null>",
        "R_T_ADD": "-1",
        "PREDIR": "N",
        "NAME": "MAIN ",
        "TYPE": "ST",
        "ESN_L": "47101",
        "CITY_L": "ADA",
        "shape": LINE,
    },
}


@pytest.mark.parametrize("profile", SCHEMAS)
def test_each_standards_schema_is_recognized(tmp_path, profile):
    gis = gis_of(tmp_path, roads=[SCHEMAS[profile]])
    assert gis.profile.name == profile
    assert sides(gis) == [["N MAIN ST", 1, 99, "101", "ADA"], ["N MAIN ST", -1, -1, "", ""]]


def test_a_half_migrated_layer_is_read_by_its_filled_fields(tmp_path):
    empty = {name: 0 if isinstance(value, int) else "" for name, value in NENA.items()}
    assert sides(gis_of(tmp_path, roads=[empty | road("OAK ST")]))[0] == ["OAK ST", 1, 99, "101", "ADA"]


def test_only_features_without_a_legacy_name_are_abbreviated_and_they_are_counted(tmp_path):
    gis = gis_of(tmp_path, roads=[NENA | {"LSt_Name": "MAIN STREET"}, NENA | {"LSt_Name": ""}])
    assert gis.roads.features.street.tolist() == ["MAIN STREET", "N MAIN ST"]
    assert gis.roads.abbreviated == 1


def test_inactive_features_take_no_part_and_are_counted(tmp_path):
    marks = [
        {},
        {"STATUS": "Retired"},
        {"STATUS": "734"},
        {"SUBMIT": "N"},
        {"Expire": "2001-01-01"},
        {"Effective": "1/1/2999"},
        {"Expire": "1899-12-30"},
    ]
    gis = gis_of(tmp_path, roads=[block("OAK ST", at, **mark) for at, mark in enumerate(marks)])
    assert gis.roads.features.inactive.tolist() == [
        "",
        "retired",
        "proposed",
        "not for submission",
        "expired",
        "not yet effective",
        "",
    ]
    assert len(gis.sides) == 4 and set(gis.segments.inactive) == {"", *Inactive}


def test_a_layer_without_zone_fields_takes_them_from_the_areas(tmp_path):
    bare = {name: value for name, value in road("OAK ST").items() if name[:3] not in ("ESN", "COM")}
    gis = gis_of(
        tmp_path,
        roads=[bare],
        points=[point(2, "OAK ST", esn="")],
        esn=[area(-9, 0, 300, 99, ESN=7), area(-9, -99, 300, 0, ESN=8)],
    )
    assert sides(gis, "esn") == [["7"], ["8"]] and gis.points.features.esn.tolist() == ["8"]


def test_multipart_and_three_dimensional_lines_are_read(tmp_path):
    parts = shapely.MultiLineString([[(0, 0, 5), (100, 0, 5)], [(100, 0, 5), (200, 0, 5)]])
    write_layer(
        tmp_path / "roads.gpkg",
        "roads",
        [road("OAK ST", line=shapely.force_2d(parts))],
        geometry_type="MultiLineString Z",
    )
    assert read(tmp_path).roads.shapes[0].geom_type == "LineString"


@pytest.mark.parametrize(("version", "profile"), [("2.0a", "nena"), ("3.0", "nena3")])
def test_the_empty_nena_templates_are_recognized(shared, version, profile):
    gis = read(shared / "nena" / f"template_v{version}.gdb.zip")
    assert (gis.profile.name, gis.roads.source.name, gis.points.source.name) == (
        profile,
        "RoadCenterLine",
        "SiteStructureAddressPoint",
    )
    assert gis.roads.columns.chosen["legacy_type"] == "LSt_Typ"


@pytest.mark.parametrize(
    ("part", "keep", "message"),
    [
        ("prj", None, "roads.prj is missing"),
        ("shx", None, "roads.shx is missing"),
        ("dbf", 300, "roads.dbf is damaged"),
        ("shp", 120, "roads.shp is damaged"),
    ],
)
def test_an_incomplete_shapefile_says_which_part(tmp_path, part, keep, message):
    path = write_layer(tmp_path / "roads.shp", "roads", [road("OAK ST")], "EPSG:2274").with_suffix(f".{part}")
    path.write_bytes(path.read_bytes()[:keep]) if keep else path.unlink()
    with pytest.raises(InputError, match=message):
        read(tmp_path)
    if part == "prj":
        assert read(tmp_path, crs="EPSG:2274").centerlines.lengths[0] == pytest.approx(200, abs=0.05)


def test_a_truncated_geopackage_gets_a_message(tmp_path):
    path = write_gis(tmp_path, roads=[road("OAK ST")])
    path.write_bytes(path.read_bytes()[:9000])
    with pytest.raises(InputError, match=r"county\.gpkg .*damaged"):
        read(path)


def test_two_likely_road_layers_are_ambiguous_until_one_is_named(tmp_path):
    path = write_gis(tmp_path, roads_2023=[road("OAK ST")], roads_2024=[road("ELM ST")])
    with pytest.raises(InputError, match="More than one layer"):
        read(path)
    assert read(path, roads=path / "roads_2024").sides.street[0] == "ELM ST"


def test_a_missing_column_names_the_option_that_supplies_it(tmp_path):
    odd = road("OAK ST")
    odd["X7"] = odd.pop("L_TO") + 1  # of the other parity, so that nothing ties it to its side
    with pytest.raises(InputError, match=r"--field roads\.to_left=COLUMN"):
        gis_of(tmp_path, roads=[odd])
    assert read(tmp_path, fields={"roads.to_left": "x7"}).sides.high[0] == 100


@pytest.fixture
def server():
    """A web server of the test's own, which notes every request."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}/roads.geojson", requests
        running.shutdown()


@pytest.mark.parametrize("name", ["roads.shp", "roads.gpkg", "roads.geojson", "roads.vrt"])
def test_a_file_that_points_elsewhere_is_refused_whatever_it_is_called(tmp_path, server, name):
    url, requests = server
    (tmp_path / name).write_text(
        "<OGRVRTDataSource><OGRVRTLayer "
        f"name='roads'><SrcDataSource>/vsicurl/{url}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>",
        encoding="utf-8",
    )
    with pytest.raises(InputError):
        read(tmp_path / name)
    assert not requests


@pytest.mark.parametrize("key", ["crs", "CRS", r"\u0063rs"])
def test_geojson_cannot_fetch_its_coordinate_system(tmp_path, server, key):
    url, requests = server
    link = json.dumps({"type": "link", "properties": {"href": url}})
    (tmp_path / "roads.geojson").write_text(
        f'{{"type": "FeatureCollection", "{key}": {link}, "features": []}}', encoding="utf-8"
    )
    with pytest.raises(InputError, match="links to its coordinate system"):
        read(tmp_path / "roads.geojson")
    assert not requests


def test_a_geopackage_cannot_link_to_another_file(tmp_path):
    path = write_gis(tmp_path, roads=[road("OAK ST")])
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"CREATE VIEW other AS SELECT ogr_datasource_load_layers('{tmp_path / 'other.csv'}')")
    with pytest.raises(InputError, match="links to other files"):
        read(path)


def test_a_user_can_add_a_state_without_code(tmp_path):
    fields = {"A": "from_left", "B": "to_left", "C": "from_right", "D": "to_right", "E": "street"}
    (tmp_path / "mine.toml").write_text(
        'title = "Mine"\n[layers.roads]\nname = "R"\n[layers.roads.fields]\n'
        + "".join(f'{name} = {{ role = "{role}" }}\n' for name, role in fields.items()),
        encoding="utf-8",
    )
    gis = gis_of(
        tmp_path, str(tmp_path / "mine.toml"), roads=[{"A": 1, "B": 9, "C": 2, "D": 8, "E": "OAK", "shape": LINE}]
    )
    assert (gis.profile.title, sides(gis, "street", "high")) == ("Mine", [["OAK", 9], ["OAK", 8]])


def test_a_profile_extends_a_built_in_one_in_any_case_and_nothing_else(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('extends = "NENA"', encoding="utf-8")
    assert profile_named(str(path)).family == "nena"
    path.write_text('extends = "../tables/usps"', encoding="utf-8")
    with pytest.raises(InputError, match="not one of idaho, kentucky"):
        profile_named(str(path))


def test_a_geojson_feature_that_gdal_would_pass_over_is_reported(tmp_path):
    path = tmp_path / "roads.geojson"
    feature = {"type": "Feature", "properties": {}, "geometry": shapely.geometry.mapping(LINE)}
    features = [feature, feature | {"type": "feature"}]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    with pytest.raises(InputError, match="would be lost"):
        read(path)


@pytest.mark.parametrize(
    ("left", "number", "expected"),
    [
        pytest.param(("94-101", "94-199"), "94-96", ["94-", 96, ""], id="the ranges say so"),
        pytest.param(("1", "99"), "94-96", ["", 94, "96"], id="nothing does"),
        pytest.param(("1", "99"), "94-121", ["94-", 121, ""], id="the points say so"),
    ],
)
def test_a_hyphen_ends_a_prefix_only_where_the_county_numbers_so(tmp_path, left, number, expected):
    gis = gis_of(tmp_path, roads=[road("OAK ST", left, ("0", "0"))], points=[point(number, "OAK ST", (9, 9))])
    assert gis.address_points[["prefix", "number", "suffix"]].values.tolist() == [expected]


def test_a_side_whose_ends_have_two_prefixes_has_no_range(tmp_path):
    gis = gis_of(tmp_path, roads=[road("OAK ST", ("N1", "W99"), ("W2", "98"), AdNumPre_L="", AdNumPre_R="N")])
    assert gis.sides.high.tolist() == [-1, -1]


def test_a_feature_has_its_official_name_beside_its_legacy_one(tmp_path):
    names = {"St_PreTyp": "Interstate", "St_Name": "70", "Dir_Travel": "eastbound", "LSt_Name": "I 70"}
    ranges = {"FromAddr_L": 1, "ToAddr_L": 9, "FromAddr_R": 2, "ToAddr_R": 8, "shape": road("")["shape"]}
    gis = gis_of(tmp_path, "nena3", roads=[names | ranges], points=[point(5, "OAK ST")])
    assert gis.segments[["street", "official"]].values.tolist() == [["I 70", "INTERSTATE 70 EASTBOUND"]]
    assert gis.address_points.official.tolist() == [""]


@pytest.mark.parametrize("segment", [road("OAK ST"), nena(), oklahoma()], ids=["own", "nena", "oklahoma"])
def test_each_sides_validation_flag_is_read(tmp_path, segment):
    roads = gis_of(tmp_path, roads=[segment | {"Valid_L": "n", "Valid_R": "Y"}]).roads
    assert [roads.text(role).item() for role in ("valid_left", "valid_right")] == ["N", "Y"]
