import shutil

import pytest

from app.project.store import Marks
from app.session.session import Session
from msag.compare.terms import Comparison
from parsing.columnar.progress import Cancelled, silent
from parsing.errors import InputError
from tests.counties import ali_file, block, write_gis, write_layer


def run_on(*paths):
    session = Session()
    session.add(list(paths), silent)
    session.synchronize(silent)
    return session


def test_a_geodatabase_that_is_edited_is_named_once_and_not_by_its_parts(tmp_path):
    geodatabase = write_layer(tmp_path.resolve() / "county.gdb", "roads", [block("OAK ST", 0)], driver="OpenFileGDB")
    session = run_on(geodatabase)
    (geodatabase / "roads.sr.lock").touch()  # as ArcGIS does when it merely shows the layer
    assert not session.is_stale
    shutil.rmtree(geodatabase)
    write_layer(geodatabase, "roads", [block("OAK ST", 0), block("OAK ST", 1)], driver="OpenFileGDB")
    assert session.changed_files() == [geodatabase]
    assert session.is_stale


def test_a_file_saved_between_its_preview_and_the_run_is_compared_as_it_now_is(tmp_path):
    session = Session()
    session.add([write_gis(tmp_path, roads=[block("OAK ST", 0)]), ali_file(tmp_path, "5,ELM ST")], silent)
    ali_file(tmp_path, "5,OAK ST", "7,OAK ST")
    session.synchronize(silent)
    assert session.run.outcomes[Comparison.ALI_ROADS].rate == (2, 2)
    assert not session.is_stale


def test_the_projected_rate_follows_an_exception_that_leaves_the_fixes_as_they_were(tmp_path):
    session = run_on(write_gis(tmp_path, roads=[block("OAK ST", 0)]), ali_file(tmp_path, "5,OAK ST", "5,ZINNIA WAY"))
    assert session.projected()[Comparison.ALI_ROADS] == (1, 2)
    absent = session.run.outcomes[Comparison.ALI_ROADS].keys[1]
    session.project.set_marks(Marks.EXCEPTIONS, {absent: "Outside our jurisdiction"})
    session.apply_exceptions(silent)
    assert session.projected()[Comparison.ALI_ROADS] == (1, 1)


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    return run_on(write_gis(tmp_path_factory.mktemp("oak"), roads=[block("OAK ST", 0)]))


def test_a_run_cancelled_at_its_last_step_leaves_the_results_as_they_were(session):
    def cancel_late(step, fraction):
        if step == "Drawing the map":
            raise Cancelled

    results = session.results
    with pytest.raises(Cancelled):
        session.synchronize(cancel_late)
    assert session.results is results


def test_nothing_is_written_over_an_input(session):
    written = []
    with pytest.raises(InputError, match=r"county\.gpkg"):
        session.writing(list(session.inputs.gis.gis), written.append)(silent)
    assert written == []


def test_a_geodatabase_that_was_cut_short_is_refused(tmp_path):
    roads = [block("OAK ST", at) for at in range(20)]
    geodatabase = write_layer(tmp_path / "county.gdb", "roads", roads, driver="OpenFileGDB")
    table = max(geodatabase.glob("*.gdbtable"))
    table.write_bytes(table.read_bytes()[:-300])
    [message] = Session().add([geodatabase], silent)
    assert message.startswith(f"county.gdb was cut short ({table.name}).")
