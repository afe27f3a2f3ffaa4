"""Rules that hold for every check."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

import resources
from geocoder.gis.profiles import profile_named
from geocoder.gis.reading import revised
from msag.checks.catalogue import CHECKS, OUR_ADVICE
from parsing.errors import InputError
from tests.counties import gis_of
from tests.msag.checks.compliant import SEEDED_CHECKS
from tests.msag.checks.planted import CASES, SENTENCES, checked, messages, outcome

TESTED_APART = {
    *SEEDED_CHECKS,
    "coordinate_system",
    "id_persists",
    "metadata_present",
    "neighbour_boundary",
    "neighbour_ends",
    "neighbour_ranges",
}
ABOUT_IDS = {"unique_id", "id_form", "segment_link", "mandatory_value"}
BY_CODE = {check.code: check for check in CHECKS}


@pytest.fixture(scope="module", params=CASES)
def planted(request, tmp_path_factory):
    """The report of one check on the county with its fault."""
    profile, layers, _, _ = CASES[request.param]
    return checked(gis_of(tmp_path_factory.mktemp("planted"), profile, **layers), request.param)


def rewritten(gis, step, without_ids):
    """Return a GIS as it would be with its layers saved anew, in the same order or the reverse."""
    stored = {}
    for kind, layer in gis.layers.items():
        order = np.arange(len(layer.features))[::step]
        fields = layer.stored.fields.take(order)
        if without_ids and (header := layer.columns.chosen.get("id")):
            fields = fields.set_column(fields.column_names.index(header), header, pa.array([""] * len(order)))
        shapes = layer.stored.wkb and layer.stored.wkb.take(order)
        stored[kind] = layer.stored._replace(fields=fields, wkb=shapes, chords=shapes)
    return revised(gis, stored)


def test_every_check_is_tested():
    assert set(BY_CODE) == set(CASES) | TESTED_APART
    assert sum(check.source.startswith("Missouri") for check in CHECKS) == 23


def test_a_check_finds_exactly_its_planted_fault(planted):
    code = planted.checks.check.item()
    assert planted.findings.feature_id.tolist() == CASES[code][2]
    assert messages(planted)[0] == SENTENCES[code]


def test_a_checks_keys_are_the_same_in_reversed_layers_without_ids(planted):
    code = planted.checks.check.item()
    without_ids = code not in ABOUT_IDS
    has_ids = any("id" in layer.columns for layer in planted.gis.layers.values())
    forwards = checked(rewritten(planted.gis, 1, without_ids), code) if has_ids else planted
    backwards = checked(rewritten(planted.gis, -1, without_ids), code)
    assert len(set(forwards.findings.key)) == len(planted.findings)
    assert sorted(backwards.findings.key) == sorted(forwards.findings.key)


@pytest.mark.parametrize("code", CASES)
def test_a_check_leaves_a_legitimate_look_alike_alone(tmp_path, code):
    profile, _, _, layers = CASES[code]
    assert outcome(gis_of(tmp_path, profile, **layers), code) == ("passed", [])


@pytest.mark.parametrize(
    ("profile", "code", "section"),
    [
        ("missouri", "domain", "Missouri §13.2"),
        ("missouri", "required_layer", "Missouri §2.1"),
        ("missouri", "id_form", "Missouri §2.5"),
        ("oklahoma", "domain", "Oklahoma §3.02"),
        ("oklahoma", "dangle", "Oklahoma §2.16"),
        ("oklahoma", "range_gap", "Our advice, not the standard's"),
        ("nena", "range_gap", "Good practice"),
    ],
)
def test_a_finding_cites_the_profiles_section_else_the_layers_and_never_another_state(profile, code, section):
    assert BY_CODE[code].section(profile_named(profile), "roads") == section


@pytest.mark.parametrize(
    ("profile", "code", "kind", "section"),
    [
        ("missouri", "county_name", "points", "Missouri §4.4.3, §13.2"),
        ("missouri", "county_name", "roads", "Missouri §3.4.5-3.4.6, §13.2"),
        ("missouri", "full_street_name", "points", "Missouri §4.3.20-4.3.21"),
        ("tennessee", "id_persists", "zones", "Tennessee §3.1.1"),
        ("tennessee", "id_persists", "fire", OUR_ADVICE),
        ("kentucky", "boundary_overlap", "psap", "Kentucky §3-4"),
        ("kentucky", "boundary_overlap", "law", OUR_ADVICE),
    ],
)
def test_a_finding_cites_no_section_that_is_about_another_layer(profile, code, kind, section):
    assert BY_CODE[code].section(profile_named(profile), kind) == section
    assert (BY_CODE[code].severity_under(profile_named(profile), kind) == "advice") == (section == OUR_ADVICE)


@pytest.mark.parametrize(("name", "section"), [("missouri", "Missouri §13.2"), ("mine", "Missouri §3")])
def test_a_copy_of_a_profile_from_before_the_cites_setting_cites_as_it_did(tmp_path, name, section):
    whole = (resources.FOLDER / "profiles" / "missouri.toml").read_text(encoding="utf-8")
    path = tmp_path / f"{name}.toml"
    path.write_text(re.sub(r"\[checks\]\n(.+\n)+", "", whole), encoding="utf-8")
    assert BY_CODE["domain"].section(profile_named(str(path)), "roads") == section


@pytest.mark.parametrize("name", ["missouri", "oklahoma", "tennessee", "kentucky", "idaho"])
def test_a_state_cites_only_itself_and_our_advice_never_blocks_it(name):
    profile = profile_named(name)
    assert set(profile.checks) - {"others"} <= set(BY_CODE)
    for check in CHECKS:
        is_own = check.section(profile).startswith(profile.title)
        assert is_own or (check.section(profile) == OUR_ADVICE and check.severity_under(profile) != "critical")


def test_a_users_own_table_of_checks_keeps_the_usual_severities_and_adds_no_check(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('title = "Mine"\nextends = "oklahoma"\n[checks]\ndangle = { section = "§1" }', encoding="utf-8")
    profile = profile_named(str(path))
    assert BY_CODE["range_overlap"].severity_under(profile) == "critical"
    assert [code for code in SEEDED_CHECKS if BY_CODE[code].applies(profile)] == []


def test_an_unknown_severity_is_the_profiles_fault():
    profile = replace(profile_named("nena"), checks={"domain": {"severity": "fatal"}})
    with pytest.raises(InputError, match="gives domain the severity 'fatal'"):
        BY_CODE["domain"].severity_under(profile)
