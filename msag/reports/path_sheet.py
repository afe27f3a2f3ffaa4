"""The match report's second sheet: the fixes that reach 98% soonest."""

import pandas as pd
from xlsxwriter.chart import Chart

from msag.compare.rates import BENCHMARK
from msag.fixes.plan import Plan
from msag.reports.charts import GRIDLINES, insert_chart
from msag.reports.fixes import verdict
from msag.reports.wording import COMPARISON_TITLES, for_people
from msag.run import Run
from msag.writing.workbook import GREY, NAVY, RED, Workbook

_NAME = f"Path to {BENCHMARK}%"
_WIDTHS = {
    "fix": 6.0, "action": 78, "recovered": 11, "rate_after": 10, "benchmark": 11, "confidence": 13, "owner": 13,
    "old": 24, "new": 24, "evidence": 90,
}  # fmt: skip
_COLUMN = {name: at for at, name in enumerate(_WIDTHS)}
_LAST_PRINTED = _COLUMN["owner"]
_USUAL_FIXES = 200
_MOST_FIXES = 2000  # are listed, where it takes more than the usual number to reach the benchmark
_CHART_ROW = 4
_TABLE_ROW = 20


def add_path(book: Workbook, run: Run, fixes: pd.DataFrame) -> None:
    plan = run.plan
    title = COMPARISON_TITLES[plan.lead]
    note = (
        f"Rates are for {title}, with each fix added to those above it; no record is counted twice. "
        f"'All fixes' lists all {len(plan.fixes):,}, and 'To investigate' what no edit can cure."
    )
    sheet = book.add_page(_NAME, list(_WIDTHS.values()))
    sheet.write_string(0, 0, f"The path to {BENCHMARK}%", book.style("title"))
    sheet.merge_range(1, 0, 1, _LAST_PRINTED, verdict(run), book.style("heading", "wrapped"))
    sheet.set_row(1, 36)  # two lines
    sheet.write_string(2, 0, note, book.style("note"))

    shown = _last_shown(plan)
    taken = [number for number in plan.path if number <= shown]
    today = pd.DataFrame([{"fix": 0, "action": "Today", "rate_after": plan.today[plan.lead].shown}])
    table = pd.concat([today, fixes[fixes["fix"].isin(taken)]], ignore_index=True).astype({"rate_after": float})
    table = table.assign(benchmark=BENCHMARK / 100)[list(_WIDTHS)]
    sheet.set_row(_TABLE_ROW, 32)
    styles = {"Fix": "whole", "Rate after": "rate", "Benchmark": "rate note center"}
    last = book.put(sheet, _TABLE_ROW, for_people(table), styles) - 1
    sheet.autofilter(_TABLE_ROW, 0, last, len(table.columns) - 1)
    sheet.print_area(0, 0, last, _LAST_PRINTED)
    sheet.repeat_rows(_TABLE_ROW)
    if plan.crossing and plan.crossing <= shown:
        reached = plan.steps[plan.lead].rate[plan.crossing]
        row = _TABLE_ROW + 2 + taken.index(plan.crossing)
        sheet.write_number(row, _COLUMN["rate_after"], reached, book.style("rate", "good"))
    insert_chart(sheet, _CHART_ROW, _chart(book, plan, shown, last), f"{title} after each fix")


def _last_shown(plan: Plan) -> int:
    """List no fix after the last that helps the lead comparison."""
    steps = plan.steps[plan.lead]
    last_helping = int(steps.index[steps.recovered > 0].to_numpy().max(initial=0))
    return min(last_helping, max(_USUAL_FIXES, min(plan.crossing or 0, _MOST_FIXES)))


def _chart(book: Workbook, plan: Plan, shown: int, last_row: int) -> Chart:
    chart = book.book.add_chart({"type": "scatter", "subtype": "straight"})
    lines = {
        _COLUMN["rate_after"]: {"color": NAVY, "width": 2.25},
        _COLUMN["benchmark"]: {"color": RED, "width": 1.25, "dash_type": "dash"},
    }
    for column, line in lines.items():
        series = {
            "name": [_NAME, _TABLE_ROW, column],
            "categories": [_NAME, _TABLE_ROW + 1, 0, last_row, 0],
            "values": [_NAME, _TABLE_ROW + 1, column, last_row, column],
        }
        chart.add_series(series | {"line": line})
    today_rounded_down = int((plan.today[plan.lead].shown or 0) * 50) / 50  # to an even percentage
    chart.set_y_axis({"num_format": "0%", "min": min(today_rounded_down, 0.96), "max": 1, "major_gridlines": GRIDLINES})
    title = "Fix, leaving out the rejected" if plan.rejected else "Fixes applied"
    name = {"name": title, "name_font": {"bold": False, "color": GREY}}
    chart.set_x_axis(name | {"min": 0, "max": max(shown, 1), "num_format": "0"})
    chart.set_legend({"position": "right"})
    return chart
