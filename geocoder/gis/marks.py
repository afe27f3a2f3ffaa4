"""The codes in a layer's own exception field (Missouri §13.8)."""

import numpy as np

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features

EVERY_CHECK = "ALL"


def is_marked(layer: Layer[Features], rows: np.ndarray, *codes: str) -> np.ndarray:
    """Say which features have any of ``codes``, as a whole word, in their exception field."""
    words = "|".join(code.upper() for code in codes)
    return layer.text("exceptions").take(rows).str.contains(rf"\b(?:{words})\b").to_numpy(bool)
