import json

import openpyxl
import pandas as pd
import pyogrio
import pytest
import shapely

from geocoder import Geocoder
from msag.addressing.lists import answers_table, read_addresses, tally, write_results
from parsing.errors import InputError
from tests.counties import block, point, write_gis, write_lines
from tests.geocoded import geocode_file
from tests.parsing.tables.saved import nena, write_book

TWINS = "5 TWICE RD, ADA (south); 5 TWICE RD, ADA (north)"
LONGITUDE = -88.2997773
LATITUDE = 36.3008111
MATCHED = {
    "No": "11",
    "Street": "OAK ST",
    "input_esn": "007",
    "row": 1,
    "status": "matched",
    "method": "point",
    "score": 100,
    "matched_address": "11 OAK ST, ADA",
    "longitude": LONGITUDE,
    "latitude": LATITUDE,
    "esn": "101",
    "community": "ADA",
    "layer": "points",
    "feature_id": "1",
    "reasons": "exact match",
}
AMBIGUOUS = {
    "No": "5",
    "Street": "TWICE RD",
    "input_esn": "9",
    "row": 2,
    "status": "ambiguous",
    "message": "Overlapping ranges hold this number.",
    "candidates": TWINS,
}


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    roads = [block("OAK ST", 0), block("TWICE RD", 0, 300), block("TWICE RD", 0, 400)]
    points = [point(11, "OAK ST", (20, 90))]
    return Geocoder.open(write_gis(tmp_path_factory.mktemp("county"), roads=roads, points=points))


@pytest.fixture(scope="module")
def results(geocoder, tmp_path_factory):
    lines = ["Customer,No,Street,esn", "JO DOE,11,OAK ST,007", "AL ROE,5,TWICE RD,9"]
    return geocode_file(geocoder, write_lines(tmp_path_factory.mktemp("list") / "in.csv", *lines), {})


def filled(row):
    return {name: value for name, value in row.items() if not pd.isna(value) and value != ""}


def addresses(folder, *lines):
    return read_addresses(write_lines(folder / "in.csv", *lines), {})[1].tolist()


def test_a_csv_has_the_input_without_subscribers_and_then_the_results(results, tmp_path):
    write_results(tmp_path / "out.csv", results)
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "No,Street,input_esn,row,status,method,score,matched_address,longitude,latitude,esn,community,layer,"
        "feature_id,side,psap,law,fire,ems,reasons,message,candidates",
        '11,OAK ST,007,1,matched,point,100,"11 OAK ST, ADA",-88.2997773,36.3008111,101,ADA,points,1,,,,,,exact match,,',
        f'5,TWICE RD,9,2,ambiguous,,,,,,,,,,,,,,,,Overlapping ranges hold this number.,"{TWINS}"',
    ]


def test_a_workbook_has_numbers_as_numbers_and_codes_as_text(results, tmp_path):
    write_results(tmp_path / "out.xlsx", results)
    headers, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx")["Geocoded"].values
    assert [filled(dict(zip(headers, row, strict=True))) for row in rows] == [MATCHED, AMBIGUOUS]


def test_a_geopackage_has_a_wgs84_point_for_each_match(results, tmp_path):
    write_results(tmp_path / "out.gpkg", results)
    about, table = pyogrio.read_arrow(tmp_path / "out.gpkg", layer="geocoded")
    assert about["crs"] == "EPSG:4326"
    assert shapely.from_wkb(table["geom"].to_pylist()).tolist() == [shapely.Point(LONGITUDE, LATITUDE), None]
    assert [filled(row) for row in table.drop_columns("geom").to_pylist()] == [MATCHED, AMBIGUOUS]


def test_geojson_has_longitude_before_latitude(results, tmp_path):
    write_results(tmp_path / "out.GeoJSON", results)
    features = json.loads((tmp_path / "out.GeoJSON").read_text(encoding="utf-8"))["features"]
    assert [each["geometry"] for each in features] == [{"type": "Point", "coordinates": [LONGITUDE, LATITUDE]}, None]
    assert [filled(each["properties"]) for each in features] == [MATCHED, AMBIGUOUS]


def test_an_unknown_ending_is_refused(results, tmp_path):
    with pytest.raises(InputError, match=r"out\.shp must end in \.csv, \.xlsx, \.gpkg, \.geojson"):
        write_results(tmp_path / "out.shp", results)
    assert not list(tmp_path.glob("out.*"))


def test_parsed_columns_are_joined_into_one_line(tmp_path):
    assert addresses(
        tmp_path,
        "House Number,House Number Suffix,Street,Unit,City,State,Zip",
        "0011,2-Jan,OAK ST,4B,ADA,MA,2139",
        "12.0,,OAK ST,BEWARE OF DOG,,,",
        ",,,4B,ADA,MA,2139",
    ) == ["11 1/2 OAK ST, #4B, ADA, MA 02139", "12 OAK ST", ""]


