import json
import zipfile
from dataclasses import replace

import openpyxl
import pandas as pd
import pyogrio
import pytest

from app.cli.sync import chosen_fixes
from app.project.store import Marks, Project
from tests.counties import ali_file, block, msag_file, point, road, run_files, run_of, write_gis, write_lines


def table(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def contents(path):
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_the_demo_does_the_whole_job_and_no_output_names_a_subscriber(run, tmp_path):
    folder = tmp_path / "my démo"
    assert "safe fixes will take ALI to roads" in run("demo --out", folder).out
    book = openpyxl.load_workbook(folder / "report.xlsx")
    assert book.sheetnames[:3] == ["Summary", "Path to 98%", "ALI to roads"]
    assert book["Summary"]["A2"].value.startswith("Not yet")
    assert [len(book[name]._charts) for name in book.sheetnames[:2]] == [1, 1]
    record = {heading.value: cell.value for heading, cell in zip(*book["ALI to roads"][1:2], strict=False)}
    assert isinstance(record["Telephone"], str) and record["ESN"].startswith("00")
    outputs = [path for path in folder.rglob("*.*") if path.parent.name != "inputs"]
    assert [path for path in outputs if b"SAMPLE SUBSCRIBER" in contents(path)] == []


def test_sync_accounts_for_every_row_and_changes_no_input(run, sample, tmp_path):
    inputs = [sample.gis, sample.ali, sample.msag]
    before = [path.read_bytes() for path in inputs]
    run("sync --csv . --corrected . --apply 5", "--gis", sample.gis, "--ali", sample.ali, "--msag", sample.msag)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))["ali_roads"]
    records = pd.read_csv("ali_roads.csv")
    assert records.row.tolist() == list(range(1, len(pd.read_csv(sample.ali)) + 1))
    assert list(records.columns[:5]) == ["row", "result", "cause", "suggestion", "owner"]
    assert summary["counts"] == records.result.value_counts().to_dict()
    assert summary["rate"] == (records.result == "match").sum() / (records.result != "skipped").sum()
    assert [path.read_bytes() for path in inputs] == before


@pytest.mark.parametrize(("threshold", "status"), [("50", 0), ("50.1%", 1)])
def test_fail_under_sets_the_exit_status(run, gis, tmp_path, threshold, status):
    ali_file(tmp_path, "5,OAK ST", "5,ELM ST")
    run(f"sync --roads county.gpkg --ali ali.csv --fail-under {threshold}", status=status)


@pytest.mark.parametrize("layer", ["roads", "points"])
def test_one_layer_is_enough(run, gis, tmp_path, layer):
    ali_file(tmp_path, "5,OAK STREET")
    out = run(f"sync --{layer} county.gpkg --ali ali.csv --out report.xlsx --work-orders .").out
    assert f"ALI to {layer}" in out and "Rename OAK STREET" in out


@pytest.fixture(scope="module")
def four_fixes(tmp_path_factory):
    """Three safe renames, and a new point that needs review."""
    streets = ["ASH", "ELM", "OAK"]
    run = run_of(
        tmp_path_factory.mktemp("fixes"),
        [*(f"5,{name} STREET" for name in streets), "7,ASH ST"],
        roads=[block(f"{name} ST", 0, 500 * at) for at, name in enumerate(streets)],
        points=[point(5, f"{name} ST", (10, 500 * at + 15)) for at, name in enumerate(streets)],
    )
    assert run.plan.fixes.safe.tolist() == [True, True, True, False]
    return run


@pytest.mark.parametrize(
    ("which", "decisions", "chosen"),
    [
        (None, {}, [1, 2, 3]),
        (None, {2: "rejected"}, [1, 3]),
        (None, {2: "rejected", 4: "accepted"}, [4]),
        ("safe", {2: "rejected", 4: "accepted"}, [1, 3]),
        ("ALL", {2: "rejected"}, [1, 3, 4]),
        ("accepted", {}, []),
        ("accepted", {1: "accepted", 2: "rejected"}, [1]),
        ("0", {}, []),
        ("2", {}, [1, 2]),
        ("2,", {2: "rejected"}, [2]),
        ("1, 3-999999999", {}, [1, 3, 4]),
    ],
)
def test_apply_chooses_the_fixes(four_fixes, which, decisions, chosen):
    project = Project()
    project.set_marks(Marks.DECISIONS, {four_fixes.plan.fixes.key[fix]: made for fix, made in decisions.items()})
    assert chosen_fixes(four_fixes, project, which) == chosen


def test_work_orders_and_copies_hold_only_the_chosen_fixes(run, tmp_path):
    write_gis(tmp_path, roads=[block("OAK ST", 0), block("ELM ST", 0, 500), block("FIR ST", 0, 900)])
    ali_file(tmp_path, "5,OAK STREET", "7,OAK STREET", "5,ELM STREET", "5,FIR ST")
    msag_file(tmp_path, "OAK STREET,1,99,B", "ELM ST,1,99,B", "ELM ST,1,99,B")
    out = run(
        "sync --gis county.gpkg --ali ali.csv --msag msag.csv --csv . --work-orders . --corrected . --apply 1"
    ).out
    assert table("fixes.csv").kind.tolist() == ["rename_street", "rename_street", "insert_msag", "delete_msag"]
    assert table("msag_change_request.csv")[["action", "after_street"]].values.tolist() == [["change", "OAK ST"]]
    assert table("ali_corrections.csv").after_street.tolist() == ["OAK ST", "OAK ST"]
    assert table("corrected_ali.csv").STREET.tolist() == ["OAK ST", "OAK ST", "ELM STREET", "FIR ST"]
    assert table("corrected_msag.csv").STREET.tolist() == ["OAK ST", "ELM ST", "ELM ST"]
    assert "With the 1 fix chosen: ALI to roads 75.00%" in out


