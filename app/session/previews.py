"""How each input will be read, shown before it is compared."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from app.session.intake import is_missing, moved, paths_of
from app.session.samples import as_an_ali, guarded_samples
from geocoder.gis.attributes import overrides_for, recognize_layer
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.geometry import true_crs
from geocoder.gis.kinds import SHAPES, TITLES, AmbiguousLayers, role_kind
from geocoder.gis.sources import LayerSource
from msag.cases.listed import cells_as_read
from msag.cases.reading import KIND as CASES
from msag.cases.reading import case_columns
from msag.compare.extracts import extract_columns, read_extract_table
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from msag.compare.witnesses import witnesses_of
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError, in_window
from parsing.recognition.columns import Columns, UnsettledColumns
from parsing.recognition.contents import sample_of
from parsing.recognition.roles import roles_of
from parsing.recognition.steps import recognize
from parsing.recognition.witnesses import Witnesses
from parsing.tables.fingerprints import Shelf
from parsing.tables.grid import Table
from parsing.tables.reader import read_table

_SAMPLE_VALUES = 4
_SAMPLE_LENGTH = 40
_TABLES = (Source.ALI, Source.MSAG, CASES)
_LISTED_FIRST = ("missing", "gis", *Source)


@dataclass(kw_only=True)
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
    """What may be shown of it."""
    unguarded: Table | None = field(default=None, repr=False)
    """A sample of a table that may name subscribers. It is never shown."""
    columns: Columns | None = None
    layers: list[LayerSource] = field(default_factory=list)
    """The layers that could serve."""
    parts: list[LayerSource] = field(default_factory=list)
    """The layers that do, this one among them."""

    @property
    def problem(self) -> str:
        first = in_window(self.columns.problems[0]) if self.columns and self.columns.problems else ""
        return self.failure or first[:1].upper() + first[1:]

    def roles(self, columns: Columns) -> list[str]:
        """Return the roles that are in question or in doubt, those that have a column, and then the rest."""
        wanted = roles_of(self.kind if self.kind in _TABLES else role_kind(self.kind))
        asked = [role for question in columns.questions for role in question.roles]
        usual = sorted([*wanted, *columns.chosen], key=lambda role: (role not in columns, "street" not in role))
        return list(dict.fromkeys([*asked, *columns.suspects.values(), *usual]))

    def samples(self, header: str) -> str:
        values = self.cells[header].str.strip() if header in self.cells else pd.Series([], dtype="str")
        return " · ".join(value[:_SAMPLE_LENGTH] for value in values[values != ""].unique()[:_SAMPLE_VALUES])

    def take_columns(self, columns: Columns) -> None:
        """What is safe to show of a column depends on what it is taken for."""
        self.columns = columns
        if self.unguarded:
            self.cells = guarded_samples(self.unguarded, columns, cells_as_read if self.kind == CASES else as_an_ali)

    def field_key(self, role: str) -> str:
        return f"{self.kind}.{role}" + (f"@{self.path.name}" if self.kind in _TABLES else "")


def previews(inputs: Inputs, shelf: Shelf, progress: Progress = silent) -> list[Preview]:
    """Describe every input. One that cannot be read says why, and the rest are still described."""
    missing = [path for path in paths_of(inputs) if is_missing(path)]
    inputs = moved(inputs, dict.fromkeys(missing))
    witnesses = witnesses_of(inputs, shelf)
    found = [*map(_missing, missing), *_layer_previews(inputs.gis, shelf, witnesses, progress)]
    for source, paths in inputs.extracts().items():
        for path in paths:
            progress(f"Looking at {path.name}", 0.8)
            found.append(_extract_preview(source, path, inputs, shelf, witnesses))
    found += [_cases_preview(path, inputs, shelf) for path in inputs.cases]
    if alias_file := inputs.gis.alias_file():
        found.append(_alias_preview(alias_file, inputs.gis))
    if inputs.layout:
        found.append(Preview(kind="other", title="Record layout", path=inputs.layout, name=inputs.layout.name))
    return sorted(found, key=lambda preview: preview.kind not in _LISTED_FIRST)


def show_question(described: list[Preview], error: UnsettledColumns) -> None:
    """Give a preview the columns on which a run stopped. A preview sees only a sample, and may not have asked."""
    asked = (error.columns.kind, error.source, error.columns.headers)
    for preview in described:
        if preview.columns and (preview.kind, preview.name, preview.columns.headers) == asked:
            preview.take_columns(error.columns)


def _missing(path: Path) -> Preview:
    failure = f"{path} is no longer there. Choose Replace to find it."
    return Preview(kind="missing", title="Not found", path=path, name=path.name, failure=failure)


def _extract_preview(source: Source, path: Path, inputs: Inputs, shelf: Shelf, witnesses: Witnesses) -> Preview:
    preview = Preview(kind=source.value, title=source.upper(), path=path, name=path.name)
    try:
        whole = read_extract_table(source, path, inputs.layout, shelf).content
    except InputError as error:
        return replace(preview, failure=in_window(error))
    table = _sampled(whole)
    preview = replace(preview, unguarded=table) if source is Source.ALI else replace(preview, cells=table.cells)
    preview.summary = f"{counted(len(whole.cells), 'record')}, {table.form}"
    preview.take_columns(extract_columns(source, path, table, inputs.overrides(source), witnesses))
    return preview


def _sampled(table: Table) -> Table:
    cells = sample_of(table.cells.reset_index(drop=True))
    return replace(table, cells=cells.reset_index(drop=True), lines=table.lines[cells.index])


def _cases_preview(path: Path, inputs: Inputs, shelf: Shelf) -> Preview:
    preview = Preview(kind=CASES, title="Cases", path=path, name=path.name)
    try:
        table = read_extract_table(Source.ALI, path, inputs.layout, shelf).content
        columns = case_columns(path, table, inputs.overrides(CASES))
    except InputError as error:
        return replace(preview, failure=in_window(error))
    preview.summary = f"{counted(len(table.cells), 'row')}, outside the rates"
    preview.unguarded = _sampled(table)
    preview.take_columns(columns)
    return preview


def _alias_preview(path: Path, files: GisFiles) -> Preview:
    preview = Preview(kind="aliases", title=TITLES["aliases"], path=path, name=path.name)
    try:
        cells = read_table(path, "aliases").cells
    except InputError as error:
        return replace(preview, failure=in_window(error))
    columns = recognize("aliases", cells, files.overrides("aliases"))
    return replace(preview, summary=counted(len(cells), "row"), cells=sample_of(cells), columns=columns)


def _layer_previews(files: GisFiles, shelf: Shelf, witnesses: Witnesses, progress: Progress) -> list[Preview]:
    if not files.is_given:
        return []
    given = list(files.gis) or [path for path in (files.roads, files.points) if path][:1]
    try:
        found = []
        for kind, parts in files.choice(shelf).parts.items():
            for source in parts:
                progress(f"Looking at {source}", 0.6)
                found.append(_layer_preview(kind, source, parts, files, shelf, witnesses))
        return found
    except AmbiguousLayers as error:
        choice = Preview(kind=error.kind, title=TITLES[error.kind], path=given[0], name=given[0].name)
        return [replace(choice, failure=in_window(error), layers=error.layers)]
    except InputError as error:
        return [Preview(kind="gis", title="GIS", path=path, name=path.name, failure=in_window(error)) for path in given]


def _layer_preview(
    kind: str, source: LayerSource, parts: list[LayerSource], files: GisFiles, shelf: Shelf, witnesses: Witnesses
) -> Preview:
    cells = sample_of(source.read(shelf).content.cells())
    overrides = overrides_for(source, parts, files.overrides(kind))
    columns, _ = recognize_layer(kind, source, cells, overrides, files.chosen_profile(), witnesses)
    rivals = [layer for layer in files.all_layers(shelf) if layer.shape == SHAPES[kind]]
    return Preview(
        kind=kind,
        title=TITLES[kind],
        path=_entry_of(kind, source, files),
        name=str(source),
        summary=counted(source.count, "feature"),
        failure=_crs_failure(source, files.crs, shelf),
        cells=cells,
        columns=columns,
        parts=parts,
        layers=rivals if kind in NAMED_LAYERS else [],
    )


def _crs_failure(source: LayerSource, given: str | None, shelf: Shelf) -> str:
    try:
        true_crs(source, source.read(shelf).content.chords, given)
    except InputError as error:
        return in_window(error)
    return ""


def _entry_of(kind: str, source: LayerSource, files: GisFiles) -> Path:
    """Return the path that the user gave, by which a layer was found."""
    origin = source.origin.resolve()
    named = filter(None, [getattr(files, kind, None), *getattr(files, f"more_{kind}", ())])
    entries = [*named, *files.gis]
    leading_to_it = [path for path in entries if origin.is_relative_to(path.resolve()) or source.origin in path.parents]
    return source.path if source.path in entries else [*leading_to_it, *entries][0]
