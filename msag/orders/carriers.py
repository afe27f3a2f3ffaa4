"""Whose each ALI record and MSAG row is. Records are taken for one carrier's only if something says that they are."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from msag.compare.extracts import Extract, ExtractFile
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.orders.county import Carrier, County
from parsing import text
from parsing.columnar.frames import constant, per_value
from parsing.recognition.roles import header_key
from resources import table

_COMPANY = re.compile(table("records")["headers"]["company"])
_ONLY_CARRIER = Carrier("Carrier")


@dataclass(frozen=True)
class Carriers:
    """The carriers of one snapshot."""

    by_name: Mapping[str, Carrier]
    of_records: Mapping[Source, pd.Series]
    """The name of each record's carrier."""


def carriers_of(snapshot: Snapshot, county: County) -> Carriers:
    sources = {source: keepers_of(extract) for source, extract in snapshot.extracts.items()}
    found = {source: each.unique().tolist() for source, each in sources.items()}
    named = {each: _claimant(county, each) for listed in found.values() for each in listed}
    files = {name for extract in snapshot.extracts.values() for name in _file_names(extract)}
    lead = found.get(Source.ALI) or found.get(Source.MSAG, [])
    if len(lead) == 1 and not named[lead[0]]:
        named[lead[0]] = _only_carrier(county, lead[0], is_file=lead[0] in files)
    carriers = {each: carrier or Carrier(each) for each, carrier in named.items()}
    match found.get(Source.MSAG), list({carriers[each] for each in lead}):
        case [msag], [only] if msag in files and not named[msag]:  # a county's one carrier keeps its MSAG too
            carriers[msag] = only
    return Carriers(
        by_name={carrier.name: carrier for carrier in carriers.values()},
        of_records={source: per_value(each, lambda one: carriers[one].name) for source, each in sources.items()},
    )


def _claimant(county: County, source: str) -> Carrier | None:
    """What two carriers claim is neither's."""
    claimants = [carrier for carrier in county.carriers if carrier.claims(source)]
    return claimants[0] if len(claimants) == 1 else None


def _only_carrier(county: County, source: str, is_file: bool) -> Carrier:
    """A file's name may change from month to month, but a company ID that is not the carrier's is another's."""
    if len(county.carriers) == 1 and (is_file or not county.carriers[0].sources):
        return county.carriers[0]
    return _ONLY_CARRIER if is_file else Carrier(source)


def source_counts(snapshot: Snapshot) -> dict[str, int]:
    """Count the records of each company ID or file."""
    sources = [keepers_of(extract) for extract in snapshot.extracts.values()]
    return {str(name): count for name, count in pd.concat(sources).value_counts().items()} if sources else {}


def keepers_of(extract: Extract) -> pd.Series:
    """Return each record's company ID, or else its file's name."""
    companies = ((_companies(file), name) for file, name in zip(extract.files, _file_names(extract), strict=True))
    return pd.concat([each.where(each != "", name) for each, name in companies], ignore_index=True)


def _file_names(extract: Extract) -> list[str]:
    """Namesakes take as many of their folders as tell them apart."""
    paths = [file.path.resolve() for file in extract.files]
    names = []
    for path in paths:
        depths = range(1, len(path.parts) + 1)
        ends = (path.parts[-depth:] for depth in depths)
        own = (end for end in ends if sum(other.parts[-len(end) :] == end for other in paths) == 1)
        names.append("/".join(next(own, path.parts)))
    return names


def _companies(file: ExtractFile) -> pd.Series:
    cells = file.table.cells
    columns = (cells[header] for header in cells.columns if _COMPANY.fullmatch(header_key(header)))
    filled = next((column for column in columns if (column != "").any()), constant("", cells.index))
    return per_value(filled, lambda value: text.clean_code(value).strip("?"))


def carriers_of_new(extract: Extract, carriers: pd.Series, new: pd.DataFrame) -> pd.Series:
    """A new record goes to the carrier with the most on its street, or else in its community, or else at all."""
    known = extract.records[["street", "community"]].assign(carrier=carriers)
    chosen = constant(str(carriers.mode().iloc[0]), new.index)
    for place in (["community"], ["street", "community"]):
        commonest = known.value_counts([*place, "carrier"]).reset_index().drop_duplicates(place)
        there = new[place].merge(commonest, how="left", on=place)["carrier"].set_axis(new.index)
        chosen = chosen.where(np.asarray(there.isna()), there)
    return chosen
