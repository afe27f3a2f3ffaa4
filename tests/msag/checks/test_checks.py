"""For each check: a planted fault that it finds, and a look-alike that it leaves alone."""

import pandas as pd
import pyogrio
import pytest
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import built_in, profile_named
from geocoder.gis.reading import read_gis
from msag.checks.catalogue import CHECKS
from msag.checks.report import CheckOptions, run_checks
from msag.checks.survey import Limits
from msag.submission.export import export_to_standard
from resources.sample.county import write_sample
from tests.counties import area, block, gis_of, point, road, run_files, write_gis, write_layer

WHOLE = area(-100, -500, 900, 500, NAME="ALL")
WEST, EAST = area(-100, -500, 200, 500, NAME="WEST"), area(200, -500, 900, 500, NAME="EAST")
OAK = [block("OAK ST", at) for at in range(3)]
LINE = shapely.LineString([(0, 0), (200, 0)])
NENA_ID = "urn:emergency:uid:gis:RCL:1:county.example"


def nena(**changes):
    sided = {
        "FromAddr": 0,
        "ToAddr": 0,
        "Parity": "Z",
        "Country": "US",
        "State": "KS",
        "County": "X County",
        "IncMuni": "Ada",
    }
    fields = {f"{name}_{hand}": value for name, value in sided.items() for hand in "LR"}
    return (
        fields
        | {
            "DiscrpAgID": "county.example",
            "DateUpdate": pd.Timestamp("2024-01-01"),
            "NGUID": NENA_ID,
            "St_Name": "Oak",
            "shape": LINE,
        }
        | changes
    )


def oklahoma(**changes):
    ranges = {"Add_L_From": 1, "Add_L_To": 99, "Add_R_From": 2, "Add_R_To": 98}
    return (
        ranges
        | {
            "NGUID_RDCL": "R1",
            "Street": "OAK",
            "StreetType": "STREET",
            "LgcyStreet": "OAK",
            "LgcyType": "ST",
            "TopoExcept": "NO_EXCEPTION",
            "shape": LINE,
        }
        | changes
    )


def tennessee(**changes):
    ranges = {"L_F_ADD": "1", "L_T_ADD": "99", "R_F_ADD": "2", "R_T_ADD": "98"}
    return (
        ranges
        | {"OIRID": "X_1", "SEGID": "S1", "NAMETYPE": 1, "NAME": "OAK", "TYPE": "ST", "ESN_L": "001", "shape": LINE}
        | changes
    )


def site(**changes):
    return {"SSAP_NGUID": "1@x.example", "Add_Number": 5, "St_Name": "Oak", "shape": shapely.Point(0, 0)} | changes


def linked(side):
    return {
        "NGUID_ADD": "P1",
        "Address": 5,
        "LgcyStreet": "OAK",
        "LgcyType": "ST",
        "RCLMatch": "R1",
        "RCLSide": side,
        "shape": shapely.Point(9, 9),
    }


def houses(*moved):
    return [point(number, "OAK ST", dict(moved).get(number)) for number in range(1, 99, 12)]


