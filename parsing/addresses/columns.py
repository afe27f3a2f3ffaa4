"""Parting a whole column of addresses from their house numbers."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from parsing.addresses.parser import BARE_DIGITS, Parser
from parsing.columnar.buffers import taken
from parsing.columnar.frames import arrow, is_in, texts
from parsing.errors import MAX_ADDRESS_LENGTH
from parsing.text import NO_NUMBER


def part_numbers(parser: Parser, addresses: pd.Series) -> tuple[np.ndarray, pd.Series]:
    """Return what `Parser.part_number` does of each address.

    >>> [column.tolist() for column in part_numbers(Parser(), texts(["12 Oak St", "12B Oak St", "7"]))]
    [[12, -1, 7], ['Oak St', '', '']]
    """
    values = arrow(addresses)
    parts = pc.split_pattern(values, " ", max_splits=1)
    bounds = parts.offsets.to_numpy()
    firsts = parts.values.take(bounds[:-1])
    is_bare = np.array(pc.ascii_is_decimal(firsts)) & (np.array(pc.binary_length(firsts)) <= BARE_DIGITS)
    is_bare &= ~is_in(texts(firsts), list(parser.prefix_starts)).to_numpy()
    is_bare &= np.array(pc.utf8_length(values)) <= MAX_ADDRESS_LENGTH
    numbers = np.full(len(values), NO_NUMBER, np.int64)
    numbers[is_bare] = firsts.filter(is_bare).cast("int64").to_numpy()
    has_rest = is_bare & (np.diff(bounds) > 1)
    return numbers, texts(taken(parts.values, np.where(has_rest, bounds[1:] - 1, -1)))
