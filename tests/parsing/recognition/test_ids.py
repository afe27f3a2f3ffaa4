import pytest

from parsing.recognition.columns import Reason
from tests.counties import block, gis_of
from tests.parsing.recognition.tables import chosen

ROADS = {"STREET": "OAK ST|OAK ST|ELM ST", "L_FROM": "1|101|1", "L_TO": "99|199|99"}
POINTS = {"HOUSE_NUM": "5|7|9", "STREET": "OAK ST|OAK ST|ELM ST"}


@pytest.mark.parametrize(
    ("kind", "columns", "expected"),
    [
        ("roads", {"SEG_ID": "410|87|9"}, "SEG_ID"),
        ("roads", {"OBJECTID": "1|2|3", "RD_ID": "410|87|9"}, "RD_ID"),
        ("roads", {"STREET_ID": "4|4|9"}, None),
        ("roads", {"SEG_ID": "410|87|9", "NGUID": "a@x|b@x|c@x"}, "NGUID"),
        ("roads", {"SEG_ID": "1|2|3", "GlobalID": "{A1}|{B2}|{C3}"}, "GlobalID"),
        ("roads", {"SEG_ID": "1|2|4", "GlobalID": "{A1}|{B2}|{C3}"}, "GlobalID"),
        ("points", {"ADD_ID": "A-9|A-3|A-4"}, "ADD_ID"),
        ("points", {"SEG_ID": "410|87|9", "ADD_ID": "A-9|A-3|A-4"}, "ADD_ID"),
        ("points", {"ID": "1|2|3", "ADD_ID": "19|13|14"}, "ADD_ID"),
    ],
)
def test_a_layers_id_is_its_own_unique_column(kind, columns, expected):
    found = chosen(kind, **(ROADS if kind == "roads" else POINTS), **columns)
    assert found.chosen.get("id") == expected


def test_the_users_choice_of_id_stands():
    assert chosen("roads", {"id": "TAG"}, **ROADS, SEG_ID="410|87|9", TAG="a|b|c").chosen["id"] == "TAG"


@pytest.mark.parametrize(
    ("ids", "reason", "lasting"), [((2, 1, 3), Reason.COUNTER, [""] * 3), ((2, 1, 4), Reason.NAME, ["2", "1", "4"])]
)
def test_an_id_that_only_counts_the_rows_is_shown_but_not_trusted_to_last(tmp_path, ids, reason, lasting):
    layer = gis_of(tmp_path, roads=[block("OAK ST", at, SEG_ID=each) for at, each in enumerate(ids)]).layers["roads"]
    assert layer.features.id.tolist() == list(map(str, ids))
    assert (layer.columns.reasons["id"], layer.features.own_id.tolist()) == (reason, lasting)
