"""Writing domains into a GeoPackage, which pyogrio cannot do."""

import sqlite3
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from geocoder.gis.domains import Domain

# The GeoPackage standard's schema extension, section F.9.
_TABLES = """
    CREATE TABLE IF NOT EXISTS gpkg_data_columns (
        table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, title TEXT, description TEXT, mime_type TEXT,
        constraint_name TEXT, CONSTRAINT pk_gdc PRIMARY KEY (table_name, column_name),
        CONSTRAINT gdc_tn UNIQUE (table_name, name));
    CREATE TABLE IF NOT EXISTS gpkg_data_column_constraints (
        constraint_name TEXT NOT NULL, constraint_type TEXT NOT NULL, value TEXT, min NUMERIC,
        min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT,
        CONSTRAINT gdcc_ntv UNIQUE (constraint_name, constraint_type, value));
    CREATE TABLE IF NOT EXISTS gpkg_extensions (
        table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
        scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));
    DELETE FROM gpkg_extensions WHERE extension_name = 'gpkg_schema';
    INSERT INTO gpkg_extensions
        SELECT name, NULL, 'gpkg_schema', 'http://www.geopackage.org/spec121/#extension_schema', 'read-write'
        FROM sqlite_master WHERE name IN ('gpkg_data_columns', 'gpkg_data_column_constraints');
"""
_CODE = """
    INSERT OR IGNORE INTO gpkg_data_column_constraints (constraint_name, constraint_type, value, description)
    VALUES (?, 'enum', ?, ?)
"""
_RANGE = """
    INSERT INTO gpkg_data_column_constraints
        (constraint_name, constraint_type, min, min_is_inclusive, max, max_is_inclusive)
    VALUES (?, 'range', ?, 1, ?, 1)
"""
_FIELD = """
    INSERT INTO gpkg_data_columns (table_name, column_name, constraint_name) VALUES (?, ?, ?)
    ON CONFLICT (table_name, column_name) DO UPDATE SET constraint_name = excluded.constraint_name
"""


def write_domains(path: Path, domains: Mapping[tuple[str, str], Domain]) -> None:
    """Give fields their domains, which are listed by layer and header."""
    named: dict[str, Domain] = {}
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(_TABLES)
        for (layer, header), domain in domains.items():
            name = domain.name
            while not _are_alike(named.setdefault(name, domain), domain):  # another file's namesake
                name += "_"
            database.execute(_FIELD, (layer, header, name))
        for name, domain in named.items():
            database.executemany(_CODE, [(name, code, words) for code, words in domain.descriptions.items()])
            if domain.bounds:
                database.execute(_RANGE, (name, *domain.bounds))


def _are_alike(one: Domain, other: Domain) -> bool:
    return (one.descriptions, one.bounds) == (other.descriptions, other.bounds)
