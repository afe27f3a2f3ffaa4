"""Assigning an address to a new structure, and ranges to a new road."""
