"""The project file: one SQLite database. Every change is a transaction, so a crash loses nothing that was saved."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from geocoder.gis.files import NAMED_LAYERS, GisFiles
from msag.checks.survey import Limits
from msag.compare.rates import Rate
from msag.compare.rules import Tolerances
from msag.compare.snapshot import Inputs
from msag.writing.files import replacing
from parsing.errors import InputError, require_file

SUFFIX = ".msagsync"
APPLICATION_ID = 0x4D534147  # "MSAG"
ACCEPTED, REJECTED = "accepted", "rejected"
_LOCK_WAIT = 5.0  # seconds to wait for another instance's transaction

# Migration n takes a file from format n - 1 to format n. Released entries never change; add new ones at the end.
MIGRATIONS = (
    """
    CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE inputs (position INTEGER PRIMARY KEY, kind TEXT NOT NULL, path TEXT NOT NULL);
    CREATE TABLE fields (role TEXT PRIMARY KEY, header TEXT NOT NULL);
    CREATE TABLE aliases (alias TEXT NOT NULL, street TEXT NOT NULL, PRIMARY KEY (alias, street));
    CREATE TABLE exceptions (key TEXT PRIMARY KEY, reason TEXT NOT NULL);
    CREATE TABLE decisions (key TEXT PRIMARY KEY, decision TEXT NOT NULL);
    CREATE TABLE runs (
        run INTEGER NOT NULL, started TEXT NOT NULL, comparison TEXT NOT NULL, matched INTEGER NOT NULL,
        compared INTEGER NOT NULL, failing TEXT, PRIMARY KEY (run, comparison)
    )
    """,
)
FORMAT = len(MIGRATIONS)


class Outcome(NamedTuple):
    """What is kept of one comparison in one run."""

    rate: Rate
    failing: str | None
    """The sorted keys of its failing records, joined by spaces. Only the last two runs keep them."""


class PastRun(NamedTuple):
    started: str
    outcomes: dict[str, Outcome]


class Project:
    """A county's settings, decisions and history. Without a path it lives in memory until `save_as`."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path.resolve() if path else None
        if path:
            require_file(path)
        with self._plain_errors():
            self._database = sqlite3.connect(
                self.path or ":memory:", timeout=_LOCK_WAIT, isolation_level=None, check_same_thread=False
            )
            try:
                self._migrate()
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._database.close()

    def _migrate(self) -> None:
        self._database.execute("PRAGMA trusted_schema = OFF")
        identity, version = (
            self._database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
        )
        if self.path and identity != APPLICATION_ID:
            raise InputError(f"{self.path.name} is not an MSAG Sync project. Choose a file that ends in {SUFFIX}.")
        if self.path and version > FORMAT:
            raise InputError(
                f"{self.path.name} was saved by a newer MSAG Sync, and has been left as it is. "
                "Install the newer version to open it."
            )
        if version < FORMAT:
            with self._change() as database:
                for statement in ";".join(MIGRATIONS[version:]).split(";"):
                    database.execute(statement)
                database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                database.execute(f"PRAGMA user_version = {FORMAT}")

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        name = self.path.name if self.path else "The project"
        try:
            yield
        except sqlite3.OperationalError as error:
            if "locked" in str(error):
                raise InputError(
                    f"{name} is being saved by another MSAG Sync. Wait a moment, and try again."
                ) from error
            raise InputError(
                f"{name} could not be read or saved ({error}). "
                "Check that the folder is writable and the disk has space."
            ) from error
        except sqlite3.DatabaseError as error:
            raise InputError(f"{name} is damaged, or is not an MSAG Sync project. Restore it from a backup.") from error

    @contextmanager
    def _change(self) -> Iterator[sqlite3.Connection]:
        with self._plain_errors():
            self._database.execute("BEGIN IMMEDIATE")
            try:
                yield self._database
                self._database.execute("COMMIT")
            finally:
                if self._database.in_transaction:
                    self._database.execute("ROLLBACK")

    def _rows(self, query: str) -> list[tuple]:
        with self._plain_errors():
            return self._database.execute(query).fetchall()

    def save_as(self, path: Path) -> "Project":
        """Write the project to ``path``, and return the project there."""
        if self.path == path.resolve():
            return self
        with self._plain_errors(), replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
            self._database.backup(copy)
            with copy:
                _store_paths(copy, self.inputs, path.resolve().parent)
        return Project(path)

    @property
    def inputs(self) -> Inputs:
        folder = self.path.parent if self.path else Path.cwd()
        paths: dict[str, list[Path]] = {}
        for kind, path in self._rows("SELECT kind, path FROM inputs ORDER BY position"):
            paths.setdefault(kind, []).append(Path(os.path.normpath(folder / path)))
        settings = {name: json.loads(value) for name, value in self._rows("SELECT name, value FROM settings")}
        one = {kind: found[0] for kind, found in paths.items()}
        gis = GisFiles(
            gis=tuple(paths.get("gis", ())),
            roads=one.get("roads"),
            points=one.get("points"),
            zones=one.get("zones"),
            aliases=one.get("aliases"),
            profile=str(one["profile"]) if "profile" in one else settings.get("profile"),
            crs=settings.get("crs"),
            fields=dict(self._rows("SELECT role, header FROM fields")),
            own_aliases=tuple(self._rows("SELECT alias, street FROM aliases ORDER BY alias, street")),
        )
        return Inputs(
            gis=gis,
            ali=tuple(paths.get("ali", ())),
            msag=one.get("msag"),
            layout=one.get("layout"),
            tolerances=Tolerances(**settings.get("tolerances", {})),
        )

    @inputs.setter
    def inputs(self, inputs: Inputs) -> None:
        settings = {"profile": inputs.gis.profile, "crs": inputs.gis.crs, "tolerances": asdict(inputs.tolerances)}
        with self._change() as database:
            _store_paths(database, inputs, self.path.parent if self.path else None)
            database.executemany(
                "REPLACE INTO settings VALUES (?, ?)",
                [(name, json.dumps(value)) for name, value in settings.items()],
            )
            for table, rows in (("fields", inputs.gis.fields.items()), ("aliases", inputs.gis.own_aliases)):
                database.execute(f"DELETE FROM {table}")
                database.executemany(f"REPLACE INTO {table} VALUES (?, ?)", rows)

    @property
    def limits(self) -> Limits:
        """The quality checks' tolerances."""
        rows = self._rows("SELECT value FROM settings WHERE name = 'limits'")
        return Limits.of(json.loads(rows[0][0]) if rows else {})

    @limits.setter
    def limits(self, limits: Limits) -> None:
        with self._change() as database:
            database.execute("REPLACE INTO settings VALUES ('limits', ?)", (json.dumps(asdict(limits)),))

    def marks(self, table: str) -> dict[str, str]:
        """Return the ``exceptions`` (reasons) or the ``decisions``, by key."""
        return dict(self._rows(f"SELECT * FROM {table}"))

    def set_marks(self, table: str, marks: Mapping[str, str]) -> None:
        """Set exceptions or decisions; a blank removes one. Others are untouched, so two instances can share a file."""
        with self._change() as database:
            database.executemany(
                f"REPLACE INTO {table} VALUES (?, ?)", [(key, value) for key, value in marks.items() if value]
            )
            database.executemany(
                f"DELETE FROM {table} WHERE key = ?", [(key,) for key, value in marks.items() if not value]
            )

    def history(self) -> list[PastRun]:
        """Return the runs, oldest first."""
        runs: dict[int, PastRun] = {}
        for run, started, comparison, matched, compared, failing in self._rows("SELECT * FROM runs ORDER BY run"):
            runs.setdefault(run, PastRun(started, {})).outcomes[comparison] = Outcome(Rate(matched, compared), failing)
        return list(runs.values())

    def history_with(self, run: PastRun) -> list[PastRun]:
        """Return the history as it will be once ``run`` is recorded.

        A run on the same data as the last replaces it, so that reopening a project adds no history.
        """
        history = self.history()
        if history and _data(history[-1].outcomes.items()) == _data(run.outcomes.items()):
            return [*history[:-1], run._replace(started=history[-1].started)]
        return [*history, run]

    def record_run(self, run: PastRun) -> None:
        with self._change() as database:
            history = self.history_with(run)
            number, rows = len(history), history[-1].outcomes.items()
            database.executemany(
                "REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)",
                [(number, history[-1].started, name, *each.rate, each.failing) for name, each in rows],
            )
            database.execute("UPDATE runs SET failing = NULL WHERE run < ? AND failing IS NOT NULL", (number - 1,))


