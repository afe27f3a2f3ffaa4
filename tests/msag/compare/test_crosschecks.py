import pytest

from msag.compare.crosschecks import against_msag
from parsing.text import BOTH
from tests.counties import block, run_files, run_of, write_gis, write_lines


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("county")
    ali = write_lines(
        folder / "ali.csv", "TN,NUMBER,STREET,ESN", "5550000001,5,OAK ST,101", "5550000001,105,OAK ST,101"
    )
    msag = write_lines(
        folder / "msag.csv", "STREET,LOW,HIGH,ESN", "OAK ST,1,99,101", "OAK ST,1,99,101", "OAK ST,50,60,102"
    )
    return run_files(write_gis(folder, roads=[block("OAK ST", 0), block("OAK ST", 1)]), ali, msag).crosschecks


def test_ranges_that_the_msag_lacks_are_listed(found):
    assert found.missing_from_msag[["low", "high", "parity"]].values.tolist() == [[100, 199, BOTH]]


def test_records_that_the_msag_does_not_hold_are_listed(found):
    assert found.ali_not_msag_valid.result.to_dict() == {1: "range"}


def test_every_record_of_a_repeated_telephone_number_is_listed(found):
    assert found.duplicate_phones.index.tolist() == [0, 1]


def test_each_pair_of_overlapping_rows_is_listed_once(found):
    assert found.msag_overlaps.values.tolist() == [
        [1, 0, "duplicate"],
        [2, 0, "overlap, different ESN"],
        [2, 1, "overlap, different ESN"],
    ]


def test_an_address_in_the_wrong_esn_is_shown_its_own_towns_row(tmp_path):
    run = run_of(tmp_path, msag=["OAK ST,1,99,B,ADA,101", "OAK ST,1,99,B,ROFF,102"], roads=[block("OAK ST", 0)])
    assert against_msag(run.snapshot, "OAK ST", 5, "ROFF", "101") == ("zone", 1)
