"""Ranges, zones and records, written as coordinators and carriers write them."""

import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.compare.ranges import uncovered
from msag.compare.tables import ExtractRecords
from parsing.columnar.frames import choose, fill, gather, per_value, phrase
from parsing.text import EVEN, ODD, PARITY_LETTERS


def esn_text(esns: pd.Series) -> pd.Series:
    """Write ESNs with at least three digits, as the standards do."""
    return esns.str.zfill(3).where(esns != "", "")


def zone_text(community: pd.Series, esn: pd.Series) -> pd.Series:
    return phrase(community, ("ESN " + esn_text(esn)).where(esn != "", ""), separator=", ")


def range_text(ranges: pd.DataFrame) -> pd.Series:
    """Write ``low``, ``high`` and ``parity`` as ``101-199 odd``; blank where there is no range."""
    parity = choose(ranges.index, {" odd": ranges["parity"] == ODD, " even": ranges["parity"] == EVEN})
    spans = fill("{low}-{high}{parity}", ranges[["low", "high"]].assign(parity=parity))
    return spans.where(ranges["low"] != ranges["high"], fill("{low}", ranges)).where(ranges["high"] >= 0, "")


def gaps_text(ranges: Ranges, index: RangeIndex[Ranges]) -> pd.Series:
    """List, for each range, the parts that nothing in ``index`` holds."""
    gaps = uncovered(ranges, index)
    return gather(gaps.row.to_numpy(), range_text(gaps), ranges.index)


def number_cells(numbers: pd.Series) -> pd.Series:
    """Keep numbers as numbers, with an empty cell for a missing one."""
    return numbers.astype("Int64").mask(numbers < 0)


def msag_columns(rows: pd.DataFrame) -> pd.DataFrame:
    """Return ranges as a carrier lists them."""
    return rows[["street", "low", "high"]].assign(
        odd_even=per_value(rows["parity"], lambda parity: PARITY_LETTERS.get(parity, "")),
        community=rows["community"],
        esn=rows["esn_written"] if "esn_written" in rows else esn_text(rows["esn"]),
    )


def ali_columns(records: ExtractRecords) -> pd.DataFrame:
    """Return ALI records as they are shown."""
    return pd.DataFrame({"row": records.index + 1}, records.index).assign(
        file=records.file,
        line=records.line,
        phone=records.phone,
        number=number_cells(records.number),
        suffix=records.suffix,
        street=records.street,
        community=records.community,
        esn=records.esn_written,
    )
