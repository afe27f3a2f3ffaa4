"""Address points that come as a CSV file or a workbook, with their coordinates in columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

from geocoder.gis.datasets import LayerSource
from geocoder.gis.kinds import has_telling_fields, is_named_as, says_ali
from geocoder.gis.stored import StoredLayer
from parsing.columnar.frames import counted
from parsing.errors import InputError
from parsing.recognition.columns import Reason
from parsing.recognition.roles import header_key, name_rank, named_roles
from parsing.recognition.steps import recognize
from parsing.tables import privacy
from parsing.tables.reader import Table, read_table, table_file

_SAMPLE_ROWS = 2_000
_PLACED_SHARE = 0.5  # of a column's filled cells must be coordinates
_AS_FULL = 0.9  # degrees, which need no coordinate system, are preferred unless they place fewer rows than this share
_LEAST_LONGITUDE = 60  # degrees from Greenwich, east or west: true of every state and territory
_LEAST_LATITUDE = 10  # degrees from the equator: true of them all as well
_FRACTIONAL_SHARE = 0.5  # of a nameless column's numbers must have a fraction, or it is a count or a code
_UNSIGNED = (60, 171)  # degrees east at which, north of the Marianas, there is no state or territory
_NORTH_OF_MARIANAS = 21  # degrees
_WEST_OF_MARIANAS = 140  # degrees
_HEAD_BYTES = 2**16
_AROUND = r"(point|pt|gps|geo|gis|map|centroid|center|addr(ess)?|site|shape|geom(etry)?|dd|dec(imal)?|deg(rees)?|sp|utm"
_AROUND += r"|coord(inate)?s?|cord|wgs(84)?|nad(83|27)?|stateplane|f(ee)?t|m|val(ue)?|\d+)*"
_EAST = re.compile(f"{_AROUND}(x|lon|long|lng|longitude|easting){_AROUND}")
_NORTH = re.compile(f"{_AROUND}(y|lat|latitude|northing){_AROUND}")
_HINT = re.compile(rb"(?i)(?<![a-z])[xy](?![a-z])|[xy]_?coo?rd|(point|coord)[xy]|lat|northing|point ?\(|\d\.\d{4}")
_NUMBER = r"(-?\d{1,9}\.?\d*)"
_WELL_KNOWN_POINT = rf"(?i)^\s*(?:SRID=\d+;)?POINT\s*Z?M?\s*\(\s*{_NUMBER}\s+{_NUMBER}"
_PAIR = r"^\s*\(?\s*(-?\d{1,3}\.\d+)\s*[, ]\s*(-?\d{1,3}\.\d+)\s*\)?\s*$"
_FOOTER = re.compile(r"(?i)\W*((grand )?(totals?|sum|count)\b[\W\d]*)?")
_GIS_HEADERS = frozenset({"objectid", "oid", "fid", "globalid", "nguid", "sitenguid", "addnumber", "pointx"})
_OUR_OWN_HEADERS = frozenset({"result", "action", "score", "check"})  # of this program's outputs


class _Places(NamedTuple):
    headers: tuple[str, ...]
    east: np.ndarray
    north: np.ndarray
    notes: tuple[str, ...] = ()

    @property
    def is_placed(self) -> np.ndarray:
        return np.isfinite(self.east) & np.isfinite(self.north) & ((self.east != 0) | (self.north != 0))

    @property
    def in_degrees(self) -> bool:
        is_small = np.maximum(np.abs(self.east), np.abs(self.north)) <= 360
        return bool(is_small[self.is_placed].mean() > _PLACED_SHARE)


def table_layer(path: Path) -> LayerSource | None:
    """Read a table as points; None if it has no coordinates."""
    table = _without_footer(read_table(path, "input"))
    places = None if table.roles_known else _places(table.cells)
    if places is None:
        return None
    places = _signed(_unswapped(places)) if places.in_degrees else places
    points = np.where(places.is_placed, shapely.points(places.east, places.north), np.array(None))
    wkb = pa.chunked_array([pa.array(shapely.to_wkb(points), pa.binary())])
    if privacy.is_ali(table):
        table = _without_subscribers(table, places.headers)
    fields = pa.Table.from_pandas(table.cells, preserve_index=False).replace_schema_metadata()
    file = table_file(path)
    return LayerSource(
        origin=file,
        dataset=str(path.resolve()),
        name=file.stem if file == path else path.name,
        member="" if file == path else path.name,
        shape="point",
        geometry_type="Point",
        headers=fields.column_names,
        crs="EPSG:4326" if places.in_degrees else None,
        count=len(fields),
        coordinates=places.headers,
        notes=(*table.notes, f"Positions were read from {' and '.join(places.headers)}.", *places.notes),
        held=StoredLayer(fields, pa.chunked_array([table.lines.astype(np.int64)]), wkb, wkb),
    )


def _without_subscribers(table: Table, coordinates: Sequence[str]) -> Table:
    """A carrier's records with coordinates can serve as points, but a corrected copy would hold all their columns."""
    columns = recognize("points", table.cells.drop(columns=privacy.personal_columns(list(table.cells.columns))))
    for header in coordinates:
        columns.choose(header, header, Reason.CONTENTS)
    return privacy.without_subscribers(table, columns)