BORDER = {"Add_L_From": 0, "Add_L_To": 0, "NGUID_RDCL": "R2"}
ADA = {"municipal": [area(-100, -500, 200, 500, NAME="Ada")], "esn": [WEST | {"ESN": "101"}, EAST | {"ESN": "102"}]}
# check: (profile, layers with the fault, the features that it names, layers with the look-alike)
CASES = {
    "required_layer": ("idaho", {"roads": OAK}, [""], {"points": [site()]}),
    "field_format": (
        "nena",
        {"roads": [nena(St_PreMod="x" * 16)]},
        [NENA_ID],
        {"roads": [nena(St_PreMod="x" * 15, Local="extra")]},
    ),
    "unique_id": (
        "nena",
        {"roads": [nena(), nena()]},
        [NENA_ID],
        {"roads": [road("OAK ST", ID="1")], "points": [point(5, "OAK ST", ID="1")]},
    ),
    "mandatory_value": ("nena", {"roads": [nena(County_L=" ")]}, [NENA_ID], {"roads": [nena(St_PosTyp="")]}),
    "domain": ("nena", {"roads": [nena(St_PosTyp="St")]}, [NENA_ID], {"roads": [nena(St_PosTyp="STREET COURT")]}),
    "id_form": ("nena", {"roads": [nena(NGUID="17")]}, ["17"], {"roads": [nena()]}),
    "boundary_overlap": (
        None,
        {"roads": OAK, "fire": [WEST, area(150, -500, 900, 500)]},
        ["2"],
        {"roads": OAK, "fire": [WEST, area(199.9, -500, 900, 500)]},
    ),
    "boundary_coverage": (
        None,
        {"roads": OAK, "provisioning": [WHOLE], "fire": [WEST]},
        [""],
        {"roads": OAK, "provisioning": [WEST], "fire": [WHOLE]},
    ),
    "boundary_gap": (
        None,
        {"roads": OAK, "fire": [WEST, area(205, -500, 900, 500)]},
        [""],
        {"roads": OAK, "fire": [WEST, area(700, -500, 900, 500)], **ADA},
    ),
    "duplicate_address": (
        None,
        {"points": [point(5, "OAK ST")] * 2},
        ["2"],
        {"points": [point(5, "OAK ST", UNIT="A"), point(5, "OAK ST", UNIT="B"), point(5, "OAK ST", town="ROFF")]},
    ),
    "point_outside": (
        None,
        {"points": [point(5, "OAK ST"), point(105, "OAK ST")], "provisioning": [WEST]},
        ["2"],
        {"points": [point(100, "OAK ST")], "provisioning": [WEST]},
    ),
    "full_address": (
        None,
        {"points": [point(5, "OAK ST", FULL_ADDR="7 Oak St")]},
        ["1"],
        {"points": [point(5, "OAK ST", FULL_ADDR="5 Oak Street Apt 2")]},
    ),
    "point_zone": (
        None,
        {"points": [point(5, "OAK ST"), point(151, "OAK ST")], **ADA},
        ["2"],
        {"points": [point(105, "OAK ST")], **ADA},
    ),
    "range_overlap": (
        None,
        {"roads": [OAK[0], road("OAK ST", (95, 199), (100, 198))]},
        ["2"],
        {
            "roads": [
                road("OAK ST", right=(0, 0)),
                road("OAK ST", left=(0, 0), line=((0, -20), (200, -20))),
                road("OAK ST", town="ROFF"),
            ]
        },
    ),
    "road_outside": (
        None,
        {"roads": OAK[:2], "provisioning": [WEST]},
        ["2"],
        {"roads": [road("LINE RD", line=((200, 0), (200, 300)))], "provisioning": [WEST]},
    ),
    "road_crosses_boundary": (
        None,
        {"roads": [road("OAK ST", line=((0, 0), (400, 0)))], "fire": [WEST, EAST]},
        ["1"],
        {"roads": [*OAK, road("LINE RD", line=((200, 0), (200, 300)))], "fire": [WEST, EAST]},
    ),
    "from_above_to": (
        None,
        {"roads": [road("OAK ST", (99, 1))]},
        ["1"],
        {"roads": [road("OAK ST", (5, 5), (0, 0))]},
    ),
    "full_street_name": (
        "missouri",
        {"roads": [nena(FullStNm="Elm")]},
        [NENA_ID],
        {"roads": [nena(St_PosTyp="Street", FullStNm="OAK STREET")]},
    ),
    "line_direction": (
        None,
        {"roads": [OAK[0], OAK[1] | {"shape": OAK[1]["shape"].reverse()}, OAK[2]]},
        ["2"],
        {"roads": [OAK[0], road("OAK ST", (199, 101), (198, 100), ((400, 0), (200, 0))), OAK[2]]},
    ),
    "one_way": (
        None,
        {"roads": [OAK[0] | {"ONEWAY": "FT"}, OAK[1] | {"ONEWAY": "TF"}]},
        ["1"],
        {
            "roads": [
                OAK[0] | {"ONEWAY": "B"},
                OAK[1] | {"ONEWAY": "FT"},
                road("OAK ST", line=((200, 0), (300, -20), (400, 0)), ONEWAY="TF"),
            ]
        },
    ),
    "range_gap": (
        None,
        {"roads": [OAK[0], road("OAK ST", (151, 199), (100, 198), ((200, 0), (400, 0)))]},
        ["1"],
        {"roads": [OAK[0], OAK[2]]},
    ),
    "side_parity": (
        None,
        {"roads": [road("OAK ST", (1, 98), PARITY_L="O")]},
        ["1"],
        {"roads": [road("OAK ST", (1, 98), (0, 0), PARITY_L="B")]},
    ),
    "not_snapped": (
        None,
        {"roads": [OAK[0], road("ELM ST", line=((100, 1), (100, 200)))]},
        ["2"],
        {
            "roads": [
                *OAK[:2],
                road("OAK CT", line=((200, 0), (200, 80))),
                road("OVERPASS", line=((100, -90), (100, 90))),
                road("STUB", line=((400, 0), (400, 2))),
            ]
        },
    ),
    "zero_in_range": (
        None,
        {"roads": [road("OAK ST", right=(0, 98))]},
        ["1"],
        {"roads": [road("OAK ST", right=(0, 0))]},
    ),
    "road_zone": (
        None,
        {"roads": OAK[:2], **ADA},
        ["2"],
        {"roads": [road("LINE RD", line=((200, 0), (200, 300)), ESN_R="102")], **ADA},
    ),
    "legacy_agrees": (
        "oklahoma",
        {"roads": [oklahoma(LgcyType="AVE")]},
        ["R1"],
        {"roads": [oklahoma(Street="SAINT JOHN", LgcyStreet="ST JOHN")]},
    ),
    "dangle": ("oklahoma", {"roads": [oklahoma()]}, ["R1"], {"roads": [oklahoma(TopoExcept="DANGLE_EXCEPTION")]}),
    "segment_link": (
        "oklahoma",
        {"roads": [oklahoma()], "points": [linked("RIGHT")]},
        ["P1"],
        {"roads": [oklahoma()], "points": [linked("LEFT")]},
    ),
    "stacked_border": (
        "oklahoma",
        {"roads": [oklahoma(), oklahoma(**BORDER)]},
        ["R2"],
        {"roads": [oklahoma(Add_R_From=0, Add_R_To=0), oklahoma(**BORDER)]},
    ),
    "confusable_names": (
        "oklahoma",
        {"roads": [road("ROE ST"), block("ROW ST", 3), block("MAIN DR", 5), block("MAIN ST", 7)]},
        ["2", "4"],
        {"roads": [block("SUNSET DR", 0), block("SUNSET CT", 1), block("N ELM ST", 3), block("S ELM ST", 5)]},
    ),
    "stacked_centerlines": (
        "tennessee",
        {"roads": [tennessee(), tennessee(OIRID="X_2", NAME="79", SEGID="S2")]},
        ["X_2"],
        {"roads": [tennessee(), tennessee(OIRID="X_2", NAME="79", NAMETYPE=2)]},
    ),
    "punctuation": (
        "tennessee",
        {"roads": [tennessee(NAME="O'NEIL")]},
        ["X_1"],
        {"roads": [tennessee(NAME="TAM-O-SHANTER", LABEL="St. John")]},
    ),
    "hidden_characters": (
        "tennessee",
        {"roads": [tennessee(NAME="OAK\r")]},
        ["X_1"],
        {"roads": [tennessee(NAME="OAK GROVE")]},
    ),
    "esn_digits": (
        "tennessee",
        {"roads": [tennessee(ESN_L="1")]},
        ["X_1"],
        {"roads": [tennessee(), tennessee(ESN_L="")]},
    ),
    "primary_address": (
        "tennessee",
        {"points": [point(5, "OAK ST", UNIT=unit) for unit in "AB"]},
        ["1"],
        {"points": [point(5, "OAK ST", UNIT=unit) for unit in ("", "A", "B")]},
    ),
    "unit_fields": (
        "idaho",
        {"points": [site(Unit="Suite 4", Unit_Type="Suite", Unit_Value="5")]},
        ["1@x.example"],
        {"points": [site(Unit="Penthouse"), site(Unit="Apartment C2", Unit_Type="APT", Unit_Value="C2")]},
    ),
    "dates": (
        "idaho",
        {"points": [site(), site(SSAP_NGUID="2", DateEffective="2990-01-01", DateExpire="2980-01-01")]},
        ["2"],
        {"points": [site(DateEffective="2001-01-01", DateExpire="2990-01-01")]},
    ),
    "outer_boundary": (
        "kentucky",
        {"roads": OAK, "psap": [WEST], "fire": [WHOLE]},
        [""],
        {"roads": OAK, "psap": [WHOLE], "fire": [WEST, EAST]},
    ),
    "access_point": (
        "kentucky",
        {"points": [point(5, "OAK ST", PLACEMENT=how) for how in ("Structure", "PropertyAccess")]},
        ["2"],
        {"points": [point(5, "OAK ST", PLACEMENT="Site")]},
    ),
    "points_out_of_order": (
        None,
        {"roads": OAK, "points": houses((25, (150, 15)))},
        ["3"],
        {"roads": OAK, "points": houses((25, (20, 90)))},
    ),
    "fishbones_cross": (
        None,
        {"roads": OAK, "points": houses((1, (190, 14)))},
        ["1"],
        {"roads": OAK, "points": houses((25, (50, 300)))},
    ),
    "cutback": (
        None,
        {"roads": [road("OAK ST", line=((0, 0), (100, 0), (90, 1), (200, 9)))]},
        ["1"],
        {"roads": [road("OAK CIR", line=((0, 0), (100, 0), (100, 30), (0, 30)))]},
    ),
    "invalid_geometry": (
        None,
        {"roads": [OAK[0], road("OAK ST", line=((0, 0), (90, 90), (90, 0), (0, 90)))]},
        ["2"],
        {"roads": [road("OAK CIR", line=((0, 0), (90, 0), (90, 90), (0, 0)))]},
    ),
    "orphan_alias": (
        None,
        {"roads": OAK, "aliases": [{"ALIAS": "A", "STREET": "OAK ST"}, {"ALIAS": "B", "STREET": "GONE RD"}]},
        ["2"],
        {"roads": OAK, "aliases": [{"ALIAS": "A", "SEGID": "2"}]},
    ),
}
TESTED_APART = {"coordinate_system", "id_persists", "neighbour_boundary"}


