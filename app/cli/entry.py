"""Running one command. Libraries load only once a command needs them, so that help comes quickly."""

import argparse
import atexit
import gc
import io
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from app.cli.arguments import argument_parser

OK = 0
BELOW_THRESHOLD = 1
BAD_INPUT = 2
FAULT = 3
INTERRUPTED = 130
_OBJECTS_PER_COLLECTION = 100_000
# Where each command is, as a function of the same name.
_MODULES = {
    "demo": "sync",
    "sync": "sync",
    "change": "changes",
    "geocode": "addresses",
    "parse": "addresses",
    "check": "gis",
    "rehearse": "rehearse",
    "assign": "assign",
    "case": "cases",
    "history": "history",
    "build-msag": "gis",
    "vet-name": "street_names",
}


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
    with _collecting_seldom():
        return _status_of(options)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A command makes millions of objects that last, and few cycles, so most of the collector's passes find nothing."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # nor need the last pass take a county apart, just before the system frees it all
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _status_of(options: argparse.Namespace) -> int:
    from app.faults import describe_failure, is_expected

    module = import_module(f"app.cli.{_MODULES[options.command]}")
    command: Callable[[argparse.Namespace], bool | None] = getattr(module, options.command.replace("-", "_"))
    try:
        return BELOW_THRESHOLD if command(options) is False else OK
    except KeyboardInterrupt:
        print("Stopped. No file was left half written.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        sys.stdout = io.StringIO()  # the reader has all it wants; there is nothing left to flush
        return OK
    except Exception as error:
        print(f"msagsync: {describe_failure(error)}", file=sys.stderr)
        return BAD_INPUT if is_expected(error) else FAULT
