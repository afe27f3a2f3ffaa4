"""Other names for streets: alias tables, alternate-name fields, stacked segments and the user's own list."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from parsing import text
from parsing.columnar.frames import per_value, pick, positions_in
from parsing.tables.columns import recognize
from parsing.tables.names import street_names
from parsing.tables.reader import read_table

_STACK_GRID = 0.1  # metres; copies of one line agree far more closely than this


def alias_pairs(pairs: Iterable[tuple[str, str]]) -> pd.DataFrame:
    """Return (alias, street) pairs as a table."""
    return pd.DataFrame([tuple(map(text.clean, pair)) for pair in pairs], columns=["alias", "street"], dtype="str")


def read_alias_file(path: Path | None, overrides: Mapping[str, str]) -> pd.DataFrame:
    """Read a table with an alias column and a street column."""
    if not path:
        return alias_pairs([])
    cells = read_table(path, "aliases").cells
    columns = recognize("aliases", cells, overrides)
    columns.need("alias")
    columns.need("street", "full_street")
    columns.raise_problems(path.name)
    return pd.DataFrame(
        {"alias": per_value(cells[columns.chosen["alias"]], text.clean), "street": street_names(cells, columns)[0]}
    )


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


def table_aliases(table: Layer, roads: Layer | None) -> pd.DataFrame:
    """Return an alias table's rows with the street and segment that each points to; "" and -1 if it has none."""
    rows = table.features
    if "segment" not in table.columns or not roads:
        return pd.DataFrame({"alias": table.text("alias"), "street": rows.street, "segment": -1})
    segment = positions_in(rows.segment, roads.features.id)
    segment = np.where(
        segment >= 0, segment, positions_in(rows.segment.where(rows.segment != "", "?"), roads.text("stack"))
    )
    alias = table.text("alias").where(table.text("alias") != "", rows.street)
    return pd.DataFrame(
        {"alias": alias, "street": pick(roads.features[["street"]], segment).street, "segment": segment}
    )


def alias_table(roads: Layer | None, stack: np.ndarray, table: Layer | None, own: pd.DataFrame) -> pd.DataFrame:
    """Gather every alias. ``stack`` is each segment's number from `stacks`."""
    found = [own.assign(segment=-1)]
    if table:
        found.append(table_aliases(table, roads)[table.active])
    if roads:
        segments = pd.DataFrame({"street": roads.features.street, "segment": np.arange(len(roads.features))})
        found += [
            segments.assign(alias=roads.text(role))[roads.active]
            for role in ("alias_1", "alias_2", "alias_3")
            if role in roads.features
        ]
        stacked = segments.assign(stack=stack)[roads.active]
        stacked = stacked[stacked["stack"].duplicated(keep=False)]
        found.append(stacked.merge(stacked[["stack", "street"]].rename(columns={"street": "alias"})))
    aliases = pd.concat(found, ignore_index=True)[["alias", "street", "segment"]]
    return aliases[(aliases.alias != "") & (aliases.street != "") & (aliases.alias != aliases.street)].drop_duplicates(
        ignore_index=True
    )
