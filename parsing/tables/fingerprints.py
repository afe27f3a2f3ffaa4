"""Knowing whether a file is still as it was read, and not reading it again while it is."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import Any, Generic, NamedTuple, TypeVar

from parsing.errors import InputError

T = TypeVar("T")
_ATTEMPTS = 2  # a save that lands during one reading has usually finished by the next


class Stamp(NamedTuple):
    """What a save changes about a file, even one that keeps its size."""

    name: str
    size: int
    modified: int
    identity: int


def _stamps(path: Path) -> list[Stamp]:
    try:
        return [_stamp(part) for part in _parts(path)]
    except OSError:  # deleted, or on a drive that is gone
        return []


def _parts(path: Path) -> list[Path]:
    """Return the files that hold a path's data. Locks and empty journals come and go when it is merely viewed."""
    if path.is_dir():
        return sorted(path.glob("*.gdbtabl*"))
    journal = path.with_name(f"{path.name}-wal")  # where a GeoPackage that is open in a GIS keeps its latest edits
    return [path, journal] if journal.is_file() and journal.stat().st_size else [path]


def _stamp(path: Path) -> Stamp:
    about = path.stat()
    return Stamp(path.name, about.st_size, about.st_mtime_ns, about.st_ino)


@dataclass(frozen=True)
class Fingerprint:
    """The state of one input: a file, a geodatabase, or a shapefile's parts with the .shp first."""

    paths: tuple[Path, ...]
    stamps: tuple[Stamp, ...]

    @classmethod
    def of(cls, paths: Iterable[Path]) -> "Fingerprint":
        paths = tuple(paths)
        return cls(paths, tuple(stamp for path in paths for stamp in _stamps(path)))

    def has_changed(self) -> bool:
        """Look at the disk, without opening anything."""
        return self != Fingerprint.of(self.paths)


@dataclass(frozen=True)
class Reading(Generic[T]):
    """What was read, and the state of the files that it came from."""

    content: T
    fingerprint: Fingerprint


class Shelf:
    """Keeps what has been read, so that a preview and the run after it share one reading."""

    def __init__(self) -> None:
        self._readings: dict[Hashable, Reading[Any]] = {}
        self._locks: dict[Hashable, Lock] = {}

    def read(self, paths: Iterable[Path], part: Hashable, read: Callable[[], T]) -> Reading[T]:
        """Return a ``part`` of some files, such as a layer, calling ``read`` unless they are as they last were."""
        paths = tuple(paths)
        with self._locks.setdefault((paths, part), Lock()):  # a second thread waits for the first one's reading
            return self._read(paths, part, read)

    def _read(self, paths: tuple[Path, ...], part: Hashable, read: Callable[[], T]) -> Reading[T]:
        kept = self._readings.get((paths, part))
        if kept and not kept.fingerprint.has_changed():
            return kept
        for _ in range(_ATTEMPTS):
            fingerprint = Fingerprint.of(paths)
            reading = Reading(read(), fingerprint)
            if not fingerprint.has_changed():
                self._readings[paths, part] = reading
                return reading
        raise InputError(f"{paths[0].name} is being changed by another program. Let it finish saving, and run again.")
