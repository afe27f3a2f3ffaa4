"""A project's memory of its GIS, and what the diagnosis makes of it."""

import pytest

from app.project.store import Project
from app.session import jobs, sending
from app.session.ripples import changed_boundaries, remembering
from geocoder.gis.files import GisFiles
from geocoder.search.geocode import Geocoder
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison
from msag.outcome import outcome_of
from msag.reports.fixes import describe_fixes
from msag.reports.records import record_table
from msag.ripples.renaming import rename_street
from parsing.columnar.progress import silent
from tests.counties import ali_file, area, block, gis_of, msag_file, point, write_gis

ALI = ["5,OAK ST", "105,ELM ST", "5,ELM ST", "5,ASH ST", "5,FIR ST", "501,OAK ST"]
MSAG = ["OAK ST,1,99,B", "ELM ST,1,99,B", "ELM ST,100,199,B", "ASH ST,1,99,B", "FIR ST,1,99,B"]


def month(folder, project, roads, points, ali=ALI, msag=MSAG, ids=True):
    """The names are those of OAK ST, the two blocks of ELM ST, ASH ST and FIR ST."""
    places = [(0, 0), (0, 300), (1, 300), (0, 600), (0, 900)]
    layers = {"roads": [], "points": []}
    for at, ((hundred, y), on_road, on_point) in enumerate(zip(places, roads, points, strict=True)):
        own_id = f"id{at}" if ids else ""
        number = 100 * hundred + 5
        layers["roads"].append(block(on_road, hundred, y, RCL_NGUID=own_id))
        layers["points"].append(point(number, on_point, (2 * number, y + 15), Site_NGUID=own_id))
    files = {"ali": (ali_file(folder, *ali),), "msag": (msag_file(folder, *msag),)}
    project.inputs = Inputs(gis=GisFiles(gis=(write_gis(folder, **layers),)), **files)
    return read_snapshot(project.inputs)


OLD = ["OAK ST", "ELM ST", "ELM ST", "ASH ST", "FIR ST"]


def fixes(run):
    words = describe_fixes(run, run.plan.fixes.index)
    return {
        action: (safe, why) for action, safe, why in zip(words.action, run.plan.fixes.safe, words.evidence, strict=True)
    }


@pytest.fixture(scope="module")
def noticed(tmp_path_factory):
    """Two runs after the GIS renamed one street, half of one, the road alone of one, and spelled one out."""
    folder, project = tmp_path_factory.mktemp("noticed"), Project()
    remembering(month(folder, project, OLD, OLD), project)
    roads = ["KING BLVD", "ELM ST", "MILL RD", "PINE LN", "FIR STREET"]
    later = month(folder, project, roads, [*roads[:3], "ASH ST", "FIR STREET"])
    remembering(later, project)
    return jobs.compare(later, project, silent)


def test_a_renamed_street_is_the_carriers_to_follow_for_longer_than_one_run(noticed):
    first, half = record_table(noticed, Comparison.ALI_ROADS).iloc[:2].itertuples()
    assert first.explanation == "The GIS has renamed OAK ST to KING BLVD; the ALI still has the old name."
    assert (first.suggestion, first.owner, half.suggestion, half.owner) == (
        "KING BLVD",
        "carrier",
        "MILL RD",
        "carrier",
    )


def test_the_carriers_half_of_a_part_renames_just_that_part(noticed):
    is_safe, evidence = fixes(noticed)["Rename ELM ST to MILL RD in the MSAG and ALI"]
    assert is_safe
    assert "with the same IDs, places and numbers" in evidence
    edits = noticed.plan.edits_of(noticed.plan.fixes.index[noticed.plan.fixes.new_street == "MILL RD"])
    assert sorted(edits.key) == ["5550000002", "|ELM ST|100|199|3|ADA|101"]


def test_a_rename_of_one_layer_alone_needs_review(noticed):
    is_safe, evidence = fixes(noticed)["Rename ASH ST to PINE LN in the MSAG, ALI and address points"]
    assert not is_safe
    assert "Only one of the GIS's layers has the new name" in evidence


def test_no_carrier_is_asked_to_follow_a_spelling_out(noticed):
    assert [action for action in fixes(noticed) if "FIR" in action] == ["Rename the road FIR STREET to FIR ST in ADA"]


def test_a_number_past_the_end_goes_with_a_street_that_was_wholly_renamed(noticed):
    failure = noticed.outcomes[Comparison.ALI_ROADS].failures.loc[5]
    assert (failure.suggested, failure.sure) == ("KING BLVD", True)


