"""What each command does. A command returns False only when a threshold is missed."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd

from app.cli.terminal import print_answer, print_checks, print_run, progress_bar, warn
from app.project.store import Project
from app.session import jobs
from geocoder.gis.files import NAMED_LAYERS, GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.search.geocode import Geocoder
from msag.addressing import lists as batch
from msag.checks.report import CheckOptions, run_checks
from msag.checks.survey import Limits
from msag.compare.extracts import read_extract
from msag.compare.snapshot import Inputs, read_county
from msag.reports import built_msag, quality_report, work_orders
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.reports.csv_files import csv_paths, write_csv_files
from msag.reports.match_report import write_match_report
from msag.reports.wording import gis_notes, input_notes
from msag.run import synchronize
from msag.submission.export import export_to_standard, todo_path
from msag.writing.files import csv_lines
from parsing.addresses.coordinates import parse_coordinates
from parsing.addresses.parser import Parser
from parsing.columnar.frames import counted
from parsing.columnar.progress import portion
from parsing.errors import MAX_ADDRESS_LENGTH, InputError
from parsing.tables.reader import table_file
from resources.sample.county import write_sample


def _inputs(options: Namespace, project: Project) -> Inputs:
    """Combine a project's inputs with the options, which win."""
    saved, given = project.inputs, {name: value for name, value in vars(options).items() if value not in (None, [])}
    named = {name: given[name] for name in (*NAMED_LAYERS, "profile", "crs") if name in given}
    gis = replace(
        saved.gis,
        gis=tuple(given.get("gis", saved.gis.gis)),
        fields={**saved.gis.fields, **dict(options.field)},
        **named,
    )
    tolerances = replace(
        saved.tolerances,
        **{name: given[f"{name}_tolerance"] for name in ("block", "side") if f"{name}_tolerance" in given},
    )
    return Inputs(
        gis=gis,
        ali=tuple(given.get("ali", saved.ali)),
        msag=given.get("msag", saved.msag),
        layout=given.get("layout", saved.layout),
        tolerances=tolerances,
    )


def _read_inputs(options: Namespace) -> Inputs:
    with closing(Project(options.project)) as project:
        return _inputs(options, project)


def _read_gis(files: GisFiles) -> Gis:
    with progress_bar() as progress:
        gis = read_gis(files, progress)
    for name, item, detail in gis_notes(gis):
        if item == "Note":
            warn(f"{name}: {detail}")
    return gis


def _wrote(*paths: Path | None) -> None:
    for path in filter(None, paths):
        warn(f"Wrote {path}")


def sync(options: Namespace) -> bool:
    jobs.require_suffix(options.out, ".xlsx")
    with closing(Project(options.project)) as project:
        with progress_bar() as progress:
            county = read_county(_inputs(options, project), portion(progress, 0, 0.3))
            outputs = [options.out, *(csv_paths(options.csv) if options.csv else ())]
            outputs += [options.work_orders / name for name in work_orders.FILES] if options.work_orders else []
            outputs += (
                [path for paths in copy_paths(options.corrected, county).values() for path in paths]
                if options.corrected
                else []
            )
            jobs.guard_outputs(outputs, [*county.paths(), options.project])
            run = synchronize(county, project.marks("exceptions"), portion(progress, 0.3, 0.75))
            numbers = jobs.chosen_fixes(run, project, options.apply)
            if options.csv:
                write_csv_files(options.csv, run, portion(progress, 0.75, 0.85))
            if options.out:
                write_match_report(options.out, run, portion(progress, 0.85, 0.93))
            if options.work_orders:
                work_orders.write_work_orders(options.work_orders, run, numbers, portion(progress, 0.93, 0.97))
            if options.corrected:
                write_corrected_copies(options.corrected, run, numbers, portion(progress, 0.97, 1))
        for note in input_notes(county).itertuples():
            if note.item in ("Standard", "Read from", "Note", "Not compared") and not note.input.endswith(
                ("boundaries", "boundary")
            ):
                warn(f"{note.input}: {note.detail}")
        print_run(run)
        if options.work_orders or options.corrected:
            rates = ", ".join(
                f"{run.comparisons[name].title} {rate}" for name, rate in run.plan.projected(numbers).items()
            )
            print(f"\nWith the {counted(len(numbers), 'fix', 'fixes')} chosen: {rates}")
        if options.project:
            project.record_run(jobs.summarize(run))
            for name, change in jobs.changes_since_last(project.history()).items():
                print(f"{run.comparisons[name].title}, since the last run: {change}")
    _wrote(options.out, options.csv, options.work_orders, options.corrected)
    return options.fail_under is None or all(each.rate.meets(options.fail_under) for each in run.comparisons.values())


def demo(options: Namespace) -> None:
    folder = options.out
    files = write_sample(folder / "inputs")
    with progress_bar() as progress:
        run = synchronize(
            read_county(Inputs(gis=GisFiles(gis=(files.gis,)), ali=(files.ali,), msag=files.msag)),
            progress=progress,
        )
        write_match_report(folder / "report.xlsx", run)
        write_csv_files(folder / "csv", run)
        work_orders.write_work_orders(folder / "work-orders", run, run.plan.fixes.index[run.plan.fixes.safe])
        report = run_checks(run.county.gis)
        quality_report.write_quality_report(folder / "quality.xlsx", report)
    print("Larkin County is a fictional county, with faults planted in it.\n")
    print_run(run)
    print(
        f"\nQuality checks. {report.verdict()}\n\nOpen {folder / 'report.xlsx'}. "
        "The work orders and the quality report are beside it."
    )


