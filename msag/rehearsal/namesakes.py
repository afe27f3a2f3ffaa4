"""The GIS's streets that have an unknown street's very name, and the parts in which they differ from it."""

import pandas as pd

from geocoder.network.names import Difference, StreetNames
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source

_MOST_NAMED = 3
_OF_TYPE = {Difference.TYPE_SPELLED_OUT, Difference.TYPE_MISSING, Difference.TYPE_EXTRA, Difference.TYPE_WRONG}
_OF_DIRECTION = {
    *(Difference.DIRECTIONAL_SPELLED_OUT, Difference.DIRECTIONAL_MOVED, Difference.DIRECTIONAL_MISSING),
    *(Difference.DIRECTIONAL_EXTRA, Difference.DIRECTIONAL_WRONG),
}


def namesakes_of(streets: pd.Series, snapshot: Snapshot) -> pd.DataFrame:
    """Return their ``names``, and whether all of them differ in ``type``, and in ``direction``."""
    layers = [snapshot.names(source) for source in (Source.ROADS, Source.POINTS) if snapshot.has(source)]
    codes, distinct = pd.factorize(streets)
    table = pd.DataFrame([_namesakes(street, layers) for street in distinct], columns=["names", "type", "direction"])
    return table.astype({"names": "str", "type": bool, "direction": bool}).take(codes).set_axis(streets.index)


def _namesakes(street: str, layers: list[StreetNames]) -> tuple[str, bool, bool]:
    likenesses = [likeness for names in layers for likeness in names.candidates(street)] if street else []
    found = {each.street: set(each.differences) for each in likenesses if Difference.TYPO not in each.differences}
    in_type, in_direction = (
        bool(found) and all(differences & kinds for differences in found.values())
        for kinds in (_OF_TYPE, _OF_DIRECTION)
    )
    return ", ".join(list(found)[:_MOST_NAMED]), in_type, in_direction
