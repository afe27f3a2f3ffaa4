"""Where a call goes today: a record's ESN, and the agencies that each ESN stands for.

No input lists those agencies, unless the ESN areas name them. So they are read from the map: an ESN's agency is the
one that has nearly all of its area, or, where there are no ESN areas, of the points and sides that carry it.
"""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import SIDE_OFFSET
from geocoder.network.index import COMMUNITY
from msag.compare.holders import deciding_holders
from msag.compare.rules import QUERY
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.rehearsal.boundaries import Boundaries
from msag.rehearsal.tables import Shares
from msag.rehearsal.terms import Basis, Cause
from parsing.columnar.frames import choose, per_value, positions_in, replaced, texts

NEARLY_ALL = 0.95  # of an ESN; the rest is slivers, or the very places whose route will change
_LEAST_COVERED = 0.5  # of an ESN; with less, its agency may be one that the layer does not have
_NO_ESN = ("", "0")


def todays_esns(snapshot: Snapshot) -> tuple[pd.Series, np.ndarray]:
    """Return each ALI record's ESN, and whether it is the MSAG's. MSAG rows that disagree give none."""
    records = snapshot.records(Source.ALI)
    esns = records.esn.mask(records.esn.isin(_NO_ESN), "")
    lacking = np.flatnonzero(esns == "")
    if not snapshot.has(Source.MSAG) or not len(lacking):
        return esns, np.zeros(len(esns), bool)
    msag = snapshot.index(Source.MSAG)
    kinds = pd.factorize(msag.ranges.esn)[0]
    record, row = deciding_holders(records[QUERY].take(lacking), msag, kinds=kinds, zone=COMMUNITY)
    given = pd.DataFrame({"record": lacking[record], "esn": msag.ranges.esn.array.take(row)})
    given = given[~given["esn"].isin(_NO_ESN)].drop_duplicates().drop_duplicates("record", keep=False)
    filled = replaced(esns, given["record"].to_numpy(), given["esn"])
    return filled, (filled != esns).to_numpy()


def shares_of(service: Boundaries, stated: Boundaries | None, zones: Boundaries | None, gis: Gis) -> Shares:
    """Divide each ESN among a service's agencies, the largest first. ``stated`` is the ESN areas' field for it."""
    if not zones:
        return _shares(_by_features(service, gis))
    if service.basis is Basis.ESN_FIELD or service is zones:
        return _shares(_pieces(service, zones))
    pieces = _by_overlay(service, zones)
    return _shares(_as_stated(pieces, _pieces(stated, zones), service) if stated else pieces)


def _pieces(areas: Boundaries, zones: Boundaries) -> pd.DataFrame:
    """List the ESN areas, each with its name in ``areas``, which are the same polygons."""
    esns = zones.names.set_axis(zones.rows).reindex(areas.rows).reset_index(drop=True)
    return pd.DataFrame({"esn": esns, "agency": areas.names, "weight": shapely.area(areas.shapes)})


def _by_overlay(service: Boundaries, zones: Boundaries) -> pd.DataFrame:
    overlay = zones.overlay(service)
    esns, agencies = zones.names.array.take(overlay["own"]), service.names.array.take(overlay["other"])
    pieces = pd.DataFrame({"esn": esns, "agency": agencies, "weight": overlay["area"].to_numpy()})
    return _well_covered(pieces, pd.Series(shapely.area(zones.mended)).groupby(zones.names).sum())


def _by_features(service: Boundaries, gis: Gis) -> pd.DataFrame:
    sides = gis.sides[gis.sides.high >= 0]
    x, y = gis.centerlines.position(sides.segment.to_numpy(), 0.5, np.where(sides.left, SIDE_OFFSET, -SIDE_OFFSET))
    points = gis.address_points[gis.address_points.inactive == ""]
    features = pd.concat([sides[["esn"]].assign(x=x, y=y), points[["esn", "x", "y"]]], ignore_index=True).dropna()
    inside, _ = service.at(features)
    pieces = features[["esn"]].assign(agency=service.named(inside, features.index), weight=1.0)[inside >= 0]
    return _well_covered(pieces, features["esn"].value_counts())


def _well_covered(pieces: pd.DataFrame, wholes: pd.Series) -> pd.DataFrame:
    covered = pieces.groupby("esn")["weight"].transform("sum")
    return pieces[covered >= _LEAST_COVERED * wholes.reindex(pieces["esn"]).to_numpy()]


def _as_stated(pieces: pd.DataFrame, stated: pd.DataFrame, service: Boundaries) -> pd.DataFrame:
    """Believe an ESN area that names its agency. The two layers need not write that agency's name alike."""
    stated = stated[stated["agency"] != ""]
    names = service.names.drop_duplicates()
    at = positions_in(per_value(stated["agency"], str.casefold), per_value(names, str.casefold))
    alike = stated[at >= 0].assign(agency=names.array.take(at[at >= 0]))
    unlike = stated[at < 0]
    unclaimed = pieces[~pieces["agency"].isin(alike["agency"])]
    meant = texts(unlike["agency"].map(_counterparts(unlike, unclaimed)).astype("str"))
    unlike = unlike.assign(agency=meant.where(meant != "", unlike["agency"]), unmatched=meant == "")
    return pd.concat([alike, unlike, pieces[~pieces["esn"].isin(stated["esn"])]], ignore_index=True)


def _counterparts(stated: pd.DataFrame, pieces: pd.DataFrame) -> dict[str, str]:
    """Pair a stated name with a boundary's, where each has more of the other than any rival has."""
    named = stated[["esn", "agency"]].drop_duplicates().rename(columns={"agency": "stated"})
    shared = named.merge(pieces).groupby(["stated", "agency"], as_index=False)[["weight"]].sum()
    shared = shared.sort_values("weight", ascending=False, kind="stable")
    mutual = shared[~shared["stated"].duplicated() & ~shared["agency"].duplicated()]
    return dict(zip(mutual["stated"], mutual["agency"], strict=True))


def _shares(pieces: pd.DataFrame) -> Shares:
    pieces = pieces[~pieces["esn"].isin(_NO_ESN)]
    unmatched = pieces["esn"][pieces["unmatched"].eq(True)] if "unmatched" in pieces else pieces["esn"][:0]
    shares = pieces.groupby(["esn", "agency"], as_index=False)[["weight"]].sum()
    shares["share"] = shares["weight"] / shares.groupby("esn")["weight"].transform("sum")
    doubts = {
        Cause.AGENCY_UNMATCHED: shares["esn"].isin(unmatched),
        Cause.ESN_SPANS: shares.groupby("esn")["share"].transform("max") < NEARLY_ALL,
    }
    shares = shares.assign(doubt=choose(shares.index, doubts))
    return Shares.only(shares.sort_values("share", ascending=False, kind="stable", ignore_index=True))
