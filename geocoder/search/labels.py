"""Telling apart the candidates of an ambiguous answer that have one address."""

from collections.abc import Sequence

import numpy as np

from geocoder.search import wording
from geocoder.search.hits import Hit
from geocoder.search.places import Places, shown_esn
from geocoder.search.scores import JUNCTION_REACH
from geocoder.search.verdict import Status, Verdict


def labels_of(verdict: Verdict, places: Places, most: int) -> list[str]:
    """Return the addresses of a verdict's first few hits."""
    hits = verdict.hits[:most]
    labels = [wording.full_address(hit) for hit in hits]
    if verdict.status is not Status.AMBIGUOUS:
        return labels
    for label in [label for label in set(labels) if labels.count(label) > 1]:
        twins = [at for at, each in enumerate(labels) if each == label]
        for at, mark in zip(twins, _marks([hits[at] for at in twins], places), strict=True):
            labels[at] = f"{label} ({mark})"
    return labels


def _marks(twins: Sequence[Hit], places: Places) -> list[str]:
    """Mark each by its ESN, or else by where it lies among the others."""
    if len({hit.esn for hit in twins} - {""}) == len(twins):
        return [f"ESN {shown_esn(hit.esn)}" for hit in twins]
    x, y = places.positions(twins)
    if not np.hypot(np.ptp(x), np.ptp(y)) > JUNCTION_REACH:  # in one place, or without geometry
        return [f"{at} of {len(twins)}" for at in range(1, len(twins) + 1)]
    along, ends = (x, ("west", "east")) if np.ptp(x) >= np.ptp(y) else (-y, ("north", "south"))
    ranks = along.argsort(kind="stable").argsort().tolist()
    return [ends[rank] if len(twins) == len(ends) else f"{rank + 1} from the {ends[0]}" for rank in ranks]
