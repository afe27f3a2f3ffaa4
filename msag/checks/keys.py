"""The keys of findings, which outlast a re-sorted layer, a reworded sentence and next month's export.

A key is made of a finding's fault, layer kind, field and ``subject``. The subject is its feature, unless the check
gives another from those here. Projects store keys, so nothing here may change.
"""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.ground import Ground
from msag.checks.tables import Found
from parsing.columnar.frames import texts
from parsing.columnar.keys import description_text, digests, lasting_keys

PREFIX = "check:"
_PLACE_STEPS = 100_000  # to a degree: about a metre
_OFF_ROUND = 0.31830989  # of a step, so that no coordinate written to a few decimals lies on the edge of one

Values = pd.Series | np.ndarray


def finding_keys(found: Found) -> pd.Series:
    """Return a key for each finding, which no other has."""
    described = found[["fault", "kind", "subject"]].assign(field=found.field.str.lower())
    # Only findings in one spot without a feature can still be alike, as when two neighbours' files overlap there.
    distinct = lasting_keys(description_text(described), found[["other_label"]].take)
    return PREFIX + digests(distinct)


def about(*facts: Values) -> pd.Series:
    """Return subjects made of lasting facts, row by row."""
    return description_text(pd.DataFrame({at: texts(fact).array for at, fact in enumerate(facts)}))


def features(layer: Layer[Features], rows: Values) -> pd.Series:
    """Return the subjects that stand for some of a layer's features."""
    if not len(rows):  # a layer without findings is spared the making of its keys
        return texts([])
    return layer.keys.take(np.asarray(rows)).reset_index(drop=True)


def pairs(ones: pd.Series, others: pd.Series) -> pd.Series:
    """Return the subjects of pairs, whichever way round they are given.

    >>> pairs(pd.Series(["a", "b"]), pd.Series(["b", "a"])).tolist()
    ['a|b', 'a|b']
    """
    in_order = ones <= others
    return about(ones.where(in_order, others), others.where(in_order, ones))


def feature_pairs(layer: Layer[Features], rows: Values, other_rows: Values) -> pd.Series:
    return pairs(features(layer, rows), features(layer, other_rows))


def places(ground: Ground, x: np.ndarray, y: np.ndarray) -> pd.Series:
    """Return subjects for what has no feature, but a place."""
    degrees = np.array(ground.degrees(x.tolist(), y.tolist()))
    east, north = np.floor(degrees * _PLACE_STEPS + _OFF_ROUND).astype(np.int64)
    return about(east, north)


def least(subjects: pd.Series, groups: Values) -> pd.Series:
    """Give each row the least subject in its group, which unlike the first does not depend on the file's order.

    A missing subject is never the least.

    >>> least(pd.Series(["c", "b", "a"]), np.array([7, 7, 8])).tolist()
    ['b', 'b', 'a']
    """
    members = pd.DataFrame({"subject": subjects.array, "group": np.asarray(groups)})
    lowest = members.sort_values("subject").drop_duplicates("group").set_index("group")["subject"]
    return lowest.reindex(members["group"]).reset_index(drop=True)


def repeats(subjects: pd.Series, groups: Values, anchors: pd.Series) -> pd.Series:
    """Return the subjects of findings on every member of a group of duplicates but its first.

    Which member is first depends on the file's order, so each is paired with its group's anchor instead. The anchor
    itself takes the pair that the first member leaves free. A group of two is thus simply its pair.

    >>> members, groups = pd.Series(["c", "a", "b"]), np.zeros(3)
    >>> repeats(members, groups, least(members, groups)).tolist()
    ['a|c', 'a|b']
    """
    group = pd.Series(np.asarray(groups))
    firsts = subjects.groupby(group).transform("first")
    partners = anchors.where(anchors != subjects, firsts)
    return pairs(subjects, partners)[group.duplicated()]
