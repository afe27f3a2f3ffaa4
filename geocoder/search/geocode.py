"""The geocoder's public face. `steps` does the searching."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.search.answers import Answer, answer_of
from geocoder.search.atlas import Atlas
from geocoder.search.batch import Batch
from geocoder.search.completion import Completer
from geocoder.search.known import KnownStreets
from geocoder.search.places import Places
from geocoder.search.steps import Search
from parsing.addresses.address import Address
from parsing.columnar.frames import texts
from parsing.columnar.progress import Progress, silent
from parsing.text import clean


class Geocoder:
    """Locates addresses in one county's GIS, and never guesses. Make one with `Geocoder.open`."""

    def __init__(self, gis: Gis, known_streets: KnownStreets | Iterable[str] = ()) -> None:
        known = known_streets if isinstance(known_streets, KnownStreets) else KnownStreets([*map(clean, known_streets)])
        self._atlas = Atlas(gis, known.towns)
        self._search = Search(self._atlas, known)
        self._places = Places(self._atlas, self._search.mileposts)

    @classmethod
    def open(
        cls,
        gis: str | PathLike[str] | None = None,
        *,
        roads: str | PathLike[str] | None = None,
        points: str | PathLike[str] | None = None,
        zones: str | PathLike[str] | None = None,
        aliases: str | PathLike[str] | None = None,
        profile: str | None = None,
        fields: Mapping[str, str] | None = None,
        known_streets: Iterable[str] = (),
    ) -> "Geocoder":
        """Read a geodatabase, GeoPackage, zip or folder, or single layers. Raises `InputError` if it cannot.

        ``known_streets`` are the street names of an MSAG or an ALI. None of them is taken for a typo of another.
        """
        named = {"roads": roads, "points": points, "zones": zones, "aliases": aliases}
        layers: dict[str, Any] = {kind: Path(path) for kind, path in named.items() if path}
        files = GisFiles(gis=(Path(gis),) if gis else (), profile=profile, fields=fields or {}, **layers)
        return cls(read_gis(files), texts(list(known_streets)).unique().tolist())

    def parse(self, text: str) -> list[Address]:
        """Return the readings of an address that the county's names leave open, the likeliest first."""
        return self._search.parser.readings(text)

    def locate(self, text: str) -> Answer:
        """Locate an address, intersection, landmark or mile post. Coordinates are reverse geocoded."""
        return answer_of(text, self._search.anything(text), self._places)

    def reverse(self, *, longitude: float, latitude: float) -> Answer:
        """Return the address nearest to a WGS84 position, or ``unmatched`` if none is near."""
        return answer_of(f"{latitude:.6f},{longitude:.6f}", self._search.position(longitude, latitude), self._places)

    def complete(self, text: str, limit: int = 10) -> list[str]:
        """Return addresses, streets and landmarks that begin as ``text`` does."""
        return self._completer.complete(text, limit)

    def locate_all(self, addresses: Iterable[str], progress: Progress = silent) -> pd.DataFrame:
        """Locate many texts as `locate` does, returning one row for each, in order. Only a matched row has a place."""
        column = texts(addresses if isinstance(addresses, pd.Series) else list(addresses))
        return self._batch.locate(column, progress)

    def warm_up(self) -> None:
        """Build now what the first look-up, completion and map click would otherwise wait for."""
        self.locate("1 A TYPO")
        self.complete("1 A")
        self._search.surroundings.find(0, 0)
        for index in self._atlas.gis.indexes():
            index.around("", 0)
            index.on_street("")

    @cached_property
    def _batch(self) -> Batch:
        return Batch(self._atlas, self._search, self._places)

    @cached_property
    def _completer(self) -> Completer:
        return Completer(self._atlas, self._search.landmarks.names())
