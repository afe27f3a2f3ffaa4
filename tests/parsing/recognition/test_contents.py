import pandas as pd

from parsing.recognition.contents import SAMPLE_ROWS, sample_of


def test_a_sample_is_small_meets_both_sides_and_is_its_own_sample():
    sample = sample_of(pd.DataFrame({"O_E": ["O", "E"] * 50_000}, dtype="str"))
    assert (len(sample), set(sample.O_E)) == (SAMPLE_ROWS, {"O", "E"})
    assert sample_of(sample).equals(sample)
