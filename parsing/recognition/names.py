"""From the columns that hold a street's name or an address to one name, and back."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from parsing import text
from parsing.addresses.parser import Parser
from parsing.addresses.street import Street, parse_street
from parsing.columnar import schema
from parsing.columnar.frames import constant, encoded, joined, or_else, per_value, phrase, pick, substituted, texts
from parsing.house_numbers import NO_HYPHENS, HouseNumber, number_prefix, read_number, read_numbers
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import Contents
from parsing.recognition.evidence import FITTING_SHARE
from parsing.recognition.values import is_numbered_address
from parsing.subaddresses import Subaddress, subaddress

_GAP = "\x1f"
_STREET_START = r"(?:(?<!\S)|(?<=\d)(?=[A-Z]))"  # after a space, or glued to the house number
_clean_part = lru_cache(maxsize=10_000)(text.clean_code)
# The sets of columns that can give a name, in the order they are tried for each record.
_FORMS = ("legacy_", "legacy_full_", "spelled_", "", "full_")


class AddressParts(schema.DeclaredTable):
    """Each record's address, in upper case."""

    prefix = schema.text("What stands before the number: N, W156N, 94-.")
    number = schema.whole("The house number, or -1 if it is missing or unreadable.")
    suffix = schema.text("What follows the number: B, 1/2.")
    street = schema.text("The legacy street name, as the file spells it.")
    unit = schema.text("The unit field, with its designator if it has one. The next five are its `Subaddress`.")
    building = schema.text("The building.")
    floor = schema.text("The floor.")
    unit_type = schema.text("The unit's type, abbreviated.")
    unit_id = schema.text("The unit, without its type.")
    room = schema.text("The room.")
    community = schema.text("The MSAG community.")


def _roles(form: str) -> list[str]:
    """Return a form's role for each of `Street`'s parts."""
    return [form + ("street" if part == "name" else part) for part in Street._fields]


def _forms(columns: Columns) -> list[str]:
    chosen = [form for form in _FORMS if columns.reasons.get(form + "street") is Reason.USER]
    return chosen or [form for form in _FORMS if form + "street" in columns]


def _cleaned(values: Sequence[str]) -> Street:
    return Street._make([*map(_clean_part, values[:4]), text.clean(values[4]), *map(_clean_part, values[5:])])


def _is_spelled(columns: Columns, form: str) -> bool:
    return form.startswith("spelled_") or (columns.spelled_out and not form.startswith("legacy_"))


def _name(street: Street, columns: Columns, form: str) -> str:
    if not street.name or not _is_spelled(columns, form):
        return str(street) if street.name else ""
    is_undivided = columns.spelled_out and form + "type" not in columns
    return _abbreviated(str(street)) if is_undivided else str(street.abbreviated())


def _abbreviated(name: str) -> str:
    return str(parse_street(name).abbreviated()) if name else ""


class _Form:
    """One set of columns that can give a name. A record's cells in them are joined, so as to read each name once."""

    def __init__(self, columns: Columns, form: str) -> None:
        self._headers = {at: columns.chosen[role] for at, role in enumerate(_roles(form)) if role in columns}

    def parts(self, cells: pd.DataFrame) -> pd.Series:
        values = [substituted(cells[header], _GAP, " ") for header in self._headers.values()]
        return joined(values, _GAP) if values else constant("", cells.index)

    def street(self, parts: str) -> Street:
        values = [""] * len(Street._fields)
        for at, value in zip(self._headers, parts.split(_GAP), strict=False):
            values[at] = value
        return _cleaned(values)

    def names(self, cells: pd.DataFrame, write: Callable[[Street], str]) -> pd.Series:
        return per_value(self.parts(cells), lambda parts: write(self.street(parts)))


def names_in(cells: pd.DataFrame, columns: Columns, form: str) -> pd.Series:
    """Return the name that one set of columns gives each record."""
    return _Form(columns, form).names(cells, partial(_name, columns=columns, form=form))


def street_names(cells: pd.DataFrame, columns: Columns) -> tuple[pd.Series, int]:
    """Return each record's legacy street name, and how many had to be abbreviated from spelled-out fields."""
    names = constant("", cells.index)
    abbreviated = 0
    for form in _forms(columns):
        blank = names == ""
        if not blank.any():
            break
        found = names_in(cells if blank.all() else cells[blank], columns, form)
        names = found if blank.all() else names.where(~blank, found)
        abbreviated += int((found != "").sum()) if _is_spelled(columns, form) else 0
    return names, abbreviated


