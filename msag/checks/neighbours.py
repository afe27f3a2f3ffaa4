"""Reading what neighboring agencies have sent: their boundaries and their roads, on this county's ground."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np
import shapely

from geocoder.gis.kinds import SERVICES, SHAPES, TITLES, classify, freshest, has_telling_fields, likeliest, only_layer
from geocoder.gis.layers import Layer
from geocoder.gis.reading import on_ground, read_layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.sources import LayerSource, discover
from geocoder.gis.tables import Features, Segments
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

OUTLINES = ("psap", "provisioning", "zones", "county", "law", "fire", "ems")
"""The layers that show where an agency's ground ends, the most telling first."""
_OF_OTHERS = re.compile("neighbou?r|adjacent|surrounding", re.IGNORECASE)  # which among our own rule a layer out


class Neighbour(NamedTuple):
    file: str
    areas: Mapping[str, np.ndarray]
    """Its active polygons, made valid, by kind, in the order of `OUTLINES`."""
    roads: list[Layer[Segments]]
    unread: list[str]
    """The names of its road layers whose street names or ranges are not clear."""


def read_neighbour(path: Path, gis: Gis) -> Neighbour:
    """Its address points are never read. A lone layer of polygons, whatever its name, is its PSAP boundary."""
    shelf = Shelf()
    layers = discover(path, shelf)
    lines = freshest([each for each in layers if each.shape == SHAPES["roads"] and has_telling_fields("roads", each)])
    sources = _boundaries(layers)
    if not sources and (not lines or sum(layer.shape == SHAPES["psap"] for layer in layers) == 1):
        sources = {"psap": only_layer("psap", layers, path.name)}
    areas = {kind: _polygons(_read("psap", source, shelf, gis)) for kind, source in sources.items()}
    neighbour = Neighbour(path.name, {kind: each for kind, each in areas.items() if len(each)}, [], [])
    for source in lines:
        try:
            neighbour.roads.append(cast("Layer[Segments]", _read("roads", source, shelf, gis)))
        except InputError:  # columns can be chosen only for the county's own layers, so this is a finding
            neighbour.unread.append(source.name)
    return neighbour


def _boundaries(layers: list[LayerSource]) -> dict[str, LayerSource]:
    plain = [replace(layer, name=_OF_OTHERS.sub("", layer.name)) for layer in layers]
    likely_zones = freshest(likeliest("zones", plain))
    chosen = classify(plain, settled=frozenset(TITLES) - {*SERVICES, "provisioning", "county"})
    if len(likely_zones) == 1:
        chosen["zones"] = likely_zones[0]
    return {kind: layers[plain.index(chosen[kind])] for kind in OUTLINES if kind in chosen}


def _read(kind: str, source: LayerSource, shelf: Shelf, gis: Gis) -> Layer[Features]:
    return on_ground(read_layer(kind, source, shelf, overrides={}, assumed_crs=gis.files.crs), gis.ground)


def _polygons(layer: Layer[Features]) -> np.ndarray:
    shapes = shapely.make_valid(layer.shapes[layer.active], method="structure", keep_collapsed=False)
    return shapes[shapely.area(shapes) > 0]
