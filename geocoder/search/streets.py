"""The streets that a written name could mean, each with the doubts that it raises."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from geocoder.network.names import Difference, Likeness, StreetNames
from geocoder.search.atlas import Atlas
from geocoder.search.honorifics import People
from geocoder.search.routes import Routes
from geocoder.search.scores import Reason, Reasons, name_reasons, score
from geocoder.search.slips import Slips
from parsing.addresses.line import Line
from parsing.addresses.shorthand import written_out
from parsing.addresses.street import standard_key

_LEFT_OUT = frozenset({Difference.TYPE_MISSING, Difference.DIRECTIONAL_MISSING})
_OF_ANOTHER_STREET = frozenset({Difference.TYPO, Difference.DIRECTIONAL_MISSING, Difference.DIRECTIONAL_MOVED})


class Meaning(NamedTuple):
    """One of the county's streets, or a part of it."""

    street: str
    """Its legacy name."""
    reasons: Reasons
    official: str = ""
    """The key of the official name to which the search is confined: I 70 has one for each direction of travel."""
    segments: set[int] | None = None
    """The segments to which an alias confines the search; None for the whole street."""

    def doubted(self, *reasons: Difference | Reason) -> "Meaning":
        return self._replace(reasons=self.reasons + reasons) if reasons else self


class Streets:
    """``known`` are the street names of an MSAG or an ALI, some of which the GIS may lack."""

    def __init__(self, atlas: Atlas, known: Iterable[str] = ()) -> None:
        self._atlas = atlas
        self._known = list(known)
        self._officials = StreetNames(atlas.officials)
        self.slips = Slips(atlas.streets)
        self.named = lru_cache(maxsize=200_000)(self._named)
        self.alike = lru_cache(maxsize=200_000)(self._alike)

    def _named(self, written: str) -> list[Meaning]:
        """The streets of which ``written`` is the legacy name, the official one or an alias, however it is spelled."""
        legacy = [self._by_legacy_name(written, likeness) for likeness in self._atlas.names.spellings(written)]
        whole = {meaning.street for meaning in legacy if meaning.segments is None}
        official = chain.from_iterable(map(self._by_official_name, self._officials.spellings(written)))
        return legacy + [meaning for meaning in official if meaning.street not in whole]

    def _alike(self, written: str) -> list[Meaning]:
        """Other streets, whose names differ from ``written``; the likeliest first."""
        meanings = chain(
            self._look_alikes(written), self._in_full(written), self._routes_meant(written), self._people_meant(written)
        )
        named = {meaning.street for meaning in self.named(written)}
        best: dict[tuple[str, str], Meaning] = {}
        for meaning in sorted(meanings, key=lambda each: (-score(each.reasons), each.street)):
            if meaning.street not in named and (meaning.street, "") not in best:
                best.setdefault((meaning.street, meaning.official), meaning)
        return [meaning.doubted(*self._carriers_doubts(written, meaning)) for meaning in best.values()]

    def _by_legacy_name(self, written: str, likeness: Likeness) -> Meaning:
        is_alias = Difference.ALIAS in likeness.differences
        segments = self._atlas.segments_called(written, likeness.street) if is_alias else None
        return Meaning(likeness.street, name_reasons(likeness), segments=segments)

    def _by_official_name(self, likeness: Likeness) -> list[Meaning]:
        reasons = (Reason.OFFICIAL_NAME, *name_reasons(likeness))
        key = standard_key(likeness.street)
        return [Meaning(street, reasons, key) for street in self._atlas.officials[likeness.street]]

    def _look_alikes(self, written: str) -> Iterator[Meaning]:
        for likeness in self._atlas.names.look_alikes(written):
            yield Meaning(likeness.street, likeness.differences + self.slips.doubts(written, likeness))
        for likeness in self._officials.look_alikes(written) if self._atlas.officials else ():
            doubts = self.slips.doubts(written, likeness)
            yield from (meaning.doubted(*doubts) for meaning in self._by_official_name(likeness))

    def _in_full(self, written: str) -> Iterator[Meaning]:
        """The parser writes out SO MAIN only where that gives a street exactly."""
        in_full = " ".join(written_out(Line([], None), written.split()).words)
        return self._look_alikes(in_full) if in_full != written else iter(())

    def _routes_meant(self, written: str) -> Iterator[Meaning]:
        for reworded, assumption in self._routes.rewordings(written):
            for meaning in chain(self.named(reworded), self._look_alikes(reworded)):
                if Difference.TYPO not in meaning.reasons:
                    yield meaning.doubted(assumption)

    def _people_meant(self, written: str) -> Iterator[Meaning]:
        for street, bare, likeness in self._people.meant(written):
            yield Meaning(street, (Reason.HONORIFIC, *name_reasons(likeness), *self.slips.doubts(bare, likeness)))

    def _carriers_doubts(self, written: str, meaning: Meaning) -> Reasons:
        """A name that a carrier has and the GIS lacks may be a street that was built last year."""
        if not self._known:
            return ()
        if self._unmapped.spellings(written) and not _OF_ANOTHER_STREET.isdisjoint(meaning.reasons):
            return (Reason.KNOWN_STREET,)
        rivals = self._unmapped.look_alikes(written) if _LEFT_OUT.issuperset(meaning.reasons) else []
        return (Reason.KNOWN_RIVAL,) if any(rival.differences == meaning.reasons for rival in rivals) else ()

    @cached_property
    def _unmapped(self) -> StreetNames:
        return StreetNames(name for name in self._known if name and not self.named(name))

    @cached_property
    def _routes(self) -> Routes:
        return Routes(self._atlas.spellings(), self._atlas.state)

    @cached_property
    def _people(self) -> People:
        return People(self._atlas.streets, self._atlas.names)
