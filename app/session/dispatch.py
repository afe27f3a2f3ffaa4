"""The documents that leave the office: the steps that the commands and the window share.

A sending or a reminder goes into a folder of its own, which is never written to again.
"""

import shutil
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from app.project.county import county_of
from app.project.history import followed_by, summarize
from app.project.store import Decision, Marks, Project
from app.session import jobs, sending
from msag.reports.documents.covers import Letterhead
from msag.reports.documents.state_report import DatedRates, Dossier
from msag.reports.requests import request_list
from msag.reports.work_orders import all_order_paths, older_orders, write_work_orders
from msag.requests.following import Sighting, Step
from msag.requests.items import Item, Referral, without_repeats
from msag.requests.ledger import Followed, Ledger
from msag.requests.sharing import as_ordered
from msag.run import Run
from msag.writing.delimited import write_csv
from msag.writing.files import SENT_MARK, new_folder, remove, replacing, require_folder, write_text
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError

SENT = "sent"
REQUESTS_CSV = "requests.csv"
_LAST_WRITTEN = "last request written"
_MARK_TEXT = "These documents are as they were sent. MSAG Sync will not write to this folder again.\n"


class Dispatched(NamedTuple):
    folder: Path
    summary: str
    remark: str


def letterhead_of(project: Project) -> Letterhead:
    return Letterhead(county=county_of(project))


def write_requests(folder: Path, ledger: Ledger) -> None:
    write_csv(folder / REQUESTS_CSV, request_list(ledger, date.today()))


def unwritten(project: Project, ledger: Ledger) -> list[Followed]:
    """Return the requests that were given numbers by a sending which stopped before their orders were written."""
    last = int(project.document(_LAST_WRITTEN) or 0)
    return [each for each in ledger.requests if each.asked.number > last and not each.ordered.is_empty]


def require_ready(folder: Path, run: Run, project: Project) -> None:
    """Raise if orders could not be written in ``folder``. No number is given until this has passed."""
    outputs = all_order_paths(folder, run.snapshot, county_of(project))
    jobs.guard_outputs(outputs, [*run.snapshot.paths(), project.path])
    for each in dict.fromkeys([folder / SENT, *(path.parent for path in outputs)]):
        require_folder(each)


def send(folder: Path, run: Run, project: Project, number: Callable[[], object]) -> Dispatched | None:
    """Call ``number``, which records the requests, and write the orders of all that have none yet.

    Nothing here can be cancelled, since the numbers are permanent.
    """
    require_ready(folder, run, project)
    number()
    ledger = sending.ledger_of(run.snapshot, project)
    requests = unwritten(project, ledger)
    if not requests:
        return None
    sent = Ledger(requests=tuple(requests))
    orders = as_ordered(sent, without_repeats([each.ordered for each in reversed(requests)])[::-1])
    first, last = requests[0].asked.number, requests[-1].asked.number
    name = f"requests {first}-{last}" if last > first else f"request {first}"
    try:
        kept, remark = _write_kept(folder, name, run, orders, sent, letterhead_of(project))
    except InputError as error:
        raise InputError(f"{error} The requests have their numbers: send again to write their orders.") from error
    project.keep_document(_LAST_WRITTEN, str(last).encode())
    _copy_orders(kept, folder, run, project)
    remark = f"{remark} {older_orders(folder, run.snapshot, county_of(project))}".strip()
    return Dispatched(kept, f"Recorded {name} as sent. Pass the orders on: MSAG Sync sends nothing itself.", remark)


def _copy_orders(kept: Path, folder: Path, run: Run, project: Project) -> None:
    """The latest orders also stand where unsent ones do, for scripts that look there."""
    for path in all_order_paths(folder, run.snapshot, county_of(project)):
        original = kept / path.relative_to(folder)
        if original.exists():
            with replacing(path) as draft:
                shutil.copyfile(original, draft)
        else:
            remove([path])


def _outstanding(ledger: Ledger) -> list[Item]:
    return as_ordered(Ledger(requests=ledger.requests), ledger.outstanding())


def not_done(ledger: Ledger) -> list[Followed]:
    """Return the requests to remind people of. One that a later request overrides altogether is not among them."""
    outstanding = {item.number for item in _outstanding(ledger)}
    return [each for each in ledger.requests if each.asked.number in outstanding or _misdone(each)]


def _misdone(request: Followed) -> list[Sighting]:
    """Return what was done some other way, that no edit would put right. After it was done, that is a new decision."""
    differing = [each for each in request.sightings if Step.DIFFERS in each.steps]
    if request.asked.done or request.asked.closed:
        return []
    return [each for each in differing if not (each.outstanding or each.corrections)]


def remind(folder: Path, run: Run, project: Project, ledger: Ledger, progress: Progress = silent) -> Dispatched | None:
    """Write the orders again, with only what is outstanding."""
    requests = {each.asked.number: each for each in not_done(ledger)}
    if not requests:
        return None
    jobs.guard_outputs([folder / SENT / SENT_MARK], run.snapshot.paths())
    outstanding = {item.number: item for item in _outstanding(ledger)}
    items = [_with_misdone(outstanding.get(number), each) for number, each in requests.items()]
    letterhead = Letterhead(county=county_of(project), reminded=requests)
    listed = Ledger(requests=tuple(requests.values()))
    kept, remark = _write_kept(folder, "reminder", run, items, listed, letterhead, progress)
    return Dispatched(kept, f"The reminder covers {counted(len(requests), 'request')}.", remark)


def _with_misdone(item: Item | None, request: Followed) -> Item:
    item = item or request.outstanding._replace(edits=(), referrals=())
    referrals = [Referral(each.entry.source, each.now.key) for each in _misdone(request) if each.now]
    return item._replace(referrals=(*item.referrals, *referrals))


def _write_kept(
    folder: Path,
    name: str,
    run: Run,
    items: Sequence[Item],
    listed: Ledger,
    letterhead: Letterhead,
    progress: Progress = silent,
) -> tuple[Path, str]:
    with new_folder(folder / SENT / f"{letterhead.day} {name}") as kept:
        remark = write_work_orders(kept.draft, run, items, progress, letterhead)
        write_requests(kept.draft, listed)
        write_text(kept.draft / SENT_MARK, _MARK_TEXT)
    return kept.path, remark


def dossier_of(run: Run, project: Project, ledger: Ledger) -> Dossier:
    history = followed_by(project.history(), summarize(run, describe=False))
    trend = [
        DatedRates(date.fromisoformat(each.day), each.name, {name: own.rate for name, own in each.outcomes.items()})
        for each in history
    ]
    reasons = project.marks(Marks.REJECTION_REASONS)
    rejected = jobs.decided(run, project, Decision.REJECTED)
    return Dossier(
        county=county_of(project),
        trend=trend,
        accepted=jobs.decided(run, project, Decision.ACCEPTED),
        rejected={number: reasons.get(run.plan.fixes.key[number], "") for number in rejected},
        ledger=ledger,
    )
