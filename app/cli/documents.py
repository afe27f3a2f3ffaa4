"""The options of ``sync`` that concern the county's details, sending and reminding."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from app.cli.terminal import warn, wrote
from app.project.county import county_of, keep_county
from app.project.store import Project
from app.session import dispatch, jobs, sending
from msag.orders.county import Carrier, County
from msag.reports.requests import tally_text
from msag.requests.ledger import Ledger
from msag.run import Run
from parsing.errors import InputError


def require_usable(options: Namespace) -> None:
    """Refuse options that make no sense together, before anything is read."""
    jobs.require_suffix(options.state_report, ".xlsx", ".pdf")
    if (options.send or options.remind) and not options.project:
        raise InputError("Requests and their numbers are kept in a project. Name it with --project.")
    if options.send and not options.work_orders:
        raise InputError("--send needs a folder for the orders. Name it with --work-orders.")
    if options.with_phones and not options.state_report:
        raise InputError("--with-phones concerns the state's report. Name that with --state-report.")
    workbook = options.state_report and options.state_report.with_suffix(".xlsx").resolve()
    if options.out and options.out.resolve() == workbook:
        raise InputError(f"--out and --state-report would both write {options.out.name}. Give them different names.")


def adopt_details(options: Namespace, project: Project) -> County:
    """Put any details that were given into the project, and return them all."""
    saved = county_of(project)
    given = {"name": options.county, "agency": options.agency, "contact": options.contact}
    carriers = {carrier.name.casefold(): carrier for carrier in saved.carriers}
    for name, sources in options.carrier:
        known = carriers.get(name.casefold(), Carrier(name))
        carriers[name.casefold()] = known._replace(name=name, sources=tuple(dict.fromkeys([*known.sources, *sources])))
    details = {name: value.strip() for name, value in given.items() if value is not None}
    county = replace(saved, carriers=tuple(carriers.values()), **details)
    if county != saved:
        keep_county(project, county)
    return county


def follow_requests(options: Namespace, run: Run, project: Project, ledger: Ledger, fixes: list[int]) -> None:
    """Remind, send, and then say how the requests stand."""
    if options.remind:
        _announce(dispatch.remind(options.remind, run, project, ledger), "No request is outstanding, so no reminder.")
    if options.send:
        sent = dispatch.send(options.work_orders, run, project, partial(sending.send, run, project, ledger, fixes))
        _announce(sent, "Nothing new to send. No order was written.")
        ledger = sending.ledger_of(run.snapshot, project)
    if options.csv:
        dispatch.write_requests(options.csv, ledger)
    if tally := tally_text(ledger):
        print(tally)
    if dispatch.unwritten(project, ledger):
        warn("The last sending stopped before its orders were written. Use --send again: the numbers will be the same.")


def _announce(dispatched: dispatch.Dispatched | None, otherwise: str) -> None:
    print(dispatched.summary if dispatched else otherwise)
    if dispatched:
        wrote(dispatched.folder)
    if dispatched and dispatched.remark:
        warn(dispatched.remark)
