"""Finding the columns that complete a street's name: its directions, types and modifiers."""

from collections.abc import Sequence
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.addresses.street import parse_street
from parsing.recognition import values
from parsing.recognition.contents import spread
from parsing.recognition.evidence import (
    AGREEING_SHARE,
    FITTING_SHARE,
    TELLING_SHARE,
    TOO_CLOSE,
    Evidence,
    Option,
    confirms,
    reason_for,
    refutes,
    share_of,
)
from parsing.recognition.roles import (
    EXACT,
    HINT,
    LAYER_KINDS,
    clue,
    header_key,
    is_of_another_address,
    name_rank,
    rules_out,
)
from parsing.recognition.values import Test, Words, words
from parsing.recognition.witnesses import Surroundings

_OWN_WEIGHT = 5.0  # a part that rebuilds the table's own whole names outweighs any header
_OTHERS_WEIGHT = 4.0
_BESIDE = 0.4  # standing where a part usually stands breaks a tie between headers
_KIN = 0.3  # and so does a header that begins like the name's: LSt_Typ beside LSt_Name
_LOCAL_TYPES_SHARE = 0.4  # under an exact header, many types may be the county's own abbreviations
_FEWEST_TO_REFUTE = 3  # rows
_DIRECTED_SHARE = 0.05  # of names; in fewer, the word is likelier to be part of a name: WEST END AVE
_PROBED_ROWS = 100


class Slot(NamedTuple):
    role: str
    is_before: bool
    looks: Test
    """How a value must look if the header says nothing."""


SLOTS = (
    Slot("pre_mod", True, lambda value: value in v.PRE_MODIFIERS or value in ("UPPER", "LOWER")),
    Slot("pre_dir", True, values.is_direction),
    Slot("pre_type", True, values.is_route_type),
    Slot("separator", True, lambda value: tuple(value.split()) in v.SEPARATORS),
    Slot("type", False, values.is_type),
    Slot("post_dir", False, values.is_direction),
    Slot("post_mod", False, lambda value: value in v.POST_MODIFIERS),
)
"""In the order in which they stand in a name."""


class Parts(NamedTuple):
    """The columns that go with one name column."""

    placed: dict[str, Option]
    rivals: list[tuple[str, str, str]]
    """A role, and two columns that fit it equally."""
    explained: set[str]
    either_end: str = ""
    """A column of directions whose header says "before", but which stands after the name."""


class _Agreement(NamedTuple):
    """How a part column compares with whole names."""

    agreeing: float | None
    clashing: float | None
    """The share of rows where the whole has another word of the same kind in that place."""
    rows: int

    @property
    def refutes(self) -> bool:
        return self.rows >= _FEWEST_TO_REFUTE and refutes(self.agreeing)


