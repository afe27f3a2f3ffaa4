"""The least that a sync could cost: python -m tests.benchmarks.floor GIS [ALI MSAG RESULTS]

One process reads the inputs with pyogrio's and pyarrow's Arrow readers, and writes the results with pyarrow. It is
given those as Arrow files, which it maps into memory, so that it neither works them out nor parses them.
"""

import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyogrio
import pyogrio.raw


def as_text(path):
    names = pyarrow.csv.open_csv(path).schema.names
    converting = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()))
    return pyarrow.csv.read_csv(path, convert_options=converting)


def prepare(folder):
    """Keep each CSV file of a sync as an Arrow file beside it."""
    for path in folder.glob("*.csv"):
        table = as_text(path)
        with pa.ipc.new_file(path.with_suffix(".arrow"), table.schema) as writer:
            writer.write_table(table)


def main(gis, ali=None, msag=None, results=None):
    read = [pyogrio.raw.read_arrow(gis, layer=name)[1] for name in pyogrio.list_layers(gis)[:, 0]]
    read += [as_text(path) for path in (ali, msag) if path]
    for path in Path(results).glob("*.arrow") if results else ():
        pyarrow.csv.write_csv(pa.ipc.open_file(pa.memory_map(str(path))).read_all(), path.with_suffix(".floor"))


if __name__ == "__main__":
    main(*sys.argv[1:])
