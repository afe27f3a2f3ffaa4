"""The exact outcome of any set of fixes, without running the comparisons again.

A row with k fixes has 2^k versions, each of which exists only while certain fixes are on and others are off. The
ordinary index joins all versions of the records to all versions of their targets, once. Each pair is a clause: under
these conditions, this side or point holds this record. An outcome is then a matter of which clauses are true.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex
from msag.compare import rules as sync
from msag.compare.rates import Rate
from msag.compare.snapshot import County
from msag.fixes.edits import ADD, edited
from parsing.columnar.frames import best_of, spans

Applied = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Given fix numbers and the scenario of each, says which are applied. Fixes count from 1."""


def _versions(frame: pd.DataFrame, edits: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """Return every version of ``frame``'s rows (``origin`` is the row), and its conditions: +fix, -fix or 0."""
    edits = edits[edits.row.isin(frame.index)]
    slots = edits.groupby("row").fix.rank(method="dense").to_numpy()
    versions, conditions = frame.rename_axis("origin").reset_index(), np.zeros((len(frame), 0), np.int64)
    for slot in range(1, int(slots.max(initial=0)) + 1):
        mine = edits[slots == slot]
        fix = versions.origin.map(mine.groupby("row").fix.first()).fillna(0).to_numpy(np.int64)
        changed = versions[fix > 0].reset_index(drop=True)
        joined = changed[["origin"]].reset_index(names="at").merge(mine, left_on="origin", right_on="row")
        exists = ~versions.origin.isin(mine.row[mine.field == ADD]).to_numpy()
        versions = pd.concat([versions[exists], edited(changed, joined, joined["at"].to_numpy())], ignore_index=True)
        conditions = np.vstack(
            [np.column_stack([conditions, -fix])[exists], np.column_stack([conditions, fix])[fix > 0]]
        )
    return versions, conditions


@dataclass
class Clauses:
    """One comparison's clauses, for the records that some fix touches."""

    records: np.ndarray
    probes: int
    """Numbers to test per record: two for an MSAG row."""
    starts: np.ndarray
    """Where each probe's clauses start. They are in order of distance, since the nearest holder decides."""
    conditions: np.ndarray
    passes: np.ndarray

    def outcomes(self, which: np.ndarray, scenarios: np.ndarray, applied: Applied) -> np.ndarray:
        """Say whether each of ``records[which]`` matches in its scenario."""
        matches = np.ones(len(which), bool)
        for probe in range(self.probes):
            case, clause = spans(self.starts[which * self.probes + probe], self.starts[which * self.probes + probe + 1])
            conditions = self.conditions[clause]
            true = ((conditions == 0) | (applied(np.abs(conditions), scenarios[case, None]) == (conditions > 0))).all(
                axis=1
            )
            case, clause = case[true], clause[true]
            first = np.diff(case, prepend=-1) != 0
            matches &= np.bincount(case[first], self.passes[clause[first]], len(which)) > 0
        return matches

    def under(self, chosen: np.ndarray) -> np.ndarray:
        """Say whether each record matches with the ``chosen`` fixes applied."""
        every = np.arange(len(self.records))
        return self.outcomes(every, every, lambda fixes, _: chosen[fixes])

    def owners(self) -> np.ndarray:
        """Return the probe that each clause belongs to."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def touches(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the distinct (position in ``records``, fix) pairs."""
        clause, column = np.nonzero(self.conditions)
        pairs = np.unique(self.owners()[clause] // self.probes * 2**31 + np.abs(self.conditions[clause, column]))
        return pairs >> 31, pairs & (2**31 - 1)

    def needs(self, allowed: np.ndarray) -> pd.DataFrame:
        """Return the fewest allowed fixes (``record``, ``fix``) that recover each record that they can."""
        recovered = self.under(allowed) & ~self.under(np.zeros_like(allowed))
        owners, wanted = self.owners(), np.maximum(self.conditions, 0)
        usable = np.flatnonzero(
            self.passes & recovered[owners // self.probes] & (allowed[wanted] | (wanted == 0)).all(axis=1)
        )
        best = usable[best_of(owners[usable], (wanted[usable] > 0).sum(axis=1))]
        clause, column = np.nonzero(wanted[best])
        return pd.DataFrame(
            {"record": self.records[owners[best][clause] // self.probes], "fix": wanted[best][clause, column]}
        ).drop_duplicates()


def _clauses(county: County, comparison: str, tables: dict[str, pd.DataFrame], edits: pd.DataFrame) -> Clauses:
    source, layer = comparison.split("_")
    records, targets, fields = tables[source], tables[layer], county.index(layer).zone_fields
    own, theirs = edits[edits.table == source], edits[edits.table == layer]
    touched = RangeIndex(_versions(targets.iloc[theirs.row.unique()], theirs)[0], fields).meets(records)
    touched[own.row.to_numpy()] = True
    records = records[touched & (records.problem == "")]
    versions, ours = _versions(records, own)
    if layer == "points":
        targets = targets[targets.problem == ""]
    targets, others = _versions(
        targets[targets.street.isin(versions.street.unique()) | targets.index.isin(theirs.row)], theirs
    )
    if layer == "points":
        versions, targets = sync.with_suffixes(versions), sync.with_suffixes(targets)
    index, probes = RangeIndex(targets, fields), sync.ends(versions) if source == "msag" else (versions.number,)
    pairs = [index.holders(versions.assign(number=numbers)) for numbers in probes]
    version, target = (np.concatenate(each) for each in zip(*pairs, strict=True))
    probe = np.searchsorted(records.index, versions.origin.to_numpy()[version]) * len(probes) + np.repeat(
        np.arange(len(probes)), [len(each[0]) for each in pairs]
    )
    passes, order = np.ones(len(probe), bool), np.argsort(probe, kind="stable")
    if source == "points":
        ground = sync.on_the_ground(
            versions[["x", "y"]].iloc[version],
            targets[["segment", "left"]].iloc[target],
            county.gis.road_index,
            county.gis.centerlines,
            county.tolerances,
        )
        passes, order = (
            (ground.result == "match").to_numpy(),
            np.lexsort((ground.across, ground.distance.round(3), probe)),
        )
    conditions = np.hstack([ours[version], others[target]])
    possible = ~((conditions[:, :, None] == -conditions[:, None, :]) & (conditions[:, :, None] != 0)).any(axis=(1, 2))
    order = order[possible[order]]
    return Clauses(
        records.index.to_numpy(),
        len(probes),
        np.searchsorted(probe[order], np.arange(len(records) * len(probes) + 1)),
        conditions[order],
        passes[order],
    )


class Forecast:
    """Predicts every comparison's rate. Masks over fixes have an unused place 0, since fixes count from 1."""

    def __init__(self, county: County, edits: pd.DataFrame, new_points: pd.DataFrame) -> None:
        kept = [
            "street",
            "number",
            "suffix",
            "low",
            "high",
            "parity",
            "esn",
            "community",
            "zone_fields",
            "problem",
            "x",
            "y",
            "segment",
            "left",
        ]
        sources = {source for comparison in county.comparisons for source in comparison.split("_")}
        tables = {source: county.records(source).filter(kept) for source in sources}
        if len(new_points):
            tables["points"] = pd.concat([tables["points"], new_points.filter(kept)], ignore_index=True)
        self.size = int(edits.fix.max()) + 1 if len(edits) else 1
        self.clauses = {comparison: _clauses(county, comparison, tables, edits) for comparison in county.comparisons}
        self._adds_point = np.bincount(edits.fix[edits.field == ADD], minlength=self.size)
        self._today = {
            comparison: clauses.under(np.zeros(self.size, bool)) for comparison, clauses in self.clauses.items()
        }

    def harmless(self) -> np.ndarray:
        """Say which fixes break no record that matches today, alone or all together."""
        allowed = np.ones(self.size, bool)
        touches = {comparison: clauses.touches() for comparison, clauses in self.clauses.items()}
        for comparison, (which, fix) in touches.items():
            alone = self.clauses[comparison].outcomes(which, fix, np.equal)
            allowed[fix[self._today[comparison][which] & ~alone]] = False
        for comparison, (which, fix) in touches.items():
            broken = self._today[comparison] & ~self.clauses[comparison].under(allowed)
            allowed[fix[broken[which]]] = False
        return allowed

    def steps(self, comparison: str, rank: np.ndarray, excepted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return what each fix adds to the matches and to the records counted, if fixes are applied by ``rank``."""
        clauses = self.clauses[comparison]
        which, fix = clauses.touches()
        after, before = (
            clauses.outcomes(which, rank[fix] - back, lambda fixes, now: rank[fixes] <= now) for back in (0, 1)
        )
        change = after.astype(int) - before
        rejoining = np.bincount(fix, change * np.isin(clauses.records[which], excepted), self.size)
        return np.bincount(fix, change, self.size).astype(int), rejoining.astype(int) + self._adds_point * (
            comparison == "points_roads"
        )

    def rate(self, comparison: str, today: Rate, chosen: np.ndarray, excepted: np.ndarray) -> Rate:
        """Return the rate with the ``chosen`` fixes applied. An excepted record counts again once it matches."""
        clauses = self.clauses[comparison]
        change = clauses.under(chosen).astype(int) - self._today[comparison]
        added = change[np.isin(clauses.records, excepted)].sum() + (
            self._adds_point[chosen].sum() if comparison == "points_roads" else 0
        )
        return Rate(today.matched + int(change.sum()), today.compared + int(added))
