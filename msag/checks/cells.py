"""A layer's cells exactly as they are written. A column is made text when it is asked for, and is not kept."""

import pandas as pd
import pyarrow as pa

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from parsing.columnar.frames import constant, stripped, texts


def readable_headers(layer: Layer[Features]) -> list[str]:
    """Return the headers of the fields that can be written as text."""
    schema = layer.stored.fields.schema
    return [field.name for field in schema if not (pa.types.is_nested(field.type) or pa.types.is_binary(field.type))]


def cells_under(layer: Layer[Features], header: str) -> pd.Series:
    return texts(layer.stored.fields[header])


def cells_of(layer: Layer[Features], role: str) -> pd.Series:
    """Return a role's cells; blank if the layer lacks it."""
    if role not in layer.columns:
        return constant("", layer.features.index)
    return cells_under(layer, layer.columns.chosen[role])


def is_blank(cells: pd.Series) -> pd.Series:
    bare = stripped(cells)
    return (bare == "") | (bare == "<Null>")


def headers_by_role(layer: Layer[Features]) -> dict[str, str]:
    """A layer's own standard knows roles that no comparison needs, and so were not recognized."""
    ruled = layer.schema.fields_in(layer.kind, readable_headers(layer)) if layer.schema else {}
    return {rule.role: header for header, rule in ruled.items() if rule.role} | layer.columns.chosen
