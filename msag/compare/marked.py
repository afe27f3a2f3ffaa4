"""Failures that a layer's own exception field excepts (Missouri §13.8)."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.marks import EVERY_CHECK, is_marked
from geocoder.gis.tables import Features
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Results
from msag.compare.terms import Comparison, Result, Source
from parsing.columnar.frames import texts


def marked_failures(snapshot: Snapshot, comparison: Comparison, results: Results) -> pd.Series:
    """Return, for each failure that a feature excepts, that feature's exception field and what it holds.

    The feature is the point that failed, or else the segment or point that decided the result.
    """
    layers = snapshot.gis.layers
    sources = [source for source in (comparison.source, comparison.target) if source in layers]
    found = [texts([], results.index[:0])]
    for source in sources:
        if "exceptions" in layers[source].features:
            failed = results[~results.result.isin([Result.MATCH, Result.SKIPPED])]
            rows = _features(snapshot, comparison, source, failed)
            found.append(_marks(layers[source], comparison, failed.result[rows >= 0], rows[rows >= 0]))
    marks = pd.concat(found)
    return marks[~marks.index.duplicated()].sort_index()


def _features(snapshot: Snapshot, comparison: Comparison, source: Source, failed: Results) -> np.ndarray:
    """Return the position of each failure's feature in one layer, or -1."""
    if source is comparison.source:
        return failed.index.to_numpy()
    targets = failed.target.to_numpy()
    return np.append(snapshot.gis.sides.segment, -1)[targets] if source is Source.ROADS else targets


def _marks(layer: Layer[Features], comparison: Comparison, results: pd.Series, rows: np.ndarray) -> pd.Series:
    """A carrier's record is the carrier's to mend, so only the comparison's own code excepts one."""
    marked = is_marked(layer, rows, comparison)
    if not comparison.source.is_carriers:
        for result in results.unique():
            marked = marked | ((results == result).to_numpy() & is_marked(layer, rows, result, EVERY_CHECK))
    codes = layer.text("exceptions").take(rows[marked]).set_axis(results.index[marked])
    return f"{layer.columns.chosen['exceptions']}: " + codes
