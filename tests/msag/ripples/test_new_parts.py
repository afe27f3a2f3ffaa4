import pytest

from app.project.store import Project
from app.session import sending
from msag.changes.new_ids import segment_ids
from msag.checks.catalogue import CHECKS
from msag.checks.report import run_checks
from msag.repairs.certain import repairs_of
from msag.reports.order_notes import order_note
from msag.reports.repairs import as_one
from msag.ripples.renaming import rename_street
from msag.ripples.rezoning import follow_boundaries
from msag.ripples.stacking import on_top_of
from tests.counties import area, point, road, write_layer
from tests.msag.ripples.afterwards import county
from tests.msag.ripples.desk import Desk, after

ROADS = [
    road("OAK ST", ID="RD_1"),
    road("ELM ST", line=((100, 0), (100, 300)), ID="RD_2"),
    road("ASH ST", line=((0, 600), (200, 600)), ID="RD_3"),
]


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    return county(tmp_path_factory.mktemp("ada"), ["5,OAK ST"], roads=ROADS)


@pytest.fixture(scope="module")
def repairs(ada):
    report = run_checks(ada.gis, checks=[check for check in CHECKS if check.code == "intersection_split"])
    return repairs_of(ada, report)


def renaming(old, numbers):
    return lambda now: rename_street(now, old, f"NEW {old}", numbers=numbers)


def ids(snapshot):
    return sorted(zip(segment_ids(snapshot.gis), snapshot.gis.segments.street, strict=True))


def test_the_parts_of_a_repair_a_rename_and_an_annexation_each_get_an_id(ada, repairs, tmp_path):
    newer = write_layer(tmp_path / "newer.gpkg", "esn", [area(99, 500, 400, 700, ESN="202")])
    desk = Desk(ada)
    desk.write(as_one(repairs.certain))
    desk.send()
    desk.ripple(renaming("OAK ST", "76-99"))
    desk.ripple(lambda now: follow_boundaries(now, newer))
    assert ids(desk.forecast())[3:] == [("RD_4", "OAK ST"), ("RD_5", "NEW OAK ST"), ("RD_6", "ASH ST")]


def test_a_repair_gives_up_an_id_that_a_rename_has_taken_and_is_not_offered_again(ada, repairs):
    desk = Desk(ada)
    desk.ripple(renaming("ASH ST", "50-99"))
    accepted = desk.write(as_one(repairs.certain))
    assert ids(desk.forecast())[3:] == [("RD_4", "NEW ASH ST"), ("RD_5", "OAK ST")]
    assert repairs.answering(repairs.certain[0].findings, accepted.edits) == []


def test_an_id_is_not_given_again_after_its_change_has_left_the_ledger(ada):
    project = Project(None)
    first = on_top_of(ada, [], renaming("ASH ST", "50-99"))
    project.requests.set_withdrawn(sending.add_change(ada, project, first), True)
    second = on_top_of(ada, [], renaming("OAK ST", "50-99"), project.requests.splits())
    project.close()
    assert ids(after(ada, [first, second]))[3:] == [("RD_4", "NEW ASH ST"), ("RD_5", "NEW OAK ST")]


def test_a_waiting_part_gets_another_id_if_a_new_road_has_taken_its_own(ada, tmp_path):
    desk = Desk(ada)
    desk.ripple(renaming("ASH ST", "50-99"))
    desk.send()
    desk.today = county(tmp_path, ["5,OAK ST"], roads=[*ROADS, road("FIR ST", line=((0, 900), (200, 900)), ID="RD_4")])
    assert ids(desk.forecast())[3:] == [("RD_4", "FIR ST"), ("RD_5", "NEW ASH ST")]


def test_a_part_for_which_no_id_can_be_made_is_remarked_on(tmp_path):
    today = county(tmp_path, ["5,OAK ST"], roads=[road("OAK ST", ID="NORTH")])
    change = on_top_of(today, [], renaming("OAK ST", "50-99"))
    assert (change.note, ids(after(today, [change]))[0]) == ("", ("", "NEW OAK ST"))
    assert change.remarks.startswith("The GIS editor must make up the ID of 1 new segment")


@pytest.mark.parametrize("link", ["RD_1", ""])
def test_only_points_that_name_their_segment_are_to_be_linked_again(tmp_path, link):
    today = county(tmp_path, roads=ROADS, points=[point(75, "OAK ST", NGUID="P1", RCL_NGUID=link)])
    change = on_top_of(today, [], renaming("OAK ST", "50-99"))
    said = link and "After the split, the GIS editor must update RCL_NGUID on the points along each new part."
    assert (change.note, change.remarks, order_note(today.gis, change)) == ("", said, said)
