"""Each standard's compliant county, its wrong values, and its column in the manual."""

from functools import cache
from pathlib import Path

import pytest
import shapely

from msag.checks.catalogue import CHECKS, OUR_ADVICE
from msag.checks.codes import Lack
from msag.checks.report import run_checks
from msag.reports.findings import worded_findings
from msag.reports.inputs import gis_notes
from tests.counties import gis_of
from tests.msag.checks.compliant import compliant, with_values
from tests.msag.checks.planted import checked

STATES = ("missouri", "oklahoma", "tennessee", "idaho", "kentucky")
C, W, A = "critical", "warning", "advice"
# The layers of the checks that miss something else first.
NEEDS = {
    "point_zone": ("zones", "municipalities"),
    "road_zone": ("zones", "municipalities"),
    "esn_agencies": ("law", "fire", "ems"),
    "neighbour_boundary": ("psap", "law", "fire", "ems"),
    "neighbour_ends": ("roads",),
    "neighbour_ranges": ("roads",),
}
FUTURE = "2990-01-01"

# standard, layer, field, value, check, severity, the certain repair, part of the message
WRONG = [
    ("nena", "fire", "ServiceURN", "urn:emergency:service:responder.ems", "domain", W, "", "responder.fire,"),
    ("nena", "roads", "ESN_L", "91", "domain", W, "091", "looks like 101"),
    ("nena", "roads", "St_PosTyp", "Ave", "domain", W, "Avenue", "are Avenue, "),
    ("nena", "points", "Placement", "Property Access", "domain", W, "PropertyAccess", "It allows Geocoding, Parcel"),
    ("nena", "points", "County", "Hendry County", "county_name", W, "", "Is it Henry County,"),
    ("nena", "points", "St_Name", "Oak \U0001f333", "character_set", W, "", "\U0001f333"),
    ("nena3", "points", "A2", None, "mandatory_value", C, "", "blank"),
    ("missouri", "roads", "State_R", "Mo", "letter_case", C, "MO", "writes it 'MO'"),
    ("missouri", "roads", "IncMuni_L", "ASHLAND", "letter_case", W, "", "title case"),
    ("missouri", "roads", "St_Name", "Mt Zion", "abbreviation", W, "", "spelled out: Mt"),
    ("missouri", "roads", "County_R", "St Louis", "county_name", W, "", "St. Louis County or St. Louis city?"),
    ("missouri", "roads", "County_R", "Dekalb Co.", "county_name", W, "DeKalb County", "Is it DeKalb County?"),
    ("missouri", "points", "County", "Cole County", "county_name", W, "", "lies in Boone County"),
    ("missouri", "roads", "County_L", "Cole County", "county_name", W, "", "lies in Boone County"),
    ("missouri", "points", "State", "KS", "county_name", W, "", "its county, Boone County, is in MO"),
    ("missouri", "roads", "State_R", "IA", "county_name", W, "", "its county, Boone County, is in MO"),
    ("missouri", "points", "Country", "CA", "county_name", W, "", "its state, MO, is in the US"),
    ("missouri", "points", "DateUpdate", FUTURE, "dates", A, "", "2990-01-01, which is in the future"),
    ("tennessee", "points", "STATE", "TX", "county_name", W, "", "its county, HENRY, is in TN"),
    ("missouri", "points", "Long", 88.29955, "coordinate_fields", W, "", "drawn at -88.299555"),
    ("missouri", "points", "RCL_NGUID", "RCL9@x.gov", "segment_link", W, "", "not an active road"),
    ("missouri", "points", "FullStNm", "Elm Street", "full_street_name", W, "", "parts make OAK ST"),
    ("missouri", "points", "Site_NGUID", "17", "id_form", C, "", "like SSAP123@psap.boonecounty.mo.us."),
    ("missouri", "ems", "AVcard_URI", "www.example.gov", "value_form", C, "", "full web address"),
    ("missouri", "psap", "ServiceURI", "https://example.gov", "value_form", C, "", "SIP or telephone"),
    ("oklahoma", "roads", "Lanes", "12", "domain", C, "", "It allows 1, 2, 3"),
    ("oklahoma", "roads", "DiscrpAgID", "logan.gov", "domain", C, "", "nearest allowed"),
    ("oklahoma", "roads", "DiscrpAgID", "psap.9999.ok.gov", "domain", W, "", "whether it has been added"),
    ("oklahoma", "roads", "Agency_ID", "cog.acog.ok.gov", "derived_fields", W, "", "ends in psap.5585.ok.gov"),
    ("oklahoma", "roads", "GeoMSAG_L", None, "mandatory_value", C, "", "blank"),
    ("oklahoma", "points", "PSAP", "Guthry 911", "domain", W, "", "are Guthrie 911, "),
    ("oklahoma", "points", "PlaceType", "Residence", "letter_case", C, "RESIDENCE", "writes it"),
    ("oklahoma", "points", "County", "Logan County", "county_name", C, "LOGAN COUNTY", "Is it LOGAN COUNTY?"),
    ("tennessee", "points", "STRUCTYPE", 20, "domain", C, "", "there are 139 more"),
    ("tennessee", "points", "STNUMSUF", "LOT 4", "domain", W, "", "like 1/2"),
    ("tennessee", "points", "ESN", "91", "esn_digits", W, "091", "3 digits"),
    ("tennessee", "points", "NAME", "OLD \xa0OAK\r\n", "hidden_characters", W, "OLD OAK", "hidden"),
    ("tennessee", "points", "ADDR_ESN", "121 OAK ST 102", "derived_fields", W, "", "make '121 OAK ST 101'"),
    ("tennessee", "points", "R_SEGID", "S9", "segment_link", W, "", "not an active road"),
    ("tennessee", "points", "LAT", "36°19.011'N", "coordinate_fields", W, "", "drawn at 36.30018"),
    ("tennessee", "points", "X_SP", 393000.0, "coordinate_fields", W, "", "drawn at 129"),
    ("tennessee", "points", "COUNTY", "HENRY COUNTY", "county_name", W, "HENRY", "Is it HENRY?"),
    ("tennessee", "points", "OIRID", "henry_1", "id_form", C, "", "like WILSON_123."),
    ("tennessee", "roads", "SEGID", "S1", "segment_id", W, "", "do not lie on each other"),
    ("tennessee", "fire", "ServiceNum", "9-1-1", "value_form", C, "911", "dialed"),
    ("tennessee", "ems", "NGUID", "1", "id_form", C, "", "like urn:emergency:uid:gis:Ems:123:county911.example.gov."),
    ("kentucky", "roads", "LSt_Name", "Oak", "letter_case", C, "OAK", "writes it 'OAK'"),
    ("kentucky", "law", "DsplayName", "Sheriff\u2019s Office", "character_set", C, "Sheriff's Office", "\u2019"),
    ("kentucky", "law", "Agency_ID", "sheriff@ky.us", "value_form", C, "", "domain name"),
    ("kentucky", "points", "County", "Boon County", "county_name", A, "", "Is it Boone County,"),
    ("idaho", "points", "Post_Comm", "Cañon", "character_set", C, "", "ñ"),
    ("idaho", "points", "Post_Code4", "12", "domain", W, "", "like 2871"),
]
# standard, layer, values that it allows
RIGHT = [
    ("nena", "roads", {"LSt_Typ": "AV", "County_L": "Newly Made County", "St_PosTyp": "Street Court"}),
    ("missouri", "points", {"Placement": "Property Access", "Place_Type": "Airport", "ESN": "35", "LSt_Type": "St"}),
    ("missouri", "points", {"St_Name": "Peña", "Inc_Muni": "UNINCORPORATED", "Long": -88.2996, "Lat": 36.3002}),
    ("missouri", "roads", {"St_Name": "Off Ramp Exit 115 I70 EB to W HWY BB NB", "FullStNm": "State Highway AB"}),
    ("tennessee", "roads", {"COUNTY_L": "CALLOWAY", "STATE_L": "KY"}),
    ("missouri", "points", {"Expire": "2020-01-01"}),
    ("missouri", "psap", {"ServiceURN": "urn:service:sos.psap", "ServiceURI": "tel:+18165551212"}),
    ("oklahoma", "points", {"LandmkName": "MR TIRE", "RevEditor": "JDOE", "OccupTime": "8:00 a.m. - 5:00 p.m."}),
    ("tennessee", "points", {"LON": "88° 17.973'", "LAT": "36°18'0.6\"N", "GISLINK": "001005    05800"}),
    ("tennessee", "roads", {"L_F_ADD": None, "L_T_ADD": None, "CFCC": "A49", "NAMETYPE": 0, "ONEWAY": "B"}),
    ("kentucky", "points", {"St_PosTyp": "STREET", "County": "FULTON COUNTY", "Placement": "Property Access"}),
    ("idaho", "points", {"Placement": "driveway", "LSt_Type": "AV"}),
]
ON_VALUES = (
    *("field_format", "mandatory_value", "domain", "value_form", "letter_case", "character_set", "abbreviation"),
    *("county_name", "coordinate_fields", "derived_fields", "personal_data", "hidden_characters", "dates"),
)


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compliant")
    return cache(lambda name: compliant(folder, name))


