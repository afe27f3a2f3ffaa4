"""Sides that share their numbers with dozens of others. Mending one says nothing until the ranges are put right."""

import numpy as np

from geocoder.network.index import COMMUNITY, RangeIndex
from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.fixes.tables import ProposedEdits
from parsing.columnar.frames import is_in

MOST_RIVALS = 25  # sides with fixes of their own at one range; the forecast weighs each against all the rest


def without_crowded_sides(snapshot: Snapshot, edits: ProposedEdits) -> ProposedEdits:
    """Drop the fixes to single segments in such a crowd. A rename takes them all at once, so it stays."""
    of_segments = edits[(edits.source == Source.ROADS) & (edits.field != Field.STREET)]
    if len(Hand) * of_segments.row.nunique() < MOST_RIVALS:
        return edits
    sides = snapshot.gis.sides[snapshot.gis.sides.segment.isin(of_segments.row)]
    index = RangeIndex(sides, snapshot.gis.road_index.zone_fields)
    side, _ = index.overlapping(sides, zone=COMMUNITY, most=MOST_RIVALS)
    crowded = sides.segment[np.bincount(side, minlength=len(sides)) >= MOST_RIVALS]
    return edits[~is_in(edits.identity, of_segments.identity[of_segments.row.isin(crowded)])]
