"""What the checks share: the layers as stored, the road network, tolerances, and how a finding is made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.kinds import TITLES
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.gis.stored import StoredLayer as Features
from geocoder.network.ground import only
from msag.compare import rules as sync
from parsing.columnar.frames import fill, pick, texts
from parsing.errors import InputError

CRITICAL, WARNING, ADVICE = "critical", "warning", "advice"
WHOLE_LAYER_SHARE = 0.9  # a fault in this share of a layer's features is the layer's fault
WHOLE_LAYER_COUNT = 10  # fewer features than this are listed one by one anyway
SAME_NODE = 0.02  # metres within which two ends are one node
Findings = Iterator[pd.DataFrame]


@dataclass(frozen=True)
class Limits:
    """Tolerances, in metres on the ground."""

    snap: float = 3.0
    """An end this near another road was meant to meet it."""
    boundary: float = 1.0
    """How far outside the provisioning boundary a feature may stray."""
    sliver: float = 0.5
    """Gaps and overlaps thinner than this are rounding."""
    zone: float = 15.0
    """How far past a boundary a feature may be before its values are wrong, or it needs splitting."""

    @classmethod
    def of(cls, values: Mapping[str, float]) -> "Limits":
        names = [each.name for each in fields(cls)]
        if unknown := set(values) - set(names):
            raise InputError(f"There is no tolerance '{unknown.pop()}'. Choose from {', '.join(names)}.")
        return cls(**values)


@dataclass(frozen=True, kw_only=True)
class CheckOptions:
    limits: Limits = field(default_factory=Limits)
    previous: Path | None = None
    """The last delivery."""
    neighbours: tuple[Path, ...] = ()
    """Neighbouring PSAPs' boundaries."""
    exceptions: Mapping[str, str] = field(default_factory=dict)


class Lacking(Exception):
    """A check cannot run. The message says what it lacks; ``kinds`` are the layers that would let it."""

    def __init__(self, what: str, *kinds: str) -> None:
        super().__init__(what)
        self.kinds = kinds


