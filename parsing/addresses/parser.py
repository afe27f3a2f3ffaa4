"""The address parser. `STEPS` lists its steps, which work from right to left (Oklahoma §2.06)."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from parsing.addresses import boxes, mileposts, places, remarks, repairs, sayings, tail, units
from parsing.addresses import vocabulary as v
from parsing.addresses.address import Address, Gazetteer
from parsing.addresses.line import Line, split_groups
from parsing.addresses.number import number_readings
from parsing.addresses.plain import ANY_NUMBER, PlainReader, Postal
from parsing.addresses.readings import divisions, preferred, readings_after
from parsing.addresses.street import Street
from parsing.errors import MAX_ADDRESS_LENGTH
from parsing.text import NO_NUMBER


class Step(NamedTuple):
    take: Callable[[Line], None]
    signs: frozenset[str] | None = None
    """To save time, the step is skipped unless the address has one of these words."""


STEPS = (
    Step(tail.take_country, tail.COUNTRY_SIGNS),
    Step(tail.take_zip),
    Step(tail.take_state),
    Step(units.take_units, units.UNIT_SIGNS),
    Step(boxes.take_box, boxes.BOX_SIGNS),
    Step(mileposts.take_milepost, mileposts.MILEPOST_SIGNS),
    Step(sayings.take_corner, v.CORNER_WORDS),
    Step(sayings.take_block, v.BLOCK_WORDS),
    Step(places.join_lone_number),
    Step(places.part_landmark),
    Step(places.take_landmark),
    Step(places.take_stray_words),
    Step(places.take_county, v.COUNTY_WORDS),
    Step(places.take_community),
)
"""Each takes what it is sure of. They leave one group of words, the number and the street, which may be in doubt."""


def read_line(text: str, gazetteer: Gazetteer | None) -> list[Address]:
    """Return every reading of one address, the likeliest first."""
    text = repairs.unwrap(text)
    text = repairs.drop_thousands_comma(text)
    text = repairs.restore_zip(text)
    text = repairs.drop_false_breaks(text)
    text, remark = remarks.part_remarks(text, gazetteer) if "(" in text else (text, "")
    line = Line(split_groups(text), gazetteer)
    if remark:
        line.add("extra", remark)
    _take_sure_parts(line)
    if not line.groups:
        return [Address(**line.parts)]
    readings = [
        Address(**(line.parts | number.parts | street))
        for number in number_readings(line, line.groups[0])
        for street in readings_after(line, number)
    ]
    return preferred(line, readings)


def _take_sure_parts(line: Line) -> None:
    words = set(map(str.upper, chain.from_iterable(line.groups)))
    for take, signs in STEPS:
        if line.groups and (signs is None or not signs.isdisjoint(words)):
            take(line)
            if not all(line.groups):
                line.drop_empty_groups()


BARE_DIGITS = 9
"""The most that a house number has if it is set aside while the rest of its text is read."""

_UNIT_VALUE = re.compile(
    r"(?: (?:APT|Apt|apt|UNIT|Unit|unit|STE|Ste|SUITE|Suite|LOT|Lot) | #)"
    r"([A-Z]{0,2}-?\d{1,4}(?:-?[A-Z]|-\d{1,4})?)(?=[ ,]|$)(?! ?/)",
    re.ASCII,
)
_ANY_UNIT = "9876X"  # a stand-in, under which one reading serves every unit on a street
_SIGNS = frozenset(sign for step in STEPS for sign in step.signs or ())
_BEFORE_COMMUNITY = Address()[Address._fields.index("cross") : Address._fields.index("community")]
_AFTER_ZIP = Address()[Address._fields.index("country") :]
_UNIT_AT = Address._fields.index("unit")
_Fields = tuple[object, ...]
"""A run of an `Address`'s fields."""
_new = tuple.__new__  # skips the checks of Address(), a large share of the time for a remembered street


