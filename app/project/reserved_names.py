"""Street names that are approved and not yet in the GIS, as a project keeps them."""

from collections.abc import Iterable
from datetime import date

from app.project.store import Project
from msag.naming.conflicts import Reservation
from parsing.addresses.street import standard_key


def reserved_names(project: Project) -> list[Reservation]:
    rows = project.database.rows("SELECT name, note, day FROM reserved_names ORDER BY name COLLATE NOCASE")
    try:
        return [Reservation(str(name), str(note), date.fromisoformat(day)) for name, note, day in rows]
    except (ValueError, TypeError) as error:
        raise project.database.damaged("its reserved names cannot be read") from error


def reserve(project: Project, reservations: Iterable[Reservation]) -> None:
    """A name that is reserved already keeps its first note and date."""
    rows = [(each.name, each.note, each.day.isoformat()) for each in reservations]
    with project.database.change() as connection:
        connection.executemany("INSERT OR IGNORE INTO reserved_names VALUES (?, ?, ?)", rows)


def reservations_of(project: Project, name: str) -> list[Reservation]:
    """Return those of a name, however it is spelled."""
    return [each for each in reserved_names(project) if standard_key(each.name) == standard_key(name)]


def release(project: Project, reservations: Iterable[Reservation]) -> None:
    with project.database.change() as connection:
        connection.executemany("DELETE FROM reserved_names WHERE name = ?", [(each.name,) for each in reservations])
