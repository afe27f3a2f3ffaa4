"""A layer exactly as its file has it."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geocoder.gis.domains import Domain
from parsing.columnar.frames import texts

DOMAIN_KEY = b"GDAL:OGR:domain_name"
WIDTH_KEY = b"GDAL:OGR:width"
_LAST_STRAIGHT_TYPE = 6  # WKB numbers its types from Point to MultiPolygon; any later one can hold an arc


class StoredLayer(NamedTuple):
    """Checks, exports and corrected copies are made from this, so that no file is read a second time."""

    fields: pa.Table
    """The attributes, with any mere codes replaced by what they mean."""
    fids: pa.ChunkedArray
    wkb: pa.ChunkedArray | None
    """The geometry in the layer's own coordinate system, with any true arcs; None for a table."""
    chords: pa.ChunkedArray | None
    """The same with each arc as short straight pieces, which is all that shapely can hold."""
    domains: Mapping[str, Domain] = MappingProxyType({})
    """By header."""
    coded: pa.Table | None = None
    """The attributes with their codes, if ``fields`` has replaced any."""

    @property
    def as_filed(self) -> pa.Table:
        return self.fields if self.coded is None else self.coded

    def decoded(self, domains: Mapping[str, Domain]) -> "StoredLayer":
        """Return the layer as it is read through some domains."""
        filed = fields = self.as_filed
        for header, domain in domains.items():
            if domain.is_decoded:
                fields = fields.set_column(fields.column_names.index(header), header, domain.decoded(filed[header]))
        return self._replace(fields=fields, domains=domains, coded=None if fields is filed else filed)

    def cells(self, headers: Iterable[str] | None = None) -> pd.DataFrame:
        """Return the attributes as text: all of them, or those under ``headers``."""
        wanted = set(self.fields.column_names if headers is None else headers)
        plain = [field.name for field in self.fields.schema if field.name in wanted and has_text_form(field.type)]
        columns = {name: texts(self.fields[name]) for name in plain}
        return pd.DataFrame(columns, index=range(len(self.fids)), copy=False)


def has_text_form(stored_as: pa.DataType) -> bool:
    return not (pa.types.is_nested(stored_as) or pa.types.is_binary(stored_as))


def geometry_types(wkb: pa.Array | pa.ChunkedArray) -> dict[bytes, int]:
    """Return each distinct start of a geometry, and the number of the type that it stands for."""
    types = {}
    for header in pc.binary_slice(wkb, 0, 5).unique().drop_null().to_pylist():
        code = int.from_bytes(header[1:], "little" if header[:1] == b"\1" else "big")
        types[header] = (code & 0xFFFF) % 1000  # Z and M add thousands, or set the high bits
    return types


def has_arcs(wkb: pa.Array | pa.ChunkedArray) -> bool:
    """Say whether any geometry is of a type that can hold true arcs."""
    return any(code > _LAST_STRAIGHT_TYPE for code in geometry_types(wkb).values())
