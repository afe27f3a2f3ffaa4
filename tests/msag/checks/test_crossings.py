import pytest
import shapely

from msag.checks.codes import Fault
from tests.counties import gis_of, metres, road
from tests.msag.checks.planted import checked, messages

ACROSS = ((80, -200), (80, 200))
UP_TO = ((80, 200), (80, 0))
UNRANGED = {"left": (0, 0), "right": (0, 0)}


def found(folder, *others, **of_oak):
    report = checked(gis_of(folder, roads=[road("OAK ST", **of_oak), *others]), "intersection_split")
    return report, list(zip(report.findings.fault, report.findings.feature_id, strict=True))


def test_each_road_of_a_crossing_is_found_at_the_very_place(tmp_path):
    report, faults = found(tmp_path, road("ELM ST", line=ACROSS))
    assert faults == [(Fault.CROSSING_NOT_SPLIT, "1"), (Fault.CROSSING_NOT_SPLIT, "2")]
    x, y = metres(*report.gis.ground.degrees(report.findings.x.tolist(), report.findings.y.tolist()))
    assert [*x, *y] == pytest.approx([80, 80, 0, 0], abs=0.001)


def test_only_the_road_that_runs_on_needs_the_split_and_only_once(tmp_path):
    halves = [road("ELM ST", line=UP_TO), road("ELM ST", line=((80, 0), (80, -200)))]
    assert (
        found(tmp_path, *halves, road("ASH ST", line=((150, 0), (150, 90))))[1] == [(Fault.CROSSING_NOT_SPLIT, "1")] * 2
    )


def test_every_name_on_a_stacked_road_is_split(tmp_path):
    _, faults = found(tmp_path, road("HWY 9"), road("ELM ST", line=UP_TO))
    assert faults == [(Fault.CROSSING_NOT_SPLIT, "1"), (Fault.CROSSING_NOT_SPLIT, "2")]


@pytest.mark.parametrize(
    "other",
    [
        road("ELM ST", line=ACROSS, F_ELEV=1, T_ELEV=1),
        road("ELM ST", line=ACROSS, FromLevel="0 LEVEL OVERPASS", ToLevel="1 LEVEL OVERPASS"),
        road("ELM ST", line=UP_TO, F_ELEV=0, T_ELEV=-1),
        road("ELM ST", line=ACROSS, CFCC="A49"),
        road("ELM ST", line=ACROSS, Tunnel="Yes"),
        road("ELM ST", line=ACROSS, RoadClass="Ramp"),
        road("VETERANS BRG", line=ACROSS),
        road("ELM WALK", line=UP_TO, RoadClass="Walkway", **UNRANGED),
        road("", line=UP_TO, **UNRANGED),
        road("ELM ST", line=ACROSS, STATUS="Proposed"),
        road("ELM ST", line=((80, 200), (80, -1))),
        road("ELM ST", line=((0, 0), (2, -1), (4, 1), (4, 200))),
    ],
)
def test_what_needs_no_split_is_left_alone(tmp_path, other):
    assert found(tmp_path, other)[1] == []


@pytest.mark.parametrize(
    "other",
    [road("EXIT 4 RAMP", line=UP_TO), road("MILL BRIDGE RD", line=UP_TO, RoadClass="Parking Lot")],
    ids=["a ramp that ends on it", "a lot with addresses"],
)
def test_a_road_of_any_kind_that_ends_on_another_joins_it(tmp_path, other):
    assert found(tmp_path, other)[1] == [(Fault.CROSSING_NOT_SPLIT, "1")]


@pytest.mark.parametrize(
    "others",
    [
        [road("I-40", line=ACROSS)],
        [road("HWY 9", line=ACROSS, RoadClass="Primary")],
        [road("ELM ST", line=((80, -40), (80, 200))), road("OAK ST", line=((80, -40), (200, 0)))],
    ],
    ids=["by name", "by class", "by its ramp"],
)
def test_a_likely_overpass_without_levels_is_only_in_doubt(tmp_path, others):
    report, faults = found(tmp_path, *others)
    assert [fault for fault, _ in faults] == [Fault.CROSSING_IN_DOUBT]
    assert report.findings.severity.tolist() == ["advice"]


@pytest.mark.parametrize(
    ("line", "sentence"),
    [
        (((199, 90), (199, 0)), "OAK ST meets ELM ST (2) 3.3 ft from a node. Bring them both to that node."),
        (((150, 0), (400, 0)), "OAK ST and ELM ST (2) are drawn over each other here."),
    ],
)
def test_what_a_split_would_not_mend_is_another_fault(tmp_path, line, sentence):
    assert messages(found(tmp_path, road("ELM ST", line=line))[0]) == [sentence]


def test_a_line_in_parts_ends_where_any_part_does(tmp_path):
    circle = [(80, 90), (90, 100), (70, 100), (80, 90)]
    court = road("ELM CT", line=shapely.MultiLineString([circle, [(80, 0), (80, 90)]]))
    halves = [road("OAK ST", line=((0, 0), (80, 0))), road("OAK ST", line=((80, 0), (200, 0)))]
    assert checked(gis_of(tmp_path, roads=[court, *halves]), "intersection_split").findings.empty
