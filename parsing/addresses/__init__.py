"""Addresses as people write them: the parser, its vocabulary, and coordinates."""
