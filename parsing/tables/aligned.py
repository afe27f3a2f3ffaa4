"""Printed reports, whose columns are lined up with spaces."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from pathlib import Path

import numpy as np
import pandas as pd

from parsing.tables.furniture import Furniture, is_rule
from parsing.tables.grid import HEAD_ROWS, Table, filled_cells, name_columns
from parsing.tables.headers import SURE_SCORE, Header, find_header, header_names, is_known
from parsing.tables.trimming import Untrimmed

_FEWEST_COLUMNS = 3  # without known headers; fewer could be an address with a stray double space
_LINES_AT_ONCE = 20_000
_LINED_UP = 0.6  # of a column's values begin or end at one position, if it is aligned there
_FEWEST_ASTRAY = 2  # values in a line; one may merely begin with a space
_OVERRUN = "The line runs from one column into the next."


def _chunks(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip())


def _divided(line: str, below: str) -> list[str]:
    gutters = _underlined(line, below)
    return _cut(line, gutters) if gutters else _chunks(line)


def aligned_header(head: Sequence[str]) -> Header | None:
    """Return the header of some lines, if gaps divide it and most lines below it into columns."""
    header = find_header([_divided(line, below) for line, below in pairwise([*head, ""])])
    is_sure = header.score >= SURE_SCORE or len(header.names) >= _FEWEST_COLUMNS
    below = filled_cells(head[header.rows.stop :])
    is_divided = sum(len(_chunks(line)) > 1 or is_rule(line) for line in below) * 2 >= len(below)
    return header if header.rows and is_sure and is_divided else None


def read_aligned(path: Path, lines: list[str], rough: Header) -> Untrimmed:
    """Cut each line where the header's underlining has a gap, or else where the header and the records have one."""
    furniture = Furniture([_chunks(line) for line in lines[:HEAD_ROWS]], rough)
    filled = {at: line for at, line in enumerate(lines, 1) if line.strip() and at - 1 not in rough.rows}
    records = {at: line for at, line in filled.items() if at > rough.rows.stop and not furniture.holds(_chunks(line))}
    header_lines = [lines[at] for at in rough.rows]
    rule = filled.get(rough.rows.stop + 1, "")
    gutters = _underlined(_overlaid(header_lines), rule) or _gutters(header_lines, list(records.values()))
    names = name_columns(path, header_names([_cut(line, gutters) for line in header_lines]))
    cells, is_astray = _columns(pd.Series(list(records.values()), dtype="str"), gutters)
    numbers = np.array(list(records), int)
    faults = dict.fromkeys(numbers[is_astray].tolist(), _OVERRUN)
    table = Table(path, "text in aligned columns", pd.DataFrame(dict(zip(names, cells, strict=True))), numbers, faults)
    return Untrimmed(table, {at: line for at, line in filled.items() if at not in records})


def _overlaid(lines: list[str]) -> str:
    """Print a header's lines over each other."""
    return "".join(max(letters) for letters in zip_longest(*lines, fillvalue=" "))


def _underlined(header: str, rule: str) -> list[int]:
    """Return the gutters of a rule that has one stroke for each column, one blank apart."""
    gaps = list(re.finditer(r"(?<=\S) +(?=\S)", rule)) if is_rule(rule) else []
    fits = all(len(gap[0]) == 1 and not header[gap.start() : gap.end()].strip() for gap in gaps)
    gutters = [gap.start() for gap in gaps]
    return gutters if fits and len(gutters) >= len(_chunks(header)) - 1 else []


def _ink(lines: list[str], width: int) -> np.ndarray:
    """Count the lines that have a character at each position."""
    ink = np.zeros(width, int)
    for start in range(0, len(lines), _LINES_AT_ONCE):
        letters = np.array(lines[start : start + _LINES_AT_ONCE], f"U{width}").view(np.uint32)
        ink += (letters.reshape(-1, width) > ord(" ")).sum(axis=0)
    return ink


def _gutters(header_lines: list[str], records: list[str]) -> list[int]:
    """Return the position of the blank that ends each column but the last."""
    header = _overlaid(header_lines)
    ink = _ink(records, len(header))
    gutters = []
    for word, following in pairwise(re.finditer(r"\S+", header)):
        gap = range(word.end(), following.start())
        clearest = min(reversed(gap), key=lambda at: ink[at])
        are_apart = _follows_a_gap(header_lines, following.start()) or _are_two_names(word[0], following[0])
        if len(gap) > 1 or (are_apart and not ink[clearest]):
            gutters.append(clearest)
    return gutters


def _follows_a_gap(header_lines: list[str], start: int) -> bool:
    """A word of one header line may come close to a word of the other, and still head its own column."""
    return all(line[:start].endswith("  ") for line in header_lines if line[start : start + 1].strip())


def _are_two_names(word: str, following: str) -> bool:
    return is_known(word) and is_known(following) and not is_known(f"{word} {following}")


def _cut(line: str, gutters: list[int]) -> list[str]:
    edges = [0, *(gutter + 1 for gutter in gutters), None]
    return [line[start:stop].strip() for start, stop in pairwise(edges)]


def _columns(lines: pd.Series, gutters: list[int]) -> tuple[list[pd.Series], np.ndarray]:
    """Return the columns, and mark the lines that do not keep to them, whose cells are blanked."""
    edges = [0, *(gutter + 1 for gutter in gutters), None]
    padded = [lines.str.slice(start, stop) for start, stop in pairwise(edges)]
    is_astray = sum(map(_out_of_line, padded), np.zeros(len(lines), int)) >= _FEWEST_ASTRAY
    for gutter in gutters:
        is_astray |= lines.str.slice(gutter, gutter + 2).str.fullmatch("[^ ]{2}").to_numpy()
    return [column.str.strip().mask(is_astray, "") for column in padded], is_astray


def _out_of_line(padded: pd.Series) -> np.ndarray:
    """Mark the values that neither begin nor end where the rest of their column does."""
    ends = padded.str.rstrip().str.len().to_numpy()
    starts = ends - padded.str.strip().str.len().to_numpy()
    is_filled = ends > 0
    misses = []
    for edge in (starts, ends):
        counts = np.bincount(edge[is_filled], minlength=1)
        if counts.max() > _LINED_UP * is_filled.sum():
            misses.append(edge != counts.argmax())
    return is_filled & np.all(misses, axis=0) & bool(misses)
