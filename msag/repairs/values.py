"""Repairs to single cells, whose right value the check itself gives: letter case, spaces, 091 for 91."""

from collections.abc import Iterator

import pyarrow as pa

from msag.changes.edits import Field
from msag.compare.terms import Source
from msag.repairs.repair import Kind, Repair, Workbench, settings


def repair_values(bench: Workbench) -> Iterator[Repair]:
    certain = bench.findings[bench.findings.repair != ""].drop_duplicates(["kind", "row", "field"])
    for (kind, header), found in certain.groupby(["kind", "field"]):
        source, field = Source(str(kind)), Field.cell(str(header))
        if not _keeps_spelling(bench, source, field.header):
            continue
        features = bench.values(source, found.row.to_numpy(), field)
        for (key, now), (row, finding, right) in zip(features, found[["row", "key", "repair"]].to_numpy(), strict=True):
            yield Repair(Kind.VALUE, source, row, (finding,), settings(source, key, now, {field: right}))


def _keeps_spelling(bench: Workbench, source: Source, header: str) -> bool:
    """A numeric field drops a leading zero, and a coded one has its spelling from its domain."""
    layer = bench.gis.layers[source]
    types = [part.stored.fields[header].type for part in layer.parts if header in part.stored.fields.column_names]
    is_text = all(pa.types.is_string(each) or pa.types.is_large_string(each) for each in types)
    return bool(types) and is_text and header not in layer.decoded
