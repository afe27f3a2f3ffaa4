from contextlib import closing
from typing import NamedTuple

import pytest

from app.cli import main
from app.project.store import Project
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from tests.counties import point, road, write_gis


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in the test's folder. Words are split at spaces; ``whole`` arguments are added as they are."""
    monkeypatch.chdir(tmp_path)

    def run(words, *whole, status=0):
        done = Done(main([*words.split(), *map(str, whole)]), *capsys.readouterr())
        assert done.status == status, done.err
        return done

    return run


@pytest.fixture
def gis(tmp_path):
    """``county.gpkg``, with one road and one point."""
    return write_gis(tmp_path, roads=[road("OAK ST")], points=[point(5, "OAK ST")])


@pytest.fixture
def project(tmp_path):
    """``county.msagsync``, which reads ``county.gpkg`` and ``ali.csv``."""
    draft = Project()
    draft.inputs = Inputs(gis=GisFiles(gis=(tmp_path / "county.gpkg",)), ali=(tmp_path / "ali.csv",))
    with closing(draft.save_as(tmp_path / "county.msagsync")) as saved:
        yield saved
