"""The ``sync`` and ``demo`` commands."""

import re
from argparse import Namespace
from pathlib import Path

from app.cli.options import inputs_of, project_of
from app.cli.terminal import print_run, progress_bar, warn, wrote
from app.project.history import summarize
from app.project.store import Decision, Project
from app.session import jobs, sending
from geocoder.gis.files import GisFiles
from msag.checks.report import run_checks
from msag.compare.inputs import Inputs
from msag.compare.snapshot import Snapshot, read_snapshot
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.reports.csv_files import csv_paths, write_csv_files
from msag.reports.findings_verdict import verdict_sentence
from msag.reports.fixes import items_of_fixes
from msag.reports.inputs import input_notes
from msag.reports.match_report import write_match_report
from msag.reports.movements import change_sentences
from msag.reports.quality_report import write_quality_report
from msag.reports.wording import COMPARISON_TITLES
from msag.reports.work_orders import order_paths, write_work_orders
from msag.requests.items import edits_of
from msag.requests.ledger import Ledger
from msag.run import Run, synchronize
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, portion
from parsing.errors import InputError
from resources.sample.county import write_sample

_SPANS = re.compile(r"(\d{1,9}(-\d{1,9})?,?)+", re.ASCII)


def sync(options: Namespace) -> bool:
    """Return False if a rate is below ``--fail-under``."""
    jobs.require_suffix(options.out, ".xlsx")
    with project_of(options) as project:
        project.database.require_savable()  # since the run is recorded in it
        with progress_bar() as progress:
            snapshot = read_snapshot(inputs_of(options, project), portion(progress, 0, 0.3))
            jobs.guard_outputs(_outputs(options, snapshot), [*snapshot.paths(), options.project])
            run = jobs.compare(snapshot, project, portion(progress, 0.3, 0.75))
            chosen = chosen_fixes(run, project, options.apply)
            ledger = sending.ledger_of(snapshot, project)
            _write(options, run, ledger, chosen, portion(progress, 0.75, 1))
        for note in input_notes(snapshot, brief=True):
            warn(f"{note.input}: {note.detail}")
        print_run(run)
        if options.work_orders or options.corrected:
            _print_choice(run, ledger, chosen)
        if options.project:
            _record(run, project)
    wrote(options.out, options.csv, options.work_orders, options.corrected)
    return options.fail_under is None or all(each.rate.meets(options.fail_under) for each in run.outcomes.values())


def demo(options: Namespace) -> None:
    folder = options.out
    files = write_sample(folder / "inputs")
    inputs = Inputs(gis=GisFiles(gis=(files.gis,)), ali=(files.ali,), msag=(files.msag,))
    with progress_bar() as progress:
        run = synchronize(read_snapshot(inputs), progress=progress)
        write_match_report(folder / "report.xlsx", run)
        write_csv_files(folder / "csv", run)
        write_work_orders(folder / "work-orders", run, items_of_fixes(run, run.plan.safe))
        report = run_checks(run.snapshot.gis)
        write_quality_report(folder / "quality.xlsx", report)
    print("Larkin County is a fictional county, with faults planted in it.\n")
    print_run(run)
    print(f"\nQuality checks. {verdict_sentence(report)}\n")
    print(f"Open {folder / 'report.xlsx'}. The work orders and the quality report are beside it.")


def chosen_fixes(run: Run, project: Project, which: str | None) -> list[int]:
    """Read ``--apply``. By default it is a project's accepted fixes, or else the safe ones that are not rejected."""
    accepted = jobs.decided(run, project, Decision.ACCEPTED)
    rejected = set(jobs.decided(run, project, Decision.REJECTED))
    every = run.plan.fixes.index.tolist()
    which = (which or ("accepted" if accepted else "safe")).lower().replace(" ", "")
    if which == "accepted":
        if not project.path:
            warn("No fix is accepted, since decisions are kept in a project. Name it with --project.")
        return accepted
    if which in ("safe", "all"):
        return sorted(set(run.plan.safe if which == "safe" else every) - rejected)
    spans = _spans(which)
    return [number for number in every if any(number in span for span in spans)]


def _spans(which: str) -> list[range]:
    if not _SPANS.fullmatch(which):
        raise InputError(f"--apply takes safe, all, accepted, a count, or a list such as 1-5,9; not '{which}'.")
    if which.isdigit():
        return [range(1, int(which) + 1)]
    ends = [span.split("-") for span in which.split(",") if span]
    return [range(int(each[0]), int(each[-1]) + 1) for each in ends]


def _outputs(options: Namespace, snapshot: Snapshot) -> list[Path]:
    outputs = [options.out] if options.out else []
    if options.csv:
        outputs += csv_paths(options.csv)
    if options.work_orders:
        outputs += order_paths(options.work_orders)
    if options.corrected:
        outputs += copy_paths(options.corrected, snapshot)
    return outputs


def _write(options: Namespace, run: Run, ledger: Ledger, chosen: list[int], progress: Progress) -> None:
    if options.csv:
        write_csv_files(options.csv, run, portion(progress, 0, 0.4))
    if options.out:
        write_match_report(options.out, run, portion(progress, 0.4, 0.7))
    if options.work_orders:
        write_work_orders(options.work_orders, run, sending.unsent(run, ledger, chosen), portion(progress, 0.7, 0.85))
    if options.corrected:
        edits = edits_of(sending.chosen(run, ledger, chosen))
        if remark := write_corrected_copies(options.corrected, run.snapshot, edits, portion(progress, 0.85, 1)):
            warn(remark)


def _print_choice(run: Run, ledger: Ledger, chosen: list[int]) -> None:
    plan = run.plan
    applied = plan.applicable(chosen)
    for number in sorted(set(chosen) - set(applied)):
        needed = ", ".join(map(str, plan.required_by([number])))
        warn(f"Fix {number} was left out: it is applied only with fix {needed}.")
    projected = sending.projected(run, ledger, applied)
    rates = ", ".join(f"{COMPARISON_TITLES[name]} {rate}" for name, rate in projected.items())
    own = [change for change in ledger.changes if not change.outstanding.is_empty]
    others = {"own change": len(own), "outstanding request": len(ledger.outstanding())}
    besides = "".join(f" and {counted(count, noun)}" for noun, count in others.items() if count)
    print(f"\nWith the {counted(len(applied), 'fix', 'fixes')} chosen{besides}: {rates}")


def _record(run: Run, project: Project) -> None:
    project.record_run(summarize(run))
    if advice := jobs.finish_upgrade(run.snapshot.gis, project):
        warn(advice)
    for sentence in change_sentences(run):
        print(sentence)
