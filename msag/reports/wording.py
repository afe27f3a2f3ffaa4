"""The titles and headings that reports and the window share."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from msag.compare.rates import BENCHMARK
from msag.compare.terms import Comparison, Result
from msag.reports.causes import cause_title
from msag.run import Run
from parsing.columnar.frames import counted, per_value

COMPARISON_TITLES: Mapping[str, str] = {
    Comparison.ALI_ROADS: "ALI to roads",
    Comparison.ALI_POINTS: "ALI to points",
    Comparison.MSAG_ROADS: "MSAG to roads",
    Comparison.POINTS_ROADS: "Points to roads",
}
RESULT_TITLES: Mapping[str, str] = {
    Result.MATCH: "Match",
    Result.NAME: "Street name",
    Result.ZONE: "Zone",
    Result.RANGE: "Range",
    Result.PARITY: "Parity",
    Result.SUFFIX: "Suffix",
    Result.BLOCK: "Block",
    Result.INVALID: "Invalid",
    Result.SKIPPED: "Skipped",
}
ZONE_TITLES = {"community": "community", "esn": "ESN"}
# Okabe and Ito's colours, which stay distinct under every kind of colour blindness.
RESULT_COLOURS: Mapping[str, str] = {
    Result.NAME: "#0072B2",
    Result.ZONE: "#E69F00",
    Result.RANGE: "#CC79A7",
    Result.PARITY: "#56B4E9",
    Result.SUFFIX: "#009E73",
    Result.BLOCK: "#D55E00",
    Result.INVALID: "#8C8C8C",
}
_HEADINGS = {
    "result": "Fails on",
    "phone": "Telephone",
    "esn": "ESN",
    "odd_even": "Odd/even",
    "owner": "Who must fix it",
    "explanation": "Why",
    "fixes": "Cured by fix",
    "gis_id": "GIS feature",
    "feature_id": "Feature ID",
    "not_on_roads": "Numbers not on the roads",
    "rate_after": "Rate after",
    "recovered": "Records recovered",
    "advice": "What to do",
    "action": "Action",
    "other": "Overlaps",
    "old": "Old value",
    "new": "New value",
}
_ACRONYMS = {"gis", "esn", "ali", "msag", "id", "psap", "ems"}


class Headline(NamedTuple):
    """The answer to "are we at 98%?"."""

    is_yes: bool
    sentence: str


def heading(column: str) -> str:
    """
    >>> heading("gis_esn"), heading("before_street")
    ('GIS ESN', 'Before street')
    """
    words = column.replace("odd_even", "odd/even").split("_")
    text = " ".join(word.upper() if word in _ACRONYMS else word for word in words)
    return _HEADINGS.get(column, text[:1].upper() + text[1:])


def for_people(table: pd.DataFrame) -> pd.DataFrame:
    """Replace codes with their titles, and column names with headings."""
    if "cause" in table:
        table = table.assign(cause=per_value(table["cause"], cause_title))
    for name in {"result", "fails_on"} & set(table.columns):
        table = table.assign(**{name: per_value(table[name], RESULT_TITLES.get)})
    return table.rename(columns=heading)


def uncompared_fields(run: Run, comparisons: Iterable[Comparison]) -> str:
    """Name the zone fields that an extract has, and that some comparisons leave out; "" if there are none."""
    roles = {role for comparison in comparisons for role in run.uncompared(comparison)}
    return " or the ".join(title for role, title in ZONE_TITLES.items() if role in roles)


def headline(run: Run) -> Headline:
    rated = [name for name, outcome in run.outcomes.items() if outcome.rate.compared]
    short = [name for name in rated if not run.outcomes[name].rate.meets()]
    if not rated:
        return Headline(False, "There are no records to compare.")
    if not short and (fields := uncompared_fields(run, rated)):
        return Headline(
            False, f"Cannot tell: the rates are {BENCHMARK}% or better, but without comparing the {fields}."
        )
    if not short:
        subject = "every comparison" if len(rated) > 1 else COMPARISON_TITLES[rated[0]]
        return Headline(True, f"Yes: {subject} is at {BENCHMARK}% or better.")
    if len(short) == 1:
        return Headline(False, f"Not yet: {COMPARISON_TITLES[short[0]]} is below {BENCHMARK}%.")
    return Headline(False, f"Not yet: {len(short)} of {counted(len(rated), 'comparison')} are below {BENCHMARK}%.")