def _without_footer(table: Table) -> Table:
    """A last row of sums, or of mere rules, would be a point. No address is only the word Total and numbers."""
    if table.cells.empty or not _FOOTER.fullmatch(" ".join(table.cells.iloc[-1])):
        return table
    notes = [*table.notes, f"Line {table.lines[-1]} was left out, as a total or a rule."]
    return replace(table, cells=table.cells.iloc[:-1], lines=table.lines[:-1], notes=notes)


def no_coordinates(path: Path) -> InputError:
    return InputError(
        f"{path.name} is not a GIS file, and has no rows with coordinates. To use a table as address points, "
        "put them in columns headed LONGITUDE and LATITUDE, or X and Y."
    )


def may_have_coordinates(path: Path) -> bool:
    """Look at the top of a file, so that a long extract is not read for nothing."""
    if says_ali(path.stem) or "msag" in path.stem.lower():
        return False
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    return path.suffix.lower().startswith(".xls") or bool(_HINT.search(head.replace(b"\0", b"")))


def could_be_points(layer: LayerSource) -> bool:
    """Carriers' extracts and this program's results may have coordinates too, and are not address points."""
    keys = set(map(header_key, layer.headers))
    is_ali = any(name_rank(role, header) is not None for role in ("phone", "npa") for header in layer.headers)
    is_ali |= not keys.isdisjoint({"classofservice", "cos", "customer", "customername", "subscriber"})
    is_msag = {"low", "high"} <= named_roles("msag", layer.headers)
    is_addressed = has_telling_fields("points", layer) or is_named_as("points", layer.name)
    return is_addressed and not (is_ali or is_msag) and keys.isdisjoint(_OUR_OWN_HEADERS)


def is_plainly_points(layer: LayerSource) -> bool:
    """A table that merely lies in a folder must also be named as points, or have a GIS's own columns."""
    is_from_gis = not _GIS_HEADERS.isdisjoint(map(header_key, layer.headers))
    return could_be_points(layer) and (is_from_gis or is_named_as("points", layer.name))


def _places(cells: pd.DataFrame) -> _Places | None:
    for find in (_under_headers, _in_one_column, _by_contents):
        found = [each for each in find(cells) if each.is_placed.any()]
        if found:
            most = max(each.is_placed.sum() for each in found)
            full = [each for each in found if each.is_placed.sum() >= _AS_FULL * most]
            return next((each for each in full if each.in_degrees), full[0])
    return None


