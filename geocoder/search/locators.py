"""The locators: each finds the places that one reading of an address could be (Oklahoma §2.14)."""

import re
from functools import cached_property, lru_cache
from math import hypot, nan
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from rapidfuzz import process
from rapidfuzz.distance import OSA

from geocoder.gis.snapshot import Gis
from geocoder.network.names import Likeness, StreetNames
from geocoder.search.answers import MATCH_SCORE, SAME_PLACE, Hit, score
from parsing.addresses.address import Address, unit_key
from parsing.addresses.street import plain_words, standard_key
from parsing.columnar.frames import constant, per_value, phrase
from parsing.text import PARITY_WORDS, number_suffix

_JUNCTION_REACH = 1.0  # metres by which two streets may miss each other and still meet
_ONE_JUNCTION = 80.0  # metres across the corners of a junction of divided roads


class _Points(NamedTuple):
    x: Any
    y: Any
    suffix: Any
    prefix: Any
    unit: Any
    access: Any
    community: Any
    towns: Any
    esn: Any
    zip: Any


class _Sides(NamedTuple):
    segment: Any
    parity: Any
    prefix: Any
    community: Any
    towns: Any
    esn: Any


def _objects(column: pd.Series, function: Any = str) -> np.ndarray:
    """Python values that rows share, which are quick to read one at a time."""
    return per_value(column, function, object).to_numpy()


def _towns(*columns: pd.Series) -> np.ndarray:
    """The keys of every name by which a feature's community is known."""
    return _objects(
        phrase(*columns, separator="|"), lambda names: frozenset(map(standard_key, filter(None, names.split("|"))))
    )


