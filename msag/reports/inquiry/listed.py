"""What a geocoded list says of the addresses that have been assigned, and that the GIS does not have yet."""

from collections.abc import Mapping

import pandas as pd

from geocoder.search.geocode import Geocoder
from geocoder.search.verdict import Status
from msag.inquiry.pending import Pending
from msag.reports.inquiry.pending import assigned_text


def assigned_notes(addresses: pd.Series, geocoder: Geocoder, pending: Pending) -> dict[int, str]:
    """Return a note for each row that names one, by its position. Only rows with such a number are parsed."""
    numbers = "|".join({str(each.candidate.number) for each in pending.addresses})
    if not numbers:
        return {}
    rows = addresses.reset_index(drop=True)
    rows = rows[rows.str.contains(rf"(?:^|\D)0*(?:{numbers})(?:\D|$)")]
    named = {text: pending.named_by(geocoder.parse(text)) for text in rows.unique()}
    return {row: assigned_text(named[text][0]) for row, text in zip(rows.index, rows, strict=True) if named[text]}


def with_notes(results: pd.DataFrame, notes: Mapping[int, str]) -> pd.DataFrame:
    """A note takes the place of the reason for finding nothing."""
    if not notes:
        return results
    messages = results["message"].copy()
    for row, note in notes.items():
        is_unmatched = results["status"].iloc[row] == Status.UNMATCHED
        messages.iloc[row] = note if is_unmatched else f"{note} {messages.iloc[row]}".strip()
    return results.assign(message=messages)
