"""The fault-free county, in metres."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
import pandas as pd

from resources import table

SIDE = 3000
MIDDLE = SIDE // 2
TOWN = (1080, 1920)
_GRID = [1140, 1260, 1380, 1500, 1620, 1740, 1860]
_RURAL = [300, 750, 2250, 2700]
_HOUSES_PER_SIDE, _OCCUPIED = 6, 0.417
_COMMON_NAMES = ("FIRST ST", "2ND ST", "3RD ST", "OAK AVE", "ST CLAIR AVE")
_STARTS = """ALDER AMBER ASPEN BEAVER BIRCH BRIAR BROOK CEDAR CLOVER COPPER CRANE DEER DOVE EAGLE ELDER FERN FLINT
    FOX GOLDEN GRANITE HAWK HAZEL HERON HOLLY HONEY IRON IVY LAUREL LINDEN MAPLE MARSH MEADOW MISTY MOSS OTTER PECAN
    PINE POPLAR QUAIL RAVEN ROBIN ROSE SAGE SILVER SPRUCE STONE SUMAC TIMBER WALNUT WILLOW WINTER WREN""".split()  # noqa: SIM905
_ENDS = """BANK BLUFF BRIDGE CREST DALE FIELD FORD GATE GLEN GROVE HAVEN HILL HOLLOW HURST LEAF MONT POINT RIDGE SHIRE
    SPRING VALE VIEW WATER WICK WOOD""".split()  # noqa: SIM905
_TOWN_ENDS = ("TON", "VILLE", "BURG", "BORO", "DEN", "LEY", "WORTH", "STEAD", "CASTER", "MOOR", "PORT", "BURY")


@dataclass
class County:
    """Tables that share a ``street_id``. Roads run from (x0, y0) to (x1, y1), with odd numbers on the left."""

    townships: pd.DataFrame
    roads: pd.DataFrame
    points: pd.DataFrame
    ali: pd.DataFrame
    msag: pd.DataFrame
    aliases: pd.DataFrame


class _Street(NamedTuple):
    kind: str
    name: int
    direction: str
    nodes: list[tuple[int, int]]
    first: int = 100
    """The lowest house number."""
    step: int = 100
    """House numbers to a block."""


def _township() -> pd.DataFrame:
    """One township's segments. ``name`` numbers its names; ``street`` also tells their two halves apart."""
    streets: list[_Street] = []
    for northward in (False, True):
        streets += _town_streets(northward)
        streets += _rural_roads(northward)
    streets += _courts()
    rows = [
        (each.kind, each.name, each.direction, *start, *end, each.first + block * each.step, each.step, block)
        for each in streets
        for block, (start, end) in enumerate(pairwise(each.nodes))
    ]
    segments = pd.DataFrame(
        rows, columns=["kind", "name", "direction", "x0", "y0", "x1", "y1", "first", "step", "block"]
    )
    return segments.assign(street=segments.groupby(["name", "direction"], sort=False).ngroup())


def _nodes(line: int, stops: list[int], northward: bool) -> list[tuple[int, int]]:
    return [(line, stop) if northward else (stop, line) for stop in stops]


def _town_streets(northward: bool) -> Iterator[_Street]:
    """Each has two halves, numbered outward from the middle. The middle one is a highway, and leaves the town."""
    ahead, behind = "NS" if northward else "EW"
    for name, line in enumerate(_GRID, len(_GRID) if northward else 0):
        kind = "highway" if line == MIDDLE else "town"
        stops = [1500, 1620, 1740, 1860] + ([TOWN[1], 2250, 2700, SIDE] if line == MIDDLE else [])
        yield _Street(kind, name, ahead, _nodes(line, stops, northward))
        yield _Street(kind, name, behind, _nodes(line, [SIDE - stop for stop in stops], northward))


