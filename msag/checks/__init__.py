"""Checking a GIS against a standard."""
