from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.checks import survey
from msag.checks.report import run_checks
from resources.sample.county import write_sample
from tests.counties import area, gis_of, point, road
from tests.msag.checks.planted import OAK, checked, nena, oklahoma, outcome


def test_a_fault_free_county_has_no_findings_and_is_checked_without_its_files(tmp_path):
    path = write_sample(tmp_path, 5, 9, faults=False).gis
    gis = read_gis(GisFiles(gis=(path,)))
    path.unlink()
    report = run_checks(gis)
    assert report.findings.empty and report.ready


def test_a_check_that_cannot_run_says_what_it_lacks_and_does_not_pass(tmp_path):
    report = checked(gis_of(tmp_path, roads=OAK), "road_outside")
    assert report.checks[["status", "lack", "lacking_kinds", "blocks"]].values.tolist() == [
        ["not run", "layers", "provisioning", True]
    ]
    assert not report.ready


def test_a_fault_of_the_whole_layer_is_one_finding(tmp_path):
    findings = checked(gis_of(tmp_path, roads=[nena(), *[nena(County_L="")] * 30]), "mandatory_value").findings
    assert findings[["feature_id", "field", "affected", "among"]].values.tolist() == [["", "County_L", 30, 31]]


def test_exceptions_come_from_the_layer_or_the_project(tmp_path):
    roads = [road("OAK ST", (99, 1), EXCEPTIONS="side_parity, from_above_to"), road("ELM ST", (99, 1))]
    report = checked(gis_of(tmp_path, roads=roads), "from_above_to")
    assert report.findings.feature_id.tolist() == ["2"]
    excepted = report.with_exceptions({report.findings.key.item(): "As built"})
    assert excepted.checks.status.item() == "passed"
    assert excepted.listed[["marked", "reason"]].values.tolist() == [[True, ""], [False, "As built"]]


def test_tolerances_adjust(tmp_path):
    gis = gis_of(tmp_path, roads=[OAK[0], road("ELM ST", line=((100, 2), (100, 90)))])
    assert [outcome(gis, "not_snapped", limits=survey.Limits(snap=snap))[0] for snap in (3, 1)] == ["failed", "passed"]


def test_a_check_is_listed_at_the_severity_of_what_it_found(tmp_path):
    zones = [area(-500, -500, 200, 500, ESN="101"), area(150, -500, 900, 500, ESN="102")]
    checks = checked(gis_of(tmp_path, roads=OAK, zones=zones), "boundary_overlap").checks
    assert checks[["status", "severity"]].values.tolist() == [["failed", "warning"]]


def test_loose_ends_are_worked_out_once_for_both_their_checks(tmp_path, monkeypatch):
    calls = []
    loose_ends = survey.loose_ends
    monkeypatch.setattr(survey, "loose_ends", lambda *arguments: calls.append(1) or loose_ends(*arguments))
    checked(gis_of(tmp_path, "oklahoma", roads=[oklahoma()]), "dangle", "not_snapped")
    assert len(calls) == 1


def test_a_check_of_fields_that_no_layer_has_does_not_pass(tmp_path):
    codes = ("value_form", "abbreviation", "county_name", "coordinate_fields")
    report = checked(gis_of(tmp_path, roads=OAK, points=[point(5, "OAK ST")]), *codes)
    assert report.checks.lack.tolist() == ["standard_fields"] * len(codes)


def test_a_fault_in_a_layer_that_the_state_keeps_does_not_block_the_county(tmp_path):
    overlapping = [area(-500, -500, 200, 500, NAME="WEST"), area(150, -500, 900, 500, NAME="EAST")]
    gis = gis_of(tmp_path, "oklahoma", roads=[oklahoma()], psap=overlapping, fire=overlapping)
    findings = checked(gis, "boundary_overlap", "metadata_present").findings
    assert findings[["kind", "severity"]].values.tolist() == [
        ["fire", "critical"],
        ["roads", "warning"],
        ["fire", "warning"],
        ["psap", "advice"],
    ]


def test_our_advice_on_layers_that_the_standard_lacks_is_not_missed(tmp_path):
    gis = gis_of(tmp_path, "idaho", points=[point(5, "OAK ST")])
    assert checked(gis, "point_zone", "esn_agencies", "neighbour_ends", "id_persists").ran.check.tolist() == [
        "id_persists"
    ]
