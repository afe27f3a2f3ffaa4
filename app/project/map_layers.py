"""The imagery and reference layers that a project shows. They are no inputs: no result depends on them."""

import os
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from app.project.database import Database
from app.project.paths import portable


@dataclass(frozen=True)
class MapLayer:
    path: Path
    is_imagery: bool
    is_shown: bool = True
    label: str = ""
    """The field that labels a reference layer's features."""

    @property
    def name(self) -> str:
        return self.path.stem if self.path.suffix[1:].isalpha() else self.path.name


class MapLayers:
    def __init__(self, database: Database) -> None:
        self._database = database

    @property
    def _folder(self) -> Path | None:
        return self._database.path.parent if self._database.path else None

    def all(self) -> list[MapLayer]:
        """Return them in the order in which they were added."""
        folder = self._folder or Path.cwd()
        rows = self._database.rows("SELECT path, is_imagery, is_shown, label FROM map_layers ORDER BY position")
        return [
            MapLayer(Path(os.path.normpath(folder / str(path))), bool(is_imagery), bool(is_shown), str(label))
            for path, is_imagery, is_shown, label in rows
        ]

    def keep(self, layers: Iterable[MapLayer]) -> None:
        """Even a project that cannot be saved can switch its layers, for as long as it is open."""
        with self._database.change(must_last=False) as connection:
            store_map_layers(connection, layers, self._folder)


def store_map_layers(connection: sqlite3.Connection, layers: Iterable[MapLayer], folder: Path | None) -> None:
    rows = [(portable(each.path, folder), each.is_imagery, each.is_shown, each.label) for each in layers]
    connection.execute("DELETE FROM map_layers")
    connection.executemany("INSERT INTO map_layers (path, is_imagery, is_shown, label) VALUES (?, ?, ?, ?)", rows)
