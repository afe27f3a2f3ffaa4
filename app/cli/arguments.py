"""The command line's arguments."""

import argparse
import contextlib
import math
import sys
from pathlib import Path
from typing import Any, TypeAlias

from resources import VERSION

_FIELD_LAYERS = ("roads", "points", "zones", "aliases", "ali", "msag", "cases", "input")
_SINGLE_INPUTS = ("zones", "aliases", "input", "previous", "layout", "project")
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def _field(text: str) -> tuple[str, str]:
    key, equals, column = text.partition("=")
    layer, dot, role = key.partition(".")
    if not (equals and dot and role) or layer.lower() not in _FIELD_LAYERS:
        raise argparse.ArgumentTypeError(
            f"write LAYER.ROLE=COLUMN, as in roads.street=NAME; LAYER is one of {', '.join(_FIELD_LAYERS)}"
        )
    role, at, file = role.partition("@")
    return f"{layer}.{role}".lower() + at + file, column


def _amount(text: str, most: float = 10_000) -> float:
    with contextlib.suppress(ValueError):
        if math.isfinite(value := float(text)) and 0 <= value <= most:
            return value
    raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to {most:g}")


def _distance(text: str) -> float:
    """Return meters, which a bare number is in."""
    from parsing.lengths import FOOT  # here, so that --help does not wait for the parser

    number = text.lower().removesuffix("ft")
    return _amount(text) if number == text.lower() else _amount(number) * FOOT


def _percent(text: str) -> float:
    return _amount(text.removesuffix("%"), 100)


