"""Recognizing which column plays which role, from its header and from what it holds."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from typing import NamedTuple

import pandas as pd

from parsing import text
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import constant
from parsing.errors import InputError
from resources import table

SAMPLE_ROWS = 5_000  # spread over the whole table
FITTING_SHARE = 0.6  # of a column's values must suit a role that its header suggests
TELLING_SHARE = 0.9  # must suit a role that only the contents suggest
FILLED_SHARE = 0.8  # a better-named column loses if it holds less than this share of what a rival holds
_SHORT_TABLE = 10  # in fewer rows than this, one bad value must not outvote an exact header

_TABLE = table("columns")
_STREET_PARTS = ("pre_dir", "pre_type", "type", "post_dir", "post_mod")
_SUPPORTING = frozenset({"id", "full_street", "address", "unit", "name", "landmark", "placement", "psap", "fire"})
_PLACES_BESIDE_NAME = {"type": (1,), "pre_dir": (-1,), "post_dir": (1, 2)}
_NOT_NAME_PARTS = re.compile("side|way|travel|oe|par")  # these columns hold N, S, E and W for other reasons
_STANDARD_RANK = -1  # better than any header's


def _last_word(value: str) -> str:
    words = [word for word in value.replace(".", "").split() if word not in v.DIRECTIONALS]
    return words[-1] if words else ""


_HOLDS: dict[str, Callable[[str], bool]] = {
    "anything": bool,
    "digit": lambda value: any(letter.isdigit() for letter in value),
    "number": lambda value: text.whole_number(value) >= 0,
    "esn": lambda value: len(value) <= 12 and any(letter.isdigit() for letter in value),
    "range": lambda value: text.house_number(value)[0] >= 0,
    "house": lambda value: text.house_number(value)[0] >= 0 and not re.search(r"[A-Z]{2}", value),
    "suffix": lambda value: len(text.number_suffix(value)) <= 6 and (value not in v.TYPES),
    "text": lambda value: any(letter.isalpha() for letter in value),
    "street": lambda value: value not in v.STATE_CODES,
    "address": lambda value: (
        bool(re.match(r"\d\S* .*[A-Z]{2}|.+[&@].+", value))
        or not v.COMMON_TYPES.isdisjoint(value.replace(",", " ").split())
    ),
    "direction": lambda value: value.replace(".", "") in v.DIRECTIONALS,
    "type": lambda value: _last_word(value) in v.TYPES,
    "state": lambda value: value in v.STATE_CODES or tuple(value.split()) in v.STATE_NAMES,
    "parity": lambda value: text.parity(value) != text.UNSTATED,
    "date": lambda value: value[0].isdigit(),
}
_TELLING: dict[str, Callable[[str], bool]] = {
    "address": lambda value: (
        bool(re.match(r"\d+\S* .*[A-Z]{2}", value))
        and not v.TYPES.keys().isdisjoint(value.replace(",", " ").split()[2:])
    ),
    "street": lambda value: " " in value and _last_word(value) in v.TYPES and not re.match(r"\d+ \S+ ", value),
}


class Reason(StrEnum):
    """Why a column was chosen for its role."""

    USER = "chosen by you"
    LAYOUT = "by the layout"
    STANDARD = "the standard's field"
    NAME = "by name and contents"
    NAME_BUT_EMPTY = "by name, but empty"
    CONTENTS = "by contents"


class _Candidate(NamedTuple):
    rank: int
    header: str


@dataclass
class Columns:
    """The column chosen for each role of one table or layer."""

    kind: str
    headers: list[str]
    chosen: dict[str, str] = field(default_factory=dict)
    reasons: dict[str, Reason] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    empty: set[str] = field(default_factory=set)
    """Columns that are named for a role, but hold nothing."""
    suspects: dict[str, str] = field(default_factory=dict)
    """Filled columns that are unused, but look like a zone, a direction, a suffix or a unit: the role, by header."""

    def __contains__(self, role: str) -> bool:
        return role in self.chosen

    def values(self, cells: pd.DataFrame, role: str) -> pd.Series:
        """Return a role's column of ``cells``, blank if it has none."""
        return cells[self.chosen[role]] if role in self else constant("", cells.index)

    def choose(self, role: str, header: str, reason: Reason) -> None:
        self.chosen[role] = header
        self.reasons[role] = reason

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.chosen.pop(role, None)

    def need(self, *roles: str) -> None:
        """Note a problem unless one of ``roles`` has a column."""
        if not any(role in self for role in roles) and not self.problems:
            headers = [f"{header} (empty)" if header in self.empty else header for header in self.headers]
            listed = f" Its columns are: {', '.join(headers)}." if headers else ""
            self.problems.append(
                f"no column holds the {role_label(roles[0]).lower()}.{listed} "
                f"Choose it under Columns, or with --field {self.kind}.{roles[0]}=COLUMN."
            )

    def raise_problems(self, source: str) -> None:
        if self.problems:
            raise InputError(f"In {source}, {self.problems[0]}")


