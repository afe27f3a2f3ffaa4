import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from tests.counties import block, gis_of, write_gis
from tests.msag.checks.planted import OAK, checked, messages, outcome


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    roads = [block("OAK ST", at, ID=name) for at, name in enumerate("ABCDEF")]
    return write_gis(tmp_path_factory.mktemp("before"), roads=roads)


@pytest.fixture(scope="module")
def now(tmp_path_factory):
    roads = [
        block("OAK ST", 0, ID="A"),
        block("OAK ST", 1, ID="B", esn="102"),
        block("OAK ST", 2, ID="X"),
        block("ELM ST", 9, ID="Y"),
        block("OAK ST", 4, y=5, ID="E"),
        block("FIR ST", 20, ID="F"),
    ]
    return gis_of(tmp_path_factory.mktemp("now"), roads=roads)


def test_two_deliveries_are_compared_whichever_checks_run(before, now):
    changes = checked(now, "cutback", previous=before).changes
    assert changes[["feature_id", "change", "moved", "was"]].values.tolist() == [
        ["B", "changed", False, ""],
        ["X", "ID changed", False, "C"],
        ["Y", "added", False, ""],
        ["E", "changed", True, ""],
        ["F", "ID reused", True, "OAK ST"],
        ["D", "removed", False, ""],
    ]


def test_an_id_that_changed_or_was_reused_is_found(before, now):
    assert messages(checked(now, "id_persists", previous=before)) == [
        "The ID of OAK ST did not persist. It was C.",
        "The ID of FIR ST did not persist. This ID was OAK ST.",
    ]


def test_a_delivery_does_not_differ_from_itself(before):
    assert outcome(read_gis(GisFiles(gis=(before,))), "id_persists", previous=before) == ("passed", [])


def test_deliveries_without_ids_cannot_be_compared(tmp_path, before):
    report = checked(gis_of(tmp_path, roads=OAK), "id_persists", previous=before)
    assert (report.changes, report.checks.lack.item()) == (None, "ids_in_both_deliveries")


def test_a_feature_whose_id_passed_to_another_is_found_with_that_other(tmp_path):
    before = write_gis(tmp_path, "before.gpkg", roads=[block("OAK ST", 0, ID="A"), block("ELM ST", 1, ID="B")])
    roads = [block("OAK ST", 0, ID="B"), block("ELM ST", 1, ID="X"), block("FIR ST", 2, ID="Y")]
    assert messages(checked(gis_of(tmp_path, roads=roads), "id_persists", previous=before)) == [
        "The ID of OAK ST did not persist. It was A. This ID was ELM ST.",
        "The ID of ELM ST did not persist. It was B.",
    ]
