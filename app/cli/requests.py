"""``change close`` and ``change reopen``."""

from argparse import Namespace

from app.cli.options import inputs_of
from app.cli.terminal import progress_bar
from app.project.store import Project
from app.session import closing, jobs, sending
from msag.compare.snapshot import read_snapshot
from msag.requests.ledger import Asked
from parsing.columnar.progress import portion
from parsing.errors import InputError


def close_request(options: Namespace, project: Project) -> None:
    request = _request(project, options.number)
    if not options.reason.strip():
        raise InputError("--reason is blank. Say why the request is closed.")
    project.database.require_savable()
    with progress_bar() as progress:
        snapshot = read_snapshot(inputs_of(options, project), portion(progress, 0, 0.4))
        run = jobs.compare(snapshot, project, portion(progress, 0.4, 1))
    closing.set_closed(run, project, sending.ledger_of(snapshot, project), {request.number: options.reason})
    print(f"Closed request {request.number}: {request.action}")
    print("Tell whoever has it: MSAG Sync sends nothing itself.")
    print(f"To follow it again: change --project {options.project.name} reopen {request.number}")


def reopen_request(options: Namespace, project: Project) -> None:
    request = _request(project, options.number)
    if not request.closed:
        raise InputError(f"Request {request.number} is not closed.")
    closing.reopen(project, request)
    print(f"Reopened request {request.number}: {request.action}")


def _request(project: Project, number: int) -> Asked:
    for request in project.requests.sent():
        if request.number == number:
            return request
    raise InputError(f"The project has sent no request {number}. The numbers are in requests.csv, from sync --csv.")
