"""Edits to a tiny county's records, by their positions."""

import numpy as np

from msag.changes.edits import Edit, Field
from msag.changes.values import contents, values_at
from msag.compare.terms import Source

ALI, MSAG = Source.ALI, Source.MSAG


def setting(run, source, row, **values):
    [now] = values_at(run.snapshot, source, np.array([row]))
    key = run.snapshot.keys(source)[row]
    return tuple(Edit.set(source, key, Field(name), now[name], str(value)) for name, value in values.items())


def _whole(run, source, row):
    return source, run.snapshot.keys(source)[row], contents(run.snapshot, source, np.array([row]))[0]


def deleting(run, source, row):
    return (Edit.delete(*_whole(run, source, row)),)


def splitting(run, source, row, at, **second):
    """``second`` gives the second part's values, each as (before, after)."""
    split = Edit.split(*_whole(run, source, row), at)
    return (split, *(Edit.set(source, split.second_key, Field(name), *pair) for name, pair in second.items()))


def inserting(street, low, high, community="ADA", esn="101"):
    values = {"street": street, "low": low, "high": high, "parity": "B", "community": community, "esn": esn}
    return tuple(Edit.insert(MSAG, f"new {street} {low}", {Field(name): str(each) for name, each in values.items()}))
