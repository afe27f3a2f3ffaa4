"""A rehearsal in words: its causes, its headline, its tables and its files."""
