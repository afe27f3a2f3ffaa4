"""What release 1.0 stored applies to the same fixes, records and findings. Each expected value is what it showed."""

import shutil
import sqlite3
from contextlib import closing
from typing import NamedTuple

import pytest

from app.project import format_1
from app.project.history import summarize
from app.project.store import Marks, Project
from app.session import jobs
from geocoder.gis.files import GisFiles
from msag.checks.report import CheckReport, run_checks
from msag.checks.survey import CheckOptions, Limits
from msag.compare.inputs import Inputs
from msag.compare.rules import Tolerances
from msag.compare.snapshot import read_snapshot
from msag.reports.movements import change_sentences
from msag.run import Run
from parsing.columnar.progress import silent
from tests.app.project.released import write_county, write_project
from tests.counties import road, run_of

DECISIONS = [
    ("add_point", "OAK ST", "", "rejected"),
    ("correct_parity", "GUM ST", "", "accepted"),
    ("extend_range", "PALM ST", "both", "rejected"),
    ("extend_range", "YEW ST", "high", "accepted"),
    ("extend_range", "YEW ST", "low", "rejected"),
    ("rename_points", "ELM STREET", "", "rejected"),
    ("rename_road", "HAWTHORN DR", "", "rejected"),
    ("rename_street", "A OAK ST", "", "rejected"),
    ("rename_street", "OAK STREET", "", "accepted"),
    ("rezone_points", "ELM ST", "", "accepted"),
    ("rezone_records", "ASH ST", "", "accepted"),
    ("rezone_side", "FIR ST", "", "accepted"),
    ("swap_sides", "BAY ST", "", "rejected"),
    ("trim_msag", "ASH ST", "", "accepted"),
]
RECORDS = [
    ("ali_roads", "SWITCH ROOM", "Test line"),
    ("ali_points", "NOWHERE RD", "No structure"),
    ("msag_roads", "COUNTY LINE RD", "Next county"),
    ("points_roads", "KESTREL LN", "Private lane"),
]
FINDINGS = [
    ("duplicate_address", "points", "TEAK ST", "Two houses"),
    ("from_above_to", "roads", "TEAK ST", "Numbered from the river"),
    ("mandatory_value", "roads", "ELM ST", "Filled in later"),  # one old key stood for its left parity
    ("mandatory_value", "roads", "ELM ST", "Filled in later"),  # and its right
    ("required_layer", "ems", "", "Kept by the state"),
]


class Sitting(NamedTuple):
    project: Project
    run: Run
    report: CheckReport

    def decisions(self):
        made = self.project.marks(Marks.DECISIONS)
        fixes = self.run.plan.fixes.itertuples()
        return sorted((fix.kind, fix.street, fix.end, made[fix.key]) for fix in fixes if fix.key in made)

    def records(self):
        return [
            (comparison, outcome.records.street[row], reason)
            for comparison, outcome in self.run.outcomes.items()
            for row, reason in outcome.reasons.items()
        ]

    def findings(self):
        excepted = self.report.listed[self.report.listed.excepted]
        return sorted((each.check, each.kind, self._street_of(each), each.reason) for each in excepted.itertuples())

    def _street_of(self, finding):
        return self.report.gis.layers[finding.kind].features.street[finding.row] if finding.row >= 0 else ""


def sitting(path):
    project = Project(path)
    snapshot = read_snapshot(project.inputs)
    run = jobs.compare(snapshot, project, silent)
    project.record_run(summarize(run))
    return Sitting(project, run, jobs.check(snapshot.gis, project, CheckOptions(), silent))


def adopt_marks(project, run, report):
    format_1.adopt_exceptions(project, run)
    format_1.adopt_decisions(project, run)
    format_1.adopt_findings(project, report)


def marks(project):
    return [project.marks(table) for table in (Marks.EXCEPTIONS, Marks.DECISIONS)]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    write_county(folder)
    return sitting(write_project(folder))


def test_each_decision_reaches_the_same_fix(first):
    assert first.decisions() == DECISIONS


def test_every_kind_of_fix_carries_the_other_decision_too(first, tmp_path):
    other = {"accepted": "rejected", "rejected": "accepted"}
    path = write_project(tmp_path)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE decisions SET decision = IIF(decision = 'accepted', 'rejected', 'accepted')")
    project = Project(path)
    format_1.adopt_decisions(project, first.run)
    assert project.marks(Marks.DECISIONS) == {
        key: other[made] for key, made in first.project.marks(Marks.DECISIONS).items()
    }


def test_each_exception_reaches_the_same_record_in_the_same_comparison(first):
    assert first.records() == RECORDS
    assert [tuple(outcome.rate) for outcome in first.run.outcomes.values()] == [(3, 15), (7, 15), (2, 6), (5, 20)]