def _rural_roads(northward: bool) -> Iterator[_Street]:
    first_name = 2 * len(_GRID) + (len(_RURAL) if northward else 0)
    for name, line in enumerate(_RURAL, first_name):
        nodes = _nodes(line, [0, 300, 750, MIDDLE, 2250, 2700, SIDE], northward)
        yield _Street("lane" if northward else "route", name, "", nodes, first=1000, step=200)


def _courts() -> Iterator[_Street]:
    """One leaves each rural crossroads."""
    for name, (x, y) in enumerate(product(_RURAL, _RURAL), 2 * len(_GRID) + 2 * len(_RURAL)):
        yield _Street("court", name, "", [(x, y), (x + 130, y + 130)])


def _town_name(number: int) -> str:
    start, rest = _STARTS[number * 7 % len(_STARTS)], number // len(_STARTS)
    ending = _TOWN_ENDS[(number + rest) % len(_TOWN_ENDS)]
    return start + ending + (f" {_ENDS[rest // len(_TOWN_ENDS) % len(_ENDS)]}" if rest >= len(_TOWN_ENDS) else "")


def _names(townships: pd.DataFrame, template: pd.DataFrame, random: np.random.Generator) -> np.ndarray:
    """Return each township's names. No two generated names in a township begin alike."""
    kinds = template.drop_duplicates("name").sort_values("name").kind.tolist()
    types = {"town": ("ST", "AVE", "BLVD"), "lane": ("RD", "LN", "TRL"), "court": ("CT", "CIR", "PL", "WAY")}
    names = np.empty((len(townships), len(kinds)), object)
    for number, (column, row) in enumerate(zip(townships.column, townships.row, strict=True)):
        starts, draws = random.permutation(_STARTS), random.integers(0, 3000, len(kinds)).tolist()
        for at, kind in enumerate(kinds):
            if kind == "highway":
                name = f"STATE HWY {2 * row + 10 if at < 7 else 2 * column + 11}"
            elif kind == "route":
                name = f"COUNTY RD {1000 + 40 * row + 10 * (at - 14)}"
            elif at in (0, 1, 2, 7, 8):
                name = _COMMON_NAMES[at if at < 7 else at - 4]
            else:
                name = (
                    f"{starts[at]}{' ' * (draws[at] % 4 == 0)}{_ENDS[draws[at] // 4 % len(_ENDS)]} "
                    f"{types[kind][draws[at] // 100 % len(types[kind])]}"
                )
            names[number, at] = name
    return names


def along(roads: pd.DataFrame, fraction: np.ndarray, left: np.ndarray | float = 0.0) -> tuple[np.ndarray, np.ndarray]:
    """Return places along roads. Each bends to either side of its chord, and meets its ends straight."""
    x0, y0, x1, y1, bend = (roads[name].to_numpy(float) for name in ("x0", "y0", "x1", "y1", "bend"))
    aside = (bend * np.sin(np.pi * fraction) * np.sin(2 * np.pi * fraction) + left) / np.hypot(x1 - x0, y1 - y0)
    return x0 + fraction * (x1 - x0) - aside * (y1 - y0), y0 + fraction * (y1 - y0) + aside * (x1 - x0)


