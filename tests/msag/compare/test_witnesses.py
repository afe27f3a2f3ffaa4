import random

import pytest

from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, Field, edit_table
from msag.compare.terms import Source
from parsing import InputError
from tests.counties import block, run_of
from tests.msag.compare.disguises import county, disguised, results_of, snapshot_of


@pytest.mark.parametrize("seed", range(2))
def test_renamed_shuffled_and_padded_columns_give_the_same_results_or_a_question(tmp_path, seed):
    tables = county(seed)
    expected = results_of(snapshot_of(tables, tmp_path))
    draw = random.Random(seed)
    questions = []
    for _ in range(6):
        try:
            snapshot = snapshot_of({kind: disguised(rows, draw) for kind, rows in tables.items()}, tmp_path)
        except InputError as question:
            questions.append(str(question))
        else:
            assert results_of(snapshot) == expected
    assert all("--field" in question for question in questions)
    assert len(questions) <= 1


def test_zones_by_odd_and_even_side_are_compared_and_corrected_in_their_own_columns(tmp_path):
    zones = {"ESN_L": "", "ESN_R": "", "ESN_ODD": "101", "ESN_EVEN": "102"}
    roads = [block("OAK ST", 1, **zones) | {"L_FROM": 100, "L_TO": 198, "R_FROM": 101, "R_TO": 199}]
    snapshot = run_of(tmp_path, ali=["101,OAK ST"], roads=roads).snapshot
    assert snapshot.gis.roads.features[["esn_left", "esn_right"]].values.tolist() == [["102", "101"]]
    edit = Edit.set(Source.ROADS, snapshot.keys(Source.ROADS)[0], Field.ESN_LEFT, "102", "103")
    stored = apply_edits(snapshot, edit_table([edit])).snapshot.gis.roads.stored.cells()
    assert stored[["ESN_ODD", "ESN_EVEN"]].values.tolist() == [["101", "103"]]
