"""Renaming a street, in whole or in part, wherever it is written."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex, Ranges
from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, edit_table
from msag.changes.naming import legacy_name
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Problem, Source
from msag.reports import ripples as words
from msag.requests.items import Item
from msag.ripples.carriers import carriers_edits
from msag.ripples.moves import Course, moves_of
from msag.ripples.parts import possible, records_set
from msag.ripples.renamed_roads import renamed_roads
from msag.ripples.scope import HIGHEST, Scope
from parsing.errors import MAX_ADDRESS_LENGTH, InputError
from parsing.text import BOTH

_LEFT_ALONE = (Problem.DELETE, Problem.INACTIVE, Problem.UNREADABLE)


class _Street(NamedTuple):
    """Each source's ranges under one name."""

    ranges: dict[Source, pd.DataFrame]

    @classmethod
    def named(cls, snapshot: Snapshot, name: str) -> "_Street":
        found = {source: _ranges(snapshot, source) for source in Source if snapshot.has(source)}
        return cls({source: own for source, each in found.items() if len(own := each[each["street"] == name])})

    @property
    def communities(self) -> list[str]:
        return sorted({name for ranges in self.ranges.values() for name in ranges["community"].unique()} - {""})


def rename_street(snapshot: Snapshot, old: str, new: str, community: str = "", numbers: str = "") -> Item:
    """Return the change that renames a street, or its part in one community or with a run of ``numbers``.

    Its note says what the coordinator should know before accepting it.
    """
    scope = Scope.of(old, community, numbers, snapshot.gis.hyphen_digits)
    new = legacy_name(snapshot, new, among=(Source.ROADS, Source.POINTS, Source.MSAG))
    street = _Street.named(snapshot, scope.street)
    _require_names(snapshot, scope, new, street)
    _require_community(scope, street)

    roads = renamed_roads(snapshot, scope, new)
    course = _course(snapshot, scope, new, street, roads.across)
    of_gis = [*roads.edits, *_points_edits(snapshot, scope, course, new)]
    later = apply_edits(snapshot, edit_table(of_gis)).snapshot
    of_carriers = [*carriers_edits(snapshot, later, course), *_uncompared_edits(snapshot, scope, new)]
    edits = possible(snapshot, [*of_gis, *of_carriers])
    if not edits:
        raise InputError(f"Nothing on {scope.street} is in {words.part_of_street(scope)}. Check the numbers.")

    namesake = _Street.named(snapshot, new)
    _refuse_twin_addresses(snapshot, course, street, namesake, new)
    remarks = words.RenameRemarks(
        namesake_in=namesake.communities if namesake.ranges else None,
        alike=_alike(snapshot, scope.street, new),
        across=sorted(roads.across["community"].unique()),
        unranged=roads.unranged,
    )
    return Item(words.rename_action(scope, new), tuple(edits), remarks=words.rename_remarks(new, remarks))


def _ranges(snapshot: Snapshot, source: Source) -> pd.DataFrame:
    if source is Source.ROADS:
        return snapshot.gis.sides
    records = snapshot.records(source)
    return records[~records.problem.isin(_LEFT_ALONE)]


def _require_names(snapshot: Snapshot, scope: Scope, new: str, street: _Street) -> None:
    if not scope.street or not any(map(str.isalnum, new)) or len(new) > MAX_ADDRESS_LENGTH:
        raise InputError("Give both the street's present name and its new one, such as OAK ST and MAPLE ST.")
    if new == scope.street:
        raise InputError(f"The new name is the same as the old one, {new}. Letter case and spelling out do not count.")
    if not street.ranges:
        alike = _alike(snapshot, "", scope.street)
        advice = f"Did you mean {' or '.join(alike)}?" if alike else "Write it as the GIS or the MSAG has it."
        raise InputError(f"No file has a street named {scope.street}. {advice}")


