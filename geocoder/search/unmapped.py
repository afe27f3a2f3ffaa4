"""Names that the MSAG or the ALI has and the GIS lacks. Each may be a street that was built last year."""

from collections.abc import Callable, Sequence
from functools import cached_property

from geocoder.network.names import Difference, Likeness, StreetNames
from geocoder.search.known import KnownStreets
from geocoder.search.scores import Reason, Reasons
from parsing.addresses.letters import is_letter_for_word

_LEFT_OUT = frozenset({Difference.TYPE_MISSING, Difference.DIRECTIONAL_MISSING})
_OF_ANOTHER_STREET = frozenset({Difference.TYPO, Difference.DIRECTIONAL_MISSING, Difference.DIRECTIONAL_MOVED})


class Unmapped:
    """``in_gis`` returns the GIS's streets that go by a name."""

    def __init__(self, known: KnownStreets, in_gis: Callable[[str], Sequence[str]]) -> None:
        self._known = known
        self._in_gis = in_gis

    def named(self, written: str) -> list[str]:
        """Return those of which ``written`` is a spelling."""
        spellings = self._names.spellings(written) if self._known.names else []
        return [each.street for each in spellings if not is_letter_for_word(written, each.street)]

    def rivals(self, written: str, reasons: Reasons) -> list[Likeness]:
        """Return those that ``written`` is short for, and fits at least as well as a street with these doubts."""
        left_out = _LEFT_OUT.intersection(reasons)
        look_alikes = self._names.look_alikes(written) if left_out and self._known.names else []
        return [each for each in look_alikes if left_out.issuperset(each.differences)]

    def doubts(self, written: str, street: str, reasons: Reasons) -> Reasons:
        """Judge one of the GIS's streets, whose name differs from ``written`` by ``reasons``."""
        if any(self._is_another(name, street, reasons) for name in self.named(written)):
            return (Reason.KNOWN_STREET,)
        return (Reason.KNOWN_RIVAL,) if self.rivals(written, reasons) else ()

    def _is_another(self, name: str, street: str, reasons: Reasons) -> bool:
        """A carrier that has only its own wording of a name means the GIS's street. One that has both does not."""
        if not _OF_ANOTHER_STREET.isdisjoint(reasons):
            return True
        is_cut_short = reasons == (Difference.TYPE_MISSING,) and name not in self._known.listed
        return street in self._mapped and not is_cut_short

    @cached_property
    def _names(self) -> StreetNames:
        return StreetNames(name for name in self._known.names if name and not self._in_gis(name))

    @cached_property
    def _mapped(self) -> set[str]:
        return {street for name in self._known.names if name for street in self._in_gis(name)}
