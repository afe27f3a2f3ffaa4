"""The address parser. `_Line.read` lists its steps, which work from right to left (Oklahoma §2.06)."""

import re
from functools import lru_cache
from typing import Any

from parsing.addresses import vocabulary as v
from parsing.addresses.address import Address, Gazetteer
from parsing.addresses.second_opinion import community_start
from parsing.addresses.street import Street, route_at, split_words, street_readings, titled
from parsing.errors import MAX_ADDRESS_LENGTH
from parsing.text import tidy

_SIGNS = re.compile(r"[#&@]|(?<!\d)/|/(?!\d)|(?<=[A-Za-z]{2}\d)/(?=\d+[A-Za-z]{2})")
_UNIT_SLASH = re.compile(r"((?:#|\b(?:APT|UNIT|STE|SUITE)\b)\s*\w+) / (\w+)", re.IGNORECASE)
_ZIP = re.compile(r"(\d{5})(?:-?(\d{4}))?", re.ASCII)
_NUMBER = re.compile(
    r"(?P<prefix>[NSEW]\d{1,4}[NSEW]|[A-Z]-?|)(?P<number>\d{1,10})"
    r"(?:-?(?P<suffix>[A-Z]\d?|(?<=-)\d+(?:/\d)?[A-Z]?|\.\d\d?))?",
    re.ASCII,
)
_GRID = re.compile(r"[NSEW]\d{1,4}", re.ASCII)
_FRACTION = re.compile(r"[1-7]/[2348](?:-?[A-Z])?", re.ASCII)
_DECIMAL = re.compile(r"\d+(\.\d+)?", re.ASCII)
_BARE_UNIT = re.compile(r"[A-Z]{0,2}-?\d{1,4}(?:[-/]?[A-Z0-9]{1,2})?|[A-DF-MO-RT-VX-Z]", re.ASCII)
_BOX = re.compile(r"\b(?:P ?O|POST OFFICE|(?:RR|HC|RURAL ROUTE) \d+) BOX \S+")
_CONNECTORS = frozenset({"&", "@", "/", "AND", "AT"})
_UNIT_PARTS = {"Building": "building", "Floor": "floor", "Room": "room"}
_MILEPOST_STARTS = frozenset(words[0] for words in v.MILEPOSTS)
_STATE_ENDS = frozenset(words[-1] for words in v.STATE_NAMES)
_COUNTRY_ENDS = frozenset(words[-1] for words in v.COUNTRIES)
_UNIT_STARTS = frozenset({"#", *v.UNITS})
_UNIT_VALUE = re.compile(
    r"(?: (?:APT|Apt|apt|UNIT|Unit|unit|STE|Ste|SUITE|Suite|LOT|Lot) | #)"
    r"([A-Z]{0,2}-?\d{1,4}(?:-?[A-Z]|-\d{1,4})?)(?=[ ,]|$)(?! ?/)",
    re.ASCII,
)
_ANY_NUMBER, _ANY_UNIT, _UNIT_AT = 9_999_999_999, "9876X", Address._fields.index("unit")
_new = tuple.__new__


class Parser:
    """Splits addresses into their parts. With a `Gazetteer`, the county's own names settle doubts."""

    def __init__(self, gazetteer: Gazetteer | None = None) -> None:
        self._gazetteer = gazetteer
        # A list repeats each street under many numbers and units, so the rest of its text is read only once.
        self._after_number = lru_cache(maxsize=200_000)(self._read_after_number)
        self._around_unit = lru_cache(maxsize=200_000)(self._read_around_unit)

    def readings(self, text: str) -> list[Address]:
        """Return every reading of ``text``, the likeliest first. Never raises, and never returns none."""
        if len(text) > MAX_ADDRESS_LENGTH:
            return [Address(problem=f"The text is longer than the limit of {MAX_ADDRESS_LENGTH} characters.")]
        number, _, rest = text.partition(" ")
        if number.isdigit() and number.isascii() and len(number) < 10:
            tails = self._after_number(rest)
            if len(tails) == 1:
                return [_new(Address, ("", int(number), *tails[0]))]
            if tails:
                return [_new(Address, ("", int(number), *tail)) for tail in tails]
        return _Line(text, self._gazetteer).read()

    def _read_after_number(self, rest: str) -> list[tuple[Any, ...]]:
        """Return the parts after the number, or nothing if the number would not be read as a plain one."""
        if (unit := _UNIT_VALUE.search(rest)) and (
            tails := self._around_unit(rest[: unit.start(1)], rest[unit.end(1) :])
        ):
            return [(*before, designator + unit[1].upper(), *after) for before, designator, after in tails]
        return [reading[2:] for reading in self._read_with_any_number(rest)]

    def _read_around_unit(self, before: str, after: str) -> list[tuple[tuple[Any, ...], str, tuple[Any, ...]]]:
        readings = self._read_with_any_number(before + _ANY_UNIT + after)
        if not all(reading.unit.endswith(_ANY_UNIT) for reading in readings):
            return []
        return [(each[2:_UNIT_AT], each.unit.removesuffix(_ANY_UNIT), each[_UNIT_AT + 1 :]) for each in readings]

    def _read_with_any_number(self, rest: str) -> list[Address]:
        readings = _Line(f"{_ANY_NUMBER} {rest}", self._gazetteer).read()
        return readings if all(reading.number == _ANY_NUMBER for reading in readings) else []


