"""A tiny county, and what it holds once a change is made."""

from geocoder.gis.files import GisFiles
from msag.changes.applying import apply_edits
from msag.changes.values import table_of
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Source
from msag.requests.items import edits_of
from msag.ripples.harm import harmed_streets
from parsing.text import PARITY_LETTERS
from tests.counties import ali_file, msag_file, write_gis


def county(folder, ali=(), msag=(), **layers):
    files = {"ali": (ali_file(folder, *ali),) if ali else (), "msag": (msag_file(folder, *msag),) if msag else ()}
    return read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(folder, **layers),)), **files))


def made(snapshot, change):
    """Apply a change, all of which must apply, and none of which may do harm."""
    applied = apply_edits(snapshot, edits_of([change]))
    assert set(applied.effects.status) == {"applied"}
    assert harmed_streets(snapshot, change.edits) == []
    return applied.snapshot


def _on(table, street):
    return table[table.street.isin(street.split("|"))]


def sides(snapshot, street):
    """Return (street, start, end, ESN) of each side that has a range."""
    own = _on(snapshot.gis.sides, street)
    return sorted(own[own.high >= 0][["street", "start", "end", "esn"]].itertuples(index=False, name=None))


def lengths(snapshot, street):
    return [round(length) for length in snapshot.gis.centerlines.lengths[_on(snapshot.gis.segments, street).index]]


def rows(snapshot, street):
    own = _on(snapshot.records(Source.MSAG), street).sort_values(["community", "low"])
    return [f"{r.street},{r.low},{r.high},{PARITY_LETTERS[r.parity]},{r.community},{r.esn}" for r in own.itertuples()]


def said(snapshot, source, street, field):
    """Return a field of each address, by its number."""
    own = _on(table_of(snapshot, Source(source)), street)
    return dict(zip(own.number, own[field], strict=True))
