"""Locating addresses in a GIS that has been read."""
