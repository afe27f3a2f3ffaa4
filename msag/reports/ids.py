"""Features' IDs, as they are shown to people."""

import pandas as pd

from parsing.columnar.buffers import holds_any
from parsing.columnar.frames import arrow


def short_ids(text: pd.Series) -> pd.Series:
    """Cut NENA's long IDs down to their layer and local number, wherever they stand in a sentence."""
    if not holds_any(arrow(text), ":"):
        return text
    return text.str.replace(r"urn:emergency:uid:gis:([^: ]+:[^: ]+):[\w.-]*\w", r"\1", regex=True)