def outcome(gis, code, **options):
    report = run_checks(gis, CheckOptions(**options))
    return report.checks.set_index("check").status[code], report.findings[
        report.findings.check == code
    ].feature_id.tolist()


def test_every_check_is_tested():
    assert {check.code for check in CHECKS} == set(CASES) | TESTED_APART
    assert sum(check.source.startswith("Missouri") for check in CHECKS) == 23


@pytest.mark.parametrize("code", CASES)
def test_a_check_finds_exactly_its_planted_fault(tmp_path, code):
    profile, layers, features, _ = CASES[code]
    assert outcome(gis_of(tmp_path, profile, **layers), code) == ("failed", features)


@pytest.mark.parametrize("code", CASES)
def test_a_check_leaves_a_legitimate_look_alike_alone(tmp_path, code):
    profile, _, _, layers = CASES[code]
    assert outcome(gis_of(tmp_path, profile, **layers), code) == ("passed", [])


@pytest.mark.parametrize(("crs", "status"), [("EPSG:2274", "failed"), ("EPSG:4326", "passed")])
def test_the_coordinate_system_must_be_the_standards(tmp_path, crs, status):
    assert (
        outcome(
            read_gis(GisFiles(roads=write_layer(tmp_path / "a.gpkg", "roads", [nena()], crs))), "coordinate_system"
        )[0]
        == status
    )


