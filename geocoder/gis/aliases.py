"""Other names for streets: alias tables, alternate-name fields, stacked segments and the user's own list."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Aliases, AliasRows, Segments
from parsing import text
from parsing.columnar.frames import per_value, pick, positions_in
from parsing.recognition.names import street_names
from parsing.recognition.steps import recognize
from parsing.tables.fingerprints import Reading, Shelf
from parsing.tables.reader import read_table, table_file

_STACK_GRID = 0.1  # metres; copies of one line agree far more closely than this


def alias_pairs(pairs: Iterable[tuple[str, str]]) -> Aliases:
    """Return (alias, street) pairs as a table."""
    cleaned = [(text.clean(alias), text.clean(street)) for alias, street in pairs]
    return Aliases.filled(pd.DataFrame(cleaned, columns=["alias", "street"], dtype="str"))


def read_alias_file(path: Path, overrides: Mapping[str, str], shelf: Shelf) -> Reading[Aliases]:
    """Read a table with an alias column and a street column."""
    reading = shelf.read([table_file(path)], (path, "aliases"), lambda: read_table(path, "aliases"))
    cells = reading.content.cells
    columns = recognize("aliases", cells, overrides)
    columns.need("alias")
    columns.need("street", "full_street")
    columns.raise_problems(path.name)
    alias = per_value(columns.values(cells, "alias"), text.clean)
    street = street_names(cells, columns)[0]
    return Reading(Aliases.filled(pd.DataFrame({"alias": alias, "street": street})), reading.fingerprint)


def stacks(shapes: np.ndarray) -> np.ndarray:
    """Number segments so that those drawn on top of each other share a number."""
    outline = np.column_stack([shapely.bounds(shapes), shapely.length(shapes)])
    keys = pd.util.hash_pandas_object(pd.DataFrame(np.round(outline / _STACK_GRID)), index=False).to_numpy()
    numbers = pd.factorize(keys)[0]
    alone = ~pd.Series(numbers).duplicated(keep=False).to_numpy() | np.isnan(outline[:, 0])
    # Two different lines can share an outline, as the diagonals of a square do.
    first = pd.Series(np.arange(len(shapes))).groupby(numbers).transform("first").to_numpy()
    alone[~alone] = shapely.hausdorff_distance(shapes[~alone], shapes[first[~alone]]) > 10 * _STACK_GRID
    return np.where(alone, np.arange(len(shapes)), first)


def table_aliases(table: Layer[AliasRows], roads: Layer[Segments] | None) -> Aliases:
    """Return an alias table's rows with the street and segment that each points to; "" and -1 if it has none."""
    rows = table.features
    if "segment" not in table.columns or not roads:
        return Aliases.filled(pd.DataFrame({"alias": table.text("alias"), "street": rows.street}))
    by_id = positions_in(rows.segment, roads.features.id)
    by_stack = np.where(rows.segment != "", positions_in(rows.segment, roads.text("stack")), -1)
    segment = np.where(by_id >= 0, by_id, by_stack)
    alias = table.text("alias").where(table.text("alias") != "", rows.street)
    street = pick(roads.features[["street"]], segment)["street"]
    return Aliases.of(pd.DataFrame({"alias": alias, "street": street, "segment": segment}))


def _road_aliases(roads: Layer[Segments], stack: np.ndarray) -> list[Aliases]:
    """Return the names in a segment's own alias fields, and those of the segments stacked on it."""
    segments = pd.DataFrame({"street": roads.features.street, "segment": np.arange(len(roads.features))})
    roles = [role for role in ("alias_1", "alias_2", "alias_3") if role in roads.features]
    in_fields = [segments.assign(alias=roads.text(role))[roads.active] for role in roles]
    stacked = segments.assign(stack=stack)[roads.active]
    stacked = stacked[stacked["stack"].duplicated(keep=False)]
    of_partners = stacked.merge(stacked[["stack", "street"]].drop_duplicates().rename(columns={"street": "alias"}))
    return [Aliases.only(found) for found in (*in_fields, of_partners)]


def alias_table(
    roads: Layer[Segments] | None, stack: np.ndarray, table: Layer[AliasRows] | None, own: Aliases
) -> Aliases:
    """Gather every alias. ``stack`` is each segment's number from `stacks`."""
    found = [own]
    if table:
        found.append(table_aliases(table, roads)[table.active])
    if roads:
        found += _road_aliases(roads, stack)
    aliases = Aliases.stacked(found)
    is_other_name = (aliases.alias != "") & (aliases.street != "") & (aliases.alias != aliases.street)
    return aliases[is_other_name].drop_duplicates(ignore_index=True)