def official_names(cells: pd.DataFrame, columns: Columns) -> pd.Series:
    """Return each record's spelled-out name with its direction of travel; blank if it has only a legacy one."""
    names = constant("", cells.index)
    for form in (*_FORMS, "spelled_full_"):
        if form + "street" in columns and _is_spelled(columns, form) and (names == "").any():
            names = or_else(names, _Form(columns, form).names(cells, _as_official))
    if "travel" not in columns:
        return names
    return phrase(names, per_value(columns.values(cells, "travel"), text.clean_code)).where(names != "", "")


def _as_official(street: Street) -> str:
    return str(street) if street.name else ""


def street_divisions(cells: pd.DataFrame, columns: Columns, names: pd.Series) -> Callable[[str], Street | None]:
    """Return a look-up from a legacy name to the parts into which the file itself divides it."""
    forms = [form for form in ("spelled_", "legacy_", "") if form + "street" in columns and form + "type" in columns]
    if not forms:
        return lambda name: None
    form = _Form(columns, forms[0])
    first = np.flatnonzero(~names.duplicated())
    parts = dict(zip(names.take(first).tolist(), form.parts(cells.take(first)).tolist(), strict=True))

    def division(name: str) -> Street | None:
        own = form.street(parts.get(name, ""))
        usual = parse_street(name)
        if not own.name or own.name == usual.name.upper() or (usual.pre_type and not _is_spelled(columns, forms[0])):
            return usual if own.name else None
        return own.respelled()

    return division


def name_cells(columns: Columns, name: str) -> dict[str, str]:
    """Return the value for each name column that makes a record read as ``name``."""
    cells: dict[str, str] = {}
    for form in _FORMS:
        if form + "street" in columns:
            cells |= _form_cells(columns, form, name)
    if "spelled_full_street" in columns:
        cells[columns.chosen["spelled_full_street"]] = str(parse_street(name))
    return cells


def _form_cells(columns: Columns, form: str, name: str) -> dict[str, str]:
    """Use the finest division that a form has columns for, and that reads back as ``name``."""
    for street in _divisions(name, _is_spelled(columns, form)):
        placed = dict(zip(_roles(form), street, strict=True))
        has_columns = all(role in columns for role, part in placed.items() if part)
        if has_columns and _name(_cleaned(street), columns, form) == name:
            case = str.upper if columns.spelled_out else str
            return {columns.chosen[role]: case(part) for role, part in placed.items() if role in columns}
    return {}


def _divisions(name: str, is_spelled: bool) -> list[Street]:
    """Return the ways to divide a name among columns, the finest first."""
    parsed = parse_street(name)
    pre_dir, middle, type_, post_dir = parsed.legacy()
    coarse = [Street(pre_dir=pre_dir, name=name.removeprefix(pre_dir).strip()), Street(name=name)]
    if is_spelled:
        before = Street(pre_dir=parsed.pre_dir, name=str(parsed._replace(pre_dir="")))
        around = before._replace(name=str(Street("", "", *parsed[2:5])), type=parsed.type, post_dir=parsed.post_dir)
        return [parsed, around, before, Street(name=str(parsed)), *coarse]
    legacy = Street(pre_dir=pre_dir, name=middle, type=type_, post_dir=post_dir)
    return [parsed.abbreviated(), legacy, legacy._replace(pre_dir="", name=f"{pre_dir} {middle}".strip()), *coarse]


def holds_whole_addresses(columns: Columns, cells: pd.DataFrame) -> bool:
    """Say whether the column that was given as the street's has the house numbers in it too."""
    header = columns.chosen.get("street") or columns.chosen.get("full_street")
    return header is not None and Contents(cells[[header]]).share(header, is_numbered_address) >= FITTING_SHARE


def address_parts(cells: pd.DataFrame, columns: Columns, hyphen_digits: int = NO_HYPHENS) -> tuple[AddressParts, int]:
    """Return each record's address, from parsed columns or a whole address.

    The count is of names that were abbreviated from spelled-out fields.
    """
    street, abbreviated = street_names(cells, columns)
    parts = _from_own_columns(cells, columns, street, hyphen_digits)
    prefixes = columns.values(cells, "prefix")
    if "address" in columns:
        has_numbers = "number" in columns and columns.reasons["number"] is not Reason.NAME_BUT_EMPTY
        addresses = columns.values(cells, "address")
        _fill_blanks(parts, addresses[street == ""] if has_numbers else addresses, prefixes, hyphen_digits)
    elif "number" not in columns:  # then the street column holds whole addresses
        parts["street"] = constant("", cells.index)
        _fill_blanks(parts, street, prefixes, hyphen_digits)
    if columns.spelled_out and "address" in columns:
        from_address = (street == "") & (parts["street"] != "")
        parts["street"] = parts["street"].mask(from_address, per_value(parts["street"][from_address], _abbreviated))
        abbreviated += int(from_address.sum())
    return AddressParts.of(parts), abbreviated


