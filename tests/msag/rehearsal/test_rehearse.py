"""The whole rehearsal against a naive reading of its rules, one record at a time."""

import random

import pytest
import shapely

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.rehearsal.rehearse import rehearse
from tests.counties import area, block, point
from tests.msag.rehearsal.counties import rehearsal_of, said

STREETS = {"OAK ST": -200, "ELM ST": 0, "ASH ST": 200}  # and how far north each runs; ELM ST is on a boundary
TOWNS = ["ADA", "ADA", "BEA"]
ESNS = [str(esn) for esn in range(101, 109)]
SERVICES = ("PSAP", "LAW", "FIRE", "EMS")


def random_county(draw):
    roads = [
        block(street, at, y=y, town=draw.choice(TOWNS), Valid_L=draw.choice("YYN"), Valid_R=draw.choice(["", "N"]))
        for street, y in STREETS.items()
        for at in draw.choices(range(5), k=5)
    ]
    numbers = draw.sample(range(2, 560), 25)

    def address():
        return draw.choice(numbers), draw.choice(list(STREETS)), draw.choice(TOWNS), draw.choice(["", "", "", "A"])

    points = [
        point(number, street, (draw.uniform(0, 900), draw.uniform(-300, 300)), town=town, SUFFIX=suffix)
        for number, street, town, suffix in (address() for _ in range(60))
    ]
    zones = [
        area(at % 4 * 200, at // 4 * 400 - 400, at % 4 * 200 + 200, at // 4 * 400, ESN=esn)
        | {service: draw.choice(["One", "One", "One", "Two"]) for service in SERVICES}
        for at, esn in enumerate(ESNS)
    ]
    return roads, points, zones, [(*address(), draw.choice(ESNS)) for _ in range(400)]


def naive_places(roads, points, number, street, town, suffix):
    fields = ("HOUSE_NUM", "STREET", "COMMUNITY", "SUFFIX")
    found = [each["shape"] for each in points if tuple(map(each.get, fields)) == (number, street, town, suffix)]
    hand, north = ("L", 10) if number % 2 else ("R", -10)
    for each in [] if found else roads:
        low, high = each[f"{hand}_FROM"], each[f"{hand}_TO"]
        if (each["STREET"], each[f"COMM_{hand}"]) == (street, town) and low <= number <= high:
            x, y = each["shape"].coords[0]
            found += [shapely.Point(x + 10 + 180 * (number - low) / (high - low), y + north)] * (
                each[f"Valid_{hand}"] != "N"
            )
    return found


def naive_route(roads, points, zones, *record):
    *address, esn = record
    places = naive_places(roads, points, *address)
    if len(places) != 1:
        return "invalid|none|||||"
    for zone in zones:
        if zone["shape"].contains(places[0]):
            today, agencies = ([each[service] for service in SERVICES] for each in (zones[ESNS.index(esn)], zone))
            return "|".join(["valid", "same" if agencies == today else "changed", zone["ESN"], *agencies])
    return "valid|none|||||"


@pytest.mark.parametrize("seed", range(2))
def test_the_rehearsal_agrees_with_a_naive_reading(tmp_path, seed):
    roads, points, zones, records = random_county(random.Random(seed))
    ali = [f"{number},{street},{town},{esn},{suffix}" for number, street, town, suffix, esn in records]
    own_layers = {name.lower(): [{"NAME": each[name], "shape": each["shape"]} for each in zones] for name in SERVICES}
    bare = [{"ESN": each["ESN"], "shape": each["shape"]} for each in zones]
    polygons = own_layers | {"esn_zones": bare} if seed % 2 else {"esn_zones": zones}
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, points=points, **polygons)
    expected = [naive_route(roads, points, zones, *record) for record in records]
    assert said(rehearsal, "validation", "route", "located_esn", "psap", "law", "fire", "ems") == expected
    assert set(rehearsal.routes.verdict) == {"same", "changed", "no_route", "invalid"}


def test_the_sample_county_has_changed_routes_to_see(sample):
    rehearsal = rehearse(read_snapshot(Inputs(gis=GisFiles(gis=(sample.gis,)), ali=(sample.ali,), msag=(sample.msag,))))
    changed = rehearsal.routes.verdict == "changed"
    assert set(rehearsal.dispatches["law"].today[changed]) == {"Larkin County Sheriff"}
    assert rehearsal.dispatches["law"].agency[changed].str.endswith(" Police").all()
    assert sum(rehearsal.counts.values()) == len(rehearsal.records)
