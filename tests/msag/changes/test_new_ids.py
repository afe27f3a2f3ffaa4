import pytest

from msag.changes.new_ids import NewIds
from tests.counties import block, gis_of


@pytest.mark.parametrize(
    ("ids", "new"),
    [
        (["HENRY_7", "HENRY_41"], ["HENRY_42", "HENRY_43"]),
        (["RCL007@e911.example", "RCL008@e911.example"], ["RCL009@e911.example", "RCL010@e911.example"]),
        (
            ["urn:emergency:uid:gis:RCL:7:e911.example"],
            [f"urn:emergency:uid:gis:RCL:{at}:e911.example" for at in (8, 9)],
        ),
        (["A1F3@e911.example", "A1F3-2@e911.example"], ["A1F3-3@e911.example", "A1F3-4@e911.example"]),
        (["NORTH", "SOUTH"], ["", ""]),  # which would be longer than the field is known to allow
    ],
)
def test_a_new_id_has_the_form_of_the_old_and_is_unused(tmp_path, ids, new):
    giver = NewIds(gis_of(tmp_path, roads=[block("OAK ST", at, ID=each) for at, each in enumerate(ids)]))
    assert [giver.beside(0), giver.beside(0)] == new
