import pytest

from parsing.errors import InputError, in_window
from parsing.recognition.columns import Columns, Question


def refusal(columns):
    with pytest.raises(InputError) as raised:
        columns.raise_problems("a.csv")
    return raised.value


def test_a_question_is_data_and_is_worded_for_each_place():
    columns = Columns("ali", ["ESN", "ESZ"])
    columns.ask("esn", "ESN", "ESZ")
    cause = "In a.csv, both 'ESN' and 'ESZ' could be the ESN, and they differ."
    assert columns.questions == [Question(("esn",), ("ESN", "ESZ"))]
    assert str(refusal(columns)) == f"{cause} Choose one with --field ali.esn=COLUMN."
    assert in_window(refusal(columns)) == f"{cause} Choose one under Columns."


def test_a_lists_question_points_to_the_dialog_in_which_it_is_asked():
    columns = Columns("input", ["Q"])
    columns.need("address")
    assert in_window(refusal(columns)).endswith("Choose it above.")
