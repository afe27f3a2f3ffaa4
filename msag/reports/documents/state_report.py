"""The report for the state 911 office. The match report is the coordinator's working copy."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from msag.changes.edits import edit_list
from msag.compare.rates import BENCHMARK, Rate
from msag.compare.terms import Comparison, Result, Source
from msag.history.movements import Movement
from msag.orders.county import UNNAMED, County
from msag.outcome import Outcome
from msag.reports.documents.covers import file_words
from msag.reports.documents.telephones import Telephones
from msag.reports.doubts import doubt_sentences
from msag.reports.fixes import describe_fixes
from msag.reports.ids import short_ids
from msag.reports.inputs import left_out
from msag.reports.movements import MOVEMENT_TITLES, baseline_words, caveats
from msag.reports.requests import change_list, request_list, tally_text
from msag.reports.summary_sheet import yes_or_no
from msag.reports.values import range_text, zone_text
from msag.reports.wording import COMPARISON_TITLES, RESULT_TITLES, uncompared_fields
from msag.requests.ledger import Ledger
from msag.run import Run
from msag.writing.documents import Chart, Document, Grid, Line
from msag.writing.printed_book import write_printed_book
from parsing.columnar.frames import counted, per_value, phrase, texts
from parsing.columnar.progress import Progress, silent
from parsing.dates import day_words
from parsing.errors import in_window
from resources import VERSION

_COLOURS = dict(zip(Comparison, ("#0072B2", "#E69F00", "#009E73", "#CC79A7"), strict=True))  # Okabe and Ito's


class DatedRates(NamedTuple):
    day: date
    name: str
    rates: Mapping[Comparison, Rate]


@dataclass(frozen=True, kw_only=True)
class Dossier:
    """What a project adds to a run."""

    county: County = UNNAMED
    trend: Sequence[DatedRates] = ()
    """Oldest first, and ending with this run."""
    accepted: Sequence[int] = ()
    rejected: Mapping[int, str] = field(default_factory=dict)
    """The reason for each rejected fix, by its number; blank if none was given."""
    ledger: Ledger = field(default_factory=Ledger)


def state_report_paths(path: Path) -> list[Path]:
    return [path.with_suffix(".xlsx"), path.with_suffix(".pdf")]


def write_state_report(
    path: Path, run: Run, dossier: Dossier, with_phones: bool = False, progress: Progress = silent
) -> None:
    """Write it as a workbook and as a PDF, whichever ending ``path`` has."""
    from msag.writing.pdf import write_pdf  # ReportLab is slow to load

    progress("Writing the state's report", 0)
    figures = [_trend(run, dossier.trend), _rates(run), _results(run), *_movements(run)]
    lists = [_decisions(run, dossier), _exceptions(run, with_phones), *_requests(run, dossier.ledger)]
    telephones = Telephones(run.snapshot)
    grids = figures + [grid if with_phones else _without_phones(grid, telephones) for grid in lists]
    document = Document(
        title="NG911 data synchronization report",
        subtitle=dossier.county.name,
        facts=_facts(run, dossier),
        paragraphs=list(_findings(run, with_phones)),
        signatures=["Submitted by (name, title and signature)"],
        grids=grids,
        chart=_chart(run, dossier.trend),
    )
    workbook, pdf = state_report_paths(path)
    write_printed_book(workbook, document)
    progress("Writing the state's report", 0.5)
    write_pdf(pdf, document)


def _without_phones(grid: Grid, telephones: Telephones) -> Grid:
    """The coordinator's own words may quote a telephone number."""
    worded = grid.cells.columns.intersection(["Change", "Reason", "Reason or note"])
    withheld = {name: per_value(grid.cells[name], telephones.withheld) for name in worded}
    return replace(grid, cells=grid.cells.assign(**withheld))


