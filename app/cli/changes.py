"""The ``change`` command: the coordinator's own changes to a project."""

from argparse import Namespace
from collections.abc import Callable, Sequence

from app.cli.options import inputs_of, project_of
from app.cli.requests import close_request, reopen_request
from app.cli.terminal import progress_bar, warn
from app.project import replacements
from app.project.store import Decision, Project
from app.session import jobs, sending
from app.session.ripples import changed_boundaries
from msag.changes.chains import is_among
from msag.checks.catalogue import CHECKS
from msag.checks.survey import CheckOptions
from msag.compare.snapshot import Snapshot, read_snapshot
from msag.own.fitting import fitted
from msag.repairs.certain import repairs_of
from msag.reports import own_changes
from msag.reports.repairs import as_one
from msag.reports.ripples import extent
from msag.reports.wording import COMPARISON_TITLES
from msag.requests.heeding import heeding
from msag.requests.items import Item
from msag.requests.outlook import Consequences, consequences
from msag.ripples.renaming import rename_street
from msag.ripples.rezoning import follow_boundaries
from msag.ripples.stacking import on_top_of
from parsing.columnar.progress import portion, silent
from parsing.errors import InputError

_HARMS_SHOWN = 10
Build = Callable[[Snapshot, Sequence[Item]], Item]
"""Makes a change, given what has been chosen already."""


def change(options: Namespace) -> None:
    if bool(options.project) == bool(options.project_after):
        raise InputError("A change is kept in a project. Name it once, with --project.")
    options.project = options.project or options.project_after
    actions = {"rename": _rename, "rezone": _rezone, "repair": _repair, "list": _list, "withdraw": _withdraw}
    actions |= {"close": close_request, "reopen": reopen_request}
    with project_of(options) as project:
        actions[options.change](options, project)


def _rename(options: Namespace, project: Project) -> None:
    def build(snapshot: Snapshot) -> Item:
        return rename_street(snapshot, options.old, options.new, options.community, options.numbers)

    _add(options, project, _ripple(project, build))


def _rezone(options: Namespace, project: Project) -> None:
    def build(snapshot: Snapshot) -> Item:
        changed = changed_boundaries(snapshot.gis, project)
        confined = {"out_of": options.out_of, "into": options.into, "everywhere": options.everywhere}
        return follow_boundaries(snapshot, options.newer, changed, **confined)

    _add(options, project, _ripple(project, build))


def _repair(options: Namespace, project: Project) -> None:
    if unknown := set(options.check) - {check.code for check in CHECKS}:
        raise InputError(f"There is no check '{unknown.pop()}'. Their codes are in checks.csv, from check --csv.")

    def build(snapshot: Snapshot, chosen: Sequence[Item]) -> Item:
        report = jobs.check(snapshot.gis, project, CheckOptions(limits=project.limits), silent)
        findings = report.findings[report.findings.check.isin(options.check or report.ran.check)]
        repairs = repairs_of(snapshot, report).answering(findings.key, (edit for each in chosen for edit in each.edits))
        if not repairs:
            raise InputError("No finding has a repair that is certain and not yet accepted.")
        return fitted(snapshot, chosen, as_one(repairs), project.requests.splits())

    _add(options, project, build)


def _ripple(project: Project, build: Callable[[Snapshot], Item]) -> Build:
    return lambda snapshot, chosen: on_top_of(snapshot, chosen, build, project.requests.splits())


def _add(options: Namespace, project: Project, build: Build) -> None:
    project.database.require_savable()
    with progress_bar() as progress:
        snapshot = read_snapshot(inputs_of(options, project), portion(progress, 0, 0.3))
        run = jobs.compare(snapshot, project, portion(progress, 0.3, 0.6))
        ledger = sending.ledger_of(snapshot, project)
        run = heeding(run, ledger)
        chosen = sending.chosen(run, ledger, run.plan.applicable(jobs.decided(run, project, Decision.ACCEPTED)))
        progress("Working out the change", 0.6)
        item = build(snapshot, chosen)
        if is_among(item.edits, (edit for each in ledger.chosen([]) for edit in each.edits)):
            raise InputError(f"The project already has all of '{item.action}'.")
        progress("Trying the change", 0.8)
        found = consequences(run, item, chosen)
    number = sending.add_change(snapshot, project, item)
    print(f"Your change {number}, accepted: {item.action}\nIt changes {extent(item.edits)}.\n")
    _print_consequences(snapshot, found)
    if item.remarks:
        warn(item.remarks)
    print(f"\nTo take it back: change --project {options.project.name} withdraw {number}")


def _print_consequences(snapshot: Snapshot, found: Consequences) -> None:
    print(f"{'Comparison':<16}{'Recovers':>10}{'Breaks':>8}{'Without it':>12}{'With it':>10}")
    for name, rate in found.before.items():
        counts = f"{len(found.recovered[name]):>10,}{len(found.broken[name]):>8,}"
        print(f"{COMPARISON_TITLES[name]:<16}{counts}{rate!s:>12}{found.after[name]!s:>10}")
    print("\n" + (" ".join(own_changes.warnings(found)) or "It breaks nothing and overlaps nothing."))
    for record, harm in own_changes.harm_table(snapshot, found).head(_HARMS_SHOWN).to_numpy():
        print(f"  {record} {harm}")


def _list(options: Namespace, project: Project) -> None:
    changes = project.requests.changes()
    for each in changes:
        edits = [edit for entry in each.entries for edit in entry.edits]
        print(f"{each.number}. {each.action} ({', '.join(filter(None, [str(each.day), extent(edits)]))})")
    if not changes:
        print("The project has no change of your own that is waiting to be sent.")


def _withdraw(options: Namespace, project: Project) -> None:
    waiting = {each.number: each for each in project.requests.changes()}
    if options.number not in waiting:
        raise InputError(
            f"No change {options.number} is waiting to be sent, and one that was sent cannot be withdrawn. "
            "See their numbers with 'list'."
        )
    replacements.set_withdrawn(project, options.number, True)
    print(f"Withdrew your change {options.number}: {waiting[options.number].action}")
