"""One rehearsal. `rehearse` lists the steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import pandas as pd

from geocoder.gis.snapshot import Gis
from msag.compare.doubts import Doubt, doubts_of
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.compare.terms import SKIPPING_PROBLEMS, Source
from msag.rehearsal.boundaries import Boundaries, esn_areas, service_boundaries, stated_agencies
from msag.rehearsal.placing import place
from msag.rehearsal.routing import dispatch, judge
from msag.rehearsal.tables import Dispatches, Found, Places, Routes, Shares
from msag.rehearsal.terms import VERDICT_OF, Cause, Route, Validation, Verdict
from msag.rehearsal.today import shares_of, todays_esns
from msag.rehearsal.validating import validate
from parsing.columnar.frames import choose, per_value, phrase, pick
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError, Remedy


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
    found, sites = validate(records.assign(state=states)[~is_skipped], snapshot)
    found = Found.spread([found], records.index)
    places, spots = place(found, records.number, sites, gis)
    is_valid = ~is_skipped & (found.cause == "")
    placed = places[is_valid & places.x.notna()]

    progress("Finding what each ESN gives today", 0.4)
    esns, from_msag = todays_esns(snapshot)
    zones, boundaries = esn_areas(gis), service_boundaries(gis)
    shares = {name: shares_of(each, stated_agencies(gis, name), zones, gis) for name, each in boundaries.items()}

    dispatches = {}
    asked = esns.loc[placed.index]
    for done, (name, each) in enumerate(boundaries.items()):
        progress("Routing the calls", 0.5 + 0.1 * done)
        dispatches[name] = dispatch(placed, spots, asked, each, shares[name])
    areas = dispatch(placed, spots, asked, zones, shares_of(zones, None, zones, gis)) if zones else None
    located = _own_esns(found.loc[placed.index], gis) if areas is None else areas.agency
    judged = judge(dispatches, areas, located != asked).assign(located_esn=located)

    routes = Routes.spread([judged], records.index).assign(esn=esns, esn_from_msag=from_msag)
    return Rehearsal(
        snapshot=snapshot,
        found=found,
        places=places,
        routes=_with_verdicts(routes, records.problem.where(is_skipped, ""), found.cause),
        dispatches={name: Dispatches.spread([each], records.index) for name, each in dispatches.items()},
        boundaries=boundaries,
        shares=shares,
        zones=zones,
        doubts=doubts_of(snapshot, {}),
        started=datetime.now(),
    )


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
