"""The verdicts on proposed street names, in words and as a file."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from pathlib import Path

import pandas as pd

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.naming.conflicts import Conflict, Holder, Reservation, Rule, Used, Verdict, Vetted
from msag.naming.form import MOST_LETTERS, MOST_WORDS
from msag.writing.delimited import write_csv
from msag.writing.workbook import workbook
from parsing.columnar.frames import counted
from parsing.errors import InputError

VERDICT_COLORS = {Verdict.CLEAR.value: "#009E73", Verdict.CONFLICT.value: "#E69F00", Verdict.TAKEN.value: "#D55E00"}
_RULES = {
    Rule.NO_NAME: "It has no letter or digit, so it is no name.",
    Rule.TAKEN: "{other} is taken ({where}).",
    Rule.OTHER_TYPE: "Differs only by type from {other} ({where}).",
    Rule.OTHER_DIRECTION: "Differs only by direction from {other} ({where}).",
    Rule.OTHER_TYPE_AND_DIRECTION: "Differs only by type and direction from {other} ({where}).",
    Rule.OTHER_WORDING: "Could be taken for {other}, in other words ({where}).",
    Rule.SOUNDS_ALIKE: "Sounds like {other} ({where}).",
    Rule.HOLDS_DIRECTION: "Holds the direction {word}, which a call taker may not enter as part of the name.",
    Rule.HOLDS_TYPE: "Holds the street type {word}, which a call taker may take for the end of the name.",
    Rule.TOO_MANY_WORDS: f"Too long: more than {MOST_WORDS} words besides its type.",
    Rule.TOO_LONG: f"Too long: more than {MOST_LETTERS} letters besides its type.",
}
_HOLDERS = {
    Holder.ROADS: "roads",
    Holder.POINTS: "address points",
    Holder.MSAG: "MSAG",
    Holder.INACTIVE: "a road that is retired or not yet in use",
    Holder.ALIAS: "an alias of {}",
    Holder.RENAMING: "your new name for {}",
    Holder.CHANGE: "your change {}",
    Holder.REQUEST: "request {}",
    Holder.RESERVED: "reserved {}",
    Holder.LIST: "this list",
}
_NO_TYPE = "It has no street type yet."
_STYLES = {Verdict.CLEAR: "good", Verdict.CONFLICT: "label", Verdict.TAKEN: "bad"}
_WIDTHS = [32.0, 12.0, 110.0]
_LINE = 15  # points


def _where(used: Used) -> str:
    return ", ".join(_HOLDERS[holder].format(detail) for holder, detail in used.holders.items())


def conflict_text(conflict: Conflict) -> str:
    other = conflict.other
    about = {"other": other.name, "where": _where(other)} if other else {"word": conflict.word}
    return _RULES[conflict.rule].format(**about)


def reasons(vetted: Vetted) -> list[str]:
    return [*map(conflict_text, vetted.conflicts), *([_NO_TYPE] if vetted.lacks_type else [])]


def as_json(vetted: Vetted) -> dict[str, object]:
    conflicts = [
        {
            "rule": conflict.rule.value,
            "street": conflict.other.name if conflict.other else "",
            "sources": [holder.value for holder in conflict.other.holders] if conflict.other else [],
            "message": conflict_text(conflict),
        }
        for conflict in vetted.conflicts
    ]
    return {"name": vetted.name, "verdict": vetted.verdict.value, "conflicts": conflicts}


def verdict_table(names: Sequence[Vetted]) -> pd.DataFrame:
    rows = [(each.name, each.verdict.value, " ".join(reasons(each))) for each in names]
    return pd.DataFrame(rows, columns=["name", "verdict", "conflicts"], dtype="str")


def reservation_table(reserved: Sequence[Reservation]) -> pd.DataFrame:
    rows = [(each.name, each.day.isoformat(), each.note) for each in reserved]
    return pd.DataFrame(rows, columns=["name", "reserved", "note"], dtype="str")


def tally(names: Sequence[Vetted]) -> str:
    counts = Counter(each.verdict for each in names)
    titles = {Verdict.CLEAR: "clear", Verdict.CONFLICT: "in conflict", Verdict.TAKEN: "taken"}
    parts = [f"{counts[verdict]:,} {title}" for verdict, title in titles.items() if counts[verdict]]
    return f"{counted(len(names), 'name')}: {', '.join(parts)}."


def basis(snapshot: Snapshot) -> str:
    """Say what the names were vetted against, since a verdict of clear means no more than that."""
    titles = {Source.ROADS: "the roads", Source.POINTS: "the address points", Source.MSAG: "the MSAG"}
    read = [title for source, title in titles.items() if snapshot.has(source)]
    lacking = "" if snapshot.has(Source.MSAG) else " No MSAG was given, so a name that only it has would pass."
    own = "your changes and requests, the reserved names and each other"
    return f"Vetted against {', '.join(read)}, the aliases, {own}.{lacking}"


def require_format(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path.name} must end in .xlsx or .csv.")


def _lines(vetted: Vetted) -> int:
    """Count the lines of a name's row, since not every spreadsheet fits a row to its text."""
    of_name = len(vetted.name) // int(_WIDTHS[0]) + 1
    return max(of_name, sum(len(reason) // int(_WIDTHS[2]) + 1 for reason in reasons(vetted)))


def write_verdicts(path: Path, names: Sequence[Vetted], against: str, county: str = "") -> None:
    """``against`` is their `basis`."""
    require_format(path)
    if path.suffix.lower() == ".csv":
        write_csv(path, verdict_table(names))
        return
    with workbook(path) as book:
        book.running_head = county
        sheet = book.add_page("Street names", _WIDTHS)
        sheet.write_string(0, 0, "Proposed street names", book.style("title"))
        sheet.write_string(1, 0, f"{county} {date.today()}. {tally(names)}".strip())
        sheet.write_string(2, 0, against, book.style("note"))
        sheet.write_row(4, 0, ["Name", "Verdict", "Why"], book.style("header"))
        sheet.repeat_rows(4)
        for row, each in enumerate(names, 5):
            sheet.set_row(row, _LINE * _lines(each))
            sheet.write_string(row, 0, each.name, book.style("wrapped", "ruled"))
            sheet.write_string(row, 1, each.verdict.capitalize(), book.style("wrapped", "ruled", _STYLES[each.verdict]))
            sheet.write_string(row, 2, "\n".join(reasons(each)), book.style("wrapped", "ruled"))
