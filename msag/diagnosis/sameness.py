"""Whether two names are one street, or two streets of which the GIS lacks one.

Each sign is weighed by how much likelier it is for one street than for two. The weights are powers of ten, so they add.
"""

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.tables import Sameness

BEYOND_CHANCE = 3.0  # a thousand to one
REFUTED = -2.0
BESIDE_ROAD = 150.0  # metres; a point farther than this from a road is not on it

# The chance that another street has a given house number, or a range that ends at it, is never taken for less than:
LEAST_CHANCE = 0.1
LOW_NUMBER_CHANCE = 0.5  # under 100, which nearly every street has
STEADY_CHANCE = 0.8  # in a run such as 104, 108, 112, which the next street of the subdivision repeats
LEAST_END_CHANCE = 0.05
ROUND_END_CHANCE = 0.5  # at either end of a hundred block
MOST_CHANCE = 0.9

# How much likelier each of these is for one street than for two:
POINT_LACKING = 0.2  # a telephone's number has no point
END_DIFFERS = 0.5
POINT_FITS = 2.0  # a point lies on the block and the side that hold its number
POINT_ASTRAY = 0.3
UNKNOWN_TO_CARRIER = 3.0  # the MSAG has only the one name, though it lists nearly every street

_HOUSE = ["pair", "prefix", "number"]
_BLOCK = 100


def weigh_names(snapshot: Snapshot, pairs: pd.DataFrame) -> Sameness:
    """Weigh each pair of a ``written`` name and a ``street``, within its ``community``."""
    if pairs.empty:
        return Sameness.blank(pairs.index)
    sources = _Sources(snapshot, pairs)
    signs = [
        _coinciding_numbers(sources, "written", "street"),
        _coinciding_numbers(sources, "street", "written"),
        _points_along_the_road(sources, "written", "street"),
        _points_along_the_road(sources, "street", "written"),
        _coinciding_ends(sources),
    ]
    totals = pd.concat(signs).groupby(level=0).sum().reindex(pairs.index).fillna(0)
    counts = totals.drop(columns="odds").astype(np.int64)
    is_unknown = _is_unknown_to_carrier(sources)
    weighed = counts.assign(
        odds=totals["odds"] + np.log10(UNKNOWN_TO_CARRIER) * is_unknown,
        unknown_to_carrier=is_unknown,
        carrier_has_both=_have_overlapping(sources, (Source.ALI, Source.MSAG)),
        msag_has_both=_have_overlapping(sources, (Source.MSAG,)),
        points_have_both=_share_a_point_number(sources),
    )
    return Sameness.filled(weighed)


def is_one_street(weighed: Sameness) -> pd.Series:
    """A source that has both names at the same numbers has two streets, whatever else coincides."""
    return (weighed.odds >= BEYOND_CHANCE) & ~weighed.carrier_has_both & ~weighed.points_have_both


def are_two_streets(weighed: Sameness) -> pd.Series:
    return (weighed.odds <= REFUTED) | (weighed.msag_has_both & (weighed.odds < BEYOND_CHANCE))


class _Sources:
    """What each source has under either name of each pair."""

    def __init__(self, snapshot: Snapshot, pairs: pd.DataFrame) -> None:
        self.snapshot = snapshot
        self.index = pairs.index
        self._pairs = pairs.assign(pair=pairs.index)
        self._names = pd.concat([pairs["written"], pairs["street"]]).unique()
        self._rows: dict[Source, pd.DataFrame] = {}

    def under(self, source: Source, name: str) -> pd.DataFrame:
        """Return the ranges, or the addresses, that have each pair's ``written`` name or its ``street``."""
        asked = self._pairs[["pair", name, "community"]].rename(columns={name: "street", "community": "asked_in"})
        rows = self._usable(source)
        if not self.snapshot.has(source) or not self.snapshot.index(source).zone_fields & COMMUNITY:
            return asked.merge(rows)
        anywhere = asked["asked_in"] == ""
        in_community = asked[~anywhere].assign(community=asked["asked_in"])
        return pd.concat([asked[anywhere].merge(rows), in_community.merge(rows)], ignore_index=True)

    def houses(self, source: Source, name: str) -> pd.DataFrame:
        return self.under(source, name).rename(columns={"low": "number"})[_HOUSE].drop_duplicates()

    def _usable(self, source: Source) -> pd.DataFrame:
        if source not in self._rows:
            ranges = self.snapshot.index(source).ranges if self.snapshot.has(source) else self.snapshot.gis.sides[:0]
            usable = ranges[ranges.street.isin(self._names) & (ranges.high > 0)]
            columns = ["street", "community", "prefix", "low", "high"]
            self._rows[source] = usable[columns].drop_duplicates().reset_index(names="row")
        return self._rows[source]


def _coinciding_numbers(sources: _Sources, in_ali: str, in_points: str) -> pd.DataFrame:
    """Look for the telephones under one name that have no point, among the points under the other."""
    telephones = sources.houses(Source.ALI, in_ali)
    points = sources.houses(Source.POINTS, in_points)
    own_points = sources.houses(Source.POINTS, in_ali).assign(has_own=True)
    homeless = telephones.merge(own_points, how="left")
    homeless = homeless[homeless["has_own"].isna() & homeless["pair"].isin(points["pair"])]
    if homeless.empty:
        return _no_sign()
    chance = homeless.merge(_with_chances(sources.snapshot, points), how="left").set_index("pair")["chance"]
    odds = np.log10((1 / chance).fillna(POINT_LACKING))
    return pd.DataFrame({"numbers": 1, "coinciding": chance.notna(), "odds": odds})


