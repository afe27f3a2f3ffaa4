import pytest

from msag.fixes.tables import Kind
from msag.reports.places import msag_shapes
from tests.counties import block, point, road, run_of


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    roads = [
        *(block("OAK ST", number) for number in range(3)),
        block("OAK ST", 0, y=900, town="BEA", esn="202"),
        block("FIR ST", 0, y=300),
        road("FIR ST", (101, 149), (100, 148), line=((200, 300), (400, 300))),
        block("ASH ST", 0, y=600),
    ]
    msag = ["OAK STREET,1,199,B", "FIR ST,1,99,B", "FIR ST,100,149,B", "ASH ST,1,99,B", "ASH ST,1,99,B"]
    points = [point(151, "FIR ST", at=(395, 315))]
    return run_of(tmp_path_factory.mktemp("ada"), ["151,FIR ST"], msag, roads=roads, points=points)


@pytest.mark.parametrize(
    ("kind", "segments"),
    [(Kind.RENAME_STREET, [0, 1]), (Kind.INSERT_MSAG, [5]), (Kind.DELETE_MSAG, [6]), (Kind.EXTEND_RANGE, [])],
)
def test_an_msag_fix_lies_on_the_segments_that_have_or_are_to_have_its_numbers(run, kind, segments):
    [number] = run.plan.fixes.index[run.plan.fixes.kind == kind]
    assert list(msag_shapes(run, number)) == list(run.snapshot.gis.centerlines.shapes[segments])
