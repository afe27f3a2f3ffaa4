"""Each standard's compliant county, its wrong values, and its column in the manual."""

from functools import cache
from pathlib import Path

import pytest
import shapely

from msag.checks.catalogue import CHECKS, OUR_ADVICE
from msag.checks.codes import Lack
from msag.checks.report import run_checks
from msag.reports.findings import worded_findings
from msag.reports.findings_verdict import failure_text, verdict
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
ROADS_ID = "urn:emergency:uid:gis:ROAD_CENTERLINE:7:psap.5585.ok.gov"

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
    ("missouri", "points", "FullStNm", "Elm Street", "full_street_name", W, "", "parts make 'Oak Street'"),
    ("missouri", "points", "Site_NGUID", "17", "id_form", C, "", "like SSAP123@psap.boonecounty.mo.us."),
    ("missouri", "ems", "AVcard_URI", "www.example.gov", "value_form", C, "", "full web address"),
    ("missouri", "psap", "ServiceURI", "https://example.gov", "value_form", C, "", "SIP or telephone"),
    ("missouri", "points", "AddCode", "123456", "domain", W, "", "leave it blank"),
    ("missouri", "roads", "AddCode_R", "1", "domain", W, "", "leave it blank"),
    ("idaho", "points", "AddCode", "123456", "domain", W, "", "leave it blank"),
    ("missouri", "points", "Post_Comm", "PARIS", "letter_case", W, "Paris", "title case, as in Paris."),
    ("missouri", "points", "Post_Comm", "MCBAINE", "letter_case", W, "", "No repair is offered, since only a person"),
    ("missouri", "points", "Inc_Muni", "Ashland", "road_agrees", W, "", "has 'Paris'"),
    ("kentucky", "points", "County", "Boone County", "road_agrees", A, "", "has 'Fulton County'"),
    ("oklahoma", "points", "County", "KAY COUNTY", "road_agrees", W, "", "has 'LOGAN COUNTY'"),
    ("oklahoma", "points", "PSAP", "Tulsa 911", "road_agrees", W, "", "has 'Guthrie 911'"),
    ("oklahoma", "points", "NGUID_ADD", ROADS_ID, "id_form", C, "", "it must name ADDRESS_POINT"),
    ("nena", "points", "NGUID", "urn:emergency:uid:gis:RCL:7:x.gov", "id_form", W, "", "it must name SSAP"),
    ("tennessee", "points", "BUILDING", "BLDG A", "domain", W, "", "looks like A."),
    ("tennessee", "points", "FLOOR", "FLR 2", "domain", W, "", "looks like 2."),
    ("tennessee", "points", "OIRID", "HENRY_17", "id_form", W, "", "other IDs have the name WILSON"),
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
    ("tennessee", "points", {"BUILDING": "TERMINAL 3", "FLOOR": "LBBY", "STNUM_L": "99", "STNUM_H": "456B"}),
    ("oklahoma", "points", {"Comment": "parcel 405-555-0142-01, book 2024/0128", "AddtnlLoc": "CELL 4"}),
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
        ("LandmkName", "(405) 5551212", C),
        ("Comment", "call 4055551212", C),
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


def test_only_tennessees_full_address_may_leave_out_the_suffix(tmp_path):
    counties = [compliant(tmp_path, name, points=[{"suffix": "1/2"}, {}]) for name in ("tennessee", "oklahoma")]
    assert [len(found(gis, "full_address")) for gis in counties] == [0, 1]


def test_a_finding_cites_its_fields_own_section(county):
    findings = found(with_values(county("tennessee"), "roads", ADDR_TYPE="X", STATUS=1), "domain")
    assert findings.section.tolist() == ["Tennessee §2.2.5", "Tennessee §2.7.8"]


@pytest.mark.parametrize(
    ("kind", "values", "code", "section"),
    [
        ("fire", {"NGUID": "1"}, "id_form", "§4.1.5"),
        ("points", {"OIRID": "1"}, "id_form", "§1.1.1"),
        ("roads", {"OIRID": "WILSON_2"}, "unique_id", "§2.1.1"),
        ("zones", {"ESN": "1"}, "esn_digits", "§3.2.1"),
    ],
)
def test_a_finding_cites_its_own_layers_section(county, kind, values, code, section):
    assert found(with_values(county("tennessee"), kind, **values), code).section.tolist() == [f"Tennessee {section}"]


def test_each_service_layers_name_has_its_own_section(tmp_path):
    findings = found(compliant(tmp_path, "tennessee", roads=[{}, {}]), "required_layer")
    assert findings.section.tolist()[-3:] == ["Tennessee §4.2", "Tennessee §4.3", "Tennessee §4.4"]


def test_the_example_of_an_id_has_the_countys_own_name(tmp_path):
    gis = compliant(tmp_path, "tennessee", points=[{"OIRID": "HENRY_1"}, {"OIRID": "2"}])
    assert found(gis, "id_form").message.item().endswith("looks like HENRY_123.")


