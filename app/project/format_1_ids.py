"""The IDs by which format-1 projects knew features.

Frozen. The release chose the ID's column by its header alone, so this has its own copy of the released names.
"""

import re

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from parsing.columnar.frames import texts
from parsing.recognition.columns import Reason
from parsing.recognition.contents import Contents
from parsing.recognition.roles import header_key

_NAMES = (
    "nguid|oirid|.{1,5}nguid|nguid.{1,5}",
    "uniqueid|uid|(seg|segment|address|addr|site|point|feature|rcl)id",
    "id",
    "globalid|objectid",
)
_FILLED_SHARE = 0.8
_GIVEN = (Reason.USER, Reason.STANDARD)


def released_ids(gis: Gis, kind: str) -> pd.Series:
    """Return each feature's ID as the release read it, or else its feature number."""
    layer = gis.layers[kind]
    is_as_now = layer.columns.reasons.get("id") in _GIVEN or "id" in gis.files.overrides(kind)
    if is_as_now or layer.joined_from or kind == "aliases":
        return layer.features.id
    numbers = texts(layer.stored.fids)
    ids = _released_column(layer)
    return numbers if ids is None else ids.where(ids != "", numbers)


def _released_column(layer: Layer[Features]) -> pd.Series | None:
    taken = {header for role, header in layer.columns.chosen.items() if layer.columns.reasons.get(role) in _GIVEN}
    free = [header for header in layer.source.headers if header not in taken]
    named = list(dict.fromkeys(each for name in _NAMES for each in free if re.fullmatch(name, header_key(each))))
    if not named:
        return None
    cells = layer.stored.cells(named)
    contents = Contents(cells)
    filled = {header: contents.filled(header) for header in named if header in cells}
    fitting = [header for header, share in filled.items() if share and share >= _FILLED_SHARE * max(filled.values())]
    return cells[fitting[0]].str.strip() if fitting else None
