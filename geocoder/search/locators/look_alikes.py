"""What to make of a number that is found, if at all, only on streets that look like the one written."""

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, as_suggestions
from geocoder.search.houses import House
from geocoder.search.locators.centerlines import nearest_ranges
from geocoder.search.scores import CLEAR_LEAD, MATCH_SCORE, MOST_RANGED_STREETS, Reason, score
from geocoder.search.unmapped import Unmapped
from geocoder.search.verdict import Outcome, Verdict, decide
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key

_NAMELESS = frozenset({Outcome.NO_SUCH_STREET, Outcome.NO_SUCH_NAME, Outcome.NO_SUCH_JUNCTION})
UNSURE_SLIPS = frozenset({Reason.FIRST_LETTER, Reason.SHORT_NAME})


def by_look_alike(atlas: Atlas, parsed: Address, named: list[House], alike: list[House], hits: list[Hit]) -> Verdict:
    """Judge ``hits``, which are on the streets of ``alike``. No street of ``named`` has the number."""
    if named:  # the street exists, so a look-alike that has the number is only a suggestion
        suggestions = nearest_ranges(atlas, named) + as_suggestions(hits)
        outcome = Outcome.NO_SUCH_BLOCK if parsed.is_block else Outcome.NO_SUCH_NUMBER
        return Verdict(outcome, named[0].address, suggestions, streets=[named[0].meaning.street])
    if not hits:
        return Verdict(Outcome.NO_SUCH_STREET, parsed, nearest_ranges(atlas, alike[:MOST_RANGED_STREETS]))
    verdict = decide(atlas, parsed, hits, otherwise=Outcome.NO_SUCH_STREET)
    return _unless_rivaled(atlas, verdict, alike) if verdict.outcome is Outcome.FOUND else verdict


def with_unmapped(verdict: Verdict, readings: list[Address], unmapped: Unmapped) -> Verdict:
    """Where the GIS has no street of a name, say so if the MSAG or the ALI has one, or one that fits as well."""
    if verdict.outcome not in _NAMELESS:
        return verdict
    crosses = [str(reading.cross.abbreviated()) for reading in readings if reading.cross]
    names = [reading.written for reading in readings] + crosses
    for written in names:
        if streets := unmapped.named(written):
            return verdict._replace(outcome=Outcome.UNMAPPED_STREET, streets=streets[:1])
    if not verdict.hits or not _falls_to_rival(best := verdict.hits[0]):
        return verdict
    rivals = dict.fromkeys(rival.street for name in names for rival in unmapped.rivals(name, best.reasons))
    return verdict._replace(outcome=Outcome.UNMAPPED_RIVAL, streets=[best.street, *rivals]) if rivals else verdict


def _falls_to_rival(hit: Hit) -> bool:
    """Say whether a hit would be a match, but for a street that the GIS lacks."""
    others = tuple(reason for reason in hit.reasons if reason is not Reason.KNOWN_RIVAL)
    return others != hit.reasons and score(others) >= MATCH_SCORE


def _unless_rivaled(atlas: Atlas, verdict: Verdict, alike: list[House]) -> Verdict:
    """Withdraw a match if another street could be meant as well, whether or not the GIS has it."""
    parsed = verdict.parsed
    best, *others = verdict.hits
    house = next(house for house in alike if house.meaning.street == best.street)
    for outcome, rivals in (
        (Outcome.ROUTE_UNSTATED, _other_routes(alike, house)),
        (Outcome.DIRECTION_MISSING, _other_directions(alike, house)),
    ):
        if len(twins := _in_town(atlas, rivals)) > 1:
            return Verdict(outcome, parsed, verdict.hits, streets=twins)
    if rival := next((hit for hit in others if _is_as_near(hit, best)), None):
        return Verdict(Outcome.SEVERAL_STREETS, parsed, verdict.hits, streets=[best.street, rival.street])
    if Difference.DIRECTIONAL_MISSING in best.reasons and atlas.directions_are_rare:  # ELM ST N carries on an ELM ST
        return Verdict(Outcome.NO_SUCH_STREET, parsed, [*as_suggestions([best], Reason.RARE_DIRECTION), *others])
    return verdict


def _other_directions(alike: list[House], best: House) -> list[House]:
    """Return the streets that a missing direction leaves open, whether or not they have the number."""
    is_missing = Difference.DIRECTIONAL_MISSING in best.reasons
    return [house for house in alike if is_missing and house.reasons == best.reasons]


def _other_routes(alike: list[House], best: House) -> list[House]:
    if Reason.ROUTE_UNSTATED not in best.reasons:
        return []
    return [house for house in alike if Reason.ROUTE_UNSTATED in house.reasons and score(house.reasons) >= MATCH_SCORE]


def _in_town(atlas: Atlas, houses: list[House]) -> list[str]:
    """Return their streets, each in one spelling."""
    streets = [house.meaning.street for house in houses if atlas.runs_in(house.meaning.street, house.locality)]
    return list({standard_key(street): street for street in streets}.values())


def _is_as_near(hit: Hit, best: Hit) -> bool:
    """A street one slip away that has the number is a rival, even if that slip is too unsure to be matched."""
    if UNSURE_SLIPS.isdisjoint(hit.reasons) or standard_key(hit.street) == standard_key(best.street):
        return False
    return best.score - score(tuple(reason for reason in hit.reasons if reason not in UNSURE_SLIPS)) < CLEAR_LEAD
