"""What was read, which columns were chosen, and what was left out."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from geocoder.gis.accounts import Why
from geocoder.gis.coordinate_systems import crs_name, is_in_use, is_overridden
from geocoder.gis.kinds import TITLES, role_kind
from geocoder.gis.layers import Layer
from geocoder.gis.parts import repeated_in_parts, zones_lacking
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.index import COMMUNITY, ESN
from msag.cases.reading import CaseList
from msag.compare.extracts import Extract, ExtractFile
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.reports.causes import cause_title
from parsing.columnar.frames import counted
from parsing.lengths import feet
from parsing.recognition.columns import Columns
from parsing.recognition.roles import role_label

_MOST_NAMED = 12  # files or layers, in a brief account
_WHY_LEFT_OUT = {
    Why.RIVAL: "Left out for a likelier layer",
    Why.NOT_CHOSEN: "Left out for the layer that you chose",
    Why.UNUSED_LAYER: "Left out, as no layer that is compared or checked",
    Why.NOT_GIS: "Left out, as holding no layers",
    Why.TOO_DEEP: "Left out, as too deep inside folders or zips",
}


class Item(StrEnum):
    """What a note is about, unless it is about a column."""

    STANDARD = "Standard"
    READ_FROM = "Read from"
    NOTE = "Note"
    NOT_COMPARED = "Not compared"
    LEFT_OUT = "Left out"
    TOLERANCES = "Tolerances"


class Note(NamedTuple):
    input: str
    item: str
    detail: str


def left_out(snapshot: Snapshot) -> list[str]:
    """Say which zone fields cannot be compared, and why."""
    files = [(file.path.name, file.zone_fields) for extract in snapshot.extracts.values() for file in extract.files]
    for source in filter(snapshot.has, (Source.ROADS, Source.POINTS)):
        files.append((str(snapshot.gis.layers[source].source), snapshot.index(source).zone_fields))
    sentences = []
    for title, flag in (("Community", COMMUNITY), ("ESN", ESN)):
        if lacking := ", ".join(name for name, fields in files if not fields & flag):
            sentences.append(
                f"{title} is left out of comparisons with {lacking}, where no column was found to hold it."
            )
    return sentences


def input_notes(snapshot: Snapshot, brief: bool = False) -> list[Note]:
    """Record every input. A ``brief`` account leaves out the columns, the boundaries and the tolerances."""
    notes = [Note("Comparisons", Item.NOTE, sentence) for sentence in left_out(snapshot)]
    for extract in snapshot.extracts.values():
        notes += _extract_notes(extract, brief)
    for file in snapshot.case_lists:
        notes += _case_notes(file, brief)
    notes += gis_notes(snapshot.gis, brief, also_read=snapshot.paths())
    if Comparison.POINTS_ROADS in snapshot.comparisons and not brief:
        tolerances = snapshot.inputs.tolerances
        notes.append(
            Note("Comparisons", Item.TOLERANCES, f"Block {feet(tolerances.block)} ft, side {feet(tolerances.side)} ft")
        )
    return notes


def gis_notes(gis: Gis, brief: bool = False, also_read: Iterable[Path] = (), checked: bool = False) -> list[Note]:
    """Name the standard, each layer's file, remarks and columns, and whatever else was given and not used.

    Where the GIS is ``checked``, every field of its standard is used.
    """
    how = "chosen by you" if gis.files.profile else "recognized"
    notes = [Note("GIS", Item.STANDARD, f"{gis.profile.title} ({how})" if gis.profile else "The county's own columns")]
    for kind, layer in gis.layers.items():
        title = TITLES[kind]
        if brief and role_kind(kind) == "boundary":
            notes += [Note(title, Item.NOTE, remark) for remark in _position_remarks(layer)]
            continue
        for part in layer.parts:
            notes += _layer_notes(gis, title, part, brief, checked)
        notes += [Note(title, Item.NOTE, remark) for remark in _parts_remarks(layer)]
    return notes + _unused_crs(gis) + unused_files(gis, also_read, brief)


def _layer_notes(gis: Gis, title: str, layer: Layer[Features], brief: bool, checked: bool) -> list[Note]:
    source = layer.source
    is_part = len(gis.layers[layer.kind].parts) > 1
    remarks = [*source.notes, *_layer_remarks(gis, layer), *_position_remarks(layer)]
    notes = [Note(title, Item.READ_FROM, f"{source}: {counted(len(layer.features), 'feature')}")]
    notes += [Note(title, Item.NOTE, f"{source}: {remark}" if is_part else remark) for remark in remarks]
    notes += [] if brief else _column_notes(title, layer.columns)
    ruled = gis.profile.fields_in(layer.kind, layer.columns.headers) if checked and gis.profile else {}
    return notes + _unused_columns(title, str(source), layer.columns, [*source.coordinates, *ruled])


def _parts_remarks(layer: Layer[Features]) -> list[str]:
    remarks = []
    if repeated := repeated_in_parts(layer):
        remarks.append(
            f"The layers repeat {counted(repeated, 'feature')} of one another, and every copy is read. "
            "If one layer is an older copy, leave it out."
        )
    for part, field in zones_lacking(layer):
        remarks.append(
            f"No column of {part.source} was found to hold the {_zone_title(field)}, which the other layers have, "
            "so its features count as having none. Choose the column, or add the ESN areas."
        )
    return remarks


def _unused_crs(gis: Gis) -> list[Note]:
    given = gis.files.crs
    if not given or is_in_use(given, [part.crs for layer in gis.layers.values() for part in layer.parts]):
        return []
    detail = f"The coordinate system {given} was not used: the layers fit the ones that they name better."
    return [Note("GIS", Item.NOTE, detail)]


def unused_files(gis: Gis, also_read: Iterable[Path], brief: bool) -> list[Note]:
    read = {path.resolve() for path in [*gis.paths(), *also_read]}
    unused = [each for each in gis.left_out if each.why is not Why.NOT_GIS or each.path.resolve() not in read]
    notes = []
    for why, title in _WHY_LEFT_OUT.items():
        names = [each.name for each in unused if each.why is why]
        if names and brief:
            notes.append(Note("GIS", Item.LEFT_OUT, f"{title}: {_first_few(names)}."))
        elif names:
            notes += [Note("GIS", Item.LEFT_OUT, f"{title}: {name}.") for name in names]
    return notes


def _first_few(names: list[str]) -> str:
    others = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {others:,} more, which the report lists" if others > 0 else "")


def _unused_columns(title: str, name: str, columns: Columns, also_used: Iterable[str] = ()) -> list[Note]:
    used = {*columns.chosen.values(), *also_used}
    unused = [header for header in columns.headers if header not in used]
    return [Note(title, Item.LEFT_OUT, f"Columns of {name} not compared: {', '.join(unused)}.")] if unused else []


def _layer_remarks(gis: Gis, layer: Layer[Features]) -> list[str]:
    remarks = []
    if layer.abbreviated:
        remarks.append(
            f"{layer.abbreviated:,} features have no legacy name, so their spelled-out name was abbreviated."
        )
    for reason, count in layer.features.inactive[~layer.active].value_counts().items():
        remarks.append(f"{count:,} features take no part: {reason}.")
    if layer.unusable:
        remarks.append(f"{layer.unusable:,} features have no usable geometry, so only their attributes are used.")
    if layer.decoded:
        remarks.append(f"Codes were read as their descriptions in {', '.join(layer.decoded)}.")
    if layer.from_areas:
        fields = " and ".join(map(_zone_title, layer.from_areas))
        areas = gis.layers["zones"].source
        remarks.append(f"The layer has no {fields} of its own, so each feature takes it from {areas}.")
    return remarks


def _zone_title(field: str) -> str:
    return "ESN" if field == "esn" else field


def _position_remarks(layer: Layer[Features]) -> list[str]:
    remarks = []
    if is_overridden(layer.source, layer.crs):
        named = crs_name(layer.source.crs or "")
        remarks.append(
            f"It was read in the coordinate system that you gave, {crs_name(layer.crs)}, and not in {named}."
        )
    if layer.datum_error:
        remarks.append(
            f"Its datum can be shifted to WGS84 only to within about {feet(layer.datum_error)} ft. "
            "For exact positions, project the layer to NAD83 or WGS84 in your GIS."
        )
    return remarks


def _extract_notes(extract: Extract, brief: bool) -> list[Note]:
    title = extract.source.upper()
    notes = []
    for file in extract.files:
        read = f"{file.path.name}: {file.table.form}, {counted(file.count, 'record')}"
        notes.append(Note(title, Item.READ_FROM, read))
        notes += [Note(title, Item.NOTE, remark) for remark in _file_remarks(file)]
        notes += [] if brief else _column_notes(title, file.columns)
        notes += _unused_columns(title, file.path.name, file.columns)
    problems = extract.records.problem
    for problem, count in problems[problems != ""].value_counts().items():
        notes.append(Note(title, Item.NOT_COMPARED, f"{counted(count, 'record')}: {cause_title(str(problem)).lower()}"))
    return notes


def _case_notes(file: CaseList, brief: bool) -> list[Note]:
    read = f"{file.path.name}: {file.table.form}, {counted(len(file.table.cells), 'row')}"
    notes = [Note("Cases", Item.READ_FROM, read), *(Note("Cases", Item.NOTE, remark) for remark in file.table.notes)]
    return notes if brief else notes + _column_notes("Cases", file.columns)


def _file_remarks(file: ExtractFile) -> list[str]:
    if not file.rounded_phones:
        return file.table.notes
    rounded = (
        f"{counted(file.rounded_phones, 'telephone number')} were saved like 5.55E+09 and may have lost digits. "
        "Format the column as text in Excel."
    )
    return [*file.table.notes, rounded]


def _column_notes(title: str, columns: Columns) -> list[Note]:
    chosen = columns.chosen.items()
    return [Note(title, role_label(role), f"{header} ({columns.reasons[role]})") for role, header in chosen]
