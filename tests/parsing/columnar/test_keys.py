import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from parsing.columnar.keys import digests, lasting_keys

tricky = st.text("a|#2%", max_size=3)


def keys_of(rows):
    table = pd.DataFrame(rows, columns=["id", "street", "unit"], dtype="str")
    return lasting_keys(table["id"], table[["street"]].take, table[["unit"]].take).tolist()


@settings(max_examples=60)
@given(st.lists(st.tuples(tricky, tricky, tricky), max_size=8), st.randoms())
def test_no_two_records_share_a_key_and_order_does_not_matter(rows, chance):
    shuffled = chance.sample(rows, len(rows))
    assert len(set(keys_of(rows))) == len(rows)
    assert set(zip(rows, keys_of(rows), strict=True)) == set(zip(shuffled, keys_of(shuffled), strict=True))


def test_a_digest_is_the_same_in_every_release():
    assert digests(pd.Series(["OAK ST"])).tolist() == ["5f3ace12ab674e43"]
