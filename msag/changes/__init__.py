"""Edits to records, and the snapshot that applying them gives."""
