"""Checks on roads that are drawn on top of each other."""

import numpy as np
import pandas as pd
import shapely

from geocoder.network.sides import side_positions
from msag.checks import keys
from msag.checks.cells import cells_of
from msag.checks.codes import Fault
from msag.checks.ends import SAME_NODE
from msag.checks.found import Yielded, found
from msag.checks.links import segment_ids
from msag.checks.survey import Survey
from msag.checks.tables import Found
from msag.compare.ranges import MOST_OVERLAPS
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class StackedPairs(DeclaredTable):
    """Two segments that run between the same two nodes, and stay within snapping distance all the way."""

    segment = schema.whole("The position of the later one.")
    other = schema.whole("The position of the earlier one.")
    opposed = schema.flag("Whether they are drawn in opposite directions.")
    apart = schema.decimal("The most metres between them.")


def _stacked_pairs(survey: Survey) -> StackedPairs:
    nodes = survey.nodes[survey.nodes.from_node >= 0]
    between = ["lower", "higher"]
    spans = pd.DataFrame({"segment": nodes.index, "lower": nodes.min(axis=1), "higher": nodes.max(axis=1)})
    spans = spans[spans.duplicated(between, keep=False)]
    by_key = spans.assign(key=keys.features(survey.roads, spans.segment).array).sort_values("key")
    partners = by_key.groupby(between).head(MOST_OVERLAPS).rename(columns={"segment": "other"})
    both = np.sort(spans.merge(partners, on=between)[["other", "segment"]].to_numpy(), axis=1)
    pairs = pd.DataFrame(both, columns=["other", "segment"]).drop_duplicates().sort_values(["segment", "other"])
    pairs = pairs[pairs.segment > pairs.other]
    starts = survey.nodes.from_node.to_numpy()
    shapes = survey.roads.shapes
    pairs["opposed"] = starts[pairs.segment] != starts[pairs.other]
    pairs["apart"] = shapely.hausdorff_distance(shapes[pairs.segment], shapes[pairs.other])
    return StackedPairs.only(pairs[pairs.apart <= survey.limits.snap])


def _found_pairs(fault: Fault, survey: Survey, pairs: StackedPairs) -> Found:
    roads = survey.roads
    other = roads.features.take(pairs.other.to_numpy())
    return found(
        fault,
        roads,
        pairs.segment,
        subject=keys.feature_pairs(roads, pairs.segment, pairs.other),
        label=roads.features.street.take(pairs.segment.to_numpy()),
        other_id=other.id,
        other_label=other.street,
    )


def stacked_border(survey: Survey) -> Yielded:
    pairs = _stacked_pairs(survey)
    yield _found_pairs(Fault.STACK_INEXACT, survey, pairs[pairs.apart > SAME_NODE])
    sides = survey.gis.sides
    ranged = ((sides.high >= 0) & sides.in_msag).to_numpy()
    facing = sides.facing.to_numpy()
    our_left = side_positions(sides, pairs.segment.to_numpy(), left=True)
    theirs_there = side_positions(sides, pairs.other.to_numpy(), left=~pairs.opposed.to_numpy())
    twice_on_left = ranged[our_left] & ranged[theirs_there]
    twice_on_right = ranged[facing[our_left]] & ranged[facing[theirs_there]]
    yield _found_pairs(Fault.STACK_RANGED_TWICE, survey, pairs[twice_on_left | twice_on_right])


def stacked_centerlines(survey: Survey) -> Yielded:
    roads = survey.roads
    pairs = _stacked_pairs(survey)
    same_name = _alike(roads.features.street, pairs)
    yield _found_pairs(Fault.STACK_SAME_NAME, survey, pairs[same_name])
    pairs = pairs[~same_name]
    ties = segment_ids(roads).str.upper()
    tied = _alike(ties, pairs) & (ties != "").to_numpy()[pairs.segment]
    yield _found_pairs(Fault.STACK_UNTIED, survey, pairs[~tied])
    untyped = cells_of(roads, "name_type").str.strip().isin(["", "0"]).to_numpy()
    yield _found_pairs(Fault.STACK_UNTYPED, survey, pairs[untyped[pairs.segment] | untyped[pairs.other]])


def _alike(values: pd.Series, pairs: StackedPairs) -> np.ndarray:
    return values.take(pairs.segment.to_numpy()).to_numpy() == values.take(pairs.other.to_numpy()).to_numpy()
