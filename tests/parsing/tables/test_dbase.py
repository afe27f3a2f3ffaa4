import struct
from pathlib import Path

import pytest

from parsing import InputError
from parsing.tables.dbase import read_dbase


def dbase(*records):
    """A record is its deletion mark, a text field of eight bytes and a numeric field of five."""
    fields = struct.pack("<11sc4xB15x", b"STREET", b"C", 8) + struct.pack("<11sc4xB15x", b"NUMBER", b"N", 5)
    return struct.pack("<B3xIHH20x", 3, len(records), 97, 14) + fields + b"\r" + b"".join(records)


def test_values_are_kept_as_written_in_either_encoding():
    data = dbase(" CAÑON   00091".encode("cp1252"), " CAÑON    12A".encode())
    assert read_dbase(Path("a.dbf"), data).cells.values.tolist() == [["CAÑON", "00091"], ["CAÑON", "12A"]]


def test_deleted_records_are_counted_and_the_rest_keep_their_numbers():
    table = read_dbase(Path("a.dbf"), dbase(b"*OAK ST      1", b"*FIR ST      2", b" ELM ST      3"))
    assert table.cells.values.tolist() == [["ELM ST", "3"]]
    assert table.lines.tolist() == [3]
    assert table.notes == ["2 records marked as deleted were left out."]


def test_a_table_that_was_cut_short_is_refused():
    with pytest.raises(InputError, match="cut short"):
        read_dbase(Path("a.dbf"), dbase(b" OAK ST      1", b" ELM ST      3")[:-14])
