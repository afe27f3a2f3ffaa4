import random

import pandas as pd
import pytest

from geocoder.network import grouping
from geocoder.network.index import COMMUNITY, ESN, WHOLE_ZONE, RangeIndex, Ranges, by_parity, zone_fields_of
from parsing.text import BOTH, EVEN, ODD


def ranges(*rows):
    table = pd.DataFrame(rows, columns=["street", "low", "high", "parity", "esn", "community"])
    return table.assign(prefix="", zone_fields=WHOLE_ZONE)


def record(number, street="OAK ST", esn="101", community="ADA", zone_fields=WHOLE_ZONE):
    return {
        "street": street,
        "prefix": "",
        "number": number,
        "esn": esn,
        "community": community,
        "zone_fields": zone_fields,
    }


def records(*numbers):
    return pd.DataFrame(map(record, numbers))


def pairs(found):
    asked, held = found
    return sorted(zip(asked.tolist(), held.tolist(), strict=True))


RANGES = ranges(
    ("OAK ST", 1, 99, ODD, "101", "ADA"),
    ("OAK ST", 2, 98, EVEN, "101", "ADA"),
    ("OAK ST", 41, 49, ODD, "101", "ADA"),
    ("OAK ST", 301, 399, ODD, "101", "ADA"),
    ("OAK ST", 500, 599, BOTH, "202", "ROFF"),
    ("OAK ST", -1, -1, 0, "101", "ADA"),
    ("ELM ST", 1, 99, ODD, "", "ADA"),
    ("RAMP", -1, -1, 0, "101", "ADA"),
)
INDEX = RangeIndex(RANGES, WHOLE_ZONE)


def test_a_range_holds_both_its_ends_and_only_its_parity():
    assert INDEX.holder(records(0, 1, 2, 98, 99, 101, 302, -1)).tolist() == [-1, 0, 1, 1, 0, -1, -1, -1]
    assert INDEX.holder(records(302), parity=False).tolist() == [3]


@pytest.mark.parametrize(
    ("asked", "zone", "holder"),
    [
        pytest.param(record(501, esn="202"), WHOLE_ZONE, -1, id="another community"),
        pytest.param(record(501, esn="202"), ESN, 4, id="only the ESN is asked for"),
        pytest.param(record(501, community="ROFF"), WHOLE_ZONE, -1, id="another ESN"),
        pytest.param(record(501, community="ROFF"), COMMUNITY, 4, id="only the community is asked for"),
        pytest.param(record(501, esn="202", zone_fields=ESN), WHOLE_ZONE, 4, id="the file has no community"),
        pytest.param(record(1, "ELM ST", esn=""), WHOLE_ZONE, -1, id="a blank matches no blank"),
        pytest.param(record(1, "ASH ST"), 0, -1, id="another street"),
    ],
)
def test_a_zone_field_must_agree_if_it_is_asked_for_and_both_files_have_it(asked, zone, holder):
    assert INDEX.holder(pd.DataFrame([asked]), zone=zone).tolist() == [holder]


def test_a_field_that_the_ranges_lack_is_not_compared():
    assert RangeIndex(RANGES, COMMUNITY).holder(pd.DataFrame([record(1, esn="999")])).tolist() == [0]


def test_holders_are_all_the_ranges_with_a_number():
    assert pairs(INDEX.holders(records(45, 51, 201))) == [(0, 0), (0, 2), (1, 0)]
    assert pairs(INDEX.holders(records(45), most=1)) == [(0, 0)]


def test_ranges_overlap_only_if_they_share_a_number():
    others = ranges(
        ("OAK ST", 98, 301, ODD, "101", "ADA"),
        ("OAK ST", 99, 200, EVEN, "101", "ADA"),
        ("OAK ST", 100, 200, BOTH, "101", "ADA"),
    )
    assert pairs(INDEX.overlapping(others)) == [(0, 0), (0, 3)]
    assert INDEX.meets(others).tolist() == [True, True, False]


def test_a_street_runs_only_where_it_has_a_range():
    asked = pd.DataFrame([record(7777), record(1, community="BYNG"), record(1, "RAMP"), record(1, "ASH ST")])
    assert INDEX.runs_in(asked).tolist() == [True, False, False, False]
    assert INDEX.has_street(asked.street).tolist() == [True, True, True, False]


def test_neighbours_are_the_nearest_ranges_of_the_same_parity_and_zone():
    below, above = INDEX.neighbours(records(201, 200, 401, 0))
    assert below.tolist() == [0, 1, 3, -1]
    assert above.tolist() == [3, -1, -1, 1]


