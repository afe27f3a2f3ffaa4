"""From a record's new values to the cells that hold them, in its file's own columns and habits."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.revisions import Revision
from msag.changes.values import is_number, number_in, prefix_role
from msag.compare.terms import Source
from parsing import text
from parsing.addresses.parser import Parser
from parsing.house_numbers import number_prefix, written_number
from parsing.recognition.columns import Columns
from parsing.recognition.names import name_cells

_PARITY_WORDS = {"O": "ODD", "E": "EVEN", "B": "BOTH", "Z": "ZERO"}
_ESN_WIDTH = 3  # digits, as the standards write them
_IN_A_WHOLE_ADDRESS = (Field.STREET, Field.NUMBER, Field.SUFFIX, Field.COMMUNITY)
_RANGES = ((Field.LOW, Field.HIGH), (Field.FROM_LEFT, Field.TO_LEFT), (Field.FROM_RIGHT, Field.TO_RIGHT))
Cells = dict[str, str]
"""New values, by header."""
Stored = Callable[[str], str]
"""Returns a record's cell under a header as it is now; for a new record, a blank."""


def can_hold(source: Source, columns: Columns, field: Field) -> bool:
    """Say whether a file has somewhere to write a field."""
    if field.header:
        return field.header in columns.headers
    if field is Field.STREET or field.is_position or field in columns:
        return True
    if field.hand and f"{field.without_hand}_odd" in columns:
        return True
    if field is Field.SIDES:
        return (Field.PARITY_LEFT in columns) == (Field.PARITY_RIGHT in columns)
    if source not in (Source.ALI, Source.POINTS):
        return False
    if field is Field.COMMUNITY:
        return _whole_address_header(columns) is not None and "number" not in columns
    return field in (Field.NUMBER, Field.SUFFIX)


def _whole_address_header(columns: Columns) -> str | None:
    """An address column, or a street column that holds the number as well."""
    in_street = None if "number" in columns else columns.chosen.get("street") or columns.chosen.get("full_street")
    return columns.chosen.get("address") or in_street


