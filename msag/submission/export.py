"""The submission: a county's layers in a standard's schema, with their metadata and what is left to do."""

from dataclasses import dataclass
from pathlib import Path

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import Profile, built_in
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from msag.checks.metadata import metadata_of
from msag.checks.report import CheckOptions, CheckReport, run_checks
from msag.orders.county import UNNAMED, County
from msag.reports import fgdc
from msag.reports.export_to_do import remarks_on, summary, to_do_list
from msag.reports.quality_report import write_quality_report
from msag.submission.standard_layers import StandardLayer, standard_layers
from msag.writing.delimited import write_csv
from msag.writing.files import protect_inputs, require_writable
from msag.writing.submission import drafting, write_geodatabase, write_geopackage, write_zip
from parsing.columnar.progress import Progress, portion, silent
from parsing.errors import InputError

FORMATS = (".gpkg", ".gdb", ".zip")


@dataclass(frozen=True)
class Exported:
    summary: str
    remarks: list[str]


def todo_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}_to_do.csv")


def guarded_paths(path: Path) -> list[Path]:
    """Return the files that an export writes. A geodatabase is a folder, which the export guards itself."""
    return [todo_path(path)] if path.suffix.lower() == ".gdb" else [path, todo_path(path)]


def export_to_standard(
    path: Path,
    gis: Gis,
    profile: Profile,
    agency: str,
    county: County = UNNAMED,
    options: CheckOptions | None = None,
    progress: Progress = silent,
) -> Exported:
    """Write the submission, check what was written, and list beside it what still needs a person."""
    options = options or CheckOptions()
    _require_possible(path, gis, profile, options)
    progress("Translating the layers", 0)
    layers = standard_layers(gis, profile, agency.strip())
    records = {layer.name: _record(layer, profile, county) for layer in layers}
    lacks_contact = "metadata_present" in profile.checks and not all(map(fgdc.has_contact, records.values()))
    with drafting(path, list(records)) as draft:
        progress("Writing the submission", 0.3)
        data = _write_data(draft, layers, records)
        written = read_gis(GisFiles(gis=(data,), profile=_reference(gis, profile)), portion(progress, 0.4, 0.5))
        report = run_checks(written, options, portion(progress, 0.5, 0.9))
        to_do = to_do_list(report, layers, lacks_contact)
        if data != draft:
            _pack(draft, data.parent, report, records, portion(progress, 0.9, 1))
    write_csv(todo_path(path), to_do)
    remarks = remarks_on(gis, profile, layers)
    return Exported(summary(profile, report.ready, len(to_do), todo_path(path)), remarks)


def _require_possible(path: Path, gis: Gis, profile: Profile, options: CheckOptions) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path.name} must end in {' or '.join(FORMATS)}.")
    if not any(kind in profile.layers and kind in gis.layers for kind in ("roads", "points")):
        wanted = ", ".join(layer.name for layer in profile.layers.values())
        raise InputError(
            f"The {profile.title} standard is for {wanted}, which this GIS lacks. Choose another standard."
        )
    inputs = [*gis.paths(), *gis.files.gis, *options.neighbours, *filter(None, [options.previous])]
    protect_inputs([path, todo_path(path)], inputs)
    require_writable(todo_path(path))


def _record(layer: StandardLayer, profile: Profile, county: County) -> str:
    """A boundary that was dissolved or split is not what its source's record describes."""
    had = metadata_of(layer.source.source) if layer.source and not layer.is_derived else None
    return fgdc.record_for(layer, profile, county, had)


def _reference(gis: Gis, profile: Profile) -> str | None:
    """Return how to ask for a profile: a built-in one by its name, and the user's own by its file."""
    return profile.name if built_in().get(profile.name) is profile else gis.files.profile


def _write_data(draft: Path, layers: list[StandardLayer], records: dict[str, str]) -> Path:
    """Return where the layers were written. A zip holds a geodatabase, which is what the states ask for."""
    outputs = {layer.name: layer.output for layer in layers}
    suffix = draft.suffix.lower()
    data = draft.parent / "contents" / f"{draft.stem}.gdb" if suffix == ".zip" else draft
    data.parent.mkdir(exist_ok=True)
    write = write_geopackage if suffix == ".gpkg" else write_geodatabase
    write(data, outputs, records)
    return data


def _pack(draft: Path, folder: Path, report: CheckReport, records: dict[str, str], progress: Progress) -> None:
    write_quality_report(folder / "quality_report.xlsx", report, progress)
    (folder / "metadata").mkdir()
    for name, record in records.items():
        text = f'<?xml version="1.0" encoding="UTF-8"?>\n{record}\n'
        (folder / "metadata" / f"{Path(name).name}.xml").write_text(text, encoding="utf-8")
    write_zip(draft, folder)
