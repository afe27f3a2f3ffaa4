import numpy as np
import pytest
import shapely

from geocoder.network import ground


@pytest.mark.parametrize("crowd", [2, 256])
def test_the_nearest_line_in_reach_is_found_alone_or_in_a_crowd(monkeypatch, crowd):
    monkeypatch.setattr(ground, "_CROWD", crowd)
    chance = np.random.default_rng(1)
    lines = shapely.linestrings(chance.uniform(-900, 900, (60, 1, 2)) + chance.uniform(-80, 80, (60, 3, 2)))
    line_groups, groups = chance.integers(0, 3, 60), chance.integers(-1, 4, 300)
    x, y = chance.uniform(-900, 900, (2, 300))
    reach = chance.uniform(0, 300, 300)
    found, _ = ground.Centerlines(lines).nearest(x, y, reach, groups, np.arange(60), line_groups)
    distances = shapely.distance(shapely.points(x, y)[:, None], lines)
    distances[(groups[:, None] != line_groups) | (distances > reach[:, None])] = np.inf
    expected = np.where(np.isfinite(distances).any(axis=1), distances.argmin(axis=1), -1)
    assert (expected >= 0).sum() > 30 and found.tolist() == expected.tolist()
