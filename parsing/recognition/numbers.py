"""Choosing the house number, and its suffix."""

import re
from collections import defaultdict

from parsing import text
from parsing.recognition import values
from parsing.recognition.columns import Reason
from parsing.recognition.evidence import (
    FITTING_SHARE,
    TELLING_SHARE,
    Evidence,
    Option,
    confirms,
    reason_for,
    refutes,
    share_of,
)
from parsing.recognition.parts import SLOTS
from parsing.recognition.roles import EXACT, HINT, LIKELY, clue, is_of_another_address, rules_out
from parsing.recognition.values import number_in, words

_OWN_WEIGHT = 6.0  # the table's own whole address begins with the number
_OTHERS_WEIGHT = 4.0
_FILLED_WEIGHT = 3.0
_BESIDE = 0.5
_UNLIKE_NUMBERS = -3.0  # it counts the rows, or is the same all along each street
_FEWEST_TO_JUDGE = 10  # rows
_DENSE = 0.5  # of the numbers between its ends are in a column that counts rows
_MOSTLY_BLANK = 0.5  # few houses have a suffix


def choose_number(evidence: Evidence) -> None:
    if evidence.wants("number"):
        options = [option for header in evidence.free() if (option := _weigh_number(evidence, header))]
        evidence.settle("number", options, number_in)


def _weigh_number(evidence: Evidence, header: str) -> Option | None:
    if not evidence.fits("number", header):
        return None
    worth = clue("number", header)
    if worth <= HINT and _is_something_else(evidence, header):
        worth = 0.0
    own = _begins_the_address(evidence, header)
    others = agrees_with_others(evidence, header)
    is_unlike = _counts_rows(evidence, header) or _is_one_per_street(evidence, header)
    is_beside = _is_before_the_name(evidence, header)
    if not confirms(own):
        if (worth < EXACT and refutes(own)) or (worth < LIKELY and is_unlike):
            evidence.explained.add(header)
            return None
        is_in_place = is_beside and not refutes(others) and not _is_something_else(evidence, header)
        if not (worth or is_in_place or confirms(others)):
            return None
    score = (
        worth
        + _OWN_WEIGHT * (own or 0)
        + _OTHERS_WEIGHT * (others or 0)
        + _FILLED_WEIGHT * evidence.contents.filled(header)
        + _BESIDE * is_beside
        + _UNLIKE_NUMBERS * is_unlike
    )
    return Option(score, header, reason_for(worth, own, others))


def _is_something_else(evidence: Evidence, header: str) -> bool:
    return is_of_another_address(header) or rules_out("number", header) or evidence.is_named_otherwise(header, "number")


def _pairs(evidence: Evidence, header: str, role: str) -> list[tuple[str, str]]:
    """Return a column's values beside those of a role, in the rows that fill both."""
    if role not in evidence.columns:
        return []
    both = zip(evidence.contents.values(header), evidence.contents.values(evidence.columns.chosen[role]), strict=True)
    return [(value, other) for value, other in both if value and other]


def _begins_the_address(evidence: Evidence, header: str) -> float | None:
    numbered = [pair for pair in _pairs(evidence, header, "address") if values.is_numbered_address(pair[1])]
    return share_of(number_in(value) == number_in(address.split()[0]) for value, address in numbered)


def agrees_with_others(evidence: Evidence, header: str) -> float | None:
    """Return the share of a column's numbers that lie on a block where the other inputs have seen that street."""
    column = evidence.contents.values(header)
    witnesses = evidence.witnesses
    rows = (row for row in evidence.contents.rows if column[row] and evidence.streets[row] in witnesses.streets)
    return share_of(witnesses.has_block(evidence.streets[row], number_in(column[row])) for row in rows)


def _counts_rows(evidence: Evidence, header: str) -> bool:
    numbers = [number_in(value) for value in evidence.contents.values(header)]
    if len(numbers) < _FEWEST_TO_JUDGE or len(set(numbers)) < len(numbers):
        return False
    rows = int(evidence.contents.sample.index.max()) + 1
    return rows > _DENSE * (max(numbers) - min(numbers) + 1) and len(set(evidence.streets)) > 1


def _is_one_per_street(evidence: Evidence, header: str) -> bool:
    """A route's number is, and a ZIP code or an ESN nearly so."""
    on_street = defaultdict(list)
    for street, value in zip(evidence.streets, evidence.contents.values(header), strict=True):
        if street and value:
            on_street[street].append(value)
    more_rows = sum(len(numbers) - 1 for numbers in on_street.values())
    more_numbers = sum(len(set(numbers)) - 1 for numbers in on_street.values())
    return more_rows >= _FEWEST_TO_JUDGE and more_numbers <= (1 - TELLING_SHARE) * more_rows


def _is_before_the_name(evidence: Evidence, header: str) -> bool:
    roles = ("street", "full_street", *(slot.role for slot in SLOTS if slot.is_before))
    places = [evidence.place(evidence.columns.chosen[role]) for role in roles if role in evidence.columns]
    return bool(places) and evidence.place(header) == min(places) - 1


def choose_suffix(evidence: Evidence) -> None:
    """Find the number's suffix under a header that does not name it. Letters alone could as well be units."""
    if evidence.wants("suffix") and "number" in evidence.columns:
        lettered = [header for header in evidence.free() if looks_like_suffixes(evidence, header)]
        evidence.settle("suffix", [option for header in lettered if (option := _weigh_suffix(evidence, header))])


def looks_like_suffixes(evidence: Evidence, header: str) -> bool:
    contents = evidence.contents
    is_lettered = contents.share(header, values.is_plain_suffix) >= FITTING_SHARE
    is_directions = contents.share(header, values.is_direction) >= TELLING_SHARE
    return is_lettered and not is_directions and contents.filled(header) < _MOSTLY_BLANK


def _weigh_suffix(evidence: Evidence, header: str) -> Option | None:
    addresses = _pairs(evidence, header, "address")
    own = share_of(bool(re.match(rf"\S*?\d[ -]*{re.escape(value)} ", address)) for value, address in addresses)
    others = _suffixes_agree(evidence, header)
    has_halves = any(text.number_suffix(value) == "1/2" for value, _ in evidence.contents.counts(header))
    worth = clue("suffix", header)
    if confirms(own) or (not refutes(own) and (confirms(others) or has_halves or worth)):
        return Option(worth + (own or 0) + (others or 0), header, reason_for(worth, own, others))
    return None


def _suffixes_agree(evidence: Evidence, header: str) -> float | None:
    column = evidence.contents.values(header)
    numbers = evidence.contents.values(evidence.columns.chosen["number"])
    verdicts = []
    for row in evidence.contents.filled_rows(header):
        on_street = evidence.witnesses.streets.get(evidence.streets[row], ())
        seen = {words(each.suffix) for each in on_street if each.low == each.high == number_in(numbers[row])}
        if seen:
            verdicts.append(words(column[row]) in seen)
    return share_of(verdicts)


def keep_empty(evidence: Evidence, role: str) -> None:
    """A number or range column that is blank throughout is still the column; its rows say what they lack."""
    named = [header for header in evidence.columns.empty if clue(role, header) == EXACT]
    header = evidence.empty_roles.get(role) or min(named, default=None)
    if header and evidence.wants(role) and not evidence.columns.problems:
        evidence.columns.choose(role, header, Reason.NAME_BUT_EMPTY)
