import numpy as np
import pytest

from msag.changes.edits import Field
from msag.changes.naming import legacy_name
from msag.compare.terms import Source
from msag.own import subjects, typed
from msag.ripples.renaming import rename_street
from tests.counties import road
from tests.msag.ripples.afterwards import county, rows, said
from tests.msag.ripples.desk import after

NAME_FIELDS = ["St_PreDir", "St_Name", "St_PosTyp", "LSt_PreDir", "LSt_Name", "LSt_Typ"]


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    oak = road("OAK ST", **dict(zip(NAME_FIELDS, ["West", "Oak", "Street", "W", "OAK", "ST"], strict=True)))
    del oak[next(header for header, value in oak.items() if value == "OAK ST")]
    msag = ["W OAK ST,1,99,B", "ELM AVENUE,1,99,B"]
    return county(tmp_path_factory.mktemp("ada"), ["5,W OAK ST", "7,FIR ROAD"], msag, roads=[oak])


def test_a_spelled_out_name_is_abbreviated_for_the_carriers_and_divided_among_the_fields(ada):
    change = rename_street(ada, "W OAK ST", "North Veterans Parkway")
    later = after(ada, [change])
    assert change.action == "Rename W OAK ST to N VETERANS PKWY"
    assert rows(later, "N VETERANS PKWY") == ["N VETERANS PKWY,1,99,B,ADA,101"]
    assert said(later, "ali", "N VETERANS PKWY", "esn") == {5: "101"}
    stored = later.gis.roads.stored.cells()[NAME_FIELDS].iloc[0].tolist()
    assert stored == ["North", "Veterans", "Parkway", "N", "VETERANS", "PKWY"]


@pytest.mark.parametrize(
    ("name", "legacy"),
    [
        ("Park Place", "PARK PL"),
        ("North Street", "NORTH ST"),
        ("West Maple Av", "W MAPLE AV"),
        ("State Highway 69 South", "STATE HWY 69 S"),
        ("Elm Avenue", "ELM AVENUE"),
        ("Fir Road", "FIR RD"),
    ],
)
def test_only_types_and_directionals_are_shortened_and_not_in_a_name_that_the_msag_has(ada, name, legacy):
    assert legacy_name(ada, name, among=[Source.MSAG]) == legacy


def test_a_typed_value_is_abbreviated_unless_some_file_has_it(ada):
    record = subjects.of_features(ada, Source.ALI, np.array([0]))
    changes = [typed.set_values(ada, record, {Field.STREET: name}) for name in ("Ash Lane", "Fir Road")]
    assert [change.edits[0].after for change in changes] == ["ASH LN", "FIR ROAD"]