def lay_out(count: int, random: np.random.Generator) -> County:
    width, template = ceil(sqrt(count)), _township()
    townships = pd.DataFrame(
        {
            "column": np.arange(count) % width,
            "row": np.arange(count) // width,
            "town": list(map(_town_name, range(count))),
        }
    )
    roads = template.iloc[np.tile(template.index, count)].reset_index(drop=True)
    number = np.repeat(townships.index, len(template))
    east, north = townships.column.to_numpy()[number] * SIDE, townships.row.to_numpy()[number] * SIDE
    mid_x, mid_y = (roads.x0 + roads.x1) / 2, (roads.y0 + roads.y1) / 2
    in_town = mid_x.between(*TOWN) & mid_y.between(*TOWN)
    for side, nudge in (("left", 1), ("right", -1)):
        roads[f"esn_{side}"] = (
            101
            + 3 * number
            + np.where(in_town, 0, np.where(mid_y + nudge * np.sign(roads.x1 - roads.x0) > MIDDLE, 1, 2))
        )
    first = roads["first"] + np.where(roads.kind == "route", townships.column.to_numpy()[number] * 1200, 0)
    length = np.hypot(roads.x1 - roads.x0, roads.y1 - roads.y0)
    roads = roads.assign(
        street_id=number * (template.street.max() + 1) + roads.street,
        street=(roads.direction + " " + _names(townships, template, random)[number, roads.name])
        .str.strip()
        .astype("str"),
        community=townships.town.array.take(number),
        in_town=in_town,
        bend=np.where(roads.kind.isin(["town", "highway"]), 0, random.uniform(-0.09, 0.09, len(roads)) * length),
        x0=roads.x0 + east,
        x1=roads.x1 + east,
        y0=roads.y0 + north,
        y1=roads.y1 + north,
        from_left=first + 1,
        to_left=first + roads.step - 1,
        from_right=first,
        to_right=first + roads.step - 2,
        expired=False,
        local_id=roads.index + 1,
    )

    segment, slot = np.nonzero(random.random((len(roads), 2 * _HOUSES_PER_SIDE)) < _OCCUPIED)
    host, left = roads.iloc[segment].reset_index(drop=True), slot % 2 == 1
    fraction = 0.14 + 0.72 * (slot // 2 + random.uniform(0.3, 0.7, len(slot))) / _HOUSES_PER_SIDE
    setback = np.where(
        host.kind.isin(["route", "lane"]), random.uniform(18, 42, len(slot)), random.uniform(11, 15, len(slot))
    ) * np.where(left, 1, -1)
    points = host[["street_id", "street", "community", "in_town"]].assign(
        number=host.from_right + left + 2 * np.round(fraction * (host.step / 2 - 1)).astype(int),
        suffix=np.where(random.random(len(slot)) < 0.01, "A", ""),
        esn=host.esn_left.where(left, host.esn_right),
        segment=segment, fraction=fraction, setback=setback, landmark="", local_id=host.index + 1,
    )  # fmt: skip
    halls = points[points.in_town].drop_duplicates("community")
    points.loc[halls.index, "landmark"] = halls.community.str.title() + " Town Hall"

    ali = (
        points[["street_id", "number", "suffix", "street", "community", "esn"]]
        .iloc[random.integers(0, len(points), len(points))]
        .reset_index(drop=True)
    )
    ali = ali.assign(
        phone=5550000001 + ali.index, service=random.choice(["1", "1", "1", "2", "V"], len(ali)), function="I"
    )
    highways = roads[(roads.kind == "highway") & roads.in_town]
    aliases = pd.DataFrame(
        {
            "local_id": highways.local_id,
            "street_id": highways.street_id,
            "alias": highways.direction + np.where(highways.y0 == highways.y1, " MAIN ST", " BROADWAY"),
        }
    )
    return County(townships, roads, points, ali, _msag(roads), aliases)


def _msag(roads: pd.DataFrame) -> pd.DataFrame:
    same = roads.esn_left == roads.esn_right
    pieces = pd.concat(
        [
            roads[same].assign(low=roads.from_right, high=roads.to_left, parity="B", esn=roads.esn_left),
            roads[~same].assign(low=roads.from_left, high=roads.to_left, parity="O", esn=roads.esn_left),
            roads[~same].assign(low=roads.from_right, high=roads.to_right, parity="E", esn=roads.esn_right),
        ]
    ).dropna(subset="kind")
    rows = (
        pieces.groupby(["street_id", "street", "community", "esn", "parity"])
        .agg({"low": "min", "high": "max"})
        .reset_index()
    )
    return rows.astype({"street_id": int, "esn": int, "low": int, "high": int})


def spelled_out() -> dict[str, str]:
    """Return the long form of each type and directional, by its abbreviation."""
    usps = table("usps")
    return {short.split()[0]: long for long, short in reversed((usps["types"] | usps["directionals"]).items())}
