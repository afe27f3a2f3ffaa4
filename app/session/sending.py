"""Own changes and requests: the steps that the commands and the window share."""

from collections.abc import Iterable, Sequence
from datetime import date

from app.project.store import Project
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Owner
from msag.orders.new_rows import without_overlaps
from msag.orders.order import order_of
from msag.orders.steps import steps_of
from msag.reports.fixes import items_of_fixes
from msag.reports.order_cautions import cautions
from msag.requests.items import Item, edits_of
from msag.requests.ledger import Ledger, by_owner, drafts_of
from msag.requests.outlook import outlook
from msag.requests.sharing import as_ordered, as_recorded
from msag.run import Run
from parsing.errors import InputError


def ledger_of(snapshot: Snapshot, project: Project) -> Ledger:
    """Follow the project's changes and requests into a snapshot, and remember which requests are done."""
    ledger = Ledger.of(snapshot, project.requests.changes(), project.requests.sent())
    done = [each.asked for each in ledger.requests if each.is_seen_done]
    if newly_done := [asked.number for asked in done if not asked.done]:
        project.requests.note_done(newly_done, date.today())
    return ledger


def add_change(snapshot: Snapshot, project: Project, change: Item) -> int:
    """Keep an own change, accepted, and return its number."""
    drafts = drafts_of(snapshot, [change], date.today())
    if not drafts:
        raise InputError(f"'{change.action}' would change nothing in these files.")
    return project.requests.add_change(drafts[0])


def unsent(run: Run, ledger: Ledger, fixes: Iterable[int]) -> list[Item]:
    """Return the own changes and those of ``fixes`` that no request covers yet."""
    items = ledger.unsent(items_of_fixes(run, fixes))
    return without_overlaps(run.snapshot, items, ledger.awaited_beside(items))


def to_order(run: Run, ledger: Ledger, fixes: Iterable[int]) -> list[Item]:
    """Return the same, as an order lists it."""
    return as_ordered(Ledger(changes=ledger.changes), unsent(run, ledger, fixes))


def chosen(run: Run, ledger: Ledger, fixes: Iterable[int]) -> list[Item]:
    """Return what is unsent, and what is outstanding of the requests."""
    items = unsent(run, ledger, fixes)
    return without_overlaps(run.snapshot, [*ledger.awaited_beside(items), *items])


def projected(run: Run, ledger: Ledger, fixes: Sequence[int]) -> dict[Comparison, Rate]:
    """Return the rates once all that is done. It is slow if there are own changes or requests to apply."""
    if not ledger.chosen([]):
        return run.plan.projected(fixes)
    if run.plan.awaited and not fixes:
        return {name: awaited.rate for name, awaited in run.plan.awaited.items()}
    return dict(outlook(run, edits_of(chosen(run, ledger, fixes))).rates)


def stranded_by(run: Run, items: Sequence[Item]) -> int:
    """Count the ALI records that the orders for some items would list as not MSAG-valid."""
    if not (run.snapshot.has(Source.ALI) and run.snapshot.has(Source.MSAG)):
        return 0
    return len(steps_of(order_of(run.snapshot, [item.of(Owner.CARRIER) for item in items])).unheld)


def cautions_before(run: Run, ledger: Ledger, fixes: Iterable[int]) -> str:
    """Say what is amiss among the new rows and addresses that sending would ask for. Blank if nothing."""
    items = unsent(run, ledger, fixes)
    return " ".join(cautions(run.snapshot, items, ledger.awaited_beside(items)))


def send(run: Run, project: Project, ledger: Ledger, fixes: Iterable[int]) -> list[Item]:
    """Give everything unsent a permanent number, and return it as requests.

    The project is written first. An order that then fails to be written can be exported again as a reminder.
    """
    if not project.path:
        raise InputError("Save the project first, since it keeps the requests' numbers.")
    items = as_recorded(ledger, unsent(run, ledger, fixes))
    last = max((each.asked.number for each in ledger.requests), default=0)
    own = [each.asked.number for each in ledger.changes if not each.outstanding.is_empty]
    sent = project.requests.send(drafts_of(run.snapshot, by_owner(items), date.today()), own, after=last)
    return [each.ordered for each in Ledger.of(run.snapshot, [], sent).requests]