@pytest.mark.parametrize(("edge", "status"), [(150, "failed"), (220, "failed"), (200, "passed")])
def test_a_neighbours_boundary_must_meet_ours(tmp_path, edge, status):
    neighbour = write_gis(tmp_path, "next.gpkg", psap=[area(edge, -500, 900, 500, NAME="NEXT")])
    assert (
        outcome(gis_of(tmp_path, "kentucky", roads=OAK, psap=[WEST]), "neighbour_boundary", neighbours=(neighbour,))[0]
        == status
    )


def test_two_deliveries_are_compared_and_a_changed_id_is_found(tmp_path):
    before = write_gis(tmp_path, "old.gpkg", roads=[block("OAK ST", at, ID=name) for at, name in enumerate("ABCD")])
    now = [
        block("OAK ST", 0, ID="A"),
        block("OAK ST", 1, ID="B", esn="102"),
        block("OAK ST", 2, ID="X"),
        block("ELM ST", 9, ID="E"),
    ]
    report = run_checks(gis_of(tmp_path, roads=now), CheckOptions(previous=before))
    assert report.changes[["feature_id", "change", "detail"]].values.tolist() == [
        ["B", "changed", "ESN_L, ESN_R"],
        ["X", "ID changed", "It was C"],
        ["E", "added", ""],
        ["D", "removed", ""],
    ]
    assert report.findings[report.findings.check == "id_persists"].feature_id.tolist() == ["X"]
    assert outcome(read_gis(GisFiles(gis=(before,))), "id_persists", previous=before) == ("passed", [])