class Parser:
    """Splits addresses into their parts. With a `Gazetteer`, the county's own names settle doubts."""

    def __init__(self, gazetteer: Gazetteer | None = None) -> None:
        self._gazetteer = gazetteer
        self.prefix_starts = {prefix.rstrip("NSEW-") for prefix in gazetteer.prefixes} if gazetteer else set()
        """Numbers that are not bare, since one of the county's prefixes begins so."""
        self._plain = PlainReader(gazetteer, _SIGNS)
        # A list repeats each street under many numbers and units, so the rest of its text is read only once.
        self._after_number = lru_cache(maxsize=200_000)(self._read_after_number)
        self._around_unit = lru_cache(maxsize=200_000)(self._read_around_unit)

    def readings(self, text: str) -> list[Address]:
        """Return every reading of ``text``, the likeliest first. Never raises, and never returns none."""
        if len(text) > MAX_ADDRESS_LENGTH:
            return [Address(problem=f"The text is longer than the limit of {MAX_ADDRESS_LENGTH} characters.")]
        number, rest = self.part_number(text)
        if rest:
            tails = self._after_number(rest)
            if len(tails) == 1:
                return [_new(Address, ("", number, *tails[0]))]
            if tails:
                return [_new(Address, ("", number, *fields)) for fields in tails]
        return read_line(text, self._gazetteer)

    def part_number(self, text: str) -> tuple[int, str]:
        """Return the bare number that begins a text and what follows it, or else `NO_NUMBER` and nothing."""
        number, _, rest = text.partition(" ")
        is_bare = (
            number.isdigit() and number.isascii() and len(number) <= BARE_DIGITS and number not in self.prefix_starts
        )
        return (int(number), rest) if is_bare and len(text) <= MAX_ADDRESS_LENGTH else (NO_NUMBER, "")

    def street_and_postal(self, rest: str) -> tuple[str, Postal] | None:
        """Read what follows a bare number, if that is surely a street and no more than a town, state and ZIP code.

        The street is as an `Address` has it ``written``.
        """
        if plain := self._plain.read(rest):
            return " ".join(plain[0]).upper(), plain[1]
        undivided = {
            _new(Address, ("", None, *fields))._replace(street=Street()) for fields in self._after_number(rest)
        }
        if len(undivided) != 1:
            return None
        [address] = undivided
        postal = Postal(address.community, address.state, address.zip, address.zip4)
        has_no_more = address == Address(written=address.written, **postal._asdict())
        return (address.written, postal) if address.written and has_no_more else None

    def _read_after_number(self, rest: str) -> list[_Fields]:
        """Return the parts after the number, or nothing if the number would not be read as a plain one."""
        if plain := self._plain.read(rest):
            words, postal = plain
            written = " ".join(words).upper()
            streets = divisions(words, self._gazetteer)
            return [("", street, written, *_BEFORE_COMMUNITY, *postal, *_AFTER_ZIP) for street in streets]
        if rest.partition(" ")[0].upper().rstrip(".") in v.BLOCK_WORDS:  # only a round number begins a block
            return []
        unit = _UNIT_VALUE.search(rest)
        tails = self._around_unit(rest[: unit.start(1)], rest[unit.end(1) :]) if unit else []
        if unit and tails:
            return [(*before, designator + unit[1].upper(), *after) for before, designator, after in tails]
        return [reading[2:] for reading in self._read_with_any_number(rest)]

    def _read_around_unit(self, before: str, after: str) -> list[tuple[_Fields, str, _Fields]]:
        """Return each reading's fields before the unit, the unit's designator, and the fields after it."""
        readings = self._read_with_any_number(before + _ANY_UNIT + after)
        if not all(reading.unit.endswith(_ANY_UNIT) for reading in readings):
            return []
        return [(each[2:_UNIT_AT], each.unit.removesuffix(_ANY_UNIT), each[_UNIT_AT + 1 :]) for each in readings]

    def _read_with_any_number(self, rest: str) -> list[Address]:
        readings = read_line(f"{ANY_NUMBER} {rest}", self._gazetteer)
        return readings if all(reading.number == ANY_NUMBER for reading in readings) else []


_PLAIN = Parser()


def parse_address(text: str) -> Address:
    """Return the likeliest reading of an address. Empty text gives an empty `Address`.

    >>> parse_address("27-B N Orchard Ln apt 4 ada ok").nena()["St_PreDir"]
    'North'
    >>> str(parse_address("77 US Hwy 412 W"))
    '77 United States Highway 412 West'
    """
    return _PLAIN.readings(text)[0]
