"""GIS layers, the index of their ranges, and geocoding.

The names listed here are the public API; the modules behind them may change.
"""

from geocoder.answers import Answer, Candidate
from geocoder.geocode import Geocoder

__all__ = ["Answer", "Candidate", "Geocoder"]
