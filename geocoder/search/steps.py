"""The locators in order: coordinates, milepost, intersection, address point, centerline, look-alikes, landmark."""

from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit
from geocoder.search.houses import House, houses_meant
from geocoder.search.locators import centerlines
from geocoder.search.locators.coordinates import Surroundings
from geocoder.search.locators.intersections import at_intersections
from geocoder.search.locators.landmarks import Landmarks
from geocoder.search.locators.look_alikes import by_look_alike
from geocoder.search.locators.mileposts import Mileposts
from geocoder.search.locators.points import at_points
from geocoder.search.verdict import Outcome, Status, Verdict, decide
from parsing.addresses.address import Address
from parsing.addresses.coordinates import find_coordinates
from parsing.addresses.parser import Parser


class Search:
    """Takes a text to a verdict, in one county."""

    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self.parser = Parser(atlas.gazetteer())
        self.surroundings = Surroundings(atlas)
        self.mileposts = Mileposts(atlas)
        self.landmarks = Landmarks(atlas)

    def anything(self, text: str) -> Verdict:
        if position := find_coordinates(text):
            longitude, latitude = position
            return self.position(longitude, latitude)
        return self.address(text)

    def position(self, longitude: float, latitude: float) -> Verdict:
        x, y = self._atlas.gis.ground.metres(longitude, latitude)
        found = self.surroundings.find(x, y)
        if not found:
            return Verdict(Outcome.NOTHING_NEARBY, Address())
        return Verdict(Outcome.FOUND_NEARBY, Address(), [each.hit for each in found], distance=found[0].distance)

    def address(self, text: str) -> Verdict:
        readings = self.parser.readings(text)
        parsed = readings[0]
        if parsed.problem:
            return Verdict(Outcome.UNREADABLE, parsed)
        if not parsed.written and not parsed.landmark:
            return Verdict(Outcome.NO_ADDRESS, parsed)
        if parsed.milepost:
            return decide(self._atlas, parsed, self.mileposts.find(parsed), otherwise=Outcome.NO_SUCH_MILE)
        verdict = self._on_streets(readings)
        if verdict.status is Status.UNMATCHED and (landmarks := self.landmarks.find(text, parsed)):
            return decide(self._atlas, parsed, landmarks)
        return verdict

    def _on_streets(self, readings: list[Address]) -> Verdict:
        atlas = self._atlas
        parsed = readings[0]
        if parsed.cross:
            return decide(atlas, parsed, at_intersections(atlas, readings), otherwise=Outcome.NO_SUCH_JUNCTION)
        if parsed.number is None:
            known = atlas.names.spellings(parsed.written)
            return Verdict(Outcome.NUMBER_MISSING if known else Outcome.NO_SUCH_NAME, parsed)
        named = houses_meant(atlas, readings, atlas.names.spellings)
        if hits := self._points_then_centerlines(named):
            return decide(atlas, parsed, centerlines.points_over_ranges(hits))
        alike = houses_meant(atlas, readings, atlas.names.look_alikes)
        return by_look_alike(atlas, parsed, named, alike, self._points_then_centerlines(alike))

    def _points_then_centerlines(self, houses: list[House]) -> list[Hit]:
        atlas = self._atlas
        hits = []
        for house in houses:
            if centerlines.beyond_its_alias(atlas, house):
                continue
            points = at_points(atlas, house)
            hits += points
            if not centerlines.settled_by(points, atlas, house):
                hits += centerlines.apart_from(points, centerlines.on_centerlines(atlas, house))
        return hits
