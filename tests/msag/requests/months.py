"""Sending some items one month, and following them into the next month's files."""

from dataclasses import replace
from datetime import date

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.requests.ledger import Ledger, drafts_of
from tests.counties import ali_file, msag_file, road, write_gis

DAY = date(2026, 1, 5)


def month(folder, ali=(), msag=(), **layers):
    gis = write_gis(folder, **({"roads": [road("OAK ST")]} | layers))
    files = {"ali": (ali_file(folder, *ali),) if ali else (), "msag": (msag_file(folder, *msag),) if msag else ()}
    return read_snapshot(Inputs(gis=GisFiles(gis=(gis,)), **files))


def sent(snapshot, *items):
    return [draft._replace(number=at) for at, draft in enumerate(drafts_of(snapshot, items, DAY), 1)]


def statuses(snapshot, requests):
    return [str(each.status) for each in Ledger.of(snapshot, [], requests).requests]


def with_msags(snapshot, folder, **files):
    """Read the same GIS and ALI with one MSAG file for each carrier."""
    paths = tuple(msag_file(folder, *rows).replace(folder / f"{name}.csv") for name, rows in files.items())
    return read_snapshot(replace(snapshot.inputs, msag=paths))
