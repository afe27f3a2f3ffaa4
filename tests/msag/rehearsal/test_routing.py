import pytest

from tests.counties import area, block, point, road, write_lines
from tests.msag.rehearsal.counties import everywhere, named, rehearsal_of, said, strip

OAK = [block("OAK ST", number) for number in range(8)]


def zones(*fields):
    """ESN 101 over block 0, 102 over block 1, and so on."""
    return [strip(200 * at, 200 * at + 200, ESN=str(101 + at), **each) for at, each in enumerate(fields)]


def test_each_change_of_agency_has_its_cause_and_a_wrong_esn_alone_is_none(tmp_path):
    layers = {
        "psap": named((0, 200, "North 911"), (200, 400, "South 911"), (400, 1600, "NORTH 911")),
        "law": named((0, 400, "Sheriff"), (400, 600, "Police"), (600, 1000, "Sheriff"), (1000, 1200, "Police")),
        "fire": named((0, 600, "Ada"), (600, 800, "Bea"), (800, 1000, "Ada"), (1000, 1200, "Bea"), (1200, 1600, "Ada")),
        "ems": named((0, 800, "Medic"), (800, 1000, "Rescue"), (1000, 1600, "Medic")),
    }
    layers["law"] += named((1200, 1400, "Sheriff"))
    ali = [f"{100 * number + 51},OAK ST" for number in range(9)]
    rehearsal = rehearsal_of(tmp_path, ali, roads=[*OAK, block("OAK ST", 8)], esn_zones=zones(*[{}] * 8), **layers)
    assert said(rehearsal, "route", "cause", "located_esn", "psap", "law", "fire", "ems") == [
        "same|as_today|101|North 911|Sheriff|Ada|Medic",
        "changed|other_psap|102|South 911|Sheriff|Ada|Medic",
        "changed|other_law|103|North 911|Police|Ada|Medic",
        "changed|other_fire|104|North 911|Sheriff|Bea|Medic",
        "changed|other_ems|105|North 911|Sheriff|Ada|Rescue",
        "changed|other_responders|106|North 911|Police|Bea|Medic",
        "same|harmless_esn|107|North 911|Sheriff|Ada|Medic",
        "none|no_responder|108|North 911||Ada|Medic",
        "none|outside|||||",
    ]
    assert said(rehearsal, "explanation")[5] == (
        "Law changes from Sheriff to Police. Fire changes from Ada to Bea. "
        "Its ESN is 101, and it lies in the area of ESN 106."
    )


def test_a_road_along_a_boundary_routes_each_side_its_own_way(tmp_path):
    """The boundary is drawn ten feet off the centerline, and the second segment runs the other way."""
    roads = [block("OAK ST", 0), road("OAK ST", (198, 100), (199, 101), ((400, 0), (200, 0)))]
    areas = [area(0, 3, 400, 300, ESN="101", FIRE="North"), area(0, -300, 400, 3, ESN="102", FIRE="South")]
    ali = ["1,OAK ST", "2,OAK ST", "98,OAK ST,ADA,102", "199,OAK ST", "150,OAK ST,ADA,102"]
    assert said(rehearsal_of(tmp_path, ali, roads=roads, esn_zones=areas), "cause", "fire") == [
        *("as_today|North", "other_fire|South", "as_today|South", "as_today|North", "as_today|South")
    ]


def test_only_an_interpolated_place_can_be_too_near_a_boundary(tmp_path):
    areas = [
        area(0, -20, 100, 300, ESN="101"),
        area(100, -300, 200, 300, ESN="102"),
        area(0, -300, 100, -20, ESN="103"),
    ]
    ali = ["5,OAK ST", "45,OAK ST", "55,OAK ST", "95,OAK ST", "49,OAK ST", "6,OAK ST"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=OAK[:1], points=[point(49, "OAK ST")], esn_zones=areas)
    assert said(rehearsal, "route", "verdict", "cause") == [
        "same|same|as_today",
        "same|cannot_tell|near_boundary",
        "changed|cannot_tell|near_boundary",
        "changed|changed|other_esn_area",
        "same|same|as_today",
        "same|cannot_tell|near_boundary",
    ]


def test_what_an_esn_gives_today_cannot_always_be_told(tmp_path):
    fire = named((0, 140, "Ada"), (140, 404, "Bea"), (404, 600, "Cy"), (500, 600, "Dee"))
    expected = {
        "11,OAK ST,ADA,101": "same|cannot_tell|esn_spans",
        "95,OAK ST,ADA,101": "changed|cannot_tell|esn_spans",
        "221,OAK ST,ADA,101": "changed|changed|other_fire",
        "151,OAK ST,ADA,102": "same|same|as_today",
        "151,OAK ST,ADA,909": "changed|cannot_tell|esn_unmapped",
        "151,OAK ST,ADA,": "changed|cannot_tell|no_esn",
        "151,OAK ST,ADA,000": "changed|cannot_tell|no_esn",
        "281,OAK ST,ADA,103": "same|cannot_tell|overlap",
    }
    rehearsal = rehearsal_of(
        tmp_path, list(expected), roads=OAK, esn_zones=zones({}, {}, {}), **everywhere() | {"fire": fire}
    )
    assert said(rehearsal, "route", "verdict", "cause") == list(expected.values())


