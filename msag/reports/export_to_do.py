"""What is left to do after an export, in words: all that its checks found, and what no check could show."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from geocoder.gis.kinds import TITLES
from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from msag.checks.report import CheckReport
from msag.checks.tables import LIST_SEPARATOR
from msag.reports.findings import worded_checks, worded_findings
from msag.submission.standard_layers import StandardLayer
from msag.submission.to_do import Task, ToDo
from parsing.columnar.frames import counted, fill, per_value, phrase, texts

_COLUMNS = ["layer", "field", "feature_id", "to_do"]
_MOST_NAMED = 6
_AGENCY_EXAMPLE = "county911.example"
_TASKS = {
    Task.CORRECT_TYPE: "The source's value is not a valid {type}.",
    Task.DIVIDE_NAME: "The name can be divided in two ways; check its parts.",
    Task.DOUBLE_NUMBER: "It has two house numbers, and only the first will be found. Give the second its own point.",
    Task.WITHHELD: "Left blank, because it seems to hold a person's name, telephone number or email address.",
    Task.LEFT_OUT: "Left out: it is not in use, which this standard can say only with an effective or expiry date.",
    Task.NO_SERVICE: "Left out: the standard has no layer for its service, or you have another layer for that.",
    Task.REPEATED_ID: "An earlier feature has the same ID, so this got a new one. Give each its own in the source.",
}
_NO_CONTACT = "The metadata names no contact. Add one to the project's county details."


def to_do_list(report: CheckReport, layers: list[StandardLayer], lacks_contact: bool) -> pd.DataFrame:
    """``report`` is that of the written export. Features are named as in the source, where they must be corrected."""
    own = ToDo.stacked([ToDo.blank(), *(each for layer in layers for each in layer.to_do)])
    parts = [_not_run(report), _findings(report, layers), _tasks(own)]
    if lacks_contact:
        parts.append(pd.DataFrame([["", "", "", _NO_CONTACT]], columns=_COLUMNS))
    return pd.concat([part[_COLUMNS] for part in parts], ignore_index=True)


def _not_run(report: CheckReport) -> pd.DataFrame:
    """A layer that is required has a finding of its own."""
    checks = worded_checks(report)
    is_explained = bool((report.findings.check == "required_layer").any())
    sentences = fill(
        "Critical: {title} could not be checked, for lack of {lacks}.", checks[checks.blocks & (not is_explained)]
    )
    return sentences.to_frame("to_do").assign(layer="", field="", feature_id="")


def _findings(report: CheckReport, layers: list[StandardLayer]) -> pd.DataFrame:
    findings = worded_findings(report, report.findings)
    ids = findings.feature_id.copy()
    has_id = pd.Series(False, findings.index)
    for layer in layers:
        is_of_layer = (findings.kind == layer.kind) & (findings.row >= 0)
        rows = findings.row[is_of_layer].to_numpy()
        ids[is_of_layer] = np.asarray(layer.source_ids.take(rows))
        has_id[is_of_layer] = np.asarray(layer.ids.take(rows) != "")
    names = TITLES | {layer.kind: layer.name for layer in layers}
    sentences = fill("{severity}: {message} ({section})", findings.assign(severity=findings.severity.str.capitalize()))
    new_ids = fill("In the export it is {feature_id}.", findings).where(has_id & (ids != findings.feature_id), "")
    return pd.DataFrame(
        {
            "layer": per_value(findings.kind, names.get),
            "field": findings.field.str.replace(LIST_SEPARATOR, ", "),
            "feature_id": ids,
            "to_do": phrase(sentences, new_ids),
        }
    )


def _tasks(to_do: ToDo) -> pd.DataFrame:
    tasks = pd.concat([fill(template, to_do[to_do.task == task]) for task, template in _TASKS.items()])
    most = to_do[to_do.affected >= 0]
    shares = [
        f"In {affected:,} of {among:,} features: " for affected, among in zip(most.affected, most.among, strict=True)
    ]
    sentences = texts(shares, most.index).reindex(to_do.index, fill_value="") + tasks.reindex(to_do.index)
    return to_do.assign(field=to_do.field.mask(to_do.task == Task.DIVIDE_NAME, "street name"), to_do=sentences)


def remarks_on(gis: Gis, profile: Profile, layers: list[StandardLayer]) -> list[str]:
    """Say what the standard had no place for, what was added, and what may not last."""
    return [*_left_behind(gis, layers), *_added(layers), *_on_ids(profile, layers)]


def _left_behind(gis: Gis, layers: list[StandardLayer]) -> Iterator[str]:
    exported = {layer.kind for layer in layers}
    if left := [layer.source.name for kind, layer in gis.layers.items() if kind not in exported]:
        yield f"The standard has no layer for {_some(left)}."
    if columns := [header for layer in layers for header in layer.unplaced]:
        yield (
            f"These columns were not exported: {', '.join(dict.fromkeys(columns))}. If the standard has a field for "
            "one, give it that field's name."
        )


def _added(layers: list[StandardLayer]) -> Iterator[str]:
    if fields := [name for layer in layers for name in layer.filled]:
        yield f"Blanks were filled in {_some(fields)}."
    if undated := sum(layer.undated for layer in layers):
        yield f"The date of the file is given as the last update of {counted(undated, 'feature')} with no edit date."
    if dissolved := [layer.name for layer in layers if layer.is_derived and not layer.is_native]:
        yield (
            f"The export drew {_some(dissolved)} from your other polygons. To fill in what they lack, copy them into "
            "your GIS, and they will be used from then on."
        )


def _on_ids(profile: Profile, layers: list[StandardLayer]) -> Iterator[str]:
    if without := [layer.name for layer in layers if (layer.ids == "").any()]:
        example = profile.agency_example if "." in profile.agency_example else _AGENCY_EXAMPLE
        yield f"No IDs could be made in {_some(without)}. Give your agency identifier as a domain, such as {example}."
    if drawn := sum(layer.drawn_ids for layer in layers):
        yield (
            f"IDs were made from the name and place of {counted(drawn, 'feature')} with none in the source, and "
            "change if one is renamed, or a road or point is moved. "
            "To keep them, copy them into an ID field of your own."
        )


def _some(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def summary(profile: Profile, is_ready: bool, items: int, to_do: Path) -> str:
    verdict = f"Exported to the {profile.title} schema. The export is {'' if is_ready else 'not '}ready to submit."
    return f"{verdict} {counted(items, 'item')} in {to_do.name} still {'needs' if items == 1 else 'need'} a person."
