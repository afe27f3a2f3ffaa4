"""From a legacy address to an official one, as the MSAG conversion service finds it in the GIS.

The street must be spelled as the GIS's legacy name is, and the community must agree. The ESN need not: it only
chooses between two official addresses that both fit.
"""

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, RangeIndex, zone_fields_of
from geocoder.network.intervals import Pairs
from msag.compare.holders import deciding_holders
from msag.compare.rules import QUERY, with_suffixes
from msag.compare.tables import ExtractRecords
from msag.rehearsal.official import PLACE_NAMES
from msag.rehearsal.tables import Conversions, Entries
from parsing.columnar.frames import best_of, joined


def convert(records: ExtractRecords, points: Entries, sides: Entries) -> Conversions:
    """A point with the address decides. A side does only where there is none."""
    point, rival = _deciding(with_suffixes(records[[*QUERY, "suffix"]]), with_suffixes(points))
    side = np.full(len(records), -1)
    rest = point < 0
    side[rest], rival[rest] = _deciding(records.loc[rest, QUERY], sides)
    return Conversions.of(pd.DataFrame({"point": point, "side": side, "rival": rival}, records.index))


def _deciding(records: pd.DataFrame, entries: Entries) -> Pairs:
    """Return the entry that best fits each record, and one that fits as well under another official address."""
    index = RangeIndex(entries, zone_fields_of(entries))
    civic = pd.factorize(entries.civic)[0]
    kinds = pd.factorize(joined([entries.civic, entries.esn, entries.beside], "|"))[0] * 2 + entries.validates
    record, entry = deciding_holders(records, index, kinds=kinds.to_numpy(), zone=COMMUNITY)
    if not index.zone_fields & COMMUNITY:
        is_possible = ~_in_another_town(records["community"].take(record), entries, entry)
        record, entry = record[is_possible], entry[is_possible]
    other_esn = records["esn"].array.take(record) != entries.esn.array.take(entry)
    cost = 2 * ~entries.validates.to_numpy()[entry] + np.asarray(other_esn)
    best = best_of(record, cost, entry)

    chosen, rival, least = np.full((3, len(records)), -1)
    chosen[record[best]] = entry[best]
    least[record[best]] = cost[best]
    is_rival = (cost == least[record]) & (civic[entry] != civic[chosen[record]])
    rival[record[is_rival]] = entry[is_rival]
    return chosen, rival


def _in_another_town(communities: pd.Series, entries: Entries, entry: np.ndarray) -> np.ndarray:
    """In a layer without MSAG communities, say where a record names one of its places and the entry names others."""
    names = entries[list(PLACE_NAMES)]
    known = {town for name in PLACE_NAMES for town in names[name].unique()} - {""}
    own = names.take(entry).set_axis(communities.index)
    is_elsewhere = (own != "").any(axis=1).to_numpy() & ~own.eq(communities, axis=0).any(axis=1).to_numpy()
    return communities.isin(known).to_numpy() & is_elsewhere
