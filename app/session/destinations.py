"""Where the text in the Assign page's go-to box leads."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.session.session import Results
from geocoder.search.answers import Answer
from msag.assigning.given_roads import GivenRoad
from msag.assigning.register import Reservation
from msag.assigning.terms import Place
from msag.reports.assigning import given_text
from parsing.addresses.coordinates import find_coordinates, is_also_an_address
from parsing.addresses.street import standard_key

_OUTSKIRTS = 20_000.0  # meters around the county, past which a position is a slip of the hand


class Destination(NamedTuple):
    name: str
    place: Place


class Directions(NamedTuple):
    destinations: Sequence[Destination] = ()
    is_certain: bool = False
    """Whether there is just one, and no need to ask."""
    message: str = ""


def directions(results: Results, assigned: Sequence[Reservation | GivenRoad], text: str) -> Directions:
    """Coordinates are the very spot. What has been ``assigned`` is found before the GIS has it."""
    position = None if is_also_an_address(text) else find_coordinates(text)
    if position:
        return _to_position(results, *position)
    answer = results.geocoder.locate(text)
    if own := list(_addresses(results, assigned, text)):
        towns = {town for town, _ in own}
        found = [*(each for _, each in own), *(each for town, each in _namesakes(results, answer) if town not in towns)]
        return Directions(found, is_certain=len(found) == 1, message="Choose which one you mean.")
    found = [each for _, each in _candidates(results, answer)]
    if answer.best and answer.best.latitude is not None:
        return Directions(found[:1], is_certain=True)
    roads = _roads(results, assigned, text)
    return Directions([*roads, *found], is_certain=len(roads) == 1 and not found, message=answer.message)


def _to_position(results: Results, longitude: float, latitude: float) -> Directions:
    name = f"{latitude:.6f}, {longitude:.6f}"
    place = results.snapshot.gis.ground.metres(longitude, latitude)
    lowest, highest = results.scene.extent.reshape(2, 2)
    if not np.all((lowest - _OUTSKIRTS <= place) & (place <= highest + _OUTSKIRTS)):
        return Directions(message=f"{name} is nowhere near this GIS. Give the latitude first, and west with a minus.")
    return Directions([Destination(name, place)], is_certain=True)


def _candidates(results: Results, answer: Answer) -> Iterator[tuple[str, Destination]]:
    """Yield each with its community."""
    for each in answer.candidates:
        if each.longitude is not None and each.latitude is not None:
            place = results.snapshot.gis.ground.metres(each.longitude, each.latitude)
            yield each.community, Destination(each.matched_address, place)


def _namesakes(results: Results, answer: Answer) -> Iterator[tuple[str, Destination]]:
    """Yield the places in the GIS that have the very address too."""
    parsed = answer.parsed
    wanted = (parsed.number, standard_key(str(parsed.street)))
    same = tuple(each for each in answer.candidates if (each.number, standard_key(each.street)) == wanted)
    named = tuple(each for each in same if parsed.community.upper() in ("", each.community))
    return _candidates(results, Answer(query=answer.query, status=answer.status, candidates=named))


def _addresses(
    results: Results, assigned: Sequence[Reservation | GivenRoad], text: str
) -> Iterator[tuple[str, Destination]]:
    asked = {
        (standard_key(str(each.street)), each.prefix, each.number, each.suffix, each.community.upper())
        for each in results.geocoder.parse(text)
    }
    for each in (each for each in assigned if isinstance(each, Reservation)):
        address = each.address
        said = (standard_key(address.street), address.prefix, address.number, address.suffix)
        if not asked.isdisjoint([(*said, ""), (*said, each.community)]):
            name = ", ".join(filter(None, (given_text(each), each.community)))
            yield each.community, Destination(name, place_of(results, each))


def _roads(results: Results, assigned: Sequence[Reservation | GivenRoad], text: str) -> list[Destination]:
    """Return the new roads that the text names, with any number or none."""
    named = (str(street) for each in results.geocoder.parse(text) for street in (each.street, each.cross) if street)
    keys = set(map(standard_key, [text, *named]))
    roads = (each for each in assigned if isinstance(each, GivenRoad) and each.line)
    return [
        Destination(given_text(each), place_of(results, each)) for each in roads if standard_key(each.street) in keys
    ]


def place_of(results: Results, given: Reservation | GivenRoad) -> Place:
    """A road must have a line."""
    if isinstance(given, Reservation):
        return results.snapshot.gis.ground.metres(given.longitude, given.latitude)
    assert given.line
    middle = given.line.interpolate(1 / 2, normalized=True)
    return middle.x, middle.y
