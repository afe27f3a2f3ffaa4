"""A county's layers in a standard's schema, ready to be written."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely

from geocoder.gis.coordinate_systems import to_degrees
from geocoder.gis.kinds import SERVICES
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from msag.submission import numbers
from msag.submission.agencies import Agencies
from msag.submission.allowed import service_urn
from msag.submission.field_values import FieldValues
from msag.submission.links import Links, stack_names
from msag.submission.name_parts import doubtful_names, name_parts
from msag.submission.personal import is_personal
from msag.submission.places import Surroundings
from msag.submission.services import with_services
from msag.submission.shapes import as_wkb, crs_for, geometry_type, shapes_in
from msag.submission.standard_ids import standard_ids
from msag.submission.standing import is_dated_by_file, is_exported, standing
from msag.submission.storage import arrow_field, is_misfit, typed, without_mandatory_nulls
from msag.submission.to_do import Task, ToDo, items
from msag.submission.written import ByMeaning, Written, meaning_of
from msag.writing.layers import OutputLayer
from parsing.columnar.frames import constant, phrase, texts

_DEGREE_DECIMALS = 7  # about a centimetre
_GRID_DECIMALS = 3
_NO_EXCEPTION = "NO_EXCEPTION"


@dataclass(frozen=True, kw_only=True)
class StandardLayer:
    kind: str
    name: str
    fields: pa.Table
    output: OutputLayer
    source: Layer[Features] | None
    """None for a required layer that the county lacks, which is written empty."""
    source_ids: pd.Series
    """What the source calls each feature that is written."""
    ids: pd.Series
    """What the export calls it; blank if no ID could be made."""
    is_native: bool = False
    extent: tuple[float, ...] = ()
    """West, east, north and south, in degrees; nothing if no feature has a place."""
    to_do: tuple[ToDo, ...] = ()
    unplaced: tuple[str, ...] = ()
    """The source's filled columns that the standard has no field for."""
    filled: tuple[str, ...] = ()
    """The fields in which blanks were filled, though the layer is in the standard."""
    undated: int = 0
    """How many features have no date of editing, so that they are given their file's."""
    drawn_ids: int = 0
    """How many features have no ID of their own, so that theirs is made from their name and place."""

    @property
    def is_derived(self) -> bool:
        """A boundary that was dissolved or split is held in memory, and is no layer of the county's."""
        return bool(self.source and self.source.source.held and self.kind in SERVICES)


def standard_layers(gis: Gis, profile: Profile, agency: str) -> list[StandardLayer]:
    """Return every layer that the standard requires, and any other of its layers that the county has."""
    translation = _Translation(gis, profile, agency)
    wanted = [kind for kind, rule in profile.layers.items() if rule.required or kind in translation.layers]
    *layers, last = [
        translation.layer(kind) if kind in translation.layers else _empty(profile, kind, translation.crs)
        for kind in wanted
    ]
    return [*layers, replace(last, to_do=(*last.to_do, *translation.left_out))]


def _output(profile: Profile, kind: str, fields: pa.Table, shapes: np.ndarray, crs: str) -> OutputLayer:
    declared = geometry_type(kind, shapes, profile.layers[kind].has_z)
    stored = without_mandatory_nulls(fields, profile.layers[kind].fields)
    label = profile.crs_with_z if profile.crs_with_z and shapely.has_z(shapes).any() else crs
    return OutputLayer(stored, as_wkb(shapes) if declared else None, declared, label)


def _table(profile: Profile, kind: str, columns: list[pa.Array]) -> pa.Table:
    rules = profile.layers[kind].fields.items()
    fields = [arrow_field(name, column, rule) for (name, rule), column in zip(rules, columns, strict=True)]
    return pa.Table.from_arrays(columns, schema=pa.schema(fields))


def _empty(profile: Profile, kind: str, crs: str) -> StandardLayer:
    nothing = constant("", pd.RangeIndex(0))
    fields = _table(profile, kind, [typed(nothing, rule) for rule in profile.layers[kind].fields.values()])
    output = _output(profile, kind, fields, np.empty(0, object), crs)
    name = profile.layers[kind].name
    return StandardLayer(
        kind=kind, name=name, fields=fields, output=output, source=None, source_ids=nothing, ids=nothing
    )


