import numpy as np
import pytest

from msag.changes.applying import apply_edits
from msag.changes.edits import Field
from msag.changes.values import values_at
from msag.compare.terms import Comparison, Source
from msag.own import subjects, turning, typed
from msag.reports.own_changes import record_text
from msag.requests.items import edits_of
from parsing import InputError
from tests.counties import block, point, run_of

ALI = Comparison.ALI_ROADS


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Fix 1 renames three records and a row. One record is in another ESN, and one is past the end of its street."""
    roads = [block("OAK ST", 0), block("OAK CT", 0, y=300), block("ELM ST", 0, y=600)]
    points = [point(5, "OAK ST"), point(7, "ELM ST", at=(14, 615))]
    ali = ["5,OAK STREET", "7,OAK STREET", "9,OAK STREET", "7,ELM ST,ADA,102", "705,ELM ST"]
    msag = ["OAK STREET,1,99,B", "ELM ST,1,99,B"]
    return run_of(tmp_path_factory.mktemp("own"), ali, msag, roads=roads, points=points)


def records(run, *rows, comparison=ALI):
    return subjects.of_records(run, comparison, np.array(rows))


def afterwards(run, change, source):
    snapshot = apply_edits(run.snapshot, edits_of([change])).snapshot
    every = np.arange(len(snapshot.keys(source)))
    return [record_text(source, values) for values in values_at(snapshot, source, every)]


def summary(change):
    return [(edit.source, edit.field, edit.before, edit.after) for edit in change.edits]


def test_a_fix_offers_its_candidates_and_can_take_another(run):
    subject = subjects.of_fix(run, 1)
    assert (subject.offered[Field.STREET], subject.fields) == (["OAK ST", "OAK CT"], ["street", "esn", "community"])
    change = typed.set_values(run.snapshot, subject, {Field.STREET: " oak  ct", Field.ESN: "00101"})
    assert change.action == "Change 3 ALI records and 1 MSAG row on OAK STREET: street name to OAK CT"
    assert afterwards(run, change, Source.MSAG)[0] == "1-99 OAK CT, ADA, ESN 101"


def test_a_fix_can_be_narrowed_to_some_records(run):
    change = typed.narrow(run, subjects.of_fix(run, 1).narrowed([0, 2]))
    assert [line.split(",")[0] for line in afterwards(run, change, Source.ALI)[:3]] == [
        "5 OAK ST",
        "7 OAK STREET",
        "9 OAK ST",
    ]


@pytest.mark.parametrize(
    ("field", "value", "complaint"),
    [
        (Field.STREET, " ", "street name cannot be blank"),
        (Field.NUMBER, "12B", "'12B' cannot be the house number"),
        (Field.ESN, "north", "An ESN is a number"),
        (Field.ESN, "0101", "Nothing would change"),
    ],
)
def test_a_value_that_cannot_be_is_refused(run, field, value, complaint):
    with pytest.raises(InputError, match=complaint):
        typed.set_values(run.snapshot, records(run, 0), {field: value})


def test_an_msag_row_is_inserted_split_or_deleted(run):
    draft = typed.row_for(run.snapshot, records(run, 4))
    inserted = typed.insert_row(run.snapshot, {**draft, Field.HIGH: "799", Field.PARITY: "odd"})
    assert afterwards(run, inserted, Source.MSAG)[2:] == ["705-799 odd ELM ST, ADA, ESN 101"]
    row = records(run, 1, comparison=Comparison.MSAG_ROADS)
    split = typed.split(run.snapshot, row.records[0], "50", {Field.ESN: "102"})
    assert afterwards(run, split, Source.MSAG)[1:] == ["1-49 ELM ST, ADA, ESN 101", "50-99 ELM ST, ADA, ESN 102"]
    assert afterwards(run, typed.delete(row), Source.MSAG) == ["1-99 OAK STREET, ADA, ESN 101"]
    with pytest.raises(InputError, match="cannot run from 705 to 7"):
        typed.insert_row(run.snapshot, {**draft, Field.HIGH: "7"})
    with pytest.raises(InputError, match="must begin above 1"):
        typed.split(run.snapshot, row.records[0], "100", {})


def test_a_referral_needs_a_note(run):
    assert typed.refer(records(run, 4), " No such house ").note == "No such house"
    with pytest.raises(InputError, match="Write a note"):
        typed.refer(records(run, 4), " ")


def test_the_gis_gives_way_in_a_name_a_zone_and_a_range(run):
    assert summary(turning.gis_gives_way(run, subjects.of_fix(run, 1))) == [
        ("roads", "street", "OAK ST", "OAK STREET"),
        ("points", "street", "OAK ST", "OAK STREET"),
    ]
    assert summary(turning.gis_gives_way(run, records(run, 3, 4))) == [
        ("roads", "esn_left", "101", "102"),
        ("points", "esn", "101", "102"),
        ("roads", "to_left", "99", "705"),
    ]


def test_records_give_way_in_a_name_and_a_zone(run):
    change = turning.records_give_way(run, records(run, 0, 3, 4))
    assert summary(change) == [("ali", "street", "OAK STREET", "OAK ST"), ("ali", "esn", "102", "101")]
