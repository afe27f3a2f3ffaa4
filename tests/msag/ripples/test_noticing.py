from geocoder.gis.former_names import FormerName
from msag.ripples.noticing import carried_on, renamed_since, roll_of
from parsing.text import BOTH
from tests.counties import gis_of, point, road


def segment(own_id, street, y, left=(1, 99), right=(2, 98), east=200):
    return road(street, left, right, ((0, y), (east, y)), RCL_NGUID=own_id)


def test_a_rename_is_noticed_only_on_the_same_feature_in_the_same_place(tmp_path):
    pairs = [
        (segment("renamed", "OAK ST", 0), segment("renamed", "NEW ST", 3)),
        (segment("split", "ELM ST", 300), segment("split", "HALF ST", 300, (1, 49), (2, 48), east=100)),
        (segment("reused", "ASH ST", 600), segment("reused", "FAR ST", 700)),
        (segment("readdressed", "FIR ST", 900), segment("readdressed", "HIGH ST", 900, (1, 999), (2, 998))),
        (segment("over", "MAIN ST", 1200), segment("under", "MAIN ST", 1200)),
        (segment("under", "HWY 9", 1200), segment("over", "HWY 9", 1200)),
        (segment("twice", "YEW ST", 1500), segment("twice", "ONE ST", 1500)),
        (segment("twice", "YEW ST", 1800), segment("twice", "TWO ST", 1800)),
        (segment("", "BAY ST", 2100), segment("", "NO ID ST", 2100)),
    ]
    houses = [
        (point(5, "OAK ST", Site_NGUID="1"), point(5, "NEW ST", Site_NGUID="1")),
        (point(7, "OAK ST", Site_NGUID="2"), point(107, "NEW ST", (14, 15), Site_NGUID="2")),
    ]
    then, now = (
        gis_of(tmp_path, roads=[each[at] for each in pairs], points=[each[at] for each in houses]) for at in (0, 1)
    )
    assert [(*name[:2], name.low, name.high, name.layer) for name in renamed_since(roll_of(then), now)] == [
        ("OAK ST", "NEW ST", 1, 99, "roads"),
        ("OAK ST", "NEW ST", 2, 98, "roads"),
        ("ELM ST", "HALF ST", 1, 49, "roads"),
        ("ELM ST", "HALF ST", 2, 48, "roads"),
        ("OAK ST", "NEW ST", 5, 5, "points"),
    ]


def test_what_is_renamed_twice_keeps_both_its_earlier_names():
    first = FormerName("OAK ST", "ELM ST", "ADA", "", 1, 99, BOTH, "roads")
    second = FormerName("ELM ST", "ASH ST", "ADA", "", 50, 199, BOTH, "roads")
    assert carried_on([first], [second]) == (first, second, first._replace(street="ASH ST", low=50))
