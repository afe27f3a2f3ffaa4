import json
from contextlib import closing
from datetime import date

import pytest

from app.cli.entry import main
from app.project.store import Project
from parsing.dates import us_day
from tests.counties import block, msag_file, write_gis, write_lines


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    return ["--gis", write_gis(folder, roads=[block("OAK ST", 0)]), "--msag", msag_file(folder, "ROW ST,1,9,O")]


@pytest.fixture
def vet(county, capsys):
    def run(*arguments):
        status = main(["vet-name", *map(str, [*county, *arguments])])
        return status, *capsys.readouterr()

    return run


def test_each_name_gets_a_line_of_json(vet):
    status, out, _ = vet("Oak Street", "Roe Ave", "Zephyr Ct", "--json")
    taken, alike, clear = map(json.loads, out.splitlines())
    assert (status, taken["verdict"], alike["verdict"]) == (0, "taken", "conflict")
    assert alike["conflicts"] == [
        {"rule": "sounds_alike", "street": "ROW ST", "sources": ["msag"], "message": "Sounds like ROW ST (MSAG)."}
    ]
    assert clear == {"name": "Zephyr Ct", "verdict": "clear", "conflicts": []}


def test_a_filed_list_is_written_as_text_and_never_over_itself(vet, tmp_path):
    plat = write_lines(tmp_path / "plat.csv", "Oak Ct", "=Zephyr Ct")
    assert vet("--input", plat, "--out", plat)[0] == 2
    assert vet("--input", plat, "--out", tmp_path / "out.csv")[0] == 0
    assert (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines() == [
        "name,verdict,conflicts",
        "Oak Ct,conflict,Differs only by type from OAK ST (roads).",
        "'=Zephyr Ct,clear,",
    ]


def test_only_clear_names_are_reserved_and_any_spelling_releases_one(vet, tmp_path):
    with closing(Project()) as empty:
        empty.save_as(tmp_path / "p.msagsync").close()
    project = ("--project", tmp_path / "p.msagsync")
    assert "Reserved 1 clear name of 2." in vet(*project, "Zephyr Ct", "Oak Ct", "--reserve", "Lark Farms")[2]
    assert f"Zephyr Ct is taken (reserved {us_day(date.today())}: Lark Farms)." in vet(*project, "zephyr court")[1]
    assert "Oak Ct is not reserved, so nothing was released" in vet(*project, "Zephyr Ct", "Oak Ct", "--release")[2]
    assert vet(*project, "ZEPHYR COURT", "--release")[1] == "Released 1 name.\n"
    assert vet(*project, "Zephyr Ct")[1] == "Zephyr Ct: clear\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "Give names in quotes"),
        ([" ?"], "No name has a letter or a digit"),
        (["Oak St", "--reserve", "x"], "Give it with --project"),
        (["Oak St", "--out", "x.pdf"], "must end in .xlsx or .csv"),
    ],
)
def test_bad_usage_gets_its_remedy(vet, arguments, words):
    status, out, error = vet(*arguments)
    assert (status, out) == (2, "")
    assert words in error


def test_what_is_no_name_gets_its_verdict_among_the_others(vet):
    status, out, _ = vet("!!!", "1. Oak St", "x" * 2000, "?", "--json")
    rules = [[each["rule"] for each in json.loads(line)["conflicts"]] for line in out.splitlines()]
    assert (status, rules) == (0, [["no_name"], ["taken"], ["too_long"], ["no_name"]])
