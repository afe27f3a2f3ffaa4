"""Renames and annexations in words."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from msag.changes.edits import Action, Edit, Field
from msag.compare.terms import Source
from msag.reports.values import esn_text, range_text
from msag.ripples.scope import Scope
from parsing.columnar.frames import counted, phrase
from parsing.house_numbers import written_numbers

MOST_NAMED = 5  # in a sentence; the rest are counted
SOURCES = {Source.ROADS: "the roads", Source.POINTS: "the points", Source.MSAG: "the MSAG", Source.ALI: "the ALI"}
_RECORDS = {Source.ROADS: "segment", Source.POINTS: "point", Source.MSAG: "MSAG row", Source.ALI: "ALI record"}


class RenameRemarks(NamedTuple):
    namesake_in: list[str] | None
    """The communities in which the new name is in use already; None if it is not in use."""
    alike: list[str]
    across: list[str]
    """The communities whose side of the road is renamed too."""
    unranged: list[str]


class RezoneRemarks(NamedTuple):
    is_unconfined: bool
    harmed: list[str]
    astray: pd.DataFrame
    unsplit: list[str]


def _some(names: Sequence[str]) -> str:
    """
    >>> _some("ABCDEFG")
    'A, B, C, D, E and 2 more'
    """
    rest = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + rest


def part_of_street(scope: Scope) -> str:
    return " in ".join(filter(None, [scope.numbers, scope.community]))


def first_range(ranges: pd.DataFrame, hyphen_digits: int) -> str:
    return phrase(range_text(ranges, hyphen_digits), ranges["community"], separator=" in ").iloc[0]


def zone_names(zones: pd.DataFrame) -> str:
    return _some(sorted({*esn_text(zones["esn"]), *zones["community"]} - {""}))


def rename_action(scope: Scope, new: str) -> str:
    where = f" in {scope.community}" if scope.community else ""
    return f"Rename {scope.numbers} {scope.street} to {new}{where}".replace("  ", " ")


def rename_remarks(new: str, remarks: RenameRemarks) -> str:
    where = f" in {_some(remarks.namesake_in)}" if remarks.namesake_in else ""
    sentences = {
        f"The name {new} is already in use{where}.": remarks.namesake_in is not None,
        f"A caller could confuse {new} with {_some(remarks.alike)}.": remarks.alike,
        f"A segment has one name, so the side of the road in {_some(remarks.across)} is renamed too.": remarks.across,
        f"Segments without numbers keep the old name: {_some(remarks.unranged)}.": remarks.unranged,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def rezone_action(edits: Sequence[Edit]) -> str:
    esns, communities = (
        sorted({edit.after for edit in edits if edit.field and edit.field.without_hand == field})
        for field in (Field.ESN, Field.COMMUNITY)
    )
    gaining = [*communities, *(f"ESN {esn.zfill(3)}" for esn in esns)]
    return f"Follow the boundaries into {_some(gaining)}" if gaining else "Split the roads at the boundaries"


def rezone_remarks(remarks: RezoneRemarks, hyphen_digits: int) -> str:
    points = remarks.astray
    numbers = written_numbers(points["prefix"], points["number"], hyphen_digits)
    addresses = phrase(numbers, points["suffix"], points["street"]).drop_duplicates().tolist()
    sentences = {
        "No earlier boundaries are known, so this follows every disagreement with the polygons, old or new.": (
            remarks.is_unconfined
        ),
        f"Left alone, since moving them would make matching records fail: {_some(remarks.harmed)}.": remarks.harmed,
        "Check the zone of these points, which lie where polygons overlap, or apart from the range that holds them: "
        f"{_some(addresses)}.": addresses,
        f"Split these segments by hand, as each is not one line: {_some(remarks.unsplit)}.": remarks.unsplit,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def taking_over(count: int) -> str:
    if not count:
        return ""
    return (
        f"An earlier change, fix or request also edits {counted(count, 'record')} here. "
        "Both hold, so the list shows their result together. You need do nothing about it."
    )


def taking_back(does: bool) -> str:
    return "It takes back an earlier change." if does else ""


def lacking_ids(count: int) -> str:
    parts = counted(count, "new segment")
    return f"The GIS editor must make up the ID of {parts}: none could be made in your IDs' form." if count else ""


def extent(edits: Sequence[Edit]) -> str:
    """Count the records that a change touches, and those of them that it splits."""
    parts = {(edit.source, edit.second_key) for edit in edits if edit.action is Action.SPLIT}
    counts = []
    for source, noun in _RECORDS.items():
        own = [edit for edit in edits if edit.source is source and (source, edit.key) not in parts]
        split = len({edit.key for edit in own if edit.action is Action.SPLIT})
        if own:
            counts.append(counted(len({edit.key for edit in own}), noun) + (f" ({split:,} split)" if split else ""))
    return ", ".join(counts)
