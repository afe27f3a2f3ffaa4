import pandas as pd
import pyogrio
import pytest

from app.project.store import Marks
from msag.checks.report import run_checks
from msag.checks.survey import Limits
from tests.counties import area, gis_of, metres, msag_file, point, road, write_gis, write_lines


def findings(check):
    listed = pd.read_csv("out/findings.csv", keep_default_na=False)
    return listed[listed.check == check]


def test_check_writes_its_files_and_exits_with_zero_even_when_not_ready(run, gis, tmp_path):
    done = run("check --gis county.gpkg --csv out --out quality.xlsx --export standard.gpkg --agency ada.example")
    assert done.out.startswith("Not ready to submit")
    columns = ["check", "severity", "layer", "feature_id", "message", "longitude", "latitude"]
    assert list(pd.read_csv("out/findings.csv").columns[:7]) == columns
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["checks.csv", "findings.csv", "findings.gpkg"]
    assert (tmp_path / "quality.xlsx").is_file()
    assert pyogrio.read_arrow("standard.gpkg", layer=0)[1]["DiscrpAgID"].to_pylist() == ["ada.example"]


def test_check_compares_with_the_last_delivery_and_the_neighbours(run, tmp_path):
    write_gis(tmp_path, "last.gpkg", roads=[road("OAK ST", ID="A")])
    write_gis(tmp_path, "next.gpkg", psap=[area(400, -500, 900, 500, NAME="BEE")])
    roads = [road("OAK ST", ID="A"), road("ELM ST", line=((0, 90), (200, 90)), ID="B")]
    write_gis(tmp_path, roads=roads, psap=[area(-500, -500, 500, 500, NAME="ADA")])
    out = run("check --gis county.gpkg --profile kentucky --previous last.gpkg --neighbor next.gpkg --csv out").out
    assert "Since the last delivery: 1 added" in out
    assert pd.read_csv("out/findings.csv").message.str.contains("overlaps the neighbor in next.gpkg").any()


def test_a_tolerance_on_the_command_line_outranks_the_projects(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST"), road("ELM ST", line=((100, 4), (100, 90)))])
    project.limits = Limits(snap=5)
    run("check --project county.msagsync --csv out")
    assert len(findings("not_snapped")) == 1
    run("check --project county.msagsync --csv out --tolerance snap=12ft")
    assert len(findings("not_snapped")) == 0
    run("check --project county.msagsync --csv out --tolerance snap=12")
    assert len(findings("not_snapped")) == 1


def test_excepting_a_points_finding_leaves_that_of_its_duplicate_380_metres_away(run, project, tmp_path):
    twins = [point(5, "OAK ST", (x, 15), ID="P") for x in (10, 390)]
    layers = {"roads": [road("OAK ST")], "zones": [area(-500, -500, 500, 500, ESN="102")]}
    found = run_checks(gis_of(tmp_path, points=twins, **layers)).findings
    western = found[(found.check == "point_zone") & (found.row == 0)]
    project.set_marks(Marks.EXCEPTIONS, {western.key.item(): "Known"})
    write_gis(tmp_path, points=twins[::-1], **layers)
    run("check --project county.msagsync --csv out")
    left = findings("point_zone")
    assert [round(metres(float(each.longitude), float(each.latitude))[0]) for each in left.itertuples()] == [390]


def test_build_msag_writes_the_msag_and_its_change_request(run, gis, tmp_path):
    msag_file(tmp_path, "OAK ST,1,49,B")
    run("build-msag --gis county.gpkg --out new.csv --msag msag.csv")
    assert pd.read_csv("new.csv")[["STREET", "LOW", "HIGH", "O_E"]].values.tolist() == [["OAK ST", 1, 99, "B"]]
    assert pd.read_csv("new_changes.csv").action.tolist() == ["insert"]


def test_build_msag_can_start_from_the_points_and_name_its_change_request(run, gis, tmp_path):
    msag_file(tmp_path, "OAK ST,7,49,B")
    run("build-msag --gis county.gpkg --from points --out new.csv --msag msag.csv --changes asked.csv")
    assert pd.read_csv("new.csv")[["STREET", "LOW", "HIGH"]].values.tolist() == [["OAK ST", 5, 5]]
    assert "insert" in pd.read_csv("asked.csv").action.tolist()


def test_build_msag_writes_in_a_carriers_own_layout(run, gis, tmp_path):
    fields = ["street = [1, 10]", "low = [11, 14]", "high = [15, 18]", "parity = [19, 19]", "esn = [20, 22]"]
    write_lines(tmp_path / "own.toml", "[msag]", 'title = "Own"', "length = 23", "[msag.fields]", *fields)
    run("build-msag --gis county.gpkg --layout own.toml --out new.dat")
    _header, row, _trailer = (tmp_path / "new.dat").read_text(encoding="utf-8").splitlines()
    assert row.split() == ["OAK", "ST", "1", "99", "B101*"]


@pytest.mark.parametrize("command", ["check", "build-msag --out built.csv", "geocode --reverse 36.3,-88.3", "sync"])
def test_every_command_names_what_it_left_out(run, tmp_path, command):
    layers = {"roads": [road("OAK ST")], "roads_old": [road("OAK ST")], "points": [point(5, "OAK ST")]}
    write_gis(tmp_path, **layers, lakes=[area(0, 0, 9, 9, DEPTH=1)])
    (tmp_path / "notes.docx").touch()
    done = run(f"{command} --gis .")
    assert "county.gpkg/roads_old could also be the roads" in done.out + done.err
    assert "county.gpkg/lakes" in done.err and "notes.docx" in done.err


@pytest.mark.parametrize("command", ["build-msag --out built.csv --msag", "geocode --input"])
def test_a_table_that_the_command_reads_is_not_called_left_out(run, tmp_path, gis, command):
    write_lines(tmp_path / "table.csv", "ADDRESS,STREET,LOW,HIGH", "5 OAK ST,OAK ST,1,99")
    assert "holding no layers" not in run(f"{command} table.csv --gis .").err
