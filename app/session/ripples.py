"""What a project remembers of its GIS from run to run, so that a rename or a moved boundary can be noticed."""

import hashlib
import json
import zlib
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from app.project.store import Project
from geocoder.gis.former_names import FormerName
from geocoder.gis.snapshot import Gis
from msag.compare.snapshot import Snapshot
from msag.ripples.boundaries import Boundaries, Changed, Zone, own_boundaries
from msag.ripples.noticing import Roll, carried_on, renamed_since, roll_of
from parsing.columnar.frames import texts

_ROLL = "feature names"
_BOUNDARIES = "boundaries"
_DEGREE_DECIMALS = 6  # a tenth of a meter
_FORMER_NAMES = b"former names"
# What is remembered can be learned again, so a damaged copy is started afresh and stops no run.
_DAMAGE = (ValueError, TypeError, KeyError, OSError, zlib.error, pa.ArrowException, shapely.errors.GEOSException)


def remembering(snapshot: Snapshot, project: Project) -> Snapshot:
    """Note the GIS's names and boundaries in the project, and return the snapshot with every rename noticed so far."""
    changed_boundaries(snapshot.gis, project)
    stored = project.document(_ROLL)
    earlier, known = _read_roll(stored)
    noticed = carried_on(known, renamed_since(earlier, snapshot.gis)) if len(earlier) else known
    content = _written_roll(roll_of(snapshot.gis), noticed)
    if content != stored:
        project.keep_document(_ROLL, content, must_last=False)
    return replace(snapshot, noticed=noticed) if noticed else snapshot


def _written_roll(roll: Roll, noticed: tuple[FormerName, ...]) -> bytes:
    table = pa.Table.from_pandas(roll, preserve_index=False).replace_schema_metadata(
        {_FORMER_NAMES: json.dumps(noticed)}
    )
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def _read_roll(content: bytes | None) -> tuple[Roll, tuple[FormerName, ...]]:
    try:
        table = pa.ipc.open_stream(content or b"").read_all()
        table.validate(full=True)
        roll = table.to_pandas()
        roll = roll.assign(**{name: texts(table[name]) for name in ("layer", "own_id", "street", "prefix")})
        return Roll.only(roll), tuple(FormerName(*each) for each in json.loads(table.schema.metadata[_FORMER_NAMES]))
    except _DAMAGE:
        return Roll.blank(), ()


def changed_boundaries(gis: Gis, project: Project) -> Changed | None:
    """Note the GIS's polygons, and return everywhere that they have changed since the project first saw them."""
    now = own_boundaries(gis)
    if not now:
        return None
    digest = hashlib.sha256(repr(now.zones).encode())
    digest.update(np.round(shapely.get_coordinates(gis.ground.in_degrees(now.shapes)), _DEGREE_DECIMALS).tobytes())
    last_digest, earlier, changed = _read_boundaries(gis, project.document(_BOUNDARIES))
    if last_digest == digest.hexdigest():
        return changed
    latest = now.changed_since(earlier) if earlier else None
    if latest and not latest.area.is_empty:
        changed = latest.joined(changed)
    kept = {"digest": digest.hexdigest(), "zones": now.zones, "shapes": _in_degrees(gis, now.shapes)}
    if changed:
        kept |= {"area": _in_degrees(gis, np.array([changed.area])), "former": sorted(changed.former)}
    project.keep_document(_BOUNDARIES, zlib.compress(json.dumps(kept).encode(), level=1), must_last=False)
    return changed


def _read_boundaries(gis: Gis, content: bytes | None) -> tuple[str, Boundaries | None, Changed | None]:
    try:
        kept: dict[str, Any] = json.loads(zlib.decompress(content or b""))
        earlier = Boundaries(tuple(Zone(*zone) for zone in kept["zones"]), _on_ground(gis, kept["shapes"]))
        if "area" not in kept:
            return kept["digest"], earlier, None
        area = shapely.make_valid(_on_ground(gis, kept["area"])[0], method="structure", keep_collapsed=False)
        return kept["digest"], earlier, Changed(area, frozenset(Zone(*zone) for zone in kept["former"]))
    except _DAMAGE:
        return "", None, None


def _in_degrees(gis: Gis, shapes: np.ndarray) -> list[str]:
    return shapely.to_wkb(gis.ground.in_degrees(shapes), hex=True).tolist()


def _on_ground(gis: Gis, shapes: list[str]) -> np.ndarray:
    return shapely.transform(shapely.from_wkb(np.array(shapes, object)), gis.ground.metres, interleaved=False)
