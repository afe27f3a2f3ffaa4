import pandas as pd
import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from tests.counties import gis_of, write_layer
from tests.msag.checks.planted import nena, said, site

STATE_PLANE = "The layer is in NAD83 / Tennessee (ftUS); the standard wants WGS 84 for submission."


@pytest.mark.parametrize(("crs", "expected"), [("EPSG:2274", [STATE_PLANE]), ("EPSG:4326", [])])
def test_the_coordinate_system_must_be_the_standards(tmp_path, crs, expected):
    gis = read_gis(GisFiles(roads=write_layer(tmp_path / "a.gpkg", "roads", [nena()], crs)))
    assert said(gis, "coordinate_system") == expected


def test_missing_and_mistyped_fields_are_listed_once_for_the_layer(tmp_path):
    feature = nena(DateUpdate="today", ToAddr_L="9")
    del feature["County_L"], feature["County_R"]
    assert said(gis_of(tmp_path, "nena", roads=[feature]), "field_format") == [
        "The layer lacks these required fields: County_L, County_R.",
        "Fields are of the wrong type: DateUpdate should be a date; ToAddr_L should be a whole number.",
    ]


def test_a_mandatory_date_or_number_may_not_be_null(tmp_path):
    gis = gis_of(tmp_path, "nena", roads=[nena(), nena(DateUpdate=pd.NaT, ToAddr_L=None)])
    assert said(gis, "mandatory_value") == ["DateUpdate is mandatory, but blank.", "ToAddr_L is mandatory, but blank."]


def test_an_expired_feature_should_leave_the_layer(tmp_path):
    gis = gis_of(tmp_path, "idaho", points=[site(), site(SSAP_NGUID="2", DateExpire="2001-01-01")])
    assert said(gis, "dates") == ["It has expired, but is still in the layer."]
