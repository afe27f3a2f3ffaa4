"""From the columns that hold a street's name or an address to one name, and back."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from parsing import text
from parsing.addresses.parser import Parser
from parsing.addresses.street import Street, parse_street
from parsing.columnar.frames import constant, joined, per_value, phrase, texts
from parsing.tables.columns import Columns

_GAP = "\x1f"
_clean_part = lru_cache(maxsize=10_000)(text.clean_code)
# The sets of columns that can give a name, in the order they are tried for each record.
_FORMS = ("legacy_", "legacy_full_", "spelled_", "", "full_")


def _roles(form: str) -> list[str]:
    """Return a form's role for each of `Street`'s parts."""
    return [form + ("street" if part == "name" else part) for part in Street._fields]


def _forms(columns: Columns) -> list[str]:
    chosen = [form for form in _FORMS if columns.reasons.get(form + "street") == "chosen by you"]
    return chosen or [form for form in _FORMS if form + "street" in columns]


def _split(parts: str) -> Street:
    values = parts.split(_GAP)[: len(Street._fields)]
    return Street._make([*map(_clean_part, values[:4]), text.clean(values[4]), *map(_clean_part, values[5:])])


def _name(street: Street, form: str) -> str:
    return str(street.abbreviated() if form.endswith("spelled_") else street) if street.name else ""


def _parts(cells: pd.DataFrame, columns: Columns, form: str) -> pd.Series:
    blank = constant("", cells.index)
    values = [cells[columns.chosen[role]].str.replace(_GAP, " ") if role in columns else blank for role in _roles(form)]
    return joined(values, _GAP)


def names_in(cells: pd.DataFrame, columns: Columns, form: str) -> pd.Series:
    """Return the name that one set of columns gives each record."""
    return per_value(_parts(cells, columns, form), lambda parts: _name(_split(parts), form))


def street_names(cells: pd.DataFrame, columns: Columns) -> tuple[pd.Series, int]:
    """Return each record's legacy street name, and how many had to be abbreviated from spelled-out fields."""
    names, abbreviated = constant("", cells.index), 0
    for form in _forms(columns):
        blank = names == ""
        if not blank.any():
            break
        found = names_in(cells if blank.all() else cells[blank], columns, form)
        names = found if blank.all() else names.where(~blank, found)
        abbreviated += int((found != "").sum()) if form == "spelled_" else 0
    return names, abbreviated


def street_divisions(cells: pd.DataFrame, columns: Columns, names: pd.Series) -> Callable[[str], Street | None]:
    """Return a look-up from a legacy name to the parts into which the file itself divides it."""
    forms = [form for form in ("spelled_", "legacy_", "") if form + "street" in columns and form + "type" in columns]
    first = ~names.duplicated()
    parts = (
        dict(zip(names[first].tolist(), _parts(cells[first], columns, forms[0]).tolist(), strict=True)) if forms else {}
    )

    def division(name: str) -> Street | None:
        own = _split(parts.get(name, _GAP * 7))
        usual = parse_street(name)
        if not own.name or own.name == usual.name.upper() or (usual.pre_type and forms[0] != "spelled_"):
            return usual if own.name else None
        return own.respelled()

    return division


def name_cells(columns: Columns, name: str) -> dict[str, str]:
    """Return the value for each name column that makes a record read as ``name``."""
    cells: dict[str, str] = {}
    for form in _FORMS:
        if form + "street" not in columns:
            continue
        parsed = parse_street(name)
        pre_dir, middle, type_, post_dir = parsed.legacy()
        options = (
            [parsed]
            if form == "spelled_"
            else [parsed.abbreviated(), Street("", pre_dir, "", "", middle, type_, post_dir)]
        )
        options += [Street(pre_dir=pre_dir, name=name.removeprefix(pre_dir).strip()), Street(name=name)]
        for street in options:
            placed = dict(zip(_roles(form), street, strict=True))
            if (
                all(role in columns for role, part in placed.items() if part)
                and _name(_split(_GAP.join(street)), form) == name
            ):
                cells |= {columns.chosen[role]: part for role, part in placed.items() if role in columns}
                break
    if "spelled_full_street" in columns:
        cells[columns.chosen["spelled_full_street"]] = str(parse_street(name))
    return cells


def address_parts(cells: pd.DataFrame, columns: Columns) -> tuple[pd.DataFrame, int]:
    """Return ``number``, ``suffix``, ``street``, ``unit`` and ``community`` from parsed columns or a whole address.

    The count is of names that were abbreviated from spelled-out fields.
    """

    column = partial(columns.values, cells)

    street, abbreviated = street_names(cells, columns)
    parts = pd.DataFrame(
        {
            "number": per_value(column("number"), lambda value: text.house_number(value)[0], np.int64),
            "suffix": per_value(column("number"), lambda value: text.house_number(value)[1]),
            "street": street,
            "unit": phrase(per_value(column("unit_type"), text.clean_code), per_value(column("unit"), text.clean_code)),
            "community": per_value(column("community"), text.clean_code),
        }
    )
    suffix = per_value(column("suffix"), text.number_suffix)
    parts["suffix"] = suffix.where((suffix != "") | (parts.suffix == ""), parts.suffix)

    whole = column("address") if "address" in columns else street if "number" not in columns else None
    lacking = (parts.street == "") | ("number" not in columns or columns.reasons["number"].endswith("empty"))
    if whole is not None and lacking.any():
        parsed = _parse_whole(whole[lacking])
        for name, values in parsed.items():
            kept = parts[name] != (text.NO_NUMBER if name == "number" else "")
            replaced = lacking & (~kept | (name == "street" and "address" not in columns))
            parts.loc[replaced, name] = values[replaced[lacking]]
    return parts, abbreviated


def _parse_whole(addresses: pd.Series) -> pd.DataFrame:
    """Split whole addresses, keeping the street exactly as it is spelled."""
    parser = Parser()
    codes, distinct = pd.factorize(addresses)
    rows = []
    for address in map(text.clean, distinct.tolist()):
        found = parser.readings(address)[0]
        number = text.NO_NUMBER if found.number is None or found.prefix else found.number
        rows.append(
            (
                number,
                text.number_suffix(found.suffix),
                _as_spelled(address, found.written),
                found.unit.upper(),
                found.community.upper(),
            )
        )
    parsed = pd.DataFrame(rows, columns=["number", "suffix", "street", "unit", "community"])
    return (
        parsed.assign(**{name: texts(parsed[name]) for name in parsed.columns[1:]})
        .iloc[codes]
        .set_axis(addresses.index)
    )


def _as_spelled(address: str, street: str) -> str:
    """Find a street's words in the address again, with the full stops and hyphens that parsing set aside."""
    if street in address and "." not in address:
        return street
    found = re.search(r"(?<!\S)" + r"[ .-]*".join(map(re.escape, street.replace(" ", ""))) + r"\.?", address)
    return found[0] if found else street