class Survey:
    """One GIS, under one standard."""

    def __init__(self, gis: Gis, profile: Profile, options: CheckOptions) -> None:
        self.gis, self.profile, self.options, self.limits = gis, profile, options, options.limits
        self._stored: dict[str, tuple[Features, pd.DataFrame]] = {}
        self._areas: dict[str, np.ndarray] = {}
        self._unions: dict[str, Any] = {}
        self.changes: pd.DataFrame | None = None

    def layer(self, kind: str) -> Layer:
        return self.layers(kind)[0]

    def layers(self, *kinds: str) -> list[Layer]:
        """Return those of ``kinds`` that have features; a check cannot run with none."""
        found = [
            self.gis.layers[kind] for kind in kinds if kind in self.gis.layers and self.gis.layers[kind].active.any()
        ]
        if not found:
            raise Lacking(
                " or ".join(TITLES[kind] for kind in kinds)
                if len(kinds) < 4
                else f"{TITLES[kinds[0]]} or other layers with features",
                *kinds,
            )
        return found

    def stored(self, kind: str) -> tuple[Features, pd.DataFrame]:
        """Return a layer with all its fields, as stored and as text."""
        if kind not in self._stored:
            features = self.gis.layers[kind].stored
            self._stored[kind] = features, features.cells()
        return self._stored[kind]

    def cells(self, layer: Layer, role: str) -> pd.Series:
        """Return a role's column exactly as it is written; blank if the layer lacks it."""
        return layer.columns.values(self.stored(layer.kind)[1], role)

    def ruled_fields(self) -> Iterator[tuple[Layer, str, FieldRule, pd.Series]]:
        """Yield each field that the standard defines and a layer has."""
        for layer in self.layers(*self.profile.layers):
            cells = self.stored(layer.kind)[1]
            for header, rule in self.profile.fields_in(layer.kind, cells.columns).items():
                yield layer, header, rule, cells[header]

    def areas(self, kind: str) -> np.ndarray:
        """Return a layer's polygons, made valid, with None for inactive ones."""
        if kind not in self._areas:
            layer = self.layer(kind)
            self._areas[kind] = shapely.make_valid(
                only(layer.shapes, layer.active), method="structure", keep_collapsed=False
            )
        return self._areas[kind]

    def extent(self, kind: str) -> Any:
        """Return all of a layer's polygons as one."""
        if kind not in self._unions:
            self._unions[kind] = shapely.union_all(self.areas(kind))
        return self._unions[kind]

    @cached_property
    def sides(self) -> pd.DataFrame:
        self.layer("roads")
        return self.gis.sides.assign(side=self.gis.sides.hand)

    @cached_property
    def ends(self) -> pd.DataFrame:
        """Both ends of each active segment: ``segment``, ``first``, ``x``, ``y``, ``node`` and its ``degree``."""
        lines = self.gis.centerlines
        segments = np.flatnonzero(self.layer("roads").active & (lines.lengths > 0))
        both, first = np.repeat(segments, 2), np.tile([True, False], len(segments))
        x, y = lines.position(both, np.where(first, 0.0, 1.0))
        ends = pd.DataFrame({"segment": both, "first": first, "x": x, "y": y, "stack": self.gis.stacks[both]})
        ends["node"] = ends.groupby([np.round(x / SAME_NODE), np.round(y / SAME_NODE)], sort=False).ngroup()
        ends["degree"] = ends.node.map(ends.node[ends["stack"] == ends.segment].value_counts()).fillna(1)
        return ends

    @cached_property
    def held_points(self) -> pd.DataFrame:
        """Points that a side holds, with that ``side``, the ``result`` on the ground and the metres ``along`` it."""
        self.layer("points")
        self.layer("roads")
        points, lines = sync.with_problems(self.gis.point_records), self.gis.centerlines
        results = sync.points_to_roads(points, self.gis.road_index, lines, sync.Tolerances())
        held = points.loc[results.distance.notna(), ["street", "number", "x", "y"]].assign(
            side=results.target, result=results.result
        )
        segments = self.gis.sides.segment.to_numpy()[held.side]
        return held.assign(
            along=lines.place(held.x.to_numpy(), held.y.to_numpy(), segments).fraction * lines.lengths[segments]
        )

    @cached_property
    def previous(self) -> Gis:
        if not self.options.previous:
            raise Lacking("the last delivery to compare with")
        return read_gis(GisFiles(gis=(self.options.previous,), crs=self.gis.files.crs, fields=self.gis.files.fields))

    def places(self, layer: Layer, rows: np.ndarray) -> tuple[Any, Any]:
        if "x" in layer.features:
            return layer.features.x.to_numpy()[rows], layer.features.y.to_numpy()[rows]
        if layer.kind == "roads":
            return self.gis.centerlines.position(rows, 0.5)
        if not len(layer.shapes):
            return np.full(len(rows), np.nan), np.full(len(rows), np.nan)
        return shapely.bounds(shapely.point_on_surface(shapely.make_valid(layer.shapes[rows])))[:, :2].T

    def found(self, layer: Layer, rows: Any, messages: Any, places: Any = None, severity: str = "") -> pd.DataFrame:
        """Make a finding for each row; -1 stands for the layer itself. Most of a layer is reported as one finding."""
        rows = np.asarray(rows, np.int64)
        messages = texts([messages] * len(rows) if isinstance(messages, str) else messages).reset_index(drop=True)
        count, active = len(np.unique(rows[rows >= 0])), int(layer.active.sum())
        if count >= max(WHOLE_LAYER_COUNT, WHOLE_LAYER_SHARE * active):
            share = "every feature" if count >= active else f"{count:,} of {active:,} features"
            rows, messages, places = np.array([-1]), texts([f"In {share}. For example: {messages[0]}"]), None
        x, y = np.full((2, len(rows)), np.nan) if places is None else places
        if places is None:
            x[rows >= 0], y[rows >= 0] = self.places(layer, rows[rows >= 0])
        ids = pick(layer.features[["id"]], rows).id
        return pd.DataFrame(
            {
                "kind": layer.kind,
                "row": rows,
                "feature_id": ids,
                "message": messages,
                "x": np.asarray(x, float),
                "y": np.asarray(y, float),
                "severity": severity,
            }
        )

    def found_where(self, layer: Layer, faulty: Any, template: str, **values: Any) -> pd.DataFrame:
        """Make a finding for each active feature that is ``faulty``, from a sentence and whole columns."""
        rows = np.flatnonzero(np.asarray(faulty) & layer.active)
        facts = pd.DataFrame(
            {name: value if isinstance(value, str) else value.array.take(rows) for name, value in values.items()},
            pd.RangeIndex(len(rows)),
        )
        return self.found(layer, rows, fill(template, facts))
