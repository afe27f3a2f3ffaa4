"""Features' IDs, as they are shown to people."""

import pandas as pd


def short_ids(text: pd.Series) -> pd.Series:
    """Cut NENA's long IDs down to their layer and local number, wherever they stand in a sentence."""
    return text.str.replace(r"urn:emergency:uid:gis:([^: ]+:[^: ]+):[\w.-]*\w", r"\1", regex=True)
