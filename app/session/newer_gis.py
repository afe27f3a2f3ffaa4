"""Noticing that a GIS which was just added is another month's copy of one that the project has."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from app.session import intake
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.kinds import IN_PARTS, TITLES, evidence, freshest, likeliest
from geocoder.gis.rivals import are_alike, copied_share
from geocoder.gis.sources import LayerSource, discover
from msag.compare.inputs import Inputs
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

_SAME_COUNTY = 0.5  # of the smaller layer's features; a neighbor has only those along the border
_MUCH_SMALLER = 0.5  # of the older layer; less is a selection from it


class NewerGis(NamedTuple):
    new: Path
    old: tuple[Path, ...]
    """The inputs that have the layers which it would replace."""
    gone: tuple[Path, ...]
    """Those of them that have no other layer in use."""
    kinds: tuple[str, ...] = ()
    """The kinds of layer that it would replace; none if the older is gone from the disk."""
    named: Mapping[str, tuple[Path, ...]] = {}
    """The layers to be chosen outright, since the older were, or would still be found."""


def newer_gis(before: Inputs, after: Inputs, shelf: Shelf) -> list[NewerGis]:
    """Of two that were added together, the later saved is the newer."""
    added = [path for path in after.gis.gis if path not in before.gis.gis]
    found = []
    inputs = before
    for path in sorted(added, key=lambda path: _saved(path, shelf)):
        arrival = _for_a_lost_one(inputs.gis, path, shelf) or _compared(inputs, path, shelf)
        inputs = replace(inputs, gis=replace(inputs.gis, gis=(*inputs.gis.gis, path)))
        if arrival:
            found.append(arrival)
            inputs = replacing_the_older_gis(inputs, arrival)
    return found


def _saved(path: Path, shelf: Shelf) -> float:
    return max(
        (file.stat().st_mtime for layer in discover(path, shelf) for file in layer.files() if file.exists()), default=0
    )


def _for_a_lost_one(files: GisFiles, new: Path, shelf: Shelf) -> NewerGis | None:
    lost = tuple(filter(intake.is_missing, files.gis))
    if lost and any(likeliest(kind, discover(new, shelf)) for kind in IN_PARTS):
        return NewerGis(new, lost, lost)
    return None


def _compared(inputs: Inputs, new: Path, shelf: Shelf) -> NewerGis | None:
    files = inputs.gis
    try:
        used = {(kind, layer.path): layer for kind, parts in files.choice(shelf).parts.items() for layer in parts}
        held = {path: {layer.path for layer in discover(path, shelf)} for path in files.gis}
    except InputError:  # there is no GIS yet, or its preview says what is wrong
        return None
    known = set().union(*held.values())
    fresh = [layer for layer in discover(new, shelf) if layer.path not in known]
    copies = {key: copy.path for key, layer in used.items() if (copy := _copy_of(key[0], layer, fresh, files, shelf))}
    if not copies or _is_another_place(copies, used, fresh):
        return None
    superseded = {path for _, path in copies}
    staying = {path for _, path in used} - superseded
    old = [path for path in files.gis if held[path] & superseded]
    gone = tuple(path for path in old if not held[path] & staying)
    kinds = tuple(dict.fromkeys(kind for kind, _ in copies))
    lingering = set().union(*(held[path] for path in files.gis if path not in gone))
    named = {
        kind: tuple(copies.get(key, key[1]) for key in used if key[0] == kind)
        for kind in kinds
        if _must_be_named(kind, files, is_still_found=any(each == kind and path in lingering for each, path in copies))
    }
    return NewerGis(new, tuple(old) or tuple(sorted(superseded)), gone, kinds, named) if gone or named else None


def _must_be_named(kind: str, files: GisFiles, is_still_found: bool) -> bool:
    if kind not in NAMED_LAYERS or (kind == "aliases" and files.alias_file()):
        return False
    return is_still_found or getattr(files, kind) is not None


def _is_another_place(
    copies: Mapping[tuple[str, Path], Path], used: Mapping[tuple[str, Path], LayerSource], fresh: list[LayerSource]
) -> bool:
    """A neighbor's boundaries look like the county's. Only its roads and points show that they are not."""
    comparable = {kind for kind, _ in used if kind in IN_PARTS and likeliest(kind, fresh)}
    return bool(comparable) and comparable.isdisjoint(kind for kind, _ in copies)


def _copy_of(
    kind: str, old: LayerSource, fresh: list[LayerSource], files: GisFiles, shelf: Shelf
) -> LayerSource | None:
    if kind not in IN_PARTS:
        likely = freshest(likeliest(kind, fresh))
        return min(likely, key=lambda layer: (layer.name != old.name, len(layer.name)), default=None)
    likely = [layer for layer in fresh if evidence(kind, layer) and layer.count >= _MUCH_SMALLER * old.count]
    copies = [layer for layer in likely if _is_copy(kind, layer, old, files, shelf)]
    return max(freshest(copies), key=lambda layer: (layer.name == old.name, evidence(kind, layer)), default=None)


def _is_copy(kind: str, layer: LayerSource, old: LayerSource, files: GisFiles, shelf: Shelf) -> bool:
    """Layers that cannot be read unaided are known by their fields."""
    share = copied_share(kind, layer, old, shelf, files.crs)
    return are_alike(layer, old) if np.isnan(share) else share >= _SAME_COUNTY


def replacing_the_older_gis(inputs: Inputs, arrival: NewerGis) -> Inputs:
    """The newer comes first, so that it wins where two layers are equally likely."""
    inside = [path for path in intake.paths_of(replace(Inputs(), gis=inputs.gis)) if _is_lost_with(path, arrival)]
    files = intake.moved(inputs, dict.fromkeys([*arrival.gone, *inside])).gis
    chosen = {kind: paths[0] for kind, paths in arrival.named.items()}
    more = {kind: paths[1:] for kind, paths in arrival.named.items()}
    files = replace(
        files,
        gis=tuple(dict.fromkeys([arrival.new, *files.gis])),
        roads=chosen.get("roads", files.roads),
        more_roads=more.get("roads", files.more_roads),
        points=chosen.get("points", files.points),
        more_points=more.get("points", files.more_points),
        zones=chosen.get("zones", files.zones),
        aliases=chosen.get("aliases", files.aliases),
    )
    return replace(inputs, gis=files)


def _is_lost_with(path: Path, arrival: NewerGis) -> bool:
    return intake.is_missing(path) and any(path.is_relative_to(each) for each in arrival.gone)


def newer_gis_question(arrival: NewerGis) -> str:
    has_namesake = any(path.name == arrival.new.name for path in arrival.old)
    *names, new = (str(path) if has_namesake else path.name for path in (*arrival.old, arrival.new))
    old = " and ".join(names)
    if not arrival.kinds:
        return f"{old} is no longer there.\n\nReplace it with {new}? Your column choices are kept."
    layers = "\n".join(TITLES[kind] for kind in arrival.kinds)
    seems = f"{new} seems to be another copy of these layers in {old}:\n\n{layers}\n\n"
    if arrival.gone == arrival.old:
        return f"{seems}Replace {old} with {new}? Your column choices are kept."
    return f"{seems}Replace these layers? The others still come from {old}, and your column choices are kept."