@pytest.fixture(scope="module")
def reports(county):
    return {name: run_checks(county(name)) for name in STATES}


def found(gis, *codes):
    report = checked(gis, *codes)
    return worded_findings(report, report.findings)


def test_a_compliant_county_is_ready_and_lacks_only_its_metadata(reports):
    assert {name: set(report.findings.check) - {"metadata_present"} for name, report in reports.items()} == {
        name: set() for name in STATES
    }
    assert all(report.ready for report in reports.values())


@pytest.mark.parametrize("seed", WRONG, ids=lambda seed: f"{seed[0]}-{seed[2]}-{seed[4]}")
def test_a_wrong_value_is_named_at_the_standards_severity_with_any_certain_repair(county, seed):
    standard, kind, header, value, code, severity, repair, words = seed
    [finding] = found(with_values(county(standard), kind, **{header: value}), code).itertuples()
    assert (finding.severity, finding.repair) == (severity, repair)
    assert finding.message.startswith(header) and words in finding.message


@pytest.mark.parametrize(("standard", "kind", "values"), RIGHT)
def test_what_a_standard_allows_raises_no_alarm(county, standard, kind, values):
    assert found(with_values(county(standard), kind, **values), *ON_VALUES).message.tolist() == []


@pytest.mark.parametrize(
    ("header", "value", "severity"),
    [
        ("Comment", "Jo Quill 405-555-0142 " + "x" * 100, C),
        ("AddtnlLoc", "ask quill@example.com ", C),
        ("OWNER_NAME", "Jo Quill", C),
        ("LandmkName", "Quill Residence", W),
    ],
)
def test_personal_data_is_found_and_never_quoted(county, header, value, severity):
    findings = found(with_values(county("oklahoma"), "points", **{header: value}), *ON_VALUES)
    personal = findings[findings.check == "personal_data"]
    assert personal[["field", "severity"]].values.tolist() == [[header, severity]]
    assert "quill" not in findings.to_csv().lower()


