"""Ranges, zones and records, written as coordinators and carriers write them."""

import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.compare.ranges import uncovered
from msag.compare.tables import ExtractRecords
from parsing.columnar.frames import choose, gather, joined, per_value, phrase
from parsing.house_numbers import NO_HYPHENS, written_numbers
from parsing.text import EVEN, ODD, PARITY_LETTERS


def esn_text(esns: pd.Series) -> pd.Series:
    """Write ESNs with at least three digits, as the standards do."""
    return per_value(esns, lambda esn: esn.zfill(3) if esn.isdecimal() else esn)


def zone_text(community: pd.Series, esn: pd.Series) -> pd.Series:
    return phrase(community, ("ESN " + esn_text(esn)).where(esn != "", ""), separator=", ")


def range_text(ranges: pd.DataFrame, hyphen_digits: int = NO_HYPHENS) -> pd.Series:
    """Write ``prefix``, ``low``, ``high`` and ``parity`` as ``101-199 odd``; blank where there is no range.

    >>> range_text(pd.DataFrame({"prefix": ["", "N", "94-"], "low": 1, "high": 99, "parity": ODD})).tolist()
    ['1-99 odd', 'N1-N99 odd', '94-01 to 94-99 odd']
    """
    prefix = ranges["prefix"]
    low, high = (written_numbers(prefix, ranges[end], hyphen_digits) for end in ("low", "high"))
    parity = choose(ranges.index, {" odd": ranges["parity"] == ODD, " even": ranges["parity"] == EVEN})
    through = choose(ranges.index, {" to ": prefix.str.endswith("-")}, "-")
    spans = joined([low, through, high, parity], "")
    return spans.where(ranges["low"] != ranges["high"], low).where(ranges["high"] >= 0, "")


def address_text(records: pd.DataFrame, hyphen_digits: int) -> pd.Series:
    """Write each address or range on one line, with its zone."""
    address = phrase(range_text(records, hyphen_digits), records["suffix"], records["street"])
    return phrase(address, zone_text(records["community"], records["esn"]), separator=", ")


def gaps_text(ranges: Ranges, index: RangeIndex[Ranges], hyphen_digits: int) -> pd.Series:
    """List, for each range, the parts that nothing in ``index`` holds."""
    gaps = uncovered(ranges, index)
    return gather(gaps.row.to_numpy(), range_text(gaps, hyphen_digits), ranges.index)


def number_cells(numbers: pd.Series) -> pd.Series:
    """Keep numbers as numbers, with an empty cell for a missing one."""
    return numbers.astype("Int64").mask(numbers < 0)


def house_number_cells(table: pd.DataFrame, name: str, hyphen_digits: int) -> pd.Series:
    """Return a column of house numbers. If any has a prefix they are text, so that none is shown without it."""
    if (table["prefix"] == "").all():
        return number_cells(table[name])
    return written_numbers(table["prefix"], table[name], hyphen_digits)


def msag_columns(rows: pd.DataFrame, hyphen_digits: int) -> pd.DataFrame:
    """Return ranges as a carrier lists them."""
    return rows[["street"]].assign(
        low=house_number_cells(rows, "low", hyphen_digits),
        high=house_number_cells(rows, "high", hyphen_digits),
        odd_even=per_value(rows["parity"], lambda parity: PARITY_LETTERS.get(parity, "")),
        community=rows["community"],
        esn=rows["esn_written"] if "esn_written" in rows else esn_text(rows["esn"]),
    )


def ali_columns(records: ExtractRecords, hyphen_digits: int) -> pd.DataFrame:
    """Return ALI records as they are shown."""
    return pd.DataFrame({"row": records.index + 1}, records.index).assign(
        file=records.file,
        line=records.line,
        phone=records.phone,
        number=house_number_cells(records, "number", hyphen_digits),
        suffix=records.suffix,
        street=records.street,
        community=records.community,
        esn=records.esn_written,
    )