def test_a_fix_chosen_without_the_one_it_needs_is_left_out_aloud(run, gis, tmp_path):
    msag_file(tmp_path, "OAK ST,1,99,B", "OAK STREET,1,99,B")
    done = run("sync --roads county.gpkg --msag msag.csv --work-orders . --apply 2,")
    assert "Fix 2 was left out: it is applied only with fix 1." in done.err
    assert "With the 0 fixes chosen" in done.out
    assert table("msag_change_request.csv").empty


def test_a_rejected_fix_stays_rejected_when_a_layer_without_ids_is_reordered(run, project, tmp_path):
    roads = [block("OAK ST", 0), block("ELM ST", 0, 500)]
    points = [point(105, "OAK ST", (195, 15)), point(105, "ELM ST", (195, 515))]
    project.inputs = replace(project.inputs, ali=())
    fixes = run_files(write_gis(tmp_path, roads=roads, points=points)).plan.fixes
    project.set_marks(Marks.DECISIONS, {fixes.key[fixes.street == "OAK ST"].item(): "rejected"})
    write_gis(tmp_path, roads=roads[::-1], points=points)
    run("sync --project county.msagsync --corrected . --apply all")
    corrected = pyogrio.read_arrow("corrected_gis.gpkg", layer="roads")[1].to_pylist()
    assert {each["STREET"]: each["L_TO"] for each in corrected} == {"ELM ST": 105, "OAK ST": 99}


def test_excepting_a_point_leaves_its_duplicate_380_metres_away(run, project, tmp_path):
    twins = [point(5, "ELM ST", (x, 90)) for x in (10, 390)]
    project.inputs = replace(project.inputs, ali=())
    before = run_files(write_gis(tmp_path, roads=[road("OAK ST")], points=twins))
    project.set_marks(Marks.EXCEPTIONS, {before.outcomes["points_roads"].keys[0]: "Private lane"})
    write_gis(tmp_path, roads=[road("OAK ST")], points=twins[::-1])
    run("sync --project county.msagsync --csv .")
    assert table("points_roads.csv").exception.tolist() == ["", "Private lane"]


def test_a_scheduled_run_uses_the_project_and_reports_what_changed(run, project, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST")])
    ali_file(tmp_path, "5,ELM ST", "5,ASH ST")
    assert "since the last run" not in run("sync --project county.msagsync").out
    ali_file(tmp_path, "5,ELM ST", "5,OAK ST", "5,FIR ST", "7,FIR ST")
    assert (
        "ALI to roads, since the last run: 2 new, 1 fixed, 1 still failing" in run("sync --project county.msagsync").out
    )


def test_every_msag_file_is_compared_and_corrected_and_its_changes_name_it(run, gis, tmp_path):
    write_lines(tmp_path / "a.csv", "STREET,LOW,HIGH,COMM,ESN", "OAK ST,1,49,ADA,101")
    write_lines(tmp_path / "b.csv", "ESN,COMM,STREET,LOW,HIGH", "101,ADA,OAK STREET,50,99")
    run("sync --gis county.gpkg --msag a.csv --msag b.csv --csv out --work-orders out --corrected out")
    assert pd.read_csv(tmp_path / "out" / "msag_roads.csv").result.tolist() == ["match", "name"]
    request = pd.read_csv(tmp_path / "out" / "msag_change_request.csv")
    assert request[["file", "line", "after_street"]].values.tolist() == [["b.csv", 2, "OAK ST"]]
    assert pd.read_csv(tmp_path / "out" / "corrected_msag_2.csv").STREET.tolist() == ["OAK ST"]


def test_a_read_only_project_is_refused_before_anything_is_written(run, gis, project, tmp_path, make_read_only):
    ali_file(tmp_path, "5,OAK ST")
    make_read_only(project.path)
    assert "It is read-only" in run("sync --project county.msagsync --csv out", status=2).err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("REPLACE INTO settings VALUES ('tolerances', '{')", "its settings cannot be read"),
        ("REPLACE INTO settings VALUES ('tolerances', '{\"block\": \"far\"}')", "its settings cannot be read"),
        ("REPLACE INTO settings VALUES ('crs', '[7]')", "its settings cannot be read"),
        ("INSERT INTO runs VALUES (1, 'May', 'ali_roads', 1, 1, '', 0, '', NULL)", "its past runs cannot be read"),
        ("DROP TABLE decisions", "some of its tables are missing or altered"),
    ],
)
def test_a_damaged_project_is_refused_with_the_cause(run, project, tmp_path, damage, cause):
    with project.database.change() as connection:
        connection.execute(damage)
    assert f"county.msagsync is damaged: {cause}." in run("sync --project county.msagsync --csv out", status=2).err
    assert not (tmp_path / "out").exists()
