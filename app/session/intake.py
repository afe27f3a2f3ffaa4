"""Recognizing the files that a user hands over, and following them when they move."""

import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.kinds import evidence
from geocoder.gis.point_tables import is_plainly_points
from geocoder.gis.sources import GIS_SUFFIXES, discover, holder_of, point_table, shapefile_of
from msag.cases.reading import is_case_list
from msag.compare.extracts import kind_of, read_extract_table
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError, in_window
from parsing.tables.fingerprints import Shelf
from parsing.tables.grid import Table
from parsing.tables.reader import TABLE_SUFFIXES

_OUR_OWN_COLUMNS = {"result", "status", "action"}  # a table with one of these is an output of an earlier run


def paths_of(inputs: Inputs) -> list[Path]:
    layers = [getattr(inputs.gis, kind) for kind in NAMED_LAYERS]
    parts = [*inputs.gis.more_roads, *inputs.gis.more_points]
    return [*inputs.gis.gis, *inputs.ali, *inputs.msag, *inputs.cases, *filter(None, [*layers, *parts, inputs.layout])]


def is_missing(path: Path) -> bool:
    """A path may name a sheet or a layer inside a file that exists."""
    return not (path.exists() or path.parent.is_file() or holder_of(path))


def moved(inputs: Inputs, changes: Mapping[Path, Path | None]) -> Inputs:
    """Return the inputs with some paths replaced, or removed where the new path is None."""

    def one(path: Path | None) -> Path | None:
        return changes.get(path, path) if path else None

    def several(*paths: Path | None) -> tuple[Path, ...]:
        return tuple(dict.fromkeys(filter(None, map(one, paths))))

    roads = several(inputs.gis.roads, *inputs.gis.more_roads)
    points = several(inputs.gis.points, *inputs.gis.more_points)
    gis = replace(
        inputs.gis,
        gis=several(*inputs.gis.gis),
        roads=next(iter(roads), None),
        more_roads=roads[1:],
        points=next(iter(points), None),
        more_points=points[1:],
        zones=one(inputs.gis.zones),
        aliases=one(inputs.gis.aliases),
    )
    return replace(
        inputs,
        gis=gis,
        ali=several(*inputs.ali),
        msag=several(*inputs.msag),
        cases=several(*inputs.cases),
        layout=one(inputs.layout),
    )


def with_column(inputs: Inputs, key: str, header: str | None) -> Inputs:
    """Choose a role's column: "" for none, or None to have it recognized again."""
    fields = {name: value for name, value in {**inputs.gis.fields, key: header}.items() if value is not None}
    return replace(inputs, gis=replace(inputs.gis, fields=fields))


def has_choices(inputs: Inputs) -> bool:
    """Say whether the inputs hold anything that adding the same files again would not bring back."""
    only_files = GisFiles(gis=inputs.gis.gis, aliases=inputs.gis.alias_file())
    return inputs != Inputs(gis=only_files, ali=inputs.ali, msag=inputs.msag, cases=inputs.cases, layout=inputs.layout)


def relocated(inputs: Inputs, old: Path, new: Path) -> Inputs:
    """Point an input at its new place. Column choices follow it, and so do missing files that moved with it."""
    lost = [path for path in paths_of(inputs) if is_missing(path) and path.is_relative_to(old.parent)]
    beside = {path: new.parent / path.relative_to(old.parent) for path in lost}
    changes = {path: found for path, found in beside.items() if not is_missing(found)} | {old: new}
    return moved(with_choices_of(inputs, old, new), changes)


def with_choices_of(inputs: Inputs, old: Path, new: Path) -> Inputs:
    """Move one file's column choices to another."""
    fields = {}
    for key, header in inputs.gis.fields.items():
        role, _, file = key.partition("@")
        is_olds = file == old.name or file.startswith(f"{old.name}/")  # a layer inside it
        fields[f"{role}@{new.name}{file.removeprefix(old.name)}" if is_olds else key] = header
    return replace(inputs, gis=replace(inputs.gis, fields=fields))


def with_cases(inputs: Inputs, paths: list[Path]) -> Inputs:
    """Take files as lists of cases, whatever they look like or were taken for."""
    others = moved(inputs, dict.fromkeys(paths))
    return replace(others, cases=(*others.cases, *paths))


