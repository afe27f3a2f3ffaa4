"""Accepted proposals as an ordinary own change: the points, the ranges and the MSAG rows."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.index import ZONE_FIELDS, parity_of
from geocoder.network.sides import Hand
from msag.assigning import msag_rows
from msag.assigning.new_roads import NewRoad
from msag.assigning.terms import Doubt, Proposal, Zone
from msag.changes.applying import columns_at
from msag.changes.edits import FIELDS, Action, Edit, Field
from msag.changes.values import Values, content_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.own import typed
from msag.own.subjects import picked
from msag.reports import assigning as words
from msag.requests.entries import Entry
from msag.requests.items import Item
from msag.ripples.stacking import on_top_of
from parsing.errors import InputError
from parsing.house_numbers import written_number
from parsing.text import PARITY_LETTERS

_DECIMALS = 9  # of a degree: a tenth of a millimeter


class Assignment(NamedTuple):
    change: Item
    reserving: tuple[Entry, ...] = ()
    """Where the GIS has no points, the entries that keep the numbers from being given again."""
    warnings: Sequence[str] = ()
    """About the MSAG rows that it needs, and cannot insert."""


def of_addresses(later: Snapshot, proposals: Sequence[Proposal]) -> Assignment:
    """``later`` is the snapshot of the register that they were proposed from."""
    if not proposals or not all(proposal.address for proposal in proposals):
        raise InputError("There is no address to accept yet for every lot. See what the proposal says.")
    points = [_point(later.gis, proposal) for proposal in proposals]
    needs = msag_rows.for_addresses(later, proposals)
    edits = [*_extensions(later, proposals), *needs.edits]
    change = Item(words.assigning(proposals), remarks=" ".join(words.doubts_in(proposals)))
    if later.has(Source.POINTS):
        inserts = (edit for entry in points for edit in entry.edits)
        return Assignment(change._replace(edits=(*inserts, *edits)), warnings=needs.warnings)
    remarks_with_advice = f"{change.remarks} {words.ONLY_RESERVED}".strip()
    return Assignment(change._replace(edits=tuple(edits), remarks=remarks_with_advice), tuple(points), needs.warnings)


def of_road(later: Snapshot, road: NewRoad) -> Assignment:
    values = {Field.STREET: road.street}
    for hand, (start, end) in road.ranges.items():
        zone = road.zones[hand]
        side = {"from": written_number(road.prefix, start), "to": written_number(road.prefix, end)}
        side |= {"parity": "O" if start % 2 else "E", "esn": zone.esn, "community": zone.community}
        values |= {Field.of_side(name, hand): value for name, value in side.items()}
    if road.segment < 0:
        values = _as_read_back(later, values)
        edits = Edit.insert(Source.ROADS, "+" + content_of(Source.ROADS, values), _placed(later.gis, values, road.line))
    else:
        [record] = picked(later, Source.ROADS, np.array([road.segment]))
        own_zones = {
            field: value for field, value in record.values.items() if field.without_hand in ZONE_FIELDS and value
        }
        values |= own_zones
        edits = typed.setting(record, _with_columns(later, road.segment, values))
    rows = [
        msag_rows.Row(road.street, road.prefix, min(ends), max(ends), _zone_in(values, hand))
        for hand, ends in road.ranges.items()
    ]
    needs = msag_rows.for_ranges(later, rows)
    remarks = [*words.sentences(road.notes, Doubt), *([words.SPLIT_THE_JUNCTION] if road.segment < 0 else [])]
    change = Item(words.numbering(road), (*edits, *needs.edits), remarks=" ".join(remarks))
    return Assignment(change, warnings=needs.warnings)


def for_today(today: Snapshot, chosen: Sequence[Item], change: Item, past: Collection[Edit] = ()) -> Item:
    """Address to today's records a change that was written on top of the ``chosen`` ones."""
    settings = tuple(edit for edit in change.edits if edit.action is Action.SET)
    inserts = tuple(edit for edit in change.edits if edit.action is Action.INSERT)
    if not settings:
        return change
    fitted = on_top_of(today, chosen, lambda _: change._replace(edits=settings), past)
    return fitted._replace(edits=(*fitted.edits, *inserts))


