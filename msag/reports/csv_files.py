"""Results for scripts: a CSV file per comparison, the fixes, and a summary."""

import json
from pathlib import Path

from msag.compare.crosschecks import TITLES as CROSSCHECK_TITLES
from msag.compare.rules import COMPARISONS
from msag.reports.wording import fix_list
from msag.run import Run
from msag.writing.files import write_csv, write_csv_in_parts, write_text
from parsing.columnar.progress import Progress, silent


def csv_paths(folder: Path) -> list[Path]:
    """Return every file that `write_csv_files` may write."""
    return [folder / f"{name}.csv" for name in (*COMPARISONS, *CROSSCHECK_TITLES, "fixes", "investigate")] + [
        folder / "summary.json"
    ]


def _write_records(path: Path, run: Run, name: str) -> None:
    index = run.comparisons[name].records.index
    write_csv_in_parts(path, len(index), lambda rows: run.table(name, index[rows]))


def write_csv_files(folder: Path, run: Run, progress: Progress = silent) -> None:
    for done, name in enumerate(run.comparisons):
        progress(f"Writing {name}.csv", done / len(run.comparisons))
        _write_records(folder / f"{name}.csv", run, name)
    for name, table in {"fixes": fix_list(run), "investigate": run.to_investigate(), **run.crosschecks}.items():
        write_csv(folder / f"{name}.csv", table)
    summary = {
        name: {
            "rows": len(each.results),
            "rate": each.rate.value,
            "counts": {result: count for result, count in each.counts.items() if count or result == "match"},
            "excepted": len(each.excepted),
            "meets_benchmark": each.rate.meets(),
            "standardized_rate": each.standardized_rate.value,
        }
        for name, each in run.comparisons.items()
    }
    write_text(folder / "summary.json", json.dumps(summary, indent=2) + "\n")