def test_a_files_own_fields_of_owners_and_telephones_are_found(tmp_path):
    site = {"NGUID_ADD": "1", "Address": 5, "Street": "OAK", "shape": shapely.Point(0, 0)}
    own = {"Resident": "Jo Quill", "Phone": 4055550142, "Parcel": "405-555-0142-01", "Residential": "Yes, a house"}
    assert found(gis_of(tmp_path, "oklahoma", points=[site | own]), "personal_data").field.tolist() == [
        "Resident",
        "Phone",
    ]


def test_a_future_feature_is_checked_but_one_that_is_held_back_is_not(tmp_path):
    points = [{"NGUID_ADD": "1", "County": None, "EffectDate": FUTURE}, {"NGUID_ADD": "1"}]
    future = compliant(tmp_path, "oklahoma", points=points)
    assert future.points.active.tolist() == [False, True]
    assert found(future, "unique_id", "mandatory_value").check.tolist() == ["unique_id", "mandatory_value"]
    assert found(with_values(future, "points", SUBMIT="N"), "unique_id", "mandatory_value").empty


def test_an_address_with_its_esn_may_leave_out_the_unit_but_no_part_of_the_street(tmp_path):
    unit = {"ADDRESS": "121 OAK ST APT A", "UNIT_TYPE": "APT", "UNIT_NUM": "A"}
    gis = compliant(tmp_path, "tennessee", points=[unit, {"ADDR_ESN": "221 OAK 101"}])
    assert found(gis, "derived_fields").value.tolist() == ["221 OAK 101"]


