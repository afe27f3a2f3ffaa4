"""A shared county whose GIS lags behind the ground: some whole streets are missing from its roads and points."""

import random
from pathlib import Path
from typing import NamedTuple

import pyogrio

from tests.benchmarks.measuring import SHARED

SHARE_MISSING = 0.2
_TENNESSEE_PARTS = ["predir", "pretype", "name", "type", "sufdir", "postmod"]


class Source(NamedTuple):
    file: str
    layer: str | None
    name_parts: list[str]


COUNTIES = {
    "henry-tn": {
        "roads": Source("streets.shp", None, _TENNESSEE_PARTS),
        "address_points": Source("address_points.shp", None, [part.upper() for part in _TENNESSEE_PARTS]),
    },
    "cambridge-ma": {
        "roads": Source("cambridge.gpkg", "Centerlines", ["Street"]),
        "address_points": Source("cambridge.gpkg", "Addresses", ["street_name", "street_suffix", "dir_suffix"]),
    },
}


class Stored(NamedTuple):
    meta: dict
    geometry: object
    columns: list
    streets: list[str]


def _read(folder, source):
    meta, _, geometry, columns = pyogrio.raw.read(folder / source.file, layer=source.layer)
    parts = [columns[list(meta["fields"]).index(part)] for part in source.name_parts]
    streets = [" ".join(" ".join(filter(None, row)).upper().split()) for row in zip(*parts, strict=True)]
    return Stored(meta, geometry, columns, streets)


def without_streets(folder_name, seed, out_folder):
    """Write a county's GIS without a random fifth of its streets. Return its path, and their legacy names."""
    layers = {name: _read(SHARED / folder_name, source) for name, source in COUNTIES[folder_name].items()}
    in_both = sorted(set.intersection(*(set(layer.streets) for layer in layers.values())) - {""})
    removed = set(random.Random(seed).sample(in_both, int(SHARE_MISSING * len(in_both))))

    path = Path(out_folder) / f"{folder_name}-{seed}.gpkg"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    for name, layer in layers.items():
        kept = [street not in removed for street in layer.streets]
        pyogrio.raw.write(
            str(path),
            layer.geometry[kept],
            [column[kept] for column in layer.columns],
            layer.meta["fields"],
            layer=name,
            crs=layer.meta["crs"],
            geometry_type="MultiLineString" if name == "roads" else "Point",
            promote_to_multi=name == "roads",
        )
    return path, removed
