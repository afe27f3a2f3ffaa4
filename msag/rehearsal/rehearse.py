"""One rehearsal. `rehearse` lists the steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from msag.compare.doubts import Doubt, doubts_of
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.compare.terms import SKIPPING_PROBLEMS, Source
from msag.rehearsal.boundaries import Boundaries, esn_areas, service_boundaries, stated_agencies
from msag.rehearsal.placing import place
from msag.rehearsal.routing import dispatch, judge, locate, situations
from msag.rehearsal.tables import Dispatches, Found, Places, Routes, Shares, Spots
from msag.rehearsal.terms import VERDICT_OF, Cause, Route, Validation, Verdict
from msag.rehearsal.today import shares_of, todays_esns
from msag.rehearsal.validating import validate
from parsing.columnar.frames import choose, constant, per_value, phrase, pick
from parsing.columnar.progress import Progress, portion, silent
from parsing.errors import InputError, Remedy

_ESN_AREAS = "zones"  # routed beside the services, as if they were one more


@dataclass(frozen=True, eq=False, kw_only=True)
class Rehearsal:
    """Its tables have a row for every ALI record, in input order. The mappings are by service."""

    snapshot: Snapshot
    found: Found
    places: Places
    routes: Routes
    dispatches: Mapping[str, Dispatches]
    boundaries: Mapping[str, Boundaries]
    shares: Mapping[str, Shares]
    zones: Boundaries | None
    doubts: tuple[Doubt, ...]
    """About how the files were read."""
    started: datetime

    @property
    def records(self) -> ExtractRecords:
        return self.snapshot.extracts[Source.ALI].records

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        counts = self.routes.verdict.value_counts()
        return {verdict: int(counts.get(verdict.value, 0)) for verdict in Verdict}


def require_ali(has_ali: bool) -> None:
    if not has_ali:
        how = Remedy("Give it as --ali FILE.", window="Add it on the Files page, and run again.")
        raise InputError("The rehearsal routes the telephones of an ALI extract, and there is none. " + how)


def rehearse(snapshot: Snapshot, progress: Progress = silent) -> Rehearsal:
    """Validate, place and route every ALI record. An address that does not validate gets no route."""
    require_ali(snapshot.has(Source.ALI))
    gis = snapshot.gis
    records = snapshot.extracts[Source.ALI].records
    is_skipped = records.problem.isin(SKIPPING_PROBLEMS)

    progress("Validating the addresses", 0)
    states = snapshot.extracts[Source.ALI].codes("state")
    found, sites = validate(records.assign(state=states), is_skipped, snapshot)
    places, spots = place(found, records.number, sites, gis)
    is_valid = ~is_skipped & (found.cause == "")
    placed = places[is_valid & places.x.notna()]

    progress("Finding what each ESN gives today", 0.4)
    esns, from_msag = todays_esns(snapshot)
    zones, boundaries = esn_areas(gis), service_boundaries(gis)
    shares = {name: shares_of(each, stated_agencies(gis, name), zones, gis) for name, each in boundaries.items()}

    progress("Routing the calls", 0.5)
    own_esns = constant("", records.index) if zones else _own_esns(found, gis)
    polygons = {name: (each, shares[name]) for name, each in boundaries.items()}
    if zones:
        polygons[_ESN_AREAS] = zones, shares_of(zones, None, zones, gis)
    judged, dispatches = _route(placed, spots, esns, own_esns, polygons, portion(progress, 0.5, 0.9))

    routes = Routes.filled(judged).assign(esn=esns, esn_from_msag=from_msag)
    return Rehearsal(
        snapshot=snapshot,
        found=found,
        places=places,
        routes=_with_verdicts(routes, records.problem.where(is_skipped, ""), found.cause),
        dispatches=dispatches,
        boundaries=boundaries,
        shares=shares,
        zones=zones,
        doubts=doubts_of(snapshot, {}),
        started=datetime.now(),
    )


def _route(
    placed: Places,
    spots: Spots,
    esns: pd.Series,
    own_esns: pd.Series,
    polygons: Mapping[str, tuple[Boundaries, Shares]],
    progress: Progress,
) -> tuple[pd.DataFrame, dict[str, Dispatches]]:
    """Judge one placed telephone in each situation, and give every record the answers of its own, or blanks."""
    whereabouts = {}
    for done, (name, (boundaries, _)) in enumerate(polygons.items()):
        progress("Routing the calls", done / len(polygons))
        whereabouts[name] = locate(placed, spots, boundaries)
    examples, situation = situations(whereabouts.values(), esns.loc[placed.index], own_esns.loc[placed.index])
    rows = placed.index[examples]
    asked = esns.loc[rows]
    services = {name: dispatch(whereabouts[name].take(examples), asked, *each) for name, each in polygons.items()}
    areas = services.pop(_ESN_AREAS, None)
    located = own_esns.loc[rows] if areas is None else areas.agency
    judged = judge(services, areas, located != asked).assign(located_esn=located)

    of_record = np.full(len(esns), -1)
    of_record[placed.index] = situation
    dispatches = {name: Dispatches.of(pick(each, of_record, esns.index)) for name, each in services.items()}
    return pick(judged, of_record, esns.index), dispatches


def _own_esns(found: Found, gis: Gis) -> pd.Series:
    of_points = pick(gis.address_points[["esn"]], found.point, found.index)
    return phrase(of_points.esn, pick(gis.sides[["esn"]], found.side, found.index).esn)


def _with_verdicts(routes: Routes, why_skipped: pd.Series, why_invalid: pd.Series) -> Routes:
    cause = phrase(why_skipped, why_invalid, routes.cause).replace("", Cause.NO_PLACE)
    validations = {Validation.SKIPPED: why_skipped != "", Validation.INVALID: why_invalid != ""}
    finished = routes.assign(
        validation=choose(routes.index, validations, Validation.VALID),
        route=routes.route.replace("", Route.NONE),
        verdict=per_value(cause, VERDICT_OF.get),
        cause=cause,
    )
    return Routes.of(finished)