def test_a_fault_free_county_has_no_findings(tmp_path):
    report = run_checks(read_gis(GisFiles(gis=(write_sample(tmp_path, 5, 9, faults=False).gis,))))
    assert report.findings.empty and report.verdict().startswith("Ready to submit")


def test_a_check_that_cannot_run_says_what_it_lacks_and_does_not_pass(tmp_path):
    check = run_checks(gis_of(tmp_path, roads=OAK)).checks.set_index("check").loc["road_outside"]
    assert (check.status, check.lacks, check.blocks) == ("not run", "Provisioning boundary", True)


def test_a_fault_of_the_whole_layer_is_one_finding(tmp_path):
    assert outcome(gis_of(tmp_path, roads=[nena(County_L="")] * 30), "mandatory_value") == ("failed", [""])


def test_exceptions_come_from_the_layer_or_the_project_and_tolerances_adjust(tmp_path):
    gis = gis_of(
        tmp_path,
        roads=[
            road("OAK ST", (99, 1), EXCEPTIONS="side_parity, from_above_to"),
            road("ELM ST", (99, 1), line=((100, 2), (100, 90))),
        ],
    )
    assert outcome(gis, "from_above_to")[1] == ["2"]
    assert outcome(gis, "from_above_to", exceptions={"check:from_above_to:roads:2": "As built"})[0] == "passed"
    assert [outcome(gis, "not_snapped", limits=Limits(snap=snap))[0] for snap in (3, 1)] == ["failed", "passed"]


@pytest.mark.parametrize("name", built_in())
def test_an_export_has_the_standards_fields_and_matches_as_before(tmp_path, name):
    source = write_gis(
        tmp_path,
        roads=[road("N OAK STREET"), block("HWY 9 EXT", 2)],
        points=[point(5, "N OAK STREET", HOUSE_SUF="A"), point(205, "HWY 9 EXT")],
    )
    profile, path = profile_named(name), tmp_path / "out" / "submission.gpkg"
    todo = export_to_standard(path, read_gis(GisFiles(gis=(source,))), profile, "psap.1234.ok.gov")
    assert list(pyogrio.read_info(path, layer=profile.layers["points"].name)["fields"]) == list(
        profile.layers["points"].fields
    )
    exported = read_gis(GisFiles(gis=(path,), profile=name))
    assert exported.points.features[["number", "suffix", "street"]].values.tolist() == [
        [5, "A", "N OAK STREET"],
        [205, "", "HWY 9 EXT"],
    ]
    findings = run_checks(exported).findings
    assert not {"field_format", "id_form", "unique_id", "domain", "coordinate_system", "segment_link"} & set(
        findings.check
    )
    assert {message.split()[0] for message in findings.message[findings.check == "mandatory_value"]} == set(todo.field)
    if exported.roads:
        assert run_files(path, profile=name).comparisons["points_roads"].rate.value == 1


@pytest.mark.parametrize(("numbers", "found"), [((1, 2, 3), 0), ((1, 3), 1)])
def test_a_one_sided_court_may_mix_odd_and_even_if_its_points_do(tmp_path, numbers, found):
    gis = gis_of(tmp_path, roads=[road("OAK CT", (1, 4), (0, 0))], points=[point(n, "OAK CT") for n in numbers])
    assert (run_checks(gis).findings.check == "side_parity").sum() == found


def test_a_twisted_polygon_is_shown_where_it_crosses_itself(tmp_path):
    twisted = area(0, 0, 400, 100, ESN="101")
    a, b, c, d = twisted["shape"].exterior.coords[:4]
    findings = run_checks(
        gis_of(tmp_path, roads=OAK, zones=[twisted | {"shape": shapely.Polygon([a, c, b, d])}])
    ).findings
    fault = findings[findings.check == "invalid_geometry"].iloc[0]
    middle = gis_of(tmp_path, roads=OAK, zones=[twisted]).layers["zones"].shapes[0].centroid
    assert "self-intersection" in fault.message
    assert (fault.x, fault.y) == pytest.approx((middle.x, middle.y), abs=1)


def test_a_check_is_listed_at_the_severity_of_what_it_found(tmp_path):
    zones = [area(-500, -500, 200, 500, ESN="101"), area(150, -500, 900, 500, ESN="102")]
    checks = run_checks(gis_of(tmp_path, roads=OAK, zones=zones)).checks.set_index("check")
    assert checks.loc["boundary_overlap", ["status", "severity"]].tolist() == ["failed", "warning"]
