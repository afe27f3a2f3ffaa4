"""Declared tables, whole-column operations and progress."""
