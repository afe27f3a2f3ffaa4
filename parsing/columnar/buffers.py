"""Questions that an Arrow array of large strings can answer from its bytes, without reading value by value.

Most columns are blank throughout, or hold none of the signs that need care, so these save most of the work.
"""

import numpy as np
import pyarrow as pa

_NO_BYTES = pa.py_buffer(b"")


def _bounds(values: pa.Array) -> np.ndarray:
    """Return where each value begins in the array's buffer, and where the last one ends."""
    if not len(values):
        return np.zeros(1, np.int64)
    return np.frombuffer(values.buffers()[1], np.int64, values.offset + len(values) + 1)[values.offset :]


def text_buffer(values: pa.Array) -> pa.Buffer:
    """Return all the values, end to end, without copying them."""
    bounds = _bounds(values)
    return values.buffers()[2][bounds[0] : bounds[-1]] if bounds[-1] > bounds[0] else _NO_BYTES


def text_bytes(values: pa.Array) -> bytes:
    return bytes(text_buffer(values))


def is_blank(values: pa.Array) -> bool:
    """Say whether every value is blank.

    >>> values = pa.array(["", "a"], pa.large_string())
    >>> is_blank(values), is_blank(values[:1])
    (False, True)
    """
    bounds = _bounds(values)
    return bool(bounds[0] == bounds[-1])


def most_bytes(values: pa.Array) -> int:
    """Return the size of the longest value."""
    return int(np.diff(_bounds(values)).max(initial=0))


def blanks(count: int) -> pa.Array:
    """Return blanks that take no memory, since the system gives zeros none until they are written to."""
    bounds = np.zeros(count + 1, np.int64)
    return pa.Array.from_buffers(pa.large_string(), count, [None, pa.py_buffer(bounds), _NO_BYTES])


def taken(values: pa.Array, positions: np.ndarray) -> pa.Array:
    """Take values by position; -1 gives a blank.

    >>> taken(pa.array(["a", "bc"], pa.large_string()), np.array([-1, 1, -1, 0])).to_pylist()
    ['', 'bc', '', 'a']
    """
    if is_blank(values):
        return blanks(len(positions))
    is_given = positions >= 0
    if is_given.all():
        return values.take(positions)
    given = values.take(positions[is_given])
    bounds = _bounds(given)[np.append(0, np.cumsum(is_given))]
    return pa.Array.from_buffers(pa.large_string(), len(positions), [None, pa.py_buffer(bounds), text_buffer(given)])


def holds_any(values: pa.Array, signs: str) -> bool:
    """Say whether any of some ASCII signs stands anywhere."""
    content = text_bytes(values)
    return any(sign in content for sign in signs.encode("ascii"))


def holding(values: pa.Array, signs: str) -> np.ndarray:
    """Say of each value whether it has any of some ASCII signs.

    >>> holding(pa.array(["a,", "b", "", ",é"], pa.large_string())[1:], ",;").tolist()
    [False, False, True]
    """
    content = text_bytes(values)
    bounds = _bounds(values)
    found = np.zeros(len(values), bool)
    for sign in filter(content.__contains__, signs.encode("ascii")):
        places = bounds[0] + np.flatnonzero(np.frombuffer(content, np.uint8) == sign)
        found[np.searchsorted(bounds, places, "right") - 1] = True
    return found


def begins_with_any(values: pa.Array, signs: str) -> bool:
    """Say whether any value begins with one of some ASCII signs.

    >>> values = pa.array(["-a", "", "b-"], pa.large_string())
    >>> begins_with_any(values, "=-"), begins_with_any(values[1:], "=-")
    (True, False)
    """
    if not holds_any(values, signs):
        return False
    bounds = _bounds(values)
    starts = bounds[:-1][bounds[:-1] < bounds[-1]] - bounds[0]  # a blank's is that of the next value
    return bool(np.isin(np.frombuffer(text_buffer(values), np.uint8)[starts], list(signs.encode("ascii"))).any())
