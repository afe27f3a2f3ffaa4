"""Tiny counties for tests. Coordinates are metres east and north of a spot in Tennessee."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio.raw
import shapely
from pyproj import Transformer

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.run import synchronize

CRS = "+proj=tmerc +lon_0=-88.3 +lat_0=36.3 +datum=WGS84 +units=m"
degrees = Transformer.from_crs(CRS, 4326, always_xy=True).transform
metres = Transformer.from_crs(4326, CRS, always_xy=True).transform


def road(street, left=(1, 99), right=(2, 98), line=((0, 0), (200, 0)), esn="101", town="ADA", **more):
    """A segment in a county's own schema. By default it runs east, with odd numbers on its north side."""
    fields = {"STREET": street, "L_FROM": left[0], "L_TO": left[1], "R_FROM": right[0], "R_TO": right[1]}
    zones = {"ESN_L": esn, "ESN_R": esn, "COMM_L": town, "COMM_R": town}
    return (
        fields
        | zones
        | {"shape": line if isinstance(line, shapely.Geometry | None) else shapely.LineString(line)}
        | more
    )


def block(street, number, y=0, **more):
    """The hundred block of an east-running street: block 1 holds 100-199, and lies from x=200 to x=400."""
    first = 100 * number
    return road(
        street,
        (first + 1, first + 99),
        (max(first, 2), first + 98),
        ((200 * number, y), (200 * number + 200, y)),
        **more,
    )


def point(number, street, at=None, esn="101", town="ADA", **more):
    """An address point. By default it stands where `block` puts its number."""
    shape = shapely.Point(at or (2 * int(number), 15 if int(number) % 2 else -15))
    return {"HOUSE_NUM": number, "STREET": street, "ESN": esn, "COMMUNITY": town, "shape": shape} | more


def area(west, south, east, north, **fields):
    return fields | {"shape": shapely.box(west, south, east, north)}


def write_layer(path, name, rows, crs="EPSG:4326", **options):
    frame = pd.DataFrame(rows)
    table = pa.Table.from_pandas(frame.drop(columns="shape", errors="ignore"), preserve_index=False)
    if "shape" in frame:
        move = Transformer.from_crs(CRS, crs or CRS, always_xy=True).transform
        shapes = shapely.transform(np.array(frame["shape"].tolist(), object), move, interleaved=False)
        kind = next(shape.geom_type for shape in shapes if shape is not None) + " Z" * bool(shapely.has_z(shapes).any())
        table = table.append_column("geom", pa.array(shapely.to_wkb(shapes), pa.binary()))
        options = {"geometry_name": "geom", "geometry_type": kind, "crs": crs} | options
    pyogrio.raw.write_arrow(table, str(path), layer=name, **options)
    return path


def write_gis(folder, name="county.gpkg", **layers):
    (folder / name).unlink(missing_ok=True)
    for layer, rows in layers.items():
        if rows:
            write_layer(folder / name, layer, rows)
    return folder / name


def gis_of(folder, profile=None, **layers):
    return read_gis(GisFiles(gis=(write_gis(folder, **layers),), profile=profile))


def write_lines(path, *lines):
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def ali_file(folder, *records, name="ali.csv"):
    """Records are "number,street" or "number,street,community,esn[,suffix]"."""
    lines = [(record if record.count(",") > 1 else record + ",ADA,101") for record in records]
    lines = [f"{5550000001 + at},{line}{',' * (4 - line.count(','))}" for at, line in enumerate(lines)]
    return write_lines(folder / name, "TN,NUMBER,STREET,COMMUNITY,ESN,HOUSE_SUF", *lines)


def msag_file(folder, *rows):
    """Rows are "street,low,high,parity" or "street,low,high,parity,community,esn"."""
    lines = [row if row.count(",") > 3 else row + ",ADA,101" for row in rows]
    return write_lines(folder / "msag.csv", "STREET,LOW,HIGH,O_E,COMM,ESN", *lines)


def run_files(gis, ali=None, msag=None, **options):
    inputs = Inputs(gis=GisFiles(gis=(gis,), **options), ali=(ali,) if ali else (), msag=(msag,) if msag else ())
    return synchronize(read_snapshot(inputs))


def run_of(folder, ali=(), msag=(), **layers):
    return run_files(write_gis(folder, **layers), ali and ali_file(folder, *ali), msag and msag_file(folder, *msag))