def add_paths(
    inputs: Inputs, paths: Iterable[Path], shelf: Shelf, progress: Progress = silent
) -> tuple[Inputs, list[str]]:
    """Add files and folders as whatever they prove to be. Also returns a message for each that is nothing usable."""
    messages = []
    given = dict.fromkeys((shapefile_of(path) or path).resolve() for path in paths)
    for path in sorted(given, key=lambda path: _may_be_list(path, shelf)):
        progress(f"Looking at {path.name}", 0.2)
        try:
            added = _with_path(inputs, path, shelf, progress)
        except (InputError, ValueError) as error:
            messages.append(in_window(error))
            continue
        if added == inputs and path not in paths_of(inputs):
            messages.append(
                f"{path.name} holds no GIS layers, ALI or MSAG. "
                "An ALI needs a house number column, and an MSAG low and high columns."
            )
        elif unused := _unused_in(path, added):
            messages.append(f"Left out of {path.name}, as no ALI or MSAG, or one already taken: {', '.join(unused)}.")
        inputs = added
    return inputs, messages


def _unused_in(folder: Path, inputs: Inputs) -> list[str]:
    """Name what was not taken from a folder of tables. A run accounts for a folder that holds layers."""
    if not folder.is_dir() or folder in inputs.gis.gis:
        return []
    taken = paths_of(inputs)
    return sorted(path.name for path in folder.iterdir() if path not in taken and not path.name.startswith((".", "~")))


def _with_path(inputs: Inputs, path: Path, shelf: Shelf, progress: Progress) -> Inputs:
    if path.suffix.lower() == ".toml":
        is_profile = "layers" in tomllib.loads(path.read_text(encoding="utf-8-sig"))
        with_profile = replace(inputs, gis=replace(inputs.gis, profile=str(path)))
        return with_profile if is_profile else replace(inputs, layout=path)
    if not path.is_dir() and path.suffix.lower() not in GIS_SUFFIXES:
        is_points = point_table(path, shelf) and not (_may_be_list(path, shelf) and _has_points(inputs, path, shelf))
        return _with_gis(inputs, path) if is_points else _with_table(inputs, path, _table(inputs, path, shelf))
    if discover(path, shelf):
        inputs = _with_gis(inputs, path)
    for file in _tables_in(path, shelf):
        progress(f"Looking at {file.name}", 0.4)
        with suppress(InputError):  # a folder may hold any number of files that are not tables
            table = _table(inputs, file, shelf)
            if _OUR_OWN_COLUMNS.isdisjoint(table.cells.columns):
                inputs = _with_table(inputs, file, table)
    return inputs


def _with_gis(inputs: Inputs, path: Path) -> Inputs:
    return replace(inputs, gis=replace(inputs.gis, gis=tuple(dict.fromkeys([*inputs.gis.gis, path]))))


def _may_be_list(path: Path, shelf: Shelf) -> bool:
    """A table of addresses and coordinates, with nothing else to go by, is the points only if no others are given."""
    table = point_table(path, shelf)
    return table is not None and not is_plainly_points(table)


def _has_points(inputs: Inputs, besides: Path, shelf: Shelf) -> bool:
    others = [path for path in inputs.gis.gis if path != besides and not is_missing(path)]
    layers = (layer for path in others for layer in discover(path, shelf))
    return bool(inputs.gis.points) or any(evidence("points", layer) for layer in layers)


def _is_exported_points(path: Path, shelf: Shelf) -> bool:
    table = point_table(path, shelf)
    return table is not None and is_plainly_points(table)


def _tables_in(folder: Path, shelf: Shelf) -> list[Path]:
    """Return a folder's tables. One saved in two formats under one name is the same extract, and is taken once."""
    files = sorted(folder.iterdir(), reverse=True) if folder.is_dir() else []
    tables = [path for path in files if path.suffix.lower() in TABLE_SUFFIXES and not path.name.startswith("~")]
    by_name = {path.stem.lower(): path for path in tables if not shapefile_of(path)}
    return sorted(path for path in by_name.values() if not _is_exported_points(path, shelf))


def _table(inputs: Inputs, path: Path, shelf: Shelf) -> Table:
    """Until a table is known not to be an ALI, it is read as one, which drops any subscribers' names."""
    return read_extract_table(Source.ALI, path, inputs.layout, shelf).content


def _with_table(inputs: Inputs, path: Path, table: Table) -> Inputs:
    kind = kind_of(table)
    if path in inputs.cases or (path not in paths_of(inputs) and is_case_list(table)):
        return replace(inputs, cases=tuple(dict.fromkeys([*inputs.cases, path])))
    if kind == Source.ALI:
        return replace(inputs, ali=tuple(dict.fromkeys([*inputs.ali, path])))
    if kind == Source.MSAG:
        return replace(inputs, msag=tuple(dict.fromkeys([*inputs.msag, path])))
    return replace(inputs, gis=replace(inputs.gis, aliases=path)) if kind == "aliases" else inputs
