"""The match report: the workbook that a coordinator hands to the state 911 office."""

from pathlib import Path
from typing import Any

import pandas as pd

from msag.compare.crosschecks import TITLES as CROSSCHECK_TITLES
from msag.compare.rates import BENCHMARK
from msag.compare.rules import COMPARISONS
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES, fix_list, for_people, headline, input_notes
from msag.run import Run
from msag.writing.workbook import GREY, NAVY, RED, Workbook, workbook
from parsing.columnar.progress import Progress, portion, silent
from resources import VERSION

_PLACES_ON_SUMMARY = 15
_FIXES_ON_PATH = 200
_RECORD_COLUMNS = [
    "phone",
    "feature_id",
    "number",
    "suffix",
    "street",
    "unit",
    "low",
    "high",
    "odd_even",
    "community",
    "esn",
]
_GIS_COLUMNS = ["gis_street", "gis_range", "gis_community", "gis_esn"]
_FAILURE_COLUMNS = [
    "row", "result", *_RECORD_COLUMNS, *_GIS_COLUMNS, "cause", "suggestion", "owner", "fixes", "explanation",
    "not_on_roads", "candidates", "evidence", "exception", "gis_id", "file", "line",
]  # fmt: skip


def write_match_report(path: Path, run: Run, progress: Progress = silent) -> None:
    with workbook(path, portion(progress, 0.3, 1)) as book:
        _summary(book, run)
        _path(book, run)
        skipped = []
        for done, (name, comparison) in enumerate(run.comparisons.items()):
            progress("Laying out the workbook", 0.3 * done / len(run.comparisons))
            table = run.table(name, comparison.failures.index).filter(_FAILURE_COLUMNS)
            failed = table[table.result != "skipped"]
            unused = [
                column
                for column in failed
                if len(failed) and failed[column].dtype == "str" and (failed[column] == "").all()
            ]
            book.add_table(comparison.title, for_people(failed.drop(columns=unused)))
            if name != "ali_points" or "ali_roads" not in run.comparisons:
                shown = table[table.result == "skipped"].reindex(
                    columns=["row", "phone", "feature_id", "street", "cause", "explanation", "file", "line"]
                )
                skipped.append(
                    shown.astype({"line": "Int64", "phone": "str", "feature_id": "str", "file": "str"}).assign(
                        input=comparison.source.upper()
                    )
                )
        book.add_table("To investigate", for_people(run.to_investigate()))
        fixes = fix_list(run).drop(columns=["matched_after", "kind", "key"])
        book.add_table(
            "All fixes",
            for_people(fixes),
            {title: "rate" for title in for_people(fixes) if "rate" in title.lower()},
        )
        for name, table in run.crosschecks.items():
            book.add_table(CROSSCHECK_TITLES[name], for_people(table))
        book.add_table("By community and ESN", for_people(_all_places(run)), {"Rate": "rate"})
        book.add_table("Skipped", for_people(pd.concat(skipped, ignore_index=True).set_index("input").reset_index()))
        book.add_table("Inputs", for_people(input_notes(run.county)))


def _summary(book: Workbook, run: Run) -> None:
    sheet = book.add_page("Summary", [24, *[12.5] * 11])
    comparisons = list(run.comparisons.values())
    sheet.write_string(0, 0, f"Are we at {BENCHMARK}%?", book.style("title"))
    sheet.write_string(1, 0, headline(run), book.style("heading", "good" if headline(run).startswith("Yes") else "bad"))
    sheet.write_string(2, 0, run.plan.verdict())
    sheet.write_string(
        3,
        0,
        f"Run on {run.started:%B %d, %Y at %H:%M} by MSAG Sync {VERSION}. {' '.join(run.county.left_out())}",
        book.style("note"),
    )

    rates = pd.DataFrame(
        {
            "Comparison": [each.title for each in comparisons],
            "Match rate": pd.array([each.rate.shown for each in comparisons], "Float64"),
            f"At {BENCHMARK}%?": "",
            "Records short": [each.rate.shortfall for each in comparisons],
            "Records compared": [each.rate.compared for each in comparisons],
            "Rate if spelling were standard*": pd.array(
                [each.standardized_rate.shown for each in comparisons], "Float64"
            ),
        }
    )
    sheet.set_row(5, 48)
    below = book.put(
        sheet,
        5,
        rates,
        {
            "Match rate": "rate heading",
            "Rate if spelling were standard*": "rate note",
            f"At {BENCHMARK}%?": "center",
        },
    )
    for row, each in enumerate(comparisons, 6):
        answer = "Yes" if each.rate.meets() else "No" if each.rate.compared else "No records"
        sheet.write_string(row, 2, answer, book.style("good" if each.rate.meets() else "bad", "center"))
        sheet.set_row(row, 20)
    note = "* With standardized spelling and aliases. For information only: carriers' systems need the strict match."
    sheet.write_string(below, 0, note, book.style("note"))

    top = below + 3
    sheet.write_string(top - 1, 0, "Records by result", book.style("heading"))
    counts = pd.DataFrame(
        [
            {
                "Comparison": each.title,
                **{RESULT_TITLES[r]: n for r, n in each.counts.items()},
                "All rows": len(each.results),
                "Of which excepted": len(each.excepted),
            }
            for each in comparisons
        ]
    )
    sheet.set_row(top, 32)
    below = book.put(sheet, top, counts)
    chart = book.book.add_chart({"type": "bar", "subtype": "stacked"})
    for result, colour in RESULT_COLOURS.items():
        at = list(counts.columns).index(RESULT_TITLES[result])
        chart.add_series(
            {
                "name": ["Summary", top, at],
                "categories": ["Summary", top + 1, 0, below - 1, 0],
                "values": ["Summary", top + 1, at, below - 1, at],
                "fill": {"color": colour},
                "gap": 60,
            }
        )
    chart.set_y_axis({"reverse": True})
    chart.set_x_axis({"num_format": "#,##0", "major_gridlines": {"visible": True, "line": {"color": "#E3E6EA"}}})
    chart.set_legend({"position": "bottom"})
    _insert(sheet, below + 1, chart, "Failed records, by what they fail on")

    top = below + 18
    sheet.set_h_pagebreaks([top - 1])
    lead = run.comparisons[run.plan.lead]
    for left, by, title in ((0, "community", "Community"), (6, "esn", "ESN")):
        places = _places(run, lead.name, by).rename(columns={"place": title})
        sheet.write_string(top - 1, left, f"{lead.title}, by {title if by == 'esn' else by}", book.style("heading"))
        end = book.put(sheet, top, for_people(places.head(_PLACES_ON_SUMMARY)), {"Rate": "rate"}, left)
        more = (
            f"{len(places) - _PLACES_ON_SUMMARY:,} more, and the other"
            if len(places) > _PLACES_ON_SUMMARY
            else "The other"
        )
        sheet.write_string(end, left, f"{more} comparisons: see 'By community and ESN'.", book.style("note"))


