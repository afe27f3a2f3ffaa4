import hashlib
import json
import zipfile

import openpyxl
import pandas as pd
import pytest

from app.cli import commands, main
from app.project.store import Project
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from tests.counties import ali_file, msag_file, point, road, write_gis


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def gis(tmp_path):
    return write_gis(tmp_path, roads=[road("OAK ST")], points=[point(5, "OAK ST")])


def test_the_demo_does_the_whole_job_and_no_output_names_a_subscriber(run, tmp_path):
    status, out, _ = run("demo", "--out", tmp_path / "my démo")
    assert status == 0 and "safe fixes will take ALI to roads" in out
    book = openpyxl.load_workbook(tmp_path / "my démo" / "report.xlsx")
    assert book.sheetnames[:3] == ["Summary", "Path to 98%", "ALI to roads"] and book["Summary"]["A2"].value.startswith(
        "Not yet"
    )
    assert [len(book[name]._charts) for name in book.sheetnames[:2]] == [1, 1]
    record = {heading.value: cell.value for heading, cell in zip(*book["ALI to roads"][1:2], strict=False)}
    assert isinstance(record["Telephone"], str) and record["ESN"].startswith("00")
    for path in (path for path in (tmp_path / "my démo").rglob("*.*") if path.parent.name != "inputs"):
        contents = (
            b"".join(map((archive := zipfile.ZipFile(path)).read, archive.namelist()))
            if path.suffix == ".xlsx"
            else path.read_bytes()
        )
        assert b"SAMPLE SUBSCRIBER" not in contents


def test_sync_accounts_for_every_row_and_changes_no_input(run, sample, tmp_path):
    digests = [hashlib.sha256(path.read_bytes()).digest() for path in vars(sample).values()]
    assert (
        run(
            "sync",
            "--gis",
            sample.gis,
            "--ali",
            sample.ali,
            "--msag",
            sample.msag,
            "--csv",
            tmp_path,
            "--corrected",
            tmp_path,
            "--apply",
            "5",
        )[0]
        == 0
    )
    summary, table = (
        json.loads((tmp_path / "summary.json").read_text(encoding="utf-8")),
        pd.read_csv(tmp_path / "ali_roads.csv"),
    )
    assert table.row.tolist() == list(range(1, len(pd.read_csv(sample.ali)) + 1))
    assert list(table.columns[:5]) == ["row", "result", "cause", "suggestion", "owner"]
    assert summary["ali_roads"]["counts"] == table.result.value_counts().to_dict()
    assert summary["ali_roads"]["rate"] == (table.result == "match").sum() / (table.result != "skipped").sum()
    assert digests == [hashlib.sha256(path.read_bytes()).digest() for path in vars(sample).values()]


@pytest.mark.parametrize(("threshold", "status"), [("50", 0), ("50.1", 1), ("101", 2)])
def test_fail_under_sets_the_exit_status(run, gis, tmp_path, threshold, status):
    assert (
        run("sync", "--gis", gis, "--ali", ali_file(tmp_path, "5,OAK ST", "5,ELM ST"), "--fail-under", threshold)[0]
        == status
    )


