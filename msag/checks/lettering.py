"""Checks on how text is written: its letter case, its characters and its abbreviations."""

import re
from collections.abc import Callable
from functools import partial

import pandas as pd

from geocoder.gis.profiles import FieldRule, Profile, find_field
from msag.checks.allowed import allowed_in
from msag.checks.codes import Fault, Severity
from msag.checks.field_values import found_values, is_free_text, refused_by
from msag.checks.found import Yielded, listed
from msag.checks.survey import RuledField, Survey
from parsing import text
from parsing.columnar.frames import are_plain_words

_ADDRESS_ROLES = re.compile(
    r"(legacy_|spelled_)?(number|suffix|pre_dir|pre_type|street|type|post_dir|post_mod|unit|unit_type|community.*)"
)
_SPACES = "\t\n\r\xa0"
_INVISIBLE = "\x01-\x1f\x7f\xad\u200b-\u200f\ufeff"
_NOT_ASCII = "[^ -~]"
_PICTOGRAPHS = "[\u2190-\u2bff\ufffd\U0001f000-\U0001faff]"  # and the mark left by a failed conversion
_LONGEST_INITIALS = 4  # letters, as in YMCA; a longer word in capitals is taken to be a name
_IN_CAPITALS_BY_RULE = "UNINCORPORATED"  # Missouri §3.4.7
_RAMP = r"(?i)\b(?:RAMP|EXIT|ONR|OFR|OFFR)\b"  # whose names may be abbreviated (Missouri §15.4)
_ABBREVIATION = r"(?i)(?:^| )(ST|STE|MT|FT|HWY|RTE|RD|AVE|BLVD|LN|CIR|PKWY|TRL|CT|CR|TER)\.?(?: |$)"
_SPELLED_ROLES = ("spelled_street", "spelled_full_street", "spelled_pre_mod", "spelled_post_mod")
_NAMES_IN_FULL = r"(?i)\bAVE MARIA\b"


def _text_fields(survey: Survey) -> list[RuledField]:
    return [field for field in survey.ruled_fields if field.rule.type == "text"]


def letter_case(survey: Survey) -> Yielded:
    titled = _titled_names([field for field in _text_fields(survey) if field.rule.case == "title"])
    for field in _text_fields(survey):
        if field.rule.case == "title":
            yield from _not_in_title_case(field, titled)
        elif written := _writer(survey.profile, field.rule):
            yield from _written_otherwise(field, written)


def _writer(profile: Profile, rule: FieldRule) -> Callable[[str], str] | None:
    """Return what puts a value in its field's letter case, if the field has one."""
    if rule.case == "upper":
        return str.upper
    if rule.case or not rule.domain or rule.suggested:
        return None
    allowed = allowed_in(profile, rule.domain)
    return None if allowed.pattern else allowed.spelling


def _written_otherwise(field: RuledField, written: Callable[[str], str]) -> Yielded:
    def right(value: str) -> str:
        return written(_unhidden(value))

    wrong = refused_by(lambda value: right(value) in ("", _unhidden(value)), field.values())
    yield from found_values(Fault.LETTER_CASE, field, wrong, expected=right, repair=right)


def _titled_names(fields: list[RuledField]) -> dict[str, str]:
    """Return each name that the county itself writes in title case, and in only one way, by its upper case."""
    spellings: dict[str, set[str]] = {}
    for field in fields:
        values = field.values().str.strip()
        for value in values[values.str.contains("^[^a-z].*[a-z]") & ~values.str.contains("[A-Z]{3}")].tolist():
            spellings.setdefault(value.upper(), set()).add(value)
    return {name: min(ways) for name, ways in spellings.items() if len(ways) == 1}


def _not_in_title_case(field: RuledField, titled: dict[str, str]) -> Yielded:
    """Only a person knows McBaine from Mcbaine, or a name from initials, so this never blocks, nor guesses a repair."""

    def repair(value: str) -> str:
        return titled.get(value.strip().upper(), "")

    values = field.values()
    in_capitals = ~values.str.contains("[a-z]") & values.str.contains(f"[A-Z]{{{_LONGEST_INITIALS + 1}}}")
    in_small_letters = ~values.str.contains("[A-Z]") & values.str.contains("^[a-z]")
    is_exempt = (values.str.strip() == _IN_CAPITALS_BY_RULE) | values.str.contains(_RAMP)
    short_word = values.str.fullmatch("[A-Z]*[AEIOU][A-Z]*") & (values.str.len() == _LONGEST_INITIALS)
    wrong = values[(in_capitals | in_small_letters | short_word) & ~is_exempt]
    yield from found_values(Fault.NOT_TITLE_CASE, field, wrong, severity=Severity.WARNING, repair=repair)


