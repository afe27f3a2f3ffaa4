"""The project's SQLite file. Every change is a transaction, so a crash loses nothing that was saved."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from app.project import formats
from msag.writing.files import replacing
from parsing.errors import InputError, require_file

SUFFIX = ".msagsync"
_LOCK_WAIT = 5.0  # seconds to wait for another instance's transaction


class Database:
    """Without a path it lives in memory. A file of an older format is backed up and upgraded as it is opened."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path.resolve() if path else None
        self.backup: Path | None = None
        """Where the file was kept as it was, if opening it upgraded it."""
        self._why_unsaved = ""
        if path:
            require_file(path)
        with self._plain_errors():
            self._connection = _connect(self.path)
            try:
                self._bring_up_to_date()
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._connection.close()

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._plain_errors():
            return self._connection.execute(query, values).fetchall()

    @contextmanager
    def change(self, must_last: bool = True) -> Iterator[sqlite3.Connection]:
        """Yield the connection inside a transaction. A change that can be worked out again need not last."""
        if must_last:
            self.require_savable()
        with self._plain_errors():
            self._connection.execute("BEGIN IMMEDIATE")
            try:
                yield self._connection
                self._connection.execute("COMMIT")
            finally:
                if self._connection.in_transaction:
                    self._connection.execute("ROLLBACK")

    def require_savable(self) -> None:
        if self._why_unsaved:
            raise InputError(f"{self._name} cannot be saved. {self._why_unsaved}")

    def damaged(self, how: str) -> InputError:
        return InputError(f"{self._name} is damaged: {how}. Restore it from a backup, or start a new project.")

    @contextmanager
    def copied_to(self, path: Path) -> Iterator[sqlite3.Connection]:
        """Yield a copy to be adjusted, which appears at ``path`` when the block ends."""
        with self._plain_errors(), replacing(path) as draft, closing(sqlite3.connect(draft)) as copy:
            self._connection.backup(copy)
            with copy:
                yield copy

    @property
    def _name(self) -> str:
        return self.path.name if self.path else "The project"

    def _bring_up_to_date(self) -> None:
        found = formats.format_of(self._connection)
        if self.path and not formats.is_project(self._connection):
            raise InputError(f"{self._name} is not an MSAG Sync project. Choose a file that ends in {SUFFIX}.")
        if found > formats.FORMAT:
            raise InputError(
                f"{self._name} was saved by a newer MSAG Sync, and has been left as it is. "
                "Install the newer version to open it."
            )
        if self.path:
            self._require_whole(found)
            self._notice_read_only(self.path)
        if found == formats.FORMAT:
            return
        if self.path and not self._why_unsaved:
            self._keep_the_old_file(self.path, found)
        with self.change(must_last=False) as connection:
            formats.migrate(connection)

    def _require_whole(self, found: int) -> None:
        if self.rows("PRAGMA quick_check(1)") != [("ok",)]:
            raise self.damaged("part of the file is corrupt")
        if not formats.columns_in(self._connection) >= formats.columns_of(found):
            raise self.damaged("some of its tables are missing or altered")

    def _notice_read_only(self, path: Path) -> None:
        if not os.access(path, os.W_OK):
            self._work_in_memory("It is read-only. Save the project under another name.")
        elif not os.access(path.parent, os.W_OK):  # SQLite keeps a journal beside the file
            self._work_in_memory("Its folder is read-only. Save the project in another folder.")

    def _keep_the_old_file(self, path: Path, old_format: int) -> None:
        """A file that cannot be backed up is not upgraded either."""
        try:
            self.backup = formats.back_up(path, old_format)
        except InputError as error:
            self._work_in_memory(str(error))

    def _work_in_memory(self, why: str) -> None:
        """Leave the file alone. A copy can still be upgraded, and its format-1 marks given their lasting keys."""
        self._why_unsaved = why
        in_memory = _connect(None)
        with closing(self._connection) as on_disk:
            on_disk.backup(in_memory)
        self._connection = in_memory

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            if "locked" in str(error):
                raise InputError(
                    f"{self._name} is being saved by another MSAG Sync. Wait a moment, and try again."
                ) from error
            raise InputError(
                f"{self._name} could not be read or saved ({error}). "
                "Check that the folder is writable and the disk has space."
            ) from error
        except sqlite3.DatabaseError as error:
            raise InputError(
                f"{self._name} is damaged, or is not an MSAG Sync project. Restore it from a backup."
            ) from error


def _connect(path: Path | None) -> sqlite3.Connection:
    connection = sqlite3.connect(path or ":memory:", timeout=_LOCK_WAIT, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA trusted_schema = OFF")
    return connection
