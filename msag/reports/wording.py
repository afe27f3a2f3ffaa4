"""The words that reports and the window share."""

import pandas as pd

from geocoder.gis.kinds import TITLES
from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from msag.compare.rates import BENCHMARK
from msag.compare.snapshot import County
from msag.diagnosis.causes import CAUSES
from msag.run import Run
from parsing.columnar.frames import choose, counted, per_value
from parsing.tables.columns import Columns, role_label

RESULT_TITLES = {
    "match": "Match",
    "name": "Street name",
    "zone": "Zone",
    "range": "Range",
    "parity": "Parity",
    "suffix": "Suffix",
    "block": "Block",
    "invalid": "Invalid",
    "skipped": "Skipped",
}
# Okabe and Ito's colours, which stay distinct under every kind of colour blindness.
RESULT_COLOURS = {
    "name": "#0072B2",
    "zone": "#E69F00",
    "range": "#CC79A7",
    "parity": "#56B4E9",
    "suffix": "#009E73",
    "block": "#D55E00",
    "invalid": "#8C8C8C",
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


def heading(column: str) -> str:
    """
    >>> heading("gis_esn"), heading("before_street")
    ('GIS ESN', 'Before street')
    """
    words = " ".join(
        word.upper() if word in _ACRONYMS else word for word in column.replace("odd_even", "odd/even").split("_")
    )
    return _HEADINGS.get(column, words[:1].upper() + words[1:])


def cause_title(cause: str) -> str:
    return CAUSES[cause].title if cause else ""


def for_people(table: pd.DataFrame) -> pd.DataFrame:
    """Replace codes with their titles, and column names with headings."""
    if "cause" in table:
        table = table.assign(cause=per_value(table.cause, cause_title))
    for name in {"result", "fails_on"} & set(table.columns):
        table = table.assign(**{name: per_value(table[name], RESULT_TITLES.get)})
    return table.rename(columns=heading)


def headline(run: Run) -> str:
    """Answer "are we at 98%?"."""
    rated = [each for each in run.comparisons.values() if each.rate.compared]
    short = [each for each in rated if not each.rate.meets()]
    if not rated:
        return "There are no records to compare."
    if not short:
        return f"Yes: {'every comparison' if len(rated) > 1 else rated[0].title} is at {BENCHMARK}% or better."
    if len(short) == 1:
        return f"Not yet: {short[0].title} is below {BENCHMARK}%."
    return f"Not yet: {len(short)} of {counted(len(rated), 'comparison')} are below {BENCHMARK}%."


def fix_list(run: Run) -> pd.DataFrame:
    """Return the fixes as they are listed, best first."""
    fixes = run.plan.fixes
    listed = fixes.assign(fix=fixes.index, confidence=choose(fixes.index, {"safe": fixes.safe}, "needs review"))
    rates = [f"{name}_{part}" for name in run.comparisons if name != run.plan.lead for part in ("recovered", "rate")]
    shown = [
        "fix",
        "action",
        "recovered",
        "rate_after",
        "confidence",
        "owner",
        "field",
        "old",
        "new",
        "features",
        "evidence",
    ]
    return listed[[*shown, *rates, "matched_after", "kind", "key"]].reset_index(drop=True)


def _column_rows(name: str, columns: Columns) -> list[tuple[str, str, str]]:
    return [(name, role_label(role), f"{header} ({columns.reasons[role]})") for role, header in columns.chosen.items()]


def layer_notes(gis: Gis, layer: Layer[Features]) -> list[str]:
    """Say what was made of a layer, beyond reading it."""
    notes = []
    if layer.abbreviated:
        notes.append(f"{layer.abbreviated:,} features have no legacy name, so their spelled-out name was abbreviated.")
    for reason, count in layer.features.inactive[~layer.active].value_counts().items():
        notes.append(f"{count:,} features take no part: {reason}.")
    if layer.unusable:
        notes.append(f"{layer.unusable:,} features have no usable geometry, so only their attributes are used.")
    if layer.from_areas:
        named = " and ".join("ESN" if field == "esn" else field for field in layer.from_areas)
        notes.append(
            f"The layer has no {named} of its own, so each feature takes it from {gis.layers['zones'].source}."
        )
    return notes


def gis_notes(gis: Gis) -> list[tuple[str, str, str]]:
    """Return (input, item, detail) for the standard, and for each layer's file, columns and remarks."""
    how = "chosen by you" if gis.files.profile else "recognized"
    rows = [("GIS", "Standard", f"{gis.profile.title} ({how})" if gis.profile else "The county's own columns")]
    for kind, layer in gis.layers.items():
        rows.append((TITLES[kind], "Read from", f"{layer.source}: {counted(len(layer.features), 'feature')}"))
        rows += [(TITLES[kind], "Note", note) for note in layer_notes(gis, layer)] + _column_rows(
            TITLES[kind], layer.columns
        )
    return rows


def input_notes(county: County) -> pd.DataFrame:
    """Record every input, the columns chosen, and what was left out."""
    rows = [("Comparisons", "Note", note) for note in county.left_out()]
    for kind, extract in county.extracts.items():
        for file in extract.files:
            rows.append((kind.upper(), "Read from", f"{file.path.name}: {file.form}, {counted(file.count, 'record')}"))
            rows += [(kind.upper(), "Note", note) for note in file.notes] + _column_rows(kind.upper(), file.columns)
        for problem, count in extract.records.problem[extract.records.problem != ""].value_counts().items():
            rows.append((kind.upper(), "Not compared", f"{counted(count, 'record')}: {CAUSES[problem].title.lower()}"))
    rows += gis_notes(county.gis)
    if "points_roads" in county.comparisons:
        rows.append(
            ("Comparisons", "Tolerances", f"Block {county.tolerances.block:g} m, side {county.tolerances.side:g} m")
        )
    return pd.DataFrame(rows, columns=["input", "item", "detail"])
