from app.session.picks import Sort, in_box
from app.session.session import Session
from parsing.columnar.progress import silent
from tests.counties import point, write_gis


def test_points_alone_are_listed_without_the_retired_and_lead_nowhere(tmp_path):
    points = [
        point(5, "OAK ST", STATUS="ACTIVE"),
        point(7, "OAK ST", STATUS="RETIRED"),
        point(9, "OAK ST", STATUS="ACTIVE"),
    ]
    session = Session()
    session.add([write_gis(tmp_path, points=points)], silent)
    session.synchronize(silent)
    (pick,) = in_box(session.results, "", (0, 0, 100, 100))
    assert pick.sort is Sort.POINTS
    assert pick.table()["number"].to_dict() == {0: 5, 2: 9}
    assert (pick.comparison, pick.fixes(), pick.failure_keys()) == (None, [], [])
