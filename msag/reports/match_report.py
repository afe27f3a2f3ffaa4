"""The match report: the coordinator's working copy of every failure and fix, telephone numbers included."""

from pathlib import Path

import pandas as pd

from msag.compare.terms import Comparison, Result, Source
from msag.reports import crosschecks
from msag.reports.cases import add_cases
from msag.reports.fixes import fix_list
from msag.reports.inputs import Note, input_notes
from msag.reports.movements import add_movements
from msag.reports.path_sheet import add_path
from msag.reports.records import record_table, to_investigate
from msag.reports.summary_sheet import PLACE_TITLES, add_summary, place_rates
from msag.reports.wording import COMPARISON_TITLES, for_people, heading
from msag.run import Run
from msag.writing.workbook import Workbook, workbook
from parsing.columnar.progress import Progress, portion, silent

_FAILURE_COLUMNS = [
    *("row", "result"),
    *("phone", "feature_id", "number", "suffix", "street", "unit", "low", "high", "odd_even", "community", "esn"),
    *("gis_street", "gis_range", "gis_community", "gis_esn"),
    *("cause", "suggestion", "owner", "fixes", "explanation", "not_on_roads", "candidates", "evidence"),
    *("exception", "gis_id", "file", "line"),
]
_SKIPPED_COLUMNS = {
    "row": "int64", "phone": "str", "feature_id": "str", "street": "str", "cause": "str", "explanation": "str",
    "file": "str", "line": "Int64",
}  # fmt: skip


def write_match_report(path: Path, run: Run, progress: Progress = silent, county: str = "") -> None:
    with workbook(path, portion(progress, 0.3, 1)) as book:
        fixes = fix_list(run)
        book.running_head = " · ".join(filter(None, ["Match report", county, f"{run.started:%Y-%m-%d}"]))
        add_summary(book, run, county)
        add_path(book, run, fixes)
        skipped = _add_failures(book, run, portion(progress, 0, 0.3))
        add_movements(book, run)
        add_cases(book, run)
        book.add_table("To investigate", for_people(to_investigate(run)))
        _add_fixes(book, run, fixes)
        for name, table in crosschecks.crosscheck_tables(run).items():
            book.add_table(crosschecks.TITLES[name], for_people(table))
        book.add_table("By community and ESN", for_people(_all_places(run)), {"Rate": "rate"})
        book.add_table("Skipped", for_people(skipped))
        book.add_table("Inputs", for_people(pd.DataFrame(input_notes(run.snapshot), columns=Note._fields, dtype="str")))


def _add_failures(book: Workbook, run: Run, progress: Progress) -> pd.DataFrame:
    """Add a sheet of each comparison's failures, and return the rows that were skipped, once for each source."""
    skipped: dict[Source, pd.DataFrame] = {}
    for done, (comparison, outcome) in enumerate(run.outcomes.items()):
        progress("Laying out the workbook", done / len(run.outcomes))
        table = record_table(run, comparison, outcome.failures.index).filter(_FAILURE_COLUMNS)
        is_skipped = table["result"] == Result.SKIPPED
        book.add_table(COMPARISON_TITLES[comparison], for_people(_without_blank_columns(table[~is_skipped])))
        skipped.setdefault(comparison.source, _skipped(comparison, table[is_skipped]))
    return pd.concat(skipped.values(), ignore_index=True)


def _without_blank_columns(table: pd.DataFrame) -> pd.DataFrame:
    blank = [name for name in table.columns if table[name].dtype == "str" and (table[name] == "").all()]
    return table.drop(columns=blank) if len(table) else table


def _skipped(comparison: Comparison, rows: pd.DataFrame) -> pd.DataFrame:
    shown = rows.reindex(columns=list(_SKIPPED_COLUMNS)).astype(_SKIPPED_COLUMNS)
    return shown.assign(input=comparison.source.upper())[["input", *_SKIPPED_COLUMNS]]


def _add_fixes(book: Workbook, run: Run, fixes: pd.DataFrame) -> None:
    rates = ["rate_after", *(f"{comparison}_rate" for comparison in run.outcomes)]
    listed = for_people(fixes.drop(columns=["matched_after", "kind", "key"]))
    book.add_table("All fixes", listed, {heading(name): "rate" for name in rates})


def _all_places(run: Run) -> pd.DataFrame:
    tables = [
        place_rates(outcome, by).assign(comparison=COMPARISON_TITLES[comparison], by=title)
        for comparison, outcome in run.outcomes.items()
        for by, title in PLACE_TITLES.items()
    ]
    return pd.concat(tables, ignore_index=True)[["comparison", "by", "place", "rate", "failed", "compared"]]