class Locators:
    """Searches one GIS."""

    def __init__(self, gis: Gis) -> None:
        self.gis = gis
        self.streets = list(dict.fromkeys(street for index in gis.indexes() for street in index.streets.tolist()))
        self.names = StreetNames(
            self.streets, gis.aliases[["alias", "street"]].drop_duplicates().itertuples(index=False)
        )
        self._alias_segments: dict[tuple[str, str], set[int]] = {}
        for alias, street, segment in gis.aliases.itertuples(index=False):
            self._alias_segments.setdefault((standard_key(alias), street), set()).add(segment)
        self._points = self._read_points() if gis.points else None
        self._sides = self._read_sides() if gis.roads else None
        self.towns = frozenset(
            town for part in (self._points, self._sides) if part for towns in set(part.towns) for town in towns
        )
        self.town = lru_cache(maxsize=10_000)(self._town)
        self._towns_of = lru_cache(maxsize=100_000)(self._street_towns)

    def _read_points(self) -> _Points:
        layer = self.gis.layers["points"]
        points = layer.features
        return _Points(
            points.x.to_numpy().data,
            points.y.to_numpy().data,
            _objects(points.suffix),
            _objects(layer.text("prefix")),
            _objects(phrase(layer.text("building"), points.unit), unit_key),
            layer.access.data,
            _objects(points.community),
            _towns(points.community, layer.text("postal"), layer.text("municipality").replace("UNINCORPORATED", "")),
            _objects(points.esn),
            _objects(layer.text("zip"), lambda code: code[:5]),
        )

    def _read_sides(self) -> _Sides:
        sides, roads = self.gis.sides, self.gis.layers["roads"]

        def sided(role: str) -> pd.Series:
            left, right = (
                roads.text(f"{role}_{side}").take(sides.segment).reset_index(drop=True) for side in ("left", "right")
            )
            return left.where(sides.left, right)

        towns = _towns(sides.community, sided("municipality").replace("UNINCORPORATED", ""))
        segment, parity = sides.segment.to_numpy().data, sides.parity.to_numpy().data
        return _Sides(segment, parity, _objects(sided("prefix")), _objects(sides.community), towns, _objects(sides.esn))

    def _town(self, community: str) -> tuple[str, tuple[str, ...]]:
        """Return the key of the community that is meant, or "" if it cannot narrow the search."""
        key = standard_key(community.upper())
        if not key or key in self.towns:
            return key, ()
        if all(town.endswith(("COUNTY", "CO")) for town in self.towns):
            return "", ()
        near = process.extract(key, list(self.towns), scorer=OSA.distance, score_cutoff=1)
        return (near[0][0], ("community_typo",)) if len(near) == 1 and len(key) > 4 else (key, ())

    def _street_towns(self, street: str) -> frozenset[str]:
        parts = [part for part in (self._sides, self._points) if part]
        rows = (set(part.towns[index.on_street(street)]) for part, index in zip(parts, self.gis.indexes(), strict=True))
        return frozenset(town for sets in rows for towns in sets for town in towns)

    def runs_in(self, street: str, town: str) -> bool:
        return not town or not (towns := self._towns_of(street)) or town in towns

    def by_number(self, address: Address, likeness: Likeness) -> list[Hit]:
        """Address points first; then the centerline, for the communities that have no point."""
        number, street = address.number or 0, likeness.street
        town, reasons = self.town(address.community)
        if likeness.differences[0] != "exact":
            reasons = likeness.differences + reasons
        sides = None
        if likeness.differences[0] == "alias":
            segments = self._alias_segments[standard_key(address.written), street]
            if self._sides and -1 not in segments:
                sides = [s for s in self.gis.road_index.around(street, number) if self._sides.segment[s] in segments]
                if not sides:
                    return []
        hits = self._at_points(address, street, town, reasons) if self._points else []
        settled = hits and (len(self.towns) <= 1 or (town and hits[0].score >= MATCH_SCORE))
        if self._sides and not settled:
            if "typo" in reasons and len(max(plain_words(street), key=len)) <= 3:
                reasons += ("short_name",)
            found = {hit.community for hit in hits}
            ranged = self._on_sides(
                address,
                street,
                town,
                reasons,
                self.gis.road_index.around(street, number) if sides is None else sides,
            )
            hits += [
                hit for hit in ranged if hit.community not in found and not (found and "" in {hit.community, *found})
            ]
        return hits

    def _at_points(self, address: Address, street: str, town: str, reasons: tuple[str, ...]) -> list[Hit]:
        points, number = self._points, address.number or 0
        assert points
        rows = [row for row in self.gis.point_index.around(street, number) if points.prefix[row] == address.prefix]
        if not rows:
            return []
        if town:
            rows, reasons = _in_town(rows, points.towns, town, reasons)
        if address.zip:
            rows = [row for row in rows if points.zip[row] == address.zip] or rows
        suffix = number_suffix(address.suffix) if address.suffix else ""
        unit = unit_key(f"{address.building} {address.unit}") if address.unit or address.building else ""
        if len(rows) == 1:
            groups = [rows]
        else:
            by_community: dict[str, list[int]] = {}
            for row in rows:
                by_community.setdefault(points.community[row], []).append(row)
            groups = list(by_community.values())
        hits = []
        for group in groups:
            chosen, why = self._choose_points(group, suffix, unit)
            for row in chosen:
                label = " ".join(
                    filter(
                        None,
                        (
                            f"{address.prefix}{number}",
                            points.suffix[row],
                            street,
                            points.unit[row] and f"#{points.unit[row]}",
                        ),
                    )
                )
                because = reasons + why
                hits.append(
                    Hit(
                        score(because),
                        "point",
                        label,
                        street,
                        row,
                        number,
                        points.x[row],
                        points.y[row],
                        points.community[row],
                        points.esn[row],
                        because,
                    )
                )
        return hits

    def _choose_points(self, rows: list[int], suffix: str, unit: str) -> tuple[list[int], tuple[str, ...]]:
        """Narrow one number's points by suffix, then unit, then structure over access."""
        points, why = self._points, []
        assert points
        same = [row for row in rows if points.suffix[row] == suffix]
        # 12 A and 12 #A are one door, written two ways.
        swapped = (
            [row for row in rows if (points.suffix[row], points.unit[row]) == (unit, suffix)]
            if bool(suffix) != bool(unit)
            else []
        )
        if swapped and not any(points.unit[row] == unit for row in same):
            return swapped, ()
        if not same:
            same = [row for row in rows if not points.suffix[row]] or rows
            why.append("suffix")
        rows = [row for row in same if points.unit[row] == unit]
        if not rows:
            rows = [row for row in same if not points.unit[row]]
            if not rows:  # only other units have points: any of them marks the building, if they share an ESN
                rows = list({points.esn[row]: row for row in reversed(same)}.values())
            why += ["unit"] if unit else []
        structures = [row for row in rows if not points.access[row]]
        return structures or rows, tuple(why if structures else [*why, "access"])

    def _on_sides(
        self, address: Address, street: str, town: str, reasons: tuple[str, ...], rows: list[int]
    ) -> list[Hit]:
        sides, number = self._sides, address.number or 0
        assert sides
        rows = [row for row in rows if sides.parity[row] & (2 - number % 2) and sides.prefix[row] == address.prefix]
        if town and rows:
            rows, reasons = _in_town(rows, sides.towns, town, reasons)
        reasons += ("interpolated",)
        label = " ".join(filter(None, (f"{address.prefix}{number}", address.suffix, street)))
        return [
            Hit(
                score(reasons),
                "centerline",
                label,
                street,
                row,
                number,
                nan,
                nan,
                sides.community[row],
                sides.esn[row],
                reasons,
            )
            for row in rows
        ]

    def nearest_ranges(self, address: Address, likeness: Likeness) -> list[Hit]:
        """The ranges on either side of a number that none holds."""
        if not self._sides:
            return []
        rows, number = self.gis.road_index.on_street(likeness.street), address.number or 0
        low, high = self._range_ends
        rows = rows[high[rows] >= 0]
        if town := self.town(address.community)[0]:
            rows = np.array([row for row in rows if town in self._sides.towns[row]] or rows, dtype=int)
        fitting = rows[np.asarray(self._sides.parity)[rows] & (2 - number % 2) != 0]
        rows = fitting if len(fitting) else rows
        below, above = rows[low[rows] <= number], rows[low[rows] > number]
        nearest = [*below[np.argsort(-high[below])[:1]], *above[np.argsort(low[above])[:1]]]
        reasons = (*(d for d in likeness.differences if d != "exact"), "nearest_range")
        return [
            Hit(
                score(reasons),
                "range",
                f"{low[row]}-{high[row]} {likeness.street} ({PARITY_WORDS[self._sides.parity[row]]})",
                likeness.street,
                int(row),
                number,
                nan,
                nan,
                self._sides.community[row],
                self._sides.esn[row],
                reasons,
            )
            for row in nearest
        ]

    @cached_property
    def _range_ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.gis.sides.low.to_numpy(), self.gis.sides.high.to_numpy()

    def by_intersection(self, address: Address, first: Likeness, second: Likeness) -> list[Hit]:
        sides = self._sides
        if not sides or first.street == second.street:
            return []
        ours, theirs = (self.gis.road_index.on_street(each.street)[::2] for each in (first, second))
        shapes = self.gis.centerlines.shapes[np.asarray(sides.segment)[np.concatenate([ours, theirs])]]
        one, other = shapely.STRtree(shapes[len(ours) :]).query(shapes[: len(ours)], "dwithin", _JUNCTION_REACH)
        places = shapely.get_coordinates(shapely.shortest_line(shapes[one], shapes[len(ours) + other]))[::2]
        town, reasons = self.town(address.community)
        reasons += tuple(d for each in (first, second) for d in each.differences if d != "exact")
        rows = ours[one].tolist()
        kept, reasons = _in_town(rows, sides.towns, town, reasons) if town and rows else (rows, reasons)
        hits: list[Hit] = []
        for row, (x, y) in zip(rows, places.tolist(), strict=True):
            if row in kept and all(hypot(x - hit.x, y - hit.y) > _ONE_JUNCTION for hit in hits[-20:]):
                label = f"{first.street} & {second.street}"
                hits.append(
                    Hit(
                        score(reasons),
                        "intersection",
                        label,
                        label,
                        row,
                        -1,
                        x,
                        y,
                        sides.community[row],
                        sides.esn[row],
                        reasons,
                    )
                )
        return hits

    @cached_property
    def landmarks(self) -> dict[str, list[tuple[str, int]]]:
        """Each landmark's name and point, by its key."""
        found: dict[str, list[tuple[str, int]]] = {}
        if layer := self.gis.points:
            names = layer.text("landmark")
            for row, name in names[(names != "") & layer.active].items():
                found.setdefault(standard_key(name), []).append((name, row))
        return found

    def by_landmark(self, name: str, community: str) -> list[Hit]:
        key, reasons = standard_key(name), self.town(community)[1]
        if key not in self.landmarks and len(key) > 6 and key.isalpha():
            near = process.extract(key, list(self.landmarks), scorer=OSA.distance, score_cutoff=1)
            key, reasons = (near[0][0], (*reasons, "typo")) if len(near) == 1 else (key, reasons)
        labels = {row: label for label, row in self.landmarks.get(key, ())}
        points, rows = self._points, list(labels)
        if not points or not rows:
            return []
        if town := self.town(community)[0]:
            rows, reasons = _in_town(rows, points.towns, town, reasons)
        return [
            Hit(
                score(reasons),
                "landmark",
                labels[row],
                key,
                row,
                -1,
                points.x[row],
                points.y[row],
                points.community[row],
                points.esn[row],
                reasons,
            )
            for row in rows
        ]

    @cached_property
    def mileposts(self) -> pd.DataFrame:
        """Every mile marker, whether it is an address point or in a layer of markers."""
        found = [pd.DataFrame(columns=["route", "mile", "x", "y", "layer", "id"])]
        for kind, role in (("points", "street"), ("markers", "route")):
            if layer := self.gis.layers.get(kind):
                mile = per_value(
                    layer.text("milepost"),
                    lambda text: float((re.findall(r"\d+(?:\.\d+)?", text) or [nan])[-1]),
                    float,
                )
                marked = layer.features[mile.notna() & layer.active]
                route = per_value(layer.text(role)[marked.index], standard_key)
                found.append(
                    marked[["x", "y", "id"]].assign(route=route, mile=mile, layer=constant(kind, marked.index))
                )
        return pd.concat(found, ignore_index=True).astype({"x": float, "y": float, "mile": float})

    def by_milepost(self, address: Address) -> list[Hit]:
        routes = {
            standard_key(address.written),
            *(standard_key(each.street) for each in self.names.spellings(address.written)),
        }
        posts = self.mileposts[self.mileposts.route.isin(routes)]
        away = (posts.mile - float(address.milepost)).abs()
        exact = bool((away < 0.001).any())
        posts = posts[away < 0.001] if exact else posts.loc[away.nsmallest(2).index]
        reasons = () if exact else ("nearest_marker",)
        return [
            Hit(
                score(reasons),
                "milepost",
                f"{address.written} MILE {post.mile:g}",
                address.written,
                post.Index,
                -1,
                post.x,
                post.y,
                "",
                "",
                reasons,
            )
            for post in posts.itertuples()
        ]


def _in_town(
    rows: list[int], towns: np.ndarray, town: str, reasons: tuple[str, ...]
) -> tuple[list[int], tuple[str, ...]]:
    inside = [row for row in rows if town in towns[row] or not towns[row]]
    return (inside, reasons) if inside else (rows, (*reasons, "other_community"))


def same_place(one: Hit, other: Hit) -> bool:
    """Say whether two hits would send responders to one place, from one zone."""
    return (one.community, one.esn) == (other.community, other.esn) and hypot(
        one.x - other.x, one.y - other.y
    ) <= SAME_PLACE