def test_only_tennessees_full_address_may_leave_out_the_suffix(county):
    assert found(with_values(county("tennessee"), "points", STNUMSUF="1/2"), "full_address").empty
    assert len(found(with_values(county("oklahoma"), "points", AddSuf="1/2"), "full_address")) == 1


def test_a_finding_cites_its_fields_own_section(county):
    findings = found(with_values(county("tennessee"), "roads", ADDR_TYPE="X", STATUS=1), "domain")
    assert findings.section.tolist() == ["Tennessee §2.2.5", "Tennessee §2.7.8"]


def test_a_layer_whose_features_have_all_expired_is_not_called_missing(county):
    assert found(with_values(county("missouri"), "psap", Expire="2020-01-01"), "required_layer").message.tolist() == [
        "The standard requires PSAP boundaries, but every one in this layer is expired."
    ]


def test_a_check_does_not_say_that_it_left_out_its_standards_fields(county):
    said = [" ".join(note.detail for note in gis_notes(county("missouri"), checked=each)) for each in (False, True)]
    assert ["ServiceURN" in each for each in said] == [True, False]


def test_a_point_must_have_its_road_sides_zone(county):
    assert found(with_values(county("tennessee"), "points", ESN="002"), "road_agrees").message.tolist() == [
        "Its zone is '002, PARIS', but its side of segment WILSON_1 has '101, PARIS'."
    ]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ({}, {}, 1),
        ({"St_PosMod": "eastbound"}, {"St_PosMod": "westbound"}, 0),
        ({"Placement": "Property Access"}, {"Placement": "Property Access"}, 0),
    ],
)
def test_two_carriageways_or_two_entrances_are_not_one_address(tmp_path, first, second, count):
    gis = compliant(tmp_path, "missouri", points=[first, second | {"Add_Number": 121}])
    assert len(found(gis, "duplicate_address")) == count


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ({}, {"IncMuni_L": "Ashland"}, 1),
        ({"MSAGComm_L": None}, {"MSAGComm_L": None, "IncMuni_L": "Ashland"}, 0),
        ({"St_PosMod": "eastbound"}, {"St_PosMod": "westbound"}, 0),
    ],
)
def test_two_carriageways_or_two_towns_may_share_a_range(tmp_path, first, second, count):
    gis = compliant(tmp_path, "missouri", roads=[first, second | {"FromAddr_L": 101, "ToAddr_L": 199}])
    assert len(found(gis, "range_overlap")) == count


def cell(report, check):
    """What the manual may claim of a check under one standard."""
    ran = report.ran[report.ran.check == check.code]
    if ran.empty or needs_other_layers(report, check, ran):
        return "-"
    severity = ran.severity.item()
    if ran.section.item() == OUR_ADVICE:
        return "ours" if severity == "advice" else f"ours, {severity}"
    section = ran.section.item().removeprefix(report.profile.title).strip() or "schema"
    return f"**{section}**" if severity == "critical" else section + ", advice" * (severity == "advice")


def needs_other_layers(report, check, ran):
    kinds = ran.lacking_kinds.item() if ran.lack.item() == Lack.LAYERS else NEEDS.get(check.code)
    return kinds is not None and not any(kind in kinds for kind in report.profile.layers)


def manual_rows(reports):
    return [
        f"| {check.title} (`{check.code}`) | {check.severity} | "
        + " | ".join(cell(reports[name], check) for name in STATES)
        + " |"
        for check in CHECKS
    ]


def test_the_manual_claims_just_the_checks_that_run_under_each_standard(reports):
    page = (Path(__file__).parents[3] / "docs" / "checks.md").read_text(encoding="utf-8")
    assert [line for line in page.splitlines() if line.startswith("|") and " (`" in line] == manual_rows(reports)
