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
from parsing.columnar.frames import per_value
from parsing.columnar.keys import digests, lasting_keys
from parsing.house_numbers import with_whole_numbers
from parsing.recognition.roles import name_rank

_WITH_COUNTRY_CODE = 11  # digits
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
    table = replace(file.table, hyphen_digits=snapshot.gis.hyphen_digits)
    records = read_records(Source.ALI, file.path.name, table, file.columns, snapshot.gis.esn_digits)
    is_rounded = file.columns.values(table.cells, "phone").str.contains("E+", regex=False)
    street = per_value(records.street, lambda written: _without_remark(written, known["street"]))
    street = street.where((records.number >= 0) | street.isin(list(known["street"])), "")
    is_a_town = records.community.isin(list(known["community"])) | _is_a_towns_cell(file)
    cleared = records.assign(
        phone=national(records.phone).mask(is_rounded, ""),
        street=street,
        community=records.community.where(is_a_town, ""),
        problem=records.problem.mask((street == "") & (records.problem != Problem.UNREADABLE), Problem.NO_STREET),
    )
    is_cut = (cleared.street != records.street) | (cleared.community != records.community)
    return Listed.filled(cleared.assign(reference=file.references, reported=file.dates, is_cut=is_cut))


def _is_a_towns_cell(file: CaseList) -> pd.Series:
    """A community that no other input has is believed only in a column that is named for communities."""
    header = file.columns.chosen.get("community")
    is_named = header is not None and name_rank("community", header) is not None
    return (file.columns.values(file.table.cells, "community").str.strip() != "") & is_named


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
    end = (named or typed or [len(words)])[-1]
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