def header_key(header: str) -> str:
    """Reduce a header to lower-case letters and digits."""
    return re.sub(r"[^a-z0-9]", "", text.tidy(header).lower().replace("#", "no"))


def roles_of(kind: str) -> list[str]:
    """Return the roles that are looked for in a kind of table."""
    return _TABLE["kinds"][kind]


def role_label(role: str) -> str:
    """Return a role's name for people."""
    if role in _TABLE["roles"]:
        return _TABLE["roles"][role]["label"]
    form, _, part = role.partition("_")
    if form in ("legacy", "spelled", "alias") and part in _TABLE["roles"]:
        return f"{role_label(part)} ({'spelled out' if form == 'spelled' else form})"
    return role.replace("_", " ").capitalize()


@cache
def _patterns(role: str) -> list[re.Pattern[str]]:
    names = _TABLE["roles"][role]["names"]
    return [re.compile(re.sub(r"\{([A-Za-z]+)\}", lambda word: _TABLE["words"][word[1]], name)) for name in names]


def name_rank(role: str, header: str) -> int | None:
    """Return how well a header names a role, 0 being best, or None if it does not."""
    key = header_key(header)
    if len(key) > 40:
        return None
    return next((rank for rank, pattern in enumerate(_patterns(role)) if pattern.fullmatch(key)), None)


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


def _commonest(column: pd.Series) -> list[tuple[str, int]]:
    counted = column.value_counts().head(200)
    cleaned = zip(map(text.clean_code, counted.index.tolist()), counted.tolist(), strict=True)
    return [(value, count) for value, count in cleaned if value.strip("0.")]


class Contents:
    """The distinct values in a sample of each column."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self._cells = cells
        self.sample = cells.iloc[:: len(cells) // SAMPLE_ROWS + 1]
        self._counts: dict[str, list[tuple[str, int]]] = {}

    def counts(self, header: str) -> list[tuple[str, int]]:
        """Return a column's commonest values that are not blank or zero, with their counts."""
        if header not in self._counts:
            # A column that only a few features fill can look empty in the sample.
            self._counts[header] = _commonest(self.sample[header]) or _commonest(self._cells[header])
        return self._counts[header]

    def filled(self, header: str) -> int:
        if not self.counts(header):
            return 0
        return int((~self.sample[header].str.strip().isin(["", "0", "-1", "<Null>"])).sum())

    def share(self, header: str, test: Callable[[str], bool]) -> float:
        counts = self.counts(header)
        return sum(count for value, count in counts if test(value)) / max(sum(count for _, count in counts), 1)


