"""What the other inputs say, as evidence of which column is which."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from parsing import text
from parsing.errors import InputError
from parsing.recognition.values import Words

TESTIFYING_ROWS = 5_000  # of each other input
_BLOCK = 100  # house numbers; two samples share blocks where they seldom share houses
_ESN_DIGITS = 3  # some carriers put a county's code before them


class Seen(NamedTuple):
    """An address or a range on some street. A number that is not known is -1."""

    low: int
    high: int
    suffix: str
    community: str
    esn: str

    def zone(self, field: str) -> str:
        return self.esn if field == "esn" else self.community


class Testimony(NamedTuple):
    seen: list[tuple[Words, Seen]]
    is_whole: bool
    """Whether the input could be read without a question or a guess."""


class Witness:
    """One file or layer. It is read alone if it can be, so that two cannot talk each other into a reading."""

    def __init__(self, kind: str, hear: Callable[["Witnesses"], Testimony]) -> None:
        self.kind = kind
        self._hear = hear
        self._helped: Testimony | None = None

    @cached_property
    def alone(self) -> Testimony:
        try:
            return self._hear(Witnesses())
        except InputError:  # an input that cannot be read says so when its own turn comes
            return Testimony([], is_whole=True)

    def among(self, others: Sequence["Witness"]) -> Testimony:
        if not self.alone.is_whole and not self._helped:
            self._helped = self._hear(Witnesses(*(other.unhelped() for other in others)))
        return self._helped or self.alone

    def unhelped(self) -> "Witness":
        return Witness(self.kind, lambda _: self.alone._replace(is_whole=True))


class Surroundings(NamedTuple):
    """The words on either side of a base name, in a whole name or address."""

    before: Words
    after: Words


def zone_key(field: str, value: str) -> str:
    """Return an ESN or a community in the form in which two inputs can agree on it."""
    return text.esn(value, _ESN_DIGITS) if field == "esn" else text.clean_code(value)


class Witnesses:
    """The other inputs. They are consulted only when a table's own evidence leaves a choice."""

    def __init__(self, *witnesses: Witness) -> None:
        self._witnesses = witnesses
        self._zones: dict[tuple[str, Words], dict[str, float]] = {}
        self._around: dict[Words, list[Surroundings]] = {}

    def __or__(self, other: "Witnesses") -> "Witnesses":
        return Witnesses(*self._witnesses, *other._witnesses)

    def other_than(self, kind: str) -> "Witnesses":
        return Witnesses(*(witness for witness in self._witnesses if witness.kind != kind))

    @cached_property
    def streets(self) -> dict[Words, list[Seen]]:
        """What was seen on each street."""
        on_street = defaultdict(list)
        for witness in self._witnesses:
            for street, seen in witness.among(self._witnesses).seen:
                on_street[street].append(seen)
        return dict(on_street)

    @cached_property
    def _with_word(self) -> dict[str, list[tuple[Words, int]]]:
        """The streets in which each word stands, and where."""
        places = defaultdict(list)
        for street in self.streets:
            for start, word in enumerate(street):
                places[word].append((street, start))
        return dict(places)

    def around(self, name: Words) -> list[Surroundings]:
        """Return what stands around a base name, in every street that has it."""
        if name not in self._around:
            self._around[name] = [
                Surroundings(street[:start], street[start + len(name) :])
                for street, start in (self._with_word.get(name[0], []) if name else [])
                if street[start : start + len(name)] == name
            ]
        return self._around[name]

    def has_block(self, street: Words, number: int) -> bool:
        block = number // _BLOCK
        return number > 0 and any(seen.low // _BLOCK <= block <= seen.high // _BLOCK for seen in self.streets[street])

    def zones(self, field: str, street: Words) -> dict[str, float]:
        """Return the ESNs or the communities that were seen on a street, each with its share there."""
        if (field, street) not in self._zones:
            counts = Counter(filter(None, (seen.zone(field) for seen in self.streets.get(street, ()))))
            self._zones[field, street] = {zone: count / counts.total() for zone, count in counts.items()}
        return self._zones[field, street]

    def all_zones(self, field: str) -> set[str]:
        return {seen.zone(field) for street in self.streets.values() for seen in street} - {""}
