"""What to make of a number that is found, if at all, only on streets that look like the one written."""

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, as_suggestions
from geocoder.search.houses import House
from geocoder.search.locators.centerlines import nearest_ranges
from geocoder.search.scores import MOST_RANGED_STREETS
from geocoder.search.verdict import Outcome, Verdict, decide
from parsing.addresses.address import Address


def by_look_alike(atlas: Atlas, parsed: Address, named: list[House], alike: list[House], hits: list[Hit]) -> Verdict:
    """Judge ``hits``, which are on the streets of ``alike``. No street of ``named`` has the number."""
    if named:  # the street exists, so a look-alike that has the number is only a suggestion
        suggestions = nearest_ranges(atlas, named) + as_suggestions(hits)
        return Verdict(Outcome.NO_SUCH_NUMBER, parsed, suggestions, streets=[named[0].street])
    if not hits:
        return Verdict(Outcome.NO_SUCH_STREET, parsed, nearest_ranges(atlas, alike[:MOST_RANGED_STREETS]))
    verdict = decide(atlas, parsed, hits, otherwise=Outcome.NO_SUCH_STREET)
    if verdict.outcome is Outcome.FOUND:
        twins = _twins(atlas, parsed, alike, verdict.hits[0])
        if len(twins) > 1:
            return Verdict(Outcome.DIRECTION_MISSING, parsed, verdict.hits, streets=twins)
    return verdict


def _twins(atlas: Atlas, parsed: Address, alike: list[House], best: Hit) -> list[str]:
    """Return the streets in town that a missing direction leaves open, whether or not they have the number."""
    differences = next(house.differences for house in alike if house.street == best.street)
    if Difference.DIRECTIONAL_MISSING not in differences:
        return []
    town = atlas.towns.meant(parsed.community)
    streets = dict.fromkeys(house.street for house in alike if house.differences == differences)
    return [street for street in streets if atlas.runs_in(street, town)]
