"""The ``check`` and ``build-msag`` commands, which start from the GIS."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from app.cli.options import inputs_of, project_of, read_gis_aloud, read_inputs
from app.cli.repairs import write_repairs
from app.cli.terminal import print_checks, progress_bar, wrote
from app.project.county import county_of
from app.project.store import Project
from app.project.submission import keep_submission_choices, submission_choices
from app.session import jobs
from msag.checks.report import CheckReport
from msag.checks.survey import CheckOptions, Limits
from msag.compare.extracts import read_extract
from msag.compare.terms import Source
from msag.reports import built_msag, quality_report
from msag.submission.export import FORMATS, export_to_standard, guarded_paths
from parsing.columnar.progress import portion
from parsing.errors import InputError


def check(options: Namespace) -> None:
    jobs.require_suffix(options.out, ".xlsx")
    jobs.require_suffix(options.export, *FORMATS)
    with project_of(options) as project:
        limits = Limits.of(asdict(project.limits) | dict(options.tolerance))
        settings = CheckOptions(limits=limits, previous=options.previous, neighbours=tuple(options.neighbour))
        gis = read_gis_aloud(inputs_of(options, project).gis, checked=True)
        jobs.guard_outputs(_check_outputs(options), [*gis.paths(), options.previous, *options.neighbour])
        with progress_bar() as progress:
            report = jobs.check(gis, project, settings, portion(progress, 0, 0.8))
            if options.out:
                quality_report.write_quality_report(options.out, report, portion(progress, 0.8, 1))
        exported = _export(options, project, report) if options.export else ""
    if options.csv:
        quality_report.write_findings(options.csv, report)
    print_checks(report)
    if exported:
        print(exported)
    wrote(options.out, options.csv, options.export)
    write_repairs(options, report)


def _check_outputs(options: Namespace) -> list[Path]:
    outputs = [options.out] if options.out else []
    if options.csv:
        outputs += quality_report.csv_paths(options.csv)
    if options.export:
        outputs += guarded_paths(options.export)
    return outputs


def _export(options: Namespace, project: Project, report: CheckReport) -> str:
    last = submission_choices(project)
    agency = (options.agency or last.agency).strip()
    with progress_bar() as progress:
        exported = export_to_standard(
            options.export, report.gis, report.profile, agency, county_of(project), report.options, progress
        )
    keep_submission_choices(project, last._replace(agency=agency))
    return "\n".join([exported.summary, *exported.remarks])


def build_msag(options: Namespace) -> None:
    inputs = read_inputs(options)
    jobs.require_suffix(options.out, *built_msag.FORMATS)
    jobs.require_suffix(options.changes, ".xlsx", ".csv")
    if options.changes and not inputs.msag:
        raise InputError("--changes lists the differences from the carrier's MSAG. Give that as --msag FILE.")
    gis = read_gis_aloud(inputs.gis, inputs.msag)
    theirs = None
    if inputs.msag:
        theirs = read_extract(Source.MSAG, inputs.msag, inputs.overrides(Source.MSAG), gis.esn_digits, inputs.layout)
    changes = options.changes or built_msag.changes_path(options.out)
    jobs.guard_outputs([options.out, changes], gis.paths() + (theirs.paths() if theirs else []))
    usual_source = Source.ROADS if gis.roads else Source.POINTS
    source = Source(options.source or usual_source)
    print(built_msag.build_and_write(options.out, gis, source, theirs, changes, inputs.layout))
    wrote(options.out, changes if theirs else None)
