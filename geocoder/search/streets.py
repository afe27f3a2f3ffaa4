"""The streets that a written name could mean, each with the doubts that it raises."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from geocoder.network.names import Difference, Likeness, StreetNames
from geocoder.search.atlas import Atlas
from geocoder.search.honorifics import People
from geocoder.search.known import KnownStreets
from geocoder.search.routes import Routes
from geocoder.search.scores import Reason, Reasons, name_reasons, score
from geocoder.search.slips import Slips
from geocoder.search.unmapped import Unmapped
from parsing.addresses import vocabulary as v
from parsing.addresses.letters import is_letter_for_word
from parsing.addresses.line import Line
from parsing.addresses.shorthand import may_have_shorthand, written_out
from parsing.addresses.street import plain_words, standard_key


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
    """``known`` are the streets of an MSAG or an ALI, some of which the GIS may lack."""

    def __init__(self, atlas: Atlas, known: KnownStreets) -> None:
        self._atlas = atlas
        self._known = known
        self.unmapped = Unmapped(known, lambda name: [meaning.street for meaning in self.named(name)])
        self._officials = StreetNames(atlas.officials)
        self.slips = Slips(atlas.streets)
        self.named = lru_cache(maxsize=200_000)(self._named)
        self.alike = lru_cache(maxsize=200_000)(self._alike)

    def may_take_a_letter(self, written: str) -> bool:
        """Say whether a letter after a name could make it another street's, as in HWY 61 A."""
        is_whole = self.named(written) and not v.COMMON_TYPES.isdisjoint(plain_words(written)[-1:])
        return not is_whole or standard_key(written) in self._lettered

    def _named(self, written: str) -> list[Meaning]:
        """The streets of which ``written`` is the legacy name, the official one or an alias, however it is spelled."""
        has_official = self._atlas.officials and self._officials.spellings(written)
        if not has_official and not self._atlas.names.spellings(written):
            return []
        legacy = [self._by_legacy_name(written, likeness) for likeness in _spellings(self._atlas.names, written)]
        if not has_official:
            return legacy
        whole = {meaning.street for meaning in legacy if meaning.segments is None}
        official = chain.from_iterable(map(self._by_official_name, _spellings(self._officials, written)))
        return legacy + [meaning for meaning in official if meaning.street not in whole]

    def _alike(self, written: str) -> list[Meaning]:
        """Other streets, whose names differ from ``written``; the likeliest first."""
        meanings = self._look_alikes(written)
        meanings += self._letters_for_words(written)
        meanings += self._in_full(written)
        meanings += self._routes_meant(written)
        meanings += self._people_meant(written)
        if len(meanings) > 1:
            meanings.sort(key=lambda each: (-score(each.reasons), each.street))
        named = {meaning.street for meaning in self.named(written)}
        best: dict[tuple[str, str], Meaning] = {}
        for meaning in meanings:
            if meaning.street not in named and (meaning.street, "") not in best:
                best.setdefault((meaning.street, meaning.official), meaning)
        if not self._known.names:
            return list(best.values())
        return [each.doubted(*self.unmapped.doubts(written, each.street, each.reasons)) for each in best.values()]

    def _by_legacy_name(self, written: str, likeness: Likeness) -> Meaning:
        is_alias = Difference.ALIAS in likeness.differences
        segments = self._atlas.segments_called(written, likeness.street) if is_alias else None
        return Meaning(likeness.street, name_reasons(likeness), segments=segments)

    def _by_official_name(self, likeness: Likeness) -> list[Meaning]:
        reasons = (Reason.OFFICIAL_NAME, *name_reasons(likeness))
        key = standard_key(likeness.street)
        return [Meaning(street, reasons, key) for street in self._atlas.officials[likeness.street]]

    def _look_alikes(self, written: str) -> list[Meaning]:
        meanings = []
        for likeness in self._atlas.names.look_alikes(written):
            meanings.append(Meaning(likeness.street, likeness.differences + self.slips.doubts(written, likeness)))
        for likeness in self._officials.look_alikes(written) if self._atlas.officials else ():
            doubts = self.slips.doubts(written, likeness)
            meanings += [meaning.doubted(*doubts) for meaning in self._by_official_name(likeness)]
        return meanings

    def _letters_for_words(self, written: str) -> Iterator[Meaning]:
        for likeness in self._atlas.names.spellings(written):
            if _is_false_spelling(written, likeness):
                yield Meaning(likeness.street, (Reason.LETTER_FOR_WORD,))

    def _in_full(self, written: str) -> list[Meaning]:
        """The parser writes out SO MAIN only where that gives a street exactly."""
        if not may_have_shorthand(written):
            return []
        in_full = " ".join(written_out(Line([], None), written.split()).words)
        return self._look_alikes(in_full) if in_full != written else []

    def _routes_meant(self, written: str) -> Iterator[Meaning]:
        for reworded, assumption in self._routes.rewordings(written):
            for meaning in chain(self.named(reworded), self._look_alikes(reworded)):
                if Difference.TYPO not in meaning.reasons:
                    yield meaning.doubted(assumption)

    def _people_meant(self, written: str) -> Iterator[Meaning]:
        for street, bare, likeness in self._people.meant(written):
            yield Meaning(street, (Reason.HONORIFIC, *name_reasons(likeness), *self.slips.doubts(bare, likeness)))

    @cached_property
    def _lettered(self) -> set[str]:
        """The keys that are left of names such as OAK CT A and OAK B CT without their letters."""
        keys = set()
        for words in map(plain_words, [*self._atlas.spellings(), *self._known.names]):
            kept = words[:1] + [word for word in words[1:] if len(word) > 1 or word in v.DIRECTIONALS]
            if kept != words:
                keys.add(standard_key(" ".join(kept)))
        return keys

    @cached_property
    def _routes(self) -> Routes:
        return Routes(self._atlas.spellings(), self._atlas.state)

    @cached_property
    def _people(self) -> People:
        return People(self._atlas.streets, self._atlas.names)


def _spellings(names: StreetNames, written: str) -> list[Likeness]:
    return [likeness for likeness in names.spellings(written) if not _is_false_spelling(written, likeness)]


def _is_false_spelling(written: str, likeness: Likeness) -> bool:
    return Difference.ALIAS not in likeness.differences and is_letter_for_word(written, likeness.street)
