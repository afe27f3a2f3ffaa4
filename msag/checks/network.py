"""Checks on how roads are drawn and how they meet."""

import numpy as np
import pandas as pd
import shapely

from msag.checks.survey import SAME_NODE, Findings, Lacking, Survey
from parsing.columnar.frames import best_of, fill, pick

_CUTBACK = np.cos(np.radians(180 - 15))  # a line that doubles back to within 15 degrees of itself
_NEXT_BLOCK = 200  # house numbers; a larger jump between segments is a new numbering, not the next block
_FLOWS = {"FT": 1, "FROM TO": 1, "TF": -1, "TO FROM": -1}


def _loose_ends(survey: Survey) -> pd.DataFrame:
    """Return ends that meet no other end, each with the nearest other segment in reach and its ``distance``."""
    roads, lines, ends = survey.layer("roads"), survey.gis.centerlines, survey.ends
    loose = ends[(ends.degree == 1) & (ends["stack"] == ends.segment)]
    places = shapely.points(loose.x, loose.y)
    which, other = lines.tree.query(places, "dwithin", max(survey.limits.snap, SAME_NODE))
    own = loose.segment.to_numpy()[which]
    distance = shapely.distance(places[which], roads.shapes[other])
    # A stub is near the road it leaves from, and a ramp may end above or below another road.
    stub = (
        (lines.lengths[own] <= 2 * survey.limits.snap)
        & shapely.intersects(roads.shapes[own], roads.shapes[other])
        & (distance >= 0.9 * lines.lengths[own])
    )
    start, end = (
        roads.text(role).str.extract(r"(\d+)")[0].fillna("0").to_numpy() for role in ("from_level", "to_level")
    )
    level = np.where(loose["first"].to_numpy()[which], start[own], end[own])
    usable = np.flatnonzero(
        roads.active[other]
        & (survey.gis.stacks[other] != survey.gis.stacks[own])
        & ~stub
        & ((level == start[other]) | (level == end[other]))
    )
    best = usable[best_of(which[usable], distance[usable])]
    found = pd.DataFrame({"other": other[best], "distance": distance[best]}, loose.index[which[best]])
    return loose.join(found).assign(street=roads.features.street.array.take(loose.segment))


def not_snapped(survey: Survey) -> Findings:
    roads, loose = survey.layer("roads"), _loose_ends(survey)
    loose = loose[loose.distance > SAME_NODE].astype({"other": int})
    loose = loose[~pd.DataFrame(np.sort(loose[["segment", "other"]].to_numpy(), axis=1), loose.index).duplicated()]
    other = pick(roads.features[["id", "street"]], loose.other.to_numpy(), loose.index)
    facts = loose.assign(metres=loose.distance.round(2), other_id=other.id, other_street=other.street)
    yield survey.found(
        roads,
        loose.segment,
        fill("{street} ends {metres} m from {other_street} ({other_id}) without meeting it.", facts),
        (loose.x, loose.y),
    )


def dangle(survey: Survey) -> Findings:
    loose = _loose_ends(survey)
    loose = loose[loose.distance.isna()]
    if (provisioning := survey.gis.layers.get("provisioning")) and provisioning.active.any():
        edge = survey.extent("provisioning").boundary
        shapely.prepare(edge)
        loose = loose[~shapely.dwithin(edge, shapely.points(loose.x, loose.y), survey.limits.snap)]
    loose = loose.drop_duplicates("segment")
    message = fill("{street} has a loose end. If it is a dead end, set TopoExcept to DANGLE_EXCEPTION.", loose)
    yield survey.found(survey.layer("roads"), loose.segment, message, (loose.x, loose.y))


