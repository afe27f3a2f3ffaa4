"""Stray pieces of a boundary, and holes in one."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.network.areas import Areas
from geocoder.network.ground import only
from msag.checks.agencies import named_areas
from msag.checks.boundaries import found_pieces, holes_in, pieces_of_each, witnesses_to_holes
from msag.checks.codes import Fault
from msag.checks.found import Yielded
from msag.checks.survey import Survey


def boundary_island(survey: Survey) -> Yielded:
    """A real island or exclave has a road or an address. A hole that another layer fills is a gap, and found as one."""
    for layer in survey.layers(*SERVICES, "zones", "provisioning"):
        islands = _empty_islands(survey, layer.kind)
        yield found_pieces(Fault.POLYGON_ISLAND, survey, layer.kind, islands["shape"].to_numpy(), label=islands["name"])
        if layer.kind != "provisioning" and not witnesses_to_holes(survey, layer.kind):
            yield found_pieces(Fault.POLYGON_HOLE_IN_DOUBT, survey, layer.kind, holes_in(survey, layer.kind))


def _empty_islands(survey: Survey, kind: str) -> pd.DataFrame:
    """Return the ``name`` and ``shape`` of each empty piece apart from its agency's ground, or from the layer's."""
    agencies = named_areas(survey, kind)
    shapes, agency = pieces_of_each(survey, agencies.to_numpy())
    found = pd.DataFrame({"name": agencies.index[agency], "shape": shapes})
    is_used = pd.Series(_holds_anything(survey, shapes))
    if is_used.all():
        return found[:0]
    if not is_used.any():  # then nothing shows which pieces are the real ones
        is_used = pd.Series(shapely.area(shapes)).rank(method="first", ascending=False) == 1
    # A statewide layer has other counties' agencies, of which these roads and points say nothing.
    is_ours = is_used.groupby(found["name"]).transform("any").to_numpy(bool)
    piece, other = shapely.STRtree(shapes).query(shapes, "dwithin", survey.limits.sliver)
    touches_any = np.bincount(piece[piece != other], minlength=len(found)) > 0
    names = found["name"].to_numpy()
    touches_own = np.bincount(piece[(piece != other) & (names[piece] == names[other])], minlength=len(found)) > 0
    is_main = pd.Series(shapely.area(shapes)).groupby(found["name"]).rank(method="first", ascending=False) == 1
    return found[~is_used & (~touches_any | (is_ours & ~is_main & ~touches_own))]


def _holds_anything(survey: Survey, shapes: np.ndarray) -> np.ndarray:
    holds = np.zeros(len(shapes), bool)
    if survey.has("roads"):
        roads = survey.roads
        tree = survey.gis.centerlines.tree
        # The road nearest to a piece's middle nearly always settles it, and spares trying all the others.
        shape, segment = tree.query_nearest(shapely.point_on_surface(shapes), all_matches=False)
        holds[shape] = roads.active[segment] & shapely.intersects(shapes[shape], roads.shapes[segment])
        shape, segment = tree.query(only(shapes, ~holds), "intersects")
        holds[shape[roads.active[segment]]] = True
    if survey.has("points") and not holds.all():
        points = survey.points.features[survey.points.active]
        inside = Areas(only(shapes, ~holds)).containing(points.x.to_numpy(), points.y.to_numpy())
        holds[inside[inside >= 0]] = True
    return holds
