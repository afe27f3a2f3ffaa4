"""What a project keeps of a run's failures: enough to describe each, and to know its record again."""

from collections.abc import Iterable

import pandas as pd
import pyarrow as pa

from geocoder.network.index import Ranges
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Result, Source
from msag.diagnosis.causes import Cause
from msag.outcome import Outcome
from parsing.columnar import schema
from parsing.columnar.frames import texts
from parsing.columnar.keys import digests


class PastFailures(Ranges):
    """A run's failures. It holds no telephone number, and of a subscriber nothing but the address."""

    key = schema.text("Its key, as `Outcome.keys` has it.")
    own_id = schema.text("The digest of its record's telephone number or feature ID; blank if it has none.")
    suffix = schema.text("Its number's suffix.")
    meant = schema.text("The street that it was thought to mean.")
    result = schema.code(Result, "What it failed on; blank if only its key was kept.")
    cause = schema.code(Cause, "Why.")


def own_ids(snapshot: Snapshot, source: Source) -> pd.Series:
    """Return each record's telephone number or feature ID; blank if it has none."""
    if source is Source.POINTS:
        return snapshot.gis.layers[source].features.own_id
    return snapshot.extracts[source].records.phone


def disguised(ids: pd.Series) -> pd.Series:
    return digests(ids).where(ids != "", "")


def failures_to_keep(outcome: Outcome) -> PastFailures:
    rows = outcome.keys.index
    ids = own_ids(outcome.snapshot, outcome.comparison.source).loc[rows]
    written = outcome.records.loc[rows, [*Ranges.declared(), "suffix"]]
    found = outcome.failures.loc[rows, ["meant", "result", "cause"]]
    kept = pd.concat([written, found], axis=1).assign(key=outcome.keys, own_id=disguised(ids))
    return PastFailures.only(kept.reset_index(drop=True))


def only_keys(keys: Iterable[str]) -> PastFailures:
    """Return the failures of a run that an older version recorded."""
    return PastFailures.filled(pd.DataFrame({"key": pd.Series(sorted(keys), dtype="str")}))


def packed(failures: PastFailures) -> bytes:
    table = pa.Table.from_pandas(failures, preserve_index=False).replace_schema_metadata()
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def unpacked(content: bytes) -> PastFailures:
    """Undo `packed`. Raises ValueError if the content is damaged."""
    try:
        table = pa.ipc.open_stream(content).read_all()
        table.validate(full=True)
    except (pa.ArrowException, OSError, TypeError) as error:
        raise ValueError("not a table") from error
    failures = pd.DataFrame({name: _column(table[name]) for name in table.column_names})
    if PastFailures.faults(failures):
        raise ValueError("not a table of failures")
    return PastFailures.only(failures)


def _column(values: pa.ChunkedArray) -> pd.Series:
    return pd.Series(values.to_numpy()) if pa.types.is_integer(values.type) else texts(values)
