import numpy as np
import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from parsing.columnar import buffers


@given(st.lists(st.text('a,="é', max_size=3), max_size=8), st.integers(0, 8), st.lists(st.integers(-1, 7)))
def test_the_bytes_of_any_slice_say_what_its_values_do(texts, start, positions):
    values, texts = pa.array(texts, pa.large_string())[start:], texts[start:]
    positions = [at for at in positions if at < len(texts)]
    assert buffers.is_blank(values) == (not any(texts))
    assert buffers.text_bytes(values) == "".join(texts).encode()
    assert buffers.most_bytes(values) == max((len(text.encode()) for text in texts), default=0)
    assert buffers.holding(values, ',"').tolist() == ["," in text or '"' in text for text in texts]
    assert buffers.begins_with_any(values, "=,") == any(text.startswith(("=", ",")) for text in texts)
    taken = buffers.taken(values, np.array(positions, int))
    taken.validate(full=True)
    assert taken.to_pylist() == [[*texts, ""][at] for at in positions]
