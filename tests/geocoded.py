"""Geocoding a list's file in one call."""

from msag.addressing.lists import beside_the_input, locate_rows, read_addresses


def geocode_file(geocoder, path, overrides):
    table, addresses = read_addresses(path, overrides)
    return beside_the_input(table, locate_rows(geocoder, table, addresses))