def _from_own_columns(cells: pd.DataFrame, columns: Columns, street: pd.Series, hyphen_digits: int) -> pd.DataFrame:
    column = partial(columns.values, cells)
    own_suffix = per_value(column("suffix"), text.number_suffix)
    numbers = read_numbers(column("number"), column("prefix"), hyphen_digits)
    unit = phrase(per_value(column("unit_type"), text.clean_code), per_value(column("unit"), text.clean_code))
    in_two_fields = phrase(column("unit_designator"), column("unit_value"))
    whole_unit = or_else(unit, in_two_fields)
    return numbers.assign(
        suffix=or_else(own_suffix, numbers["suffix"]),
        street=street,
        unit=unit,
        **_subaddresses(whole_unit, column("building"), column("floor"), column("room")),
        community=per_value(column("community"), text.clean_code),
    )


def _subaddresses(*fields: pd.Series) -> dict[str, pd.Series]:
    """Apply `subaddress` to the columns that are its arguments."""
    codes, distinct = encoded(joined([substituted(field, _GAP, " ") for field in fields], _GAP))
    rows = [subaddress(*each.split(_GAP)) for each in distinct.to_pylist()]
    parts = pick(pd.DataFrame(rows, columns=Subaddress._fields, dtype="str"), codes, fields[0].index)
    return {name: parts[name] for name in Subaddress._fields}


def _fill_blanks(parts: pd.DataFrame, addresses: pd.Series, prefix_fields: pd.Series, hyphen_digits: int) -> None:
    """Give some records the parts that they lack, from their whole addresses."""
    if addresses.empty:
        return
    parsed = _parse_whole(addresses, hyphen_digits)
    own_prefix = per_value(prefix_fields.loc[parsed.index], number_prefix).where(parsed.number >= 0, "")
    parsed = parsed.assign(prefix=parsed.prefix.where(parsed.prefix != "", own_prefix))
    for name, column in AddressParts.declared().items():
        blank = parts.loc[parsed.index, name] == column.stored.blank
        parts.loc[parsed.index[blank], name] = parsed.loc[blank, name]


def _parse_whole(addresses: pd.Series, hyphen_digits: int) -> AddressParts:
    """Split whole addresses, keeping the street exactly as it is spelled."""
    parser = Parser()
    codes, distinct = pd.factorize(addresses)
    rows = [_parts_of(parser, text.clean(address), hyphen_digits) for address in distinct.tolist()]
    parsed = pd.DataFrame(rows, columns=list(AddressParts.declared()))
    parsed = parsed.assign(**{name: texts(parsed[name]) for name in parsed.columns.drop("number")})
    return AddressParts.of(parsed.iloc[codes].set_axis(addresses.index))


def _parts_of(parser: Parser, address: str, hyphen_digits: int) -> tuple[str | int, ...]:
    """Return the columns of `AddressParts`, in order."""
    prefix, address = _without_prefix(address, hyphen_digits)
    found = parser.readings(address)[0]
    number = HouseNumber()
    if found.number is not None:
        number = HouseNumber(prefix or number_prefix(found.prefix), found.number)
    number = number._replace(suffix=text.number_suffix(found.suffix))
    within = subaddress(found.unit, found.building, found.floor, found.room)
    return *number, _as_spelled(address, found.written), found.unit.upper(), *within, found.community.upper()


def _without_prefix(address: str, hyphen_digits: int) -> tuple[str, str]:
    """Take off a prefix that begins with a digit, which a parser that knows no county would take for the number."""
    word, _, rest = address.partition(" ")
    first = read_number(word, hyphen_digits)
    if not first.prefix[:1].isdigit():
        return "", address
    return first.prefix, f"{first.number}{'-' * bool(first.suffix)}{first.suffix} {rest}"


def _as_spelled(address: str, street: str) -> str:
    """Find a street's words in the address again, with the full stops and hyphens that parsing set aside."""
    if street in address and "." not in address:
        return street
    letters = r"[ .-]*".join(map(re.escape, street.replace(" ", "")))
    found = re.search(rf"{_STREET_START}{letters}\.?", address)
    return found[0] if found else street
