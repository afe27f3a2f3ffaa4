from contextlib import closing

import pandas as pd

from app.project.store import Project
from app.session import dispatch
from msag.requests.items import Item
from msag.requests.ledger import Ledger
from tests.counties import road, run_of
from tests.msag.orders.ordering import ALI, MSAG, inserting, setting, splitting
from tests.msag.reports.reading import sheets_of
from tests.msag.requests.months import sent


def test_a_reminder_puts_right_or_points_out_what_was_done_some_other_way(tmp_path):
    roads = [road("OAK ST")]
    first = run_of(tmp_path, ["5,OAK ST", "7,OAK ST"], ["OAK ST,1,99,B", "ELM ST,1,99,B"], roads=roads)
    asked = {
        "Wrongly": setting(first, ALI, 0, number=15),
        "Rightly": setting(first, ALI, 1, number=17),
        "Insert": inserting("FIR ST", 1, 99),
        "Split": splitting(first, MSAG, 1, 50, esn=("101", "102")),
    }
    requests = sent(first.snapshot, *map(Item, asked, asked.values()))
    msag = ["OAK ST,1,99,B", "FIR ST,1,9,B", "ELM ST,1,29,B", "ELM ST,30,99,B,ADA,103"]
    later = run_of(tmp_path, ["51,OAK ST", "17,OAK ST"], msag, roads=roads)
    with closing(Project()) as project:
        reminder = dispatch.remind(tmp_path, later, project, Ledger.of(later.snapshot, [], requests))
    order = reminder.folder / "carriers" / "Order for Carrier.xlsx"
    listed = [(row[0], row[4], row[6]) for row in sheets_of(order)["Requests"][3:]]
    assert listed == [(number, "2026-01-05", "differs") for number in "134"]
    lines = pd.read_csv(order.with_suffix(".csv"), dtype=str, keep_default_na=False)
    assert lines[["request", "action", "before_number", "after_number", "before_high"]].to_numpy().tolist() == [
        ["1", "change", "51", "15", ""],
        ["3", "refer", "", "", "9"],
    ]
