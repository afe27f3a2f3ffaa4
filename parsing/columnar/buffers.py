"""Questions that an Arrow array of large strings can answer from its bytes, without reading value by value.

Most columns are blank throughout, or hold none of the signs that need care, so these save most of the work.
"""

import numpy as np
import pyarrow as pa

_NO_BYTES = pa.py_buffer(b"")
_PIECE = 2**18  # bytes, which stay in the processor's cache while they are searched again and again
_WORD = 8  # bytes
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(_WORD + 1)], np.uint64)  # masks
MIXER = np.uint64(0x9E3779B97F4A7C15)  # Knuth's multiplier, by which different values seldom mix to one number
_MOST_SUMMED = 128  # bytes of a value, so that one long value does not slow all the others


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


def checksums(values: pa.Array) -> np.ndarray:
    """Return a number for each value. Equal values get the same one, and others very seldom do.

    Sorting these finds the repeats among IDs several times as fast as a hash table that holds a copy of each.

    >>> first, second, third = checksums(pa.array(["urn:gis:17", "urn:gis:18", "urn:gis:17"], pa.large_string()))
    >>> bool(first == third != second)
    True
    """
    bounds = _bounds(values)
    content = np.concatenate([np.frombuffer(text_buffer(values), np.uint8), np.zeros(_WORD, np.uint8)])
    words = np.ndarray(len(content) - _WORD + 1, "<u8", content, strides=(1,))  # the one that begins at each byte
    starts, sizes = bounds[:-1] - bounds[0], np.diff(bounds)
    sums = sizes.astype(np.uint64)
    for read in range(0, min(most_bytes(values), _MOST_SUMMED), _WORD):
        left = np.clip(sizes - read, 0, _WORD)
        sums += words[np.minimum(starts + read, len(words) - 1)] & _FIRST_BYTES[left]
        sums *= MIXER
        sums ^= sums >> np.uint64(32)
    return sums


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
    content = text_buffer(values)
    pieces = (bytes(content[at : at + _PIECE]) for at in range(0, content.size, _PIECE))
    return any(sign in piece for piece in pieces for sign in signs.encode("ascii"))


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
