from collections import Counter

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from parsing.columnar import frames

TEXTS = st.lists(st.builds(str.__add__, st.sampled_from(["", "urn:gis:", "x" * 200]), st.text("a1é\0", max_size=3)))


@given(TEXTS, st.integers(0, 3))
def test_repeats_are_found_exactly_however_long_the_texts(texts, start):
    column, texts = pd.Series(texts, dtype="str")[start:], texts[start:]
    assert frames.are_repeated(column).tolist() == [Counter(texts)[each] > 1 for each in texts]


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 2), st.integers(0, 2))))
def test_the_best_of_a_group_is_its_first_cheapest(members):
    groups, first, second = np.array(members, int).reshape(-1, 3).T
    best = [members.index(min(each for each in members if each[0] == group)) for group in sorted(set(groups))]
    assert frames.best_of(groups, first, second).tolist() == best


@given(st.lists(st.tuples(st.text("a ", max_size=2), st.text("b", max_size=1))))
def test_blanks_are_filled_and_texts_joined_and_stripped(pairs):
    left, right = (pd.Series([pair[at] for pair in pairs], dtype="str") for at in (0, 1))
    assert frames.or_else(left, right).tolist() == [one or other for one, other in pairs]
    assert frames.joined([left, right], "").tolist() == [one + other for one, other in pairs]
    assert frames.stripped(left).tolist() == [one.strip() for one, _ in pairs]
