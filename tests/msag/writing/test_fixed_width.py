import pandas as pd
import pytest

from msag.writing.fixed_width import write_fixed_width
from parsing import InputError
from parsing.tables.fixed_width import Layout

LAYOUT = Layout("msag", "Tiny", 20, {"low": (12, 14), "street": (1, 8), "esn": (15, 17)})


def test_each_value_starts_in_its_own_column_between_a_header_and_a_trailer(tmp_path):
    write_fixed_width(tmp_path / "a.dat", pd.DataFrame({"street": ["OAK ST", "CAÑON RD"], "low": [1, 101]}), LAYOUT)
    assert (tmp_path / "a.dat").read_bytes().split(b"\r\n") == [
        b"UHL                *",
        b"OAK ST     1       *",
        b"CA\xd1ON RD   101     *",
        b"UTL                *",
        b"",
    ]


def test_a_value_that_does_not_fit_is_refused_rather_than_cut(tmp_path):
    with pytest.raises(InputError, match="'MAPLE AVE' is too long for the Tiny layout"):
        write_fixed_width(tmp_path / "a.dat", pd.DataFrame({"street": ["MAPLE AVE"]}), LAYOUT)
    assert list(tmp_path.iterdir()) == []


def test_the_trailer_counts_the_records_and_a_full_record_gets_no_end_mark(tmp_path):
    layout = Layout("msag", "Tiny", 8, {"street": (1, 8)}, count=(5, 7))
    write_fixed_width(tmp_path / "a.dat", pd.DataFrame({"street": ["OAK ST", "MAPLE RD"]}), layout)
    assert (tmp_path / "a.dat").read_bytes().splitlines()[1:] == [b"OAK ST *", b"MAPLE RD", b"UTL   2*"]