def test_each_exception_reaches_the_same_finding(first):
    assert first.findings() == FINDINGS


def test_the_settings_survive(first):
    folder = first.project.path.parent
    gis = GisFiles(
        gis=(folder / "county.gpkg",),
        crs="EPSG:2274",
        fields={"ali.esn@ali.csv": "ESN"},
        own_aliases=(("THE STRIP", "OAK ST"),),
    )
    expected = Inputs(gis=gis, ali=(folder / "ali.csv",), msag=(folder / "msag.csv",), tolerances=Tolerances(block=45))
    assert first.project.inputs == expected
    assert first.project.limits == Limits(snap=5)


def test_the_history_survives_and_upgrading_adds_no_run_to_it(first):
    history = first.project.history()
    assert [(run.started, *run.outcomes["ali_roads"].rate) for run in history] == [
        ("2026-01-01T09:00:00", 3, 18),
        ("2026-02-01T09:00:00", 3, 16),
        ("2026-03-01T09:00:00", 3, 15),
    ]
    assert change_sentences(first.run) == [  # each leaves out its one exception
        "ALI to roads, since the last run: 1 new, 1 fixed or gone, 11 still failing",
        "ALI to points, since the last run: 0 new, 1 fixed or gone, 8 still failing",
        "MSAG to roads, since the last run: 0 new, 0 fixed, 4 still failing",
        "Points to roads, since the last run: 0 new, 0 fixed, 15 still failing",
    ]
    assert first.run.since.started.isoformat() == "2026-02-01T09:00:00"


def test_adopted_marks_stay_put_when_every_file_is_reordered(first, tmp_path):
    write_county(tmp_path, backwards=True)
    later = sitting(shutil.copy(first.project.path, tmp_path / "county.msagsync"))
    assert later.run.snapshot.gis.sides.street[0] == "TEAK ST"
    assert later.decisions() == DECISIONS
    assert later.records() == RECORDS
    assert later.findings() == FINDINGS
    assert len(later.project.history()) == 3


def test_marks_that_the_first_run_does_not_meet_wait_for_a_later_one(first, tmp_path):
    path = write_project(tmp_path)
    run = run_of(tmp_path, ["5,OAK STREET", "1,SWITCH ROOM"], roads=[road("OAK ST")])
    with closing(Project(path)) as early:
        adopt_marks(early, run, run_checks(run.snapshot.gis))
        assert list(early.marks(Marks.DECISIONS).values()) == ["accepted"]
        assert list(early.marks(Marks.EXCEPTIONS).values()) == ["Kept by the state"]
    later = Project(path)
    adopt_marks(later, first.run, first.report)
    assert marks(later) == marks(first.project)


def test_a_mark_that_is_withdrawn_after_adoption_does_not_come_back(first, tmp_path):
    project = Project(shutil.copy(first.project.path, tmp_path / "county.msagsync"))
    for table in Marks:
        project.set_marks(table, dict.fromkeys(project.marks(table), ""))
    adopt_marks(project, first.run, first.report)
    assert marks(project) == [{}, {}]


def test_what_was_decided_since_the_upgrade_outranks_a_waiting_mark(first, tmp_path):
    project = Project(write_project(tmp_path))
    rejections = dict.fromkeys(first.project.marks(Marks.DECISIONS), "rejected")
    project.set_marks(Marks.DECISIONS, rejections)
    format_1.adopt_decisions(project, first.run)
    assert project.marks(Marks.DECISIONS) == rejections


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_the_marks_of_a_read_only_file_apply_and_it_is_left_as_it_is(first, tmp_path, make_read_only, is_upgraded):
    path = write_project(tmp_path)
    if is_upgraded:
        Project(path).close()
    make_read_only(path)
    before = {each: each.read_bytes() for each in tmp_path.iterdir()}
    project = Project(path)
    format_1.adopt_history(project, first.run)
    adopt_marks(project, first.run, first.report)
    assert marks(project) == marks(first.project)
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == before


def first_run(path):
    project = Project(path)
    snapshot = read_snapshot(project.inputs)
    jobs.compare(snapshot, project, silent)
    return project, [jobs.finish_upgrade(snapshot.gis, project) for _ in range(2)]


def test_the_first_comparison_alone_ties_quality_exceptions_to_their_features(first, tmp_path):
    write_county(tmp_path)
    project, (advice, again) = first_run(write_project(tmp_path))
    assert marks(project) == marks(first.project)
    assert advice.startswith("The older version knew 4 quality exceptions only by a feature's position.")
    assert again == ""


def test_the_user_is_told_of_marks_lost_to_a_reordering_before_the_upgrade(tmp_path):
    write_county(tmp_path, backwards=True)
    _, (advice, _) = first_run(write_project(tmp_path))
    assert advice.startswith("From the older version, 6 decisions and 2 exceptions fit nothing in today's files")