def recognize(
    kind: str,
    cells: pd.DataFrame,
    overrides: Mapping[str, str] | None = None,
    standard: Mapping[str, str] | None = None,
    reserved: Iterable[str] = (),
    contents: Contents | None = None,
) -> Columns:
    """Choose a column for each role.

    ``overrides`` are the user's choices ("" for none) and ``standard`` a state profile's. Columns in ``reserved``
    mean something else under that profile, so they are never guessed at.

    >>> sample = pd.DataFrame({"DI": ["N"], "STREET": ["OAK ST"], "ST": ["TN"], "Low #": ["1"]})
    >>> recognize("msag", sample).chosen
    {'low': 'Low #', 'state': 'ST', 'street': 'STREET', 'pre_dir': 'DI'}
    """
    overrides = overrides or {}
    standard = standard or {}
    contents = contents or Contents(cells)
    columns = Columns(kind, list(cells.columns))
    unavailable = {*reserved, *standard.values()}
    _apply_overrides(columns, overrides, [*roles_of(kind), *standard])
    for role in dict.fromkeys([*standard, *roles_of(kind)]):
        if role not in overrides:
            _choose_by_name(columns, role, _candidates(columns, role, standard, unavailable), contents)
    _choose_street_by_contents(columns, _free(columns, unavailable), contents)
    if "street" in columns and "street" in roles_of(kind):
        _choose_parts_by_contents(columns, _free(columns, unavailable), contents, overrides)
        _drop_repeated_parts(columns, contents, overrides)
    return columns


def _free(columns: Columns, unavailable: set[str]) -> list[str]:
    taken = unavailable.union(columns.chosen.values())
    return [header for header in columns.headers if header not in taken]


def _apply_overrides(columns: Columns, overrides: Mapping[str, str], roles: Sequence[str]) -> None:
    for role, wanted in overrides.items():
        if role not in roles:
            columns.problems.append(f"'{role}' is not a role of {columns.kind}. The roles are: {', '.join(roles)}.")
        elif wanted:
            _choose_as_told(columns, role, wanted)


def _choose_as_told(columns: Columns, role: str, wanted: str) -> None:
    alike = [header for header in columns.headers if header_key(header) == header_key(wanted)]
    if alike:
        columns.choose(role, wanted if wanted in alike else alike[0], Reason.USER)
    else:
        columns.problems.append(f"there is no column '{wanted}'. Choose one of: {', '.join(columns.headers)}.")


def _candidates(columns: Columns, role: str, standard: Mapping[str, str], unavailable: set[str]) -> list[_Candidate]:
    """Return the standard's field for a role, and the free columns whose headers name it."""
    candidates = [_Candidate(_STANDARD_RANK, standard[role])] if role in standard else []
    if role in roles_of(columns.kind):
        ranks = {header: name_rank(role, header) for header in _free(columns, unavailable)}
        candidates += [_Candidate(rank, header) for header, rank in ranks.items() if rank is not None]
    return candidates


def _choose_by_name(columns: Columns, role: str, candidates: list[_Candidate], contents: Contents) -> None:
    holds = _TABLE["roles"].get(role, {}).get("holds", "anything")
    empty = [each for each in candidates if not contents.counts(each.header)]
    columns.empty.update(each.header for each in empty)
    fitting = [each for each in candidates if _fits(contents, each, holds)]
    if fitting:
        _choose_best(columns, role, _well_filled(fitting, contents), contents)
    elif empty and min(empty).rank <= 0 and holds in ("range", "house"):
        # A range or number column that is blank throughout is still the column; its rows say what they lack.
        columns.choose(role, min(empty).header, Reason.NAME_BUT_EMPTY)


def _fits(contents: Contents, candidate: _Candidate, holds: str) -> bool:
    """Say whether a column holds what its header suggests."""
    rank, header = candidate
    if contents.sample.empty:
        return True
    if not contents.counts(header):
        return False
    if rank == _STANDARD_RANK:
        return True
    if rank == 0:
        return _fits_exact_header(contents, header, holds)
    if holds == "suffix" and contents.share(header, _HOLDS["direction"]) >= TELLING_SHARE:
        return False
    return contents.share(header, _HOLDS[holds]) >= FITTING_SHARE


