"""Whether a row's correction may be remembered as an alias of a street."""

from collections.abc import Iterable
from typing import NamedTuple

from geocoder.gis.snapshot import Gis
from geocoder.network.names import Difference, StreetNames
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Method
from geocoder.search.known import KnownStreets
from geocoder.search.scores import Reasons, score
from geocoder.search.streets import Streets
from msag.addressing.review import Decision, Finder, candidate_of
from msag.addressing.spots import Spot
from msag.reports import list_words
from parsing.addresses.street import standard_key

_LEFT_OUT = {Difference.TYPE_MISSING, Difference.DIRECTIONAL_MISSING, Difference.DIRECTIONAL_MOVED}


class Alias(NamedTuple):
    written: str
    street: str


def alias_in(decision: Decision, finder: Finder) -> Alias | None:
    """Return the two names, if a decision keeps a row's house number and puts it on a street of another name."""
    candidate = candidate_of(decision, finder)
    if not candidate or isinstance(candidate, Spot) or candidate.method not in (Method.POINT, Method.CENTERLINE):
        return None
    said = finder.geocoder.parse(decision.about)[0]
    is_that_house = said.number is not None and said.number == candidate.number and not said.cross
    if not is_that_house or standard_key(said.written) in ("", standard_key(candidate.street)):
        return None
    return Alias(said.written, candidate.street)


class AliasJudge:
    """Weighs aliases in one county. ``known`` are the carriers' streets."""

    def __init__(self, gis: Gis, known: KnownStreets) -> None:
        self._streets = Streets(Atlas(gis), KnownStreets())
        in_the_gis = [*gis.segments.street.unique().tolist(), *gis.address_points.street.unique().tolist()]
        self._retired_too = StreetNames(in_the_gis)
        self._carriers = StreetNames(known.names)

    def objection_to(self, alias: Alias, own: Iterable[tuple[str, str]]) -> str:
        """Say why an alias could send a street's addresses elsewhere; blank if it could not.

        ``own`` are the project's aliases, some of which may be newer than the GIS as it was read.
        """
        key = standard_key(alias.written)
        meant = [meaning.street for meaning in self._streets.named(alias.written)]
        meant += [street for written, street in own if standard_key(written.upper()) == key]
        meant += [likeness.street for likeness in self._retired_too.spellings(alias.written)]
        if meant:
            return list_words.name_is_taken(alias.written, meant[0])
        if self._carriers.spellings(alias.written):
            return list_words.name_is_the_carriers(alias.written)
        rivals = _rivals(alias, self._streets) + _shortened(alias, self._carriers)
        return list_words.name_fits_another(alias.written, rivals[0]) if rivals else ""


def _rivals(alias: Alias, streets: Streets) -> list[str]:
    """The other streets that the name fits as well, or that it names but for a type or a direction."""
    alike = streets.alike(alias.written)
    to_beat = max((score(each.reasons) for each in alike if each.street == alias.street), default=0)
    others = [each for each in alike if each.street != alias.street]
    return [each.street for each in others if score(each.reasons) >= to_beat or _is_shortened(each.reasons)]


def _shortened(alias: Alias, carriers: StreetNames) -> list[str]:
    others = [each for each in carriers.look_alikes(alias.written) if _is_shortened(each.differences)]
    return [each.street for each in others if standard_key(each.street) != standard_key(alias.street)]


def _is_shortened(reasons: Reasons) -> bool:
    differences = {reason for reason in reasons if isinstance(reason, Difference)}
    return bool(differences) and differences <= _LEFT_OUT
