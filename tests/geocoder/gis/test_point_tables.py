import pytest
import xlsxwriter

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.reports.inputs import gis_notes
from parsing import InputError
from tests.counties import point, road, write_gis, write_lines

PLACE = pytest.approx([-88.3125, 36.3125], abs=1e-5)


def read(folder, headers, *cells, **options):
    rows = [f"{5 + at},OAK ST,{each}" for at, each in enumerate(cells)]
    return read_gis(GisFiles(points=write_lines(folder / "points.csv", f"NUMBER,STREET,{headers}", *rows), **options))


def place(gis, row=0):
    return gis.address_points[["longitude", "latitude"]].values[row].tolist()


def said(gis):
    return " ".join(note.detail for note in gis_notes(gis, brief=True))


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("X,Y", "-88.3125,36.3125"),
        ("Latitude,Longitude", "36.3125,-88.3125"),
        ("POINT_X,POINT_Y,LON,LAT", "1100000.5,720000.5,-88.3125,36.3125"),
        ("LON,LAT", "88.3125° W,36.3125° N"),
        ("LON,LAT", '"-88,3125","36,3125"'),
        ("WKT", "POINT (-88.3125 36.3125)"),
        ("POSITION", '"(36.3125, -88.3125)"'),
        ("LON,LAT", "-\uff18\uff18.3125,36.3125"),
        ("C1,C2", "36.3125,-88.3125"),
    ],
)
def test_coordinates_are_found_however_they_are_written(tmp_path, headers, cells):
    gis = read(tmp_path, headers, cells)
    assert place(gis) == PLACE
    assert gis.address_points[["number", "street"]].values.tolist() == [[5, "OAK ST"]]


@pytest.mark.parametrize(
    ("cells", "note"), [("36.3125,-88.3125", "exchanged in 1 row"), ("88.3125,36.3125", "taken as west in 1 row")]
)
def test_a_slip_in_the_coordinates_is_put_right_aloud(tmp_path, cells, note):
    gis = read(tmp_path, "LON,LAT", cells, "-88.3,36.3")
    assert place(gis) == PLACE and note in said(gis)


@pytest.mark.parametrize("east", [[144.75, 13.5], [173.2, 52.9]], ids=["Guam", "Attu"])
def test_an_eastern_longitude_may_be_meant(tmp_path, east):
    assert place(read(tmp_path, "LON,LAT", "{},{}".format(*east))) == pytest.approx(east)


def test_a_row_without_a_place_is_kept_and_counted(tmp_path):
    gis = read(tmp_path, "X,Y", "-88.3,36.3", ",", "0,0", "n/a,n/a")
    assert (len(gis.address_points), gis.points.unusable) == (4, 3)
    assert "Positions were read from X and Y" in said(gis) and "not compared" not in said(gis)


@pytest.mark.parametrize(("last", "count"), [("Total,,-88.3,36.3", 1), ("---,,,", 1), ("7,TOTAL RD,-88.3,36.3", 2)])
def test_a_last_row_of_sums_is_no_point(tmp_path, last, count):
    path = write_lines(tmp_path / "points.csv", "NUMBER,STREET,X,Y", "5,OAK ST,-88.3,36.3", last)
    assert len(read_gis(GisFiles(points=path)).address_points) == count


def test_projected_coordinates_need_their_system(tmp_path):
    cells = "-9830902.5,4343709.0"
    with pytest.raises(InputError, match=r"X and Y are not in degrees.*--crs"):
        read(tmp_path, "X,Y", cells)
    assert place(read(tmp_path, "X,Y", cells, crs="EPSG:3857")) == pytest.approx([-88.3125, 36.3125], abs=1e-3)


def test_a_table_without_coordinates_says_what_to_head_them(tmp_path):
    with pytest.raises(InputError, match="LONGITUDE and LATITUDE"):
        read(tmp_path, "ESN", "101")


def test_a_sheet_of_a_workbook_may_be_named(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        for name, number in (("City", 5), ("Rural", 7)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["NUMBER", "STREET", "LON", "LAT"])
            sheet.write_row(1, 0, [number, "OAK ST", -88.3125, 36.3125])
    gis = read_gis(GisFiles(points=tmp_path / "book.xlsx" / "Rural"))
    assert gis.address_points.number.tolist() == [7] and place(gis) == PLACE
    assert gis.points.source.path == tmp_path / "book.xlsx" / "Rural"


def test_in_a_folder_a_table_is_the_points_only_if_it_plainly_is_and_no_layer_is(tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    write_lines(tmp_path / "customers.csv", "TN,NUMBER,STREET,X,Y", "5550000001,3,OAK ST,-88.3,36.3")
    write_lines(tmp_path / "shops.csv", "NUMBER,STREET,X,Y", "9,OAK ST,-88.3,36.3")
    write_lines(tmp_path / "address points.csv", "NUMBER,STREET,X,Y", "7,OAK ST,-88.3,36.3")
    assert read_gis(GisFiles(gis=(tmp_path,))).address_points.number.tolist() == [7]
    write_gis(tmp_path, roads=[road("OAK ST")], points=[point(5, "OAK ST")])
    gis = read_gis(GisFiles(gis=(tmp_path,)))
    assert gis.address_points.number.tolist() == [5]
    assert {each.name for each in gis.left_out} == {"address points.csv", "customers.csv", "shops.csv"}


def test_a_carriers_records_with_coordinates_are_points_without_their_subscribers(tmp_path):
    gis = read(tmp_path, "TN,CUSTOMER,ESN,X,Y", "7315550101,PAT ROE,101,-88.3125,36.3125")
    assert gis.points.stored.fields.column_names == ["NUMBER", "STREET", "TN", "ESN", "X", "Y"]
    assert place(gis) == PLACE
