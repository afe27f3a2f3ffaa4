import pytest

from app.session.session import Session
from parsing.columnar.progress import silent
from tests.app.window.map.mouse import on_the_map
from tests.counties import ali_file, block, point, write_gis


@pytest.fixture(scope="session")
def dee_session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dee")
    roads = [block("OAK ST", 0, ID="R1"), block("OAK ST", 1, ID="R2"), block("MAPLE AVE", 0, y=200, ID="R3")]
    points = [
        point(5, "OAK ST", ID="P1"),
        point(25, "OAK ST", ID="P2"),
        point(75, "OAK ST", ID="P3"),
        point(51, "MAPLE AVE", at=(102, 215), ID="P4"),
    ]
    ali = ali_file(folder, "5,OAK ST", "25,OAK STREET", "75,OAK STREET", "75,OAK STREET", "51,MAPLE AVENUE")
    session = Session()
    session.add([write_gis(folder, roads=roads, points=points), ali], silent)
    session.synchronize(silent)
    return session


@pytest.fixture
def dee(driver, dee_session):
    """The Map page. Failures lie at (50, 15), two at (150, 15), and (102, 215). Fix 1 is OAK's, and 2 MAPLE's."""
    return on_the_map(driver, dee_session)
