"""A county with one fault for each kind of fix that release 1.0 had, and the project which that release saved for it.

`format_1.sql` is a dump of that project. Its keys are hashes of the values here, so neither may change.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from tests.counties import ali_file, msag_file, point, road, write_gis, write_lines

STREETS = ["OAK ST", "ELM ST", "HAWTHORNE DR", "ASH ST", "FIR ST", "YEW ST", "BAY ST", "GUM ST", "PALM ST", "TEAK ST"]


def north(street):
    """Streets run east, 500 m apart."""
    return 500 * STREETS.index(street)


def street(name, written=None, **more):
    return road(written or name, line=((0, north(name)), (200, north(name))), **more)


def house(number, name, written=None, x=None, across=False, **more):
    is_north = bool(number % 2) != across
    return point(number, written or name, (x or 2 * number, north(name) + (15 if is_north else -15)), **more)


ROADS = [
    street("OAK ST"),
    street("ELM ST"),
    street("HAWTHORNE DR", "HAWTHORN DR"),
    street("ASH ST"),
    street("FIR ST"),
    street("YEW ST", left=(11, 99)),
    street("BAY ST"),
    street("GUM ST", right=(0, 0), PARITY_L="E", PARITY_R="Z"),
    street("PALM ST", right=(0, 0)),
    street("TEAK ST", left=(99, 1)),
]
POINTS = [
    house(5, "OAK ST"),
    house(7, "OAK ST", SUFFIX="A"),
    house(5, "ELM ST", "ELM STREET"),
    house(7, "ELM ST", esn="102"),
    house(5, "HAWTHORNE DR"),
    house(7, "HAWTHORNE DR"),
    house(5, "ASH ST"),
    house(5, "FIR ST", esn="102"),
    house(7, "FIR ST", esn="102"),
    house(5, "YEW ST"),
    house(105, "YEW ST", x=195),
    *[house(number, "BAY ST", across=True) for number in (15, 16, 35, 36, 55, 56)],
    house(6, "PALM ST"),
    house(5, "TEAK ST", x=190),
    house(5, "TEAK ST", x=170),
    point(9, "KESTREL LN", (900, 900)),
]
ALI = [
    "5,OAK STREET",
    "7,A OAK ST",
    "9,OAK ST",
    "5,ELM ST",
    "7,ELM ST",
    "5,HAWTHORNE DR",
    "7,HAWTHORNE DR",
    "5,ASH ST,BEE,101",
    "5,FIR ST,ADA,102",
    "7,FIR ST,ADA,102",
    "5,YEW ST",
    "105,YEW ST",
    "5,GUM ST",
    "6,PALM ST",
    "1,SWITCH ROOM",
    "3,NOWHERE RD",
]
MSAG = [
    "OAK ST,1,99,B",
    "ELM ST,1,99,B",
    "HAWTHORNE DR,1,99,B",
    "ASH ST,1,199,O",
    "FIR ST,1,99,O,ADA,102",
    "COUNTY LINE RD,1,99,B",
    "NOWHERE RD,1,99,B",
]


def write_county(folder, backwards=False):
    """Each telephone number stays with its record when the files are written backwards."""
    step = -1 if backwards else 1
    write_gis(folder, roads=ROADS[::step], points=POINTS[::step])
    msag_file(folder, *MSAG[::step])
    ali = ali_file(folder, *ALI)
    header, *lines = ali.read_text(encoding="utf-8").splitlines()
    write_lines(ali, header, *lines[::step])


def write_project(folder):
    path = folder / "county.msagsync"
    with closing(sqlite3.connect(path)) as database:
        database.executescript(Path(__file__).with_name("format_1.sql").read_text(encoding="utf-8"))
    return path
