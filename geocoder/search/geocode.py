"""The composite geocoder. `Geocoder._search` shows the locators in their order, and `_decide` the verdict."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.network.names import Likeness
from geocoder.search.answers import CLEAR_LEAD, MATCH_SCORE, MOST_CANDIDATES, Answer, Candidate, Hit, explain, score
from geocoder.search.completion import Completer
from geocoder.search.locators import Locators, same_place
from geocoder.search.reverse import Reverser
from parsing.addresses.address import Address, Gazetteer
from parsing.addresses.coordinates import find_coordinates
from parsing.addresses.parser import Parser
from parsing.addresses.street import Street, standard_key
from parsing.columnar.frames import texts
from parsing.columnar.progress import Progress, silent

_FROM_SIDES = ("centerline", "range", "intersection")
PLACE_COLUMNS = [
    "method", "score", "matched_address", "longitude", "latitude", "esn", "community", "layer", "feature_id", "side",
    "psap", "law", "fire", "ems", "reasons",
]  # fmt: skip


class _Verdict(NamedTuple):
    status: str
    message: str
    hits: list[Hit]
    parsed: Address


class Geocoder:
    """Locates addresses in one county's GIS, and never guesses. Make one with `Geocoder.open`."""

    def __init__(self, gis: Gis) -> None:
        self._gis = gis
        self._locators = Locators(gis)
        self._parser = Parser(
            Gazetteer(
                self._locators.streets + gis.aliases.alias.unique().tolist(), self._locators.towns, self._division
            )
        )

    @classmethod
    def open(
        cls,
        gis: str | PathLike[str] | None = None,
        *,
        roads: str | PathLike[str] | None = None,
        points: str | PathLike[str] | None = None,
        zones: str | PathLike[str] | None = None,
        aliases: str | PathLike[str] | None = None,
        profile: str | None = None,
        fields: Mapping[str, str] | None = None,
    ) -> "Geocoder":
        """Read a geodatabase, GeoPackage, zip or folder, or single layers. Raises `InputError` if it cannot."""
        named = {"roads": roads, "points": points, "zones": zones, "aliases": aliases}
        layers: dict[str, Any] = {kind: Path(path) for kind, path in named.items() if path}
        return cls(read_gis(GisFiles(gis=(Path(gis),) if gis else (), profile=profile, fields=fields or {}, **layers)))

    def parse(self, text: str) -> list[Address]:
        """Return the readings of an address that the county's names leave open, the likeliest first."""
        return self._parser.readings(text)

    def locate(self, text: str) -> Answer:
        """Locate an address, intersection, landmark or mile post. Coordinates are reverse geocoded."""
        if position := find_coordinates(text):
            return self._answer(text, self._reverse(*position))
        return self._answer(text, self._search(text))

    def reverse(self, *, longitude: float, latitude: float) -> Answer:
        """Return the address nearest to a WGS84 position, or ``unmatched`` if none is near."""
        return self._answer(f"{latitude:.6f},{longitude:.6f}", self._reverse(longitude, latitude))

    def complete(self, text: str, limit: int = 10) -> list[str]:
        """Return addresses, streets and landmarks that begin as ``text`` does."""
        return self._completer.complete(text, limit)

    def locate_all(self, addresses: Iterable[str], progress: Progress = silent) -> pd.DataFrame:
        """Locate many addresses, returning one row for each, in order. Only a matched row has a place."""
        codes, distinct = pd.factorize(texts(addresses if isinstance(addresses, pd.Series) else list(addresses)))
        statuses, messages, others, best = [], [], [], []
        for at, text in enumerate(distinct.tolist()):
            if at % 5000 == 0:
                progress("Locating addresses", at / len(distinct))
            status, message, hits, _ = self._search(text)
            statuses.append(status)
            messages.append(message)
            others.append("" if status == "matched" else "; ".join(dict.fromkeys(map(_label, hits[:5]))))
            best += hits[:1] if status == "matched" else []
        table = pd.DataFrame({"status": texts(statuses)})
        found = self._describe(best).set_axis(table.index[table.status == "matched"])
        found["reasons"] = texts([_joined_reasons(hit.reasons) for hit in best], found.index)
        for name in PLACE_COLUMNS:
            column = found[name].reindex(table.index)
            table[name] = (
                column.astype("Int64") if name == "score" else column if column.dtype.kind == "f" else texts(column)
            )
        return table.assign(message=texts(messages), candidates=texts(others)).take(codes).reset_index(drop=True)

    def warm_up(self) -> None:
        """Build now what the first look-up, completion and map click would otherwise wait for."""
        self.locate("1 A TYPO")
        self.complete("1 A")
        self._reverser.near(0, 0)
        for index in self._gis.indexes():
            index.around("", 0)
            index.on_street("")

    def _search(self, text: str) -> _Verdict:
        readings = self._parser.readings(text)
        first, locators = readings[0], self._locators
        if first.problem or not (first.written or first.landmark):
            return _Verdict("unmatched", first.problem or "There is no street address here.", [], first)
        if first.milepost:
            return self._decide(locators.by_milepost(first), first, "No mile marker on this route has that mile.")
        if first.cross:
            verdict = self._intersection(readings)
        elif first.number is not None:
            verdict = self._numbered(readings)
        else:
            known = locators.names.spellings(first.written)
            verdict = _Verdict(
                "unmatched",
                "The street is known, but a house number is needed."
                if known
                else "No street or landmark has this name.",
                [],
                first,
            )
        if verdict.status == "unmatched" and locators.landmarks:
            for name, community in (
                (text, ""),
                (text.partition(",")[0], first.community),
                (first.written, first.community),
            ):
                if hits := locators.by_landmark(name, community):
                    return self._decide(hits, first, "")
        return verdict

    def _numbered(self, readings: list[Address]) -> _Verdict:
        locators, first = self._locators, readings[0]
        if len(readings) > 1:
            readings = list({(r.written, r.suffix, r.unit, r.community): r for r in readings}.values())
        named = [(reading, likeness) for reading in readings for likeness in locators.names.spellings(reading.written)]
        hits = [hit for reading, likeness in named for hit in locators.by_number(reading, likeness)]
        if len(hits) == 1 and hits[0].score >= MATCH_SCORE:
            return _Verdict("matched", "", hits, first)
        if hits:
            # Roads and points may spell one street two ways; its point still comes before its range.
            pointed = {(standard_key(hit.street), hit.community) for hit in hits if hit.method == "point"}
            return self._decide(
                [
                    hit
                    for hit in hits
                    if hit.method == "point" or (standard_key(hit.street), hit.community) not in pointed
                ],
                first,
                "",
            )
        alike = [
            (reading, likeness) for reading in readings for likeness in locators.names.look_alikes(reading.written)
        ]
        hits = [hit for reading, likeness in alike for hit in locators.by_number(reading, likeness)]
        if named:  # the street exists, so a look-alike that has the number is only a suggestion
            ranges = [hit for reading, likeness in named for hit in locators.nearest_ranges(reading, likeness)]
            message = f"{named[0][1].street} has no number {first.prefix}{first.number}."
            return _Verdict(
                "unmatched",
                message,
                ranges + _as_suggestions(hits),
                first,
            )
        if not hits:
            ranges = [hit for reading, likeness in alike[:3] for hit in locators.nearest_ranges(reading, likeness)]
            return _Verdict("unmatched", f"No street is named {first.written}.", ranges, first)
        verdict = self._decide(hits, first, f"No street is named {first.written}.")
        town = locators.town(first.community)[0]
        twins = [
            each.street
            for _, each in alike
            if "directional_missing" in each.differences
            and each.differences == _differences(alike, verdict.hits[0])
            and locators.runs_in(each.street, town)
        ]
        if verdict.status == "matched" and len(set(twins)) > 1:
            return verdict._replace(
                status="ambiguous",
                message=f"The direction is missing: {' and '.join(dict.fromkeys(twins))} both exist.",
            )
        return verdict

    def _intersection(self, readings: list[Address]) -> _Verdict:
        names = self._locators.names

        def meetings(streets: Callable[[str], list[Likeness]]) -> list[Hit]:
            return [
                hit
                for reading in readings
                for first in streets(reading.written)[:MOST_CANDIDATES]
                for second in streets(str((reading.cross or Street()).abbreviated()))[:MOST_CANDIDATES]
                for hit in self._locators.by_intersection(reading, first, second)
            ]

        hits = meetings(lambda written: names.spellings(written) or names.look_alikes(written))
        return self._decide(
            hits or _as_suggestions(meetings(names.candidates)), readings[0], "No two streets of these names meet."
        )

    def _decide(self, hits: list[Hit], parsed: Address, otherwise: str) -> _Verdict:
        hits = _ranked(hits)
        if not hits or hits[0].score < MATCH_SCORE:
            elsewhere = hits and "other_community" in hits[0].reasons
            return _Verdict(
                "unmatched",
                f"It was found, but not in {parsed.community}." if elsewhere else otherwise,
                hits,
                parsed,
            )
        best = hits[0]
        rivals = [hit for hit in hits[1:] if hit.score > best.score - CLEAR_LEAD and not self._same_answer(best, hit)]
        if not rivals:
            return _Verdict("matched", "", hits, parsed)
        rival = rivals[0]
        if rival.community != best.community:
            message = "It exists in more than one community. Add the community."
        elif rival.street != best.street:
            message = f"It could be on {best.street} or on {rival.street}."
        else:
            message = (
                "Overlapping ranges hold this number."
                if best.method == "centerline"
                else "It is in more than one place."
            )
        return _Verdict("ambiguous", message, hits, parsed)

    def _same_answer(self, one: Hit, other: Hit) -> bool:
        if "centerline" not in (one.method, other.method):
            return same_place(one, other)
        if (one.community, one.esn) != (other.community, other.esn):
            return False
        if one.method != other.method:  # a point, and the range under the same street's other name
            return {*one.reasons, *other.reasons} & {"alias"} != set() and one.street != other.street
        segments, stacks = self._gis.sides.segment.to_numpy(), self._gis.stacks
        return one.street != other.street and stacks[segments[one.row]] == stacks[segments[other.row]]

    def _reverse(self, longitude: float, latitude: float) -> _Verdict:
        hits, message = self._reverser.near(*self._gis.ground.metres(longitude, latitude))
        return _Verdict("matched" if hits else "unmatched", message, hits, Address())

    def _answer(self, query: str, verdict: _Verdict) -> Answer:
        hits = verdict.hits[:MOST_CANDIDATES]
        columns = self._details(hits)
        candidates = []
        for at, hit in enumerate(hits):
            details = {name: values[at] for name, values in columns.items()}
            for name in ("longitude", "latitude"):
                details[name] = float(details[name]) if np.isfinite(details[name]) else None
            candidates.append(
                Candidate(
                    **details,
                    reasons=explain(hit.reasons),
                    street=hit.street,
                    number=hit.number if hit.number >= 0 else None,
                )
            )
        return Answer(
            query=query,
            status=verdict.status,
            message=verdict.message,
            candidates=tuple(candidates),
            parsed=verdict.parsed,
        )

    def _describe(self, hits: Sequence[Hit]) -> pd.DataFrame:
        numeric = ("score", "longitude", "latitude")
        return pd.DataFrame(
            {
                name: np.asarray(values, float) if name in numeric else texts(list(values))
                for name, values in self._details(hits).items()
            }
        )

    def _details(self, hits: Sequence[Hit]) -> dict[str, Any]:
        """Place hits on the map and name their features and agencies, all at once."""
        gis = self._gis
        scores, methods, _, _, rows, numbers, xs, ys, communities, esns, _ = (
            zip(*hits, strict=True) if hits else [()] * 11
        )
        method, row, x, y = np.array(methods, object), np.array(rows, int), np.array(xs, float), np.array(ys, float)
        layer, ids, side = np.full((3, len(hits)), "", object)
        on_road, marker = np.isin(method, _FROM_SIDES), method == "milepost"
        on_point = ~on_road & ~marker
        if on_road.any():
            sides = {name: values[row[on_road]] for name, values in self._side_arrays.items()}
            placed = gis.centerlines.interpolate(sides, np.array(numbers)[on_road])
            x[on_road], y[on_road] = np.where(np.isnan(x[on_road]), placed, (x[on_road], y[on_road]))
            layer[on_road], ids[on_road] = "roads", gis.sides.id.array.take(row[on_road]).tolist()
            side[on_road] = np.where(
                method[on_road] == "intersection", "", np.where(sides["left"], "left", "right")
            ).tolist()
        if on_point.any():
            layer[on_point], ids[on_point] = (
                "points",
                gis.layers["points"].features.id.array.take(row[on_point]).tolist(),
            )
        if marker.any():
            layer[marker], ids[marker] = self._locators.mileposts[["layer", "id"]].to_numpy()[row[marker]].T
        longitude, latitude = gis.ground.degrees(x.tolist(), y.tolist())
        areas = gis.areas_at(x, y)
        return {
            "method": methods,
            "score": scores,
            "matched_address": list(map(_label, hits)),
            "longitude": np.round(longitude, 7),
            "latitude": np.round(latitude, 7),
            "esn": [(own or area) and (own or area).zfill(3) for own, area in zip(esns, areas.pop("esn"), strict=True)],
            "community": communities,
            "layer": layer,
            "feature_id": ids,
            "side": side,
            **areas,
        }

    def _division(self, street: str) -> Street | None:
        return next(
            (parts for layer in (self._gis.roads, self._gis.points) if layer and (parts := layer.division(street))),
            None,
        )

    @cached_property
    def _side_arrays(self) -> dict[str, np.ndarray]:
        return {name: self._gis.sides[name].to_numpy() for name in ("segment", "left", "start", "end")}

    @cached_property
    def _completer(self) -> Completer:
        return Completer(self._gis, self._locators)

    @cached_property
    def _reverser(self) -> Reverser:
        return Reverser(self._gis)


def _label(hit: Hit) -> str:
    return f"{hit.label}, {hit.community}" if hit.community else hit.label


def _joined_reasons(reasons: tuple[str, ...]) -> str:
    return "; ".join(explain(reasons)) if reasons else "exact match"


def _ranked(hits: list[Hit]) -> list[Hit]:
    """Order hits by score, keeping each feature's best."""
    ordered = sorted(hits, key=lambda hit: -hit.score)
    return sorted(
        {(hit.method, hit.row, hit.label): hit for hit in reversed(ordered)}.values(),
        key=lambda hit: (-hit.score, hit.row),
    )


def _as_suggestions(hits: list[Hit]) -> list[Hit]:
    """Mark down hits on look-alikes of a street that exists under the name given."""
    marked = [(hit, (*hit.reasons, "other_street")) for hit in hits]
    return _ranked([hit._replace(reasons=reasons, score=score(reasons)) for hit, reasons in marked])


def _differences(options: list[tuple[Address, Likeness]], hit: Hit) -> tuple[str, ...]:
    return next(likeness.differences for _, likeness in options if likeness.street == hit.street)
