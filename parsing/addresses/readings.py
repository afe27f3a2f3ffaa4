"""The ways to read what follows the house number, and the choice among them."""

from collections.abc import Sequence

from parsing.addresses.address import Address, Gazetteer
from parsing.addresses.line import CONNECTORS, Line, Parts, upper
from parsing.addresses.number import NumberReading
from parsing.addresses.shorthand import Wording, written_out
from parsing.addresses.street import Street, street_readings, titled
from parsing.addresses.street_ends import street_ends
from parsing.addresses.units import BARE_UNIT


def readings_after(line: Line, number: NumberReading) -> list[Parts]:
    """Read a street and what follows it. Without a house number, two streets may meet."""
    written = number.rest
    joint = 0 if number.parts else _joint(line, written)
    if not joint:
        return _street_and_rest(line, written)
    first = _divisions(line, written_out(line, written[:joint]))[0]
    return [second | first | {"cross": second["street"]} for second in _street_and_rest(line, written[joint + 1 :])]


def _joint(line: Line, written: list[str]) -> int:
    """Return where two streets are joined, or 0. A known street before it counts most, then a sign over a word."""
    joints = [at for at in range(1, len(written) - 1) if written[at].upper() in CONNECTORS]
    if not joints or line.is_street(written):
        return 0
    return max(joints, key=lambda at: (line.is_street(written[:at]), not written[at].isalpha()))


def _street_and_rest(line: Line, written: list[str]) -> list[Parts]:
    words, typed = written_out(line, written)
    readings = []
    for end in street_ends(line, upper(words)):
        if typed[end : end + 1] == [""]:  # a street cannot end inside what was typed as one word
            end += 1
        rest = _unit_and_community(line, list(filter(None, typed[end:]))) if end < len(words) else {}
        readings += [street | rest for street in _divisions(line, Wording(words[:end], typed[:end]))]
    return readings


def _unit_and_community(line: Line, written: list[str]) -> Parts:
    parts: Parts = {}
    if written and BARE_UNIT.fullmatch(written[0].upper()):
        parts["unit"] = f"{line.parts.get('unit', '')} {written[0].upper()}".strip()
        written = written[1:]
    if written:
        parts["community"] = titled(written)
    return parts


def _divisions(line: Line, wording: Wording) -> list[Parts]:
    words = wording.words
    is_as_typed = words is wording.typed or not line.is_street(words)
    text = " ".join(filter(None, wording.typed) if is_as_typed else words).upper()
    return [{"street": street, "written": text} for street in divisions(words, line.gazetteer)]


def divisions(words: list[str], gazetteer: Gazetteer | None) -> Sequence[Street]:
    """Divide a street's words into its parts: as the county does, or else in every way that the rules allow."""
    if gazetteer and gazetteer.has_street(text := " ".join(words).upper()):
        return gazetteer.divisions(text) or street_readings(tuple(words))[:1]
    return street_readings(tuple(words))


def preferred(line: Line, readings: list[Address]) -> list[Address]:
    """Keep the readings whose street the county has; with none, keep them all, since any may have a typo."""
    if len(readings) == 1:
        return readings
    if line.gazetteer:
        known = [reading for reading in readings if line.gazetteer.has_street(reading.written)]
        readings = known or readings
    return list(dict.fromkeys(readings))
