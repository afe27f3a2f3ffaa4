"""A county's settings, decisions and history."""

import json
import os
import sqlite3
from collections.abc import Mapping
from dataclasses import asdict
from datetime import datetime
from enum import StrEnum
from pathlib import Path

from app.project.database import Database
from app.project.history import PastRun
from app.project.map_layers import MapLayers, store_map_layers
from app.project.paths import portable
from app.project.requests import Requests
from app.project.runs import PastRuns
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from msag.checks.survey import Limits
from msag.compare.inputs import Inputs
from msag.compare.rules import Tolerances
from parsing.errors import InputError


class Marks(StrEnum):
    """The tables of what a user has said about records, findings, fixes and cases, by key."""

    EXCEPTIONS = "exceptions"
    DECISIONS = "decisions"
    REJECTION_REASONS = "rejection_reasons"
    CLOSED_CASES = "closed_cases"


class Decision(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"


class Project:
    """Without a path it lives in memory until `save_as`."""

    def __init__(self, path: Path | None = None) -> None:
        self.database = Database(path)
        self.requests = Requests(self.database)
        self.runs = PastRuns(self.database)
        self.map_layers = MapLayers(self.database)
        try:
            self._require_readable()
        except BaseException:
            self.close()
            raise

    def _require_readable(self) -> None:
        """Find any damage now, and not halfway through a job."""
        parts = {"settings": self._try_settings, "past runs": self._try_history, "requests": self._try_requests}
        for name, read in parts.items():
            try:
                read()
            except (ValueError, TypeError, KeyError, AttributeError, InputError) as error:
                raise self.database.damaged(f"its {name} cannot be read") from error

    def _try_settings(self) -> None:
        inputs = self.inputs
        distances = [*asdict(inputs.tolerances).values(), *asdict(self.limits).values()]
        are_numbers = all(isinstance(distance, int | float) for distance in distances)
        are_names = all(isinstance(name, str | None) for name in (inputs.gis.profile, inputs.gis.crs))
        if not (are_numbers and are_names):
            raise TypeError

    def _try_requests(self) -> None:
        self.requests.changes()
        self.requests.sent()

    def _try_history(self) -> None:
        for run in self.history():
            datetime.fromisoformat(run.started)

    @property
    def path(self) -> Path | None:
        return self.database.path

    def close(self) -> None:
        self.database.close()

    def save_as(self, path: Path) -> "Project":
        """Write the project to ``path``, and return the project there."""
        if self.path == path.resolve():
            return self
        with self.database.copied_to(path) as copy:
            _store_paths(copy, self.inputs, path.resolve().parent)
            store_map_layers(copy, self.map_layers.all(), path.resolve().parent)
        return Project(path)

    @property
    def inputs(self) -> Inputs:
        paths = self._paths()
        one = {kind: found[0] for kind, found in paths.items()}
        settings = {name: json.loads(value) for name, value in self.database.rows("SELECT name, value FROM settings")}
        gis = GisFiles(
            gis=tuple(paths.get("gis", ())),
            roads=one.get("roads"),
            points=one.get("points"),
            more_roads=tuple(paths.get("more_roads", ())),
            more_points=tuple(paths.get("more_points", ())),
            zones=one.get("zones"),
            aliases=one.get("aliases"),
            profile=str(one["profile"]) if "profile" in one else settings.get("profile"),
            crs=settings.get("crs"),
            fields=dict(self.database.rows("SELECT role, header FROM fields")),
            own_aliases=tuple(self.database.rows("SELECT alias, street FROM aliases ORDER BY alias, street")),
            former_names=self.requests.former_names(),
        )
        return Inputs(
            gis=gis,
            ali=tuple(paths.get("ali", ())),
            msag=tuple(paths.get("msag", ())),
            cases=tuple(paths.get("cases", ())),
            layout=one.get("layout"),
            tolerances=Tolerances(**settings.get("tolerances", {})),
        )

    @inputs.setter
    def inputs(self, inputs: Inputs) -> None:
        settings = {"profile": inputs.gis.profile, "crs": inputs.gis.crs, "tolerances": asdict(inputs.tolerances)}
        with self.database.change() as connection:
            _store_paths(connection, inputs, self.path.parent if self.path else None)
            for name, value in settings.items():
                connection.execute("REPLACE INTO settings VALUES (?, ?)", (name, json.dumps(value)))
            for table, rows in (("fields", inputs.gis.fields.items()), ("aliases", inputs.gis.own_aliases)):
                connection.execute(f"DELETE FROM {table}")
                connection.executemany(f"REPLACE INTO {table} VALUES (?, ?)", rows)

    def _paths(self) -> dict[str, list[Path]]:
        folder = self.path.parent if self.path else Path.cwd()
        paths: dict[str, list[Path]] = {}
        for kind, path in self.database.rows("SELECT kind, path FROM inputs ORDER BY position"):
            paths.setdefault(kind, []).append(Path(os.path.normpath(folder / path)))
        return paths

    @property
    def limits(self) -> Limits:
        """The quality checks' tolerances."""
        rows = self.database.rows("SELECT value FROM settings WHERE name = 'limits'")
        return Limits.of(json.loads(rows[0][0]) if rows else {})

    @limits.setter
    def limits(self, limits: Limits) -> None:
        with self.database.change() as connection:
            connection.execute("REPLACE INTO settings VALUES ('limits', ?)", (json.dumps(asdict(limits)),))

    def document(self, name: str) -> bytes | None:
        """Return something that is kept whole, such as the county's details."""
        rows = self.database.rows("SELECT content FROM documents WHERE name = ?", name)
        return rows[0][0] if rows else None

    def keep_document(self, name: str, content: bytes, must_last: bool = True) -> None:
        with self.database.change(must_last) as connection:
            connection.execute("REPLACE INTO documents VALUES (?, ?)", (name, content))

    def marks(self, table: Marks) -> dict[str, str]:
        """Return the exceptions' reasons or the decisions, by key."""
        return dict(self.database.rows(f"SELECT * FROM {Marks(table)}"))

    def set_marks(self, table: Marks, marks: Mapping[str, str]) -> None:
        """Set exceptions or decisions; a blank removes one. Others are untouched, so two instances can share a file."""
        kept = [(key, value) for key, value in marks.items() if value]
        removed = [(key,) for key, value in marks.items() if not value]
        with self.database.change() as connection:
            connection.executemany(f"REPLACE INTO {Marks(table)} VALUES (?, ?)", kept)
            connection.executemany(f"DELETE FROM {Marks(table)} WHERE key = ?", removed)

    def decided(self, decision: Decision) -> list[str]:
        """Return the keys of the fixes that were accepted, or rejected."""
        return [key for key, made in self.marks(Marks.DECISIONS).items() if made == decision]

    def history(self) -> list[PastRun]:
        """Return the runs, oldest first."""
        return self.runs.all()

    def record_run(self, run: PastRun) -> None:
        self.runs.record(run)


def _store_paths(connection: sqlite3.Connection, inputs: Inputs, folder: Path | None) -> None:
    single = {"layout": inputs.layout, "profile": inputs.gis.profile_file()}
    single |= {kind: getattr(inputs.gis, kind) for kind in NAMED_LAYERS}
    several = {"gis": inputs.gis.gis, "ali": inputs.ali, "msag": inputs.msag, "cases": inputs.cases}
    several |= {"more_roads": inputs.gis.more_roads, "more_points": inputs.gis.more_points}
    paths = [(kind, path) for kind, each in several.items() for path in each]
    paths += [(kind, path) for kind, path in single.items() if path]
    connection.execute("DELETE FROM inputs")
    for kind, path in paths:
        connection.execute("INSERT INTO inputs (kind, path) VALUES (?, ?)", (kind, portable(path, folder)))
