"""Routing places by the polygons, as the emergency call routing function will, and comparing that with today."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from geocoder.gis.kinds import SERVICES
from msag.rehearsal.boundaries import Boundaries
from msag.rehearsal.tables import Dispatches, Places, Shares, Spots, Whereabouts
from msag.rehearsal.terms import CAUSES_OF, Cause, Route, Verdict, listed
from parsing.columnar.frames import choose, constant, encoded, joined, pick, positions_in

_OTHER_AGENCY = {"law": Cause.OTHER_LAW, "fire": Cause.OTHER_FIRE, "ems": Cause.OTHER_EMS}


def locate(places: Places, spots: Spots, boundaries: Boundaries) -> Whereabouts:
    """Find places among one service's polygons."""
    first, last = boundaries.at(places)
    unsettled = _is_unsettled(places, spots, first, boundaries)
    found = {"first_name": first, "last_name": last, "unsettled": unsettled, "interpolated": places.interpolated}
    return Whereabouts.of(pd.DataFrame(found, places.index))


def situations(whereabouts: Iterable[Whereabouts], *esns: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Group the telephones that agree in all that decides a route. Return one of each group, and each one's group."""
    facts = [encoded(each)[0] for each in esns]
    facts += [column.to_numpy() for each in whereabouts for _, column in each.items()]
    groups = pd.Series(0, range(len(facts[0]))).groupby(facts, sort=False).ngroup()
    return np.flatnonzero(~groups.duplicated()), groups.to_numpy()


def dispatch(found: Whereabouts, esns: pd.Series, boundaries: Boundaries, shares: Shares) -> Dispatches:
    """Route places by one service's polygons. Where they overlap, today's agency is taken if it is among them."""
    name, other = (boundaries.named(each, found.index) for each in (found.first_name, found.last_name))
    is_outside = found.first_name < 0
    largest = shares.drop_duplicates("esn")
    known = positions_in(esns, largest.esn)
    today = pick(largest, known, found.index)
    agency = name.mask(other == today.agency, other)
    is_unnamed = (known >= 0) & ((agency == "") | (today.agency == ""))
    may_be_todays = joined([esns, agency], "|").isin(joined([shares.esn, shares.agency], "|"))
    doubts = {
        Cause.OVERLAP: name != other,
        Cause.NEAR_BOUNDARY: found.unsettled & found.interpolated,
        Cause.DIVIDED_SITE: found.unsettled,
        "": is_outside,
        Cause.NO_ESN: esns == "",
        Cause.ESN_UNMAPPED: known < 0,
        Cause.ESN_SPANS: (today.doubt == Cause.ESN_SPANS) & may_be_todays,
        Cause.AGENCY_UNMATCHED: today.doubt == Cause.AGENCY_UNMATCHED,
    }
    is_another = boundaries.agencies(agency) != boundaries.agencies(today.agency)
    differs = ~is_outside & ~is_unnamed & ((known < 0) | is_another)
    columns = {"agency": agency, "today": today.agency, "outside": is_outside, "differs": differs}
    return Dispatches.of(pd.DataFrame(columns).assign(doubt=choose(found.index, doubts)))


def _is_unsettled(places: Places, spots: Spots, names: np.ndarray, boundaries: Boundaries) -> np.ndarray:
    """Say where the other places at which a telephone may be do not all have the same agency as its own."""
    grouped = (places.group >= 0).to_numpy()
    spots = spots[spots.group.isin(places.group[grouped])]
    answers = pd.DataFrame(
        {
            "group": np.append(places.group[grouped], spots.group),
            "name": np.append(names[grouped], boundaries.at(spots)[0]),
        }
    )
    groups = answers.drop_duplicates()["group"]
    return places.group.isin(groups[groups.duplicated()]).to_numpy()


def judge(services: Mapping[str, Dispatches], areas: Dispatches | None, other_esn: pd.Series) -> pd.DataFrame:
    """Give the ``route``, ``cause``, ``doubt`` and ``services`` of placed telephones. ``areas`` is by the ESN areas."""
    index = other_esn.index
    if services:
        return _by_agencies(services, areas, other_esn)
    if areas is None:
        cause = constant(Cause.NO_BOUNDARIES, index)
        return pd.DataFrame({"route": constant(Route.NONE, index), "cause": cause, "doubt": cause})
    doubt = _first_doubt([areas], other_esn & ~areas.outside)
    causes = {Cause.OUTSIDE: areas.outside, Cause.OTHER_ESN_AREA: areas.differs & (areas.doubt == "")}
    route = choose(index, {Route.NONE: areas.outside, Route.CHANGED: areas.differs}, Route.SAME)
    return pd.DataFrame({"route": route, "cause": _cause(causes, doubt, other_esn), "doubt": doubt})


def _by_agencies(services: Mapping[str, Dispatches], areas: Dispatches | None, other_esn: pd.Series) -> pd.DataFrame:
    index = other_esn.index
    outside = pd.DataFrame({name: each.outside for name, each in services.items()})
    differs = pd.DataFrame({name: each.differs for name, each in services.items()})
    is_sure = pd.DataFrame({name: each.doubt == "" for name, each in services.items()})
    is_named = pd.DataFrame({name: (each.agency != "") & (each.today != "") for name, each in services.items()})
    changes = (differs & is_sure).reindex(columns=list(SERVICES), fill_value=False)
    has_gap = outside.any(axis=1)

    # The ESN areas speak for any service that has no polygons of its own.
    weighed = [*services.values(), *([areas] if areas is not None and len(services) < len(SERVICES) else [])]
    doubt = _first_doubt(weighed, other_esn & ~has_gap & (is_named.sum(axis=1) < len(SERVICES)))
    causes = {
        Cause.OUTSIDE: outside["psap"] if "psap" in services else outside.all(axis=1),
        Cause.NO_RESPONDER: has_gap,
        Cause.OTHER_PSAP: changes["psap"],
        Cause.OTHER_RESPONDERS: changes.sum(axis=1) > 1,
        **{cause: changes[name] for name, cause in _OTHER_AGENCY.items()},
    }
    has_change = changes.any(axis=1)
    concerned = {
        name: np.select([has_gap, has_change], [outside[name], changes[name]], ~is_sure[name]) for name in services
    }
    route = choose(index, {Route.NONE: has_gap, Route.CHANGED: differs.any(axis=1)}, Route.SAME)
    cause = _cause(causes, doubt, other_esn)
    return pd.DataFrame({"route": route, "cause": cause, "doubt": doubt, "services": listed(index, concerned)})


def _first_doubt(dispatches: list[Dispatches], agencies_unknown: pd.Series) -> pd.Series:
    doubts = pd.concat([each.doubt for each in dispatches], axis=1)
    cases = {cause: (doubts == cause).any(axis=1) for cause in CAUSES_OF[Verdict.CANNOT_TELL]}
    return choose(agencies_unknown.index, cases | {Cause.AGENCIES_UNKNOWN: agencies_unknown})


def _cause(sure: Mapping[Cause, pd.Series], doubt: pd.Series, other_esn: pd.Series) -> pd.Series:
    cause = choose(doubt.index, sure)
    unchanged = choose(doubt.index, {Cause.HARMLESS_ESN: other_esn}, Cause.AS_TODAY)
    return cause.where(cause != "", doubt.where(doubt != "", unchanged))
