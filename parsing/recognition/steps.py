"""Recognizing a table's columns. `STEPS` is the whole method, in order."""

from collections.abc import Iterable, Mapping

import pandas as pd

from parsing import text
from parsing.recognition import values
from parsing.recognition.codes import choose_codes
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.contents import PROBED_ROWS, Contents
from parsing.recognition.evidence import TELLING_SHARE, Evidence, Option
from parsing.recognition.ids import choose_id
from parsing.recognition.numbers import choose_number, choose_suffix, keep_empty
from parsing.recognition.parts import SLOTS
from parsing.recognition.ranges import ENDS, choose_low_and_high, choose_parities, choose_ranges, note_fuller_ranges
from parsing.recognition.roles import HINT, LAYER_KINDS, NAME_FORMS, clue, header_key, name_rank, plain_role, roles_of
from parsing.recognition.streets import choose_street
from parsing.recognition.suspects import note_suspects
from parsing.recognition.vacancies import note_vacancies
from parsing.recognition.witnesses import Witnesses
from parsing.recognition.written import is_spelled_out, written_names
from parsing.recognition.zones import FIELDS, choose_zones

_ADDRESSED_KINDS = ("ali", "msag", "cases", "input", "roads", "points")
_WEIGHED_ROLES = frozenset({"street", "full_street", "address", "number", *ENDS, *(slot.role for slot in SLOTS)})
# A wrong choice among these roles' rivals would change a result, so a tie is put to the user.
_DECISIVE_ROLES = frozenset(
    {"low", "high", "parity", "parity_left", "parity_right", "suffix", "function", "service", "status", "alias"}
    | {"prefix", "prefix_left", "prefix_right", "street", "segment", "submit", "expire", "effective"}
)


def recognize(
    kind: str,
    cells: pd.DataFrame,
    overrides: Mapping[str, str] | None = None,
    standard: Mapping[str, str] | None = None,
    reserved: Iterable[str] = (),
    contents: Contents | None = None,
    witnesses: Witnesses | None = None,
) -> Columns:
    """Choose a column for each role.

    ``overrides`` are the user's choices ("" for none) and ``standard`` a state profile's. Columns in ``reserved``
    mean something else under that profile, so they are never guessed at.

    >>> sample = pd.DataFrame({"DI": ["N"], "STREET": ["OAK ST"], "ST": ["TN"], "Low #": ["1"]})
    >>> recognize("msag", sample).chosen
    {'low': 'Low #', 'state': 'ST', 'street': 'STREET', 'pre_dir': 'DI'}
    """
    standard = standard or {}
    evidence = Evidence(
        columns=Columns(kind, list(cells.columns)),
        contents=contents or Contents(cells),
        witnesses=(witnesses or Witnesses()).other_than(kind),
        overrides=overrides or {},
        standard=standard,
        reserved={*reserved, *standard.values()},
    )
    for step in STEPS:
        step(evidence)
    return evidence.columns


def _follow_the_user(evidence: Evidence) -> None:
    columns = evidence.columns
    roles = [*roles_of(columns.kind), *evidence.standard]
    for role, wanted in evidence.overrides.items():
        alike = [header for header in columns.headers if header_key(header) == header_key(wanted)]
        if role not in roles and not (plain_role(role) in roles and plain_role(role) in _WEIGHED_ROLES):
            columns.problems.append(f"'{role}' is not a role of {columns.kind}. The roles are: {', '.join(roles)}.")
        elif wanted and not alike:
            columns.lack(role, wanted)
        elif wanted:
            columns.choose(role, wanted if wanted in alike else alike[0], Reason.USER)


