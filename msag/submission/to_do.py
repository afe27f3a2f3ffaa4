"""What an export did that a person must look at, and that no check of the written file could show."""

from enum import StrEnum, auto

import pandas as pd

from msag.checks.found import is_most_of_layer
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Task(StrEnum):
    CORRECT_TYPE = auto()
    DIVIDE_NAME = auto()
    WITHHELD = auto()
    DOUBLE_NUMBER = auto()
    LEFT_OUT = auto()
    NO_SERVICE = auto()
    REPEATED_ID = auto()


class ToDo(DeclaredTable):
    layer = schema.text("The exported layer's name.")
    field = schema.text("The exported field's name; blank if it is about no one field.")
    feature_id = schema.text("The feature's ID in the source; blank if it is about most of the layer.")
    task = schema.code(Task, "What needs doing.")
    type = schema.text("The field's type in the standard.")
    affected = schema.whole("If it is about most of the layer, how many features; otherwise -1.")
    among = schema.whole("And out of how many.")


def items(task: Task, ids: pd.Series, concerned: pd.Series, **facts: str) -> list[ToDo]:
    """List a task for each feature that is ``concerned``, or once if they are most of their layer."""
    affected = int(concerned.sum())
    if not affected:
        return []
    if is_most_of_layer(affected, len(ids)):
        features = pd.DataFrame({"affected": [affected], "among": [len(ids)]})
    else:
        features = ids[concerned].to_frame("feature_id")
    return [ToDo.filled(features.assign(task=task.value, **facts))]
