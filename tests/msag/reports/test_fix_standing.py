import pandas as pd

from msag.reports.fix_standing import needs_question


def test_a_needed_fix_that_calls_for_review_is_never_lost_below_the_safe_ones():
    actions = pd.Series({number: f"Do {number}" for number in range(1, 11)})
    said = needs_question(actions, [11, 12], list(range(1, 11)), unsafe={10}, rejected={9}).splitlines()
    assert said[:4] == [
        "Fixes 11, 12 can be accepted only with:",
        "",
        "Fix 9 (safe, you rejected it): Do 9",
        "Fix 10 (needs review): Do 10",
    ]
    assert said[-3:] == ["and 2 more", "", "Accept those too?"]
