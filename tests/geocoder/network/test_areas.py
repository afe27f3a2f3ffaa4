import numpy as np
import shapely
from numpy import array, nan

from geocoder.network.areas import Areas


def test_a_place_is_in_the_first_area_that_holds_or_touches_it():
    triangle = shapely.Polygon([(5, 0), (30, 0), (30, 25)])
    areas = Areas(array([None, shapely.box(0, 0, 10, 10), triangle]))
    x = array([25, 8, 10, 12, 99, nan])
    y = array([5, 1, 10, 20, 5, nan])
    assert areas.containing(x, y).tolist() == [2, 1, 1, -1, -1, -1]
    assert areas.containing(array([]), array([])).tolist() == []


def test_the_last_area_may_be_a_copy_of_the_first():
    square = shapely.box(0, 0, 10, 10)
    areas = Areas(array([square, None, shapely.box(5, 0, 20, 10), square, None]))
    first, last = areas.first_and_last(array([1.0, 7, 15, 30]), np.ones(4))
    assert first.tolist() == [0, 0, 2, -1]
    assert last.tolist() == [3, 3, 2, -1]


def test_many_places_get_what_trying_every_area_gives():
    random = np.random.default_rng(1)
    x, y = random.integers(0, 60, (2, 5000)).astype(float)  # whole numbers, so that many lie on an edge
    x[::50] = y[::70] = nan
    shapes = shapely.buffer(shapely.points(random.integers(0, 60, (40, 2))), random.integers(1, 15, 40), quad_segs=1)
    holds = shapely.intersects_xy(shapes[:, None], x, y)
    first, last = Areas(shapes).first_and_last(x, y)
    assert (first == np.where(holds.any(axis=0), holds.argmax(axis=0), -1)).all()
    assert (last == np.where(holds, np.arange(40)[:, None], -1).max(axis=0)).all()


def test_a_grid_spares_most_places_and_changes_nothing(monkeypatch):
    random = np.random.default_rng(1)
    x, y = random.integers(-50, 450, (2, 40_000)).astype(float)
    x[::50] = y[::70] = nan
    rounds = shapely.buffer(shapely.points(random.integers(0, 400, (12, 2))), random.integers(1, 90, 12), quad_segs=2)
    ring = shapely.box(0, 0, 400, 400) - shapely.box(100, 100, 300, 301)
    bow_tie = shapely.Polygon([(0, 0), (300, 300), (300, 0), (0, 300)])
    shapes = array([*rounds[:9], None, shapely.union_all(rounds[9:]), bow_tie, ring, shapely.Polygon(), rounds[0]])
    holds = shapely.intersects_xy(shapes[:, None], x, y)
    monkeypatch.setattr("geocoder.network.areas._PAIRS_AT_ONCE", 100)
    first, last = Areas(shapes).first_and_last(x, y)
    assert len(Areas(shapes)._grid(len(x)).stand_ins(x, y)[0]) < len(x) / 2
    assert (first == np.where(holds.any(axis=0), holds.argmax(axis=0), -1)).all()
    assert (last == np.where(holds, np.arange(len(shapes))[:, None], -1).max(axis=0)).all()
