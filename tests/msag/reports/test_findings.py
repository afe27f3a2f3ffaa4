from string import Formatter

import pytest

from msag.checks.codes import Fault, Lack
from msag.checks.tables import Facts
from msag.reports import findings
from msag.reports.findings import check_list, worded_checks
from msag.reports.findings_verdict import verdict, verdict_sentence
from msag.reports.findings_words import LACKS, SENTENCES
from tests.counties import gis_of, road
from tests.msag.checks.planted import checked, messages, nena, said


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    return gis_of(tmp_path_factory.mktemp("county"), roads=[road("OAK ST"), road("OAK ST", (99, 1))])


def test_every_kind_of_finding_and_every_lack_has_its_words():
    assert set(SENTENCES) == set(Fault)
    assert set(LACKS) == set(Lack) - {Lack.LAYERS}
    blanks = {name for sentence in SENTENCES.values() for _, name, _, _ in Formatter().parse(sentence) if name}
    assert blanks <= {*Facts.declared(), *findings._PHRASES}


@pytest.mark.parametrize(("sound", "share"), [(0, "every feature"), (1, "12 of 13 features")])
def test_a_fault_of_most_of_a_layer_is_told_by_its_first_example(tmp_path, sound, share):
    roads = [nena(St_PosTyp="St"), *[nena(St_PosTyp="Rd")] * 11, *[nena(St_PosTyp="Road")] * sound]
    [message] = said(gis_of(tmp_path, roads=roads), "domain")
    assert message.startswith(f"In {share}. For example: St_PosTyp is 'St', which the standard does not allow.")


def test_a_check_says_what_it_lacks(gis):
    checks = worded_checks(checked(gis, "boundary_overlap", "road_outside", "one_way", "cutback"))
    assert checks.lacks.tolist() == [
        "PSAP boundaries or other layers with features",
        "Provisioning boundary",
        "a one-way field",
        "",
    ]


def test_checks_are_listed_failed_first_and_then_by_severity(gis):
    report = checked(gis, "zero_in_range", "road_outside", "from_above_to", "field_format", "point_zone")
    assert check_list(report).check.tolist() == [
        "field_format",
        "from_above_to",
        "road_outside",
        "point_zone",
        "zero_in_range",
    ]


@pytest.mark.parametrize(
    ("codes", "heading", "detail"),
    [
        (
            ("range_overlap", "one_way"),
            "Not ready to submit",
            "1 critical error: ranges overlap (1). 1 check could not run.",
        ),
        (("road_outside",), "Not proven ready", "Critical checks lack Provisioning boundary."),
        (("from_above_to",), "Ready to submit", "No critical errors, and 1 lesser finding."),
    ],
)
def test_the_verdict_is_a_heading_and_a_detail(gis, codes, heading, detail):
    assert verdict(checked(gis, *codes)) == (f"{heading} under the NENA 006.2 standard", detail)


def test_the_verdict_is_also_one_sentence(gis):
    assert verdict_sentence(checked(gis, "from_above_to")) == (
        "Ready to submit under the NENA 006.2 standard: no critical errors, and 1 lesser finding."
    )


def test_the_verdict_keeps_the_capitals_of_an_abbreviation(tmp_path):
    report = checked(gis_of(tmp_path, "missouri", roads=[nena(RCL_NGUID="17")]), "id_form")
    assert verdict(report).detail == "1 critical error: ID not in the standard's form (1)."


def test_a_finding_on_an_unnamed_road_says_so(tmp_path):
    roads = [road("OAK ST"), road("", (99, 1), (0, 0), line=((50, 200), (50, 2)))]
    report = checked(gis_of(tmp_path, roads=roads), "not_snapped", "from_above_to")
    assert sorted(messages(report)) == [
        "An unnamed road ends 6.6 ft from OAK ST (1) without meeting it.",
        "The left range of an unnamed road runs down, from 99 to 1.",
    ]
