"""What the geocoder returns: an `Answer` for one text, and a table for many. They hold plain values, never enums."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import isfinite

import numpy as np
import pandas as pd

from geocoder.search import wording
from geocoder.search.hits import Hit, Method
from geocoder.search.labels import labels_of
from geocoder.search.places import Places
from geocoder.search.plain_matches import PlainPoints
from geocoder.search.scores import MOST_CANDIDATES, MOST_IN_CELL, score
from geocoder.search.verdict import Status, Verdict
from parsing.addresses.address import Address
from parsing.columnar.frames import constant, joined, phrase, texts

PLACE_COLUMNS = [
    "method", "score", "matched_address", "longitude", "latitude", "esn", "community", "layer", "feature_id", "side",
    "psap", "law", "fire", "ems", "reasons",
]  # fmt: skip
"""The columns that only a matched row fills."""
NUMERIC_COLUMNS = {"score": "Int64", "longitude": "float64", "latitude": "float64"}
"""Those of them that are not text, and are missing where text is blank."""


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """One place that an address could be. Coordinates are WGS84, and None if the feature has no geometry."""

    matched_address: str
    method: str
    score: int
    reasons: tuple[str, ...]
    longitude: float | None
    latitude: float | None
    layer: str
    feature_id: str
    side: str
    community: str
    esn: str
    psap: str
    law: str
    fire: str
    ems: str
    street: str
    number: int | None
    prefix: str = ""
    """The number's prefix, such as ``N`` or ``94-``."""


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The outcome of a look-up. Only a ``matched`` answer has a ``best`` candidate."""

    query: str
    status: str
    """``matched``, ``ambiguous`` or ``unmatched``."""
    message: str = ""
    candidates: tuple[Candidate, ...] = ()
    parsed: Address = field(default_factory=Address)

    @property
    def best(self) -> Candidate | None:
        return self.candidates[0] if self.status == Status.MATCHED else None


def answer_of(query: str, verdict: Verdict, places: Places) -> Answer:
    hits = verdict.hits[:MOST_CANDIDATES]
    described = places.describe(hits)
    labels = labels_of(verdict, places, MOST_CANDIDATES)
    return Answer(
        query=query,
        status=str(verdict.status),
        message=wording.message(verdict),
        candidates=tuple(_candidate(hit, labels[at], described, at) for at, hit in enumerate(hits)),
        parsed=verdict.parsed,
    )


def _candidate(hit: Hit, label: str, described: dict[str, np.ndarray], at: int) -> Candidate:
    place = {name: values[at] for name, values in described.items()}
    for name in ("longitude", "latitude"):
        place[name] = float(place[name]) if isfinite(place[name]) else None
    return Candidate(
        matched_address=label,
        method=str(hit.method),
        score=hit.score,
        reasons=wording.explain(hit.reasons),
        community=hit.community,
        street=hit.street,
        number=hit.number if hit.number >= 0 else None,
        prefix=hit.prefix if hit.number >= 0 else "",
        **place,
    )


def table_of(verdicts: Iterable[Verdict], places: Places) -> pd.DataFrame:
    """Return a row for each verdict: its status, `PLACE_COLUMNS`, a message, and candidates if it has no place."""
    statuses = []
    messages = []
    candidates = []
    best = []
    for verdict in verdicts:  # each is let go at once, so that a long list does not keep every reading and hit
        status = verdict.status
        statuses.append(status)
        messages.append(wording.message(verdict))
        if status is Status.MATCHED:
            best.append(verdict.hits[0])
            candidates.append("")
        else:
            candidates.append(wording.candidates_cell(labels_of(verdict, places, MOST_IN_CELL)))

    table = pd.DataFrame({"status": texts(statuses)})
    matched = table.index[table.status == Status.MATCHED]
    columns = _place_columns(best, places)
    for name in PLACE_COLUMNS:
        if name in NUMERIC_COLUMNS:
            numbers = pd.Series(columns[name], matched, dtype=NUMERIC_COLUMNS[name])
            table[name] = numbers.reindex(table.index)
        else:
            table[name] = texts(columns[name], matched).reindex(table.index, fill_value="")
    return table.assign(message=texts(messages), candidates=texts(candidates))


def table_of_plain(matches: PlainPoints, places: Places) -> pd.DataFrame:
    """Return the rows that `table_of` would for the same matches."""
    index = pd.RangeIndex(len(matches.rows))
    described = places.describe_points(matches.rows)
    label = joined([texts(described["number"]), matches.streets])
    columns = {
        **described,
        "method": constant(Method.POINT, index),
        "score": np.array(list(map(score, matches.distinct_reasons)), int)[matches.reasons],
        "matched_address": phrase(label, texts(described["community"]), separator=", "),
        "reasons": texts(list(map(wording.reasons_cell, matches.distinct_reasons))).array.take(matches.reasons),
    }
    table = pd.DataFrame({"status": constant(Status.MATCHED, index)})
    for name in PLACE_COLUMNS:
        table[name] = (
            pd.Series(columns[name], dtype=NUMERIC_COLUMNS[name]) if name in NUMERIC_COLUMNS else texts(columns[name])
        )
    return table.assign(message=constant("", index), candidates=constant("", index))


def _place_columns(hits: list[Hit], places: Places) -> dict[str, np.ndarray | list[str]]:
    return {
        **places.describe(hits),
        "method": [hit.method for hit in hits],
        "score": np.array([hit.score for hit in hits], int),
        "matched_address": [wording.full_address(hit) for hit in hits],
        "community": [hit.community for hit in hits],
        "reasons": [wording.reasons_cell(hit.reasons) for hit in hits],
    }
