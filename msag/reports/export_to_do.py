"""An export's to-do list, in words."""

from pathlib import Path

import pandas as pd

from msag.submission.to_do import Task, ToDo
from msag.writing.delimited import write_csv
from parsing.columnar.frames import fill, texts

_TASKS = {
    Task.FILL: "Mandatory, but nothing in the source fills it.",
    Task.CORRECT_TYPE: "The source's value is not a valid {type}.",
    Task.SHORTEN: "Longer than {width} characters.",
    Task.MAKE_UNIQUE: "The ID is not unique.",
    Task.DIVIDE_NAME: "The name can be divided in two ways; check its parts.",
}


def write_to_do(path: Path, to_do: ToDo) -> None:
    fields = to_do.field.mask(to_do.task == Task.DIVIDE_NAME, "street name")
    worded = {"layer": to_do.layer, "field": fields, "feature_id": to_do.feature_id, "to_do": _sentences(to_do)}
    write_csv(path, pd.DataFrame(worded))


def _sentences(to_do: ToDo) -> pd.Series:
    tasks = pd.concat([fill(template, to_do[to_do.task == task]) for task, template in _TASKS.items()])
    most = to_do[to_do.affected >= 0]
    shares = [
        f"In {affected:,} of {among:,} features: " for affected, among in zip(most.affected, most.among, strict=True)
    ]
    return texts(shares, most.index).reindex(to_do.index, fill_value="") + tasks.reindex(to_do.index)
