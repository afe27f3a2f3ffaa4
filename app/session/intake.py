"""Recognizing the files that a user hands over, and previewing how each will be read."""

import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from geocoder.gis import profiles
from geocoder.gis.attributes import recognize_layer
from geocoder.gis.files import NAMED_LAYERS
from geocoder.gis.kinds import SHAPES, TITLES, AmbiguousLayers, role_kind
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, discover, shapefile_of
from msag.compare.extracts import extract_columns, kind_of
from msag.compare.snapshot import Inputs
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.tables.columns import Columns, roles_of
from parsing.tables.fingerprints import Shelf
from parsing.tables.reader import TABLE_SUFFIXES, read_table, table_file

_PREVIEW_ROWS = 2000
_SAMPLE_VALUES = 4


@dataclass
class Preview:
    """One input as it will be read."""

    kind: str
    title: str
    path: Path
    """The entry in the inputs that it comes from."""
    name: str
    summary: str = ""
    failure: str = ""
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)
    recognize: Callable[[Inputs], Columns] | None = None
    layers: list[LayerSource] = field(default_factory=list)
    """The layers that could serve instead."""
    _recognized: tuple[dict[str, str], Columns] | None = None

    def columns(self, inputs: Inputs) -> Columns | None:
        """Return the columns under the user's present choices, recognizing them again only if those changed."""
        choices = inputs.gis.overrides(self.kind)
        if self.recognize and (not self._recognized or self._recognized[0] != choices):
            self._recognized = choices, self.recognize(inputs)
        return self._recognized[1] if self._recognized else None

    def problem(self, inputs: Inputs) -> str:
        problems = columns.problems if (columns := self.columns(inputs)) else []
        return self.failure or (problems[0][0].upper() + problems[0][1:] if problems else "")

    def roles(self, columns: Columns) -> list[str]:
        """Return the roles that have a column, then those that could be given one."""
        wanted = roles_of(self.kind if self.kind in ("ali", "msag") else role_kind(self.kind))
        return sorted(
            dict.fromkeys([*wanted, *columns.chosen]), key=lambda role: (role not in columns, "street" not in role)
        )

    def samples(self, header: str) -> str:
        values = self.cells[header].str.strip() if header in self.cells else pd.Series([], dtype="str")
        return " · ".join(value[:40] for value in values[values != ""].unique()[:_SAMPLE_VALUES])

    def field_key(self, role: str) -> str:
        return f"{self.kind}.{role}" + (f"@{self.path.name}" if self.kind == "ali" else "")


def paths_of(inputs: Inputs) -> list[Path]:
    named = (*(getattr(inputs.gis, kind) for kind in NAMED_LAYERS), inputs.msag, inputs.layout)
    return [*inputs.gis.gis, *inputs.ali, *filter(None, named)]


def is_missing(path: Path) -> bool:
    return not (
        path.exists() or path.parent.is_file() or (path.parent.suffix.lower() == ".gdb" and path.parent.exists())
    )


def moved(inputs: Inputs, changes: Mapping[Path, Path | None]) -> Inputs:
    """Return the inputs with some paths replaced, or removed where the new path is None."""

    def one(path: Path | None) -> Path | None:
        return changes.get(path, path) if path else None

    gis = replace(
        inputs.gis,
        gis=tuple(filter(None, map(one, inputs.gis.gis))),
        roads=one(inputs.gis.roads),
        points=one(inputs.gis.points),
        zones=one(inputs.gis.zones),
        aliases=one(inputs.gis.aliases),
    )
    return replace(
        inputs,
        gis=gis,
        ali=tuple(filter(None, map(one, inputs.ali))),
        msag=one(inputs.msag),
        layout=one(inputs.layout),
    )


def relocated(inputs: Inputs, old: Path, new: Path) -> Inputs:
    """Point an input at its new place. Column choices follow it, and so do missing files that moved with it."""
    changes: dict[Path, Path | None] = {old: new}
    for path in paths_of(inputs):
        if (
            path != old
            and is_missing(path)
            and path.is_relative_to(old.parent)
            and not is_missing(beside := new.parent / path.relative_to(old.parent))
        ):
            changes[path] = beside
    fields = {key.replace(f"@{old.name}", f"@{new.name}"): header for key, header in inputs.gis.fields.items()}
    return moved(replace(inputs, gis=replace(inputs.gis, fields=fields)), changes)


def add_paths(inputs: Inputs, paths: Iterable[Path], progress: Progress = silent) -> tuple[Inputs, list[str]]:
    """Add files and folders as whatever they prove to be. Also returns a message for each that is nothing usable."""
    messages = []
    for path in dict.fromkeys((shapefile_of(path) or path).resolve() for path in paths):
        progress(f"Looking at {path.name}", 0.2)
        before = inputs
        try:
            if path.is_dir() or path.suffix.lower() in GIS_SUFFIXES:
                if discover(path, Shelf()):
                    inputs = replace(inputs, gis=replace(inputs.gis, gis=tuple(dict.fromkeys([*inputs.gis.gis, path]))))
                for table in _tables_in(path):
                    progress(f"Looking at {table.name}", 0.4)
                    inputs = _add_table(inputs, table, in_folder=True)
            elif path.suffix.lower() == ".toml":
                is_profile = "layers" in tomllib.loads(path.read_text(encoding="utf-8-sig"))
                inputs = (
                    replace(inputs, gis=replace(inputs.gis, profile=str(path)))
                    if is_profile
                    else replace(inputs, layout=path)
                )
            else:
                inputs = _add_table(inputs, path, in_folder=False)
        except (InputError, ValueError) as error:
            messages.append(str(error))
            continue
        if inputs == before and path not in paths_of(inputs):
            messages.append(
                f"{path.name} holds no GIS layers, ALI or MSAG. "
                "An ALI needs a house number column, and an MSAG low and high columns."
            )
    return inputs, messages


