"""The project file's formats, and the way from each to the next."""

import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from msag.writing.files import replacing
from parsing.tables.fingerprints import Shelf

APPLICATION_ID = 0x4D534147  # "MSAG"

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
    # Format 1's keys are hashes, so only the records themselves can say what each stood for. Its marks wait here
    # until a run meets their record, fix or finding (format_1.py).
    """
    ALTER TABLE exceptions RENAME TO format_1_exceptions;
    ALTER TABLE decisions RENAME TO format_1_decisions;
    CREATE TABLE exceptions (key TEXT PRIMARY KEY, reason TEXT NOT NULL);
    CREATE TABLE decisions (key TEXT PRIMARY KEY, decision TEXT NOT NULL);
    CREATE TABLE changes (
        number INTEGER PRIMARY KEY, action TEXT NOT NULL, note TEXT NOT NULL, entries TEXT NOT NULL, day TEXT NOT NULL,
        state TEXT NOT NULL
    );
    CREATE TABLE requests (
        number INTEGER PRIMARY KEY, action TEXT NOT NULL, note TEXT NOT NULL, entries TEXT NOT NULL, day TEXT NOT NULL,
        done TEXT
    );
    CREATE TABLE closed_requests (number INTEGER PRIMARY KEY, reason TEXT NOT NULL, fixes TEXT NOT NULL);
    CREATE TABLE rejection_reasons (key TEXT PRIMARY KEY, reason TEXT NOT NULL);
    CREATE TABLE documents (name TEXT PRIMARY KEY, content BLOB NOT NULL);
    ALTER TABLE runs ADD COLUMN has_format_1_keys INTEGER NOT NULL DEFAULT 0;
    UPDATE runs SET has_format_1_keys = 1;
    ALTER TABLE runs ADD COLUMN reading TEXT NOT NULL DEFAULT '';
    ALTER TABLE runs ADD COLUMN described BLOB;
    CREATE TABLE run_details (
        run INTEGER PRIMARY KEY, name TEXT NOT NULL, is_baseline INTEGER NOT NULL, files TEXT NOT NULL
    );
    CREATE TABLE reserved_names (name TEXT PRIMARY KEY, note TEXT NOT NULL, day TEXT NOT NULL);
    CREATE TABLE map_layers (
        position INTEGER PRIMARY KEY, path TEXT NOT NULL, is_imagery INTEGER NOT NULL, is_shown INTEGER NOT NULL,
        label TEXT NOT NULL
    );
    CREATE TABLE closed_cases (key TEXT PRIMARY KEY, note TEXT NOT NULL);
    INSERT INTO settings SELECT 'awaits_first_run', 'true'
        WHERE EXISTS (SELECT * FROM format_1_exceptions UNION SELECT * FROM format_1_decisions)
    """,
)
FORMAT = len(MIGRATIONS)


def format_of(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def is_project(database: sqlite3.Connection) -> bool:
    return database.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID


def columns_in(database: sqlite3.Connection) -> set[tuple[str, str]]:
    """Return every (table, column) that a database has."""
    tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
    query = "SELECT name FROM pragma_table_info(?)"
    return {(table, column) for table in tables for (column,) in database.execute(query, (table,))}


def columns_of(wanted_format: int) -> set[tuple[str, str]]:
    """Return every (table, column) that a format has."""
    with closing(sqlite3.connect(":memory:")) as model:
        model.executescript(";".join(MIGRATIONS[:wanted_format]))
        return columns_in(model)


def migrate(database: sqlite3.Connection) -> None:
    """Bring a database to the present format, inside the caller's transaction."""
    for migration in MIGRATIONS[format_of(database) :]:
        for statement in migration.split(";"):
            database.execute(statement)
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute(f"PRAGMA user_version = {FORMAT}")


def back_up(path: Path, old_format: int) -> Path:
    """Keep a file as it is now, beside itself. An earlier backup is never replaced."""
    content = Shelf().read([path], "bytes", path.read_bytes).content
    endings = ("" if attempt == 1 else f"-{attempt}" for attempt in count(1))
    names = (path.with_name(f"{path.name}.format-{old_format}{ending}.bak") for ending in endings)
    backup = next(name for name in names if not name.exists() or name.read_bytes() == content)
    if not backup.exists():
        with replacing(backup) as draft:
            draft.write_bytes(content)
    return backup
