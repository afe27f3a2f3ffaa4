"""Doubts about the reading come first, in the terminal and in every output."""

import json

import openpyxl
import pandas as pd

from tests.counties import ali_file, block, road, write_gis

SYNC = "sync --gis county.gpkg --ali ali.csv --csv out --out report.xlsx"


def test_nothing_says_that_98_is_met_while_the_extracts_esn_goes_uncompared(run, tmp_path):
    write_gis(tmp_path, roads=[road("OAK ST", esn="")])
    ali_file(tmp_path, "5,OAK ST")
    out = run(SYNC).out
    assert out.startswith("Check how the files were read:\n  - The ESN in ali.csv is not being compared")
    assert "Cannot tell: the rates are 98% or better, but without comparing the ESN." in out
    assert "Yes" not in out and "meets" not in out
    rows = list(openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"].values)
    assert rows[6][0].startswith("The ESN in ali.csv") and rows[9][:3] == ("ALI to roads", 1, "Cannot tell")
    assert json.loads((tmp_path / "out" / "summary.json").read_bytes())["ali_roads"]["uncompared"] == ["esn"]


def test_no_fix_is_safe_while_most_of_a_file_fails_in_one_way(run, tmp_path):
    names = ["OAK", "ELM", "ASH"]
    write_gis(tmp_path, roads=[block(f"{name} ST", 0, 500 * at) for at, name in enumerate(names)])
    failing = [f"{number},{name} STREET" for name in names for number in range(1, 5)]
    confidence = []
    for matching in (11, 12):
        ali_file(tmp_path, *failing, *["5,OAK ST"] * matching)
        run(SYNC)
        confidence.append(set(pd.read_csv(tmp_path / "out" / "fixes.csv").confidence))
    assert confidence == [{"needs review"}, {"safe"}]
