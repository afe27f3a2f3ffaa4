from itertools import permutations

import pytest
import shapely

from tests.counties import area, block, gis_of, point, road
from tests.msag.checks.planted import EAST, OAK, WEST, checked, nena, oklahoma, outcome

TWINS = [point(5, "OAK ST", (10, 15)), point(5, "OAK ST", (390, 15))]
LOOP = road("OAK ST", (101, 199), (100, 198), ((0, 0), (100, 80), (200, 0)), ONEWAY="FT")
STRAY = [point(number, "OAK ST") for number in (1, 13, 37, 49, 61)] + [
    point(25, "OAK ST", (195, 15), UNIT=unit) for unit in "AB"
]
# Counties in which the file's order decides which feature a finding names. check, profile, layers, findings
ORDER_MATTERS = {
    "three at one address": ("duplicate_address", None, {"points": [*TWINS, point(5, "OAK ST", (99, 9))]}, 2),
    "three with one ID": ("unique_id", None, {"roads": [each | {"ID": "7"} for each in OAK]}, 2),
    "one ID in two layers": (
        "unique_id",
        None,
        {"roads": [each | {"ID": "7@x"} for each in OAK[:2]], "points": [each | {"ID": "7@x"} for each in TWINS]},
        3,
    ),
    "short of a node": ("not_snapped", None, {"roads": [*OAK[:2], road("ELM ST", line=((200, 1), (200, 90)))]}, 1),
    "short of each other": ("not_snapped", None, {"roads": [OAK[0], road("ELM ST", line=((201, 0), (300, 0)))]}, 1),
    "stacked dead end": (
        "dangle",
        "oklahoma",
        {"roads": [oklahoma(), oklahoma(NGUID_RDCL="R2", shape=shapely.LineString([(200, 0), (0, 0)]))]},
        1,
    ),
    "meeting at both ends": ("one_way", None, {"roads": [OAK[0] | {"ONEWAY": "FT"}, LOOP]}, 2),
    "long confusable streets": (
        "confusable_names",
        "oklahoma",
        {"roads": [block("OKE ST", 5), block("OAK DR", 7), *OAK]},
        1,
    ),
    "stray units": ("fishbones_cross", None, {"roads": OAK, "points": STRAY}, 1),
    "two gaps": (
        "boundary_gap",
        None,
        {"roads": OAK, "fire": [WEST, area(205, -500, 400, 500), area(405, -500, 900, 500)]},
        2,
    ),
}


def keys(gis, code):
    return checked(gis, code).findings.key.tolist()


@pytest.mark.parametrize("case", ORDER_MATTERS)
def test_keys_do_not_depend_on_which_feature_comes_first(tmp_path, case):
    code, profile, layers, count = ORDER_MATTERS[case]
    forwards = keys(gis_of(tmp_path, profile, **layers), code)
    backwards = keys(gis_of(tmp_path, profile, **{kind: rows[::-1] for kind, rows in layers.items()}), code)
    assert len(set(forwards)) == count
    assert sorted(backwards) == sorted(forwards)


def test_keys_never_change_because_projects_store_them(tmp_path):
    roads = [road("OAK ST", (99, 1), ID="A"), road("OAK ST", (1, 9), (0, 0), ID="B")]
    gis = gis_of(tmp_path, roads=roads, points=TWINS, fire=[WEST, area(205, -500, 900, 500)])
    report = checked(gis, "required_layer", "duplicate_address", "range_overlap", "boundary_gap", "from_above_to")
    assert dict(zip(report.findings.check, report.findings.key, strict=True)) == {
        "required_layer": "check:099c997c44a8ec65",
        "duplicate_address": "check:0b0608a8b9224ad7",
        "range_overlap": "check:69413c820b1420cc",
        "boundary_gap": "check:464dd31b5bca9115",
        "from_above_to": "check:defd89908ef6e8e9",
    }


def test_excepting_a_point_does_not_except_its_duplicate_380_m_away(tmp_path):
    layers = {"roads": OAK, "zones": [WEST | {"ESN": "201"}, EAST | {"ESN": "202"}]}
    near, _ = keys(gis_of(tmp_path, points=TWINS, **layers), "point_zone")
    for points, still_found in ((TWINS, "2"), (TWINS[::-1], "1")):
        gis = gis_of(tmp_path, points=points, **layers)
        assert outcome(gis, "point_zone", exceptions={near: "Checked"}) == ("failed", [still_found])


def test_an_excepted_pair_is_that_pair_in_any_order(tmp_path):
    roads = [road("OAK ST", left, (0, 0), ID=name) for name, left in (("A", (1, 11)), ("B", (11, 21)), ("C", (21, 31)))]
    a_with_b, _ = keys(gis_of(tmp_path, roads=roads), "range_overlap")
    for order in list(permutations(roads))[1::2]:
        (left,) = checked(
            gis_of(tmp_path, roads=order), "range_overlap", exceptions={a_with_b: "x"}
        ).findings.itertuples()
        assert {left.feature_id, left.other_id} == {"B", "C"}


def test_each_field_of_a_feature_has_its_own_key(tmp_path):
    assert len(set(keys(gis_of(tmp_path, roads=[nena(County_L="", County_R="")]), "mandatory_value"))) == 2


def test_a_whole_layers_key_outlasts_its_count_and_its_example(tmp_path):
    every = [nena(St_PosTyp="St")] * 12
    most = [nena(St_PosTyp="Street"), *[nena(St_PosTyp="Rd")] * 20]
    (key,) = keys(gis_of(tmp_path, roads=every), "domain")
    assert keys(gis_of(tmp_path, roads=most), "domain") == [key]
