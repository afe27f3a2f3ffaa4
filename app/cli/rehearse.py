"""The ``rehearse`` command."""

from argparse import Namespace

from app.cli.options import inputs_of, project_of
from app.cli.terminal import print_doubts, progress_bar, warn, wrote
from app.project.county import county_of
from app.session import jobs
from app.session.arrivals import with_saved_choices
from msag.compare.snapshot import read_snapshot
from msag.rehearsal import rehearse as rehearsing
from msag.rehearsal.terms import TROUBLES
from msag.reports.inputs import input_notes
from msag.reports.rehearsal import files, summary
from msag.reports.rehearsal.words import cause_title, verdict_title
from parsing.columnar.progress import portion
from parsing.tables.fingerprints import Shelf


def rehearse(options: Namespace) -> None:
    jobs.require_suffix(options.out, ".xlsx")
    shelf = Shelf()
    with project_of(options) as project:
        inputs = with_saved_choices(project.inputs, inputs_of(options, project), shelf)
        county = county_of(project).name
    rehearsing.require_ali(bool(inputs.ali))
    with progress_bar() as progress:
        snapshot = read_snapshot(inputs, portion(progress, 0, 0.4), shelf)
        outputs = [options.out, *(files.csv_paths(options.csv) if options.csv else ())]
        jobs.guard_outputs(outputs, [*snapshot.paths(), options.project])
        rehearsal = rehearsing.rehearse(snapshot, portion(progress, 0.4, 0.75))
        if options.csv:
            files.write_routing(options.csv, rehearsal, portion(progress, 0.75, 0.9))
        if options.out:
            files.write_rehearsal_report(options.out, rehearsal, portion(progress, 0.9, 1), county)
    for note in input_notes(snapshot, brief=True):
        warn(f"{note.input}: {note.detail}")
    _print(rehearsal)
    wrote(options.out, options.csv)


def _print(rehearsal: rehearsing.Rehearsal) -> None:
    print_doubts(rehearsal.doubts)
    print(f"{summary.headline(rehearsal).sentence}.\n{summary.tally(rehearsal)}\n")
    causes = summary.cause_list(rehearsal)
    for verdict, cause, count, _ in causes[causes["verdict"].isin(TROUBLES)].itertuples(index=False):
        print(f"  {verdict_title(verdict):<15}{count:>9,}  {cause_title(cause)}")
    print("", *summary.basis_sentences(rehearsal), sep="\n")