def character_set(survey: Survey) -> Yielded:
    any_letters = survey.profile.ascii_except
    for field in _text_fields(survey):
        is_plain = bool(any_letters) and not any(find_field(name, [field.header]) for name in any_letters)
        barred = _NOT_ASCII if is_plain else _PICTOGRAPHS
        wrong = _with_odd_signs(field, barred)
        facts = {"marks": partial(_characters, barred), "repair": partial(_in_plain_type, barred)}
        yield from found_values(Fault.NOT_ASCII if is_plain else Fault.PICTOGRAPH, field, wrong, **facts)


def _with_odd_signs(field: RuledField, pattern: str) -> pd.Series:
    """Return the values that have a pattern, which must need a space or a sign that is not visible ASCII."""
    values = field.values()
    return values[:0] if are_plain_words(values) else values[values.str.contains(pattern)]


def _characters(barred: str, value: str) -> str:
    marks = sorted(set(re.findall(barred, value)))
    return listed(mark if mark.isprintable() else f"U+{ord(mark):04X}" for mark in marks)


def _in_plain_type(barred: str, value: str) -> str:
    """A curly quotation mark, a dash or a hidden character has one plain form. An accented letter has none."""
    plain = text.tidy(value) if not re.search(r"[^\W_]", "".join(re.findall(barred, value))) else value
    return "" if re.search(barred, plain) else plain


def hidden_characters(survey: Survey) -> Yielded:
    for field in _text_fields(survey):
        doubled = "|  " if field.rule.role or field.rule.domain else ""  # a parcel's number is aligned with spaces
        wrong = _with_odd_signs(field, f"^ | $|[{_SPACES}{_INVISIBLE}]{doubled}")
        if is_free_text(field.rule) and "personal_data" in survey.profile.checks:  # a repair would quote the cell
            yield from found_values(Fault.HIDDEN_CHARACTER, field, wrong, value="")
        else:
            yield from found_values(Fault.HIDDEN_CHARACTER, field, wrong, repair=_unhidden if doubled else _trimmed)


def _trimmed(value: str) -> str:
    return re.sub(f"[{_INVISIBLE}]", "", re.sub(f"[{_SPACES}]+", " ", value)).strip()


def _unhidden(value: str) -> str:
    return " ".join(_trimmed(value).split())


def punctuation(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if _ADDRESS_ROLES.fullmatch(field.rule.role):
            banned = set(survey.profile.banned)
            if field.rule.role == "suffix":
                banned.discard("/")  # 1/2 needs it (Tennessee §1.3.4)
            wrong = refused_by(banned.isdisjoint, field.values())
            yield from found_values(Fault.BANNED_PUNCTUATION, field, wrong, marks=partial(_marks_in, banned))


def _marks_in(banned: set[str], value: str) -> str:
    return listed(sorted(banned & set(value)))


def abbreviation(survey: Survey) -> Yielded:
    for field in survey.fields_where(lambda rule: rule.role in _SPELLED_ROLES):
        yield from found_values(Fault.ABBREVIATED, field, _abbreviated(field.values()), marks=_short_words)


def _abbreviated(names: pd.Series) -> pd.Series:
    """A name that is nothing else, as in Route ST, is a route's letters."""
    candidates = names[names.str.contains(" ") & ~names.str.contains(_RAMP) & ~names.str.contains(_NAMES_IN_FULL)]
    return refused_by(lambda name: not _short_words(name), candidates)


def _short_words(name: str) -> str:
    without_route = re.sub(r"(?i)\b(?:ROUTE|HIGHWAY|COUNTY ROAD) [A-Z]{2}$", "", name)
    return listed(re.findall(_ABBREVIATION, without_route))