def test_a_structures_low_number_is_not_above_its_high_one(county):
    gis = with_values(county("tennessee"), "points", STNUM_L="200", STNUM_H="100")
    assert found(gis, "domain").message.tolist() == ["STNUM_L is 200, which is higher than STNUM_H, 100."]


def test_a_point_must_have_its_own_sides_zip_code(tmp_path):
    sides = {"ZIP_L": "38242", "ZIP_R": "38251"}
    gis = compliant(tmp_path, "tennessee", roads=[sides, sides], points=[{"ZIP": "38251"}, {"ZIP": "38242"}])
    assert found(gis, "road_agrees").message.tolist() == [
        "ZIP is '38251', but its side of segment WILSON_1 has '38242'."
    ]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"Add_Number": 122}, "122 OAK ST belongs on the right of segment RCL1"),
        ({"Add_Number": 251}, "251 OAK ST belongs on segment RCL2"),
        ({"Add_Number": 951, "RCL_NGUID": None}, "No range of its street holds 951 OAK ST."),
        ({"LSt_Name": "ELM", "RCL_NGUID": None}, "No road has the street name of 121 ELM ST."),
    ],
)
def test_a_point_must_fit_its_roads_side_block_range_and_name(county, values, message):
    assert (
        found(with_values(county("missouri"), "points", **values), "point_on_road").message.item().startswith(message)
    )


def test_tennessee_asks_only_that_a_point_be_on_its_side(county):
    faults = [found(with_values(county("tennessee"), "points", STNUM=n), "point_on_road").fault for n in (122, 251)]
    assert [each.tolist() for each in faults] == [["point_across_road"], []]


@pytest.mark.parametrize(
    ("standard", "values"),
    [
        ("idaho", {"St_PreTyp": "State Highway", "St_Name": "AB", "St_PosTyp": None, "LSt_Name": "HWY AB"}),
        ("oklahoma", {"PreType": "STATE HIGHWAY", "Street": "AB", "StreetType": None, "LgcyStreet": "OAK"}),
    ],
)
def test_a_spelled_out_address_is_compared_with_the_spelled_out_name(tmp_path, county, standard, values):
    header = county(standard).profile.layers["points"].fields.keys() & {"Full_Address", "FullAddr"}
    first = values | dict.fromkeys(header, "121 State Highway AB")
    gis = compliant(tmp_path, standard, points=[first, {}])
    assert found(gis, "full_address").empty
    wrong = with_values(gis, "points", **dict.fromkeys(header, "121 Oak St"))
    assert found(wrong, "full_address").other_label.str.upper().tolist() == ["121 STATE HIGHWAY AB"]


def test_a_legacy_name_need_not_have_the_direction_of_travel(county):
    assert found(with_values(county("oklahoma"), "roads", SufMod="EASTBOUND"), "legacy_agrees").empty


@pytest.mark.parametrize(
    ("kind", "values", "message"),
    [
        ("points", {"CITY": "HENRY"}, "holds 121 OAK ST, but in PARIS."),
        ("roads", {"TYPE": "AVE"}, "is named OAK AVE, but its address is 121 OAK ST."),
        ("points", {"STNUM": "221"}, "does not hold 221 OAK ST."),
    ],
)
def test_a_wrong_link_says_what_differs(county, kind, values, message):
    findings = found(with_values(county("tennessee"), kind, **values), "segment_link")
    assert findings.message.tolist() == [f"Its linked segment S0 {message}"]


def test_a_mistyped_parity_is_no_overlap_but_a_shared_range_still_is(county):
    gis = with_values(county("missouri"), "roads", Parity_L="E")
    assert found(gis, "range_overlap", "side_parity").check.tolist() == ["side_parity"]
    assert len(found(with_values(gis, "roads", FromAddr_L=100, ToAddr_L=198), "range_overlap")) == 1


@pytest.mark.parametrize(
    ("standard", "values", "message"),
    [
        ("tennessee", {"L_F_ADD": "ABC"}, "ends at 299, but its FROM is blank or not a house number."),
        ("missouri", {"FromAddr_L": -1}, "ends at 299, but its FROM is blank or not a house number."),
        ("missouri", {"ToAddr_L": None}, "begins at 201, but its TO is blank or not a house number."),
    ],
)
def test_a_blank_end_of_a_range_is_not_a_zero(county, standard, values, message):
    findings = found(with_values(county(standard), "roads", 1, **values), "range_overlap", "zero_in_range", "range_gap")
    assert findings.message.tolist() == [f"The left range of OAK ST {message}"]


def test_the_counts_of_a_check_with_two_severities_agree(county):
    report = checked(with_values(county("missouri"), "roads", State_L="Mo", IncMuni_L="ASHLAND"), "letter_case")
    assert verdict(report).detail == "1 critical error: letter case (1 of its 2 findings)."
    assert failure_text(report, "letter_case") == "2 findings (1 critical, 1 warning)"


def test_a_layer_whose_features_have_all_expired_is_not_called_missing(tmp_path):
    gis = compliant(tmp_path, "missouri", roads=[{}, {}], psap=[{"Expire": "2020-01-01"}])
    findings = found(gis, "required_layer")
    assert findings.message[findings.kind == "psap"].tolist() == [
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
