import pandas as pd

from msag.fixes.chains import needed_by, resting_on


def test_a_chain_is_followed_to_its_end_in_either_direction():
    requirements = pd.DataFrame({"fix": [3, 2, 5], "required": [2, 1, 4]})
    assert (needed_by(requirements, [3]), resting_on(requirements, [1])) == ([1, 2], [2, 3])
    assert needed_by(requirements, [3, 2]) == [1]
