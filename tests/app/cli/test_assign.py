import json

import pytest

from app.cli.entry import main
from tests.counties import ali_file, block, degrees, point, write_gis


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    points = [point(10, "OAK ST"), point(30, "OAK ST")]
    return str(write_gis(tmp_path_factory.mktemp("assign"), roads=[block("OAK ST", 0)], points=points))


def position(x, y):
    longitude, latitude = degrees(x, y)
    return f"{latitude},{longitude}"


def test_json_has_a_line_for_each_structure(gis, tmp_path, capsys):
    places = ["--at", position(41, -15), "--at", position(40, 5000)]
    assert main(["assign", "--gis", gis, "--ali", str(ali_file(tmp_path, "20,OAK ST")), *places, "--json"]) == 0
    found, lost = map(json.loads, capsys.readouterr().out.splitlines())
    assert [found[name] for name in ("number", "suffix", "street", "community", "esn")] == [
        22,
        "",
        "OAK ST",
        "ADA",
        "101",
    ]
    assert "It lies between 10 and 30." in found["reasons"]
    assert [each["number"] for each in found["alternatives"]] == [18, 24]
    assert (lost["status"], lost["number"]) == ("cannot tell", None)


def test_the_driveway_gives_the_number(gis, capsys):
    assert main(["assign", "--gis", gis, "--at", position(150, -90), "--driveway", position(40, 0)]) == 0
    assert capsys.readouterr().out.startswith("20 OAK ST\n  Community: ADA\n  ESN: 101\n")


@pytest.mark.parametrize("more", [["--street", "TEAK ST"], ["--number", "10"], ["--at", "here"]])
def test_bad_input_is_refused(gis, more):
    assert main(["assign", "--gis", gis, "--at", position(40, -15), *more]) == 2
