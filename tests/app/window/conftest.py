import copy
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from PySide6.QtCore import Qt

from app.project.store import Project
from app.session.session import Session
from parsing.columnar.progress import silent
from tests.app.window.driver import Driver
from tests.counties import ali_file, area, block, msag_file, point, road, write_gis


class Files(NamedTuple):
    gis: Path
    ali: Path


@pytest.fixture
def driver(qapp, qtbot, request):
    """The window. With ``qtbot``, an exception in a slot fails the test."""
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    driver = Driver()
    failures = request.session.testsfailed
    yield driver
    driver.finish()
    if request.session.testsfailed == failures:
        assert getattr(request.function, "controls", set()) <= driver.used


def _write_ada(folder):
    """Three segments, and five records: one matches, two fixes cure three, and one is on no street."""
    gis = write_gis(folder, roads=[block("OAK ST", 0), block("OAK ST", 1), block("MAPLE AVE", 0, y=300)])
    ali = ali_file(folder, "5,OAK ST", "7,OAK STREET", "9,OAK STREET", "11,MAPLE AVENUE", "13,TANAGER LOOP,BEA,202")
    return Files(gis, ali)


def _run_and_check(*paths):
    session = Session()
    session.add(list(paths), silent)
    session.synchronize(silent)
    session.check(silent)
    return session


def _show(driver, worked_out):
    """Give the window results that were worked out once for all the tests, under a project of its own."""
    session = copy.copy(worked_out)
    session.project = Project()
    session.project.inputs = worked_out.inputs
    driver.do(lambda: driver.window.workspace.adopt(session))
    return driver


@pytest.fixture(scope="session")
def ada_session(tmp_path_factory):
    return _run_and_check(*_write_ada(tmp_path_factory.mktemp("ada")))


@pytest.fixture(scope="session")
def bea_session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bea")
    points = [point(5, "OAK ST"), point(501, "OAK ST", at=(150, 15))]
    gis = write_gis(folder, roads=[block("OAK ST", 0)], points=points, esn_zones=[area(-50, -90, 250, 90, ESN="101")])
    return _run_and_check(gis, ali_file(folder, "5,OAK ST"), msag_file(folder, "OAK ST,1,99,B", "ELM ST,1,9,O"))


@pytest.fixture(scope="session")
def cy_session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cy")
    roads = [block("OAK ST", 0), road("ELM ST", (1, 49), (2, 48), line=((0, 300), (200, 300)))]
    gis = write_gis(folder, roads=roads, points=[point(5, "OAK ST"), point(51, "ELM ST", at=(195, 315))])
    session = Session()
    session.add([gis, ali_file(folder, "5,OAK STREET", "51,ELM ST"), msag_file(folder, "OAK ST,1,99,B")], silent)
    session.synchronize(silent)
    return session


@pytest.fixture
def cy(driver, cy_session):
    """The window, on the Fixes page. Fix 1 extends ELM ST, 2 renames a record, and 3 is an MSAG row that needs 1."""
    _show(driver, cy_session).menu("Fixes")
    return driver


@pytest.fixture
def ada(driver, ada_session):
    """The window, showing the results of Ada County, whose files must be left as they are."""
    return _show(driver, ada_session)


@pytest.fixture
def bea(driver, bea_session):
    """The window, showing a county with every kind of input. One point and one MSAG row fail."""
    return _show(driver, bea_session)


@pytest.fixture
def files(ada_session, tmp_path):
    """A copy of Ada County's files, to be changed at will."""
    folder = shutil.copytree(ada_session.inputs.ali[0].parent, tmp_path / "ada")
    return Files(folder / "county.gpkg", folder / "ali.csv")


@pytest.fixture
def out(tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    return folder
