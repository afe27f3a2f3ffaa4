"""A row for each telephone: what ``routing.csv``, the workbook and the window list."""

import numpy as np
import pandas as pd

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis
from msag.rehearsal.rehearse import Rehearsal
from msag.rehearsal.tables import Dispatches, Found, Routes
from msag.rehearsal.terms import SEPARATOR, Part, Validation
from msag.reports.ids import short_ids
from msag.reports.rehearsal.words import CAUSES, SERVICE_TITLES, service_words
from msag.reports.values import esn_text
from parsing.columnar.frames import Frame, choose, constant, fill, per_value, phrase, pick
from parsing.house_numbers import written_numbers

_DECIMALS = 6  # of a degree: about four inches


def telephone_table(rehearsal: Rehearsal, rows: pd.Index | None = None) -> pd.DataFrame:
    """Return every record in input order, or those at ``rows``."""
    rows = rehearsal.records.index if rows is None else rows
    gis = rehearsal.snapshot.gis
    records, found, routes = _at(rehearsal.records, rows), _at(rehearsal.found, rows), _at(rehearsal.routes, rows)
    dispatches = _dispatches(rehearsal, rows)
    number = phrase(written_numbers(records.prefix, records.number, gis.hyphen_digits), records.suffix)
    places = _at(rehearsal.places, rows)
    longitude, latitude = gis.ground.degrees(places.x.to_numpy(), places.y.to_numpy())
    feature = _features(gis, found.point, found.side)
    is_valid = routes.validation == Validation.VALID
    table = pd.DataFrame(
        {
            "row": rows + 1,
            "validation": routes.validation,
            "invalid_parts": found.invalid_parts,
            "route": routes.route,
            "esn": esn_text(routes.esn),
            "located_esn": esn_text(routes.located_esn),
            **{service: each.agency for service, each in dispatches.items()},
            "verdict": routes.verdict,
            "cause": routes.cause,
            "doubt": routes.doubt,
            "explanation": "",
            **{f"{service}_today": each.today for service, each in dispatches.items()},
            "esn_from": choose(rows, {"msag": routes.esn_from_msag, "ali": routes.esn != ""}),
            "phone": records.phone,
            "address": phrase(number, records.street),
            "community": records.community,
            "official_address": _official_addresses(number, found),
            "unchecked_parts": found.unchecked_parts,
            "placed_by": choose(rows, {"": places.x.isna(), "nearest": ~is_valid, "point": found.point >= 0}, "side"),
            "feature_id": feature["id"],
            "side": feature["hand"],
            "longitude": np.round(np.where(places.x.isna(), np.nan, longitude), _DECIMALS),
            "latitude": np.round(np.where(places.x.isna(), np.nan, latitude), _DECIMALS),
            "file": records.file,
            "line": records.line,
        },
        copy=False,
    )
    return table.assign(explanation=_explanations(rehearsal, table.assign(number=number, street=records.street)))


def _at(table: Frame, rows: pd.Index) -> Frame:
    """Return some rows, without a copy if they are an unbroken run."""
    is_run = isinstance(rows, pd.RangeIndex) and rows.step == 1
    return table.iloc[rows[0] : rows[-1] + 1] if is_run and len(rows) else table.loc[rows]


def _dispatches(rehearsal: Rehearsal, rows: pd.Index) -> dict[str, Dispatches]:
    known = rehearsal.dispatches
    return {name: _at(known[name], rows) if name in known else Dispatches.blank(rows) for name in SERVICES}


def _official_addresses(number: pd.Series, found: Found) -> pd.Series:
    return phrase(phrase(number, found.official), found.town, separator=", ").where(found.official != "", "")


def _features(gis: Gis, point: pd.Series, side: pd.Series) -> pd.DataFrame:
    points = pick(gis.address_points[["id", "community"]], point, point.index)
    sides = pick(gis.sides[["id", "community", "hand"]], side, side.index)
    return sides.assign(id=phrase(points.id, sides.id), community=phrase(points.community, sides.community))


def feature_words(ids: pd.Series, hands: pd.Series) -> pd.Series:
    """Name points, and sides of segments; blank where there is no ID."""
    ids = short_ids(ids)
    sides = fill("the {hand} side of segment {id}", {"hand": hands, "id": ids})
    return sides.where(hands != "", "point " + ids).where(ids != "", "")


def _explanations(rehearsal: Rehearsal, table: pd.DataFrame) -> pd.Series:
    explained = table[per_value(table["cause"], lambda cause: bool(CAUSES[cause].sentence), bool)]
    facts = _facts(rehearsal, explained)
    sentences = [fill(CAUSES[str(cause)].sentence, each) for cause, each in facts.groupby(explained["cause"])]
    return pd.concat([constant("", table.index[:0]), *sentences]).reindex(table.index, fill_value="")


def _facts(rehearsal: Rehearsal, table: pd.DataFrame) -> pd.DataFrame:
    gis = rehearsal.snapshot.gis
    found, routes = rehearsal.found.loc[table.index], rehearsal.routes.loc[table.index]
    on_point = found.point >= 0
    rival = _features(gis, found.rival.where(on_point, -1), found.rival.mask(on_point, -1))
    own = _features(gis, found.point, found.side)
    is_elsewhere = (own["community"] != "") & (found.invalid_parts == Part.COMMUNITY)
    return table[["street", "number", "esn"]].assign(
        house=table["address"],
        community=table["community"].replace("", "a blank community"),
        elsewhere=fill(" It has it in {community}.", own).where(is_elsewhere, ""),
        namesakes=(" The GIS has " + found.namesakes + ".").where(found.namesakes != "", ""),
        feature=feature_words(own["id"], own["hand"]),
        rival=feature_words(rival["id"], rival["hand"]),
        services=per_value(routes.services, service_words),
        changes=_changes(table, routes),
        whereabouts=_whereabouts(table, has_areas=rehearsal.zones is not None),
    )


def _changes(table: pd.DataFrame, routes: Routes) -> pd.Series:
    clauses = [
        fill(f"{title} changes from {{{name}_today}} to {{{name}}}", table).where(concerns(routes, name), "")
        for name, title in SERVICE_TITLES.items()
    ]
    return phrase(*clauses, separator=". ")


def concerns(routes: Routes, service: str) -> pd.Series:
    return per_value(routes.services, lambda services: service in services.split(SEPARATOR), bool)


def _whereabouts(table: pd.DataFrame, has_areas: bool) -> pd.Series:
    other = "it lies in the area of ESN {located_esn}" if has_areas else "the GIS gives it ESN {located_esn}"
    unplaced = "it lies in no ESN area" if has_areas else "the GIS gives it none"
    differing = fill(f"Its ESN is {{esn}}, and {other}.", table)
    differing = differing.where(table["located_esn"] != "", fill(f"Its ESN is {{esn}}, and {unplaced}.", table))
    own = "It lies in the area of its own ESN, {esn}." if has_areas else "The GIS gives it its own ESN, {esn}."
    return differing.where(table["esn"] != table["located_esn"], fill(own, table))