def test_an_address_column_is_taken_as_it_is_written(tmp_path):
    assert addresses(tmp_path, "Address,City", "11 Oak St,Ada") == ["11 Oak St, ADA"]


def test_a_plain_list_keeps_its_commas_and_its_first_line(tmp_path):
    lines = ["11 Oak St, Ada", "5 Elmwood Dr, Roff, OK"]
    assert read_addresses(write_lines(tmp_path / "in.txt", *lines), {})[1].tolist() == lines


def test_a_row_without_an_address_is_kept(geocoder, tmp_path):
    source = write_lines(tmp_path / "in.csv", "No,Street,Note", ",,a", "11,OAK ST,b")
    results = geocode_file(geocoder, source, {})
    assert results[["Note", "row", "status"]].values.tolist() == [["a", 1, "unmatched"], ["b", 2, "matched"]]


def test_single_answers_are_laid_out_as_a_list_is(geocoder, results):
    table = answers_table([geocoder.locate("11 Oak St"), geocoder.locate("5 Twice Rd")])
    assert table.address.tolist() == ["11 Oak St", "5 Twice Rd"]
    assert table.candidates.tolist() == ["", TWINS]
    pd.testing.assert_frame_equal(table.loc[:, "row":"message"], results.loc[:, "row":"message"])


def test_the_tally_counts_each_status_commonest_first():
    assert tally(pd.DataFrame({"status": ["unmatched"] + ["matched"] * 1200})) == "1,200 matched, 1 unmatched"
    assert tally(pd.DataFrame({"status": []})) == "There are no addresses."


def test_a_list_that_is_not_an_ali_keeps_every_column(geocoder, tmp_path):
    source = write_lines(tmp_path / "in.csv", "CUSTOMER,PHONE,NAME,ADDRESS", "Total Wine,5550000001,Jo,11 Oak St")
    [row] = geocode_file(geocoder, source, {}).values.tolist()
    assert row[:6] == ["Total Wine", "5550000001", "Jo", "11 Oak St", 1, "matched"]


@pytest.mark.parametrize(
    "lines",
    [
        ["TN,LNAME,NUMBER,STREET,LOCATION,ESN", "5550000001,DOE,11,OAK ST,JO DOE,101"],
        ["TN,ADDRESS", "5550000001,11 OAK ST C/O JO DOE"],
        ["5550000001,JO DOE,11 OAK ST"],
        [nena(11, location="SEE JO DOE")],
    ],
)
def test_a_geocoded_ali_has_no_names_and_a_note_says_what_was_dropped(geocoder, tmp_path, lines):
    source = write_lines(tmp_path / "in.csv", *lines)
    results = geocode_file(geocoder, source, {})
    assert results.status.tolist() == ["matched"] and "DOE" not in results.to_csv()
    assert "dropped" in read_addresses(source, {})[0].notes[-1]


@pytest.mark.parametrize("line", ["5550000001~JO DOE~11~OAK ST", "JO DOE (555) 000-0001 11 OAK ST"])
def test_records_that_cannot_be_divided_are_not_repeated_as_addresses(tmp_path, line):
    with pytest.raises(InputError, match="columns cannot be told apart"):
        addresses(tmp_path, "RECORD", line, line)


def test_an_address_on_two_lines_is_one_address(tmp_path):
    assert addresses(tmp_path, "Address", '"11 Oak St', 'Ada, OK"') == ["11 Oak St, Ada, OK"]


def test_a_number_that_became_a_date_is_not_located(geocoder, tmp_path):
    source = write_lines(tmp_path / "in.csv", "House Number,Street", "11,OAK ST", "11-Dec,OAK ST")
    results = geocode_file(geocoder, source, {})
    assert results.status.tolist() == ["matched", "unmatched"] and "into a date" in results.message[1]


def test_rows_from_several_sheets_say_which(geocoder, tmp_path):
    book = write_book(tmp_path / "in.xlsx", {"A": [["Address"], ["11 Oak St"]], "B": [["Address"], [], ["5 Oak St"]]})
    assert geocode_file(geocoder, book, {})[["sheet", "sheet_row"]].values.tolist() == [["A", 2], ["B", 3]]


def test_every_part_of_an_address_may_have_its_own_column(tmp_path):
    header = "AddNum_Pre,NUMBER,STREET,BUILDING,FLOOR,UNIT_TYPE,UNIT,POSTAL_COMMUNITY,ZIP"
    path = write_lines(tmp_path / "list.csv", header, "N,4120,OAK ST,C,2,LOT,4,ADA,2139.0")
    assert read_addresses(path, {})[1].tolist() == ["N4120 OAK ST, BLDG C, FL 2, LOT 4, ADA, 02139"]
