"""The geocoder's answers, as the pages show them."""

import numpy as np
import shapely

from app.session.session import Results
from app.window.details import Fact
from geocoder.gis.snapshot import Gis
from geocoder.search.answers import Answer, Candidate


def answer_at(results: Results, x: float, y: float) -> Answer:
    longitude, latitude = results.snapshot.gis.ground.degrees(x, y)
    return results.geocoder.reverse(longitude=longitude, latitude=latitude)


def in_one_line(answer: Answer) -> str:
    best = answer.best
    if not best:
        return answer.message
    return f"{best.matched_address}, ESN {best.esn or 'unknown'} ({best.layer}: {best.feature_id}). {answer.message}"


def candidate_facts(candidate: Candidate) -> list[Fact]:
    position = "" if candidate.latitude is None else f"{candidate.latitude:.6f}, {candidate.longitude:.6f}"
    side = f", {candidate.side} side" if candidate.side else ""
    return [
        ("ESN", candidate.esn),
        ("PSAP", candidate.psap),
        ("Law", candidate.law),
        ("Fire", candidate.fire),
        ("EMS", candidate.ems),
        ("Position", position),
        ("Feature", f"{candidate.feature_id} ({candidate.layer}{side})"),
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
