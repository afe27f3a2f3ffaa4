import pytest

from msag.compare.extracts import read_extract
from msag.compare.terms import Source
from parsing import InputError
from tests.counties import write_lines
from tests.parsing.tables.saved import from_lines, nena


def records(tmp_path, *lines, source=Source.ALI):
    return read_extract(source, [write_lines(tmp_path / "extract.dat", *lines)]).records


def framed(count, *lines):
    return ["UHL".ljust(511) + "*", *lines, f"{'UTL':61}{count:>9}".ljust(511) + "*"]


def test_numbers_may_be_zero_filled_or_lettered(tmp_path):
    read = records(tmp_path, *map(nena, ["0000000012", "000000012A", "12B", "N4120", "00000N4120"]))
    found = read[["number", "suffix", "problem"]].values.tolist()
    assert found[:3] == [[12, "", ""], [12, "A", ""], [12, "B", ""]]
    assert found[3] == found[4]


def test_lines_may_have_lost_their_trailing_blanks(tmp_path):
    lines = [nena(12)[:-1].rstrip(), nena(14, esn="")[:-1].rstrip()]
    assert records(tmp_path, *lines)[["number", "esn"]].values.tolist() == [[12, "101"], [14, ""]]


@pytest.mark.parametrize("length", [0, 200, 203])
def test_an_msag_may_be_zero_filled_and_trimmed_or_padded(tmp_path, length):
    line = f"{'N':2}{'OAK':60}{'ST':6}{1:010}{99:010}{'ADA':32}OKB00101"
    read = records(tmp_path, line.ljust(length), line.ljust(length), source=Source.MSAG)
    assert read[["street", "low", "high", "esn"]].values.tolist() == [["N OAK ST", 1, 99, "101"]] * 2


def test_commas_in_the_first_name_do_not_make_a_csv(tmp_path):
    assert records(tmp_path, nena(12, name="DOE, ROE, POE, LLC"), nena(14)).number.tolist() == [12, 14]


def test_every_kind_of_delete_is_skipped(tmp_path):
    problems = records(tmp_path, *(nena(12, function=code) for code in "ICUMDPE")).problem
    assert problems.tolist() == [""] * 4 + ["delete"] * 3


@pytest.mark.parametrize("count", ["2", "000000002", "", "0"])
def test_a_trailer_that_agrees_or_gives_no_count_is_passed_over(tmp_path, count):
    table = from_lines(tmp_path, *framed(count, nena(12), nena(14)), kind="ali")
    assert len(table.cells) == 2 and "trailer" not in " ".join(table.notes)


def test_a_trailer_that_counts_more_records_refuses_the_file(tmp_path):
    with pytest.raises(InputError, match="trailer counts 3 records, but the file has 2"):
        records(tmp_path, *framed(3, nena(12), nena(14)))


def test_a_trailer_that_counts_fewer_records_is_noted(tmp_path):
    table = from_lines(tmp_path, *framed(1, nena(12), nena(14)), kind="ali")
    assert "The trailer counts 1 record, but the file has 2. All were read." in table.notes


def test_the_trailers_of_joined_files_are_added_up(tmp_path):
    assert len(records(tmp_path, *framed(1, nena(12)), *framed(2, nena(14), nena(16)))) == 3


def test_zero_filling_is_no_part_of_a_prefix(tmp_path):
    read = records(tmp_path, *map(nena, ["00000N4120", "W156N11500", "000027W245"]))
    assert read[["prefix", "number"]].values.tolist() == [["N", 4120], ["W156N", 11500], ["27W", 245]]
