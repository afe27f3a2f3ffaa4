"""A document for letter paper, apart from its format. `pdf.py` and `printed_book.py` each write one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

HIGHLIGHT, RULE = "#FFE699", "#B8C0CA"


@dataclass(frozen=True, eq=False, kw_only=True)
class Grid:
    """A table under a heading. In a workbook it has a sheet to itself."""

    name: str = ""
    """Its sheet's name."""
    title: str = ""
    """Without one, its header is its sheet's first row, where other programs look for it."""
    intro: str = ""
    cells: pd.DataFrame
    widths: Sequence[float]
    """In digits. About 135 fill a page."""
    highlighted: np.ndarray | None = None
    """Which cells hold a changed value."""
    continues: np.ndarray | None = None
    """Which rows belong with the one above, and have no rule between."""

    def highlights(self) -> np.ndarray:
        return np.zeros(self.cells.shape, bool) if self.highlighted is None else self.highlighted

    def continuations(self) -> np.ndarray:
        return np.zeros(len(self.cells), bool) if self.continues is None else self.continues


class Line(NamedTuple):
    colour: str
    percents: Sequence[float | None]


class Chart(NamedTuple):
    """Percentages over time, against a benchmark."""

    title: str
    labels: Sequence[str]
    lines: Mapping[str, Line]
    benchmark: float

    @property
    def floor(self) -> int:
        """The foot of its scale: the multiple of five below every value."""
        values = [value for line in self.lines.values() for value in line.percents if value is not None]
        return max(int(min(self.benchmark, *values) - 1) // 5 * 5, 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Document:
    """A cover, then grids. All of its text is plain: none is markup, a formula or a link."""

    title: str
    subtitle: str
    facts: Mapping[str, str]
    """A blank one leaves room to write."""
    paragraphs: Sequence[str] = ()
    signatures: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    chart: Chart | None = None
    """It follows the first grid."""

    @property
    def running_head(self) -> str:
        return " · ".join(filter(None, [self.title, self.subtitle]))
