"""The ``sync`` and ``demo`` commands."""

import re
from argparse import Namespace
from pathlib import Path

from app.cli import documents
from app.cli.options import inputs_of, project_of
from app.cli.terminal import print_run, progress_bar, warn, wrote
from app.project.county import county_of
from app.project.history import summarize
from app.project.store import Decision, Project
from app.session import dispatch, jobs, sending
from app.session.arrivals import arrival_words, counted_twice, with_saved_choices
from geocoder.gis.files import GisFiles
from msag.checks.report import run_checks
from msag.compare.inputs import Inputs
from msag.compare.snapshot import Snapshot, read_snapshot
from msag.orders.county import Carrier, County
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.reports.csv_files import csv_paths, write_csv_files
from msag.reports.documents.covers import Letterhead
from msag.reports.documents.state_report import Dossier, state_report_paths, write_state_report
from msag.reports.findings_verdict import verdict_sentence
from msag.reports.fix_standing import fix_numbers
from msag.reports.fixes import items_of_fixes
from msag.reports.inputs import input_notes
from msag.reports.match_report import write_match_report
from msag.reports.movements import change_sentences
from msag.reports.quality_report import write_quality_report
from msag.reports.wording import COMPARISON_TITLES
from msag.reports.work_orders import all_order_paths, write_work_orders
from msag.requests.heeding import heeding
from msag.requests.items import edits_of
from msag.requests.ledger import Ledger
from msag.run import Run, synchronize
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, portion
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf
from resources.sample.county import write_sample
from resources.sample.imagery import write_imagery

_SPANS = re.compile(r"(\d{1,9}(-\d{1,9})?,?)+", re.ASCII)
_SAMPLE = County(name="Larkin County", agency="Larkin County 911", carriers=(Carrier("Larkin Telephone"),))


def sync(options: Namespace) -> bool:
    """Return False if a rate is below ``--fail-under``."""
    jobs.require_suffix(options.out, ".xlsx")
    documents.require_usable(options)
    with project_of(options) as project:
        project.database.require_savable()  # since the run is recorded in it
        county = documents.adopt_details(options, project)
        with progress_bar() as progress:
            snapshot = _read(options, project, portion(progress, 0, 0.3))
            jobs.guard_outputs(_outputs(options, snapshot, county), [*snapshot.paths(), options.project])
            run = jobs.compare(snapshot, project, portion(progress, 0.3, 0.75), is_kept=bool(project.path))
            ledger = sending.ledger_of(snapshot, project)
            run = heeding(run, ledger)
            chosen = chosen_fixes(run, project, options.apply)
            _write(options, run, project, ledger, chosen, portion(progress, 0.75, 1))
        for note in input_notes(snapshot, brief=True):
            warn(f"{note.input}: {note.detail}")
        print_run(run)
        if options.work_orders or options.corrected:
            _print_choice(run, ledger, chosen)
        if options.project:
            documents.follow_requests(options, run, project, ledger, chosen)
            _record(run, project)
    wrote(options.out, options.csv, None if options.send else options.work_orders, options.corrected)
    wrote(*state_report_paths(options.state_report) if options.state_report else ())
    return options.fail_under is None or all(each.rate.meets(options.fail_under) for each in run.outcomes.values())


def _read(options: Namespace, project: Project, progress: Progress) -> Snapshot:
    shelf = Shelf()
    snapshot = read_snapshot(with_saved_choices(project.inputs, inputs_of(options, project), shelf), progress, shelf)
    for arrival in counted_twice(snapshot):
        warn(arrival_words(arrival))
    return snapshot


def demo(options: Namespace) -> None:
    folder = options.out
    files = write_sample(folder / "inputs")
    write_imagery(folder, files.gis)
    inputs = Inputs(gis=GisFiles(gis=(files.gis,)), ali=(files.ali,), msag=(files.msag,))
    with progress_bar() as progress:
        run = synchronize(read_snapshot(inputs), progress=progress)
        write_match_report(folder / "report.xlsx", run, county=_SAMPLE.name)
        write_state_report(folder / "state-report.xlsx", run, Dossier(county=_SAMPLE))
        write_csv_files(folder / "csv", run)
        write_work_orders(
            folder / "work-orders", run, items_of_fixes(run, run.plan.safe), letterhead=Letterhead(county=_SAMPLE)
        )
        report = run_checks(run.snapshot.gis)
        write_quality_report(folder / "quality.xlsx", report)
    print("Larkin County is a fictional county, with faults planted in it.\n")
    print_run(run)
    print(f"\nQuality checks. {verdict_sentence(report)}\n")
    print(f"Open {folder / 'report.xlsx'}. The work orders and the other reports are beside it.")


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


def _outputs(options: Namespace, snapshot: Snapshot, county: County) -> list[Path]:
    outputs = [options.out] if options.out else []
    if options.csv:
        outputs += [*csv_paths(options.csv), options.csv / dispatch.REQUESTS_CSV]
    if options.state_report:
        outputs += state_report_paths(options.state_report)
    if options.work_orders:
        outputs += all_order_paths(options.work_orders, snapshot, county)
    if options.corrected:
        outputs += copy_paths(options.corrected, snapshot)
    return outputs


def _write(
    options: Namespace, run: Run, project: Project, ledger: Ledger, chosen: list[int], progress: Progress
) -> None:
    """Orders that are to be sent are written later, once all this has succeeded."""
    if options.csv:
        write_csv_files(options.csv, run, portion(progress, 0, 0.4))
    if options.out:
        write_match_report(options.out, run, portion(progress, 0.4, 0.65), county_of(project).name)
    if options.state_report:
        dossier = dispatch.dossier_of(run, project, ledger)
        write_state_report(options.state_report, run, dossier, options.with_phones, portion(progress, 0.65, 0.7))
    if options.work_orders and not options.send:
        items = sending.to_order(run, ledger, chosen)
        letterhead = dispatch.letterhead_of(project)
        if remark := write_work_orders(options.work_orders, run, items, portion(progress, 0.7, 0.85), letterhead):
            warn(remark)
    if options.corrected:
        edits = edits_of(sending.chosen(run, ledger, chosen))
        if remark := write_corrected_copies(options.corrected, run.snapshot, edits, portion(progress, 0.85, 1)):
            warn(remark)


def _print_choice(run: Run, ledger: Ledger, chosen: list[int]) -> None:
    plan = run.plan
    applied = plan.applicable(chosen)
    if aside := sorted(plan.set_aside.intersection(chosen)):
        warn(f"Your changes and requests take the place of {fix_numbers(aside)}.")
    for number in sorted(set(chosen) - set(applied) - plan.set_aside):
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