class PartFinder:
    """Weighs every column in every slot around one name column."""

    def __init__(self, evidence: Evidence, name: str, wholes: Sequence[str]) -> None:
        self._evidence = evidence
        self._contents = evidence.contents
        self._name = name
        self._names = evidence.contents.values(name)
        self._wholes = [evidence.contents.values(header) for header in wholes if header != name]
        self._explained: set[str] = set()
        self._confirmed: set[str] = set()

    def find(self, slots: Sequence[Slot], given: Sequence[str] = ()) -> Parts:
        """Fill ``slots``, the best supported first. ``given`` are parts that were already chosen."""
        free = [header for header in self._evidence.free() if header != self._name]
        weighed = [(self._weigh(slot, header), slot.role) for slot in slots for header in free]
        options = sorted(((option, role) for option, role in weighed if option), key=lambda each: -each[0].score)
        placed: dict[str, Option] = {}
        rivals = []
        for option, role in options:
            taken = [*given, *(each.header for each in placed.values())]
            if any(self._repeats(option.header, header) for header in taken):
                self._explained.add(option.header)
            elif role not in placed:
                placed[role] = option
            elif placed[role].score - option.score < TOO_CLOSE:
                rivals.append((role, placed[role].header, option.header))
        used = {option.header for option in placed.values()}
        return Parts(
            placed, [each for each in rivals if each[2] not in used], self._explained, self._either_end(placed)
        )

    def _either_end(self, placed: dict[str, Option]) -> str:
        before = placed.get("pre_dir")
        is_layer = self._evidence.columns.kind in LAYER_KINDS  # to a carrier, DIR is always the one before
        if not (before and is_layer) or "post_dir" in placed or not self._evidence.wants("post_dir"):
            return ""
        says_no_more = name_rank("post_dir", before.header) is not None and before.header not in self._confirmed
        return before.header if says_no_more and self._is_beside("post_dir", before.header) else ""

    def is_in_the_name(self, role: str, header: str) -> bool:
        """Say whether the name column already holds a part, which would then be doubled."""
        column = self._contents.values(header)
        rows = [row for row in self._probed(header) if self._names[row]]
        repeats = [_has(words(self._names[row]), words(column[row])) and " " in self._names[row] for row in rows]
        is_sure = role == "type" or self._names_have_types(header)
        fewest = 1 if is_sure else _FEWEST_TO_REFUTE  # a base name or two may well have a direction in them
        return len(repeats) >= fewest and sum(repeats) >= TELLING_SHARE * len(repeats)

    def _weigh(self, slot: Slot, header: str) -> Option | None:
        worth = clue(slot.role, header)
        if not self._could_be(slot, header, worth):
            return None
        if self.is_in_the_name(slot.role, header):
            self._explained.add(header)
            return None
        own = self._agreement(slot, header, from_others=False)
        others = self._agreement(slot, header, from_others=True)
        is_confirmed = confirms(own.agreeing) or (confirms(others.agreeing) and not own.refutes)
        if is_confirmed:
            self._confirmed.add(header)
        elif not self._stands_unconfirmed(slot, header, worth, own, others):
            return None
        agreement = _OWN_WEIGHT * confirms(own.agreeing) + _OTHERS_WEIGHT * confirms(others.agreeing)
        ties = (
            _BESIDE * self._is_beside(slot.role, header) + _KIN * self._is_kin(header) + self._contents.filled(header)
        )
        return Option(worth + agreement + ties, header, reason_for(worth, own.agreeing, others.agreeing))

    def _could_be(self, slot: Slot, header: str, worth: float) -> bool:
        if is_of_another_address(header) != is_of_another_address(self._name) and worth <= HINT:
            return False
        if self._contents.sample.empty:
            return worth > HINT
        if worth <= HINT:
            return self._contents.share(header, slot.looks) >= (FITTING_SHARE if worth else TELLING_SHARE)
        if slot.role == "type" and worth == EXACT:
            return self._contents.share(header, slot.looks) >= _LOCAL_TYPES_SHARE
        return self._evidence.fits(slot.role, header)

    def _stands_unconfirmed(self, slot: Slot, header: str, worth: float, own: _Agreement, others: _Agreement) -> bool:
        if self._is_refuted(slot, header, worth, own):
            self._explained.add(header)
            return False
        could_be_travel = self._evidence.columns.kind == "roads" and worth < EXACT and others.refutes
        if worth > HINT and not could_be_travel:
            return True
        if others.refutes or rules_out(slot.role, header) or self._evidence.is_named_otherwise(header, slot.role):
            return False
        if slot.role == "type":
            return self._contents.share(header, values.is_common_type) >= FITTING_SHARE
        is_in_place = self._is_beside(slot.role, header) and self._goes_with_the_names(header)
        return bool(worth) or (slot.looks is values.is_direction and is_in_place)

    def _goes_with_the_names(self, header: str) -> bool:
        """Many streets have no direction, and the rest two at most. Every house faces some way of its own."""
        if self._contents.filled(header) < AGREEING_SHARE:
            return True
        pairs = set(zip(self._names, self._contents.values(header), strict=True))
        return len(pairs) <= 2 * len(set(self._names)) and not self._evidence.is_constant(header)

    def _is_refuted(self, slot: Slot, header: str, worth: float, own: _Agreement) -> bool:
        """A whole name that lacks a part may be the one at fault, so only a clash unseats an exact header."""
        if slot.role == "type" and self._names_have_types(header):
            return True
        if worth == EXACT:
            return own.refutes and (own.clashing or 0) >= FITTING_SHARE
        if slot.looks is not values.is_direction or worth <= HINT:
            return own.refutes
        if self._names_have_types(header):
            return self._evidence.columns.kind == "roads" and self._has_directions(self._names)
        return own.refutes and any(map(self._has_directions, self._wholes))

    def _has_directions(self, column: list[str]) -> bool:
        """Say whether whole names carry their directions. A label may leave them all out."""
        streets = (parse_street(column[row].lstrip("0123456789 ")) for row in self._contents.rows if column[row])
        return (share_of(bool(street.pre_dir or street.post_dir) for street in streets) or 0) >= _DIRECTED_SHARE

    def _names_have_types(self, header: str) -> bool:
        """Then a column of ROAD, STREET and ALLEY is a class of road."""
        names = (words(self._names[row]) for row in self._probed(header))
        typed = share_of(not v.COMMON_TYPES.isdisjoint(name[1:]) for name in names if name)
        return (typed or 0) >= AGREEING_SHARE

    def _agreement(self, slot: Slot, header: str, from_others: bool) -> _Agreement:
        column = self._contents.values(header)
        agreeing, clashing = [], []
        for row in self._probed(header):
            name = words(self._names[row])
            around = self._evidence.witnesses.around(name) if from_others else self._around(name, row)
            sides = [each.before if slot.is_before else each.after for each in around]
            if sides:
                agreeing.append(any(_has(side, words(column[row])) for side in sides))
                clashing.append(not agreeing[-1] and any(slot.looks(word) for side in sides for word in side))
        return _Agreement(share_of(agreeing), share_of(clashing), len(agreeing))

    def _around(self, name: Words, row: int) -> list[Surroundings]:
        """Return what stands around a name in the row's own whole names and addresses."""
        wholes = [words(column[row].partition(",")[0]) for column in self._wholes] if name else []
        return [
            Surroundings(whole[:at], whole[at + len(name) :])
            for whole in wholes
            for at in range(len(whole))
            if whole[at : at + len(name)] == name
        ]

    def _probed(self, header: str) -> list[int]:
        return spread(self._contents.filled_rows(header), _PROBED_ROWS)

    def _repeats(self, header: str, other: str) -> bool:
        column, other_column = self._contents.values(header), self._contents.values(other)
        same = share_of(words(column[row]) == words(other_column[row]) for row in self._probed(header))
        return header == other or (same or 0) >= TELLING_SHARE

    def _is_beside(self, role: str, header: str) -> bool:
        step = self._evidence.place(header) - self._evidence.place(self._name)
        return step in {"pre_dir": (-1,), "type": (1,), "post_dir": (1, 2)}.get(role, ())

    def _is_kin(self, header: str) -> bool:
        return header_key(header)[:2] == header_key(self._name)[:2]


def _has(whole: Words, part: Words) -> bool:
    return bool(part) and any(whole[at : at + len(part)] == part for at in range(len(whole)))
