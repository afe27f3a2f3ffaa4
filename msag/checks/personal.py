"""The check for personal data. Its findings name the field, and never hold what is in it."""

import re

import pandas as pd
import pyarrow as pa

from geocoder.gis.profiles import FieldRule
from msag.checks.cells import readable_headers
from msag.checks.codes import Fault, Severity
from msag.checks.field_values import found_values, is_free_text
from msag.checks.found import Yielded, found_in_layer
from msag.checks.survey import RuledField, Survey
from parsing.recognition.roles import header_key

_PERSON_HEADERS = re.compile(
    r".*(cust(?!od)|subscriber|resident(?!ial)|occupant|tenant|(first|last|sur|contact|owner|own)n(a?me?)).*|owners?\d?"
)
CONTACTS = (
    r"(?:^|[^\w-])(?:1[ .-])?(?:\([2-9]\d\d\)[ .-]?|[2-9]\d\d[ ./-])[2-9]\d\d[ .-]?\d{4}(?:$|[^\w-])"
    r"|(?i:\b(?:call|phone|ph|tel|cell|fax)\b)\W{0,3}(?:1?[2-9]\d\d\W?)?[2-9]\d\d\W?\d{4}\b"
    r"|(?:^|[\s<(,;])[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[A-Za-z]{2,}"
)
_BARE_TELEPHONE = r"^\D*(?:\d{3}\D?)?\d{3}\D?\d{4}\D*$"
_TELEPHONE_HEADERS = re.compile(r".*phone.*|tel|tn")
NAMED_PEOPLE = r"(?i)\b(?:(?:MR|MRS)\.? (?:AND|&) MRS|(?:OWNER|RESIDENT|OCCUPANT|TENANT) ?(?::|IS ))|\w RESIDENCE$"
_ID_HEADERS = re.compile(r".*(guid|id|match)")  # which some standards write with an @


def personal_data(survey: Survey) -> Yielded:
    for layer in survey.layers(*survey.profile.layers):
        headers = readable_headers(layer)
        rules = survey.profile.fields_in(layer.kind, headers)
        for header in headers:
            field = RuledField(layer, header, rules.get(header, FieldRule()))
            if header not in rules and _PERSON_HEADERS.fullmatch(header_key(header)):
                yield from _listing_people(field)
            elif _may_hold_prose(field):
                yield from _mentioning_people(field)


def _listing_people(field: RuledField) -> Yielded:
    """A field of flags or counts lists nobody."""
    if field.values().str.contains("[A-Za-z]{2}.*[ ,].*[A-Za-z]|[A-Za-z]{4}").any():
        yield found_in_layer(Fault.FIELD_OF_PEOPLE, field.layer.kind, field=field.header)


def _may_hold_prose(field: RuledField) -> bool:
    key = header_key(field.header)
    stored = field.layer.stored.fields[field.header].type
    is_text = pa.types.is_string(stored) or pa.types.is_large_string(stored) or _TELEPHONE_HEADERS.fullmatch(key)
    return bool(is_text) and is_free_text(field.rule) and not _ID_HEADERS.fullmatch(key)


def _mentioning_people(field: RuledField) -> Yielded:
    values = field.values()
    is_contact: pd.Series = values.str.contains(CONTACTS)
    if _TELEPHONE_HEADERS.fullmatch(header_key(field.header)):
        is_contact |= values.str.contains(_BARE_TELEPHONE)
    yield from found_values(Fault.CONTACT_DETAILS, field, values[is_contact], value="")
    names = values[values.str.contains(NAMED_PEOPLE) & ~is_contact]
    yield from found_values(Fault.PERSON_NAMED, field, names, value="", severity=Severity.WARNING)