def _follow_the_standard(evidence: Evidence) -> None:
    """Halfway through a migration, the standard's field is there, but an old one holds far more."""
    for role, header in evidence.standard.items():
        if role in evidence.overrides:
            continue
        old = _named(evidence, role) if role in roles_of(evidence.columns.kind) else []
        is_filled = evidence.contents.counts(header) or evidence.contents.sample.empty
        if is_filled and header in evidence.well_filled([header, *old]):
            evidence.columns.choose(role, header, Reason.STANDARD)
        elif not is_filled:
            evidence.empty_roles[role] = header


def _note_empty_columns(evidence: Evidence) -> None:
    columns = evidence.columns
    empty = [header for header in columns.headers if not evidence.contents.counts(header)]
    named = [each for each in empty if any(name_rank(role, each) is not None for role in roles_of(columns.kind))]
    columns.empty.update(named, evidence.empty_roles.values())


def _find_the_street(evidence: Evidence) -> None:
    if evidence.columns.kind in _ADDRESSED_KINDS:
        choose_street(evidence)
    written = written_names(evidence.columns, evidence.contents, PROBED_ROWS)
    evidence.streets = [values.words(name) for name in written]
    has_one_form = not any(form + role in evidence.columns for form in NAME_FORMS for role in ("street", "full_street"))
    if evidence.columns.kind in LAYER_KINDS and has_one_form:
        _note_spelling(evidence, written)


def _note_spelling(evidence: Evidence, written: list[str]) -> None:
    """Beside parts that are spelled out, a whole name that is abbreviated is the legacy name."""
    columns = evidence.columns
    columns.spelled_out = is_spelled_out(written)
    whole = columns.chosen.get("full_street")
    if columns.spelled_out and whole and not is_spelled_out(evidence.contents.values(whole)):
        columns.choose("legacy_full_street", whole, columns.reasons["full_street"])
        columns.drop("full_street")


def _named(evidence: Evidence, role: str) -> list[str]:
    return [header for header in evidence.free() if clue(role, header) > HINT and evidence.fits(role, header)]


def _follow_the_headers(evidence: Evidence) -> None:
    """Fill the roles for which nothing in the data could speak better than a header that suits its contents."""
    is_addressed = evidence.columns.kind in _ADDRESSED_KINDS
    for role in roles_of(evidence.columns.kind):
        is_weighed = (is_addressed and role in _WEIGHED_ROLES) or role.partition("_")[0] in FIELDS
        if evidence.wants(role) and not is_weighed:
            headers = evidence.well_filled([each for each in _named(evidence, role) if _is_own(evidence, role, each)])
            options = [Option(-(name_rank(role, header) or 0), header, Reason.NAME) for header in headers]
            best = sorted(options, key=lambda option: -option.score)[:1]
            evidence.settle(role, options if role in _DECISIVE_ROLES else best, _as_read)


def _as_read(value: str) -> str:
    return text.esn(value)  # 00372 is 372


def _is_own(evidence: Evidence, role: str, header: str) -> bool:
    if role == "suffix" and evidence.contents.share(header, values.is_direction) >= TELLING_SHARE:
        return name_rank(role, header) == 0
    return not evidence.is_named_otherwise(header, role)


def _keep_empty_numbers(evidence: Evidence) -> None:
    for role in ("number", "low", "high", *ENDS):
        keep_empty(evidence, role)


def _put_in_order(evidence: Evidence) -> None:
    """Reports list the roles as the user, the standard and the kind of table have them."""
    columns = evidence.columns
    roles = [*evidence.overrides, *evidence.standard, *roles_of(columns.kind), *columns.chosen]
    columns.chosen = {role: columns.chosen[role] for role in roles if role in columns}


STEPS = (
    _follow_the_user,
    _follow_the_standard,
    _note_empty_columns,
    _find_the_street,
    choose_number,
    choose_ranges,
    choose_zones,
    _follow_the_headers,
    choose_id,
    choose_low_and_high,
    choose_suffix,
    choose_parities,
    choose_codes,
    _keep_empty_numbers,
    note_vacancies,
    note_suspects,
    note_fuller_ranges,
    _put_in_order,
)