@pytest.mark.parametrize("layer", ["roads", "points"])
def test_one_layer_is_enough(run, gis, tmp_path, layer):
    status, out, _ = run(
        "sync",
        f"--{layer}",
        gis,
        "--ali",
        ali_file(tmp_path, "5,OAK STREET"),
        "--out",
        tmp_path / "r.xlsx",
        "--work-orders",
        tmp_path,
    )
    assert status == 0 and f"ALI to {layer}" in out and "Rename OAK STREET" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sync --ali {ali}", "No GIS was given"),
        ("sync --gis {gis} --ali nowhere.csv", "does not exist"),
        ("sync --gis {gis} --ali {msag}", "swapped"),
        ("sync --gis {gis} --ali {ali} --ali {ali}", "listed twice"),
        ("sync --gis {gis} --ali {ali} --field ali.esn=NOPE", "no column 'NOPE'"),
        ("sync --gis {gis} --ali {ali} --field esn", "LAYER.ROLE=COLUMN"),
        ("sync --gis {gis} --ali {ali} --out {ali}", "must end in .xlsx"),
        ("sync --gis {gis} --ali {ali} --apply some", "--apply takes"),
        ("sync --gis {gis} --profile ohio", "no profile 'ohio'"),
        ("sync --roads {gis}", "nothing to compare"),
        ("geocode --gis {gis} --input {ali} --out {ali}", "one of the inputs"),
        ("geocode --gis {gis} --reverse nowhere", "not a position"),
        ("build-msag --gis {gis} --msag {msag} --out {msag}", "one of the inputs"),
        ("check --gis {gis} --tolerance wiggle=3", "no tolerance 'wiggle'"),
        ("parse", "Give addresses"),
        ("parse " + "x" * 301, "longer than the limit"),
        ("synk", "invalid choice"),
    ],
)
def test_bad_input_gets_a_message_and_status_two(run, gis, tmp_path, arguments, message):
    files = {"gis": gis, "ali": ali_file(tmp_path, "5,OAK ST"), "msag": msag_file(tmp_path, "OAK ST,1,99,B")}
    status, out, err = run(*(word.format(**files) for word in arguments.split()))
    assert (status, out) == (2, "") and message in err and "Traceback" not in err


def test_an_unexpected_fault_is_logged_without_the_record_it_quotes(run, tmp_path, monkeypatch):
    def crash(options):
        raise ValueError("5550000001 JO DOE")

    monkeypatch.setitem(commands.COMMANDS, "parse", crash)
    status, _, err = run("parse", "x")
    log = (tmp_path / "home" / "errors.log").read_text(encoding="utf-8")
    assert status == 3 and "ValueError" in log and "in crash" in log and "DOE" not in log + err


def test_parse_and_geocode_print_one_json_object_per_address(run, gis):
    parsed = [json.loads(line) for line in run("parse", "5 n oak st", "", "--json")[1].splitlines()]
    assert [(each.get("Add_Number"), each.get("LSt_PreDir")) for each in parsed] == [(5, "N"), (None, None)]
    found, missed = map(json.loads, run("geocode", "--gis", gis, "5 Oak St", "5 Elm St", "--json")[1].splitlines())
    assert (found["method"], found["esn"], missed["status"], missed["longitude"]) == (
        "point",
        "101",
        "unmatched",
        None,
    )
    assert "5 OAK ST" in run("geocode", "--gis", gis, "--reverse", f"{found['latitude']},{found['longitude']}")[1]


def test_check_and_build_msag_write_their_files(run, gis, tmp_path):
    status, out, _ = run("check", "--gis", gis, "--csv", tmp_path / "out", "--out", tmp_path / "quality.xlsx")
    assert status == 0 and out.startswith("Not ready to submit")
    assert list(pd.read_csv(tmp_path / "out" / "findings.csv").columns[:7]) == [
        "check",
        "severity",
        "layer",
        "feature_id",
        "message",
        "longitude",
        "latitude",
    ]
    assert (
        run(
            "build-msag",
            "--gis",
            gis,
            "--out",
            tmp_path / "new.csv",
            "--msag",
            msag_file(tmp_path, "OAK ST,1,49,B"),
        )[0]
        == 0
    )
    assert pd.read_csv(tmp_path / "new.csv")[["STREET", "LOW", "HIGH", "O_E"]].values.tolist() == [
        ["OAK ST", 1, 99, "B"]
    ]
    assert pd.read_csv(tmp_path / "new_changes.csv").action.tolist() == ["insert"]


def test_a_scheduled_run_uses_the_project_and_reports_what_changed(run, gis, tmp_path):
    draft = Project()
    draft.inputs = Inputs(gis=GisFiles(gis=(gis,)), ali=(ali_file(tmp_path, "5,ELM ST", "5,ASH ST"),))
    draft.save_as(tmp_path / "county.msagsync").close()
    assert run("sync", "--project", tmp_path / "county.msagsync")[0] == 0
    ali_file(tmp_path, "5,ELM ST", "5,OAK ST", "5,FIR ST", "7,FIR ST")
    assert (
        "ALI to roads, since the last run: 2 new, 1 fixed, 1 still failing"
        in run("sync", "--project", tmp_path / "county.msagsync")[1]
    )