class _Translation:
    """What the layers of one export share."""

    def __init__(self, gis: Gis, profile: Profile, agency: str) -> None:
        self._gis = gis
        self._profile = profile
        self.crs = crs_for(gis, profile)
        sources, self.left_out = with_services(gis, profile)
        self.layers = {kind: Written(layer, profile) for kind, layer in sources.items() if len(layer.features)}
        self._agencies = Agencies(self.layers, profile, agency)
        self._state = gis.state or profile.state
        self._surroundings = Surroundings(gis, self.layers, self._state)
        self._ids = {
            kind: standard_ids(written, profile, self._agencies.for_ids(written))
            for kind, written in self.layers.items()
            if kind in profile.layers
        }
        self._road_names = self._names_of_roads()
        self._links = Links(gis, profile, self.layers.get("roads"), self._road_names)

    def _names_of_roads(self) -> pd.Series:
        """Return what the standard's links call each segment."""
        if "roads" not in self._ids:
            return constant("", self._gis.segments.index)
        roads, ids = self.layers["roads"], self._ids["roads"]
        names = stack_names(self._gis, roads, ids) if "stack" in roads.wanted else ids
        return names.where(is_exported(roads), "")

    def layer(self, kind: str) -> StandardLayer:
        written, name = self.layers[kind], self._profile.layers[kind].name
        shapes = shapes_in(written.layer, self.crs)
        rows = is_exported(written)
        ids = written.layer.features.id
        derived = self._derived(written, shapes)
        columns, to_do = self._columns(written, derived, rows)
        to_do += items(Task.LEFT_OUT, ids, pd.Series(~rows, ids.index), layer=name)
        for task, concerned in self._doubts(written).items():
            to_do += items(task, ids, concerned & rows, layer=name)
        fields = _table(self._profile, kind, columns)
        return StandardLayer(
            kind=kind,
            name=name,
            fields=fields,
            output=_output(self._profile, kind, fields, shapes[rows], self.crs),
            source=written.layer,
            source_ids=ids[rows],
            ids=self._ids[kind][rows],
            is_native=bool(written.is_native.all()),
            extent=_extent(shapes[rows], self.crs),
            to_do=tuple(to_do),
            unplaced=tuple(written.unplaced()),
            filled=_filled(written, self._profile, fields, rows),
            undated=int((is_dated_by_file(written, derived) & rows).sum()),
            drawn_ids=int(((written.own_ids == "") & (self._ids[kind] != "") & rows).sum()),
        )

    def _doubts(self, written: Written) -> dict[Task, pd.Series]:
        """Return the features whose translation hides a question from any check of the export."""
        kind = written.layer.kind
        own, made = written.own_ids, self._ids[kind]
        doubts = {Task.REPEATED_ID: (own != "") & own.duplicated() & ~made.duplicated(keep=False)}
        if kind in ("roads", "points"):
            doubts[Task.DIVIDE_NAME] = doubtful_names(written)
        if kind == "points":
            doubts[Task.DOUBLE_NUMBER] = numbers.double_numbers(self._gis, written) & ~written.is_native
        return doubts

    def _columns(self, written: Written, derived: ByMeaning, rows: np.ndarray) -> tuple[list[pa.Array], list[ToDo]]:
        standard = self._profile.layers[written.layer.kind]
        source = FieldValues(written, derived, self._profile, self._state)
        ids = written.layer.features.id[rows]
        columns, to_do = [], []
        for name, rule in standard.fields.items():
            values = source.of(name, rule)[rows]
            if (values == "").all():
                columns.append(typed(values, rule))
                continue
            withheld = is_personal(values, self._profile, rule, meaning_of(name, rule))
            values = values.mask(withheld, "")
            columns.append(typed(values, rule))
            about = {"layer": standard.name, "field": name, "type": rule.type}
            to_do += items(Task.WITHHELD, ids, withheld, **about)
            to_do += items(Task.CORRECT_TYPE, ids, is_misfit(values, columns[-1]), **about)
        return columns, to_do

    def _derived(self, written: Written, shapes: np.ndarray) -> ByMeaning:
        kind = written.layer.kind
        values = self._identity(written) | standing(written, self._profile) | self._surroundings.of(written)
        if kind in ("roads", "points", "aliases"):
            values |= name_parts(written) | numbers.zip_codes(written)
        if kind == "roads":
            values |= numbers.ranges(self._gis, written) | {"stack": self._road_names}
        if kind in ("points", "aliases"):
            values |= self._links.of(written)
        if kind == "points":
            values |= numbers.house_numbers(self._gis, written) | numbers.subaddresses(self._gis, written)
            street = values["legacy_full_street"]
            values["address"] = phrase(values["whole_number"], street).where(street != "", "")
            values["spelled_address"] = phrase(values["whole_number"], values["spelled_full_street"])
            values |= _degrees(written) | (_on_grid(written, shapes) if self.crs == self._profile.crs else {})
        return values

    def _identity(self, written: Written) -> ByMeaning:
        kind = written.layer.kind
        agencies = self._agencies.of(written)
        urn = service_urn(self._profile, written.wanted.get("service_urn", FieldRule()), kind)
        return {
            "id": self._ids[kind],
            "local_id": written.own_ids.mask(written.is_native, ""),
            "agency": agencies,
            "owner": agencies,
            "service_urn": written.constant(urn),
            "topology": written.constant(_NO_EXCEPTION),
        }


def _filled(written: Written, profile: Profile, fields: pa.Table, rows: np.ndarray) -> tuple[str, ...]:
    def has_gained(name: str, rule: FieldRule) -> bool:
        has_value = fields[name].is_valid().to_numpy()
        return has_value.any() and (has_value & (written.is_native & (written.own(name, rule) == ""))[rows]).any()

    rules = profile.layers[written.layer.kind].fields if written.is_native.any() else {}
    return tuple(name for name, rule in rules.items() if has_gained(name, rule))


def _extent(shapes: np.ndarray, crs: str) -> tuple[float, ...]:
    if shapely.is_missing(shapes).all():
        return ()
    west, south, east, north = to_degrees(crs).transform_bounds(*shapely.total_bounds(shapes))
    return west, east, north, south


def _degrees(written: Written) -> ByMeaning:
    return {axis: texts(written.layer.features[axis].round(_DEGREE_DECIMALS)) for axis in ("longitude", "latitude")}


def _on_grid(written: Written, points: np.ndarray) -> ByMeaning:
    places = np.round(shapely.bounds(points), _GRID_DECIMALS)
    return {"grid_x": texts(places[:, 0], written.index), "grid_y": texts(places[:, 1], written.index)}
