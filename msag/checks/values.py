"""Checks that each value is one that its field allows."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from geocoder.gis.profiles import FieldRule, find_field
from msag.checks.allowed import Allowed, allowed_in
from msag.checks.cells import readable_headers
from msag.checks.codes import Fault, Severity
from msag.checks.field_values import Described, found_cells, found_values, refused_by
from msag.checks.found import Yielded, listed
from msag.checks.survey import RuledField, Survey
from parsing.columnar.frames import per_value
from parsing.house_numbers import read_number

_USUAL_ESN_DIGITS = 3
_HOST = r"(?:[A-Z0-9](?:[A-Z0-9-]*[A-Z0-9])?\.)+[A-Z]{2,}"  # RFC 1034
_URI_TEXT = r"[A-Z0-9._~:/?#\[\]@!$&'()*+,;=%-]"  # RFC 3986


class _Form(NamedTuple):
    fault: Fault
    pattern: str


_FORMS = {
    "agency": _Form(Fault.NOT_AN_AGENCY, _HOST),
    "uri": _Form(Fault.NOT_A_URI, rf"https?://[A-Z0-9]{_URI_TEXT}*|(?!https?:)[A-Z][A-Z0-9+.-]+:{_URI_TEXT}+"),
    "route": _Form(
        Fault.NOT_A_ROUTE,
        rf"sips?:(?:{_URI_TEXT}+@)?(?:{_HOST}|[0-9.]{{7,15}})(?:[:;?]{_URI_TEXT}+)?|tel:\+?[0-9().-]{{3,}}(?:;\S+)?",
    ),
    "dialed": _Form(Fault.NOT_DIALABLE, r"[0-9*#]+"),
}


def domain(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if field.rule.domain and not field.rule.suggested:
            yield from _outside(field, allowed_in(survey.profile, field.rule.domain))
    settings = survey.profile.checks.get("domain", {})
    for name in settings.get("unused", "").split():
        for field in _fields_named(survey, name):
            yield from found_values(Fault.VALUE_UNWANTED, field, field.values(), severity=Severity.WARNING)
    if "in_order" in settings:
        yield from _out_of_order(survey, settings["in_order"].split())


def _fields_named(survey: Survey, name: str) -> list[RuledField]:
    return [field for field in survey.ruled_fields if find_field(name, [field.header])]


def _out_of_order(survey: Survey, names: list[str]) -> Yielded:
    """Find where the number in one field is above that in the next."""
    fields = [field for name in names for field in _fields_named(survey, name)]
    for low, high in pairwise(fields):
        if low.layer is high.layer:
            lows, highs = (per_value(each.cells(), _house_number, np.int64) for each in (low, high))
            facts: dict[str, Described] = {"label": high.header, "expected": high.cells(), "severity": Severity.WARNING}
            yield from found_cells(Fault.LOW_ABOVE_HIGH, low, (lows > highs) & (highs > 0), **facts)


def _house_number(cell: str) -> int:
    return read_number(cell).number


def _outside(field: RuledField, allowed: Allowed) -> Yielded:
    values = field.values()
    if field.rule.type == "integer" and field.rule.need != "mandatory":
        values = values[values != "0"]  # as a shapefile writes a blank
    choices: dict[str, Described] = {
        "expected": lambda value: listed(allowed.shown_beside(value)),
        "number": allowed.unshown,
        "other_label": allowed.example,
    }
    refused = refused_by(allowed.allows, values)
    repair = partial(allowed.repair, field.rule)
    severity = Severity.WARNING if field.rule.lenient else ""
    yield from found_values(Fault.VALUE_OUTSIDE_DOMAIN, field, refused, repair=repair, severity=severity, **choices)
    if allowed.pattern and allowed.spellings:
        unlisted = refused_by(allowed.spelling, values[~values.isin(refused)])
        yield from found_values(Fault.VALUE_NOT_YET_LISTED, field, unlisted, severity=Severity.WARNING, **choices)


def value_form(survey: Survey) -> Yielded:
    for field in survey.fields_where(lambda rule: rule.form in _FORMS):
        form = _FORMS[field.rule.form]
        values = field.values()
        wrong = values[~values.str.strip().str.fullmatch(f"(?:{form.pattern})", case=False)]
        repair: Callable[[str], str] | str = _dialed if form.fault is Fault.NOT_DIALABLE else ""
        yield from found_values(form.fault, field, wrong, repair=repair)


def _dialed(number: str) -> str:
    digits = re.sub(r"[ ().-]", "", number)
    return digits if digits.isdecimal() else ""


def esn_digits(survey: Survey) -> Yielded:
    digits = survey.profile.esn_digits or _USUAL_ESN_DIGITS
    for field in [*survey.ruled_fields, *_own_text_fields(survey)]:
        if field.rule.role.startswith("esn"):
            values = field.values()
            wrong = values[~values.str.fullmatch(rf"\d{{{digits}}}")]
            yield from found_values(Fault.ESN_LENGTH, field, wrong, number=digits, repair=partial(_padded, digits))


def _own_text_fields(survey: Survey) -> list[RuledField]:
    """Return those that play a role under a name of the county's own. A numeric field cannot hold a leading zero."""
    ruled = {(field.layer.kind, field.header) for field in survey.ruled_fields}
    return [
        RuledField(layer, header, FieldRule(role=role))
        for layer in survey.layers(*survey.profile.layers)
        for role, header in layer.columns.chosen.items()
        if (layer.kind, header) not in ruled and header in readable_headers(layer)
        if layer.stored.fields[header].type in (pa.string(), pa.large_string())
    ]


def _padded(digits: int, esn: str) -> str:
    """Only zeros are added or dropped."""
    padded = esn.strip().lstrip("0").zfill(digits)
    return padded if padded.isdecimal() and len(padded) == digits else ""
