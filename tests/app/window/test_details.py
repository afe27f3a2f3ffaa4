from app.window.details import Compared, Details
from tests.app.window.driver import lines


def test_markup_in_a_record_stays_text_and_blank_facts_are_left_out(qapp):
    pane = Details("A record")
    pane.describe("<b>1", "<b>2", [("Street", "<b>3"), ("Unit", "")], [Compared("ESN", "<b>4", "<b>5")])
    assert lines(pane) == ["<b>1", "<b>2", "ESN", "<b>4", "<b>5", "Street", "<b>3"]
