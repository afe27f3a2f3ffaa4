"""`applied` holds each new snapshot to what reading all its cells again gives."""

from msag.changes.edits import Edit, Field
from tests.counties import area, degrees, point, road
from tests.msag.changes.test_applying import ALI, POINTS, ROADS, applied, content, key, snapshot_of


def test_what_is_derived_from_sources_that_no_edit_names_is_kept(tmp_path):
    before = snapshot_of(tmp_path, points=[point(5, "OAK ST")])
    lines, points = before.gis.centerlines, before.gis.point_index
    after, _ = applied(before, Edit.set(ROADS, key(before, ROADS), Field.STREET, "OAK ST", "ELM ST"))
    assert after.gis.centerlines is lines and after.gis.point_index is points
    assert after.gis.road_index.streets.tolist() == ["ELM ST"]


def test_blanking_a_files_last_esn_changes_the_zone_fields_of_all_its_records(tmp_path):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET,ESN", "5550000001,5,OAK ST,101", "5550000002,7,ELM ST,")])
    after, _ = applied(before, Edit.set(ALI, key(before, ALI), Field.ESN, "101", ""))
    assert [each.records(ALI).zone_fields.tolist() for each in (before, after)] == [[1, 1], [0, 0]]


def test_points_take_their_esns_from_the_areas_only_once_the_last_of_their_own_is_blanked(tmp_path):
    points = [point(5, "OAK ST"), point(7, "OAK ST")]
    before = snapshot_of(tmp_path, points=points, esn_areas=[area(-50, -50, 300, 50, ESN="202")])
    first, second = (Edit.set(POINTS, key(before, POINTS, row), Field.ESN, "101", "") for row in (0, 1))
    assert applied(before, first)[0].points.esn.tolist() == ["", "101"]
    assert applied(before, first, second)[0].points.esn.tolist() == ["202", "202"]


def test_features_without_a_line_are_counted_again(tmp_path):
    before = snapshot_of(tmp_path, roads=[road("OAK ST"), road("ELM ST", line=None)])
    shape = "LINESTRING ({} {}, {} {})".format(*degrees(0, 90), *degrees(200, 90))
    inserts = Edit.insert(ROADS, "+", {Field.STREET: "FIR ST", Field.SHAPE: shape})
    delete = Edit.delete(ROADS, key(before, ROADS, 1), content(before, ROADS, 1))
    assert [applied(before, *edits)[0].gis.roads.unusable for edits in (inserts, [*inserts, delete])] == [1, 0]
