"""Where a county's GIS is, and which of its layers is which."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from geocoder.gis.kinds import TITLES, classify, only_layer
from geocoder.gis.profiles import Profile, profile_named
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, discover
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

NAMED_LAYERS = ("roads", "points", "zones", "aliases")  # those that `GisFiles` can name one by one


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
    """The coordinate system of layers that record none."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """Column choices, as ``{"roads.street": "NAME"}``."""
    own_aliases: tuple[tuple[str, str], ...] = ()
    """(alias, street) pairs, beside any in ``aliases``."""

    @property
    def is_given(self) -> bool:
        return bool(self.gis or self.roads or self.points)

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
        layers = {(layer.origin.resolve(), layer.name): layer for path in self.gis for layer in discover(path, shelf)}
        return list(layers.values())

    def sources(self, shelf: Shelf) -> dict[str, LayerSource]:
        """Find the layer of each kind, without reading its features."""
        if not self.is_given:
            raise InputError(
                "No GIS was given. Add the county's geodatabase, GeoPackage, zip or folder (--gis), or --roads "
                "or --points."
            )
        chosen = {kind: only_layer(kind, discover(path, shelf), path.name) for kind, path in self._named().items()}
        found = self.all_layers(shelf)
        chosen |= classify(found, frozenset(chosen))
        if "roads" not in chosen and "points" not in chosen:
            raise self._nothing_found(found)
        return {kind: chosen[kind] for kind in TITLES if kind in chosen}

    def _named(self) -> dict[str, Path]:
        named = {"roads": self.roads, "points": self.points, "zones": self.zones}
        if not self.alias_file():
            named["aliases"] = self.aliases
        return {kind: path for kind, path in named.items() if path}

    def _nothing_found(self, found: list[LayerSource]) -> InputError:
        seen = f" Its layers are: {', '.join(layer.name for layer in found)}." if found else ""
        where = ", ".join(path.name or str(path) for path in self.gis) or "what was given"
        return InputError(
            f"No road centerlines or address points were found in {where}.{seen} "
            "Choose the county's geodatabase or folder, or name a layer with --roads or --points."
        )
