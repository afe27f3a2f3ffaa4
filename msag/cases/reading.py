"""Reading a discrepancy or no-record-found list. It is guarded as an ALI is, and may lack either half of one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from msag.compare.extracts import Overrides, kind_of, read_extract_table
from msag.compare.terms import Source
from parsing.columnar.frames import constant
from parsing.errors import InputError
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import sample_of
from parsing.recognition.names import holds_whole_addresses
from parsing.recognition.roles import header_key, name_rank, named_roles
from parsing.recognition.steps import recognize
from parsing.tables.fingerprints import Fingerprint, Shelf
from parsing.tables.grid import Table
from parsing.tables.privacy import without_subscribers
from parsing.tables.shapes import TELEPHONE
from resources import table as resource

KIND = "cases"
_PATTERNS = {name: re.compile(pattern) for name, pattern in resource("records")[KIND].items()}
_PHONE_ROLES = ("phone", "npa", "nxx")
_CORRECTED_ROLES = ("number", "street", "address", "community", "esn")
_STREET_ROLES = {"address", "number", "suffix", "street", "full_street", "type", "pre_dir", "post_dir"}
_MOSTLY = 0.8  # of a column's values
_LONGEST_LIST = 2_000  # rows; a longer table is taken for an extract, whatever it is called


@dataclass(frozen=True, eq=False, kw_only=True)
class CaseList:
    """One list as it was read."""

    path: Path
    fingerprint: Fingerprint
    table: Table
    columns: Columns
    displayed: tuple[Table, Columns] | None
    """The address that was displayed, if ``columns`` are those of its correction."""
    references: pd.Series
    """Each row's ticket number; blank if it has none."""
    dates: pd.Series
    """When each was reported, as it is written."""


def is_case_list(table: Table) -> bool:
    """Say whether a table is plainly such a list: by its name or a header, or by having only telephone numbers."""
    headers = list(table.cells.columns)
    if table.roles_known or len(table.cells) > _LONGEST_LIST or kind_of(table) in (Source.MSAG, "aliases"):
        return False
    is_called_so = _PATTERNS["file"].search(table.path.stem) or _named(headers, "header")
    if kind_of(table):
        return bool(is_called_so or _corrections(headers))
    columns = case_columns(table.path, table, {})
    if _has_addresses(columns, table.cells):
        return bool(is_called_so)
    return "phone" in columns and not named_roles(KIND, headers) & {"street", "full_street"}


def _named(headers: list[str], kind: str) -> list[str]:
    return [header for header in headers if _PATTERNS[kind].fullmatch(header_key(header))]


def _telephone_columns(cells: pd.DataFrame) -> list[str]:
    sample = sample_of(cells)
    return [header for header in cells.columns if sample[header].str.strip().str.fullmatch(TELEPHONE).mean() >= _MOSTLY]


def case_columns(path: Path, table: Table, overrides: Overrides) -> Columns:
    """Choose a list's columns, noting as a problem that it has neither a telephone number nor an address."""
    if kind_of(table) == Source.MSAG:
        raise InputError(
            f"{path.name} lists ranges, and a case is one telephone number or one address. "
            "Add it as an MSAG to compare its ranges, or leave it out."
        )
    chosen = _chosen_for(path, overrides)
    headers = list(table.cells.columns)
    corrections = {} if _is_by_hand(chosen) else _corrections(headers)
    superseded = _superseded(headers, corrections)
    columns = recognize(KIND, table.cells.drop(columns=superseded), corrections | chosen)
    columns.headers = headers
    columns.reasons |= dict.fromkeys(corrections, Reason.NAME)
    phones = _telephone_columns(table.cells)
    if "phone" not in columns and "phone" not in chosen and len(phones) == 1:
        columns.choose("phone", phones[0], Reason.CONTENTS)
    if not _has_addresses(columns, table.cells):  # then whatever looked like a street or a town may be a person
        columns.drop(*(role for role in list(columns.chosen) if role not in (*_PHONE_ROLES, *chosen)))
    columns.need("phone", "address", "street", "full_street")
    return columns


