"""A project as the window's session uses it."""

import shutil
from pathlib import Path

import pytest

from app.project.store import Marks, Project
from app.session import intake
from app.session.previews import previews
from app.session.session import Session
from msag.reports.records import record_table
from parsing.columnar.progress import Cancelled, silent
from parsing.tables.fingerprints import Shelf
from tests.counties import ali_file, road, write_gis, write_lines

FORMAT_1 = Path(__file__).with_name("format-1.msagsync")


def county(folder):
    folder.mkdir(exist_ok=True)
    write_gis(folder, roads=[road("OAK ST")])
    ali_file(folder, "5,OAK STREET", "5,ELM ST", "7,OAK ST")
    return folder


def saved_session(folder):
    session = Session()
    session.add([county(folder)], silent)
    session.synchronize(silent)
    session.save_as(folder / "county.msagsync")
    return session


def exceptions(session):
    return record_table(session.run, session.run.plan.lead).exception.tolist()


def test_a_format_1_project_opens_whole_and_still_recognizes_its_records(tmp_path):
    session = Session(Path(shutil.copy(FORMAT_1, county(tmp_path))))
    inputs = session.inputs
    assert inputs.ali == (tmp_path / "ali.csv",)
    assert inputs.gis.fields == {"ali.esn@ali.csv": "ESN"}
    assert inputs.gis.own_aliases == (("THE STRIP", "OAK ST"),)
    assert inputs.tolerances.block == 45
    session.synchronize(silent)
    assert exceptions(session) == ["", "Test line", ""]
    assert session.accepted() == [1]
    assert len(session.results.history) == 1


def test_marks_follow_a_record_by_its_content_not_its_row(tmp_path):
    session = saved_session(tmp_path)
    session.project.set_marks(Marks.EXCEPTIONS, {session.run.outcomes["ali_roads"].keys[1]: "Test line"})
    session.project.set_marks(Marks.DECISIONS, {session.run.plan.fixes.key[1]: "accepted"})
    write_lines(
        tmp_path / "ali.csv",
        "ESN,STREET,NUMBER,TN,COMMUNITY",
        "00101,elm st,5,5550000002,Ada",
        "101,ELM ST,5,5550000009,ADA",
        "101,OAK STREET,9,5550000008,ADA",
    )
    session.synchronize(silent)
    assert exceptions(session) == ["Test line", "", ""]
    assert session.accepted() == [1]
    assert b"555000000" not in session.project.path.read_bytes()


def test_relocating_one_moved_input_finds_those_that_moved_with_it(tmp_path):
    inputs, _ = intake.add_paths(Project().inputs, sorted(county(tmp_path / "old").iterdir()), Shelf())
    (tmp_path / "old").rename(tmp_path / "new")
    assert [preview.kind for preview in previews(inputs, Shelf())] == ["missing", "missing"]
    found = intake.relocated(inputs, inputs.ali[0], tmp_path / "new" / "ali.csv")
    assert [preview.kind for preview in previews(found, Shelf())] == ["roads", "ali"]


def test_cancelling_at_any_step_leaves_the_session_as_it_was(tmp_path):
    session = saved_session(tmp_path)
    before = (session.results, session.project.history())
    ali_file(tmp_path, "5,FIR ST")
    steps = []
    Session(shutil.copy(session.project.path, tmp_path / "copy.msagsync")).synchronize(lambda *step: steps.append(step))
    for stop in steps:

        def cancel(*step, stop=stop):
            if step == stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            session.synchronize(cancel)
        assert (session.results, session.project.history()) == before
