import csv
from contextlib import closing

import openpyxl
import pyogrio
import pytest

from app.cli.entry import main
from app.project.store import Project
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from tests.counties import write_lines
from tests.msag.rehearsal.counties import write_two_districts


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    return write_two_districts(tmp_path_factory.mktemp("two districts"))


def rehearse(*arguments):
    return main(["rehearse", *map(str, arguments)])


def routing(folder, *columns):
    with (folder / "routing.csv").open(encoding="utf-8", newline="") as file:
        return [",".join(row[name] for name in columns) for row in csv.DictReader(file)]


def test_every_record_gets_a_line_and_the_workbook_lists_each_trouble(county, tmp_path, capsys):
    gis, ali = county
    assert rehearse("--gis", gis, "--ali", ali, "--csv", tmp_path, "--out", tmp_path / "report.xlsx") == 0
    assert routing(
        tmp_path, "row", "validation", "invalid_parts", "route", "esn", "located_esn", "fire", "verdict"
    ) == [
        "1,valid,,same,101,101,West Fire,same",
        "2,invalid,street,none,101,,,invalid",
        "3,valid,,none,102,,,no_route",
        "4,valid,,changed,101,102,East Fire,changed",
        "5,valid,,changed,909,101,West Fire,cannot_tell",
        "6,skipped,,none,101,,,skipped",
    ]
    printed = capsys.readouterr().out
    assert printed.startswith("4 of 5 telephones may not route as they do today.\n1 would take another route, ")
    assert "The GIS has no PSAP, law or EMS agencies, so those were not compared." in printed
    assert pyogrio.read_info(tmp_path / "routing.gpkg")["features"] == 3

    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx")}
    troubles = ["Route changes", "No route", "Not valid", "Cannot tell"]
    assert list(sheets) == ["Summary", "By street", *troubles, "ESNs today", "Skipped", "Inputs"]
    assert [row[0] for name in troubles for row in sheets[name][1:]] == [f"555000000{at}" for at in (4, 3, 2, 5)]
    assert sheets["By street"][1] == ("Route changes", "Another fire agency", "OAK ST", "ADA", "101", "102", 1)
    changed = dict(zip(*sheets["Route changes"], strict=True))
    assert (changed["Fire today"], changed["Fire after"]) == ("West Fire", "East Fire")
    assert {("All records", None, 6, None), ("Fire", "West Fire", 1, "East Fire")} <= {
        row[:4] for row in sheets["Summary"]
    }
    assert sheets["ESNs today"][1:] == [("101", 3, "West Fire"), ("102", 1, "East Fire"), ("909", 1, "Not on the map")]


def test_a_project_gives_the_inputs(county, tmp_path):
    gis, ali = county
    with closing(Project()) as project:
        project.inputs = Inputs(gis=GisFiles(gis=(gis,)), ali=(ali,))
        project.save_as(tmp_path / "ada.msagsync").close()
    assert rehearse("--project", tmp_path / "ada.msagsync", "--csv", tmp_path) == 0
    assert routing(tmp_path, "cause")[3] == "other_fire"


@pytest.mark.parametrize(
    ("street", "headline"),
    [("OAK ST", "Every telephone would route as it does today."), ("VOIP CALLER", "There are no telephones to route.")],
)
def test_no_output_names_a_subscriber(county, tmp_path, capsys, street, headline):
    header = "TN,CUSTOMER,NUMBER,STREET,LOCATION,COMMUNITY,ESN"
    ali = write_lines(tmp_path / "ali.csv", header, f"5550000001,ZELDA QUIMBY,5,{street},APT 2 QUIMBY,ADA,101")
    assert rehearse("--gis", county[0], "--ali", ali, "--csv", tmp_path, "--out", tmp_path / "report.xlsx") == 0
    printed = capsys.readouterr()
    assert headline in printed.out
    cells = [list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx")]
    assert "QUIMBY" not in str([printed, cells, (tmp_path / "routing.csv").read_text(encoding="utf-8")])


def test_bad_usage_gets_a_message_and_no_input_is_overwritten(county, tmp_path, capsys):
    gis, ali = county
    assert rehearse("--gis", gis) == 2
    assert "Give it as --ali FILE." in capsys.readouterr().err
    assert rehearse("--gis", gis, "--ali", ali, "--out", tmp_path / "report.csv") == 2
    own = tmp_path / "routing.csv"
    own.write_bytes(ali.read_bytes())
    assert rehearse("--gis", gis, "--ali", own, "--csv", tmp_path) == 2
    assert own.read_bytes() == ali.read_bytes()