def _tables_in(folder: Path) -> Iterator[Path]:
    """Yield a folder's tables. One saved in two formats under one name is the same extract, and is taken once."""
    tables = (
        sorted(path for path in folder.iterdir() if path.suffix.lower() in TABLE_SUFFIXES) if folder.is_dir() else []
    )
    by_name = {
        path.stem.lower(): path for path in reversed(tables) if not shapefile_of(path) and not path.name.startswith("~")
    }
    yield from sorted(by_name.values())


def _add_table(inputs: Inputs, path: Path, in_folder: bool) -> Inputs:
    try:
        table = read_table(path, "ali", inputs.layout)
    except InputError:
        if in_folder:
            return inputs
        raise
    kind = "" if in_folder and {"result", "status", "action"} & set(table.cells.columns) else kind_of(table)
    if kind == "ali":
        return replace(inputs, ali=tuple(dict.fromkeys([*inputs.ali, path])))
    if kind == "msag":
        return replace(inputs, msag=path)
    return replace(inputs, gis=replace(inputs.gis, aliases=path)) if kind == "aliases" else inputs


def _thinned(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep enough rows to recognize every column again, even one that few rows fill."""
    filled = [int((column != "").to_numpy().argmax()) for _, column in cells.items() if len(cells)]
    return cells.iloc[sorted({*range(0, len(cells), len(cells) // _PREVIEW_ROWS + 1), *filled})].reset_index(drop=True)


def previews(inputs: Inputs, progress: Progress = silent) -> list[Preview]:
    """Describe every input. One that cannot be read says why, and the rest are still described."""
    missing = [path for path in paths_of(inputs) if is_missing(path)]
    found = [
        Preview(
            "missing",
            "Not found",
            path,
            path.name,
            failure=f"{path} is no longer there. Choose Replace to find it.",
        )
        for path in missing
    ]
    inputs = moved(inputs, dict.fromkeys(missing))
    if inputs.gis.gis or inputs.gis.roads or inputs.gis.points:
        found += _layer_previews(inputs, progress)
    for kind, path in [*(("ali", path) for path in inputs.ali), *([("msag", inputs.msag)] if inputs.msag else [])]:
        progress(f"Looking at {path.name}", 0.8)
        found.append(_extract_preview(kind, path, inputs))
    for title, other in (("Street aliases", inputs.gis.alias_file()), ("Record layout", inputs.layout)):
        found += [Preview("other", title, other, other.name)] if other else []
    for preview in found:
        preview.columns(inputs)  # while this is still off the interface thread
    return sorted(found, key=lambda preview: preview.kind not in ("missing", "gis", "roads", "points", "ali", "msag"))


def _extract_preview(kind: str, path: Path, inputs: Inputs) -> Preview:
    preview = Preview(kind, kind.upper(), path, path.name)
    try:
        table = read_table(path, kind, inputs.layout)
    except InputError as error:
        return replace(preview, failure=str(error))
    summary = f"{counted(len(table.cells), 'record')}, {table.form}"
    table.cells = _thinned(table.cells)

    def recognize(now: Inputs) -> Columns:
        overrides = now.overrides(kind)
        return extract_columns(kind, table, {**overrides.get("", {}), **overrides.get(table_file(path).name, {})})

    return replace(preview, summary=summary, cells=table.cells, recognize=recognize)


def _layer_previews(inputs: Inputs, progress: Progress) -> list[Preview]:
    files = inputs.gis
    first = next(iter(files.gis), None) or files.roads or files.points or Path()
    try:
        sources = files.sources(Shelf())
        own = profiles.profile_named(files.profile) if files.profile else None
        every = [layer for path in files.gis for layer in discover(path, Shelf())]
        return [_layer_preview(kind, source, inputs, own, every, progress) for kind, source in sources.items()]
    except AmbiguousLayers as error:
        return [Preview(error.kind, TITLES[error.kind], first, first.name, failure=str(error), layers=error.layers)]
    except InputError as error:
        return [Preview("gis", "GIS", path, path.name, failure=str(error)) for path in files.gis or [first]]


def _layer_preview(
    kind: str,
    source: LayerSource,
    inputs: Inputs,
    own: profiles.Profile | None,
    every: list[LayerSource],
    progress: Progress,
) -> Preview:
    progress(f"Looking at {source}", 0.6)
    cells = _thinned(source.read(Shelf()).content.cells())
    entry = getattr(inputs.gis, kind, None) or next(
        path
        for path in inputs.gis.gis
        if source.origin.resolve().is_relative_to(path.resolve()) or path.parent == source.origin
    )
    others = [layer for layer in every if layer.shape == SHAPES[kind] and kind in NAMED_LAYERS]
    failure = (
        f"{source} has no coordinate system. Enter it below, as in EPSG:2274."
        if source.shape and not source.crs and not inputs.gis.crs
        else ""
    )
    return Preview(
        kind,
        TITLES[kind],
        entry,
        str(source),
        counted(source.count, "feature"),
        failure,
        cells,
        lambda now: recognize_layer(kind, source, cells, now.gis.overrides(kind), own)[0],
        others,
    )