def _sample(column: pd.Series) -> pd.Series:
    filled = column[column != ""]
    return filled.iloc[:: len(filled) // _SAMPLE_ROWS + 1]


def _under_headers(cells: pd.DataFrame) -> list[_Places]:
    """Pair each eastward column with the northward one whose header is otherwise the same, or else the nearest."""
    headers = list(cells.columns)
    norths = [header for header in headers if _NORTH.fullmatch(header_key(header))]
    easts = [header for header in headers if _EAST.fullmatch(header_key(header)) and norths]

    def partner(east: str) -> str:
        def unlikeness(north: str) -> tuple[bool, int]:
            return _family(north) != _family(east), abs(headers.index(north) - headers.index(east))

        return min(norths, key=unlikeness)

    return [_pair(cells, east, partner(east)) for east in easts]


def _family(header: str) -> str:
    key = re.sub("longitude|latitude|long|lon|lng|lat", "°", header_key(header))
    return re.sub("easting|northing|x|y", "", key)


def _pair(cells: pd.DataFrame, east: str, north: str) -> _Places:
    return _Places((east, north), _numbers(cells[east]), _numbers(cells[north]))


def _in_one_column(cells: pd.DataFrame) -> list[_Places]:
    found = []
    for header in cells.columns:
        for pattern in (_WELL_KNOWN_POINT, _PAIR):
            if _sample(cells[header]).str.match(pattern).mean() > _PLACED_SHARE:
                parts = cells[header].str.extract(pattern).fillna("")
                found.append(_Places((header,), _numbers(parts[0]), _numbers(parts[1])))
    return found


def _by_contents(cells: pd.DataFrame) -> list[_Places]:
    """Under unknown headers only degrees can be told, and only if just two columns hold them."""
    in_degrees = [header for header in cells.columns if _holds_degrees(_numbers(_sample(cells[header])))]
    if len(in_degrees) != 2:
        return []
    places = _pair(cells, in_degrees[0], in_degrees[1])
    is_far = np.maximum(np.abs(places.east), np.abs(places.north)) >= _LEAST_LONGITUDE
    return [places] if is_far.sum() > _PLACED_SHARE * places.is_placed.sum() else []


def _holds_degrees(numbers: np.ndarray) -> bool:
    is_degrees = (np.abs(numbers) >= _LEAST_LATITUDE) & (np.abs(numbers) <= 180) & (numbers != np.round(numbers))
    if is_degrees.sum() <= _FRACTIONAL_SHARE * len(numbers):
        return False
    lower, upper = np.percentile(numbers[is_degrees], [25, 75])
    return bool(upper - lower < _LEAST_LATITUDE)  # no county is as wide


def _numbers(column: pd.Series) -> np.ndarray:
    """
    >>> _numbers(pd.Series(["-88,3", "1,234,567.5", "88.3° W", "\\u221288.3", "n/a"], dtype="str")).tolist()
    [-88.3, 1234567.5, -88.3, -88.3, nan]
    """
    plain = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
    is_odd = ~column.str.fullmatch(plain) & (column != "")
    written = column.mask(is_odd, _plainly_written(column[is_odd])) if is_odd.any() else column
    return pa.array(written.where(written.str.fullmatch(plain))).cast(pa.float64()).to_numpy(zero_copy_only=False)


def _plainly_written(cells: pd.Series) -> pd.Series:
    cells = cells.str.normalize("NFKC")
    cells = cells.str.replace("[\u2212\u2013]", "-", regex=True).str.replace("[\\s°'\u00a0\u202f]", "", regex=True)
    cells = cells.str.replace(r"^\((.*)\)$", r"-\1", regex=True).str.replace(r"^(.*\d)-$", r"-\1", regex=True)
    cells = cells.str.replace(r"^(?:[WS]([\d.,]+)|([\d.,]+)[WS])$", r"-\1\2", regex=True).str.strip("NE")
    has_decimal_comma = cells.str.fullmatch(r"-?(\d+|\d{1,3}(\.\d{3})+),\d+")
    with_point = cells.str.replace(".", "").str.replace(",", ".")
    return with_point.where(has_decimal_comma, cells.str.replace(",", ""))


def _unswapped(places: _Places) -> _Places:
    """Put right each row whose latitude stands under longitude. No county lies past a pole, or in Antarctica."""
    is_past_pole = (places.north > 90) | (places.north < -_LEAST_LONGITUDE)
    is_swapped = is_past_pole & (np.abs(places.east) <= 90)
    if not is_swapped.any():
        return places
    is_headed = len(places.headers) == 2 and bool(_EAST.fullmatch(header_key(places.headers[0])))
    note = f"Longitude and latitude were exchanged in {counted(int(is_swapped.sum()), 'row')}, and were put right."
    return places._replace(
        east=np.where(is_swapped, places.north, places.east),
        north=np.where(is_swapped, places.east, places.north),
        notes=(note,) if is_headed else (),
    )


def _signed(places: _Places) -> _Places:
    """Lists kept by hand often leave out the minus sign of a western longitude."""
    least, most = _UNSIGNED
    is_marianas = (places.north < _NORTH_OF_MARIANAS) & (places.east > _WEST_OF_MARIANAS)
    is_unsigned = (places.east >= least) & (places.east <= most) & (places.north > _LEAST_LATITUDE) & ~is_marianas
    if not is_unsigned.any():
        return places
    note = f"A longitude without a minus sign was taken as west in {counted(int(is_unsigned.sum()), 'row')}."
    return places._replace(east=np.where(is_unsigned, -places.east, places.east), notes=(*places.notes, note))
