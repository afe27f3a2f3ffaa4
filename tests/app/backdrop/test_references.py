import numpy as np
import pytest
import shapely

from app.backdrop import references
from app.backdrop.frames import Frame
from app.backdrop.references import Reference
from geocoder.network.ground import Ground
from parsing.errors import InputError
from tests.counties import area, write_layer, write_lines

FRAME = Frame(Ground(-88.3, 36.3), 0, 100, 1.0, 100, 100)


def layer(tmp_path, *rows):
    return Reference(write_layer(tmp_path / "layer.gpkg", "layer", list(rows), crs="EPSG:2274"))


def test_parcels_in_view_are_outlined_and_labeled_in_the_part_that_is_seen(tmp_path):
    parcels = layer(
        tmp_path,
        area(10, 10, 50, 50, OWNER="A", PARCEL_ID="012"),
        area(60, 10, 900, 50, OWNER="B", PARCEL_ID="013"),
        area(10, 60, 15, 65, OWNER="C", PARCEL_ID="too small"),
        area(500, 500, 600, 600, OWNER="D", PARCEL_ID="out of view"),
    )
    sketch = parcels.sketch(FRAME, parcels.likely_label())
    assert [(text, round(x), round(y)) for text, x, y in sketch.labels] == [("012", 30, 30), ("013", 80, 30)]
    assert np.hypot(*(sketch.lines[:, :2] - sketch.lines[:, 2:]).T).sum() == pytest.approx(160 + 120 + 20, abs=0.1)


def test_points_are_dots_and_an_owner_is_never_the_label_unasked(tmp_path):
    hydrants = layer(tmp_path, {"OWNER_NAME": "A", "shape": shapely.Point(20, 30)})
    assert hydrants.likely_label() == ""
    sketch = hydrants.sketch(FRAME, "OWNER_NAME")
    assert sketch.dots.round().tolist() == [[20, 30]]
    assert [text for text, _, _ in sketch.labels] == ["A"]
    assert hydrants.sketch(FRAME, "a field that is gone").labels == []


def test_a_crossed_outline_and_a_missing_one_do_not_stop_the_rest(tmp_path):
    bow_tie = shapely.Polygon([(10, 10), (90, 90), (90, 10), (10, 90)])
    sketch = layer(tmp_path, {"PIN": 1, "shape": None}, {"PIN": 2, "shape": bow_tie}).sketch(FRAME, "PIN")
    assert (len(sketch.lines), [text for text, _, _ in sketch.labels]) == (4, ["2"])


def test_too_many_features_wait_for_a_closer_view(tmp_path, monkeypatch):
    monkeypatch.setattr(references, "MOST_FEATURES", 1)
    parcels = layer(tmp_path, area(10, 10, 20, 20, PIN=1), area(60, 10, 70, 20, PIN=2))
    assert parcels.sketch(FRAME, "") is None
    assert len(parcels.sketch(FRAME._replace(width=50), "").lines) == 4


def test_a_table_is_no_reference_layer_since_it_could_name_subscribers(tmp_path):
    path = write_lines(tmp_path / "list.csv", "NUMBER,STREET,LONGITUDE,LATITUDE", "5,OAK ST,-88.3,36.3")
    with pytest.raises(InputError, match=r"list\.csv holds no layer to draw"):
        Reference(path)


def clicked(x, y):
    return FRAME._replace(west=x - 8, north=y + 8, width=16, height=16)


def test_a_click_tells_the_label_and_plain_fields_of_the_feature_under_it(tmp_path):
    parcels = layer(
        tmp_path,
        area(10, 10, 50, 50, OBJECTID=1, ACRES=2, ZONING="Farm", PIN="12-7"),
        area(50, 10, 90, 50, OBJECTID=2, ACRES=3, ZONING="", PIN="12-8"),
    )
    assert list(parcels.facts_at(clicked(48, 30), "PIN").items()) == [
        ("PIN", "12-7"),
        ("ACRES", "2"),
        ("ZONING", "Farm"),
    ]
    assert parcels.facts_at(clicked(52, 30), "") == {"PIN": "12-8", "ACRES": "3"}
    assert parcels.facts_at(clicked(30, 80), "PIN") == {}


@pytest.mark.parametrize("header", ["OWNER_NAME", "own1", "NAME", "Taxpayer", "GRANTEE", "MAIL_ADDR", "PHONE"])
def test_a_click_tells_nothing_of_a_person_though_it_be_the_label(tmp_path, header):
    parcels = layer(tmp_path, area(10, 10, 50, 50, PIN="12-7", LINE1="SMITH JO", **{header: "731"}))
    assert parcels.facts_at(clicked(30, 30), header) == {"PIN": "12-7"}


def test_a_name_labels_a_lake_but_not_a_parcel(tmp_path):
    shape = [area(10, 10, 50, 50, NAME="Jones")]
    lakes, parcels = (Reference(write_layer(tmp_path / f"{each}.gpkg", each, shape)) for each in ("lakes", "parcels"))
    assert (lakes.likely_label(), parcels.likely_label()) == ("NAME", "")


def test_a_label_keeps_to_the_part_in_sight(tmp_path):
    sketch = layer(tmp_path, area(10, 10, 900, 50, PIN=1)).sketch(FRAME, "PIN", sight=FRAME._replace(width=50))
    assert [(round(x), round(y)) for _, x, y in sketch.labels] == [(30, 30)]
