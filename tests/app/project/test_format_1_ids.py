import pytest

from app.project.format_1_ids import released_ids
from tests.counties import gis_of, point


@pytest.mark.parametrize(
    ("columns", "released"),
    [({}, ["1", "2"]), ({"ID": ("8", "8")}, ["8", "8"]), ({"SEG_ID": ("40", "41")}, ["40", "41"])],
)
def test_a_feature_whose_id_is_now_recognized_is_still_known_as_the_release_knew_it(tmp_path, columns, released):
    fields = {"ADD_ID": ("A-9", "A-3"), **columns}
    points = [point(5 + at, "OAK ST", **{name: each[at] for name, each in fields.items()}) for at in range(2)]
    gis = gis_of(tmp_path, points=points)
    assert gis.layers["points"].features.own_id.tolist() == ["A-9", "A-3"]
    assert released_ids(gis, "points").tolist() == released