def _tolerance(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    return name, _distance(value)


class _Single(argparse.Action):
    """An option that takes one value. A second input is refused, and no other second value passes in silence."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, value: object, flag: str | None = None
    ) -> None:
        earlier = getattr(options, self.dest)
        if self.option_strings and earlier not in (self.default, value):
            if self.dest in _SINGLE_INPUTS:
                parser.error(f"{flag} takes one file, so {earlier} would go unread. Give it once.")
            print(f"{flag} was given twice: {value} is used, and not {earlier}.", file=sys.stderr)
        setattr(options, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, _Single)


def _gis_options() -> argparse.ArgumentParser:
    parser = _Parser(add_help=False)
    gis = parser.add_argument_group("GIS")
    gis.add_argument(
        "--gis",
        type=Path,
        action="append",
        default=[],
        metavar="PATH",
        help="a geodatabase, GeoPackage, zip or folder, whose layers are recognized",
    )
    for layer, what in (("roads", "road centerlines"), ("points", "address points")):
        gis.add_argument(
            f"--{layer}",
            type=Path,
            action="append",
            default=[],
            metavar="PATH",
            help=f"the {what}: a file, or FILE/LAYER; repeat for a county in parts",
        )
    for layer, what in (("zones", "ESN areas"), ("aliases", "street aliases")):
        gis.add_argument(f"--{layer}", type=Path, metavar="PATH", help=f"the {what}: a file, or FILE/LAYER")
    gis.add_argument(
        "--profile",
        metavar="NAME",
        help="nena, nena3, idaho, kentucky, missouri, oklahoma, tennessee, or a .toml file",
    )
    gis.add_argument(
        "--field",
        type=_field,
        action="append",
        default=[],
        metavar="LAYER.ROLE=COLUMN",
        help="override a recognized column",
    )
    gis.add_argument("--crs", help="the coordinate system of layers that record none or a wrong one, as in EPSG:2274")
    gis.add_argument(
        "--project",
        type=Path,
        metavar="FILE",
        help="take inputs, columns, aliases, exceptions and decisions from a project",
    )
    return parser


def argument_parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(
        prog="msagsync",
        description="Synchronize ALI, MSAG and GIS, offline.",
        epilog="With no command, or with a project file, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"MSAG Sync {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    gis = _gis_options()
    _add_demo(commands)
    _add_change(commands)
    for add in (_add_sync, _add_geocode_and_parse, _add_check, _add_rehearse, _add_build_msag):
        add(commands, gis)
    _add_vet_name(commands, gis)
    _add_assign(commands, gis)
    _add_history(commands)
    _add_case(commands)
    return parser


def _add_vet_name(commands: Commands, gis: argparse.ArgumentParser) -> None:
    vet = commands.add_parser("vet-name", parents=[gis], help="screen proposed street names")
    vet.add_argument("names", nargs="*", metavar="NAME")
    vet.add_argument("--input", type=Path, metavar="FILE", help="a plat's list of names: Excel, CSV or text")
    vet.add_argument("--json", action="store_true", help="print one JSON object per name")
    vet.add_argument("--out", type=Path, metavar="FILE", help="write the verdicts, as .xlsx or .csv")
    keeping = vet.add_mutually_exclusive_group()
    keeping.add_argument("--reserve", metavar="NOTE", help="reserve the clear names in the project, with this note")
    keeping.add_argument("--release", action="store_true", help="release these reserved names, and vet nothing")
    _add_msag_options(vet)


def _add_assign(commands: Commands, gis: argparse.ArgumentParser) -> None:
    assign = commands.add_parser("assign", parents=[gis], help="propose the address for a new structure")
    about = "the structure; repeat for a row of lots"
    assign.add_argument("--at", action="append", required=True, metavar="LAT,LON", help=about)
    assign.add_argument("--driveway", metavar="LAT,LON", help="where its driveway meets the road")
    assign.add_argument("--street", metavar="NAME", help="the street, if you have settled it")
    assign.add_argument("--number", metavar="NUMBER", help="a number of your own, to be checked")
    assign.add_argument("--per-mile", type=_amount, metavar="N", help="the county's distance rule, such as 1000")
    about = "an ALI extract, whose numbers are in use; repeat for each carrier"
    assign.add_argument("--ali", type=Path, action="append", default=[], metavar="FILE", help=about)
    assign.add_argument("--json", action="store_true", help="print one JSON object per structure")
    _add_msag_options(assign)


def _add_history(commands: Commands) -> None:
    history = commands.add_parser("history", help="list a project's runs; name one, delete one or choose the baseline")
    history.add_argument("--project", type=Path, metavar="FILE", required=True, help="the project")
    history.add_argument("--name", nargs=2, metavar=("RUN", "NAME"), help="name the run with this number")
    history.add_argument("--baseline", metavar="RUN", help="measure later runs from this one; auto undoes that")
    history.add_argument("--delete", metavar="RUN", help="delete this run from the history")


def _add_case(commands: Commands) -> None:
    case = commands.add_parser("case", help="close a case of a discrepancy list, or reopen it")
    case.add_argument("case", metavar="CASE", help="the case, from the column of that name in cases.csv")
    case.add_argument("--project", type=Path, metavar="FILE", required=True, help="the project")
    action = case.add_mutually_exclusive_group(required=True)
    action.add_argument("--close", metavar="NOTE", help="close it, saying what was done")
    action.add_argument("--reopen", action="store_true", help="open it again")


def _add_demo(commands: Commands) -> None:
    demo = commands.add_parser("demo", help="run the whole job on the sample county")
    demo.add_argument(
        "--out",
        type=Path,
        default=Path("msagsync-demo"),
        metavar="DIR",
        help="where to write (default: %(default)s)",
    )


def _add_sync(commands: Commands, gis: argparse.ArgumentParser) -> None:
    sync = commands.add_parser("sync", parents=[gis], help="run every comparison that the inputs allow")
    sync.add_argument(
        "--ali",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="an ALI extract; repeat for each carrier",
    )
    sync.add_argument(
        "--cases",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a discrepancy or no-record-found list, to be diagnosed outside the rates; repeat for each",
    )
    sync.add_argument("--out", type=Path, metavar="REPORT.xlsx", help="write the match report")
    sync.add_argument("--csv", type=Path, metavar="DIR", help="write every record's result, the fixes and summary.json")
    sync.add_argument(
        "--fail-under", type=_percent, metavar="PERCENT", help="exit with 1 if any match rate is below this"
    )
    sync.add_argument(
        "--work-orders", type=Path, metavar="DIR", help="write the carrier's and the GIS editor's work orders"
    )
    sync.add_argument("--corrected", type=Path, metavar="DIR", help="write copies of the inputs with fixes applied")
    sync.add_argument(
        "--apply",
        metavar="WHICH",
        help="the fixes for those two: safe (default), all, accepted, N for the first N, or a list such as 1-5,9",
    )
    sync.add_argument(
        "--block-tolerance",
        type=_distance,
        metavar="DISTANCE",
        help="how much nearer another block may be, as in 100ft; a bare number is meters (default 30)",
    )
    sync.add_argument(
        "--side-tolerance",
        type=_distance,
        metavar="DISTANCE",
        help="how far across the line a point may be, as in 6ft; a bare number is meters (default 2)",
    )
    _add_msag_options(sync)
    _add_document_options(sync)


def _carrier(text: str) -> tuple[str, list[str]]:
    name, _, sources = text.partition("=")
    if not name.strip():
        raise argparse.ArgumentTypeError("write the carrier's name, or NAME=ID,FILE")
    return name.strip(), [each.strip() for each in sources.split(",") if each.strip()]


def _add_document_options(sync: argparse.ArgumentParser) -> None:
    group = sync.add_argument_group("requests and documents")
    group.add_argument("--send", action="store_true", help="record the work orders in the project as numbered requests")
    group.add_argument("--remind", type=Path, metavar="DIR", help="write the orders for what was sent and is not done")
    group.add_argument("--state-report", type=Path, metavar="FILE", help="write the state's report, as .xlsx and .pdf")
    group.add_argument("--with-phones", action="store_true", help="include telephone numbers in the state's report")
    details = sync.add_argument_group("the county's details, which a project keeps")
    details.add_argument("--county", metavar="NAME", help="the county")
    details.add_argument("--agency", metavar="NAME", help="the agency that sends the orders")
    details.add_argument("--contact", metavar="TEXT", help="whom to ask about them")
    details.add_argument(
        "--carrier",
        type=_carrier,
        action="append",
        default=[],
        metavar="NAME[=ID,FILE]",
        help="a carrier, with its company IDs or its files' names; repeat for each",
    )


def _add_change(commands: Commands) -> None:
    change = commands.add_parser("change", help="add a change of your own to a project, or withdraw one")
    kinds = change.add_subparsers(dest="change", metavar="CHANGE", required=True)
    rename = kinds.add_parser("rename", help="rename a street in the roads, the points, the MSAG and the ALI")
    rename.add_argument("old", metavar="OLD")
    rename.add_argument("new", metavar="NEW")
    rename.add_argument("--community", default="", metavar="NAME", help="only in this MSAG community")
    rename.add_argument("--numbers", default="", metavar="LOW-HIGH", help="only these house numbers")
    rezone = kinds.add_parser("rezone", help="follow changed ESN or community polygons")
    rezone.add_argument("--zones", dest="newer", type=Path, metavar="FILE", help="newer polygons than the GIS's own")
    rezone.add_argument("--from", dest="out_of", default="", metavar="ZONE", help="only out of this ESN or community")
    rezone.add_argument("--to", dest="into", default="", metavar="ZONE", help="only into this one")
    rezone.add_argument("--everywhere", action="store_true", help="also where the polygons have not changed")
    repair = kinds.add_parser("repair", help="make the repairs that are certain, for the quality checks' findings")
    repair.add_argument("--check", action="append", default=[], metavar="CODE", help="only for this check")
    listing = kinds.add_parser("list", help="list your changes that are not yet sent")
    withdraw = kinds.add_parser("withdraw", help="take one of those back")
    withdraw.add_argument("number", type=int, metavar="N")
    close = kinds.add_parser("close", help="stop following a request that was refused, or is no longer wanted")
    close.add_argument("number", type=int, metavar="N")
    close.add_argument("--reason", required=True, metavar="TEXT", help="why")
    reopen = kinds.add_parser("reopen", help="follow a closed request again")
    reopen.add_argument("number", type=int, metavar="N")
    change.add_argument("--project", type=Path, metavar="FILE", help="the project to change")
    change.set_defaults(field=[])
    for kind in (rename, rezone, repair, listing, withdraw, close, reopen):
        kind.add_argument("--project", dest="project_after", type=Path, help=argparse.SUPPRESS)


def _add_geocode_and_parse(commands: Commands, gis: argparse.ArgumentParser) -> None:
    geocode = commands.add_parser("geocode", parents=[gis], help="locate addresses")
    geocode.add_argument(
        "--reverse", metavar="LAT,LON", help="find the address at a position: decimal degrees, DMS or USNG"
    )
    geocode.add_argument("--out", type=Path, metavar="FILE", help="write .csv, .xlsx, .gpkg or .geojson")
    geocode.add_argument(
        "--ali",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="an ALI extract; a street that it or the MSAG names is never taken for a typo of another",
    )
    _add_msag_options(geocode)
    parse = commands.add_parser("parse", parents=[gis], help="split addresses into their parts")
    for command in (geocode, parse):
        command.add_argument("addresses", nargs="*", metavar="ADDRESS")
        command.add_argument(
            "--input",
            type=Path,
            metavar="FILE",
            help="a CSV or Excel list, with one address column or parsed columns",
        )
        command.add_argument("--json", action="store_true", help="print one JSON object per address")


def _add_check(commands: Commands, gis: argparse.ArgumentParser) -> None:
    check = commands.add_parser("check", parents=[gis], help="check the GIS against a standard")
    check.add_argument("--out", type=Path, metavar="REPORT.xlsx", help="write the quality report")
    check.add_argument("--csv", type=Path, metavar="DIR", help="write findings.csv, checks.csv and findings.gpkg")
    check.add_argument("--work-orders", type=Path, metavar="DIR", help="order the repairs that are certain")
    check.add_argument("--corrected", type=Path, metavar="DIR", help="write a copy of the GIS with those repairs")
    for extract in ("ali", "msag"):
        about = f"an {extract.upper()} file; no repair is made that would fail one of its records"
        check.add_argument(f"--{extract}", type=Path, action="append", default=[], metavar="FILE", help=about)
    check.add_argument(
        "--previous",
        type=Path,
        metavar="PATH",
        help="the last delivery, to list what changed and which IDs did not persist",
    )
    check.add_argument(
        "--neighbor",
        "--neighbour",
        dest="neighbour",
        type=Path,
        action="append",
        default=[],
        metavar="PATH",
        help="a neighbor's boundaries, roads or both, to match along the border; may be repeated",
    )
    check.add_argument(
        "--tolerance",
        type=_tolerance,
        action="append",
        default=[],
        metavar="NAME=DISTANCE",
        help="adjust snap, boundary, sliver or zone, as in snap=10ft; a bare number is meters",
    )
    check.add_argument(
        "--export",
        type=Path,
        metavar="FILE",
        help="write the submission in the profile's schema, as .gpkg, .gdb or .zip",
    )
    check.add_argument(
        "--agency", metavar="DOMAIN", help="your agency identifier, for the IDs in --export; a project keeps it"
    )


def _add_rehearse(commands: Commands, gis: argparse.ArgumentParser) -> None:
    rehearse = commands.add_parser("rehearse", parents=[gis], help="validate and route every ALI record as NG911 will")
    rehearse.add_argument(
        "--ali", type=Path, action="append", default=[], metavar="FILE", help="an ALI extract; repeat for each carrier"
    )
    rehearse.add_argument("--out", type=Path, metavar="REPORT.xlsx", help="write the rehearsal's report")
    rehearse.add_argument("--csv", type=Path, metavar="DIR", help="write routing.csv and routing.gpkg")
    _add_msag_options(rehearse)


def _add_build_msag(commands: Commands, gis: argparse.ArgumentParser) -> None:
    build = commands.add_parser("build-msag", parents=[gis], help="derive an MSAG from the GIS")
    build.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help="write .xlsx, .csv, or .dat for NENA fixed width"
    )
    build.add_argument(
        "--from", dest="source", choices=("roads", "points"), help="default: the roads, if there are any"
    )
    build.add_argument(
        "--changes", type=Path, metavar="FILE", help="with --msag, write the change request here (.xlsx or .csv)"
    )
    _add_msag_options(build)


def _add_msag_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--msag", type=Path, action="append", default=[], metavar="FILE", help="the MSAG; repeat for each of its files"
    )
    command.add_argument("--layout", type=Path, metavar="FILE.toml", help="a carrier's own fixed-width layout")
