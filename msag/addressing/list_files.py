"""A list as it was read, and which of its columns a person may take for the address."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from geocoder.gis.snapshot import Gis
from msag.addressing.lists import ADDRESS_ROLES, AXES, addresses_in, list_columns
from msag.addressing.reopened import without_results
from parsing.addresses.street import plain_words
from parsing.addresses.vocabulary import DIRECTIONALS, TYPES
from parsing.errors import InputError
from parsing.recognition.columns import Columns
from parsing.recognition.roles import roles_of
from parsing.tables.privacy import is_ali, personal_columns
from parsing.tables.reader import Table, read_table

ROLES = (*roles_of("input"), *AXES)
_WITHIN_A_SITE = ("unit", "unit_type", "building", "floor")  # an ALI's lose their free text, whatever they hold
_SAMPLE = 500  # cells that show what a column holds
_MOSTLY = 0.8  # of them must be made of an address's words
_LONGEST_CODE = 2  # letters, as of a state or a unit


@dataclass(frozen=True, eq=False, kw_only=True)
class ListFile:
    """The table may hold subscribers' names, so only what `addresses` returns is ever shown or written."""

    table: Table
    recognized: Columns
    offered: Mapping[str, list[str]]
    """The columns that each role may take."""
    is_guarded: bool
    """Whether it is an ALI, or has no header to show that it is not."""

    def addresses(self, chosen: Mapping[str, str]) -> tuple[Table, pd.Series]:
        """Return what may be kept of the list, and each row's address, given a column for some roles."""
        if problem := self.problem_with(chosen):
            raise InputError(f"In {self.table.path.name}: {problem}")
        return addresses_in(self.table, Columns("input", list(self.table.cells.columns), dict(chosen)))

    def problem_with(self, chosen: Mapping[str, str]) -> str:
        """Say why a choice of columns will not do; blank if it will."""
        headers = list(chosen.values())
        axes = [axis for axis in AXES if axis in chosen]
        if barred := [header for role, header in chosen.items() if header not in self.offered.get(role, ())]:
            return f"{barred[0]} could hold subscribers' names. Choose another column."
        if twice := [header for header in headers if headers.count(header) > 1]:
            return f"{twice[0]} is chosen twice. Choose it for one part only."
        if len(axes) == 1:
            return "A position needs both a latitude and a longitude."
        if not axes and chosen.keys().isdisjoint(ADDRESS_ROLES):
            return "Choose a column for the whole address, for the street, or for each half of a position."
        return ""


def read_list(path: Path, gis: Gis) -> ListFile:
    table = without_results(read_table(path, "input"))
    recognized = list_columns(table, {})
    headers = list(table.cells.columns)
    is_carriers = is_ali(table)
    is_guarded = is_carriers or not table.has_header
    offered = dict.fromkeys(ROLES, headers)
    if is_guarded:
        impersonal = [header for header in headers if header not in personal_columns(headers)]
        words = _address_words(gis)
        harmless = [header for header in impersonal if _is_made_of(table.cells[header], words)]
        offered = dict.fromkeys(ROLES, harmless)
        offered |= dict.fromkeys(_WITHIN_A_SITE if is_carriers else (), impersonal)
    for role, header in recognized.chosen.items():
        offered[role] = [each for each in headers if each == header or each in offered.get(role, ())]
    return ListFile(table=table, recognized=recognized, offered=offered, is_guarded=is_guarded)


def _address_words(gis: Gis) -> set[str]:
    """The words of a county's streets and communities, with every street type and direction."""
    tables = [index.ranges for index in gis.indexes()]
    names = {name for table in tables for part in ("street", "community") for name in table[part].unique().tolist()}
    return {word for name in names for word in plain_words(name)} | {*TYPES, *DIRECTIONALS}


def _is_made_of(column: pd.Series, words: set[str]) -> bool:
    def is_known(word: str) -> bool:
        return word in words or len(word) <= _LONGEST_CODE or any(map(str.isdigit, word))

    filled = column[column != ""]
    sample = filled.iloc[:: len(filled) // _SAMPLE + 1].str.upper().tolist()
    return sum(all(map(is_known, plain_words(value))) for value in sample) >= _MOSTLY * len(sample)
