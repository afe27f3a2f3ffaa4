"""The snapshot that follows some edits. It keeps whatever was derived from the sources that they leave alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from geocoder.gis.layers import Layer
from geocoder.gis.parts import joined_layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import AddressPoints, Features, Segments
from msag.compare.extracts import Extract
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source

_TABLES: dict[str, type[Features]] = {"roads": Segments, "points": AddressPoints}
# The cached properties of a `Gis` that depend on one layer alone.
_DERIVED_FROM = {
    "roads": ("sides", "road_index", "msag_index"),
    "points": ("point_records", "point_index"),
}


def with_sources(
    today: Snapshot, extracts: Mapping[Source, Extract], layers: Mapping[str, Sequence[Layer[Features]]]
) -> Snapshot:
    """Return a snapshot with other extracts, and other parts of layers."""
    gis = _with_layers(today.gis, layers) if layers else today.gis
    later = replace(today, gis=gis, extracts=MappingProxyType({**today.extracts, **extracts}))
    if gis.points is today.gis.points:
        _keep(today, later, ["points"])
    return later


def _with_layers(today: Gis, layers: Mapping[str, Sequence[Layer[Features]]]) -> Gis:
    joined = {kind: joined_layer(parts, _TABLES[kind]) for kind, parts in layers.items()}
    later = replace(today, layers=MappingProxyType({**today.layers, **joined}))
    _keep(today, later, [name for kind, names in _DERIVED_FROM.items() if kind not in layers for name in names])
    if today.roads and later.roads and later.roads.shapes is today.roads.shapes:
        _keep(today, later, ["centerlines", "stacks"])
    return later


def _keep(today: object, later: object, cached: Iterable[str]) -> None:
    vars(later).update({name: vars(today)[name] for name in cached if name in vars(today)})
