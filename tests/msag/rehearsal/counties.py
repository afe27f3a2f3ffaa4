"""Rehearsing tiny counties."""

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.rehearsal.rehearse import rehearse
from msag.reports.rehearsal.telephones import telephone_table
from tests.counties import ali_file, area, block, msag_file, point, write_gis


def rehearsal_of(folder, ali, msag=(), **layers):
    """``ali`` is a file, or records as `ali_file` takes them."""
    inputs = Inputs(
        gis=GisFiles(gis=(write_gis(folder, **layers),)),
        ali=(ali_file(folder, *ali) if isinstance(ali, list) else ali,),
        msag=(msag_file(folder, *msag),) if msag else (),
    )
    return rehearse(read_snapshot(inputs))


def said(rehearsal, *columns):
    """Return some columns of ``routing.csv``, as one text for each record."""
    return ["|".join(map(str, row)) for row in telephone_table(rehearsal)[list(columns)].itertuples(index=False)]


def strip(west, east, **fields):
    return area(west, -500, east, 500, **fields)


def named(*strips):
    """A service's layer, from (west, east, name)."""
    return [strip(west, east, NAME=name) for west, east, name in strips]


def everywhere():
    return {service: named((-500, 2000, f"County {service}")) for service in ("psap", "law", "fire", "ems")}


def write_two_districts(folder):
    """OAK ST runs through the West and East fire districts, and out of both. One telephone has each verdict."""
    gis = write_gis(
        folder,
        roads=[block("OAK ST", 0), block("OAK ST", 1, esn="102"), block("OAK ST", 2, esn="102")],
        points=[point(5, "OAK ST"), point(151, "OAK ST", esn="102")],
        esn_zones=[strip(-100, 200, ESN="101", FIRE="West Fire"), strip(200, 400, ESN="102", FIRE="East Fire")],
    )
    records = ["5,OAK ST", "9,ELM ST", "251,OAK ST,ADA,102", "151,OAK ST", "50,OAK ST,ADA,909", "1,WIRELESS CALLER"]
    return gis, ali_file(folder, *records)