def _chosen_for(path: Path, overrides: Overrides) -> dict[str, str]:
    return {**overrides.get("", {}), **overrides.get(path.name, {})}


def _is_by_hand(chosen: dict[str, str]) -> bool:
    """Say whether the user has chosen where the address is."""
    return bool(chosen.keys() - set(_PHONE_ROLES))


def _corrections(headers: list[str]) -> dict[str, str]:
    """Return, by role, the columns that give the right address beside the one that was displayed."""
    found: dict[str, str] = {}
    for header in headers:
        named = _PATTERNS["correct"].fullmatch(header_key(header))
        ranks = {role: name_rank(role, named[1]) for role in _CORRECTED_ROLES} if named else {}
        fitting = sorted((role for role in ranks if ranks[role] is not None), key=lambda role: ranks[role] or 0)
        found |= dict.fromkeys(fitting[:1], header)
    return found if found.keys() & {"address", "street"} else {}


def _superseded(headers: list[str], corrections: dict[str, str]) -> list[str]:
    """Return the columns of the address that was displayed, if the right one is given."""
    if not corrections:
        return []
    others = [each for each in headers if each not in corrections.values() and not _named([each], "telephone")]
    rivals = [header for header in others if "address" in corrections and named_roles(KIND, [header]) & _STREET_ROLES]
    return [header for header in others if header in (*rivals, *_named(others, "displayed"))]


def _displayed(table: Table) -> tuple[Table, Columns] | None:
    """Return the address that was displayed, as a guarded table of its own."""
    corrections = _corrections(list(table.cells.columns))
    if not corrections:
        return None
    cells = table.cells.drop(columns=list(corrections.values()))
    marked = {header: _PATTERNS["displayed_mark"].sub("", header_key(header)) for header in cells.columns}
    plain = {header: marked[header] for header in _named(list(cells.columns), "displayed")}
    cells = cells.rename(columns=plain)
    cells = cells.loc[:, ~cells.columns.duplicated()]
    columns = recognize(KIND, cells)
    if columns.problems or not _has_addresses(columns, cells):
        return None
    return without_subscribers(replace(table, cells=cells), columns), columns


def _has_addresses(columns: Columns, cells: pd.DataFrame) -> bool:
    has_street = "street" in columns or "full_street" in columns
    return "address" in columns or (has_street and ("number" in columns or holds_whole_addresses(columns, cells)))


def read_case_lists(paths: Sequence[Path], overrides: Overrides, layout: Path | None, shelf: Shelf) -> list[CaseList]:
    distinct = {path.resolve(): path for path in paths}.values()
    return [_read(path, overrides, layout, shelf) for path in distinct]


def _read(path: Path, overrides: Overrides, layout: Path | None, shelf: Shelf) -> CaseList:
    reading = read_extract_table(Source.ALI, path, layout, shelf)
    table = reading.content
    columns = case_columns(path, table, overrides)
    columns.raise_problems(path.name)
    unread = table.cells.drop(columns=list(columns.chosen.values()))
    details = {kind: _only_shaped(unread, kind) for kind in ("reference", "date")}
    rest = table.cells.drop(columns=[each.name for each in details.values() if each.name])
    return CaseList(
        path=path,
        fingerprint=reading.fingerprint,
        table=without_subscribers(replace(table, cells=rest), columns),
        columns=columns,
        displayed=None if _is_by_hand(_chosen_for(path, overrides)) else _displayed(table),
        references=details["reference"],
        dates=details["date"],
    )


def _only_shaped(cells: pd.DataFrame, kind: str) -> pd.Series:
    """Return the first column that is named for a thing, with only the values that have that thing's shape."""
    for header in _named(list(cells.columns), kind):
        values = cells[header].str.strip()
        is_shaped = values.str.fullmatch(_PATTERNS[f"{kind}_value"].pattern)
        if is_shaped.any():
            return values.where(is_shaped, "")
    return constant("", cells.index)
