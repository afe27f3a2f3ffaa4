"""Where this county's roads meet a neighbor's, or should."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Inactive, Segments
from msag.checks.ends import RoadEnds, road_ends
from msag.checks.neighbours import Neighbour
from parsing.addresses.street import standard_key
from parsing.columnar import schema
from parsing.columnar.frames import per_value, positions_in
from parsing.columnar.schema import DeclaredTable

MEANT_TO_MEET = 100.0  # metres; two boundaries, or two ends of one street, farther apart than this are not
SHARED_NODE = 0.1  # metres; two agencies' copies of one node differ this much by projection and rounding
_SAME_LINE = 1.0  # metres within which a segment with one of our IDs is a copy of ours


class EndPairs(DeclaredTable):
    """One of our ends and one of the neighbor's, within `MEANT_TO_MEET` of each other."""

    our = schema.whole("The position of ours among our `RoadEnds`.")
    their = schema.whole("The position of theirs among theirs.")
    apart = schema.decimal("Metres between them.")
    same_street = schema.flag("Whether they have one name, however it is abbreviated.")


class Roads(NamedTuple):
    """One agency's roads."""

    gis: Gis
    layer: Layer[Segments]
    ends: RoadEnds

    def streets(self, segments: pd.Series | np.ndarray) -> np.ndarray:
        return per_value(self.layer.features.street.take(np.asarray(segments)), standard_key).to_numpy()


class Border(NamedTuple):
    neighbour: Neighbour
    ours: Roads
    theirs: Roads
    pairs: EndPairs


def border_with(ours: Roads, neighbour: Neighbour, layer: Layer[Segments]) -> Border:
    layer = _without_ours(ours.layer, layer)
    gis = replace(ours.gis, layers={"roads": layer})
    theirs = Roads(gis, layer, road_ends(gis, layer))
    our_tips, their_tips = (shapely.points(each.ends.x, each.ends.y) for each in (ours, theirs))
    our, their = shapely.STRtree(their_tips).query(our_tips, "dwithin", MEANT_TO_MEET)
    streets = ours.streets(ours.ends.segment.take(our))
    pairs = {
        "our": our,
        "their": their,
        "apart": shapely.distance(our_tips[our], their_tips[their]),
        "same_street": (streets == theirs.streets(theirs.ends.segment.take(their))) & (streets != ""),
    }
    return Border(neighbour, ours, theirs, EndPairs.of(pd.DataFrame(pairs)))


def _without_ours(ours: Layer[Segments], theirs: Layer[Segments]) -> Layer[Segments]:
    """A state's download of the surrounding data has this county's own segments too."""
    ids = theirs.features.own_id
    twin = np.where(ids != "", positions_in(ids, ours.features.own_id), -1)
    is_copy = twin >= 0
    is_copy[is_copy] = shapely.hausdorff_distance(theirs.shapes[is_copy], ours.shapes[twin[is_copy]]) <= _SAME_LINE
    inactive = theirs.features.inactive.mask(is_copy, Inactive.NOT_FOR_SUBMISSION.value)
    return replace(theirs, features=theirs.features.assign(inactive=inactive))
