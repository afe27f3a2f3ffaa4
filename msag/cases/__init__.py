"""Discrepancy and no-record-found lists, as cases to work. Nothing here bears on a rate."""
