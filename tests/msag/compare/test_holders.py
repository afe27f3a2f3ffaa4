import numpy as np

from msag.compare.holders import deciding_holders
from tests.counties import gis_of, point, road


def test_the_nearest_of_many_holders_is_found_without_trying_them_all(tmp_path):
    """Each range lies within the last, so no two are alike."""
    roads = [
        road("LONG RD", (0, 0), (2 + 2 * at, 900 - 2 * at), ((100 * at, 0), (100 * at + 100, 0))) for at in range(200)
    ]
    chance = np.random.default_rng(1)
    numbers, places = 2 * chance.integers(1, 450, 300), chance.uniform(0, 20_000, 300)
    points = [point(int(number), "LONG RD", (x, -15)) for number, x in zip(numbers, places, strict=True)]
    gis = gis_of(tmp_path, roads=roads, points=points)
    record, side = deciding_holders(gis.point_records, gis.road_index, lines=gis.centerlines)

    last_holder = np.minimum(np.minimum(numbers - 2, 900 - numbers) // 2, 199)
    nearest = np.minimum(places // 100, last_holder)
    segment = gis.sides.segment.to_numpy()[side]
    assert set(enumerate(nearest)) <= set(zip(record, segment, strict=True))
    assert (segment <= last_holder[record]).all()
    assert len(record) < 10 * len(points) < len(gis.road_index.holders(gis.point_records)[0]) / 5


def test_one_holder_of_each_kind_stands_for_the_rest(tmp_path):
    gis = gis_of(tmp_path, roads=[road("OAK ST")] * 30, points=[point(5, "OAK ST"), point(505, "OAK ST")])
    kinds = gis.sides.segment.to_numpy() % 3
    record, side = deciding_holders(gis.point_records, gis.road_index, kinds=kinds)
    assert (record.tolist(), sorted(kinds[side])) == ([0, 0, 0], [0, 1, 2])
