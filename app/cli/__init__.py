"""The command line."""

from app.cli.arguments import main

__all__ = ["main"]
