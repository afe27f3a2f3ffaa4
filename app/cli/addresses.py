"""The ``parse`` and ``geocode`` commands."""

import json
import sys
from argparse import Namespace
from dataclasses import asdict, replace

import pandas as pd

from app.cli.options import read_gis_aloud, read_inputs
from app.cli.terminal import print_answer, print_readings, progress_bar, wrote
from app.session import jobs
from geocoder.gis.files import GisFiles
from geocoder.search.answers import Answer
from geocoder.search.geocode import Geocoder
from msag.addressing import lists, spots
from msag.addressing.carriers import carriers_streets
from msag.addressing.resuming import resumed
from msag.addressing.review import Finder
from msag.writing.delimited import csv_lines
from parsing.addresses.address import Address
from parsing.addresses.coordinates import parse_coordinates
from parsing.addresses.parser import Parser
from parsing.errors import MAX_ADDRESS_LENGTH, InputError
from parsing.tables.reader import Table, table_file


def parse(options: Namespace) -> None:
    _require_one_way(options)
    files = read_inputs(options).gis
    read = Geocoder(read_gis_aloud(files)).parse if files.is_given else Parser().readings
    addresses = options.addresses or _read_list_aloud(options, files)[1].tolist()
    show = _print_readings_as_json if options.json else print_readings
    for address in addresses:
        show(address, read(address))


def geocode(options: Namespace) -> None:
    _require_one_way(options)
    if options.out:
        lists.require_format(options.out)
    position = parse_coordinates(options.reverse) if options.reverse else None
    inputs = read_inputs(options)
    files = inputs.gis
    carriers = replace(inputs, ali=tuple(options.ali), msag=tuple(options.msag))  # a project's may not be at hand
    others = [table_file(path) for path in (options.input, *options.ali, *options.msag) if path]
    gis = read_gis_aloud(files, others)
    jobs.guard_outputs([options.out], [*gis.paths(), *others, inputs.layout])
    finder = Finder(Geocoder(gis, carriers_streets(carriers)), gis)
    results = _locate_file(options, finder, files) if options.input else _locate_each(options, finder, position)
    if options.out:
        lists.write_results(options.out, results)
        wrote(options.out)


def _require_one_way(options: Namespace) -> None:
    ways = [name for name in ("addresses", "input", "reverse") if getattr(options, name, None)]
    if len(ways) != 1:
        reverse = ", or --reverse LAT,LON" if options.command == "geocode" else ""
        raise InputError(f"Give addresses in quotes, or --input FILE{reverse}: one of these only.")
    if any(len(address) > MAX_ADDRESS_LENGTH for address in options.addresses):
        raise InputError(
            f"An address is longer than the limit of {MAX_ADDRESS_LENGTH} characters. "
            "Give one address in each pair of quotes."
        )


def _read_list_aloud(options: Namespace, files: GisFiles) -> tuple[Table, pd.Series]:
    """The notes go to standard error, since the rows may be going to standard output."""
    table, addresses = lists.read_addresses(options.input, files.overrides("input"))
    for note in table.notes:
        print(f"{options.input.name}: {note}", file=sys.stderr)
    return table, addresses


def _locate_file(options: Namespace, finder: Finder, files: GisFiles) -> pd.DataFrame:
    table, addresses = _read_list_aloud(options, files)
    with progress_bar() as progress:
        located = spots.at_positions(
            finder.gis, addresses, lists.locate_rows(finder.geocoder, table, addresses, progress)
        )
    results = lists.beside_the_input(table, resumed(table, addresses, located, finder))
    if options.json:
        sys.stdout.write(results.to_json(orient="records", lines=True))
    elif not options.out:
        sys.stdout.write((csv_lines(pd.DataFrame([results.columns])) + csv_lines(results)).decode())
    has_printed_rows = options.json or not options.out
    print(lists.tally(results), file=sys.stderr if has_printed_rows else sys.stdout)
    return results


def _locate_each(options: Namespace, finder: Finder, position: tuple[float, float] | None) -> pd.DataFrame:
    answers = [finder.locate(address) for address in options.addresses]
    if position:
        answers.append(spots.reverse(finder.geocoder, finder.gis, *position))
    show = _print_answer_as_json if options.json else print_answer
    for answer in answers:
        show(answer)
    return spots.with_distances_of(answers, lists.answers_table(answers))


def _print_readings_as_json(address: str, readings: list[Address]) -> None:
    first, *others = (reading.nena() for reading in readings)
    alternatives = {"alternatives": others} if others else {}
    print(json.dumps({"input": address, **first, **alternatives}))


def _print_answer_as_json(answer: Answer) -> None:
    about = {"input": answer.query, "status": answer.status, "message": answer.message}
    best = asdict(answer.best) if answer.best else dict.fromkeys(lists.PLACE_COLUMNS)
    candidates = [asdict(candidate) for candidate in answer.candidates]
    print(json.dumps({**about, **best, "candidates": candidates, "parsed": answer.parsed.nena()}))
