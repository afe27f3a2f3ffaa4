"""How each input will be read, shown before it is compared."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from app.session.intake import is_missing, moved, paths_of
from geocoder.gis.attributes import overrides_for, recognize_layer
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.geometry import true_crs
from geocoder.gis.kinds import SHAPES, TITLES, AmbiguousLayers, role_kind
from geocoder.gis.sources import LayerSource
from msag.compare.extracts import extract_columns, read_extract_table
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from msag.compare.witnesses import witnesses_of
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.recognition.columns import Columns
from parsing.recognition.contents import sample_of
from parsing.recognition.roles import roles_of
from parsing.recognition.witnesses import Witnesses
from parsing.tables.fingerprints import Shelf

_SAMPLE_VALUES = 4
_SAMPLE_LENGTH = 40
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
    recognize: Callable[[Inputs, Witnesses], Columns] | None = None
    witnesses: Witnesses = field(default_factory=Witnesses)
    layers: list[LayerSource] = field(default_factory=list)
    """The layers that could serve instead."""
    _recognized: tuple[dict[str, str], Columns] | None = None

    def columns(self, inputs: Inputs) -> Columns | None:
        """Return the columns under the user's present choices, recognizing them again only if those changed."""
        choices = inputs.gis.overrides(self.kind)
        if self.recognize and (not self._recognized or self._recognized[0] != choices):
            self._recognized = choices, self.recognize(inputs, self.witnesses)
        return self._recognized[1] if self._recognized else None

    def problem(self, inputs: Inputs) -> str:
        columns = self.columns(inputs)
        first = columns.problems[0] if columns and columns.problems else ""
        return self.failure or first[:1].upper() + first[1:]

    def roles(self, columns: Columns) -> list[str]:
        """Return the roles that have a column, then those that could be given one."""
        wanted = roles_of(self.kind if self.kind in (Source.ALI, Source.MSAG) else role_kind(self.kind))
        roles = dict.fromkeys([*wanted, *columns.chosen])
        return sorted(roles, key=lambda role: (role not in columns, "street" not in role))

    def samples(self, header: str) -> str:
        values = self.cells[header].str.strip() if header in self.cells else pd.Series([], dtype="str")
        return " · ".join(value[:_SAMPLE_LENGTH] for value in values[values != ""].unique()[:_SAMPLE_VALUES])

    def field_key(self, role: str) -> str:
        return f"{self.kind}.{role}" + (f"@{self.path.name}" if self.kind in (Source.ALI, Source.MSAG) else "")


def previews(inputs: Inputs, shelf: Shelf, progress: Progress = silent) -> list[Preview]:
    """Describe every input. One that cannot be read says why, and the rest are still described."""
    missing = [path for path in paths_of(inputs) if is_missing(path)]
    inputs = moved(inputs, dict.fromkeys(missing))
    found = [*map(_missing, missing), *_layer_previews(inputs.gis, shelf, progress)]
    for source, paths in inputs.extracts().items():
        for path in paths:
            progress(f"Looking at {path.name}", 0.8)
            found.append(_extract_preview(source, path, inputs.layout, shelf))
    others = {"Street aliases": inputs.gis.alias_file(), "Record layout": inputs.layout}
    found += [Preview(kind="other", title=title, path=path, name=path.name) for title, path in others.items() if path]
    witnesses = witnesses_of(inputs, shelf)
    for preview in found:
        preview.witnesses = witnesses
        preview.columns(inputs)  # while this is still off the interface thread
    return sorted(found, key=lambda preview: preview.kind not in _LISTED_FIRST)


def _missing(path: Path) -> Preview:
    failure = f"{path} is no longer there. Choose Replace to find it."
    return Preview(kind="missing", title="Not found", path=path, name=path.name, failure=failure)


def _extract_preview(source: Source, path: Path, layout: Path | None, shelf: Shelf) -> Preview:
    preview = Preview(kind=source.value, title=source.upper(), path=path, name=path.name)
    try:
        whole = read_extract_table(source, path, layout, shelf).content
    except InputError as error:
        return replace(preview, failure=str(error))
    table = replace(whole, cells=sample_of(whole.cells))
    return replace(
        preview,
        summary=f"{counted(len(whole.cells), 'record')}, {table.form}",
        cells=table.cells,
        recognize=lambda inputs, others: extract_columns(source, path, table, inputs.overrides(source), others),
    )


def _layer_previews(files: GisFiles, shelf: Shelf, progress: Progress) -> list[Preview]:
    if not files.is_given:
        return []
    given = list(files.gis) or [path for path in (files.roads, files.points) if path][:1]
    try:
        chosen = files.choice(shelf).parts.items()
        return [_layer_preview(kind, each, parts, files, shelf, progress) for kind, parts in chosen for each in parts]
    except AmbiguousLayers as error:
        choice = Preview(kind=error.kind, title=TITLES[error.kind], path=given[0], name=given[0].name)
        return [replace(choice, failure=str(error), layers=error.layers)]
    except InputError as error:
        return [Preview(kind="gis", title="GIS", path=path, name=path.name, failure=str(error)) for path in given]


def _layer_preview(
    kind: str, source: LayerSource, parts: list[LayerSource], files: GisFiles, shelf: Shelf, progress: Progress
) -> Preview:
    progress(f"Looking at {source}", 0.6)
    cells = sample_of(source.read(shelf).content.cells())
    profile = files.chosen_profile()
    rivals = [layer for layer in files.all_layers(shelf) if layer.shape == SHAPES[kind]]
    return Preview(
        kind=kind,
        title=TITLES[kind],
        path=_entry_of(kind, source, files),
        name=str(source),
        summary=counted(source.count, "feature"),
        failure=_crs_failure(source, files.crs, shelf),
        cells=cells,
        recognize=lambda inputs, others: recognize_layer(
            kind, source, cells, overrides_for(source, parts, inputs.gis.overrides(kind)), profile, others
        )[0],
        layers=rivals if kind in NAMED_LAYERS else [],
    )


def _crs_failure(source: LayerSource, given: str | None, shelf: Shelf) -> str:
    try:
        true_crs(source, source.read(shelf).content.chords, given)
    except InputError as error:
        return str(error)
    return ""


def _entry_of(kind: str, source: LayerSource, files: GisFiles) -> Path:
    """Return the path that the user gave, by which a layer was found."""
    origin = source.origin.resolve()
    named = filter(None, [getattr(files, kind, None), *getattr(files, f"more_{kind}", ())])
    entries = [*named, *files.gis]
    leading_to_it = [path for path in entries if origin.is_relative_to(path.resolve()) or source.origin in path.parents]
    return source.path if source.path in entries else [*leading_to_it, *entries][0]
