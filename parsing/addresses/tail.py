"""The end of an address: its country, ZIP code and state."""

import re

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line, upper
from parsing.addresses.street import route_at
from parsing.addresses.street_ends import only_leads

COUNTRY_SIGNS = frozenset(words[-1] for words in v.COUNTRIES)

# A spreadsheet that takes a ZIP code for a number adds ".0" to it, and drops its leading zero.
_ZIP = re.compile(r"(?P<zip>\d{4,5}?)(?:(?: ?- ?| )?(?P<zip4>\d{4}))?(?:\.0+)?", re.ASCII)
_MOST_ZIP_WORDS = 3  # 74820 - 1234
_STATE_ENDS = frozenset(words[-1] for words in v.STATE_NAMES)
_BEFORE_OTHER_NUMBERS = frozenset({"#", "BOX", *v.NUMBERED_UNITS}) - v.STATE_CODES
_STREET_WORDS = frozenset({*v.TYPES, *v.DIRECTIONALS, *v.UNITS})


def take_country(line: Line) -> None:
    last = line.groups[-1]
    for name in v.COUNTRIES:
        if upper(last[-len(name) :]) == name and (len(last) > len(name) or len(line.groups) > 1):
            del last[-len(name) :]
            line.parts["country"] = "US"
            return


def take_zip(line: Line) -> None:
    last = line.groups[-1]
    if not last[-1][-1].isdigit():
        return
    for start in range(max(len(last) - _MOST_ZIP_WORDS, 0), len(last)):
        found = _ZIP.fullmatch(" ".join(last[start:])) if last[start][0].isdigit() else None
        if found and _is_zip(line, upper(last[: start + 1]), found["zip"]):
            del last[start:]
            line.parts["zip"] = found["zip"].zfill(5)
            line.parts["zip4"] = found["zip4"] or ""
            return


def _is_zip(line: Line, words: list[str], digits: str) -> bool:
    """Say whether the last word is a ZIP code, and not the number of a house, a unit, a box or a route."""
    if len(digits) < 5:
        return _follows_state_with_zero(line, words[:-1]) or _is_countys_zip(line, words[:-1], digits.zfill(5))
    if len(words) > 1 and words[-2] in _BEFORE_OTHER_NUMBERS:
        return False
    return len(line.groups) > 1 or not (len(words) == 1 or _ends_with_route(words))


def _is_countys_zip(line: Line, before: list[str], code: str) -> bool:
    """Say whether the county has a ZIP code, and it stands after a comma or a town, where no unit would."""
    if not line.gazetteer or code not in line.gazetteer.zips:
        return False
    if not before:
        return len(line.groups) > 1
    is_after_word = before[-1].isalpha() and before[-1] not in _STREET_WORDS and before[-1] not in v.ROUTE_ENDS
    return is_after_word and before[-1] not in _BEFORE_OTHER_NUMBERS


def _follows_state_with_zero(line: Line, before: list[str]) -> bool:
    """Say whether the words end with a state whose ZIP codes begin with 0. In ``12 Elm Ct 2139`` they do not."""
    groups = list(filter(None, [*line.groups[:-1], before]))
    if not groups or _state_ending(groups[-1])[0] not in v.ZERO_ZIP_STATES:
        return False
    trial = Line([list(group) for group in groups], line.gazetteer)
    take_state(trial)
    return "state" in trial.parts


def _ends_with_route(words: list[str]) -> bool:
    for at in range(len(words) - 1):
        route = route_at(words, at)
        if route and route.number_at == len(words) - 1 and only_leads(words[1:at]):
            return True
        if at and not only_leads(words[at : at + 1]):
            break
    return False


def take_state(line: Line) -> None:
    last = line.groups[-1]
    code, width = _state_ending(last)
    if not code:
        return
    is_state = _is_state_after_comma if len(line.groups) > 1 else _is_state_without_commas
    if is_state(line, upper(last[:-width]), last[-1].upper()):
        del last[-width:]
        line.parts["state"] = code


def _state_ending(words: list[str]) -> tuple[str, int]:
    """Return the code of the state that ends some words, and how many words it takes."""
    final = words[-1].upper()
    if final in _STATE_ENDS:
        for width in range(min(3, len(words)), 0, -1):
            if code := v.STATE_NAMES.get(tuple(upper(words[-width:]))):
                return code, width
    return (final, 1) if final in v.STATE_CODES else ("", 0)


def _is_state_after_comma(line: Line, before: list[str], final: str) -> bool:
    if final in v.TYPES and len(before) > 1 and before[0][0].isdigit():
        return False  # Apt 4, 12 Elm Ct
    # With nothing else after the street, "12 Main St, Washington" names a town.
    return final in v.STATE_CODES or bool(before) or "zip" in line.parts or len(line.groups) > 2


def _is_state_without_commas(line: Line, before: list[str], final: str) -> bool:
    if final in _STREET_WORDS:
        return _is_state_though_street_word(line, before)
    if final not in v.STATE_CODES:
        return _is_state_though_name(line, before)
    return (len(before) > 2 and before[-1] not in v.UNITS) or ("zip" in line.parts and len(before) > 1)


def _is_state_though_street_word(line: Line, before: list[str]) -> bool:
    """CT, NE and FL are states only after a town."""
    if not _has_town(line, before) or line.is_street(line.groups[-1][1:]):
        return False
    return "zip" in line.parts or before[-1].isalpha()


def _is_state_though_name(line: Line, before: list[str]) -> bool:
    """Streets and towns are named after states, so a state's name must follow a town, or a type and precede a ZIP."""
    if _has_town(line, before) or ("zip" in line.parts and not v.COMMON_TYPES.isdisjoint(before[2:])):
        return True
    return _has_town_after_rare_type(line, before) and not line.is_street(line.groups[-1][1:])


def _has_town_after_rare_type(line: Line, before: list[str]) -> bool:
    """Pass and Ridge stand inside names too, and some streets have no type, so more evidence is asked for."""
    name = [word for word in before[1:] if word not in v.LEADS]
    if len(name) < 2 or name[-1] in v.TITLES or (name[-1],) in v.SEPARATORS:
        return False
    has_two_words = len(line.groups[-1]) - len(before) > 1
    has_type = not v.TYPES.keys().isdisjoint(name[1:-1])
    return has_two_words + has_type + ("zip" in line.parts) >= 2


def _has_town(line: Line, words: list[str]) -> bool:
    """Say whether a number and a street are followed by something more."""
    type_at = next((at for at in range(2, len(words)) if words[at] in v.COMMON_TYPES), len(words))
    if any(word not in v.DIRECTIONALS for word in words[type_at + 1 :]):
        return True
    return any(line.is_community(words[at:]) for at in range(2, len(words)))
