"""Judging a field by its distinct values, and finding the cells that hold the wrong ones."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule
from geocoder.gis.tables import Features, Inactive
from msag.checks.codes import Fault
from msag.checks.found import Fact, Yielded, found
from msag.checks.survey import RuledField
from parsing.columnar.frames import is_in, per_value

_FREE_ROLES = ("", "landmark", "extra", "building", "floor", "unit", "room", "seat")

Described = Fact | Callable[[str], str]
"""A fact, or how to make one from each cell."""


def submitted(layer: Layer[Features]) -> np.ndarray:
    """Say which features the state receives: future and retired ones too, but not those that are held back."""
    return (layer.features.inactive != Inactive.NOT_FOR_SUBMISSION).to_numpy()


def is_free_text(rule: FieldRule) -> bool:
    """Say whether a field may hold anything, and so perhaps a person's name."""
    return rule.role in _FREE_ROLES and not (rule.form or rule.domain)


def refused_by(allows: Callable[[str], object], values: pd.Series) -> pd.Series:
    """Stray spaces have a check of their own, so they are overlooked."""
    return values[np.array([not allows(value.strip()) for value in values.tolist()], bool)]


def found_values(fault: Fault, field: RuledField, wrong: pd.Series, **facts: Described) -> Yielded:
    """Make a finding for each cell that holds one of the ``wrong`` values."""
    if len(wrong):
        yield from found_cells(fault, field, is_in(field.cells(), wrong), **facts)


def found_cells(fault: Fault, field: RuledField, faulty: pd.Series | np.ndarray, **facts: Described) -> Yielded:
    """Make a finding for each ``faulty`` cell that is submitted. A fact that is a column is one of the whole layer."""
    rows = np.flatnonzero(np.asarray(faulty) & submitted(field.layer)) if faulty.any() else np.empty(0, int)
    if len(rows):
        cells = field.cells().take(rows)
        taken: dict[str, Fact] = {"field": field.header, "value": cells}
        taken |= {name: _for_cells(fact, cells, rows) for name, fact in facts.items()}
        yield found(fault, field.layer, rows, **taken)


def _for_cells(fact: Described, cells: pd.Series, rows: np.ndarray) -> Fact:
    if callable(fact):
        return per_value(cells, fact)
    return fact.take(rows) if isinstance(fact, pd.Series | np.ndarray) else fact
