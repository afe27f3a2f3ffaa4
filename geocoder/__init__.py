"""GIS layers, the index of their ranges, and geocoding.

The names listed here are the public API; the modules behind them may change.
"""

from geocoder.search.answers import Answer, Candidate
from geocoder.search.geocode import Geocoder

__all__ = ["Answer", "Candidate", "Geocoder"]