def test_one_street_is_searched_whatever_the_parity_and_zone():
    assert INDEX.around("OAK ST", 51) == [0, 1]
    assert INDEX.around("OAK ST", 500) == [4]
    assert INDEX.around("ASH ST", 1) == []
    assert INDEX.on_street("OAK ST").tolist() == [0, 1, 2, 3, 4, 5]
    assert INDEX.on_street("ASH ST").tolist() == []


def test_an_empty_index_holds_nothing():
    assert RangeIndex(RANGES.iloc[:0], WHOLE_ZONE).holder(records(1)).tolist() == [-1]


def test_an_esn_of_zero_does_not_fill_the_field():
    assert zone_fields_of(pd.DataFrame({"esn": ["", "0"], "community": ["", "ADA"]})) == COMMUNITY


def test_the_index_agrees_with_trying_every_range():
    chance = random.Random(1)
    rows = []
    for low in chance.choices(range(200), k=80):
        high = low + chance.randrange(40)
        rows.append((chance.choice("AB"), low, high, chance.choice([ODD, EVEN, BOTH]), chance.choice("12"), "ADA"))
    asked = [record(number, street, esn) for number in range(250) for street in "AB" for esn in "12"]
    expected = [
        (at, row)
        for at, each in enumerate(asked)
        for row, (street, low, high, parity, esn, _) in enumerate(rows)
        if (street, esn) == (each["street"], each["esn"])
        and low <= each["number"] <= high
        and parity & (ODD if each["number"] % 2 else EVEN)
    ]
    assert pairs(RangeIndex(ranges(*rows), WHOLE_ZONE).holders(pd.DataFrame(asked))) == expected


def test_ranges_with_other_prefixes_share_no_number():
    three = ranges(*[("OAK ST", 1, 99, ODD, "101", "ADA")] * 3).assign(prefix=["", "N", "W"])
    index = RangeIndex(three, WHOLE_ZONE)
    asked = records(5, 5, 5, 105).assign(prefix=["W", "", "S", "N"])
    assert index.holder(asked).tolist() == [2, 0, -1, -1]
    assert index.neighbours(asked[2:])[0].tolist() == [-1, 1]
    assert pairs(index.overlapping(three)) == [(0, 0), (1, 1), (2, 2)]
    assert index.meets(three.assign(prefix=["S", "N", "N"])).tolist() == [False, True, True]
    assert (index.runs_in(asked).all(), index.runs_in(asked, prefix=True).tolist()) == (True, [True, True, False, True])
    assert (index.around("OAK ST", 5, "N"), index.around("OAK ST", 5), index.around("OAK ST", 5, "S")) == ([1], [0], [])


def test_a_table_that_has_lost_its_prefixes_is_refused():
    with pytest.raises(KeyError, match="prefix"):
        INDEX.holder(records(5).drop(columns="prefix"))
    with pytest.raises(KeyError, match="prefix"):
        Ranges.filled(RANGES.drop(columns="prefix"))


@pytest.mark.parametrize("seed", range(5))
def test_a_few_records_get_the_same_answers_without_the_whole_index_being_grouped(seed, monkeypatch):
    chance = random.Random(seed)

    def some_ranges(count):
        lows = [chance.randrange(60) for _ in range(count)]
        kinds = ([ODD, EVEN, BOTH], ["1", "2", ""], ["ADA", "ROFF", ""])
        return ranges(
            *((chance.choice("ABCDEF"), low, low + chance.randrange(30), *map(chance.choice, kinds)) for low in lows)
        )

    def answers(index):
        found = []
        for zone in (WHOLE_ZONE, ESN, COMMUNITY, 0):
            found += [index.holder(asked, zone=zone), index.meets(asked, zone=zone), index.runs_in(asked, zone=zone)]
            found += [*index.holders(asked, zone=zone, most=3), *index.neighbours(asked, zone=zone)]
            found += [*index.overlapping(asked, zone=zone), *index.covered(by_parity(asked), zone=zone)]
        return [each.tolist() for each in found]

    held, asked = some_ranges(300), some_ranges(12).assign(number=lambda table: table.low)
    expected = answers(RangeIndex(held, WHOLE_ZONE))
    monkeypatch.setattr(grouping, "_MANY_RANGES", 0)
    monkeypatch.setattr(grouping.Grouper, "whole", None)
    assert answers(RangeIndex(held, WHOLE_ZONE)) == expected
