"""What an export leaves for a person to do."""

from enum import StrEnum, auto

import pandas as pd
import pyarrow as pa

from geocoder.gis.profiles import FieldRule
from msag.checks.found import is_most_of_layer
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Task(StrEnum):
    FILL = auto()
    CORRECT_TYPE = auto()
    SHORTEN = auto()
    MAKE_UNIQUE = auto()
    DIVIDE_NAME = auto()


class ToDo(DeclaredTable):
    layer = schema.text("The exported layer's name.")
    field = schema.text("The exported field's name; blank if it is about the street name as a whole.")
    feature_id = schema.text("The feature's ID in the source; blank if it is about most of the layer.")
    task = schema.code(Task, "What needs doing.")
    type = schema.text("The field's type in the standard.")
    width = schema.whole("The field's width in the standard.")
    affected = schema.whole("If it is about most of the layer, how many features; otherwise -1.")
    among = schema.whole("And out of how many.")


def field_to_do(
    layer: str, field: str, rule: FieldRule, ids: pd.Series, values: pd.Series, column: pa.Array
) -> list[ToDo]:
    """List what one field needs. ``values`` are its texts, and ``column`` is what was written for them."""
    is_null = pd.Series(column.is_null().to_numpy(zero_copy_only=False), ids.index)
    wanting = {}
    if rule.need == "mandatory":
        wanting[Task.FILL] = is_null
    else:
        wanting[Task.CORRECT_TYPE] = is_null & (values != "")
    if rule.type == "text" and rule.width:
        wanting[Task.SHORTEN] = values.str.len() > rule.width
    if rule.role == "id":
        wanting[Task.MAKE_UNIQUE] = values.duplicated() & (values != "")
    return [
        items(layer, task, ids[wants], among=len(ids)).assign(field=field, type=rule.type, width=rule.width)
        for task, wants in wanting.items()
        if wants.any()
    ]


def items(layer: str, task: Task, ids: pd.Series, among: int) -> ToDo:
    """List a task for each feature, or once if they are most of the ``among`` in their layer."""
    if is_most_of_layer(len(ids), among):
        features = pd.DataFrame({"affected": [len(ids)], "among": [among]})
    else:
        features = ids.to_frame("feature_id")
    return ToDo.filled(features.assign(layer=layer, task=task.value))
