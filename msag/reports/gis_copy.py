"""The corrected GIS: every layer of the input in one GeoPackage, as it is stored but for the edits."""

import re
from enum import StrEnum
from pathlib import Path

from geocoder.gis.accounts import Why
from geocoder.gis.datasets import LayerSource
from geocoder.gis.kinds import may_be_ali, staleness
from geocoder.gis.snapshot import Gis
from geocoder.gis.stored import StoredLayer
from msag.writing.layers import OutputLayer, write_layers
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

_FORBIDDEN_START = re.compile(r"(?i)^(?=\W|gpkg|sqlite_|rtree_)")  # of a GeoPackage's layer


class Omission(StrEnum):
    """Why an unused layer is not in the copy."""

    CHANGED = "changed"
    """Its file was saved or removed after the run read it."""
    UNREADABLE = "unreadable"
    SUBSCRIBERS = "subscribers"
    """It may be an ALI."""


_REASONS = {
    Omission.CHANGED: "its file has changed since it was read",
    Omission.UNREADABLE: "it cannot be read",
    Omission.SUBSCRIBERS: "it may list subscribers",
}


def write_gis_copy(path: Path, gis: Gis) -> str:
    """Write the layers that were used from the snapshot, and the others from their files if those are as they were.

    Return a sentence for each layer that the copy lacks.
    """
    parts = {part.source.identity: part for layer in gis.layers.values() for part in layer.parts}
    layers: dict[str, OutputLayer] = {}
    for part in parts.values():
        layers[_free_name(part.source, layers)] = _output(part.source, part.stored, part.crs)
    omitted = []
    for source, why in [(each.layer, each.why) for each in gis.left_out if each.layer]:
        content = _unused_content(source)
        if isinstance(content, Omission):
            omitted.append(f"{source.full_name} is not in {path.name}, since {_REASONS[content]}.")
        else:
            layers[_free_name(source, layers, is_rival=why is Why.RIVAL)] = _output(source, content, source.crs)
    write_layers(path, layers)
    return " ".join(omitted)


def _unused_content(source: LayerSource) -> StoredLayer | Omission:
    if may_be_ali(source):
        return Omission.SUBSCRIBERS
    if source.listed is None or source.listed.has_changed():  # a changed file has not been vetted either
        return Omission.CHANGED
    try:
        reading = source.read(Shelf())
    except InputError:
        return Omission.UNREADABLE
    return reading.content if reading.fingerprint == source.listed else Omission.CHANGED


def _output(source: LayerSource, stored: StoredLayer, crs: str | None) -> OutputLayer:
    return OutputLayer(
        fields=stored.as_filed,
        wkb=stored.wkb,
        geometry_type=source.geometry_type,
        crs=crs or None,
        fids=stored.fids,
        fid_header=source.fid_header or "fid",
        domains=stored.domains,
    )


def _free_name(source: LayerSource, layers: dict[str, OutputLayer], is_rival: bool = False) -> str:
    """A namesake takes the name of its folder and file too. So does a rival, if only those say that it is old."""
    taken = {name.lower() for name in layers}
    name = source.name
    is_old_by_place = is_rival and staleness(source.full_name) > staleness(name)
    if name.lower() in taken or is_old_by_place:
        name = "_".join(dict.fromkeys([*source.place.parent.parts, source.place.stem, source.name]))
    name = _FORBIDDEN_START.sub("_", name)
    while name.lower() in taken:
        name += "_"
    return name
