"""The roles that a column can play, and what its header says of each. `resources/tables/columns.toml` has the words."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from parsing import text
from resources import table

EXACT = 3.0  # what a header is worth that names a role outright
LIKELY = 2.0  # one that usually means it
HINT = 1.0  # and one that only contains a telling word
_WORTH_BY_RANK = (EXACT, LIKELY, 1.5)
_LONGEST_HEADER = 40  # letters; a longer one is a title or a record

_TABLE = table("columns")
LAYER_KINDS = ("roads", "points")
NAME_FORMS = ("legacy_", "spelled_")
"""A standard keeps a name in more than one form. These begin the roles of each."""


@lru_cache(maxsize=5000)
def header_key(header: str) -> str:
    """Reduce a header to lower-case letters and digits."""
    return re.sub(r"[^a-z0-9]", "", text.tidy(header).lower().replace("#", "no"))


@lru_cache(maxsize=5000)
def _own_key(header: str) -> str:
    """A joined layer puts each column's table before its name: ``county.dbo.parcels.ADDRESS``."""
    qualified = re.fullmatch(r"(?:\w{3,}\.)+([A-Za-z]\w{2,})", header.strip())
    is_one_name = qualified and any(_rank(role, header_key(header)) == 0 for role in _TABLE["roles"])  # Street.Name
    return header_key(qualified[1] if qualified and not is_one_name else header)


def roles_of(kind: str) -> list[str]:
    """Return the roles that are looked for in a kind of table."""
    return _TABLE["kinds"][kind]


def plain_role(role: str) -> str:
    """Return a role without its form: ``street`` for ``legacy_street``."""
    return role.removeprefix("legacy_").removeprefix("spelled_")


def role_label(role: str) -> str:
    """Return a role's name for people."""
    if role in _TABLE["roles"]:
        return _TABLE["roles"][role]["label"]
    form, _, part = role.partition("_")
    if form in ("legacy", "spelled", "alias") and part in _TABLE["roles"]:
        return f"{role_label(part)} ({'spelled out' if form == 'spelled' else form})"
    return role.replace("_", " ").capitalize()


def role_words(role: str) -> str:
    """Return a role's name as it stands in a sentence.

    >>> role_words("esn_left")
    'left ESN'
    """
    return " ".join(word if word.isupper() else word.lower() for word in role_label(role).split())


def holds(role: str) -> str:
    """Return the name of the test that a role's values pass."""
    return _TABLE["roles"].get(plain_role(role), {}).get("holds", "anything")


@cache
def _pattern(written: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"\{([A-Za-z]+)\}", lambda word: _TABLE["words"][word[1]], written))


def _rank(role: str, key: str) -> int | None:
    names = _TABLE["roles"][role]["names"]
    return next((rank for rank, name in enumerate(names) if _pattern(name).fullmatch(key)), None)


@lru_cache(maxsize=100_000)
def name_rank(role: str, header: str) -> int | None:
    """Return how well a header names a role, 0 being best, or None if it does not.

    >>> [name_rank("zip", header) for header in ("ZIP", "SITUS_ZIP", "MAIL_ZIP")]
    [0, 1, None]
    """
    key = _own_key(header)
    if len(key) > _LONGEST_HEADER:
        return None
    if (rank := _rank(role, key)) is not None:
        return rank
    unqualified = _pattern(_TABLE["of_the_site"]).fullmatch(key)
    rank = _rank(role, unqualified["rest"]) if unqualified and _TABLE["roles"][role].get("qualified") else None
    return None if rank is None else rank + 1


def clue(role: str, header: str) -> float:
    """Return how much a header speaks for a role: from `EXACT` down through `HINT` to 0."""
    rank = name_rank(role, header)
    if rank is not None:
        return _WORTH_BY_RANK[min(rank, len(_WORTH_BY_RANK) - 1)]
    hint = _TABLE["roles"][role].get("hint")
    return HINT if hint and _pattern(hint).search(_own_key(header)) else 0.0


def is_of_the_site(header: str) -> bool:
    """Say whether a header marks the place itself, which matters beside a plain ADDRESS that may be a billing one."""
    return bool(_pattern(_TABLE["surely_of_the_site"]).match(_own_key(header)))


def is_of_another_address(header: str) -> bool:
    """Say whether a header speaks of an old, a mailing or a crossing address, and so not of the record's own."""
    return bool(_pattern(_TABLE["of_another_address"]).search(_own_key(header)))


def rules_out(role: str, header: str) -> bool:
    """Say whether a header explains why a column only looks like a role: a ``SIDE`` holds N and S too."""
    excuse = _TABLE["roles"][role].get("not")
    return bool(excuse and _pattern(excuse).search(_own_key(header))) and name_rank(role, header) is None


def named_roles(kind: str, headers: Iterable[str]) -> set[str]:
    """Return the roles that some header names, whatever the columns hold."""
    headers = list(headers)
    return {role for role in roles_of(kind) if any(name_rank(role, header) is not None for header in headers)}


def subscriber_columns(headers: Sequence[str], kind: str) -> list[str]:
    """Return the headers under which carriers put subscribers' names."""
    pattern = _TABLE["subscriber_headers"]
    if kind == "ali" or any(name_rank("phone", header) is not None for header in headers):
        pattern += "|" + _TABLE["person_headers"]
    return [header for header in headers if re.fullmatch(pattern, header_key(header))]