_PLAIN = Parser()


def parse_address(text: str) -> Address:
    """Return the likeliest reading of an address. Empty text gives an empty `Address`.

    >>> parse_address("27-B N Orchard Ln apt 4 ada ok").nena()["St_PreDir"]
    'North'
    >>> str(parse_address("77 US Hwy 412 W"))
    '77 United States Highway 412 West'
    """
    return _PLAIN.readings(text)[0]


class _Line:
    """The words of one address that no step has taken yet, in groups parted by commas."""

    def __init__(self, text: str, gazetteer: Gazetteer | None) -> None:
        text = tidy(text.replace("\n", ",").replace(";", ","))
        if _SIGNS.search(text):
            text = _UNIT_SLASH.sub(r"\1/\2", _SIGNS.sub(r" \g<0> ", text).replace("  ", " "))
        self.groups = [words for group in text.split(",") if (words := split_words(group))]
        self._words = {word.upper() for group in self.groups for word in group}
        self.gazetteer = gazetteer
        self.parts: dict[str, Any] = {}

    def read(self) -> list[Address]:
        for step, signs in (
            (self._country, _COUNTRY_ENDS),
            (self._zip, None),
            (self._state, None),
            (self._units, _UNIT_STARTS),
            (self._box, {"BOX"}),
            (self._milepost, _MILEPOST_STARTS),
        ):
            if self.groups and (signs is None or not self._words.isdisjoint(signs)):
                step()
                self.groups = list(filter(None, self.groups))
        if not self.groups:
            return [Address(**self.parts)]
        self._outer_groups()
        words = self.groups[0]
        readings = [
            Address(**(self.parts | number | rest))
            for number, left in self._numbers(words)
            for rest in self._rests(left, number)
        ]
        return readings if len(readings) == 1 else list(dict.fromkeys(self._preferred(readings)))

    def _add(self, part: str, text: str) -> None:
        self.parts[part] = f"{self.parts[part]} {text}" if self.parts.get(part) else text

    def _country(self) -> None:
        last = self.groups[-1]
        if last[-1].upper() in _COUNTRY_ENDS:
            for name in v.COUNTRIES:
                if _upper(last[-len(name) :]) == name and (len(last) > len(name) or len(self.groups) > 1):
                    del last[-len(name) :]
                    self.parts["country"] = "US"
                    return

    def _zip(self) -> None:
        last = self.groups[-1]
        found = _ZIP.fullmatch(last[-1])
        if not found or (len(last) == 1 and len(self.groups) == 1):
            return
        before = last[-2].upper() if len(last) > 1 else ""
        if (before in v.NUMBERED_UNITS and before not in v.STATE_CODES) or before in ("#", "BOX"):
            return
        words = _upper(last)
        if len(self.groups) == 1 and any(
            (route := route_at(words, at)) and route[1] == len(words) - 1 and _only_leads(words[1:at])
            for at in range(len(words) - 1)
        ):
            return
        last.pop()
        self.parts |= {"zip": found[1], "zip4": found[2] or ""}

    def _state(self) -> None:
        last = self.groups[-1]
        final = last[-1].upper()
        width, code = (1, final) if final in v.STATE_CODES else (0, "")
        if final in _STATE_ENDS:
            for size in (3, 2, 1):
                if len(last) >= size and (named := v.STATE_NAMES.get(tuple(_upper(last[-size:])))):
                    width, code = size, named
                    break
        if not code:
            return
        spelled, has_zip, before = final != code, "zip" in self.parts, _upper(last[:-width])
        if len(self.groups) > 1:
            # With nothing else after the street, "12 Main St, Washington" names a town.
            is_state = not spelled or bool(before) or has_zip or len(self.groups) > 2
            is_state &= not (final in v.TYPES and len(before) > 1 and before[0][0].isdigit())
        else:
            ends = [at for at, word in enumerate(before) if at > 1 and word in v.COMMON_TYPES]
            has_town = any(word not in v.DIRECTIONALS for word in before[ends[0] + 1 :]) if ends else False
            has_town |= any(self._is_community(before[at:]) for at in range(2, len(before)))
            if final in v.TYPES or final in v.DIRECTIONALS or final in v.UNITS:
                is_state = has_town and (has_zip or before[-1].isalpha()) and not self._is_street(last[1:])
            elif spelled:
                is_state = has_town or (has_zip and bool(ends))
            else:
                is_state = (len(before) > 2 and before[-1] not in v.UNITS) or (has_zip and len(before) > 1)
        if is_state:
            del last[-width:]
            self.parts["state"] = code

    def _units(self) -> None:
        groups: list[list[str]] = []
        for group in self.groups:
            words = _upper(group)
            kept: list[str] = []
            at = 0
            while at < len(words):
                width = self._unit(words, at, kept) if not _UNIT_STARTS.isdisjoint(words[at : at + 2]) else 0
                if width and kept:
                    groups.append(kept)
                    kept = []
                kept += [] if width else [group[at]]
                at += width or 1
            groups.append(kept)
        self.groups = groups

    def _unit(self, words: list[str], at: int, before: list[str]) -> int:
        """Take a unit that starts at ``at``, and return how many words it has."""
        word, after = words[at], words[at + 1 :]
        unit = v.UNITS.get(word)
        follows_street = len(before) > 1 and _may_end_street(before[-1].upper())
        if after and v.UNITS.get(after[0]) == v.UNITS["FL"] and word[0].isdigit() and not word.isdigit():
            self._add("floor", f"Floor {word.rstrip('STNDRH')}")
            return 2
        if word == "#":
            is_house = at == 0 and len(self.groups) == 1 and len(after) > 1 and not after[1][0].isdigit()
            route = before and v.SHORT_TYPES.get(before[-1].upper(), "") in ("HWY", "RTE") and len(before) < 3
            if is_house or route or not after:
                return int(bool(after)) if not before else 0
            self._add("unit", f"#{after[0]}")
            return 2
        if not unit or (len(before) == 1 and before[0][0].isdigit()):
            return 0
        skip = int(after[:1] in (["#"], ["NO"]) and len(after) > 1)
        value = after[skip] if after else ""
        named = len(after) == 1 and unit.short in ("APT", "STE", "UNIT", "BLDG", "RM") and (follows_street or not at)
        numbered = bool(value) and ((len(value) <= 2 and value not in v.COMMON_TYPES) or not value.isalpha() or named)
        is_type = word in v.TYPES and not follows_street and at > 0
        if numbered and not is_type and (word in v.NUMBERED_UNITS or (follows_street and not value.isalpha())):
            self._add(_UNIT_PARTS.get(unit.long, "unit"), f"{unit.long} {value}")
            return 2 + skip
        if word in v.UNNUMBERED_UNITS and ((len(words) == 1 and len(self.groups) > 1) or follows_street):
            if after and (word == unit.long.upper() != "REAR" or after[0] in v.TYPES):
                return 0  # Front Royal and Upper Darby are towns
            self._add("unit", unit.long)
            return 1
        return 0

    def _box(self) -> None:
        for at, group in enumerate(self.groups):
            words = _upper(group)
            if "BOX" in words and (found := _BOX.search(line := " ".join(words))):
                start = len(line[: found.start()].split())
                end = start + len(found[0].split())
                self._add("extra", " ".join(group[start:end]))
                self.groups[at : at + 1] = [group[:start], group[end:]]
                if not any(self.groups[: at + 1]) and not any(g[0][0].isdigit() for g in self.groups if g):
                    self._add("community", titled([word for rest in self.groups for word in rest]))
                    self.groups = []
                return

    def _milepost(self) -> None:
        for position, group in enumerate(self.groups):
            words = _upper(group)
            if _MILEPOST_STARTS.isdisjoint(words):
                continue
            for at in range(len(words)):
                for marker in v.MILEPOSTS:
                    end = at + len(marker)
                    if words[at:end] == marker and end < len(words) and _DECIMAL.fullmatch(words[end]):
                        self.parts["milepost"] = words[end]
                        before = group[: at - (at > 1 and words[at - 1] in ("AT", "@", "NEAR"))]
                        after = group[
                            end + 1 + (words[end + 1 : end + 2] in (["ON"], ["OF"]) and len(words) > end + 2) :
                        ]
                        self.groups[position : position + 1] = [before, after]
                        return

    def _outer_groups(self) -> None:
        """Leave one group, the street's: what precedes it is a landmark, and what follows it the community."""
        groups = self.groups
        if len(groups) > 1 and len(groups[0]) == 1 and _NUMBER.fullmatch(groups[0][0].upper()):
            groups[:2] = [groups[0] + groups[1]]
        if len(groups) == 1:
            return
        numbered = (at for at, group in enumerate(groups) if len(group) > 1 and _NUMBER.fullmatch(group[0].upper()))
        main = next(numbered, 0)
        if main:
            self._add("landmark", titled([word for group in groups[:main] for word in group]))
        street, after = groups[main], groups[main + 1 :]
        while after and len(after[0]) == 1:
            word = after[0][0].upper()
            if word in v.DIRECTIONALS and len(word) <= 2:
                street += after.pop(0)
            elif _BARE_UNIT.fullmatch(word):
                self._add("unit", after.pop(0)[0].upper())
            else:
                break
        if after:
            known = (at for at, group in enumerate(after) if self._is_community(group))
            self._add("community", titled(after.pop(next(known, -1))))
        for group in after:
            self._add("extra", " ".join(group))
        self.groups = [street]

    def _numbers(self, written: list[str]) -> list[tuple[dict[str, Any], list[str]]]:
        """Return the readings of the house number, each with the words left after it."""
        words, at, lead = _upper(written), 0, ""
        if len(words) > 3 and words[1][-1].isdigit() and (_GRID.fullmatch(words[0]) or words[0] in "ABCDFGH"):
            at, lead = 1, words[0]
        found = _NUMBER.fullmatch(words[at])
        if not found or "milepost" in self.parts or (lead and not found["prefix"] and len(lead) > 1):
            return [({}, written)]
        rest, left = words[at + 1 :], written[at + 1 :]
        if rest and (rest[0] in _CONNECTORS or (len(rest) == 1 and v.SHORT_TYPES.get(rest[0]) in ("ST", "AVE", "HWY"))):
            return [({}, written)]
        number = {"prefix": lead + found["prefix"], "number": int(found["number"]), "suffix": found["suffix"] or ""}
        if len(rest) > 1 and _FRACTION.fullmatch(rest[0]):
            return [(number | {"suffix": f"{number['suffix']} {rest[0]}".strip()}, left[1:])]
        if len(rest) > 1 and len(rest[0]) == 1 and rest[0].isalpha() and not number["suffix"]:
            lettered = (number | {"suffix": rest[0]}, left[1:])
            is_name = rest[1] in v.COMMON_TYPES and (len(rest) == 2 or rest[2] not in v.COMMON_TYPES)
            is_name &= not route_at(rest, 1) or (len(rest) == 3 and rest[2] in v.DIRECTIONALS)
            initials = (len(rest[1]) == 1 and rest[1] not in v.DIRECTIONALS) or rest[1] in _CONNECTORS
            usual = not (rest[0] in "NSEWO" or is_name or initials or route_at(rest, 0))
            if usual:
                return [lettered, (number, left)] if self.gazetteer else [lettered]
            if self.gazetteer and rest[0] not in v.DIRECTIONALS:
                return [(number, left), lettered]
        return [(number, left)]

    def _rests(self, written: list[str], number: dict[str, Any]) -> list[dict[str, Any]]:
        """Return the readings of the street, with any cross street before it and any community after it."""
        words = _upper(written)
        if not number and not _CONNECTORS.isdisjoint(words[1:-1]) and not self._is_street(written):
            joints = [at for at in range(1, len(words) - 1) if words[at] in _CONNECTORS]
            joint = max(joints, key=lambda at: (self._is_street(written[:at]), not words[at].isalpha()))
            first = self._streets(written[:joint])[0]
            return [
                rest | first | {"cross": rest["street"]} for rest in self._rests(written[joint + 1 :], {"number": None})
            ]
        readings = []
        for end in self._street_ends(written, words):
            after: dict[str, Any] = {}
            start = end
            if end < len(words) and _BARE_UNIT.fullmatch(words[end]):
                after["unit"], start = f"{self.parts.get('unit', '')} {words[end]}".strip(), end + 1
            if start < len(words):
                after["community"] = titled(written[start:])
            readings += [street | after for street in self._streets(written[:end])]
        return readings

    def _streets(self, written: list[str]) -> list[dict[str, Any]]:
        text = " ".join(written).upper()
        streets: list[Street] | tuple[Street, ...] = street_readings(tuple(written))
        if self.gazetteer and self.gazetteer.has_street(text):
            streets = self.gazetteer.divisions(text) or streets[:1]
        return [{"street": street, "written": text} for street in streets]

    def _street_ends(self, written: list[str], words: list[str]) -> list[int]:
        """Return where the street may end. A unit without a designator, or the community, may follow it."""
        size = len(words)
        if "community" in self.parts:
            bare = size > 2 and _BARE_UNIT.fullmatch(words[-1]) and self._rule_ends(words)[0] == size - 1
            return [size - 1] if bare and not self._is_street(written) else [size]
        if self.gazetteer:
            towns = [end for end in range(1, size) if self._is_community(words[end:])]
            known = [end for end in (size, *towns) if self._is_street(words[:end])]
            if known or towns:
                return known or towns[:1]
            # The town is not one that the GIS names, but a street that it does name shows where the town begins.
            longest = next((end for end in range(size - 1, 0, -1) if self._is_street(words[:end])), 0)
            if "state" in self.parts and longest > _after_type(words) and words[longest - 1] not in v.DIRECTIONALS:
                return [longest]
        return self._rule_ends(words)

    def _rule_ends(self, words: list[str]) -> list[int]:
        size = len(words)
        end = next(
            (route[1] + 1 for at in range(min(3, size)) if (route := route_at(words, at)) and _only_leads(words[:at])),
            0,
        )
        if end and end < size and words[end] in v.TYPES and (end + 1 == size or words[end] in v.COMMON_TYPES):
            end += not _is_saint(words, end)
        end = end or _after_type(words)
        if not end:
            if size > 1 and "state" in self.parts and "community" not in self.parts:
                return [community_start(words, self.parts["state"])]
            return [size]
        ends = [end]
        if end < size and words[end] in v.DIRECTIONALS:
            width = 2 if words[end] in ("N", "S") and words[end + 1 : end + 2] in (["E"], ["W"]) else 1
            ends = [end + width]
            following = words[end + width] if end + width < size else ""
            if following.isalpha() and len(following) > 1 and following not in v.POST_MODIFIERS:
                return [end, end + width] if len(words[end]) > 2 else [end + width, end]
        if ends[0] < size and words[ends[0]] in v.POST_MODIFIERS:
            return [ends[0] + 1]
        return ends

    def _is_street(self, words: list[str]) -> bool:
        return self.gazetteer is not None and self.gazetteer.has_street(" ".join(words).upper())

    def _is_community(self, words: list[str]) -> bool:
        return self.gazetteer is not None and self.gazetteer.has_community(" ".join(words).upper())

    def _preferred(self, readings: list[Address]) -> list[Address]:
        """Keep the readings whose street the county has; with none, keep the usual reading of the number."""
        if not self.gazetteer:
            return readings
        known = [reading for reading in readings if self.gazetteer.has_street(reading.written)]
        return known or [reading for reading in readings if reading.suffix == readings[0].suffix]


