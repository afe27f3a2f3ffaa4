"""The street names that some columns give the rows of a sample. `names.py` reads whole tables."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from parsing.addresses import vocabulary as v
from parsing.addresses.parser import Parser
from parsing.addresses.street import Street, parse_street
from parsing.recognition.columns import Columns
from parsing.recognition.contents import Contents, spread
from parsing.recognition.roles import NAME_FORMS

_SPELLED_SHARE = 0.95  # of streets; a layer that is spelled out throughout still has a slip or two
_PARSER = Parser()


@lru_cache(maxsize=10_000)
def street_in(address: str) -> str:
    return _PARSER.readings(address)[0].written if address else ""


def joined_names(contents: Contents, name: str, parts: Mapping[str, str], rows: Sequence[int]) -> list[str]:
    """Return what a name column and its parts, by role, give each of some rows."""
    headers = {**parts, "name": name}
    columns = [contents.values(headers[part]) for part in Street._fields if part in headers]
    names = contents.values(name)
    return [" ".join(filter(None, [column[row] for column in columns])) if names[row] else "" for row in rows]


def written_names(columns: Columns, contents: Contents, most_parsed: int) -> list[str]:
    """Return each row's name. Of whole addresses only some are split, and the other rows are blank."""
    chosen = columns.chosen
    rows = range(len(contents.sample))
    for form in (*NAME_FORMS, "", "legacy_full_", "full_"):
        if form + "street" in chosen:
            parts = {part: chosen[form + part] for part in Street._fields if form + part in chosen}
            return joined_names(contents, chosen[form + "street"], parts, rows)
    parsed = set(spread(rows, most_parsed)) if "address" in chosen else set()
    return [street_in(contents.values(chosen["address"])[row]) if row in parsed else "" for row in rows]


def is_spelled_out(names: Sequence[str]) -> bool:
    """Say whether names write their types and directions in full throughout.

    >>> [is_spelled_out(names) for names in (["OAK STREET", "ELM WAY"], ["OAK STREET", "ELM AVE"], ["N OAK STREET"])]
    [True, False, False]
    """
    verdicts = [all(in_full) for name in set(names) if (in_full := _written_in_full(name))]
    return bool(verdicts) and sum(verdicts) >= _SPELLED_SHARE * len(verdicts)


def _written_in_full(name: str) -> list[bool]:
    street = parse_street(name)
    parts = (part.upper() for part in (street.pre_dir, street.type, street.post_dir))
    return [part in name.split() for part in parts if part in v.DIRECTIONALS or v.SHORT_TYPES.get(part, part) != part]
