import random
from itertools import combinations

import pytest

from msag.orders.order import order_of
from msag.orders.steps import steps_of
from msag.requests.items import Item
from tests.counties import road, run_of
from tests.msag.orders.ordering import ALI, MSAG, deleting, inserting, setting, splitting

ROWS = [("OAK ST", 1, 99), ("OAK ST", 100, 199), ("ELM ST", 1, 99), ("ASH ST", 1, 99), ("FIR ST", 1, 99)]
HOUSES = [(5, "OAK ST"), (60, "OAK ST"), (105, "OAK ST"), (7, "ELM ST"), (70, "ELM ST"), (9, "ASH ST"), (3, "YEW ST")]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    ali = [f"{number},{street}" for number, street in HOUSES]
    msag = [f"{street},{low},{high},B" for street, low, high in ROWS]
    return run_of(tmp_path_factory.mktemp("steps"), ali, msag, roads=[road("OAK ST")])


def sequence(run, *edits):
    """Return (step, source, what is done to which row today) for each line."""
    lines = steps_of(order_of(run.snapshot, [Item("A change", sum(edits, ()))])).lines
    return [
        (step, source, "insert" if old < 0 else f"delete {old}" if new < 0 else f"change {old}")
        for step, source, old, new in lines[["step", "source", "old_row", "new_row"]].to_numpy().tolist()
    ]


def test_a_renamed_row_is_inserted_before_its_records_move_and_deleted_after(run):
    edits = setting(run, MSAG, 3, street="ASH AVE"), setting(run, ALI, 5, street="ASH AVE")
    assert sequence(run, *edits) == [(1, "msag", "insert"), (2, "ali", "change 5"), (3, "msag", "delete 3")]


def test_a_row_without_records_is_simply_renamed(run):
    assert sequence(run, setting(run, MSAG, 4, street="FIR AVE")) == [(1, "msag", "change 4")]


def test_a_new_esn_is_one_step_for_the_row_and_its_records(run):
    edits = setting(run, ALI, 5, esn=102), setting(run, MSAG, 3, esn=102)
    assert sequence(run, *edits) == [(1, "msag", "change 3"), (1, "ali", "change 5")]


def test_a_range_grows_before_a_record_enters_and_shrinks_after_one_leaves(run):
    rows = setting(run, MSAG, 2, high=50), setting(run, MSAG, 3, high=199)
    moved = setting(run, ALI, 4, street="ASH ST", number=170)
    assert sequence(run, *rows, moved) == [(1, "msag", "change 3"), (2, "ali", "change 4"), (3, "msag", "change 2")]


def test_both_parts_of_a_split_go_in_together_even_if_no_edit_names_the_second(run):
    assert sequence(run, splitting(run, MSAG, 0, 50)) == [(1, "msag", "change 0"), (1, "msag", "insert")]


def test_a_row_goes_before_another_takes_its_numbers(run):
    assert sequence(run, inserting("FIR ST", 50, 150), deleting(run, MSAG, 4)) == [
        (1, "msag", "delete 4"),
        (2, "msag", "insert"),
    ]


def test_a_row_that_is_there_already_is_not_inserted_again(run):
    edits = setting(run, MSAG, 3, street="FIR ST"), setting(run, ALI, 5, street="FIR ST")
    assert sequence(run, *edits) == [(1, "ali", "change 5"), (2, "msag", "delete 3")]


def test_records_left_without_a_row_are_named_but_not_those_that_never_had_one(run):
    edits = deleting(run, MSAG, 2) + setting(run, ALI, 0, number=900)
    assert sorted(steps_of(order_of(run.snapshot, [Item("A change", edits)])).unheld) == [0, 3, 4]


def rows_of(snapshot, source):
    return snapshot.records(source)[["street", "community", "low", "high", "esn"]].to_numpy().tolist()


def is_held(house, rows):
    return any(row[:2] == house[:2] and row[4] == house[4] and row[2] <= house[2] <= row[3] for row in rows)


def overlaps(rows):
    pairs = combinations(sorted(map(tuple, rows)), 2)
    return {(a, b) for a, b in pairs if a[:2] == b[:2] and max(a[2], b[2]) <= min(a[3], b[3])}


def random_edits(run, chance):
    """Rows are renamed, exchanged, rezoned, split, trimmed and deleted, and most of their records follow."""
    edits = ()
    for row, (street, low, high) in enumerate(ROWS):
        houses = [at for at, (number, own) in enumerate(HOUSES) if own == street and low <= number <= high]
        other = chance.choice([name for name in ("OAK ST", "ELM ST", "ASH ST", "NEW RD", "OLD RD") if name != street])
        values = chance.choice([{"street": other}, {"street": other}, {"esn": 102}, {"community": "BEA"}])
        way = chance.choice(["set", "set", "set", "split", "delete", "trim", "none"])
        if way == "split":
            values, houses = {"esn": 102}, [at for at in houses if HOUSES[at][0] >= low + 49]
        edits += {
            "set": setting(run, MSAG, row, **values),
            "split": splitting(run, MSAG, row, low + 49, esn=("101", "102")),
            "delete": deleting(run, MSAG, row),
            "trim": setting(run, MSAG, row, high=low + 20),
            "none": (),
        }[way]
        edits += sum((setting(run, ALI, at, **values) for at in houses if chance.random() < 0.9), ())
    return edits


@pytest.mark.parametrize("seed", range(10))
def test_replaying_the_steps_keeps_every_record_valid_and_ends_as_the_corrected_copy(run, seed):
    order = order_of(run.snapshot, [Item("Changes", random_edits(run, random.Random(seed)))])
    old, new = ({source: rows_of(each, source) for source in (ALI, MSAG)} for each in (order.today, order.corrected))
    houses, rows = list(old[ALI]), list(old[MSAG])
    ends_valid = [is_held(house, new[MSAG]) for house in new[ALI]]
    must_hold = {at for at, house in enumerate(houses) if is_held(house, rows) and ends_valid[at]}
    for _, step in steps_of(order).lines.groupby("step"):
        for source, before, after in step[["source", "old_row", "new_row"]].to_numpy().tolist():
            if source == ALI:
                houses[before] = new[ALI][after]
                must_hold |= {before} if ends_valid[after] else set()
                continue
            if before >= 0:
                rows.remove(old[MSAG][before])
            rows += [new[MSAG][after]] if after >= 0 else []
        assert all(is_held(houses[at], rows) for at in must_hold)
        assert overlaps(rows) <= overlaps(new[MSAG])
    assert houses == new[ALI]
    assert set(map(tuple, rows)) == set(map(tuple, new[MSAG]))