def _upper(words: list[str]) -> list[str]:
    return list(map(str.upper, words))


def _only_leads(words: list[str]) -> bool:
    return all(word in v.DIRECTIONALS or word in v.PRE_MODIFIERS for word in words)


def _may_end_street(word: str) -> bool:
    return word in v.TYPES or word in v.DIRECTIONALS or word[-1].isdigit()


def _is_saint(words: list[str], at: int) -> bool:
    return words[at] == "ST" and at + 1 < len(words) and words[at + 1].isalpha() and words[at + 1] not in v.DIRECTIONALS


def _after_type(words: list[str]) -> int:
    """Return the position after the type that ends the street, or 0 if no common type does."""
    marks = [at for at in range(1, len(words)) if words[at] in v.COMMON_TYPES]
    if marks and marks[0] == 1 and words[0] in v.DIRECTIONALS and (len(marks) > 1 or tuple(words[2:3]) in v.SEPARATORS):
        marks.pop(0)  # N St John Ave, W Avenue of Flags
    if not marks:
        return 0
    end = marks[0] + 1
    for at in marks[1:]:
        if not _is_saint(words, at):
            end = at + 1
    rest = words[end:]
    if len(rest) == 1 and rest[0].isdigit() and v.SHORT_TYPES[words[end - 1]] in ("RD", "HWY", "LOOP"):
        return len(words)  # Farm Road 84
    return end + 1 if len(rest) == 1 and rest[0] in v.TYPES else end
