import pytest

from tests.counties import block, point, road, run_of


@pytest.fixture(scope="session")
def five_fixes(tmp_path_factory):
    """1 extends a range to 205, 2 renames, 3 adds a point, 4 inserts an MSAG row (only with 1), 5 deletes one."""
    return run_of(
        tmp_path_factory.mktemp("five"),
        ali=["5,OAK STREET", "105,OAK ST", "205,OAK ST"],
        msag=["OAK STREET,1,99,B", "ELM ST,1,99,B", "ELM ST,1,99,B"],
        roads=[block("OAK ST", 0), block("OAK ST", 1), block("ELM ST", 0, 500)],
        points=[point(5, "OAK ST"), point(205, "OAK ST", (395, 15))],
    )


@pytest.fixture(scope="session")
def one_of_each(tmp_path_factory):
    """Its ALI has a match, a failure that a fix cures, one that none does, and a record that is skipped."""
    return run_of(
        tmp_path_factory.mktemp("each"),
        ali=["5,OAK ST", "7,OAK STREET", "5,NOWHERE RD", "9,FOREIGN EXCHANGE"],
        msag=["OAK ST,1,199,B"],
        roads=[road("OAK ST")],
        points=[point(5, "OAK ST"), point(7, "OAK ST")],
    )