def _data(outcomes: Iterable[tuple[str, Outcome]]) -> dict[str, tuple[int, str | None]]:
    return {name: (outcome.rate.matched, outcome.failing) for name, outcome in outcomes}


def _store_paths(database: sqlite3.Connection, inputs: Inputs, folder: Path | None) -> None:
    own_profile = (
        Path(inputs.gis.profile)
        if (inputs.gis.profile or "").lower().endswith(".toml") and inputs.gis.profile
        else None
    )
    paths = [("gis", path) for path in inputs.gis.gis] + [("ali", path) for path in inputs.ali]
    named = {"msag": inputs.msag, "layout": inputs.layout, "profile": own_profile} | {
        kind: getattr(inputs.gis, kind) for kind in NAMED_LAYERS
    }
    paths += [(kind, path) for kind, path in named.items() if path]
    database.execute("DELETE FROM inputs")
    database.executemany(
        "INSERT INTO inputs (kind, path) VALUES (?, ?)", [(kind, _portable(path, folder)) for kind, path in paths]
    )


def _portable(path: Path, folder: Path | None) -> str:
    """Write a path relative to the project where possible, so that the two can move together."""
    path = path.resolve()
    if folder and path.anchor == folder.anchor:
        return Path(os.path.relpath(path, folder)).as_posix()
    return path.as_posix()
