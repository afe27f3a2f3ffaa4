"""Writing a value from another schema as a standard spells it."""

import re
from collections.abc import Callable
from functools import partial

import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile
from msag.submission.allowed import allowed_words, allows
from msag.submission.written import unsided
from parsing import text
from parsing.addresses.street import titled
from parsing.columnar.frames import per_value
from resources import table

_FEWEST_ESN_DIGITS = 3
_MOST_ESN_DIGITS = 5
_PLACES = ("county", "municipality", "locality", "neighborhood")
_COUNTY_WORD = re.compile(r"(?i) (county|parish|borough|census area|municipality|municipio|city|region)$")
_NOT_ALL_COUNTIES = ("AK", "CT", "DC", "LA", "PR", "VA")  # states in which a bare name may be another kind of area


def in_standard_spelling(values: pd.Series, profile: Profile, rule: FieldRule, meaning: str, state: str) -> pd.Series:
    """Translate codes, letter case and the form of a name. What has no translation stays as it is."""
    subject = unsided(meaning)
    steps: list[Callable[[str], str]] = []
    if subject in ("esn", "zone"):
        steps.append(partial(_esn, profile))
    if subject == "county":
        steps.append(partial(_county, profile, state))
    if subject == "service_urn":
        steps.append(partial(_service, profile, rule))
    if case := _letter_case(profile, rule, subject):
        steps.append(case)
    if words := allowed_words(profile, rule):
        spellings = _spellings(words, subject)
        steps.append(lambda value: spellings.get(_squeezed(value), value))
    for step in steps:
        values = per_value(values, step).where(values != "", "")
    return values


def _letter_case(profile: Profile, rule: FieldRule, subject: str) -> Callable[[str], str] | None:
    is_name = subject.startswith("spelled") or subject in _PLACES
    if rule.case == "upper" or (profile.upper_case and is_name):
        return str.upper
    return _proper if subject in _PLACES or (rule.case == "title" and not is_name) else None


def _esn(profile: Profile, written: str) -> str:
    if re.fullmatch(rf"\d{{{_FEWEST_ESN_DIGITS},{profile.esn_digits or _MOST_ESN_DIGITS}}}", written):
        return written
    number = text.esn(written, profile.esn_digits)
    return number.zfill(_FEWEST_ESN_DIGITS) if number.isdecimal() else written


def _county(profile: Profile, state: str, name: str) -> str:
    """NENA wants the Census name, Henry County."""
    if profile.county_form == "bare":
        return re.sub("(?i) county$", "", name)
    spellings = (name.upper(), f"{name} County".upper())
    if len(known := [each for each in table("counties").get(state, ()) if each.upper() in spellings]) == 1:
        return str(known[0])
    if _COUNTY_WORD.search(name) or state in _NOT_ALL_COUNTIES or not re.search("[A-Za-z]", name):
        return name
    return f"{_proper(name)} County"


def _proper(name: str) -> str:
    return titled(name.split()) if name.isupper() else name


def _service(profile: Profile, rule: FieldRule, urn: str) -> str:
    """Standards of different years put the same services under different roots."""
    service = urn.partition("service:")[2]
    roots = [each.partition("service:")[0] for each in table("export")["services"]["law"]]
    forms = [urn, *(f"{root}service:{service}" for root in roots)]
    return next((form for form in forms if allows(profile, rule, form)), urn)


def _squeezed(value: str) -> str:
    return value.upper().replace(" ", "")


def _spellings(words: list[str], subject: str) -> dict[str, str]:
    own = {_squeezed(word): word for word in words} | {"": ""}
    translated: dict[str, str] = {}
    for alike in table("export")["codes"].get(subject, ()):
        codes = list(map(_squeezed, alike))
        if known := [own[code] for code in codes if code in own]:
            translated |= dict.fromkeys(codes, known[0])
    return translated | own