def _facts(run: Run, dossier: Dossier) -> dict[str, str]:
    county, snapshot = dossier.county, run.snapshot
    files = {
        source.upper(): [file.fingerprint for file in extract.files] for source, extract in snapshot.extracts.items()
    }
    layers = [snapshot.gis.layers[source] for source in (Source.ROADS, Source.POINTS) if snapshot.has(source)]
    files["GIS"] = [part.fingerprint for layer in layers for part in layer.parts]
    dated = {
        f"{kind} data": "; ".join(
            dict.fromkeys(file_words(each.paths[0], max(stamp.modified for stamp in each.stamps)) for each in read)
        )
        for kind, read in files.items()
    }
    first = dossier.trend[0].day if dossier.trend else run.started.date()
    period = " to ".join(dict.fromkeys(map(day_words, (first, run.started.date()))))
    return {"County": county.name, "Agency": county.agency, "Contact": county.contact, "Period": period, **dated}


def _findings(run: Run, with_phones: bool) -> Iterator[str]:
    rates = "; ".join(f"{COMPARISON_TITLES[name]} {outcome.rate}" for name, outcome in run.outcomes.items())
    met = sum(map(run.meets, run.outcomes))
    yield (
        f"On {day_words(run.started)} the match rates were: {rates}. "
        f"{met} of {counted(len(run.outcomes), 'comparison')} met the {BENCHMARK}% benchmark."
    )
    if fields := uncompared_fields(run, run.outcomes):
        yield f"The {fields} could not be compared throughout."
    yield from (f"Caution: {in_window(sentence)}" for sentence in doubt_sentences(run.doubts))
    yield from left_out(run.snapshot)
    privacy = "It gives subscribers' telephone numbers." if with_phones else "Telephone numbers are left out."
    yield (
        "A rate is the records that match exactly, out of all records less those skipped (wireless and other shell "
        f"records, and inactive features) and those excepted. MSAG Sync {VERSION} made this report. {privacy}"
    )


def _grid(name: str, rows: list[dict[str, object]], first: float, rest: float, intro: str = "") -> Grid:
    cells = pd.DataFrame(rows)
    return Grid(name=name, title=name, intro=intro, cells=cells, widths=[first, *[rest] * (cells.shape[1] - 1)])


def _trend(run: Run, trend: Sequence[DatedRates]) -> Grid:
    today = DatedRates(run.started.date(), "", {name: outcome.rate for name, outcome in run.outcomes.items()})
    rows: list[dict[str, object]] = [
        {
            "Run": ", ".join(filter(None, [each.day.isoformat(), each.name])),
            **{COMPARISON_TITLES[name]: str(each.rates.get(name, "")) for name in run.outcomes},
        }
        for each in trend or [today]
    ]
    return _grid("Trend", rows, 48, 20, "" if len(rows) > 1 else "This is the first run on record.")


def _chart(run: Run, trend: Sequence[DatedRates]) -> Chart | None:
    def percent(rate: Rate | None) -> float | None:
        return None if rate is None or rate.shown is None else round(100 * rate.shown, 2)

    percents = {name: [percent(each.rates.get(name)) for each in trend] for name in run.outcomes}
    lines = {COMPARISON_TITLES[name]: Line(_COLOURS[name], each) for name, each in percents.items() if any(each)}
    labels = [each.day.isoformat() for each in trend]
    return Chart("Match rates over time", labels, lines, BENCHMARK) if len(trend) > 1 and lines else None


def _rates(run: Run) -> Grid:
    rows: list[dict[str, object]] = [
        {
            "Comparison": COMPARISON_TITLES[name],
            "Match rate": str(outcome.rate),
            f"At {BENCHMARK}%?": yes_or_no(outcome.rate, run.meets(name)),
            "All rows": len(outcome.results),
            "Skipped": outcome.counts[Result.SKIPPED],
            "Excepted": len(outcome.excepted),
            "Compared": outcome.rate.compared,
            "Matched": outcome.rate.matched,
            "Records short": outcome.rate.shortfall,
        }
        for name, outcome in run.outcomes.items()
    ]
    return _grid("Match rates", rows, 22, 13.5)


def _results(run: Run) -> Grid:
    failing = [result for result in Result if result not in (Result.MATCH, Result.SKIPPED)]
    rows: list[dict[str, object]] = [
        {"Comparison": COMPARISON_TITLES[name], **{RESULT_TITLES[each]: outcome.open_counts[each] for each in failing}}
        for name, outcome in run.outcomes.items()
    ]
    return _grid("Failures", rows, 22, 15.4, "The records that count against each rate, by what they fail on.")


