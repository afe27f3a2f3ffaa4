"""Streets whose odd numbers cross to the other side from one block to the next (Oklahoma §2.13(o))."""

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand, Sides
from msag.checks.codes import Fault
from msag.checks.ends import RoadEnds
from msag.checks.found import Yielded, found_each
from msag.checks.network import NEXT_BLOCK, continuations, drawn_backwards, towards
from msag.checks.survey import Survey
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable
from parsing.text import EVEN, ODD


class Blocks(DeclaredTable):
    """The segments that keep odd and even apart, labeled by their position among the roads."""

    odd_side = schema.whole("1 if the odd numbers are on the left of the line, and -1 if they are on its right.")
    prefix = schema.text("The prefix of its numbers.")
    low = schema.whole("Its smallest number.")
    high = schema.whole("Its largest.")


def blocks_of(sides: Sides) -> Blocks:
    """A segment cut out for one house on the wrong side is no block (Tennessee §5.6)."""
    ranged = sides.loc[sides.low > 0, ["segment", "left", "parity", "prefix", "low", "high"]]
    odd_side = np.where(ranged.left, 1, -1) * np.select([ranged.parity == ODD, ranged.parity == EVEN], [1, -1])
    described = ranged[["segment", "prefix", "low", "high"]].assign(odd_side=odd_side, span=ranged.high - ranged.low)
    by_segment = described.groupby("segment")
    blocks = by_segment.agg({"odd_side": "first", "prefix": "first", "low": "min", "high": "max"})
    is_clear = (by_segment["odd_side"].nunique() == 1) & (blocks["odd_side"] != 0) & (by_segment["span"].max() > 0)
    return Blocks.of(blocks[is_clear])


def changes_sides(one: Blocks, other: Blocks, is_drawn_alike: np.ndarray) -> np.ndarray:
    """Say, for blocks that meet, whether the numbering runs on from one to the other with odd and even exchanged."""
    step = np.maximum(one.low.to_numpy() - other.high.to_numpy(), other.low.to_numpy() - one.high.to_numpy())
    runs_on = (step > 0) & (step <= NEXT_BLOCK) & (one.prefix.to_numpy() == other.prefix.to_numpy())
    return runs_on & ((one.odd_side.to_numpy() == other.odd_side.to_numpy()) != is_drawn_alike)


def parity_sides(survey: Survey) -> Yielded:
    """A line that is drawn backwards has its own finding, and reversing it cures this one."""
    roads = survey.roads
    blocks = blocks_of(survey.gis.sides)
    blocks = blocks[~drawn_backwards(survey)[blocks.index]]
    one, other = continuations(survey, survey.ends[survey.ends.segment.isin(blocks.index)])
    is_drawn_alike = towards(one) != towards(other)
    changes = changes_sides(blocks.loc[one.segment], blocks.loc[other.segment], is_drawn_alike)
    changes[changes] = ~_divides_or_forks(survey, one[changes])
    pairs = np.column_stack([one.segment, other.segment])[changes]

    houses = _houses_agreeing(survey, pairs)
    is_so_on_the_ground = (houses[pairs] > 0).all(axis=1)
    if parity_sides.__name__ not in survey.profile.checks:  # then the roads are right to show what is there
        pairs = pairs[~is_so_on_the_ground]
    odd_ones = _odd_ones_out(survey, blocks, pairs, houses)
    segments = odd_ones["segment"].to_numpy()
    yield found_each(
        Fault.PARITY_CHANGES_SIDES,
        roads,
        segments,
        label=roads.features.street.take(segments),
        hand=np.where(blocks.odd_side.loc[segments] > 0, Hand.LEFT, Hand.RIGHT),
        other_id=roads.features.id.take(odd_ones["other"].to_numpy()),
    )


def _divides_or_forks(survey: Survey, ends: RoadEnds) -> np.ndarray:
    """Say where more than two segments of the street meet, so that which goes on into which is not known."""
    streets = survey.gis.segments.street
    there = survey.ends[survey.ends.node.isin(ends.node)]
    every = pd.DataFrame({"node": there.node, "street": streets.array.take(there.segment.to_numpy())})
    crowded = every.value_counts().loc[lambda counts: counts > 2].index
    return pd.MultiIndex.from_frame(ends[["node", "street"]]).isin(crowded)


def _houses_agreeing(survey: Survey, segments: np.ndarray) -> np.ndarray:
    """Count, for some segments, the points that stand on the side that holds them, less those across from it."""
    count = len(survey.gis.segments)
    if not survey.has("points"):
        return np.zeros(count)
    houses = survey.houses[~survey.houses.on_other_block & np.isin(survey.houses.segment, segments)]
    left = survey.gis.centerlines.place(houses.x.to_numpy(), houses.y.to_numpy(), houses.segment.to_numpy()).left
    on_own_side = np.sign(np.nan_to_num(left)) * np.where(survey.gis.sides.left.to_numpy()[houses.side], 1, -1)
    return np.bincount(houses.segment, on_own_side, minlength=count)


def _odd_ones_out(survey: Survey, blocks: Blocks, pairs: np.ndarray, houses: np.ndarray) -> pd.DataFrame:
    """Of each pair, choose the ``segment`` that its houses, its other neighbor or the rest of its street is against."""
    streets = survey.gis.segments.street.take(blocks.index.to_numpy()).array
    with_street = blocks.odd_side * blocks.odd_side.groupby(streets).transform("sum")
    segment = pairs.ravel()
    choices = pd.DataFrame(
        {
            "pair": np.arange(len(segment)) // 2,
            "houses": np.sign(houses[segment]),
            "at_one_end_only": np.bincount(segment)[segment] == 1,
            "with_street": with_street.loc[segment].to_numpy(),
            "is_earlier": -blocks.low.loc[segment].to_numpy(),
        }
    )
    chosen = choices.sort_values(list(choices.columns)).drop_duplicates("pair").index
    found = pd.DataFrame({"segment": segment[chosen], "other": np.fliplr(pairs).ravel()[chosen]})
    found["others_low"] = blocks.low.loc[found["other"]].to_numpy()
    return found.sort_values(["segment", "others_low"]).drop_duplicates("segment")
