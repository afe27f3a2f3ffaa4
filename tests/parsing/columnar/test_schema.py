from enum import StrEnum

import pandas as pd
import pytest

from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Parity(StrEnum):
    ODD = "odd"


class Houses(DeclaredTable):
    street = schema.text("Its street.")
    parity = schema.code(Parity, "Odd or blank.")


class PlacedHouses(Houses):
    x = schema.decimal("Metres east.")


def test_a_table_has_its_parents_columns_and_its_own():
    assert list(PlacedHouses.blank().columns) == ["street", "parity", "x"]


def test_a_null_in_text_and_an_unknown_code_break_the_declaration():
    frame = pd.DataFrame({"street": ["OAK ST", None], "parity": ["odd", "even"]})
    assert Houses.faults(frame) == ['street has NaN where a blank is ""', "parity has ['even'], which Parity lacks"]


def test_under_test_every_table_that_is_made_is_validated():
    with pytest.raises(AssertionError, match="PlacedHouses: x is missing"):
        PlacedHouses.of(Houses.blank())