def _insert(sheet: Any, row: int, chart: Any, title: str) -> None:
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 1000, "height": 300})
    sheet.insert_chart(row, 0, chart, {"description": title})


def _places(run: Run, name: str, by: str) -> pd.DataFrame:
    places = run.comparisons[name].breakdown(by).rename(columns={by: "place"})
    return places.assign(place=places.place.replace("", "(blank)"))[["place", "rate", "failed", "compared"]]


def _all_places(run: Run) -> pd.DataFrame:
    tables = [
        _places(run, name, by).assign(comparison=COMPARISONS[name], by=title)
        for name in run.comparisons
        for by, title in (("community", "Community"), ("esn", "ESN"))
    ]
    return pd.concat(tables, ignore_index=True)[["comparison", "by", "place", "rate", "failed", "compared"]]


def _path(book: Workbook, run: Run) -> None:
    name, plan = f"Path to {BENCHMARK}%", run.plan
    sheet = book.add_page(name, [6, 78, 11, 10, 11, 13, 13, 24, 24, 90])
    sheet.write_string(0, 0, f"The path to {BENCHMARK}%", book.style("title"))
    sheet.write_string(1, 0, plan.verdict(), book.style("heading"))
    helping = plan.fixes.index[plan.fixes.recovered > 0]
    shown = min(helping.max() if len(helping) else 0, max(_FIXES_ON_PATH, min(plan.crossing or 0, 10 * _FIXES_ON_PATH)))
    note = f"Rates are for {COMPARISONS[plan.lead]}, with each fix added to those above it; no record is counted twice."
    sheet.write_string(
        2,
        0,
        f"{note} 'All fixes' lists all {len(plan.fixes):,}, and 'To investigate' what no edit can cure.",
        book.style("note"),
    )
    fixes = fix_list(run).head(shown)
    today = pd.DataFrame([{"fix": 0, "action": "Today", "rate_after": plan.today[plan.lead].shown}])
    table = pd.concat([today, fixes], ignore_index=True).assign(benchmark=BENCHMARK / 100).astype({"rate_after": float})
    table = table[
        ["fix", "action", "recovered", "rate_after", "benchmark", "confidence", "owner", "old", "new", "evidence"]
    ]
    top = 20
    sheet.set_row(top, 32)
    below = book.put(
        sheet, top, for_people(table), {"Fix": "whole", "Rate after": "rate", "Benchmark": "rate note center"}
    )
    sheet.autofilter(top, 0, below - 1, len(table.columns) - 1)
    sheet.print_area(0, 0, below - 1, 6)
    if plan.crossing and plan.crossing <= shown:
        sheet.write_number(top + 1 + plan.crossing, 3, plan.fixes.rate_after[plan.crossing], book.style("rate", "good"))
    chart = book.book.add_chart({"type": "scatter", "subtype": "straight"})
    for column, line in (
        (3, {"color": NAVY, "width": 2.25}),
        (4, {"color": RED, "width": 1.25, "dash_type": "dash"}),
    ):
        chart.add_series(
            {
                "name": [name, top, column],
                "categories": [name, top + 1, 0, below - 1, 0],
                "values": [name, top + 1, column, below - 1, column],
                "line": line,
            }
        )
    lowest = min(int((plan.today[plan.lead].shown or 0) * 50) / 50, 0.96)
    chart.set_y_axis(
        {
            "num_format": "0%",
            "min": lowest,
            "max": 1,
            "major_gridlines": {"visible": True, "line": {"color": "#E3E6EA"}},
        }
    )
    chart.set_x_axis(
        {
            "name": "Fixes applied",
            "name_font": {"bold": False, "color": GREY},
            "min": 0,
            "max": max(int(shown), 1),
            "num_format": "0",
        }
    )
    chart.set_legend({"position": "right"})
    _insert(sheet, 4, chart, f"{COMPARISONS[plan.lead]} after each fix")
