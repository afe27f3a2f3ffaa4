"""How a check makes its findings. Keyword arguments are columns of `Found`: one value for all, or one for each."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from msag.checks import keys
from msag.checks.codes import Fault
from msag.checks.tables import LIST_SEPARATOR, Found

_WHOLE_LAYER_SHARE = 0.9  # a fault in this share of a layer's features is the layer's fault
_WHOLE_LAYER_COUNT = 10  # fewer features than this are listed one by one anyway

_ONE_BY_ONE = ContextVar("one_by_one", default=False)

Fact = str | float | pd.Series | np.ndarray
Yielded = Iterator[Found]


def is_most_of_layer(affected: int, among: int) -> bool:
    return affected >= max(_WHOLE_LAYER_COUNT, _WHOLE_LAYER_SHARE * among)


@contextmanager
def one_by_one() -> Iterator[None]:
    """Within this, a fault in most of a layer is listed for each feature, as its repair needs."""
    token = _ONE_BY_ONE.set(True)
    try:
        yield
    finally:
        _ONE_BY_ONE.reset(token)


def listed(values: Iterable[str]) -> str:
    """Return several values as one cell."""
    return LIST_SEPARATOR.join(values)


def found(fault: Fault, layer: Layer[Features], rows: pd.Series | np.ndarray, **facts: Fact) -> Found:
    """Make a finding for each of a layer's ``rows``, or one for the layer if they are most of it."""
    distinct = np.unique(rows).astype(np.intp)
    affected = len(distinct)
    among = int(layer.active.sum() + (~layer.active[distinct]).sum())
    if _ONE_BY_ONE.get() or not is_most_of_layer(affected, among):
        return found_each(fault, layer, rows, **facts)
    example = _taken(facts, np.array([0]))
    of_no_feature = {name: fact for name, fact in example.items() if name not in ("subject", "x", "y")}
    return found_in_layer(fault, layer.kind, affected=affected, among=among, **of_no_feature)


def found_where(fault: Fault, layer: Layer[Features], faulty: pd.Series | np.ndarray, **facts: Fact) -> Found:
    """Like `found`, for the active features that are ``faulty``, with facts as columns of the whole layer."""
    rows = np.flatnonzero(np.asarray(faulty) & layer.active)
    return found(fault, layer, rows, **_taken(facts, rows)) if len(rows) else _nothing()


def found_each(fault: Fault, layer: Layer[Features], rows: pd.Series | np.ndarray, **facts: Fact) -> Found:
    """Make a finding for each of ``rows``, however many they are."""
    if "subject" not in facts:
        facts["subject"] = keys.features(layer, rows)
    ids = layer.features.id.take(np.asarray(rows))
    return _table(len(rows), {"fault": fault, "kind": layer.kind, "row": rows, "feature_id": ids, **facts})


def found_without_feature(fault: Fault, kind: str, subject: pd.Series, **facts: Fact) -> Found:
    """Make a finding for each subject that is no feature of the layer, such as a gap."""
    return _table(len(subject), {"fault": fault, "kind": kind, "subject": subject, **facts})


def found_in_layer(fault: Fault, kind: str, **facts: Fact) -> Found:
    """Make one finding about a layer itself."""
    return _table(1, {"fault": fault, "kind": kind, **facts})


def _taken(facts: Mapping[str, Fact], positions: np.ndarray) -> dict[str, Fact]:
    return {
        name: fact.take(positions) if isinstance(fact, pd.Series | np.ndarray) else fact for name, fact in facts.items()
    }


def _table(length: int, facts: Mapping[str, Fact]) -> Found:
    if not length:
        return _nothing()
    declared = Found.declared()
    columns = {
        name: pd.Series(_by_position(fact), pd.RangeIndex(length), declared[name].stored.dtype)
        for name, fact in facts.items()
    }
    return Found.filled(pd.DataFrame(columns))


def _by_position(fact: Fact) -> str | float | np.ndarray | pd.Series:
    return fact.reset_index(drop=True) if isinstance(fact, pd.Series) else fact


@cache
def _nothing() -> Found:
    """Most checks of most fields find nothing, and a table is slow to make."""
    return Found.blank()
