"""The empty columns in which the parts of an address belong, once a record has such a part."""

from parsing.addresses.street import parse_street
from parsing.house_numbers import read_number
from parsing.recognition.evidence import Evidence
from parsing.recognition.parts import SLOTS
from parsing.recognition.roles import LAYER_KINDS, name_rank, plain_role, roles_of

_NAME_PARTS = frozenset(slot.role for slot in SLOTS)
_NUMBER_PARTS = {
    "suffix": ("number", "suffix"),
    "prefix": ("number", "prefix"),
    "prefix_left": ("from_left", "prefix"),
    "prefix_right": ("from_right", "prefix"),
}
"""For each role, the one whose cells could hold the part instead, and the part's name in a house number."""
_PARTS = _NAME_PARTS | _NUMBER_PARTS.keys()


def note_vacancies(evidence: Evidence) -> None:
    """A standard says where a part belongs. Any other file is followed in its habit, if it has one."""
    columns = evidence.columns
    unused = sorted(columns.empty - {*evidence.reserved, *columns.chosen.values()})
    named = {_role_of(columns.kind, header): header for header in unused}
    guessed = {role: header for role, header in named.items() if role in _PARTS and evidence.wants(role)}
    for role, header in guessed.items():
        if not _is_written_inline(evidence, role):
            columns.vacant[role] = header
    for role, header in evidence.empty_roles.items():
        if plain_role(role) in _PARTS and evidence.wants(role) and header not in columns.chosen.values():
            columns.vacant[role] = header


def _role_of(kind: str, header: str) -> str:
    """Return the one role that a header names. To a carrier DIR is the direction before; in a layer it may be either.

    >>> [_role_of(*each) for each in (("ali", "DIR"), ("roads", "DIR"), ("ali", "SUFFIX"), ("points", "PREDIR"))]
    ['pre_dir', '', '', 'pre_dir']
    """
    ranks = {role: rank for role in roles_of(kind) if (rank := name_rank(role, header)) is not None}
    best = [role for role, rank in ranks.items() if rank == min(ranks.values())]
    is_plain = len(best) == 1 and (kind not in LAYER_KINDS or len(ranks) == 1 or ranks[best[0]] == 0)
    return best[0] if is_plain else ""


def _is_written_inline(evidence: Evidence, role: str) -> bool:
    if role in _NAME_PARTS:
        names = {" ".join(evidence.streets[row]) for row in evidence.contents.rows}
        return any(getattr(parse_street(name), role) for name in names if name)
    holder, part = _NUMBER_PARTS[role]
    header = evidence.columns.chosen.get(holder)
    numbers = set(evidence.contents.values(header)) if header else ()
    return any(getattr(read_number(number), part) for number in numbers)
