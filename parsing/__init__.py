"""Text and table files to records.

The names listed here are the public API; the modules behind them may change.
"""

from parsing.address import Address
from parsing.errors import InputError
from parsing.parser import parse_address
from parsing.street import Street

__all__ = ["Address", "InputError", "Street", "parse_address"]
