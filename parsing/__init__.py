"""Text and table files to records.

The names listed here are the public API; the modules behind them may change.
"""

from parsing.addresses.address import Address
from parsing.addresses.parser import parse_address
from parsing.addresses.street import Street
from parsing.errors import InputError

__all__ = ["Address", "InputError", "Street", "parse_address"]