def test_a_number_that_would_land_on_the_street_that_was_joined_needs_review(tmp_path):
    project = Project()
    for names in (["OAK ST", "LOW RD", *OLD[2:]], ["OAK ST", "ELM ST", *OLD[2:]]):
        snapshot = remembering(
            month(tmp_path, project, names, names, ["5,LOW RD", "105,LOW RD"], ["OAK ST,1,9,B"]), project
        )
    failures = outcome_of(snapshot, Comparison.ALI_ROADS, {}).failures
    assert failures[["suggested", "sure"]].to_numpy().tolist() == [["ELM ST", True], ["ELM ST", False]]


def test_one_point_with_a_slip_in_its_name_is_no_rename(tmp_path):
    project = Project()
    for points in (OLD, ["OAKK ST", *OLD[1:]]):
        snapshot = remembering(month(tmp_path, project, OLD, points), project)
    assert outcome_of(snapshot, Comparison.POINTS_ROADS, {}).failures.suggested.tolist() == ["OAK ST"]


def test_a_rename_that_was_put_back_is_forgotten(tmp_path):
    project = Project()
    for names in (OLD, ["KING BLVD", *OLD[1:]], OLD):
        snapshot = remembering(month(tmp_path, project, names, names, ali=["5,KING BLVD"]), project)
    assert list(fixes(jobs.compare(snapshot, project, silent))) == ["Rename KING BLVD to OAK ST in the ALI"]


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """A project with three renames. The roads alone have made two of them, and the carrier alone the third."""
    folder, project = tmp_path_factory.mktemp("changed"), Project()
    today = month(folder, project, OLD, OLD, ids=False)
    for rename in (("OAK ST", "OAK AVE"), ("ELM ST", "MILL RD", "", "100-199"), ("ASH ST", "ASH AVE")):
        sending.add_change(today, project, rename_street(today, *rename))
    ali, msag = ([line.replace("ASH ST", "ASH AVE") for line in lines] for lines in (ALI[:-1], MSAG))
    return project, month(folder, project, ["OAK AVE", "ELM ST", "MILL RD", *OLD[3:]], OLD, ali, msag, ids=False)


def test_nothing_is_renamed_back_whoever_is_first(changed):
    project, snapshot = changed
    run = jobs.compare(snapshot, project, silent)
    assert set(fixes(run)) == {
        "Rename OAK ST to OAK AVE in the MSAG, ALI and address points",
        "Rename ELM ST to MILL RD in the MSAG, ALI and address points",
    }
    ahead = record_table(run, Comparison.ALI_ROADS).iloc[3]
    assert ahead.explanation == "ASH ST has been renamed ASH AVE, but the roads still have the old name."
    assert ahead.owner == "GIS"


def test_the_old_name_is_an_alias_of_just_the_renamed_segments_until_the_change_is_withdrawn(changed):
    project, snapshot = changed
    assert snapshot.gis.aliases.to_numpy().tolist() == [["OAK ST", "OAK AVE", 0], ["ELM ST", "MILL RD", 2]]
    geocoder = Geocoder(snapshot.gis)
    assert "MILL RD" in geocoder.locate("151 Elm St").best.matched_address
    assert "ELM ST" in geocoder.locate("51 Elm St").best.matched_address
    project.requests.set_withdrawn(2, True)
    assert read_snapshot(project.inputs).gis.aliases.alias.tolist() == ["OAK ST"]
    project.requests.set_withdrawn(2, False)


def test_every_move_of_a_boundary_is_remembered_and_a_damaged_memory_starts_afresh(tmp_path):
    project = Project()

    def changed_area(edge):
        areas = [area(0, 0, edge, 100, ESN="101"), area(edge, 0, 1000, 100, ESN="202")]
        found = changed_boundaries(gis_of(tmp_path, roads=[block("OAK ST", 0)], esn_zones=areas), project)
        return found and (round(found.area.area, -2), [zone.esn for zone in found.former])

    assert [changed_area(edge) for edge in (500, 400, 400, 350)] == [None, *[(10_000, ["101"])] * 2, (15_000, ["101"])]
    for name in ("boundaries", "feature names"):
        project.keep_document(name, b"damaged")
    assert changed_area(300) is None
    assert remembering(month(tmp_path, project, OLD, OLD), project).noticed == ()
