"""Each old key here is the one that release 1.0 gave."""

from dataclasses import replace

import pytest

from app.project.format_1_findings import finding_keys
from msag.checks.codes import Fault
from msag.reports.findings_words import SENTENCES
from tests.counties import area, block, gis_of, point, road
from tests.msag.checks.planted import CASES, WEST, checked, nena

SHORT_OF_OAK = [road("ELM ST", line=((10 * at, 1.5), (10 * at, 90))) for at in range(1, 13)]
RELEASED = {
    "a feature": (
        "duplicate_address",
        {"points": [point(5, "OAK ST", ID=name) for name in "AB"]},
        "check:duplicate_address:points:B",
    ),
    "a feature without an ID": ("from_above_to", {"roads": [road("OAK ST", (99, 1))]}, "check:from_above_to:roads:1"),
    "a gap": (
        "boundary_gap",
        {"roads": [block("OAK ST", 0)], "fire": [WEST, area(205, -500, 900, 500)]},
        "check:boundary_gap:fire:There is a gap of 1.2 acres between polygons.",
    ),
    "a layer's fields": (
        "field_format",
        {"roads": [nena(DateUpdate="today")]},
        "check:field_format:roads:Fields are of the wrong type: DateUpdate should be a date.",
    ),
    "most of a layer": (
        "not_snapped",
        {"roads": [block("OAK ST", 0), *SHORT_OF_OAK]},
        "check:not_snapped:roads:In 12 of 13 features. For example: ELM ST ends 1.5 m from OAK ST (1) "
        "without meeting it.",
    ),
    "a long ID in an example": (
        "unique_id",
        {"roads": [nena()] * 11},
        "check:unique_id:roads:In 10 of 11 features. For example: The ID RCL:1 is already used in Road centerlines.",
    ),
    "every feature": (
        "mandatory_value",
        {"roads": [nena(County_L="")] * 10},
        "check:mandatory_value:roads:In every feature. For example: County_L is mandatory, but blank.",
    ),
}


@pytest.mark.parametrize("case", RELEASED)
def test_a_findings_old_key_is_the_released_one_however_it_is_worded_now(tmp_path, monkeypatch, case):
    for fault in Fault:
        monkeypatch.setitem(SENTENCES, fault, "Reworded.")
    code, layers, old = RELEASED[case]
    report = checked(gis_of(tmp_path, **layers), code)
    assert finding_keys(report).values.tolist() == [[old, report.findings.key.item()]]


def test_findings_that_shared_an_old_key_all_have_it_even_if_excepted(tmp_path):
    report = checked(gis_of(tmp_path, roads=[nena(NGUID="7", County_L="", County_R="")]), "mandatory_value")
    keys = finding_keys(report.with_exceptions(dict.fromkeys(report.findings.key, "Known")))
    assert keys.old.tolist() == ["check:mandatory_value:roads:7"] * 2
    assert keys.new.tolist() == report.findings.key.tolist()


def test_a_later_kind_of_finding_has_no_old_key(tmp_path):
    report = checked(gis_of(tmp_path, **CASES["boundary_gap"][1]), "boundary_gap")
    later = replace(report, everything=report.everything.assign(fault="boundary_island"))
    assert finding_keys(later).old.tolist() == [""]
