"""Where a county's GIS is, and which of its layers is which."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from geocoder.gis.accounts import LeftOut, Why
from geocoder.gis.former_names import FormerName
from geocoder.gis.kinds import IN_PARTS, SHAPES, TITLES, classify, evidence, likeliest, only_layer
from geocoder.gis.point_tables import could_be_points
from geocoder.gis.profiles import Profile, profile_named
from geocoder.gis.rivals import Settled, settle
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, discover, search
from parsing.errors import InputError, Remedy
from parsing.tables.fingerprints import Shelf

NAMED_LAYERS = ("roads", "points", "zones", "aliases")  # those that `GisFiles` can name one by one


class Choice(NamedTuple):
    parts: dict[str, list[LayerSource]]
    """The layers to be read, by kind. Only roads and points can have several."""
    left_out: tuple[LeftOut, ...]


@dataclass(frozen=True, kw_only=True)
class GisFiles:
    """Where a county's GIS is, and anything about it that cannot be recognized."""

    gis: tuple[Path, ...] = ()
    """Files or folders whose layers are recognized."""
    roads: Path | None = None
    points: Path | None = None
    more_roads: tuple[Path, ...] = ()
    """Further parts of the county, read together with ``roads``."""
    more_points: tuple[Path, ...] = ()
    zones: Path | None = None
    aliases: Path | None = None
    profile: str | None = None
    crs: str | None = None
    """The coordinate system of layers that record none, or a wrong one."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """Column choices, as ``{"roads.street": "NAME"}``."""
    own_aliases: tuple[tuple[str, str], ...] = ()
    """(alias, street) pairs, beside any in ``aliases``."""
    former_names: tuple[FormerName, ...] = field(default=(), compare=False)
    """What a project's own changes rename. It is no setting, so a difference makes no result stale."""

    @property
    def is_given(self) -> bool:
        return bool(self.gis or self.roads or self.points or self.more_roads or self.more_points)

    def overrides(self, kind: str) -> dict[str, str]:
        return {key.partition(".")[2]: column for key, column in self.fields.items() if key.startswith(kind + ".")}

    def chosen_profile(self) -> Profile | None:
        return profile_named(self.profile) if self.profile else None

    def profile_file(self) -> Path | None:
        """Return ``profile`` if it is a file of the user's, and not a built-in one's name."""
        return Path(self.profile) if self.profile and self.profile.lower().endswith(".toml") else None

    def alias_file(self) -> Path | None:
        """Return ``aliases`` if it is a spreadsheet of the user's, and not a GIS table."""
        if not self.aliases:
            return None
        suffixes = {self.aliases.suffix.lower(), self.aliases.parent.suffix.lower()}
        return self.aliases if GIS_SUFFIXES.isdisjoint(suffixes) else None

    def all_layers(self, shelf: Shelf) -> list[LayerSource]:
        """List every layer under ``gis`` once, however many of its paths lead to it."""
        return _distinct(layer for path in self.gis for layer in discover(path, shelf))

    def choice(self, shelf: Shelf) -> Choice:
        """Find the layers of each kind, and all that is left. Features are read only to tell parts from rivals."""
        if not self.is_given:
            raise InputError(
                "No GIS was given. Add the county's geodatabase, GeoPackage, zip or folder"
                + Remedy(" (--gis), or --roads or --points.", window=".")
            )
        settled = {kind: self._as_named(kind, paths, shelf) for kind, paths in self._named().items()}
        found = self.all_layers(shelf)
        settled |= self._recognized(found, settled, shelf)
        if "roads" not in settled and "points" not in settled:
            raise self._nothing_found(found)
        return Choice({kind: settled[kind].parts for kind in TITLES if kind in settled}, self._left(settled, shelf))

    def _named(self) -> dict[str, list[Path]]:
        named = {
            "roads": [self.roads, *self.more_roads],
            "points": [self.points, *self.more_points],
            "zones": [self.zones],
            "aliases": [None if self.alias_file() else self.aliases],
        }
        return {kind: list(filter(None, paths)) for kind, paths in named.items() if any(paths)}

    def _as_named(self, kind: str, paths: list[Path], shelf: Shelf) -> Settled:
        each = [self._in_named_path(kind, path, shelf) for path in paths]
        parts = _distinct(part for settled in each for part in settled.parts)
        return Settled(parts, [rival for settled in each for rival in settled.rivals])

    def _in_named_path(self, kind: str, path: Path, shelf: Shelf) -> Settled:
        layers = discover(path, shelf)
        fitting = [layer for layer in layers if layer.shape == SHAPES[kind]]
        settled = settle(kind, fitting, shelf, self.crs) if kind in IN_PARTS else Settled([], [])
        return settled if settled.parts else Settled([only_layer(kind, layers, path.name)], [])

    def _recognized(self, found: list[LayerSource], named: dict[str, Settled], shelf: Shelf) -> dict[str, Settled]:
        free = [layer for layer in found if not layer.coordinates or could_be_points(layer)]
        settled = {kind: settle(kind, free, shelf, self.crs) for kind in IN_PARTS if kind not in named}
        taken = [layer for each in settled.values() for layer in (*each.parts, *each.rivals)]
        free = [layer for layer in free if layer not in taken]
        chosen = classify(free, frozenset([*named, *IN_PARTS]))
        for kind, layer in chosen.items():
            settled[kind] = Settled([layer], likeliest(kind, free))
        return {kind: each for kind, each in settled.items() if each.parts}

    def _left(self, settled: dict[str, Settled], shelf: Shelf) -> tuple[LeftOut, ...]:
        paths = [*self.gis, *(path for paths in self._named().values() for path in paths)]
        found = [search(path, shelf) for path in paths]
        used = {part.identity for each in settled.values() for part in each.parts}
        layers = _distinct(layer for each in found for layer in each.layers)
        unused = [self._account(layer, settled) for layer in layers if layer.identity not in used]
        read = [*(layer.origin for layer in layers), self.alias_file(), self.profile_file()]
        is_read = {path.resolve() for path in read if path}
        others = {other.path.resolve(): other for each in found for other in each.others}
        return (*unused, *(other for path, other in others.items() if path not in is_read))

    def _account(self, layer: LayerSource, settled: dict[str, Settled]) -> LeftOut:
        for kind, each in settled.items():
            if any(rival.identity == layer.identity for rival in each.rivals):
                return LeftOut.of(layer, Why.RIVAL, kind)
        for kind in self._named():
            if evidence(kind, layer):
                return LeftOut.of(layer, Why.NOT_CHOSEN, kind)
        return LeftOut.of(layer, Why.UNUSED_LAYER)

    def _nothing_found(self, found: list[LayerSource]) -> InputError:
        seen = f" Its layers are: {', '.join(layer.name for layer in found)}." if found else ""
        where = ", ".join(path.name or str(path) for path in self.gis) or "what was given"
        return InputError(
            f"No road centerlines or address points were found in {where}.{seen} "
            "Choose the county's geodatabase or folder"
            + Remedy(", or name a layer with --roads or --points.", window=".")
        )


def _distinct(layers: Iterable[LayerSource]) -> list[LayerSource]:
    """Keep each layer once, however many paths lead to it."""
    first: dict[tuple[Path, str, str], LayerSource] = {}
    for layer in layers:
        first.setdefault(layer.identity, layer)
    return list(first.values())