class CellWriter:
    """Writes the records of one file."""

    def __init__(self, source: Source, columns: Columns, schema: Profile | None, gis: Gis) -> None:
        self._source = source
        self._columns = columns.with_vacant()
        self._vacant = set(columns.vacant.values())
        self._esn_digits = gis.esn_digits
        self._hyphen_digits = gis.hyphen_digits
        self._parity_in_words = schema is not None and "ODD" in schema.domains.get("parity", ())
        self._whole_address = _whole_address_header(columns) if source in (Source.ALI, Source.POINTS) else None
        self._parser = Parser()
        self._name_cells = cache(lambda name: name_cells(self._columns, name))

    def cells(self, record: Revision, stored: Stored, esn_written: str = "") -> Cells:
        """Return the cells that must change. ``esn_written`` shows how a carrier writes this record's ESN."""
        changed = record.changed()
        cells = {field.header: record.values[field] for field in changed if field.header in self._columns.headers}
        if Field.STREET in changed:
            cells |= self._name_cells(record.values[Field.STREET])
        for field in changed:
            if field in self._columns and field is not Field.STREET and not is_number(field):
                cells[self._columns.chosen[field]] = self._written(field, record.values[field], esn_written)
        for zone in ("esn", "community"):
            if f"{zone}_odd" in self._columns:
                cells |= self._odd_and_even_cells(record, zone)
        for ends in _RANGES:
            cells |= self._numbers(record, stored, ends, [field for field in ends if field in changed])
        if Field.NUMBER in changed or Field.SUFFIX in changed:
            cells |= self._number_cells(record, stored)
        if self._whole_address and any(field in _IN_A_WHOLE_ADDRESS for field in changed):
            cells |= self._address_cell(self._whole_address, record, stored)
        return {header: value for header, value in cells.items() if value or header not in self._vacant}

    def _odd_and_even_cells(self, record: Revision, zone: str) -> Cells:
        """A side's zone stands in the column for its numbers, so it moves when they change from odd to even."""
        cells = {}
        for hand in Hand:
            field = Field.of_side(zone, hand)
            role = f"{zone}_{_odd_or_even(record.values, hand)}"
            has_moved = _odd_or_even(record.values, hand) != _odd_or_even(record.stored, hand)
            if role in self._columns and (has_moved or field in record.changed()):
                cells[self._columns.chosen[role]] = self._written(field, record.values[field], "")
        return cells

    def _written(self, field: Field, value: str, esn_written: str) -> str:
        if value and field.without_hand == Field.ESN:
            return self._esn_like(esn_written, value)
        if value and field.without_hand == Field.PARITY and self._parity_in_words:
            return _PARITY_WORDS[value]
        return value

    def _esn_like(self, written: str, esn: str) -> str:
        """A carrier's ESN keeps its width, and any leading digits that the standard does not compare."""
        if self._esn_digits and written.isdigit():
            return written[: -self._esn_digits] + esn.zfill(self._esn_digits)
        return esn.zfill(len(written) if written.startswith("0") else _ESN_WIDTH)

    def _whole_number(self, value: str) -> str:
        prefix, number, _ = number_in(value)
        return written_number(prefix, number, self._hyphen_digits)

    def _numbers(self, record: Revision, stored: Stored, fields: Sequence[Field], changed: Sequence[Field]) -> Cells:
        """Write a number, or a range's ends. The prefix goes into its own column, unless the record has it inline."""
        chosen = self._columns.chosen
        if not changed or not all(field in chosen for field in fields):
            return {}
        header = chosen.get(prefix_role(fields[0]))
        prefixes = {number_in(record.values[field]).prefix for field in fields} - {""}
        had_prefix = any(number_in(record.stored[field]).prefix for field in fields)
        own = number_prefix(stored(header)) if header else ""
        if not header or (had_prefix and not own) or len(prefixes) > 1:
            return {chosen[field]: self._whole_number(record.values[field]) for field in changed}
        prefix = min(prefixes, default="")
        digits = {field: written_number("", number_in(record.values[field]).number) for field in fields}
        if prefix == own:
            return {chosen[field]: digits[field] for field in changed}
        return {chosen[field]: digits[field] for field in fields} | {header: prefix}

    def _number_cells(self, record: Revision, stored: Stored) -> Cells:
        """Both are written, since a suffix may have been read from the number's cell."""
        chosen = self._columns.chosen
        if "number" not in chosen:
            return {}
        cells = self._numbers(record, stored, [Field.NUMBER], [Field.NUMBER])
        if "suffix" not in chosen:
            return cells | {chosen["number"]: _words(cells[chosen["number"]], record.values[Field.SUFFIX])}
        return cells | {chosen["suffix"]: record.values[Field.SUFFIX]}

    def _address_cell(self, header: str, record: Revision, stored: Stored) -> Cells:
        """Change only the words that differ. If they cannot be found, write the address anew."""
        line: str | None = stored(header)
        for field in record.changed():
            is_elsewhere = field is Field.COMMUNITY and field in self._columns
            if line is not None and field in _IN_A_WHOLE_ADDRESS and not is_elsewhere:
                as_written = self._whole_number if field is Field.NUMBER else str
                old, new = as_written(record.stored[field]), as_written(record.values[field])
                line = _with_words_replaced(line, old, new, field)
        return {header: self._new_address(record, stored(header)) if line is None else line}

    def _new_address(self, record: Revision, old_line: str) -> str:
        values = record.values
        old = self._parser.readings(text.clean(old_line))[0]
        parts = (
            _words(self._whole_number(values[Field.NUMBER]), values[Field.SUFFIX], values[Field.STREET]),
            _words(old.building, old.floor, old.unit, old.room).upper(),
            "" if "community" in self._columns else values[Field.COMMUNITY],
        )
        return ", ".join(filter(None, parts))


def _odd_or_even(values: Mapping[Field, str], hand: Hand) -> str:
    ends = (number_in(values.get(Field.of_side(end, hand), "")).number for end in ("from", "to"))
    return "odd" if max(*ends, 0) % 2 else "even"


def _words(*words: str) -> str:
    return " ".join(filter(None, words))


def _with_words_replaced(line: str, old: str, new: str, field: Field) -> str | None:
    """
    >>> _with_words_replaced("150 Oak  Avenue Bldg C", "OAK AVENUE", "OAK AVE", Field.STREET)
    '150 OAK AVE Bldg C'
    """
    if not old or not new or field is Field.SUFFIX:
        return None
    pattern = r"(?<![^\s,])" + r"\s+".join(map(re.escape, old.split())) + r"(?![^\s,])"
    found = list(re.finditer(pattern, line, re.IGNORECASE))
    if not found:
        return None
    place = found[-1] if field is Field.COMMUNITY else found[0]
    return line[: place.start()] + new + line[place.end() :]
