"""A layer exactly as its file has it."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from parsing.columnar.frames import texts

_LAST_STRAIGHT_TYPE = 6  # WKB numbers its types from Point to MultiPolygon; any later one can hold an arc


class StoredLayer(NamedTuple):
    """Checks, exports and corrected copies are made from this, so that no file is read a second time."""

    fields: pa.Table
    fids: pa.ChunkedArray
    wkb: pa.ChunkedArray | None
    """The geometry in the layer's own coordinate system, with any true arcs; None for a table."""
    chords: pa.ChunkedArray | None
    """The same with each arc as short straight pieces, which is all that shapely can hold."""

    def cells(self, headers: Iterable[str] | None = None) -> pd.DataFrame:
        """Return the attributes as text: all of them, or those under ``headers``."""
        wanted = set(self.fields.column_names if headers is None else headers)
        plain = [field.name for field in self.fields.schema if field.name in wanted and _has_text_form(field.type)]
        columns = {name: texts(self.fields[name]) for name in plain}
        return pd.DataFrame(columns, index=range(len(self.fids)), copy=False)


def _has_text_form(stored_as: pa.DataType) -> bool:
    return not (pa.types.is_nested(stored_as) or pa.types.is_binary(stored_as))


def has_arcs(wkb: pa.Array | pa.ChunkedArray) -> bool:
    """Say whether any geometry is of a type that can hold true arcs."""
    for header in pc.binary_slice(wkb, 0, 5).unique().drop_null().to_pylist():
        code = int.from_bytes(header[1:], "little" if header[:1] == b"\1" else "big")
        if (code & 0xFFFF) % 1000 > _LAST_STRAIGHT_TYPE:  # Z and M add thousands, or set the high bits
            return True
    return False
