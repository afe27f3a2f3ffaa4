"""Opening a tiny county, and reading its answers in a form that fits on a line."""

import pytest

from geocoder import Geocoder
from geocoder.search.wording import REASONS
from tests.counties import degrees, metres, write_gis


def geocoder_of(folder, **layers):
    return Geocoder.open(write_gis(folder, **layers))


def place(candidate):
    return pytest.approx(metres(candidate.longitude, candidate.latitude), abs=0.2)


def offered(answer):
    return [(candidate.matched_address, candidate.score) for candidate in answer.candidates]


def matched(geocoder, text):
    best = geocoder.locate(text).best
    return best and best.matched_address.partition(",")[0]


def doubts(geocoder, text):
    """The first candidate's reasons, by their codes."""
    reasons = geocoder.locate(text).candidates[0].reasons
    return {str(code) for code, words in REASONS.items() for reason in reasons if reason.partition(" (-")[0] == words}


def reverse(geocoder, x, y):
    longitude, latitude = degrees(x, y)
    return geocoder.reverse(longitude=longitude, latitude=latitude)
