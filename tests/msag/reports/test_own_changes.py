from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.orders.county import UNNAMED, Carrier, County
from msag.reports.own_changes import entry_table, harm_table
from msag.requests.entries import entries_of
from msag.requests.items import Item
from msag.requests.outlook import consequences
from tests.counties import ali_file, block, road, run_files, run_of, write_gis, write_lines
from tests.msag.orders.ordering import inserting, setting
from tests.msag.requests.months import month, sent


def test_each_record_of_a_preview_names_whose_order_it_goes_into(tmp_path):
    rows = ["OAK ST,1,99,B,ADA,101,ADAT", "ASH ST,1,99,B,ADA,101,ADAT", "YEW ST,1,99,B,ADA,101,ADAT"]
    rows += ["ELM ST,1,99,B,ADA,101,BEAT", "FIR ST,1,99,B,ADA,101,BEAT"]
    msag = write_lines(tmp_path / "msag.csv", "STREET,LOW,HIGH,O_E,COMM,ESN,COMPANY_ID", *rows)
    run = run_files(write_gis(tmp_path, roads=[block("OAK ST", 0)]), ali_file(tmp_path, "5,OAK ST"), msag)
    edits = (
        setting(run, Source.MSAG, 0, high=49)
        + inserting("ELM ST", 101, 199)
        + setting(run, Source.ROADS, 0, to_left=49)
    )
    [entries] = entries_of(run.snapshot, [Item("Mine", edits)])
    table = entry_table(run.snapshot, County(carriers=(Carrier("Ada Tel", "", ("ADAT",)),)), entries)
    assert dict(zip(table["now"], table["goes_to"], strict=True)) == {
        "1-99 OAK ST, ADA, ESN 101": "Ada Tel",
        "(none)": "BEAT",
        "1-99 / 2-98 OAK ST": "GIS editor",
    }


def test_only_the_overlaps_that_a_change_brings_are_named_and_each_once(tmp_path):
    msag = ["OAK ST,1,99,B", "OAK ST,100,199,B", "ELM ST,1,99,B", "ELM ST,50,60,B"]
    run = run_of(tmp_path, ["5,OAK ST"], msag, roads=[block("OAK ST", 0), block("OAK ST", 1)])
    edits = setting(run, Source.MSAG, 0, high=120) + setting(run, Source.ROADS, 0, to_left=121)
    harm = harm_table(run.snapshot, consequences(run, Item("Mine", edits)))
    assert harm.to_numpy().tolist() == [
        ["MSAG row: 1-120 OAK ST, ADA, ESN 101", "would overlap 100-199 OAK ST, ADA, ESN 101"],
        ["Road side: 1-121 odd OAK ST, ADA, ESN 101", "would overlap 101-199 odd OAK ST, ADA, ESN 101"],
    ]


def test_a_preview_shows_the_old_value_of_a_field_that_the_records_line_lacks(tmp_path):
    today = month(tmp_path, roads=[road("OAK ST", KIND=" Local")])
    key = today.keys(Source.ROADS)[0]
    values = [(Field.cell("KIND"), " Local", "Local"), (Field.ESN_LEFT, "101", "202")]
    [asked] = sent(today, Item("Mend", tuple(Edit.set(Source.ROADS, key, *each) for each in values)))
    assert entry_table(today, UNNAMED, asked.entries)[["now", "afterwards"]].to_numpy().tolist() == [
        ["1-99 / 2-98 OAK ST (left ESN 101, KIND ' Local')", "left ESN 202, KIND 'Local'"]
    ]