def _fits_exact_header(contents: Contents, header: str, holds: str) -> bool:
    share = contents.share(header, _HOLDS["text" if holds == "address" else holds])  # a list may be all landmarks
    if holds in ("house", "range", "esn", "digit", "text") and len(contents.sample) < _SHORT_TABLE:
        return share > 0 or len(contents.sample) < 3
    return share >= FITTING_SHARE


def _well_filled(candidates: list[_Candidate], contents: Contents) -> list[_Candidate]:
    if len(candidates) == 1:
        return candidates
    most = max(contents.filled(each.header) for each in candidates)
    return [each for each in candidates if contents.filled(each.header) >= FILLED_SHARE * most]


def _choose_best(columns: Columns, role: str, candidates: list[_Candidate], contents: Contents) -> None:
    """Choose the best-named column, unless another is as well named and differs from it."""
    best = min(each.rank for each in candidates)
    first, *others = [each.header for each in candidates if each.rank == best]
    rivals = [header for header in others if not contents.sample[header].equals(contents.sample[first])]
    if rivals and role not in _SUPPORTING:
        columns.problems.append(
            f"both '{first}' and '{rivals[0]}' could be the {role_label(role).lower()}, and they differ. "
            f"Choose one under Columns, or with --field {columns.kind}.{role}=COLUMN."
        )
    else:
        columns.choose(role, first, Reason.STANDARD if best == _STANDARD_RANK else Reason.NAME)


def _choose_street_by_contents(columns: Columns, free: list[str], contents: Contents) -> None:
    """If no header names a street or an address, take the one column that looks like either."""
    if columns.kind == "aliases" or any(role.endswith(("street", "address")) for role in columns.chosen):
        return
    for role, test in _TELLING.items():
        if role in roles_of(columns.kind):
            telling = [header for header in free if contents.share(header, test) >= FITTING_SHARE]
            if len(telling) == 1:
                columns.choose(role, telling[0], Reason.CONTENTS)
                return


def _choose_parts_by_contents(
    columns: Columns, free: list[str], contents: Contents, overrides: Mapping[str, str]
) -> None:
    """Find a type or directional under an unknown header. It must stand beside the name, which gives its place."""
    name_at = columns.headers.index(columns.chosen["street"])
    unclaimed = {
        columns.headers.index(header) - name_at: header
        for header in free
        if not _NOT_NAME_PARTS.search(header_key(header))
    }
    for role, places in _PLACES_BESIDE_NAME.items():
        if role in columns or role in overrides:
            continue
        test = v.TYPES.__contains__ if role == "type" else _HOLDS["direction"]
        for header in filter(None, map(unclaimed.get, places)):
            if contents.share(header, test) >= TELLING_SHARE:
                columns.choose(role, header, Reason.CONTENTS)
                break


def _drop_repeated_parts(columns: Columns, contents: Contents, overrides: Mapping[str, str]) -> None:
    """Where the name column already holds the whole name, the other parts would double it."""
    sample = contents.sample.iloc[:: len(contents.sample) // 2000 + 1]
    names = [text.clean(name).split() for name in sample[columns.chosen["street"]].tolist()]
    for role in _STREET_PARTS:
        if role in columns and role not in overrides:
            fewest = 1 if role == "type" else 3  # a name or two may well have a directional in them
            if _names_repeat(names, sample[columns.chosen[role]], fewest):
                columns.drop(role)


def _names_repeat(names: list[list[str]], column: pd.Series, fewest: int) -> bool:
    parts = map(text.clean_code, column.tolist())
    repeats = [part in name and len(name) > 1 for name, part in zip(names, parts, strict=True) if part]
    return len(repeats) >= fewest and sum(repeats) >= TELLING_SHARE * len(repeats)
