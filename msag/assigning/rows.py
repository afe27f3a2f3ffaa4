"""The frontages that a lot has among the address points alone: each side of a street is a row of houses."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from msag.assigning.frontage import Frontage, Mark, in_order
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Lot, Note, Reason
from parsing.text import BOTH, EVEN, ODD

REACH = 400.0  # meters; a house farther off says nothing about a lot
_NEARBY = 12  # addresses whose streets are considered
_MOST_IN_ROW = 8  # the nearest houses of one side; more would follow the street around its bends
_ACROSS = 20.0  # meters, the least between two rows that face each other
_SCATTER = 10.0  # meters by which houses of one row are out of line anyway
_BEYOND = 0.5  # the share that counts against a row of the distance past its end
_DETOUR = 0.5  # and the share that counts of the detour that the lot adds to it
_NO_ROOM = 15.0  # meters that count against a stretch whose two houses have no number between them


class _Row(NamedTuple):
    """Some houses of one street and parity, in the order of their numbers, with the lot at the origin."""

    numbers: np.ndarray
    places: np.ndarray


class _Fit(NamedTuple):
    cost: float
    heading: np.ndarray
    """The way the numbers rise."""
    offset: float
    """Meters from the lot to the row, leftward."""
    marks: list[Mark]


def in_rows(register: Register, lot: Lot, street: str = "") -> list[Frontage]:
    """Return a frontage on each side of the nearby streets, or of the one that is named."""
    nearby = register.near(lot.structure, REACH, _NEARBY) if not street else register.standing_on(street)
    found = []
    for name, prefix in nearby[["street", "prefix"]].drop_duplicates().itertuples(index=False):
        rows = _rows(register, lot, name, prefix)
        found += [_frontage(street or name, prefix, parity, rows) for parity in rows]
    return found


def _rows(register: Register, lot: Lot, street: str, prefix: str) -> dict[int, _Row]:
    houses = register.standing_on(street)
    houses = houses[houses.prefix == prefix]
    places = np.column_stack([houses.x.to_numpy(), houses.y.to_numpy()]) - lot.structure
    away = np.hypot(*places.T)
    order = np.argsort(away, kind="stable")
    numbers, first = np.unique(houses.number.to_numpy()[order], return_index=True)
    places, away = places[order[first]], away[order[first]]
    rows = {}
    for parity in (ODD, EVEN):
        own = np.flatnonzero(((numbers % 2 == 1) == (parity == ODD)) & (away <= 2 * REACH))
        own = np.sort(own[np.argsort(away[own], kind="stable")[:_MOST_IN_ROW]])
        if len(own) and away[own].min() <= REACH:
            rows[parity] = _Row(numbers[own], places[own])
    return rows


def _frontage(street: str, prefix: str, parity: int, rows: dict[int, _Row]) -> Frontage:
    row, facing = rows[parity], rows.get(BOTH - parity)
    facing_fit = _fit(facing) if facing else None
    fit = _fit(row) or _alone(row, facing_fit)
    nearest = float(np.hypot(*row.places.T).min())
    values = {"street": street, "parity": parity, "meters": nearest}
    frontage = Frontage(
        street=street, prefix=prefix, parity=parity, distance=(fit.cost if fit else 2 * nearest) + _SCATTER
    )
    if not fit:
        return frontage
    if not facing and abs(fit.offset) > _ACROSS:
        values["parity"] = BOTH - parity
        notes = tuple(Note(code, values) for code in (Reason.IN_A_ROW, Doubt.OFF_THE_ROW))
        return replace(frontage, parity=BOTH - parity, across=fit.marks, notes=notes)
    codes: list[Reason | Doubt] = [Reason.IN_A_ROW, Reason.ROW_PARITY]
    codes += [Doubt.ONE_NEIGHBOR] if len(row.numbers) == 1 else []
    across = in_order(_marks(facing, fit.heading)) if facing else []
    notes = tuple(Note(code, values) for code in codes)
    return replace(frontage, neighbors=fit.marks, across=across, notes=notes)


def _marks(row: _Row, heading: np.ndarray) -> list[Mark]:
    return list(map(Mark, (row.places @ heading).tolist(), row.numbers.tolist()))


def _alone(row: _Row, facing: _Fit | None) -> _Fit | None:
    """Houses on one spot do not show which way the street runs, but those across it may."""
    if not facing:
        return None
    along, offset = _in_frame(row.places[0], facing.heading)
    return _Fit(abs(offset) + _BEYOND * abs(along), facing.heading, offset, _marks(row, facing.heading))


def _in_frame(place: np.ndarray, heading: np.ndarray) -> tuple[float, float]:
    return float(place @ heading), float(heading[0] * place[1] - heading[1] * place[0])


def _fit(row: _Row) -> _Fit | None:
    """Find where the lot goes into a row at the least cost: between two houses that follow each other, or at an end."""
    steps = np.diff(row.places, axis=0)
    lengths = np.hypot(*steps.T)
    stretches = np.flatnonzero(lengths > 1).tolist()
    fits = []
    for at in stretches:
        heading = steps[at] / lengths[at]
        along, offset = _in_frame(row.places[at], heading)
        before, after = np.hypot(*row.places[at : at + 2].T).tolist()
        if along > 0 and at == stretches[0]:
            fits.append(_Fit(abs(offset) + _BEYOND * along, heading, offset, _walked(row, 0, along)))
        elif along < -lengths[at] and at == stretches[-1]:
            past = -along - lengths[at]
            fits.append(_Fit(abs(offset) + _BEYOND * past, heading, offset, _walked(row, len(steps), -past)))
        else:
            is_abreast = -lengths[at] <= along <= 0
            cost = (abs(offset) if is_abreast else min(before, after)) + _DETOUR * (before + after - lengths[at])
            cost += _NO_ROOM if row.numbers[at + 1] - row.numbers[at] <= 2 and min(before, after) > 1 else 0
            fits.append(_Fit(cost, heading, offset, _walked(row, at, -lengths[at] * before / (before + after))))
    return min(fits, key=lambda fit: fit.cost, default=None)


def _walked(row: _Row, at: int, along: float) -> list[Mark]:
    """Measure a row from house to house, given where one of them stands."""
    walked = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(row.places, axis=0).T))])
    return list(map(Mark, (walked - walked[at] + along).tolist(), row.numbers.tolist()))
