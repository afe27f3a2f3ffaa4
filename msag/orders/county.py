"""Who sends the orders, and who gets them."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple


class Carrier(NamedTuple):
    name: str
    contact: str = ""
    sources: tuple[str, ...] = ()
    """Its company IDs and its files' names. In a name, * stands for whatever changes from month to month."""

    def claims(self, source: str) -> bool:
        """
        >>> Carrier("Ada Telephone", sources=("ada*.csv",)).claims("ADA 2026-01.CSV")
        True
        """
        patterns = (each.casefold().replace("[", "[[]") for each in (self.name, *self.sources))
        return any(fnmatchcase(source.casefold(), pattern) for pattern in patterns)


@dataclass(frozen=True, kw_only=True)
class County:
    name: str = ""
    agency: str = ""
    contact: str = ""
    carriers: tuple[Carrier, ...] = ()


UNNAMED = County()
