"""The result of recognition: the column chosen for each role, and why."""

from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from parsing.columnar.frames import constant
from parsing.errors import InputError
from parsing.recognition.roles import role_words


class Reason(StrEnum):
    """Why a column was chosen for its role."""

    USER = "chosen by you"
    LAYOUT = "by the layout"
    STANDARD = "the standard's field"
    NAME = "by name and contents"
    NAME_BUT_EMPTY = "by name, but empty"
    CONTENTS = "by contents"
    OWN_COLUMNS = "agrees with the other columns"
    OTHER_INPUTS = "agrees with the other inputs"


@dataclass
class Columns:
    """The column chosen for each role of one table or layer."""

    kind: str
    headers: list[str]
    chosen: dict[str, str] = field(default_factory=dict)
    reasons: dict[str, Reason] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    empty: set[str] = field(default_factory=set)
    """Columns that are named for a role, but hold nothing."""
    suspects: dict[str, str] = field(default_factory=dict)
    """Filled columns that are unused, but look like a zone, a direction, a suffix or a unit: the role, by header."""
    spelled_out: bool = False
    """Whether a layer's own name fields say NORTHEAST and STREET throughout, and so are compared abbreviated."""

    def __contains__(self, role: str) -> bool:
        return role in self.chosen

    def values(self, cells: pd.DataFrame, role: str) -> pd.Series:
        """Return a role's column of ``cells``, blank if it has none."""
        return cells[self.chosen[role]] if role in self else constant("", cells.index)

    def choose(self, role: str, header: str, reason: Reason) -> None:
        self.chosen[role] = header
        self.reasons[role] = reason

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.chosen.pop(role, None)

    def ask(self, role: str, first: str, second: str) -> None:
        """Note that two columns fit a role equally, and would give different results."""
        self.problems.append(
            f"both '{first}' and '{second}' could be the {role_words(role)}, and they differ. "
            f"Choose one under Columns, or with --field {self.kind}.{role}=COLUMN."
        )

    def ask_which_end(self, header: str) -> None:
        self.problems.append(
            f"the directions in '{header}' could stand before the street's name or after it. Choose it as one or the "
            f"other under Columns, or with --field {self.kind}.pre_dir=COLUMN or --field {self.kind}.post_dir=COLUMN."
        )

    def need(self, *roles: str) -> None:
        """Note a problem unless one of ``roles`` has a column."""
        if not any(role in self for role in roles) and not self.problems:
            headers = [f"{header} (empty)" if header in self.empty else header for header in self.headers]
            listed = f" Its columns are: {', '.join(headers)}." if headers else ""
            self.problems.append(
                f"no column holds the {role_words(roles[0])}.{listed} "
                f"Choose it under Columns, or with --field {self.kind}.{roles[0]}=COLUMN."
            )

    def raise_problems(self, source: str) -> None:
        if self.problems:
            raise InputError(f"In {source}, {self.problems[0]}")
