import pytest

from geocoder.gis.profiles import profile_named
from msag.reports.export_to_do import remarks_on
from msag.submission.to_do import Task
from tests.counties import area, block, gis_of, point, road
from tests.msag.checks.planted import nena
from tests.msag.submission.submitted import rows, tasks, translated


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A county in a schema of its own."""
    roads = [road("OAK ST", ID="7", SPEED=35, LAST_EDIT="2024-01-28", SURFACE="Gravel"), block("I 70 EB", 1, ID="8")]
    points = [
        point("5-7", "OAK ST", (10, 15), ID="1", ZIP="38242-0675", RevEditor="GIS"),
        point("9", "OAK ST", ID="2", ZIP="38242"),
        point("11", "OAK ST", ID="2"),
        *(point(str(number), "OAK ST", ID=str(number)) for number in range(13, 33, 2)),
    ]
    zones = [area(-50, -50, 500, 50, ESN="101", LAW="Sheriff", PSAP="Ada 911")]
    fire = [area(-50, -50, 500, 50, NAME="Ada Fire", ID="3", Agency_ID="fire.ada.example")]
    return gis_of(tmp_path_factory.mktemp("own"), roads=roads, points=points, zones=zones, fire=fire)


@pytest.fixture(scope="module")
def as_tennessee(own):
    return translated(own, "tennessee", "psap.henry.tn.us")


@pytest.fixture(scope="module")
def as_oklahoma(own):
    return translated(own, "oklahoma")


def test_a_zip_plus_four_is_divided(as_tennessee):
    assert rows(as_tennessee["points"], "ZIP", "ZIP4")[:2] == [("38242", "0675"), ("38242", None)]


def test_a_double_number_keeps_its_hyphen_and_is_listed_like_a_repeated_id(as_tennessee):
    assert rows(as_tennessee["points"], "STNUM", "STNUMSUF", "ADDRESS")[0] == ("5", "-7", "5-7 OAK ST")
    listed = [(feature, task) for _, feature, task in tasks(as_tennessee["points"])]
    assert listed == [("2", Task.REPEATED_ID), ("1", Task.DOUBLE_NUMBER)]


def test_a_point_is_routed_from_the_segment_that_it_is_addressed_from(as_tennessee):
    assert rows(as_tennessee["points"], "A_SEGID", "R_SEGID")[1] == ("HENRY_7", "HENRY_7")


def test_a_word_that_the_standard_does_not_list_stays_in_the_name(as_tennessee):
    assert rows(as_tennessee["roads"], "PRETYPE", "NAME", "POSTMOD")[1] == (None, "I 70 EB", None)


def test_a_countys_own_speed_and_edit_date_are_carried(as_tennessee, as_oklahoma):
    for layers, fields in ((as_tennessee, ("SPDLIMIT", "ATTDATE")), (as_oklahoma, ("SpeedLimit", "RevDate"))):
        speed, edited = rows(layers["roads"], *fields)[0]
        assert (speed, str(edited.date())) == (35, "2024-01-28")


def test_a_psaps_name_is_shown_in_oklahoma_and_is_no_number_in_tennessee(as_tennessee, as_oklahoma):
    assert rows(as_oklahoma["zones"], "DsplayName") == [("Ada 911",)]
    assert rows(as_tennessee["zones"], "PSAPID") == [(None,)]


def test_a_responders_agency_is_never_the_senders_and_ends_its_id(as_tennessee):
    assert rows(as_tennessee["law"], "Agency_ID") == [(None,)]
    assert rows(as_tennessee["fire"], "NGUID") == [("urn:emergency:uid:gis:Fire:3:fire.ada.example",)]


def test_an_editor_goes_out_under_the_mandatory_fields_own_name(as_oklahoma):
    assert rows(as_oklahoma["points"], "RevEditor")[0] == ("GIS",)


def test_the_remarks_say_what_was_left_drawn_and_not_made(own):
    layers = list(translated(own, "tennessee", "HENRY").values())
    left, dated, drawn, unmade, _ = remarks_on(own, profile_named("tennessee"), layers)
    assert left.startswith("These columns were not exported: SURFACE, RevEditor")
    assert "last update of 2 features" in dated
    assert drawn.startswith("The export drew ESB_LAW from")
    assert unmade.startswith("No IDs could be made in ESB_LAW.")


def test_a_bridge_in_the_standard_gets_no_zones_and_what_is_filled_is_named(tmp_path):
    def segment(number, low, high):
        ranges = {"L_F_ADD": low, "L_T_ADD": high, "R_F_ADD": "0", "R_T_ADD": "0", "ESN_L": "", "ESN_R": ""}
        return {"OIRID": f"HENRY_{number}", "NAME": "OAK", "STATUS": 730, "shape": block("", number)["shape"]} | ranges

    zones = [area(-50, -50, 500, 50, ESN="101")]
    gis = gis_of(tmp_path, "tennessee", roads=[segment(0, "1", "99"), segment(1, "0", "0")], zones=zones)
    roads = translated(gis, "tennessee")["roads"]
    assert rows(roads, "ESN_L", "STATE_L") == [("101", "TN"), (None, None)]
    assert roads.filled == ("SEGID", "ESN_L", "STATE_L")


def test_no_legacy_name_is_made_up_for_a_road_that_is_not_in_the_msag(tmp_path):
    gis = gis_of(tmp_path, roads=[nena(NGUID="1"), nena(NGUID="2", St_Name="Ramp", LSt_Name="", LSt_Typ="")])
    assert rows(translated(gis, "nena")["roads"], "LSt_Name", "LSt_Typ")[1] == (None, None)
    assert rows(translated(gis, "tennessee")["roads"], "NAME")[1] == ("RAMP",)


def test_a_blank_in_a_status_that_the_county_keeps_up_stays_blank(tmp_path):
    points = [point(5, "OAK ST", OIRID="HENRY_1", STATUS="730"), point(7, "OAK ST", OIRID="HENRY_2", STATUS="")]
    layer = translated(gis_of(tmp_path, "tennessee", points=points), "tennessee")["points"]
    assert rows(layer, "STATUS") == [(730,), (None,)]