def _addresses(options: Namespace) -> None:
    ways = [name for name in ("addresses", "input", "reverse") if getattr(options, name, None)]
    if len(ways) != 1:
        raise InputError(
            "Give addresses in quotes, or --input "
            f"FILE{', or --reverse LAT,LON' if options.command == 'geocode' else ''}: one of these only."
        )
    if any(len(address) > MAX_ADDRESS_LENGTH for address in options.addresses):
        raise InputError(
            f"An address is longer than the limit of {MAX_ADDRESS_LENGTH} characters. "
            "Give one address in each pair of quotes."
        )


def parse(options: Namespace) -> None:
    _addresses(options)
    files = _read_inputs(options).gis
    read = Geocoder(_read_gis(files)).parse if files.gis or files.roads or files.points else Parser().readings
    addresses = (
        batch.read_addresses(options.input, files.overrides("input"))[1].tolist()
        if options.input
        else options.addresses
    )
    for address in addresses:
        first, *others = (reading.nena() for reading in read(address))
        if options.json:
            print(json.dumps({"input": address, **first, **({"alternatives": others} if others else {})}))
            continue
        print(" ".join(address.split()))
        for at, reading in enumerate([first, *others]):
            print(
                ("  or\n" if at else "") + "".join(f"  {name:<13}{value}\n" for name, value in reading.items()),
                end="",
            )


def geocode(options: Namespace) -> None:
    _addresses(options)
    if options.out:
        batch.require_format(options.out)
    position = parse_coordinates(options.reverse) if options.reverse else None
    files = _read_inputs(options).gis
    gis = _read_gis(files)
    jobs.guard_outputs([options.out], [*gis.paths(), options.input and table_file(options.input)])
    geocoder = Geocoder(gis)
    if options.input:
        with progress_bar() as progress:
            results = batch.geocode_file(geocoder, options.input, files.overrides("input"), progress)
        if options.json:
            sys.stdout.write(results.to_json(orient="records", lines=True))
        elif not options.out:
            sys.stdout.write((csv_lines(pd.DataFrame([results.columns])) + csv_lines(results)).decode())
        print(batch.tally(results), file=sys.stdout if options.out and not options.json else sys.stderr)
    else:
        answers = (
            [geocoder.reverse(longitude=position[0], latitude=position[1])]
            if position
            else list(map(geocoder.locate, options.addresses))
        )
        results = batch.answers_table(answers)
        for answer in answers:
            if options.json:
                about = {"input": answer.query, "status": answer.status, "message": answer.message}
                best = asdict(answer.best) if answer.best else dict.fromkeys(batch.PLACE_COLUMNS)
                print(
                    json.dumps(
                        {
                            **about,
                            **best,
                            "candidates": list(map(asdict, answer.candidates)),
                            "parsed": answer.parsed.nena(),
                        }
                    )
                )
            else:
                print_answer(answer)
    if options.out:
        batch.write_results(options.out, results)
        _wrote(options.out)


def check(options: Namespace) -> None:
    jobs.require_suffix(options.out, ".xlsx")
    jobs.require_suffix(options.export, ".gpkg")
    with closing(Project(options.project)) as project:
        files, exceptions = _inputs(options, project).gis, project.marks("exceptions")
        limits = Limits.of(asdict(project.limits) | dict(options.tolerance))
    settings = CheckOptions(
        limits=limits,
        previous=options.previous,
        neighbours=tuple(options.neighbour),
        exceptions=exceptions,
    )
    gis = _read_gis(files)
    outputs = [
        options.out,
        *(quality_report.csv_paths(options.csv) if options.csv else ()),
        *((options.export, todo_path(options.export)) if options.export else ()),
    ]
    jobs.guard_outputs(outputs, [*gis.paths(), options.previous, *options.neighbour])
    with progress_bar() as progress:
        report = run_checks(gis, settings, portion(progress, 0, 0.8))
        if options.out:
            quality_report.write_quality_report(options.out, report, portion(progress, 0.8, 0.9))
        if options.csv:
            quality_report.write_findings(options.csv, report)
        todo = export_to_standard(options.export, gis, report.profile, options.agency or "") if options.export else None
    print_checks(report)
    if todo is not None:
        print(
            f"Exported to the {report.profile.title} schema. "
            f"{counted(len(todo), 'item')} in {todo_path(options.export).name} still need a person."
        )
    _wrote(options.out, options.csv, options.export)


def build_msag(options: Namespace) -> None:
    inputs = _read_inputs(options)
    jobs.require_suffix(options.out, *built_msag.FORMATS)
    jobs.require_suffix(options.changes, ".xlsx", ".csv")
    if options.changes and not inputs.msag:
        raise InputError("--changes lists the differences from the carrier's MSAG. Give that as --msag FILE.")
    gis = _read_gis(inputs.gis)
    theirs = (
        read_extract("msag", [inputs.msag], inputs.overrides("msag"), gis.esn_digits, inputs.layout)
        if inputs.msag
        else None
    )
    changes = options.changes or built_msag.changes_path(options.out)
    jobs.guard_outputs([options.out, changes], [*gis.paths(), *(theirs.paths() if theirs else ())])
    print(
        built_msag.build_and_write(
            options.out, gis, options.source or ("roads" if gis.roads else "points"), theirs, changes, inputs.layout
        )
    )
    _wrote(options.out, changes if theirs else None)


COMMANDS: dict[str, Callable[[Namespace], bool | None]] = {
    "demo": demo,
    "sync": sync,
    "geocode": geocode,
    "parse": parse,
    "check": check,
    "build-msag": build_msag,
}