def _continuations(survey: Survey, values: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Pair the ends at each node where exactly two segments of one street meet. ``values`` is by segment."""
    ends = survey.ends.join(values.assign(street=survey.layer("roads").features.street), on="segment", how="inner")
    ends = ends[ends.groupby(["node", "street"]).segment.transform("size") == 2].sort_values(
        ["node", "street"], kind="stable"
    )
    one, other = ends.iloc[::2].reset_index(drop=True), ends.iloc[1::2].reset_index(drop=True)
    return one[one["stack"] != other["stack"]], other[one["stack"] != other["stack"]]


def line_direction(survey: Survey) -> Findings:
    """Neighbouring blocks vote on which way a segment's numbers run; its points, if it has enough, overrule them."""
    roads, sides = survey.layer("roads"), survey.sides
    sides = sides[sides.low > 0]
    blocks = (
        sides.assign(rise=sides.end - sides.start).groupby("segment").agg({"low": "min", "high": "max", "rise": "sum"})
    )
    one, other = _continuations(survey, blocks)
    votes = np.zeros((2, len(roads.features)))
    for ours, theirs in ((one, other), (other, one)):
        step = np.select(
            [theirs.low > ours.high, theirs.high < ours.low], [theirs.low - ours.high, theirs.high - ours.low], 0
        )
        agrees = np.sign(step) * np.sign(ours.rise) * np.where(ours["first"], -1, 1) * (np.abs(step) <= _NEXT_BLOCK)
        votes += [np.bincount(ours.segment, agrees == sign, len(roads.features)) for sign in (1, -1)]
    backwards = (votes[1] > 0) & (votes[0] == 0)
    if survey.gis.points and survey.gis.points.active.any():
        points = survey.held_points.drop_duplicates(["side", "number"]).sort_values(["side", "number"])
        moves = (
            points.along.diff().where(points.side.diff() == 0)
            * np.sign(survey.sides.end - survey.sides.start).to_numpy()[points.side]
        )
        forward, back = (
            np.bincount(survey.sides.segment.to_numpy()[points.side], sign * moves > 1, len(roads.features))
            for sign in (1, -1)
        )
        backwards = (backwards & (forward <= back)) | ((back >= 3) & (back > 4 * forward))
    yield survey.found_where(
        roads,
        backwards,
        "{street} is drawn against its addresses: its FROM numbers belong at the other end.",
        street=roads.features.street,
    )


def one_way(survey: Survey) -> Findings:
    roads = survey.layer("roads")
    if "one_way" not in roads.columns:
        raise Lacking("a one-way field")
    flow = roads.features.one_way.map(_FLOWS).fillna(0).to_frame("flow")
    one, other = _continuations(survey, flow)
    arriving, also_arriving = (ends.flow * np.where(ends["first"], -1, 1) for ends in (one, other))
    clash = (arriving * also_arriving > 0) | ((one.degree == 2) & (arriving.abs() + also_arriving.abs() == 1))
    facts = one[clash].assign(other=roads.features.id.array.take(other.segment[clash]))
    yield survey.found(
        roads,
        facts.segment,
        fill("The one-way value of {street} does not continue into {other}, so traffic cannot pass.", facts),
        (facts.x, facts.y),
    )


def cutback(survey: Survey) -> Findings:
    roads, lines = survey.layer("roads"), survey.gis.centerlines
    joined = (
        np.hypot(
            lines.x[1:] - (lines.x + lines.dx * lines.length)[:-1],
            lines.y[1:] - (lines.y + lines.dy * lines.length)[:-1],
        )
        < SAME_NODE
    )
    sharp = 1 + np.flatnonzero(
        (lines.owner[1:] == lines.owner[:-1])
        & joined
        & (lines.dx[1:] * lines.dx[:-1] + lines.dy[1:] * lines.dy[:-1] < _CUTBACK)
    )
    sharp = sharp[roads.active[lines.owner[sharp]] & (np.diff(lines.owner[sharp], prepend=-1) != 0)]
    facts = pick(roads.features[["street"]], lines.owner[sharp])
    yield survey.found(
        roads,
        lines.owner[sharp],
        fill("{street} doubles back on itself here.", facts),
        (lines.x[sharp], lines.y[sharp]),
    )


def invalid_geometry(survey: Survey) -> Findings:
    for layer in survey.layers(*(kind for kind in survey.gis.layers if kind != "aliases")):
        if "x" in layer.features:
            yield survey.found_where(layer, layer.features.x.isna(), "The point has no usable location.")
            continue
        missing = ~(shapely.length(layer.shapes) > 0)
        yield survey.found_where(layer, missing, "The feature has no geometry, or no length.")
        if layer.kind == "roads":
            parted = shapely.get_num_geometries(layer.shapes) > 1
            yield survey.found_where(layer, parted, "The segment has parts that do not join into one line.")
            yield survey.found_where(
                layer, ~missing & ~parted & ~shapely.is_simple(layer.shapes), "The segment crosses itself."
            )
        else:
            rows = np.flatnonzero(layer.active & ~missing & ~shapely.is_valid(layer.shapes))
            reasons = pd.Series(shapely.is_valid_reason(layer.shapes[rows]), dtype="str")  # Self-intersection[x y]
            faults = reasons.str.lower().str.extract(r"(?P<reason>[^\[]*)(?:\[(?P<x>\S+) (?P<y>[^ \]]+))?")
            places = faults[["x", "y"]].astype(float).to_numpy().T
            yield survey.found(layer, rows, fill("The polygon is not valid: {reason}.", faults), places)


def _sharing_both_ends(survey: Survey) -> pd.DataFrame:
    """Return pairs of segments that run between the same two nodes, and how far ``apart`` they get."""
    roads, ends = survey.layer("roads"), survey.ends
    nodes = ends.node.to_numpy().reshape(-1, 2)
    spans = pd.DataFrame(
        {
            "segment": ends.segment.to_numpy()[::2],
            "a": nodes.min(axis=1),
            "b": nodes.max(axis=1),
            "start": nodes[:, 0],
        }
    )
    spans = spans[spans.duplicated(["a", "b"], keep=False)]
    pairs = (
        spans.merge(spans, on=["a", "b"], suffixes=("", "_other"))
        .query("segment > segment_other")
        .reset_index(drop=True)
    )
    ours, theirs = (
        pick(roads.features[["id", "street"]], pairs[name].to_numpy()) for name in ("segment", "segment_other")
    )
    apart = shapely.hausdorff_distance(roads.shapes[pairs.segment], roads.shapes[pairs.segment_other])
    return pairs.assign(street=ours.street, other=theirs.id, other_street=theirs.street, apart=apart)[
        apart <= survey.limits.snap
    ]


def stacked_border(survey: Survey) -> Findings:
    roads, pairs, sides = survey.layer("roads"), _sharing_both_ends(survey), survey.sides
    loose = pairs[pairs.apart > SAME_NODE]
    yield survey.found(roads, loose.segment, fill("{street} is stacked on {other}, but not vertex for vertex.", loose))
    ours, theirs = (np.searchsorted(sides.segment, pairs[name]) for name in ("segment", "segment_other"))
    ranged, opposed = (sides.high >= 0).to_numpy(), (pairs.start != pairs.start_other).to_numpy()
    twice = pairs[(ranged[ours] & ranged[theirs + opposed]) | (ranged[ours + 1] & ranged[theirs + ~opposed])]
    yield survey.found(
        roads,
        twice.segment,
        fill("{street} and the stacked {other_street} ({other}) both have a range on the same side.", twice),
    )


def stacked_centerlines(survey: Survey) -> Findings:
    roads, pairs = survey.layer("roads"), _sharing_both_ends(survey)
    repeated = pairs.street == pairs.other_street
    yield survey.found(
        roads,
        pairs.segment[repeated],
        fill("{street} is drawn twice: {other} lies on it with the same name.", pairs[repeated]),
    )
    pairs, stack = pairs[~repeated], roads.text("stack").to_numpy()
    untied = pairs[(stack[pairs.segment] != stack[pairs.segment_other]) | (stack[pairs.segment] == "")]
    yield survey.found(
        roads,
        untied.segment,
        fill("{street} is stacked on {other_street} ({other}), but they do not share a SEGID.", untied),
    )
    untyped = survey.cells(roads, "name_type").str.strip().isin(["", "0"]).to_numpy()
    unnamed = pairs[untyped[pairs.segment] | untyped[pairs.segment_other]]
    yield survey.found(
        roads,
        unnamed.segment,
        fill("{street} is stacked on {other_street} ({other}), so both need a NAMETYPE.", unnamed),
    )