def _with_chances(snapshot: Snapshot, points: pd.DataFrame) -> pd.DataFrame:
    """Add the chance that some other street, most likely one nearby, has each point's number as well."""
    points = points.assign(is_odd=points["number"] % 2).sort_values("number", ignore_index=True)
    on_side = points.groupby(["pair", "prefix", "is_odd"])["number"]
    gaps = pd.DataFrame({"below": on_side.diff(), "above": -on_side.diff(-1)})
    county = snapshot.index(Source.POINTS).ranges
    chances = {
        "crowding": 2 / gaps.mean(axis=1),
        "steady": STEADY_CHANCE * (gaps["below"] == gaps["above"]),
        "low": LOW_NUMBER_CHANCE * (points["number"] < _BLOCK),
        "in_county": _share_of_streets(county, county.low, points["number"]),
    }
    return points[_HOUSE].assign(chance=pd.DataFrame(chances).max(axis=1).clip(LEAST_CHANCE, MOST_CHANCE))


def _share_of_streets(ranges: pd.DataFrame, had: pd.Series, numbers: pd.Series) -> pd.Series:
    """Return, for each of ``numbers``, the share of the streets that have it."""
    streets = ranges[["street", "community"]]
    having = streets.assign(number=had)[had.isin(numbers.unique())].drop_duplicates()
    counts = numbers.map(having["number"].value_counts()).fillna(0)
    return (counts - 1) / len(streets.drop_duplicates())  # the street itself is no coincidence


def _points_along_the_road(sources: _Sources, in_points: str, in_roads: str) -> pd.DataFrame:
    """Try the points under a name that no road has, on the road of the other name."""
    snapshot = sources.snapshot
    roads = sources.under(Source.ROADS, in_roads).drop_duplicates("pair").set_index("pair")["street"]
    points = sources.under(Source.POINTS, in_points)
    has_own_road = points["pair"].isin(sources.under(Source.ROADS, in_points)["pair"])
    points = points[points["pair"].isin(roads.index) & ~has_own_road].reset_index(drop=True)
    if points.empty:
        return _no_sign()
    records = snapshot.records(Source.POINTS).take(points["row"].to_numpy()).reset_index(drop=True)
    results = snapshot.compare(Comparison.POINTS_ROADS, records.assign(street=points["pair"].map(roads)))
    fits = (results.result == Result.MATCH) & (results.distance <= BESIDE_ROAD)
    # The houses of a lane off one side of a road are all on the right side of it, or none are.
    has_both_sides = (points["low"] % 2).where(fits).groupby(points["pair"]).transform("nunique") == 2
    odds = np.where(fits, np.log10(POINT_FITS) * has_both_sides, np.log10(POINT_ASTRAY))
    return pd.DataFrame({"fitting": fits, "astray": ~fits, "odds": odds}).set_axis(points["pair"])


def _coinciding_ends(sources: _Sources) -> pd.DataFrame:
    """Compare where the MSAG's street begins and ends with where the road does. Either side's number will do."""
    ends = {"low": "min", "high": "max"}
    ours = sources.under(Source.MSAG, "written").groupby(["pair", "prefix"]).agg(ends)
    theirs = sources.under(Source.ROADS, "street").groupby(["pair", "prefix"]).agg(ends)
    ours, theirs = ours.align(theirs, join="inner", axis=0)
    if ours.empty:
        return _no_sign()
    sides = sources.snapshot.gis.sides
    streets = sides[sides.high > 0].groupby(["street", "community"], as_index=False).agg(ends)
    signs = []
    for end in ends:
        is_round = (theirs[end] + 2) % _BLOCK <= 4
        chance = _share_of_streets(streets, streets[end] // 2, theirs[end] // 2)
        chance = chance.clip(lower=np.where(is_round | (theirs[end] < _BLOCK), ROUND_END_CHANCE, LEAST_END_CHANCE))
        coincides = (ours[end] - theirs[end]).abs() <= 1
        odds = np.log10((1 / chance).where(coincides, END_DIFFERS))
        signs.append(pd.DataFrame({"ends": 1, "ends_coinciding": coincides, "odds": odds}).droplevel("prefix"))
    return pd.concat(signs)


def _no_sign() -> pd.DataFrame:
    return pd.DataFrame({"odds": np.zeros(0)})


def _is_unknown_to_carrier(sources: _Sources) -> np.ndarray:
    def has(source: Source, name: str) -> np.ndarray:
        return sources.index.isin(sources.under(source, name)["pair"])

    return has(Source.MSAG, "written") & ~has(Source.MSAG, "street") & ~has(Source.ALI, "street")


def _have_overlapping(sources: _Sources, carriers: tuple[Source, ...]) -> np.ndarray:
    """Say whether the numbers under one name reach into those under the other."""
    ours, theirs = (pd.concat([_spans(sources, each, name) for each in carriers]) for name in ("written", "street"))
    both = ours.merge(theirs, on=["pair", "prefix"], suffixes=("", "_other"))
    overlaps = (both["low"] <= both["high_other"]) & (both["low_other"] <= both["high"])
    return sources.index.isin(both["pair"][overlaps])


def _spans(sources: _Sources, source: Source, name: str) -> pd.DataFrame:
    rows = sources.under(source, name)[["pair", "prefix", "low", "high"]]
    if source is Source.MSAG:
        return rows.drop_duplicates()
    return rows.groupby(["pair", "prefix"], as_index=False).agg({"low": "min", "high": "max"})


def _share_a_point_number(sources: _Sources) -> np.ndarray:
    shared = sources.houses(Source.POINTS, "written").merge(sources.houses(Source.POINTS, "street"))
    return sources.index.isin(shared["pair"])
