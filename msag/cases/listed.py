"""From the lists' cells to their rows. Such lists are typed by hand, so a name may stand in any cell."""

from dataclasses import replace

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN
from msag.cases.reading import CaseList
from msag.cases.tables import Listed
from msag.compare.records import read_records
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Problem, Source
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import per_value, phrase
from parsing.columnar.keys import digests, lasting_keys
from parsing.house_numbers import with_whole_numbers, written_numbers
from parsing.recognition.columns import Columns
from parsing.recognition.roles import name_rank
from parsing.tables.grid import Table
from parsing.tables.privacy import without_subscribers

_WITH_COUNTRY_CODE = 11  # digits
_OF_THE_NUMBER = ("prefix", "number", "suffix", "low", "high", "parity")
_IDENTITY = ["phone", "number", "suffix", "street", "reference", "reported"]


def listed_in(snapshot: Snapshot) -> Listed:
    known = {name: _known(snapshot, name) for name in ("street", "community")}
    rows = Listed.stacked([_rows(each, snapshot, known) for each in snapshot.case_lists])
    filled = np.where(rows.esn.isin(["", "0"]), 0, ESN) | np.where(rows.community == "", 0, COMMUNITY)
    return rows.assign(key=_keys(rows), zone_fields=filled)  # a zone that was not reported is not a fault


def national(phones: pd.Series) -> pd.Series:
    return phones.mask(phones.str.len() == _WITH_COUNTRY_CODE, phones.str.removeprefix("1"))


def _known(snapshot: Snapshot, name: str) -> set[str]:
    return {value for source in filter(snapshot.has, Source) for value in snapshot.index(source).ranges[name].unique()}


def _rows(file: CaseList, snapshot: Snapshot, known: dict[str, set[str]]) -> Listed:
    def read(table: Table, columns: Columns) -> Listed:
        table = replace(table, path=file.path, hyphen_digits=snapshot.gis.hyphen_digits)
        return _cleared(table, columns, known, snapshot.gis.esn_digits)

    rows = read(file.table, file.columns)
    if file.displayed:
        rows = _corrected(read(*file.displayed), rows)
    return rows.assign(reference=file.references, reported=file.dates)


def _corrected(displayed: Listed, corrections: Listed) -> Listed:
    """What a correction leaves blank stands as it was displayed. Another house is not assumed to keep its zone."""
    has_street, has_number = corrections.street != "", corrections.number >= 0
    is_as_displayed = ~has_street & ~has_number
    borrowed = {
        "street": ~has_street,
        **dict.fromkeys(_OF_THE_NUMBER, ~has_number),
        "community": is_as_displayed & (corrections.community == ""),
        **dict.fromkeys(("esn", "esn_written"), is_as_displayed & (corrections.esn == "")),
        "problem": ~(has_street & has_number) & (displayed.street != "") & (displayed.number >= 0),
    }
    rows = corrections.assign(**{name: corrections[name].mask(own, displayed[name]) for name, own in borrowed.items()})
    return rows.assign(is_cut=corrections.is_cut | (displayed.is_cut & ~has_street))


def _cleared(table: Table, columns: Columns, known: dict[str, set[str]], esn_digits: int | None) -> Listed:
    records = read_records(Source.ALI, table.path.name, table, columns, esn_digits)
    is_rounded = columns.values(table.cells, "phone").str.contains("E+", regex=False)
    street = per_value(records.street, lambda written: _without_remark(written, known["street"]))
    street = street.where((records.number >= 0) | street.isin(list(known["street"])), "")
    is_a_town = records.community.isin(list(known["community"])) | _is_a_towns_cell(table, columns)
    cleared = records.assign(
        phone=national(records.phone).mask(is_rounded, ""),
        street=street,
        community=records.community.where(is_a_town, ""),
        problem=records.problem.mask((street == "") & (records.problem != Problem.UNREADABLE), Problem.NO_STREET),
    )
    is_cut = (cleared.street != records.street) | (cleared.community != records.community)
    return Listed.filled(cleared.assign(is_cut=is_cut))


def cells_as_read(table: Table, columns: Columns) -> pd.DataFrame:
    """Return what may be shown of a list before there is a county to read it against."""
    guarded = without_subscribers(table, columns)
    rows = _cleared(guarded, columns, {"street": set(), "community": set()}, None)
    numbers = written_numbers(rows.prefix, rows.number, table.hyphen_digits)
    street = per_value(rows.street, _to_its_first_type)
    read = {
        "address": phrase(numbers, rows.suffix, street),
        "street": street,
        "full_street": street,
        "community": rows.community,
    }
    return guarded.cells.assign(**{columns.chosen[role]: read[role] for role in read if role in columns})


def _is_a_towns_cell(table: Table, columns: Columns) -> pd.Series:
    """A community that no other input has is believed only in a column that is named for communities."""
    header = columns.chosen.get("community")
    is_named = header is not None and name_rank("community", header) is not None
    return (columns.values(table.cells, "community").str.strip() != "") & is_named


def _without_remark(street: str, known: set[str]) -> str:
    """Drop the words that follow a street, unless they could be part of its name.

    >>> [_without_remark(each, {"OAK ST"}) for each in ("OAK ST JO HILL", "OAK ST EXT", "ELM RD JO", "OLD DR KING RD")]
    ['OAK ST', 'OAK ST EXT', 'ELM RD', 'OLD DR KING RD']
    """
    if street in known:
        return street
    words = street.split()
    typed = [at for at in range(2, len(words) + 1) if words[at - 1] in v.COMMON_TYPES]
    named = [at for at in typed if " ".join(words[:at]) in known]
    return _through_its_ending(words, (named or typed or [len(words)])[-1])


def _to_its_first_type(street: str) -> str:
    """With no known streets to go by, a later type could be a surname.

    >>> _to_its_first_type("OAK ST N JO HILL")
    'OAK ST N'
    """
    words = street.split()
    end = next((at for at in range(2, len(words) + 1) if words[at - 1] in v.COMMON_TYPES), len(words))
    return _through_its_ending(words, end)


def _through_its_ending(words: list[str], end: int) -> str:
    while end < len(words) and _could_end_a_street(words[end]):
        end += 1
    return " ".join(words[:end])


def _could_end_a_street(word: str) -> bool:
    return word in v.TYPES or word in v.DIRECTIONALS or word in v.POST_MODIFIERS or word[0].isdigit() or len(word) <= 1


def _keys(rows: Listed) -> pd.Series:
    """A number that is reported again is a new case. Without a ticket or a date, only its list's name says so."""
    is_dated = (rows.reference != "") | (rows.reported != "")
    said = with_whole_numbers(rows, _IDENTITY).assign(file=rows.file.mask(is_dated, ""))
    return digests(lasting_keys(rows.key, said.take))