def _zone_in(values: Values, hand: Hand) -> Zone:
    return Zone(values[Field.of_side("esn", hand)], values[Field.of_side("community", hand)])


def _with_columns(snapshot: Snapshot, segment: int, values: Values) -> dict[Field, str]:
    columns, [at] = columns_at(snapshot, Source.ROADS, np.array([segment]))
    return {field: value for field, value in values.items() if field is Field.STREET or field in columns[at]}


def _as_read_back(snapshot: Snapshot, values: Values) -> dict[Field, str]:
    """A new segment is recognized next month by its values, so it has only those that its layer can give."""
    held = _with_columns(snapshot, -1, values)
    from_areas = snapshot.gis.layers[Source.ROADS].from_areas
    is_kept = {field: field in held or field.without_hand in from_areas for field in values}
    return {field: value if is_kept[field] else "" for field, value in values.items()}


def _placed(gis: Gis, values: Values, shape: shapely.Geometry) -> dict[Field, str]:
    in_degrees = gis.ground.in_degrees(np.array([shape]))[0]
    return {**values, Field.SHAPE: shapely.to_wkt(in_degrees, rounding_precision=_DECIMALS)}


def _point(gis: Gis, proposal: Proposal) -> Entry:
    address = proposal.address
    assert address
    values = dict.fromkeys(FIELDS[Source.POINTS], "")
    values |= {Field.STREET: address.street, Field.NUMBER: address.whole_number, Field.SUFFIX: address.suffix}
    values |= {Field(name): _zone_as_read(gis, name, proposal) for name in ZONE_FIELDS}
    key = "+" + content_of(Source.POINTS, values)
    edits = Edit.insert(Source.POINTS, key, _placed(gis, values, shapely.Point(proposal.lot.structure)))
    return Entry(Source.POINTS, key, {}, (values,), tuple(edits))


def _zone_as_read(gis: Gis, name: str, proposal: Proposal) -> str:
    """Return what a new point will read as, in a field that its layer has or takes from the ESN areas."""
    if gis.points and name in gis.points.from_areas:
        x, y = np.array([proposal.lot.structure]).T
        return str(gis.area_values("zones", [name], x, y)[name][0])
    return getattr(proposal.zone, name) if not gis.points or name in gis.points.columns else ""


def _extensions(later: Snapshot, proposals: Sequence[Proposal]) -> Iterator[Edit]:
    outside: dict[int, list[Proposal]] = {}
    for proposal in proposals:
        if proposal.side >= 0 and proposal.has(Doubt.OUTSIDE_RANGE):
            outside.setdefault(proposal.side, []).append(proposal)
    for at, own in outside.items():
        side = later.gis.sides.iloc[at]
        [record] = picked(later, Source.ROADS, np.array([side["segment"]]))
        yield from typed.setting(record, _with_columns(later, side["segment"], _extended(side, own)))


def _extended(side: pd.Series, proposals: list[Proposal]) -> Values:
    addresses = [proposal.address for proposal in proposals if proposal.address]
    has_range = side["high"] > 0
    numbers = [address.number for address in addresses] + ([side["low"], side["high"]] if has_range else [])
    rises = side["end"] > side["start"] if side["end"] != side["start"] else proposals[0].rises_forward
    ends = sorted([min(numbers), max(numbers)], reverse=not rises)
    values = {name: written_number(addresses[0].prefix, end) for name, end in zip(("from", "to"), ends, strict=True)}
    if side["parity_stated"] or not has_range:
        parities = parity_of(np.array([address.number for address in addresses]))
        values["parity"] = PARITY_LETTERS[int(np.bitwise_or.reduce(parities)) | (side["parity"] if has_range else 0)]
    return {Field.of_side(name, Hand(side["hand"])): value for name, value in values.items()}
