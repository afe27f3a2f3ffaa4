"""The locators in order: coordinates, milepost, intersection, address point, centerline, look-alikes, landmark."""

from dataclasses import replace

from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit
from geocoder.search.houses import House, houses_meant
from geocoder.search.known import KnownStreets
from geocoder.search.leftovers import with_letter_as_unit
from geocoder.search.locators import centerlines
from geocoder.search.locators.blocks import on_blocks
from geocoder.search.locators.coordinates import Surroundings
from geocoder.search.locators.intersections import at_intersections
from geocoder.search.locators.landmarks import Landmarks
from geocoder.search.locators.look_alikes import by_look_alike, with_unmapped
from geocoder.search.locators.mileposts import Mileposts
from geocoder.search.locators.points import Points
from geocoder.search.namesakes import Namesakes
from geocoder.search.scores import Reason
from geocoder.search.streets import Streets
from geocoder.search.verdict import Outcome, Status, Verdict, decide
from parsing.addresses.address import Address
from parsing.addresses.coordinates import find_coordinates, is_also_an_address
from parsing.addresses.parser import Parser


class Search:
    """Takes a text to a verdict, in one county. ``known`` are the streets of its MSAG and ALI."""

    def __init__(self, atlas: Atlas, known: KnownStreets) -> None:
        self._atlas = atlas
        self._points = Points(atlas)
        self.streets = Streets(atlas, known)
        self.namesakes = Namesakes(atlas, known)
        self.parser = Parser(atlas.gazetteer())
        self.surroundings = Surroundings(atlas)
        self.mileposts = Mileposts(atlas, self.streets)
        self.landmarks = Landmarks(atlas, self.streets.slips)

    def anything(self, text: str) -> Verdict:
        position = find_coordinates(text)
        if not position or is_also_an_address(text):
            return self.address(text)
        longitude, latitude = position
        verdict = self.position(longitude, latitude)
        if verdict.hits or any(map(str.isalpha, text)):
            return verdict
        swapped = self.position(longitude=latitude, latitude=longitude)
        hits = [replace(hit, reasons=(*hit.reasons, Reason.LONGITUDE_FIRST)) for hit in swapped.hits]
        return swapped._replace(hits=hits)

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
        verdict = self._at_junction(readings) if parsed.cross else self._on_streets(readings)
        if verdict.status is Status.UNMATCHED and (landmarks := self.landmarks.find(text, parsed)):
            return decide(self._atlas, parsed, landmarks)
        return with_unmapped(verdict, readings, self.streets.unmapped)

    def _at_junction(self, readings: list[Address]) -> Verdict:
        if not self._atlas.sides:
            return Verdict(Outcome.NO_ROADS, readings[0])
        hits = at_intersections(self._atlas, self.streets, readings)
        return decide(self._atlas, readings[0], hits, otherwise=Outcome.NO_SUCH_JUNCTION)

    def _on_streets(self, readings: list[Address]) -> Verdict:
        parsed = readings[0]
        if parsed.number is None:
            return Verdict(
                Outcome.NUMBER_MISSING if self.streets.named(parsed.written) else Outcome.NO_SUCH_NAME, parsed
            )
        if parsed.unit:
            readings = [with_letter_as_unit(reading, self.streets) for reading in readings]
        return self.namesakes.weigh(self._at_number(parsed, readings))

    def _at_number(self, parsed: Address, readings: list[Address]) -> Verdict:
        atlas = self._atlas
        find = self._blocks if parsed.extra and parsed.is_block else self._points_then_centerlines
        named = houses_meant(atlas, readings, self.streets.named)
        if hits := find(named):
            return decide(atlas, parsed, centerlines.points_over_ranges(hits))
        alike = houses_meant(atlas, readings, self.streets.alike)
        return by_look_alike(atlas, parsed, named, alike, centerlines.points_over_ranges(find(alike)))

    def _blocks(self, houses: list[House]) -> list[Hit]:
        return [hit for house in houses for hit in on_blocks(self._atlas, house)]

    def _points_then_centerlines(self, houses: list[House]) -> list[Hit]:
        atlas = self._atlas
        hits = []
        for house in houses:
            if not atlas.may_have(house.meaning.street, house.number):
                continue
            if centerlines.beyond_its_alias(atlas, house.meaning, house.number, house.prefix):
                continue
            points = self._points.find(house)
            hits += points
            own = centerlines.own_points(points)
            if not centerlines.settled_by(own, atlas, house):
                hits += centerlines.on_centerlines(atlas, house, own)
        return hits
