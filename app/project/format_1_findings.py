"""The keys under which format-1 projects stored exceptions to findings.

Frozen. A finding without a feature was known by its sentence, so this has its own copy of the released words, and must
never use `msag.reports`.
"""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import pandas as pd

from app.project.format_1_ids import released_ids
from msag.checks.report import CheckReport
from msag.checks.tables import LIST_SEPARATOR
from parsing.columnar.frames import fill, per_value, positions_in, replaced, texts
from resources import table

_ACRE = 4046.86
_LONG_ID = re.compile(r"urn:emergency:uid:gis:([^: ]+:[^: ]+):[\w.-]*\w", re.ASCII)

_Finding = Mapping[Hashable, Any]


def finding_keys(report: CheckReport) -> pd.DataFrame:
    """Return every finding's ``old`` key and its ``new`` one.

    Several findings can share an old key. It is blank for a kind of finding or layer that format 1 did not have.
    """
    findings = _with_released_ids(report)
    check_of = {fault: check for check, faults in _words()["checks"].items() for fault in faults}
    checks = per_value(findings.fault, lambda fault: check_of.get(fault, ""))
    checks = checks.where(findings.kind.isin(list(_words()["layers"])), "")
    by_sentence = findings[(findings.row < 0) & (checks != "")]
    sentences = [_message(check_of[each["fault"]], each) for each in by_sentence.to_dict("records")]
    subjects = replaced(findings.feature_id, by_sentence.index.to_numpy(), texts(sentences))
    old = fill("check:{check}:{kind}:{subject}", {"check": checks, "kind": findings.kind, "subject": subjects})
    return pd.DataFrame({"old": old.where(checks != "", ""), "new": findings.key})


def _with_released_ids(report: CheckReport) -> pd.DataFrame:
    findings = pd.DataFrame(report.everything).copy()
    for kind, layer in report.gis.layers.items():
        now, released = layer.features.id, released_ids(report.gis, kind)
        own = findings[findings["kind"] == kind]
        rows = own["row"][own["row"] >= 0]
        findings.loc[rows.index, "feature_id"] = released.take(rows.to_numpy()).to_numpy()
        others = positions_in(own["other_id"], now)
        findings.loc[own.index[others >= 0], "other_id"] = released.take(others[others >= 0]).to_numpy()
    return findings


def _words() -> dict[str, Any]:
    return table("format_1_findings")


def _message(check: str, finding: _Finding) -> str:
    message = _words()["checks"][check][finding["fault"]].format_map(_Blanks(finding))
    if finding["affected"] >= 0:
        share = "every_feature" if finding["affected"] >= finding["among"] else "most_features"
        message = _words()[share].format(example=message, affected=finding["affected"], among=finding["among"])
    return _LONG_ID.sub(r"\1", message)


class _Blanks:
    """Fills a sentence's blanks from one finding."""

    def __init__(self, finding: _Finding) -> None:
        self._finding = finding

    def __getitem__(self, name: str) -> object:
        return _PHRASES[name](self._finding) if name in _PHRASES else self._finding[name]


def _required_layer(finding: _Finding) -> str:
    title = _words()["layers"][finding["kind"]]
    return title.lower() if finding["kind"] in ("roads", "points") else title


def _layers(finding: _Finding) -> str:
    return ", ".join(_words()["layers"].get(kind, kind) for kind in finding["kinds"].split(LIST_SEPARATOR))


def _types(finding: _Finding) -> str:
    pairs = zip(finding["field"].split(LIST_SEPARATOR), finding["expected"].split(LIST_SEPARATOR), strict=True)
    return "; ".join(f"{header} should be {_words()['types'].get(type_, type_)}" for header, type_ in pairs)


def _formerly(finding: _Finding) -> str:
    return f"It was {finding['other_id']}" if finding["other_id"] else f"This ID was {finding['other_label']}"


def _size(finding: _Finding) -> str:
    area = finding["measure"]
    return f"{area / _ACRE:,.1f} acres" if area > _ACRE else f"{area:,.0f} m²"


def _range(low: int, high: int, parity: int) -> str:
    if low == high:
        return str(low)
    return f"{low}-{high}" + {1: " odd", 2: " even"}.get(parity, "")


_PHRASES: dict[str, Callable[[_Finding], object]] = {
    "required_layer": _required_layer,
    "layers": _layers,
    "fields": lambda finding: finding["field"].replace(LIST_SEPARATOR, ", "),
    "types": _types,
    "punctuation": lambda finding: finding["marks"].replace(LIST_SEPARATOR, " "),
    "formerly": _formerly,
    "size": _size,
    "metres": lambda finding: str(round(finding["measure"] * 100) / 100).removesuffix(".0"),
    "whole_metres": lambda finding: math.ceil(finding["measure"]),
    "hands": lambda finding: "left and right" if finding["both_hands"] else finding["hand"],
    "allowed": lambda finding: _words()["parities"][str(finding["parity"])],
    "range": lambda finding: _range(finding["start"], finding["end"], finding["parity"]),
    "other_range": lambda finding: _range(finding["other_start"], finding["other_end"], finding["other_parity"]),
}
