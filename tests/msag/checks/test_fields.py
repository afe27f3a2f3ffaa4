import pandas as pd
import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from tests.counties import gis_of, write_layer
from tests.msag.checks.planted import WHOLE, nena, said, site, tennessee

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


@pytest.mark.parametrize(("crs", "faults"), [("ESRI:102736", 0), ("EPSG:6576", 0), ("EPSG:32136", 1), ("EPSG:3857", 1)])
def test_state_plane_is_accepted_under_any_code_but_only_in_feet(tmp_path, crs, faults):
    gis = read_gis(GisFiles(roads=write_layer(tmp_path / "a.gpkg", "roads", [tennessee()], crs)))
    assert len(said(gis, "coordinate_system")) == faults


@pytest.mark.parametrize(("standard", "must_exist"), [("missouri", True), ("kentucky", False)])
def test_some_standards_want_even_their_optional_fields(tmp_path, standard, must_exist):
    assert ("SpeedLimit" in said(gis_of(tmp_path, standard, roads=[nena()]), "field_format")[0]) is must_exist


def test_a_layer_must_have_the_name_that_a_standard_insists_on(tmp_path):
    gis = gis_of(tmp_path, "tennessee", roads=[tennessee()], fire=[WHOLE], esb_law=[WHOLE])
    assert [message for message in said(gis, "required_layer") if "named" in message] == [
        "The layer is named fire; the standard requires the name ESB_FIRE."
    ]


@pytest.mark.parametrize(("cfcc", "expected"), [("A60", []), ("A49", []), ("A41", ["NAME is mandatory, but blank."])])
def test_in_tennessee_a_bridge_or_a_connector_needs_no_range_and_no_name(tmp_path, cfcc, expected):
    bare = dict.fromkeys(["L_F_ADD", "L_T_ADD", "R_F_ADD", "R_T_ADD", "NAME", "TYPE", "ESN_L"], "")
    gis = gis_of(tmp_path, "tennessee", roads=[tennessee(), tennessee(OIRID="X_2", CFCC=cfcc, **bare)])
    assert said(gis, "mandatory_value") == expected
