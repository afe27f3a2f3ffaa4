import pytest

from geocoder.gis.files import GisFiles
from msag.cases.subject import of_case
from msag.changes.edits import Field
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison
from msag.own.typed import row_for
from msag.run import synchronize
from tests.counties import ali_file, block, msag_file, write_gis, write_lines

CASES = {
    "number alone": "5550000002,",
    "moved": "5550000001,15 OAK ST",
    "slip": "5550000001,15 OAK STREET",
    "address alone": ",5 OAK ST",
    "past the end": "5550000099,205 OAK ST",
    "no row": "5550000099,5 ELM STREET",
    "valid": "5550000099,15 OAK ST",
    "nobody": ",15 OAK ST",
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    gis = write_gis(folder, roads=[block("ELM ST", 0, 300), block("OAK ST", 0), block("OAK ST", 1)])
    inputs = Inputs(
        gis=GisFiles(gis=(gis,)),
        ali=(ali_file(folder, "5,OAK ST", "7,OAK STREET", "5,OAK ST"),),
        msag=(msag_file(folder, "OAK ST,1,199,B"),),
        cases=(write_lines(folder / "list.csv", "TN,Address", *CASES.values()),),
    )
    return synchronize(read_snapshot(inputs))


def subject(run, name):
    return of_case(run, list(CASES).index(name))


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("number alone", [("ali", 1)]),
        ("moved", [("ali", 0)]),
        ("address alone", [("ali", 0), ("ali", 2)]),
        ("past the end", [("roads", 2)]),
        ("no row", []),
    ],
)
def test_a_case_is_about_its_records_or_else_the_feature_that_it_fails_against(run, name, records):
    assert [(each.source, each.row) for each in subject(run, name).records] == records


def test_a_failing_record_brings_its_failure_so_that_it_can_be_turned_around(run):
    found = subject(run, "number alone")
    assert (found.failures[Comparison.ALI_ROADS].tolist(), found.offered[Field.STREET][0]) == ([1], "OAK ST")


def test_only_a_valid_address_is_filled_in_for_the_record(run):
    assert subject(run, "moved").reported == {Field.NUMBER: "15", Field.SUFFIX: "", Field.STREET: "OAK ST"}
    assert (subject(run, "slip").reported, subject(run, "slip").offered[Field.NUMBER]) == ({}, ["15"])


def test_a_missing_row_is_drafted_on_the_street_that_was_meant(run):
    row = row_for(run.snapshot, subject(run, "no row"))
    assert (row[Field.STREET], row[Field.LOW], row[Field.HIGH]) == ("ELM ST", "5", "5")


def test_a_number_without_a_record_can_be_referred_whatever_its_address(run):
    assert [subject(run, name).missing.key for name in ("valid", "past the end")] == ["5550000099"] * 2
    assert subject(run, "moved").missing is None


def test_a_valid_address_alone_has_nothing_to_change(run):
    assert subject(run, "nobody") is None
