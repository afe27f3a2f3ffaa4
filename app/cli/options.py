"""From a command's options to its inputs."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from app.cli.terminal import progress_bar, warn
from app.project.store import Project
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from msag.compare.doubts import gis_doubts
from msag.compare.inputs import Inputs
from msag.reports.doubts import doubt_sentences
from msag.reports.inputs import Item, gis_notes


@contextmanager
def project_of(options: Namespace) -> Iterator[Project]:
    """Yield the project that was named, or an empty one."""
    with closing(Project(options.project)) as project:
        if backup := project.database.backup:
            warn(
                f"{options.project.name} was upgraded to this version's format. The old file is kept as {backup.name}."
            )
        yield project


def inputs_of(options: Namespace, project: Project) -> Inputs:
    """Combine a project's inputs with the options, which win."""
    saved = project.inputs
    given = {name: value for name, value in vars(options).items() if value not in (None, [])}
    named = {name: given[name] for name in (*NAMED_LAYERS, "profile", "crs") if name in given}
    for kind in ("roads", "points"):
        if kind in given:
            first, *more = given[kind]
            named |= {kind: first, f"more_{kind}": tuple(more)}
    fields = {**saved.gis.fields, **dict(options.field)}
    distances = {name: given[f"{name}_tolerance"] for name in ("block", "side") if f"{name}_tolerance" in given}
    return Inputs(
        gis=replace(saved.gis, gis=tuple(given.get("gis", saved.gis.gis)), fields=fields, **named),
        ali=tuple(given.get("ali", saved.ali)),
        msag=tuple(given.get("msag", saved.msag)),
        cases=tuple(given.get("cases", saved.cases)),
        layout=given.get("layout", saved.layout),
        tolerances=replace(saved.tolerances, **distances),
    )


def read_inputs(options: Namespace) -> Inputs:
    with project_of(options) as project:
        return inputs_of(options, project)


def read_gis_aloud(files: GisFiles, also_read: Iterable[Path] = (), checked: bool = False) -> Gis:
    """Read a GIS, and pass on any remark about its layers. ``also_read`` are the command's other inputs."""
    with progress_bar() as progress:
        gis = read_gis(files, progress)
    for sentence in doubt_sentences(gis_doubts(gis)):
        warn(sentence)
    for note in gis_notes(gis, also_read=also_read, checked=checked):
        if note.item in (Item.NOTE, Item.LEFT_OUT):
            warn(f"{note.input}: {note.detail}")
    return gis
