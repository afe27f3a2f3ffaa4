"""Results for scripts: a CSV file per comparison, the fixes, and a summary."""

import json
from functools import partial
from pathlib import Path

from msag.compare.terms import Comparison, Result
from msag.reports import crosschecks
from msag.reports.cases import case_table
from msag.reports.doubts import doubt_sentences
from msag.reports.failures import explanations
from msag.reports.fixes import fix_list
from msag.reports.records import record_table, to_investigate
from msag.run import Run
from msag.writing.delimited import write_csv, write_csv_in_parts
from msag.writing.files import write_text
from parsing.columnar.cores import give_back, side_by_side
from parsing.columnar.progress import Progress, silent

_SUMMARY = "summary.json"


def csv_paths(folder: Path) -> list[Path]:
    """Return every file that `write_csv_files` may write."""
    names = [*Comparison, *crosschecks.TITLES, "fixes", "investigate", "cases"]
    return [*(folder / f"{name}.csv" for name in names), folder / _SUMMARY]


def write_csv_files(folder: Path, run: Run, progress: Progress = silent) -> None:
    jobs = [partial(_write_records, folder / f"{comparison}.csv", run, comparison) for comparison in run.outcomes]
    jobs.append(partial(_write_lists, folder, run))
    give_back(run.snapshot.size)
    side_by_side(jobs, run.snapshot.size, "Writing the CSV files", progress)
    write_csv(folder / "investigate.csv", to_investigate(run))
    if run.cases:
        write_csv(folder / "cases.csv", case_table(run))
    summary = {comparison: _summary(run, comparison) for comparison in run.outcomes}
    write_text(folder / _SUMMARY, json.dumps(summary, indent=2) + "\n")


def _write_records(path: Path, run: Run, comparison: Comparison) -> None:
    outcome = run.outcomes[comparison]
    said = explanations(outcome, outcome.failures)
    index = outcome.records.index
    write_csv_in_parts(path, len(index), lambda rows: record_table(run, comparison, index[rows], said))


def _write_lists(folder: Path, run: Run) -> None:
    for name, table in {"fixes": fix_list(run), **crosschecks.crosscheck_tables(run)}.items():
        write_csv(folder / f"{name}.csv", table)


def _summary(run: Run, comparison: Comparison) -> dict[str, object]:
    outcome = run.outcomes[comparison]
    doubts = [doubt for doubt in run.doubts if doubt.concerns(comparison)]
    return {
        "rows": len(outcome.results),
        "rate": outcome.rate.value,
        "counts": {result: count for result, count in outcome.counts.items() if count or result is Result.MATCH},
        "excepted": len(outcome.excepted),
        "failing": outcome.open_failures.result.value_counts().to_dict(),
        "meets_benchmark": outcome.rate.meets(),
        "standardized_rate": outcome.standardized_rate.value,
        "uncompared": run.uncompared(comparison),
        "doubts": doubt_sentences(doubts),
    }
