"""dBase tables.

GDAL cannot serve here: it reads a file that was cut short as a shorter table without a warning, turns ``12A`` in a
numeric field into 12, and fails on Windows-1252 text in a file that names no code page.
"""

import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from parsing.errors import InputError
from parsing.tables.fixed_width import cut_field
from parsing.tables.grid import Table, name_columns

_ENTRY = 32  # bytes in the file's header, and in each field's description
_END_OF_FIELDS = 0x0D
_DELETED = ord("*")


class _Field(NamedTuple):
    name: str
    span: slice


def read_dbase(path: Path, data: bytes) -> Table:
    """Read a dBase table. Records marked as deleted are left out."""
    damaged = InputError(f"{path.name} is damaged or was cut short. Export or copy it again.")
    if len(data) <= _ENTRY:
        raise damaged
    count, start, length = struct.unpack_from("<IHH", data, 4)
    if len(data) < start + count * length:
        raise damaged
    fields = _fields(data[:start])
    if not length or not fields or fields[-1].span.stop > length:
        raise damaged
    block = np.frombuffer(data, np.uint8, count * length, start).reshape(count, length)
    live = np.flatnonzero(block[:, 0] != _DELETED)
    names = name_columns(path, [field.name for field in fields])
    cells = pd.DataFrame({name: cut_field(block[live, field.span]) for name, field in zip(names, fields, strict=True)})
    notes = [f"{count - len(live):,} records marked as deleted were left out."] if len(live) < count else []
    return Table(path, "dBase table", cells, live + 1, notes=notes)


def _fields(header: bytes) -> list[_Field]:
    fields = []
    offset = 1  # a record begins with its deletion mark
    for at in range(_ENTRY, len(header) - _ENTRY + 1, _ENTRY):
        if header[at] == _END_OF_FIELDS:
            break
        name = header[at : at + 11].split(b"\0")[0].decode("cp1252", "replace")
        width = header[at + 16]
        fields.append(_Field(name, slice(offset, offset + width)))
        offset += width
    return fields
