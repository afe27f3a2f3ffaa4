import pytest

from app.session.session import Waiting
from app.window.waiting import waiting_text


@pytest.mark.parametrize(
    ("fixes", "needed", "text"),
    [
        ([], [], ""),
        ([8, 9], [1], "Fixes 8, 9 are left out until fix 1 is accepted too."),
        ([9], [1, 2, 3, 4, 5, 6, 7], "Fix 9 is left out until fixes 1, 2, 3, 4, 5 and 2 more are accepted too."),
    ],
)
def test_the_first_few_waiting_and_needed_fixes_are_named(fixes, needed, text):
    assert waiting_text(Waiting(fixes, needed)) == text
