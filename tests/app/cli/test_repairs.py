import csv

import openpyxl

from tests.counties import ali_file, area, block, point, road, write_gis

CHECK = "check --gis county.gpkg"
FALLING = road("OAK ST", (99, 1), (98, 2), ID="RD1")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_one_layer_alone_gets_an_order_and_a_copy_in_which_the_finding_is_gone(run, tmp_path):
    write_gis(tmp_path, roads=[FALLING])
    assert "add --work-orders DIR or --corrected DIR" in run(CHECK).out
    assert "1 repair can be made" in run(f"{CHECK} --work-orders out --corrected out").out
    assert [(row["kind"], row["feature_id"]) for row in rows(tmp_path / "out" / "repairs.csv")] == [("reversal", "RD1")]
    edits = list(openpyxl.load_workbook(tmp_path / "out" / "gis_work_order.xlsx")["Edits"].values)
    assert ("Repair 1", "roads", "RD1", "OAK ST", "(shape)", None, "Reverse its direction") in edits
    assert ("Repair 1", "roads", "RD1", "OAK ST", "L_FROM", "99", "2") in edits
    again = run("check --gis out/corrected_gis.gpkg --csv again")
    assert "from_above_to" not in {row["check"] for row in rows(tmp_path / "again" / "findings.csv")}
    assert "--work-orders" not in again.out


def test_a_repair_that_the_ali_contradicts_is_withheld(run, tmp_path):
    write_gis(tmp_path, points=[point(5, "OAK ST")], esn=[area(-99, -99, 99, 99, ESN="102")])
    ali_file(tmp_path, "5,OAK ST")
    assert "not tested against them" in run(f"{CHECK} --corrected out").err
    assert "1 more would make a matching record fail" in run(f"{CHECK} --ali ali.csv --work-orders out").out
    assert [row["made"] for row in rows(tmp_path / "out" / "repairs.csv")] == ["no"]


def test_a_repair_is_accepted_sent_and_seen_done(run, project, tmp_path):
    write_gis(tmp_path, roads=[FALLING, block("ELM ST", 0, y=300, ID="RD2")])
    ali_file(tmp_path, "5,OAK ST")
    change, sync = (f"{command} --project county.msagsync" for command in ("change", "sync"))
    assert "There is no check 'nothing'" in run(f"{change} repair --check nothing", status=2).err
    assert "No finding has a repair" in run(f"{change} repair --check not_snapped", status=2).err
    assert "Your change 1, accepted: Reverse 1 segment" in run(f"{change} repair").out
    assert "not yet accepted" in run(f"{change} repair", status=2).err
    run(f"{sync} --work-orders orders --send --corrected copies --csv csv")
    assert [(row["owner"], row["status"]) for row in rows(tmp_path / "csv" / "requests.csv")] == [("GIS", "open")]
    (tmp_path / "copies" / "corrected_gis.gpkg").replace(tmp_path / "county.gpkg")
    run(f"{sync} --csv csv")
    assert [row["status"] for row in rows(tmp_path / "csv" / "requests.csv")] == ["done"]
