import json

import pandas as pd

from app.project.store import Marks
from tests.counties import ali_file, block, run_files, write_gis, write_lines

SYNC = "sync --project county.msagsync"


def sheet(name, **options):
    return pd.read_excel("report.xlsx", name, dtype=str, keep_default_na=False, engine="calamine", **options)


def test_runs_are_listed_named_chosen_and_deleted_and_the_report_follows_the_baseline(run, project, tmp_path):
    write_gis(tmp_path, roads=[block("OAK ST", 0)])
    assert "no runs yet" in run("history --project county.msagsync").out
    for records in (("5,ELM ST", "7,ELM ST", "9,ELM ST"), ("5,OAK ST", "7,ELM ST")):
        ali_file(tmp_path, *records)
        run(SYNC)
    ali_file(tmp_path, "5,OAK ST", "7,ELM ROAD")
    assert "0 new, 1 fixed, 1 still failing, 1 left the file" in run(f"{SYNC} --out report.xlsx").out
    assert sheet("Since the baseline")[["Change", "Telephone", "Before"]].to_numpy().tolist() == [
        ["Fixed", "5550000001", "5 ELM ST, ADA, ESN 101"],
        ["Still failing", "5550000002", "7 ELM ST, ADA, ESN 101"],
        ["Left the file", "", "9 ELM ST, ADA, ESN 101"],
    ]
    listed = run("history --project county.msagsync --baseline 2 --delete 1 --name 2 June").out.splitlines()
    assert [line.split()[:1] + line.split()[3:] for line in listed[1:]] == [
        ["2", "June", "chosen", "50.00%"],
        ["3", "50.00%"],
    ]
    assert "Its runs are: 2, 3" in run("history --project county.msagsync --delete 1", status=2).err
    assert "not a run's number" in run("history --project county.msagsync --baseline June", status=2).err


def test_exceptions_and_rejections_give_the_same_figures_everywhere(run, project, tmp_path):
    gis = write_gis(tmp_path, roads=[block("OAK ST", 0), block("ELM ST", 0, 300)])
    found = run_files(
        gis, ali_file(tmp_path, "5,OAK STREET", "7,OAK STREET", "5,ELM STREET", "1,SWITCH ROOM", "5,OAK ST")
    )
    project.set_marks(Marks.EXCEPTIONS, {found.outcomes["ali_roads"].keys[3]: "Test line"})
    project.set_marks(Marks.DECISIONS, {found.plan.fixes.key[1]: "rejected"})
    printed = run(f"{SYNC} --csv . --out report.xlsx").out
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))["ali_roads"]
    assert "name 3 (and 1 excepted)" in printed
    assert (summary["failing"], summary["excepted"]) == ({"name": 3}, 1)
    rows = sheet("Summary", header=None).to_numpy().tolist()
    at = next(at for at, row in enumerate(rows) if "Excepted" in row)
    counts = dict(zip(rows[at], rows[at + 1], strict=True))
    assert (counts["Street name"], counts["Excepted"], counts["All rows"]) == ("3", "1", "5")

    assert "from 25.00% to 50.00%" in printed and "OAK STREET" not in printed
    fixes = pd.read_csv("fixes.csv", keep_default_na=False)
    assert fixes[["recovered", "rate_after", "left_out"]].to_numpy().tolist() == [[0, 0.25, "rejected"], [1, 0.5, ""]]
    assert sheet("Path to 98%", header=20)[["Fix", "Rate after"]].to_numpy().tolist() == [["0", "0.25"], ["2", "0.5"]]
    assert pd.read_csv("investigate.csv").street.tolist() == ["OAK STREET"]


def test_cases_are_written_and_closed_and_change_no_other_result(run, project, gis, tmp_path):
    ali_file(tmp_path, "5,OAK ST", "7,OAK STREET")
    write_lines(tmp_path / "psap.csv", "TN,Name,Address", "5550000009,Zebulon Pike,5 OAK ST", ",Zebulon Pike,9 ASH ST")
    run(f"{SYNC} --csv plain")
    run(f"{SYNC} --cases psap.csv --csv with")
    for path in (tmp_path / "plain").iterdir():
        assert path.read_bytes() == (tmp_path / "with" / path.name).read_bytes()
    key = pd.read_csv("with/cases.csv", dtype=str).case[0]
    run(f"case --project county.msagsync {key} --close", "Record loaded")
    done = run(f"{SYNC} --cases psap.csv --out report.xlsx")
    assert "2 cases: 1 open, 1 closed." in done.out
    assert sheet("Cases")[["Status", "Cause", "Note"]].to_numpy().tolist() == [
        ["closed", "No ALI record", "Record loaded"],
        ["open", "Street absent from the GIS", ""],
    ]
    written = "".join(each.to_csv() for each in sheet(None).values())
    assert "zebulon" not in (written + done.out + done.err).lower()
    run(f"case --project county.msagsync {key} --reopen")
    assert project.marks(Marks.CLOSED_CASES) == {}
    assert "is not a case" in run("case --project county.msagsync 1 --close Done", status=2).err


def test_two_issues_of_one_extract_are_pointed_out(run, gis, tmp_path):
    for name in ("may.csv", "june.csv"):
        ali_file(tmp_path, "5,OAK ST", name=name)
    assert "seem to be from one carrier" in run("sync --gis county.gpkg --ali may.csv --ali june.csv").err
