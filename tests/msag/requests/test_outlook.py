import numpy as np

from msag.changes.edits import Edit, Field
from msag.compare.terms import Comparison, Source
from msag.own import typed
from msag.own.subjects import picked
from msag.reports.fixes import items_of_fixes
from msag.requests.items import Item, edits_of
from msag.requests.outlook import consequences, outlook
from tests.counties import road, run_files, run_of, write_gis, write_lines


def test_a_change_shows_what_it_recovers_breaks_strands_and_overlaps(tmp_path):
    run = run_of(
        tmp_path, ["5,OAK ST", "7,OAK STREET", "9,ELM ST"], ["OAK ST,1,99,B", "ELM ST,1,99,B"], roads=[road("OAK ST")]
    )
    ali, msag = run.snapshot.keys(Source.ALI), run.snapshot.keys(Source.MSAG)
    edits = (
        Edit.set(Source.ALI, ali[0], Field.NUMBER, "5", "500"),
        Edit.set(Source.ALI, ali[1], Field.STREET, "OAK STREET", "OAK ST"),
        Edit.set(Source.MSAG, msag[1], Field.STREET, "ELM ST", "OAK ST"),
    )
    found = consequences(run, Item("Mine", edits))
    assert (found.recovered[Comparison.ALI_ROADS].tolist(), found.broken[Comparison.ALI_ROADS].tolist()) == ([1], [0])
    assert (found.stranded.tolist(), found.new_overlaps) == ([0, 2], {Source.MSAG: 2, Source.ROADS: 0})
    assert outlook(run, edits_of(items_of_fixes(run, run.plan.safe))).rates == run.plan.projected(run.plan.safe)


def test_a_record_that_a_change_makes_is_named_if_it_would_fail(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], ["OAK ST,1,99,B"], roads=[road("OAK ST")])
    [row] = picked(run.snapshot, Source.MSAG, np.array([0]))

    def failing(change):
        return [(each.values[Field.LOW], each.result) for each in consequences(run, change).new_failures]

    assert failing(typed.insert_row(run.snapshot, {**row.values, Field.LOW: "200", Field.HIGH: "299"})) == [
        ("200", "range")
    ]
    assert failing(typed.split(run.snapshot, row, "50", {Field.ESN: "202"})) == [("50", "zone")]
    assert failing(typed.split(run.snapshot, row, "50", {})) == []


def test_blanking_a_files_last_esn_changes_how_every_street_is_compared(tmp_path):
    ali = write_lines(tmp_path / "ali.csv", "TN,NUMBER,STREET,ESN", "5550000001,5,OAK ST,101", "5550000002,7,ELM ST,")
    run = run_files(write_gis(tmp_path, roads=[road("OAK ST"), road("ELM ST")]), ali)
    edit = Edit.set(Source.ALI, run.snapshot.keys(Source.ALI)[0], Field.ESN, "101", "")
    assert consequences(run, Item("Mine", (edit,))).recovered[Comparison.ALI_ROADS].tolist() == [1]
