"""What the checks found, in words."""

from collections.abc import Callable
from string import Formatter

import numpy as np
import pandas as pd

from geocoder.gis.kinds import TITLES
from msag.checks.codes import Change, Fault, Lack, Severity, Status
from msag.checks.report import CheckReport
from msag.checks.tables import LIST_SEPARATOR, DeliveryChanges, Facts, Found, ListedFindings, Outcomes
from msag.reports.findings_words import LACKS, SENTENCES, TYPES
from msag.reports.ids import short_ids
from msag.reports.values import esn_text, range_text
from parsing.columnar import schema
from parsing.columnar.frames import choose, constant, fill, per_value, phrase, positions_in, texts
from parsing.house_numbers import written_numbers
from parsing.lengths import FOOT, feet
from parsing.text import PARITY_WORDS

_ACRE = 4046.86  # square metres
_NAMELESS = {"roads": "an unnamed road", "points": "a point with no address"}
_MOST_LAYERS_NAMED = 3  # a check that any of more layers would serve names just the first


class WordedFindings(ListedFindings):
    layer = schema.text("The layer's own name, or its kind's title if it is missing.")
    message = schema.text("What is wrong.")
    exception = schema.text("Why it is excepted; blank if it is not.")


class WordedChecks(Outcomes):
    lacks = schema.text('What it lacks, to follow "for lack of"; blank if it ran.')


class WordedChanges(DeliveryChanges):
    layer = schema.text("The title of the layer's kind.")
    feature = schema.text("Its address or name.")
    detail = schema.text("What differs, or what it was.")


def worded_findings(report: CheckReport, findings: ListedFindings) -> WordedFindings:
    """Put some of a report's findings into words: any rows of its ``listed`` or ``findings``."""
    names = TITLES | {kind: layer.source.name for kind, layer in report.gis.layers.items()}
    worded = findings.assign(
        layer=per_value(findings.kind, names.get),
        message=_messages(findings),
        exception=findings.reason.mask(findings.marked, "The layer's own exception field"),
    )
    return WordedFindings.of(worded)


def _messages(findings: Found) -> pd.Series:
    if findings.empty:
        return constant("", findings.index)
    facts = findings[list(Found.declared())]
    sentences = [_sentences(Fault(str(fault)), Found.of(rows)) for fault, rows in facts.groupby("fault")]
    messages = phrase(_shares(findings), pd.concat(sentences).reindex(findings.index))
    return short_ids(messages).mask(findings.fault == Fault.ID_MALFORMED, messages)  # whose whole form is the point


def _sentences(fault: Fault, found: Found) -> pd.Series:
    template = SENTENCES[fault]
    names = [name for _, name, _, _ in Formatter().parse(template) if name]
    phrases = {name: _PHRASES[name](found) for name in names if name in _PHRASES}
    sentences = fill(template, found.assign(**phrases | _nameless(template, found)))
    return sentences.str.replace(r"^an unnamed", "An unnamed", regex=True).str.replace(
        r"^a point", "A point", regex=True
    )


def _nameless(template: str, found: Found) -> dict[str, pd.Series]:
    """Return the labels with words in place of a feature's blank name. A quoted value stays blank."""
    stand_ins = per_value(found.kind, lambda kind: _NAMELESS.get(kind, ""))
    names = [name for name in ("label", "other_label") if f"'{{{name}}}'" not in template]
    return {name: found[name].mask(found[name] == "", stand_ins) for name in names}


def _shares(findings: Found) -> pd.Series:
    """Introduce the example that stands for a fault of most of a layer; blank for any other finding."""
    most = findings[findings.affected >= 0]
    shares = [_share(affected, among) for affected, among in zip(most.affected, most.among, strict=True)]
    return texts(shares, most.index).reindex(findings.index, fill_value="")


def _share(affected: int, among: int) -> str:
    share = "every feature" if affected >= among else f"{affected:,} of {among:,} features"
    return f"In {share}. For example:"


def _size(area: float) -> str:
    return f"{area / _ACRE:,.1f} acres" if area > _ACRE else f"{area / FOOT**2:,.0f} sq ft"


def _titles(kinds: str) -> list[str]:
    return [TITLES[kind] for kind in kinds.split(LIST_SEPARATOR)]


def _required_layer(kind: str) -> str:
    return TITLES[kind].lower() if kind in ("roads", "points") else TITLES[kind]


def _types(found: Facts) -> pd.Series:
    def wanted(headers: str, types: str) -> str:
        pairs = zip(headers.split(LIST_SEPARATOR), types.split(LIST_SEPARATOR), strict=True)
        return "; ".join(f"{header} should be {TYPES[type_]}" for header, type_ in pairs)

    return texts(list(map(wanted, found.field, found.expected)), found.index)


def _choices(found: Facts) -> pd.Series:
    """Say what a field allows: its values, the nearest of them, or an example."""
    values = found.expected.str.replace(LIST_SEPARATOR, ", ")
    example = (" A right value looks like " + found.other_label + ".").where(found.other_label != "", "")
    nearest = " The nearest allowed values are " + values + "; there are " + texts(found.number) + " more."
    return (" It allows " + values + ".").mask(found.number > 0, nearest).where(values != "", example)


