"""Zone polygons, and where they differ from earlier ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import only_layer
from geocoder.gis.layers import Layer
from geocoder.gis.reading import on_ground, read_layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.sources import discover
from geocoder.gis.tables import Features
from geocoder.network.areas import Areas
from geocoder.network.index import ZONE_FIELDS
from parsing import text
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

NOWHERE = -1
IN_TWO = -2
_SLIVER = 2.0  # metres; a strip narrower than twice this comes of saving a layer in another system, and holds no house


class Zone(NamedTuple):
    """A blank says nothing of its field."""

    esn: str
    community: str

    def is_called(self, name: str) -> bool:
        """Say whether a name is its ESN or its community."""
        return name in self


class Changed(NamedTuple):
    """Where boundaries have moved."""

    area: shapely.Geometry
    former: frozenset[Zone]
    """The zones that lost ground."""

    def joined(self, other: "Changed | None") -> "Changed":
        return Changed(shapely.union(self.area, other.area), self.former | other.former) if other else self


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Polygons in `Ground` metres, and the zone of each."""

    zones: tuple[Zone, ...]
    shapes: np.ndarray

    @classmethod
    def of(cls, layer: Layer[Features], esn_digits: int | None) -> "Boundaries":
        esns = (text.esn(esn, esn_digits) for esn in layer.text("esn"))
        zones = [Zone("" if esn == "0" else esn, name) for esn, name in zip(esns, layer.text("community"), strict=True)]
        rows = [at for at, zone in enumerate(zones) if any(zone) and layer.active[at] and layer.shapes[at] is not None]
        return cls(tuple(zones[at] for at in rows), layer.shapes[rows])

    @property
    def fields(self) -> list[str]:
        """The zone fields that any polygon fills."""
        return [name for name in ZONE_FIELDS if any(getattr(zone, name) for zone in self.zones)]

    @cached_property
    def distinct(self) -> list[Zone]:
        return sorted(set(self.zones))

    @cached_property
    def table(self) -> pd.DataFrame:
        """The `distinct` zones."""
        return pd.DataFrame(self.distinct, columns=list(Zone._fields), dtype="str")

    def at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return each place's position among the `distinct` zones, or `NOWHERE`, or `IN_TWO`."""
        position = {zone: at for at, zone in enumerate(self.distinct)}
        codes = np.array([*(position[zone] for zone in self.zones), NOWHERE])
        first, last = (codes[each] for each in self._areas.first_and_last(x, y))
        return np.where(first == last, first, IN_TWO)

    @cached_property
    def _areas(self) -> Areas:
        return Areas(self.shapes)

    @cached_property
    def edges(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.get_parts(shapely.boundary(self.shapes)))

    def changed_since(self, earlier: "Boundaries") -> Changed | None:
        """Return where a place is in another zone than it was, which may be nowhere; None if no field is shared."""
        fields = [name for name in self.fields if name in earlier.fields]
        if not fields:
            return None
        now, then = self._merged(fields), earlier._merged(fields)
        gains = [shapely.difference(shape, then[zone]) if zone in then else shape for zone, shape in now.items()]
        cores = shapely.buffer(np.array(gains, object), -_SLIVER, join_style="mitre")
        core = shapely.union_all(cores)
        former = frozenset(zone for zone, shape in then.items() if shape.intersects(core))
        return Changed(shapely.buffer(core, _SLIVER, join_style="mitre"), former)

    def _merged(self, fields: Iterable[str]) -> dict[Zone, shapely.Geometry]:
        blanks = {name: "" for name in ZONE_FIELDS if name not in fields}
        by_zone: dict[Zone, list[shapely.Geometry]] = {}
        valid = shapely.make_valid(self.shapes, method="structure", keep_collapsed=False)
        for zone, shape in zip(self.zones, valid, strict=True):
            by_zone.setdefault(zone._replace(**blanks), []).append(shape)
        return {zone: shapely.union_all(shapes) for zone, shapes in by_zone.items()}


def own_boundaries(gis: Gis) -> Boundaries | None:
    return Boundaries.of(gis.layers["zones"], gis.esn_digits) if "zones" in gis.layers else None


def read_boundaries(path: Path, gis: Gis) -> Boundaries:
    """Read a newer layer of polygons onto a GIS's ground. The GIS's column choices hold where it has the columns."""
    shelf = Shelf()
    source = only_layer("zones", discover(path, shelf), path.name)
    overrides = {role: header for role, header in gis.files.overrides("zones").items() if header in source.headers}
    layer = read_layer("zones", source, shelf, overrides, gis.files.chosen_profile(), gis.files.crs)
    boundaries = Boundaries.of(on_ground(layer, gis.ground), gis.esn_digits)
    if not boundaries.zones:
        raise InputError(f"No polygon in {source} has an ESN or a community. Choose the layer of ESN areas.")
    return boundaries
