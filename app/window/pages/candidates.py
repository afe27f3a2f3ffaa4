"""The geocoder's answers, as the pages show them."""

from dataclasses import replace

import numpy as np
import shapely

from app.session.session import Results
from app.window.details import Fact
from geocoder.gis.snapshot import Gis
from geocoder.search.answers import Answer, Candidate
from geocoder.search.verdict import Status
from msag.addressing import spots


def answer_at(results: Results, x: float, y: float) -> Answer:
    """Return the nearest address, in its own place so that it can be marked, with the ESN and agencies of a click."""
    longitude, latitude = results.snapshot.gis.ground.degrees(x, y)
    answer = spots.reverse(results.geocoder, results.snapshot.gis, longitude, latitude)
    nearest = spots.nearest_address(answer.best) if answer.best else None
    if not answer.best or not nearest:
        return replace(answer, status=Status.UNMATCHED, candidates=())
    return replace(answer, candidates=(replace(answer.best, longitude=nearest.longitude, latitude=nearest.latitude),))


def in_one_line(answer: Answer) -> str:
    best = answer.best
    if not best:
        return answer.message
    nearest = f"{best.matched_address} ({best.layer}: {best.feature_id})"
    return f"ESN {best.esn or 'unknown'}, near {nearest}. {answer.message}"


def candidate_facts(candidate: Candidate) -> list[Fact]:
    position = "" if candidate.latitude is None else f"{candidate.latitude:.6f}, {candidate.longitude:.6f}"
    side = f", {candidate.side} side" if candidate.side else ""
    nearest = spots.nearest_address(candidate)
    other = f" (the nearest address has {nearest.esn})" if nearest and nearest.esn not in ("", candidate.esn) else ""
    return [
        ("ESN", f"{candidate.esn or 'none'}{other}" if other else candidate.esn),
        ("PSAP", candidate.psap),
        ("Law", candidate.law),
        ("Fire", candidate.fire),
        ("EMS", candidate.ems),
        ("Position", position),
        ("Feature", f"{candidate.feature_id} ({candidate.layer}{side})" if candidate.layer else ""),
    ]


def candidate_feature(gis: Gis, candidate: Candidate) -> tuple[str, np.ndarray] | None:
    """Return the kind of a candidate's layer, and the positions of the features there that have its ID."""
    if candidate.layer not in ("roads", "points"):
        return None
    return candidate.layer, np.flatnonzero(gis.layers[candidate.layer].features.id == candidate.feature_id)


def candidate_shape(gis: Gis, candidate: Candidate) -> shapely.Point | None:
    if candidate.latitude is None or candidate.longitude is None:
        return None
    return shapely.Point(gis.ground.metres(candidate.longitude, candidate.latitude))