def _alternatives(values: str) -> str:
    *others, last = values.split(LIST_SEPARATOR)
    return f"{', '.join(others)} or {last}" if others else last


def _range(prefix: pd.Series, low: pd.Series, high: pd.Series, parity: pd.Series) -> pd.Series:
    return range_text(pd.DataFrame({"prefix": prefix, "low": low, "high": high, "parity": parity}))


def _zero_end(found: Facts) -> pd.Series:
    start, end = (written_numbers(found.prefix, number) for number in (found.start, found.end))
    wordings = {"from": "ends at " + end + ", but its FROM", "to": "begins at " + start + ", but its TO"}
    said = "is " + start + " to " + end + ", with zero at one end only"
    for lacking, words in wordings.items():
        said = said.mask(found.other_label == lacking, words + " is blank or not a house number")
    return said


def _not_holding(found: Facts) -> pd.Series:
    """Say whether the name, the community or the range differs."""
    said = "does not hold " + found.label
    in_other_zone = "holds " + found.label + ", but in " + found.expected.mask(found.expected == "", "no community")
    said = said.mask(found.other_hand != "", in_other_zone)
    return said.mask(found.other_label != "", "is named " + found.other_label + ", but its address is " + found.label)


def _formerly(found: Facts) -> pd.Series:
    own_id = ("It was " + found.other_id).where(found.other_id != "", "")
    last_holder = ("This ID was " + found.other_label).where(found.other_label != "", "")
    return phrase(own_id, last_holder, separator=". ")


def _titled(found: Facts) -> pd.Series:
    uncertain = "Main Street. No repair is offered, since only a person can tell McBaine from Mcbaine."
    return (found.repair + ".").mask(found.repair == "", uncertain)


_PHRASES: dict[str, Callable[[Found], pd.Series]] = {
    "required_layer": lambda found: per_value(found.kind, _required_layer),
    "layers": lambda found: per_value(found.kinds, lambda kinds: ", ".join(_titles(kinds))),
    "fields": lambda found: found.field.str.replace(LIST_SEPARATOR, ", "),
    "types": _types,
    "own_esn": lambda found: esn_text(found.value),
    "esn_there": lambda found: esn_text(found.expected),
    "choices": _choices,
    "zero_end": _zero_end,
    "not_holding": _not_holding,
    "titled": _titled,
    "alternatives": lambda found: per_value(found.expected, _alternatives),
    "quoted": lambda found: (": " + found.value).where(found.value != "", "."),
    "punctuation": lambda found: found.marks.str.replace(LIST_SEPARATOR, " "),
    "formerly": _formerly,
    "size": lambda found: per_value(found.measure, _size),
    "address": lambda found: found.label.mask(found.label == "", "The point"),
    "feet": lambda found: per_value(found.measure, feet),
    "count": lambda found: per_value(found.measure, lambda count: f"{count:,.0f}"),
    "service": lambda found: per_value(found.kinds, lambda kind: "EMS" if kind == "ems" else kind),
    "hands": lambda found: found.hand.mask(found.both_hands, "left and right"),
    "allowed": lambda found: per_value(found.parity, PARITY_WORDS.get),
    "start": lambda found: written_numbers(found.prefix, found.start),
    "end": lambda found: written_numbers(found.prefix, found.end),
    "other_start": lambda found: written_numbers(found.prefix, found.other_start),
    "range": lambda found: _range(found.prefix, found.start, found.end, found.parity),
    "other_range": lambda found: _range(found.prefix, found.other_start, found.other_end, found.other_parity),
}


def worded_checks(report: CheckReport) -> WordedChecks:
    """Return the checks in the order in which they ran."""
    checks = report.checks
    return WordedChecks.of(checks.assign(lacks=texts(list(map(_lacks, checks.lack, checks.lacking_kinds)))))


def _lacks(lack: str, kinds: str) -> str:
    if lack != Lack.LAYERS:
        return LACKS[Lack(lack)] if lack else ""
    titles = _titles(kinds)
    return " or ".join(titles) if len(titles) <= _MOST_LAYERS_NAMED else f"{titles[0]} or other layers with features"


def check_list(report: CheckReport) -> WordedChecks:
    """Return the checks as they are listed: failed ones first, the most severe first."""
    checks = worded_checks(report)
    by_status = positions_in(checks.status, texts(list(Status)))
    by_severity = positions_in(checks.severity, texts(list(Severity)))
    return checks.take(np.lexsort((by_severity, by_status)))


def worded_changes(changes: DeliveryChanges) -> WordedChanges:
    geometry = choose(changes.index, {"geometry": changes.moved})
    detail = phrase(geometry, changes.fields.str.replace(LIST_SEPARATOR, ", "), separator=", ")
    detail = detail.mask(changes.change == Change.ID_CHANGED, "It was " + changes.was)
    detail = detail.mask(changes.change == Change.ID_REUSED, "This ID was " + changes.was)
    worded = changes.assign(layer=per_value(changes.kind, TITLES.get), feature=changes.label, detail=detail)
    return WordedChanges.of(worded)
