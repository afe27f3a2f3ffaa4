"""The match report's first sheet: are we at 98%, and where are the failures?"""

import pandas as pd
from xlsxwriter.worksheet import Worksheet

from msag.compare.rates import BENCHMARK, Rate
from msag.outcome import Outcome
from msag.reports.charts import GRIDLINES, insert_chart
from msag.reports.doubts import DOUBTS_TITLE, doubt_sentences
from msag.reports.fixes import verdict
from msag.reports.inputs import left_out
from msag.reports.values import esn_text
from msag.reports.wording import COMPARISON_TITLES, RESULT_COLOURS, RESULT_TITLES, for_people, headline
from msag.run import Run
from msag.writing.workbook import Workbook
from parsing.dates import moment_words
from parsing.errors import in_window
from resources import VERSION

PLACE_TITLES = {"community": "Community", "esn": "ESN"}
_NAME = "Summary"
_WIDTHS = [24, *[12.5] * 11]
_PLACES_SHOWN = 15
_DOUBTS_ROW = 5
_LETTERS_IN_A_LINE = 160
_LINE_HEIGHT = 15
_CHART_ROWS = 17
_MEETS = f"At {BENCHMARK}%?"
_LENIENT = "Rate if spelling were standard*"


def add_summary(book: Workbook, run: Run, county: str) -> None:
    sheet = book.add_page(_NAME, _WIDTHS)
    _write_answer(book, sheet, run, county)
    below = _write_doubts(book, sheet, run)
    below = _write_rates(book, sheet, run, top=below)
    below = _write_results(book, sheet, run, top=below + 3)
    sheet.set_h_pagebreaks([below + _CHART_ROWS])
    _write_places(book, sheet, run.outcomes[run.plan.lead], top=below + _CHART_ROWS + 1)


def place_rates(outcome: Outcome, by: str) -> pd.DataFrame:
    """Return the rate in each ``community`` or ``esn``, as it is listed."""
    places = outcome.breakdown(by)
    names = esn_text(places.place) if by == "esn" else places.place
    return places.assign(place=names.replace("", "(blank)"))[["place", "rate", "failed", "compared"]]


def _write_answer(book: Workbook, sheet: Worksheet, run: Run, county: str) -> None:
    answer = headline(run)
    when = f"Run on {moment_words(run.started)} by MSAG Sync {VERSION}."
    sheet.write_string(0, 0, ": ".join(filter(None, [county, f"Are we at {BENCHMARK}%?"])), book.style("title"))
    sheet.write_string(1, 0, answer.sentence, book.style("heading", "good" if answer.is_yes else "bad"))
    sheet.write_string(2, 0, verdict(run))
    sheet.write_string(3, 0, f"{when} {' '.join(left_out(run.snapshot))}", book.style("note"))


def _write_doubts(book: Workbook, sheet: Worksheet, run: Run) -> int:
    sentences = list(map(in_window, doubt_sentences(run.doubts)))  # its reader may never use the command line
    if not sentences:
        return _DOUBTS_ROW
    sheet.write_string(_DOUBTS_ROW, 0, DOUBTS_TITLE, book.style("heading", "bad"))
    for row, sentence in enumerate(sentences, _DOUBTS_ROW + 1):
        sheet.merge_range(row, 0, row, len(_WIDTHS) - 1, "", book.style("wrapped"))
        sheet.write_string(row, 0, sentence, book.style("wrapped"))
        sheet.set_row(row, _LINE_HEIGHT * (len(sentence) // _LETTERS_IN_A_LINE + 1))
    return _DOUBTS_ROW + len(sentences) + 2


def _write_rates(book: Workbook, sheet: Worksheet, run: Run, top: int) -> int:
    rates = [outcome.rate for outcome in run.outcomes.values()]
    table = {
        "Comparison": [COMPARISON_TITLES[comparison] for comparison in run.outcomes],
        "Match rate": pd.array([rate.shown for rate in rates], "Float64"),
        _MEETS: "",
        "Records short": [rate.shortfall for rate in rates],
        "Records compared": [rate.compared for rate in rates],
        _LENIENT: pd.array([outcome.standardized_rate.shown for outcome in run.outcomes.values()], "Float64"),
    }
    sheet.set_row(top, 48)
    styles = {"Match rate": "rate heading", _LENIENT: "rate note", _MEETS: "center"}
    below = book.put(sheet, top, pd.DataFrame(table), styles)
    for row, (comparison, outcome) in enumerate(run.outcomes.items(), top + 1):
        style = book.style("good" if run.meets(comparison) else "bad", "center")
        sheet.write_string(row, list(table).index(_MEETS), yes_or_no(outcome.rate, run.meets(comparison)), style)
        sheet.set_row(row, 20)
    note = "* With standardized spelling and aliases. For information only: carriers' systems need the strict match."
    sheet.write_string(below, 0, note, book.style("note"))
    return below


def yes_or_no(rate: Rate, meets: bool) -> str:
    if not rate.compared:
        return "No records"
    if meets:
        return "Yes"
    return "Cannot tell" if rate.meets() else "No"


def _write_results(book: Workbook, sheet: Worksheet, run: Run, top: int) -> int:
    rows = [
        {
            "Comparison": COMPARISON_TITLES[comparison],
            **{RESULT_TITLES[result]: count for result, count in outcome.open_counts.items()},
            "Excepted": len(outcome.excepted),
            "All rows": len(outcome.results),
        }
        for comparison, outcome in run.outcomes.items()
    ]
    sheet.write_string(top - 1, 0, "Records by result", book.style("heading"))
    sheet.set_row(top, 32)
    below = book.put(sheet, top, pd.DataFrame(rows))
    chart = book.book.add_chart({"type": "bar", "subtype": "stacked"})
    for result, colour in RESULT_COLOURS.items():
        column = list(rows[0]).index(RESULT_TITLES[result])
        series = {
            "name": [_NAME, top, column],
            "categories": [_NAME, top + 1, 0, below - 1, 0],
            "values": [_NAME, top + 1, column, below - 1, column],
        }
        chart.add_series(series | {"fill": {"color": colour}, "gap": 60})
    chart.set_y_axis({"reverse": True})
    chart.set_x_axis({"num_format": "#,##0", "major_gridlines": GRIDLINES})
    chart.set_legend({"position": "bottom"})
    insert_chart(sheet, below + 1, chart, "Failed records, by what they fail on")
    return below


def _write_places(book: Workbook, sheet: Worksheet, lead: Outcome, top: int) -> None:
    for left, by, noun in ((0, "community", "community"), (6, "esn", "ESN")):
        places = place_rates(lead, by).rename(columns={"place": PLACE_TITLES[by]})
        sheet.write_string(top - 1, left, f"{COMPARISON_TITLES[lead.comparison]}, by {noun}", book.style("heading"))
        below = book.put(sheet, top, for_people(places.head(_PLACES_SHOWN)), {"Rate": "rate"}, left)
        unlisted = len(places) - _PLACES_SHOWN
        others = f"{unlisted:,} more, and the other" if unlisted > 0 else "The other"
        sheet.write_string(below, left, f"{others} comparisons: see 'By community and ESN'.", book.style("note"))
