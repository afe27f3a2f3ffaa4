"""One table while its columns are being chosen."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import Contents
from parsing.recognition.roles import EXACT, HINT, clue, holds, name_rank, plain_role, roles_of
from parsing.recognition.values import TESTS, Words
from parsing.recognition.witnesses import Witnesses

FITTING_SHARE = 0.6  # of a column's values must suit a role that its header suggests
TELLING_SHARE = 0.9  # must suit a role that only the contents suggest
AGREEING_SHARE = 0.7  # of rows must agree with other evidence to confirm a column, since real inputs have faults
REFUTING_SHARE = 0.3  # fewer agree by chance
TOO_CLOSE = 0.25  # scores that differ by less fit equally
_FILLED_SHARE = 0.8  # a better-named column loses if it holds less than this share of what a rival holds
_SHORT_TABLE = 10  # in fewer rows than this, one bad value must not outvote an exact header


class Option(NamedTuple):
    """A column that could play a role."""

    score: float
    header: str
    reason: Reason


def share_of(verdicts: Iterable[bool]) -> float | None:
    """Return the share that are true, or None if there is no evidence either way."""
    listed = list(verdicts)
    return sum(listed) / len(listed) if listed else None


def confirms(share: float | None) -> bool:
    return share is not None and share >= AGREEING_SHARE


def refutes(share: float | None) -> bool:
    return share is not None and share < REFUTING_SHARE


def reason_for(header_clue: float, own: float | None = None, others: float | None = None) -> Reason:
    """Name the evidence that would have been enough."""
    if header_clue > HINT:
        return Reason.NAME
    if confirms(own):
        return Reason.OWN_COLUMNS
    return Reason.OTHER_INPUTS if confirms(others) else Reason.CONTENTS


@dataclass
class Evidence:
    columns: Columns
    contents: Contents
    witnesses: Witnesses
    overrides: Mapping[str, str]
    standard: Mapping[str, str]
    """The field that the table's standard has for each role."""
    reserved: Collection[str]
    """Columns that mean something else under the table's standard."""
    empty_roles: dict[str, str] = field(default_factory=dict)
    """Those of the standard's fields that hold nothing."""
    streets: list[Words] = field(default_factory=list)
    """The street of each row of the sample, once it is known."""
    explained: set[str] = field(default_factory=set)
    """Unused columns that only repeat what another holds, or that the evidence refutes."""

    def wants(self, role: str) -> bool:
        """Say whether a role is still to be filled."""
        is_settled = role in self.overrides or role in self.columns
        return plain_role(role) in roles_of(self.columns.kind) and not is_settled

    def free(self) -> list[str]:
        """Return the filled columns that have no role yet."""
        taken = {*self.reserved, *self.columns.chosen.values()}
        usable = (header for header in self.columns.headers if header not in taken)
        return [header for header in usable if self.contents.counts(header) or self.contents.sample.empty]

    def fits(self, role: str, header: str) -> bool:
        """Say whether a column holds what a role needs, as surely as its header calls for."""
        rows = len(self.contents.sample)
        share = self.contents.share(header, TESTS[holds(role)])
        worth = clue(plain_role(role), header)
        if not rows:
            return worth > HINT
        if worth == EXACT and rows < _SHORT_TABLE and holds(role) in ("house", "range", "esn", "digit", "text"):
            return share > 0 or rows < 3
        return share >= (FITTING_SHARE if worth else TELLING_SHARE)

    def well_filled(self, headers: list[str]) -> list[str]:
        """Leave out the columns that hold much less than the fullest."""
        most = max(map(self.contents.filled, headers), default=0.0)
        return [header for header in headers if self.contents.filled(header) >= _FILLED_SHARE * most]

    def is_named_otherwise(self, header: str, *own_roles: str) -> bool:
        """Say whether a header and its contents both speak better for some other role."""
        own_clue = max(clue(role, header) for role in own_roles)
        others = (role for role in roles_of(self.columns.kind) if role not in own_roles)
        named = (role for role in others if name_rank(role, header) is not None)
        return any(clue(role, header) > own_clue and self.fits(role, header) for role in named)

    def is_constant(self, header: str) -> bool:
        """Say whether every row of a long table has one value, as it has one region or one county."""
        column = self.contents.values(header)
        return len(column) >= _SHORT_TABLE and len(set(column)) == 1

    def place(self, header: str) -> int:
        """Return a column's place among those that are filled."""
        earlier = self.columns.headers[: self.columns.headers.index(header)]
        return sum(bool(self.contents.counts(each)) for each in earlier)

    def settle(self, role: str, options: Iterable[Option], read: Callable[[str], Hashable] = str) -> None:
        """Choose the best column, or ask if another fits as well and would be ``read`` differently."""
        ranked = sorted(options, key=lambda option: -option.score)
        if not ranked:
            return
        best, *others = ranked
        differing = [other for other in others if self.differ(best.header, other.header, read)]
        self.explained.update(other.header for other in others)
        if differing and best.score - differing[0].score < TOO_CLOSE:
            self.columns.ask(role, best.header, differing[0].header)
        else:
            self.columns.choose(role, best.header, best.reason)

    def differ(self, first: str, second: str, read: Callable[[str], Hashable] = str) -> bool:
        pairs = set(zip(self.contents.values(first), self.contents.values(second), strict=True))
        return any(read(one) != read(other) for one, other in pairs)