def _movements(run: Run) -> Iterator[Grid]:
    if not run.since or not run.since.changes:
        return
    counts = {name: change.counts(run.outcomes[name]) for name, change in run.since.changes.items()}
    said = [each for each in Movement if each is not Movement.UNTOLD or any(own[each] for own in counts.values())]
    rows: list[dict[str, object]] = [
        {"Comparison": COMPARISON_TITLES[name], **{MOVEMENT_TITLES[each]: own[each] for each in said}}
        for name, own in counts.items()
    ]
    yield _grid(
        "Progress", rows, 22, 21, " ".join([f"Failures since {baseline_words(run.since)}.", *caveats(run.since)])
    )


def _decisions(run: Run, dossier: Dossier) -> Grid:
    actions = describe_fixes(run, [*dossier.accepted, *dossier.rejected]).action
    own = change_list(dossier.ledger)
    rows = [
        *(("Rejected", actions[number], reason or "No reason recorded") for number, reason in dossier.rejected.items()),
        *(("Own change", action, note) for action, note in zip(own["action"], own["note"], strict=True)),
        *(("Accepted", actions[number], "") for number in dossier.accepted),
    ]
    asked = {edit for item in dossier.ledger.outstanding() for edit in item.edits}
    fixes = zip(run.plan.edits.fix.tolist(), edit_list(run.plan.edits), strict=True)
    sent = {fix for fix, edit in fixes if edit in asked}.difference(dossier.accepted, dossier.rejected)
    counts = {"accepted": len(dossier.accepted), "rejected": len(dossier.rejected), "already requested": len(sent)}
    counts["undecided"] = len(run.plan.fixes) - sum(counts.values())
    tally = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count) or "none"
    intro = f"Fixes proposed for today's files: {tally}. A decision does not change a rate."
    cells = pd.DataFrame(rows, columns=["Decision", "Change", "Reason or note"], dtype="str")
    return Grid(name="Decisions", title="Decisions", intro=intro, cells=cells, widths=[13, 77, 42])


def _requests(run: Run, ledger: Ledger) -> Iterator[Grid]:
    if ledger.requests:
        titles = {"request": "Request", "owner": "Sent to", "action": "Change", "sent": "Sent", "status": "Status"}
        cells = request_list(ledger, run.started.date())[list(titles)].astype("str").rename(columns=titles)
        yield Grid(name="Requests", title="Requests", intro=tally_text(ledger), cells=cells, widths=[9, 10, 88, 12, 13])


def _exceptions(run: Run, with_phones: bool) -> Grid:
    cells = pd.concat([_excepted(outcome) for outcome in run.outcomes.values()], ignore_index=True)
    widths = {"Comparison": 16, "Telephone": 13, "Feature ID": 14, "Record": 46, "Fails on": 12, "Reason": 36}
    shown = [name for name in widths if with_phones or name != "Telephone"]
    intro = f"{counted(len(cells), 'failure')} left out of the rates, each for the reason given."
    return Grid(
        name="Exceptions",
        title="Exceptions",
        intro=intro if len(cells) else "No record is excepted.",
        cells=cells[shown],
        widths=[widths[name] for name in shown],
    )


def _excepted(outcome: Outcome) -> pd.DataFrame:
    records = outcome.records.loc[outcome.excepted]
    blank = texts([""] * len(records), records.index)
    address = phrase(range_text(records, outcome.snapshot.gis.hyphen_digits), records.suffix, records.street)
    columns = {
        "Comparison": COMPARISON_TITLES[outcome.comparison],
        "Telephone": records.get("phone", blank),
        "Feature ID": short_ids(records["id"]) if "id" in records else blank,
        "Record": phrase(address, zone_text(records.community, records.esn), separator=", "),
        "Fails on": per_value(outcome.results.result.loc[records.index], RESULT_TITLES.get),
        "Reason": outcome.reasons,
    }
    return pd.DataFrame(columns)
