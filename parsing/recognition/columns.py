"""The result of recognition: the column chosen for each role, and why."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

import pandas as pd

from parsing.columnar.frames import constant
from parsing.errors import InputError, Remedy
from parsing.recognition.contents import Contents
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
    COUNTER = "only counts the rows"


class Question(NamedTuple):
    """Roles that wait for the user, and the columns that could fill them: none, if none was found."""

    roles: tuple[str, ...]
    headers: tuple[str, ...] = ()


@dataclass
class Columns:
    """The column chosen for each role of one table or layer."""

    kind: str
    headers: list[str]
    chosen: dict[str, str] = field(default_factory=dict)
    reasons: dict[str, Reason] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    """What the problems are about, where choosing a column would settle them."""
    empty: set[str] = field(default_factory=set)
    """Columns that are named for a role, but hold nothing."""
    vacant: dict[str, str] = field(default_factory=dict)
    """Of those, the one in which each part of an address belongs, by role."""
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

    def with_vacant(self, cells: pd.DataFrame | None = None) -> "Columns":
        """Return these with the vacant columns chosen too: all of them, or those that ``cells`` now fill."""
        filled = {
            role: header
            for role, header in self.vacant.items()
            if cells is None or Contents(cells[[header]]).counts(header)
        }
        if not filled:
            return self
        return replace(
            self,
            chosen=self.chosen | filled,
            reasons=self.reasons | dict.fromkeys(filled, Reason.NAME),
            empty=self.empty - set(filled.values()),
            vacant={role: header for role, header in self.vacant.items() if role not in filled},
        )

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.chosen.pop(role, None)

    def ask(self, role: str, first: str, second: str) -> None:
        """Note that two columns fit a role equally, and would give different results."""
        self._put(
            Question((role,), (first, second)),
            f"both '{first}' and '{second}' could be the {role_words(role)}, and they differ.",
            "Choose one",
        )

    def ask_which_end(self, header: str) -> None:
        self._put(
            Question(("pre_dir", "post_dir"), (header,)),
            f"the directions in '{header}' could stand before the street's name or after it.",
            "Choose it as one or the other",
        )

    def need(self, *roles: str) -> None:
        """Note a problem unless one of ``roles`` has a column."""
        if not any(role in self for role in roles) and not self.problems:
            headers = [f"{header} (empty)" if header in self.empty else header for header in self.headers]
            listed = f" Its columns are: {', '.join(headers)}." if headers else ""
            self._put(Question(roles[:1]), f"no column holds the {role_words(roles[0])}.{listed}", "Choose it")

    def lack(self, role: str, header: str) -> None:
        """Note that the column which the user chose is not there."""
        self.questions.append(Question((role,)))
        self.problems.append(f"there is no column '{header}'. Choose one of: {', '.join(self.headers)}.")

    def _put(self, question: Question, cause: str, choose: str) -> None:
        flags = " or ".join(f"--field {self.kind}.{role}=COLUMN" for role in question.roles)
        window = f"{choose} above." if self.kind == "input" else f"{choose} under Columns."
        self.questions.append(question)
        self.problems.append(f"{cause} " + Remedy(f"{choose} with {flags}.", window))

    def raise_problems(self, source: str) -> None:
        if self.problems:
            raise UnsettledColumns(source, self)


class UnsettledColumns(InputError):
    """A file or layer cannot be read until the user has seen to its columns."""

    def __init__(self, source: str, columns: Columns) -> None:
        super().__init__(f"In {source}, " + columns.problems[0])
        self.source = source
        self.columns = columns
