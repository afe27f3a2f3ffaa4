"""The look that the workbook's charts share."""

from xlsxwriter.chart import Chart
from xlsxwriter.worksheet import Worksheet

from msag.writing.workbook import NAVY

GRIDLINES = {"visible": True, "line": {"color": "#E3E6EA"}}


def insert_chart(sheet: Worksheet, row: int, chart: Chart, title: str) -> None:
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 1000, "height": 300})
    sheet.insert_chart(row, 0, chart, {"description": title})