def _require_community(scope: Scope, street: _Street) -> None:
    if not scope.community:
        return
    if scope.community not in street.communities:
        found = f"It is in {', '.join(street.communities)}." if street.communities else "No file gives its community."
        raise InputError(f"{scope.street} is not in {scope.community}. {found}")
    for source, ranges in street.ranges.items():
        if len(street.communities) > 1 and not (ranges["zone_fields"] & COMMUNITY).all():
            raise InputError(
                f"There is no community in {words.SOURCES[source]}, so its {scope.street} in {scope.community} cannot "
                "be told from the others. Choose its community column, or rename a run of numbers instead."
            )


def _alike(snapshot: Snapshot, old: str, name: str) -> list[str]:
    """Return the GIS's other streets that a name could be taken for."""
    names = snapshot.names(Source.ROADS if snapshot.has(Source.ROADS) else Source.POINTS)
    return [each.street for each in names.candidates(name) if each.street not in (old, name)][: words.MOST_NAMED]


def _course(snapshot: Snapshot, scope: Scope, new: str, street: _Street, across: pd.DataFrame) -> Course:
    """The numbers asked for take the new name, and so do those across the road from them. All others stay."""
    prefixes = {prefix for ranges in street.ranges.values() for prefix in ranges["prefix"].unique()}
    whole = pd.DataFrame({"prefix": sorted(prefixes)}, dtype="str")
    whole = whole.assign(street=scope.street, community=scope.community, low=0, high=HIGHEST, parity=BOTH)
    asked = whole.assign(low=scope.low, high=scope.high, new_street=new)
    return [
        moves_of(asked[asked["prefix"] == scope.prefix] if scope.has_numbers else asked, scope.zone),
        moves_of(across.assign(new_street=new), snapshot.gis.road_index.zone_fields & COMMUNITY),
        moves_of(whole, NO_ZONE),
    ]


def _is_renamed(course: Course, ranges: pd.DataFrame) -> np.ndarray:
    asked, across, _ = course
    return asked.overlaps(ranges) | across.overlaps(ranges)


def _points_edits(snapshot: Snapshot, scope: Scope, course: Course, new: str) -> list[Edit]:
    if not snapshot.has(Source.POINTS):
        return []
    points = _ranges(snapshot, Source.POINTS)
    points = points[points["street"] == scope.street]
    renamed = points[_is_renamed(course, points) | scope.covers(points)]
    return records_set(snapshot, Source.POINTS, renamed[["street"]].assign(street=new))


def _uncompared_edits(snapshot: Snapshot, scope: Scope, new: str) -> list[Edit]:
    """A wireless shell, or a row with no readable range, is on the street all the same."""
    edits = []
    for source in snapshot.extracts:
        records = _ranges(snapshot, source)
        records = records[(records["street"] == scope.street) & (records["problem"] != "")]
        edits += records_set(snapshot, source, records.loc[scope.covers(records), ["street"]].assign(street=new))
    return edits


def _refuse_twin_addresses(snapshot: Snapshot, course: Course, street: _Street, namesake: _Street, new: str) -> None:
    """Joining two streets is allowed, unless two places in a community would then have one address."""
    for source in (Source.ROADS, Source.POINTS, Source.MSAG):
        if source not in street.ranges or source not in namesake.ranges:
            continue
        ours = _renamed_numbers(course, street.ranges[source]).assign(street=new)
        theirs = RangeIndex(Ranges.only(namesake.ranges[source]), snapshot.index(source).zone_fields)
        clashing = theirs.overlapping(ours, zone=COMMUNITY, most=1)[1]
        if len(clashing):
            first = words.first_range(theirs.ranges.take(clashing), snapshot.gis.hyphen_digits)
            raise InputError(
                f"{new} is already in {words.SOURCES[source]} with some of the same numbers ({first}), so two places "
                "would have one address. Choose another name, or rename only the numbers that differ."
            )


def _renamed_numbers(course: Course, ranges: pd.DataFrame) -> pd.DataFrame:
    """Return the parts of some ranges that take the new name."""
    found = []
    for index in course[:-1]:
        own, move = index.overlapping(ranges)
        part = Ranges.only(ranges.take(own))
        low, high = (index.ranges[end].to_numpy()[move] for end in ("low", "high"))
        found.append(part.assign(low=np.maximum(part.low, low), high=np.minimum(part.high, high)))
    return pd.concat(found, ignore_index=True)