def test_a_sliver_does_not_divide_an_esn_and_a_house_in_it_changes(tmp_path):
    layers = everywhere() | {"fire": named((0, 196, "Ada"), (196, 400, "Bea"))}
    points = [point(5, "OAK ST"), point(99, "OAK ST")]
    rehearsal = rehearsal_of(tmp_path, ["5,OAK ST", "99,OAK ST"], points=points, esn_zones=zones({}), **layers)
    assert said(rehearsal, "cause", "fire_today", "fire") == ["as_today|Ada|Ada", "other_fire|Ada|Bea"]


def test_a_record_without_an_esn_takes_the_msags_unless_its_rows_disagree(tmp_path):
    msag = ["OAK ST,1,99,B", "OAK ST,100,199,O", "OAK ST,150,199,B,ADA,102"]
    ali = ["5,OAK ST,ADA,", "121,OAK ST,ADA,", "161,OAK ST,ADA,", "121,OAK ST,ADA,102"]
    rehearsal = rehearsal_of(tmp_path, ali, msag, roads=OAK, esn_zones=zones({}, {}))
    assert said(rehearsal, "esn", "esn_from", "cause") == [
        *("101|msag|as_today", "101|msag|other_esn_area", "||no_esn", "102|ali|as_today")
    ]


@pytest.mark.parametrize(
    ("fire", "expected"),
    [
        ([(0, 400, "ada fd"), (400, 600, "Bea FD")], ["as_today", "other_fire", "as_today"]),
        ([(0, 200, "Station 1"), (200, 600, "Station 2")], ["as_today", "as_today", "as_today"]),
        ([(0, 200, ""), (200, 400, ""), (400, 600, "")], ["as_today", "as_today", "as_today"]),
        ([(0, 600, "Station 2")], ["agency_unmatched", "as_today", "as_today"]),
    ],
    ids=["alike", "other names", "no names", "one for two"],
)
def test_an_esn_area_that_names_its_agency_is_believed(tmp_path, fire, expected):
    areas = zones({"FIRE": "Ada FD"}, {"FIRE": "Bea FD"}, {"FIRE": "Bea FD"})
    ali = ["51,OAK ST", "151,OAK ST,ADA,102", "251,OAK ST,ADA,103"]
    assert rehearsal_of(tmp_path, ali, roads=OAK, esn_zones=areas, fire=named(*fire)).routes.cause.tolist() == expected


def test_another_esn_is_not_called_harmless_while_an_agency_is_unknown(tmp_path):
    whole = {"PSAP": "911", "LAW": "Sheriff", "FIRE": "Ada", "EMS": "Medic"}
    ali = ["51,OAK ST", "151,OAK ST", "251,OAK ST", "251,OAK ST,ADA,103"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=OAK, esn_zones=zones(whole, whole, whole | {"EMS": ""}))
    assert said(rehearsal, "route", "cause") == [
        "same|as_today",
        "same|harmless_esn",
        "same|agencies_unknown",
        "same|as_today",
    ]


def test_an_areas_own_esn_before_a_name_does_not_make_another_agency(tmp_path):
    areas = zones({"FIRE": "101-ADA FD"}, {"FIRE": "102 - Ada FD"}, {"FIRE": "700-ADA FD"})
    rehearsal = rehearsal_of(tmp_path, ["151,OAK ST", "251,OAK ST"], roads=OAK, esn_zones=areas)
    assert said(rehearsal, "route", "fire") == ["same|102 - Ada FD", "changed|700-ADA FD"]


def test_without_esn_areas_an_esn_is_where_its_roads_are(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 1, esn="102"), *(block("OAK ST", at, esn="103") for at in (2, 3))]
    layers = everywhere() | {"law": named((0, 200, "Police"), (200, 600, "Sheriff"), (600, 800, "Marshal"))}
    ali = ["51,OAK ST", "151,OAK ST", "251,OAK ST,ADA,102", "251,OAK ST,ADA,103"]
    assert said(rehearsal_of(tmp_path, ali, roads=roads, **layers), "cause", "located_esn") == [
        *("as_today|101", "other_law|102", "harmless_esn|103", "esn_spans|103")
    ]


def test_a_retired_polygon_routes_nothing_and_a_feature_without_geometry_has_no_route(tmp_path):
    psap = [strip(0, 200, NAME="Old", STATUS="RETIRED"), strip(0, 200, NAME="New", STATUS="")]
    roads = [OAK[0], road("ELM ST", line=None)]
    rehearsal = rehearsal_of(tmp_path, ["51,OAK ST", "5,ELM ST"], roads=roads, psap=psap)
    assert said(rehearsal, "validation", "route", "cause", "psap") == [
        "valid|same|as_today|New",
        "valid|none|no_place|",
    ]


def test_shells_and_deletes_are_skipped_and_without_polygons_nothing_is_routed(tmp_path):
    lines = ["I,1,OAK ST,WRLS", "I,1,VOIP CALLER,VOIP", "D,1,OAK ST,RESD", "I,1,OAK ST,VOIP"]
    ali = write_lines(tmp_path / "ali.csv", "FUNCTION_CODE,NUMBER,STREET,COS", *lines)
    assert said(rehearsal_of(tmp_path, ali, roads=OAK), "row", "validation", "route", "verdict", "cause") == [
        "1|skipped|none|skipped|wireless",
        "2|skipped|none|skipped|placeholder",
        "3|skipped|none|skipped|delete",
        "4|valid|none|cannot_tell|no_boundaries",
    ]
