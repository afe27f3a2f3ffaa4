"""Running one command. Libraries load only once a command needs them, so that help comes quickly."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from app.cli.arguments import argument_parser

OK = 0
BELOW_THRESHOLD = 1
BAD_INPUT = 2
FAULT = 3
INTERRUPTED = 130


def _opens_window(arguments: Sequence[str]) -> bool:
    """No argument opens the window, and so does a lone file name."""
    if len(arguments) != 1:
        return not arguments
    return not arguments[0].startswith("-") and "." in Path(arguments[0]).name


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # redirected output is UTF-8, whatever the code page
            stream.reconfigure(errors="replace", encoding=stream.encoding if stream.isatty() else "utf-8")
    if _opens_window(arguments):
        from app.window.launch import open_window

        return open_window(Path(arguments[0]) if arguments else None)
    try:
        options = argument_parser().parse_args(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    return _run(options)


def _run(options: argparse.Namespace) -> int:
    from app.cli import addresses, assign, cases, changes, gis, history, rehearse, street_names, sync
    from app.faults import describe_failure, is_expected

    commands: dict[str, Callable[[argparse.Namespace], bool | None]] = {
        "demo": sync.demo,
        "sync": sync.sync,
        "change": changes.change,
        "geocode": addresses.geocode,
        "parse": addresses.parse,
        "check": gis.check,
        "rehearse": rehearse.rehearse,
        "assign": assign.assign,
        "case": cases.case,
        "history": history.history,
        "build-msag": gis.build_msag,
        "vet-name": street_names.vet_name,
    }
    try:
        return BELOW_THRESHOLD if commands[options.command](options) is False else OK
    except KeyboardInterrupt:
        print("Stopped. No file was left half written.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        sys.stdout = io.StringIO()  # the reader has all it wants; there is nothing left to flush
        return OK
    except Exception as error:
        print(f"msagsync: {describe_failure(error)}", file=sys.stderr)
        return BAD_INPUT if is_expected(error) else FAULT
