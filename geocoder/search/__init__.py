"""Locating addresses in a GIS that has been read. `steps` shows the locators in their order."""
