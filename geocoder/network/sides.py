"""A segment's two sides, each with its own range, parity and zone."""

from enum import StrEnum

import numpy as np
import pandas as pd

from geocoder.network.index import R_co, RangeIndex, Ranges, parity_of, zone_fields_of
from parsing.columnar import schema
from parsing.columnar.frames import choose
from parsing.text import UNSTATED

_NO = ("N", "NO", "FALSE")


class Hand(StrEnum):
    """A side of a segment, looking the way it is drawn."""

    LEFT = "left"
    RIGHT = "right"

    @property
    def facing(self) -> "Hand":
        return Hand.RIGHT if self is Hand.LEFT else Hand.LEFT

    def role(self, name: str) -> str:
        """Return the role of this side's field.

        >>> Hand.LEFT.role("esn")
        'esn_left'
        """
        return f"{name}_{self}"


SIDE_FIELDS = {
    "prefix": "prefix",
    "from": "start",
    "to": "end",
    "parity": "stated_parity",
    "esn": "esn",
    "community": "community",
}
"""The fields that a segment has for each hand, and the column of `Sides` that each becomes."""


class Sides(Ranges):
    """Both sides of each active segment, in the segments' order, left before right."""

    segment = schema.whole("Its segment's position among the roads.")
    id = schema.text("Its segment's ID, as people know it.")
    hand = schema.code(Hand, "Which side it is.")
    left = schema.flag("Whether it is the left side.")
    facing = schema.whole("The position of the segment's other side.")
    start = schema.whole("The number where the line begins, or 0.")
    end = schema.whole("The number where the line ends, or 0.")
    stated_parity = schema.whole("What its parity field says, or `UNSTATED`.")
    parity_stated = schema.flag("Whether its parity field is filled.")
    in_msag = schema.flag("Whether it takes part in the MSAG, as it does unless its GeoMSAG is N (Oklahoma §3.02).")


def sides_of(segments: pd.DataFrame, active: np.ndarray) -> Sides:
    """Turn the active rows of a `Segments` table into their sides."""
    segment = np.repeat(np.flatnonzero(active), 2)
    left = np.resize([True, False], len(segment))
    position = np.arange(len(segment))
    sides = pd.DataFrame({"segment": segment, "left": left, "facing": np.where(left, position + 1, position - 1)})
    sides["hand"] = choose(sides.index, {Hand.LEFT: left}, Hand.RIGHT)
    for name in ("id", "street"):
        sides[name] = segments[name].array.take(segment)
    for field, column in SIDE_FIELDS.items():
        sides[column] = sided(segments[Hand.LEFT.role(field)], segments[Hand.RIGHT.role(field)], sides)
    sides["in_msag"] = sided(_is_in_msag(segments, Hand.LEFT), _is_in_msag(segments, Hand.RIGHT), sides)
    return Sides.of(with_ranges(sides).assign(zone_fields=zone_fields_of(sides)))


def _is_in_msag(segments: pd.DataFrame, hand: Hand) -> pd.Series:
    return ~segments.filter([hand.role("geomsag")]).isin(_NO).any(axis=1)


def for_the_msag(index: RangeIndex[R_co]) -> RangeIndex[R_co]:
    """Return an index without the sides that are kept out of the MSAG. The others keep their positions."""
    if "in_msag" not in index.ranges or index.ranges["in_msag"].all():
        return index
    return index.only(index.ranges["in_msag"])


def sided(of_left: pd.Series, of_right: pd.Series, sides: pd.DataFrame) -> pd.Series:
    """Give each side its own value of a field that its segment has for each hand."""
    positions = sides["segment"].to_numpy() + np.where(sides["left"], 0, len(of_left))
    return pd.concat([of_left, of_right]).take(positions).set_axis(sides.index)


def with_ranges(sides: pd.DataFrame) -> pd.DataFrame:
    """Work out each side's range and parity from its ``start``, ``end`` and ``stated_parity``."""
    start = np.maximum(sides["start"].to_numpy(), 0)
    end = np.maximum(sides["end"].to_numpy(), 0)
    has_range = (start > 0) | (end > 0)
    is_stated = sides["stated_parity"].to_numpy() != UNSTATED
    implied = np.where(start > 0, parity_of(start), 0) | np.where(end > 0, parity_of(end), 0)
    return sides.assign(
        start=start,
        end=end,
        low=np.where(has_range, np.minimum(start, end), -1),
        high=np.where(has_range, np.maximum(start, end), -1),
        parity=np.where(is_stated, sides["stated_parity"], implied),
        parity_stated=is_stated,
    )


def one_per_segment(sides: Sides) -> Sides:
    """Return the left sides, for questions about segments and not about their numbers."""
    return sides[sides.left]


def side_positions(sides: Sides, segments: np.ndarray, left: np.ndarray | bool) -> np.ndarray:
    """Return the position of each active segment's left or right side; -1 where the segment is -1."""
    left_side = np.searchsorted(sides.segment.to_numpy(), segments)
    return np.where(segments >= 0, np.where(left, left_side, left_side + 1), -1)
