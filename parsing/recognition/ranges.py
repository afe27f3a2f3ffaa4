"""Choosing a road's four range columns and its parities, where headers alone leave a choice."""

from itertools import product

from rapidfuzz import fuzz

from parsing import text
from parsing.recognition.columns import Reason
from parsing.recognition.evidence import (
    TELLING_SHARE,
    Evidence,
    Option,
    confirms,
    share_of,
)
from parsing.recognition.numbers import agrees_with_others
from parsing.recognition.roles import HINT, clue, header_key, is_of_another_address, rules_out
from parsing.recognition.values import TESTS, number_in

ENDS = ("from_left", "to_left", "from_right", "to_right")
_PARTNERS = {"from_left": "to_left", "to_left": "from_left", "from_right": "to_right", "to_right": "from_right"}
_FACING = {"from_left": "from_right", "to_left": "to_right", "from_right": "from_left", "to_right": "to_left"}
_BETTER_COVER = 0.02  # of the other inputs' numbers
_FAR_BETTER_COVER = 0.15
_LONGEST_USUAL_RANGE = 2_000  # numbers; half of a real layer's sides span far fewer
Ends = dict[str, str]
"""A header for each of `ENDS`."""


def choose_ranges(evidence: Evidence) -> None:
    """A layer may have two sets, such as actual and theoretical ranges. They are never mixed."""
    wanted = [role for role in ENDS if evidence.wants(role)]
    named = {role: _best_named(evidence, role) for role in wanted}
    leader = max(wanted, key=lambda role: len(named[role]), default=None)
    if leader is None or not named[leader]:
        return
    sets = [_set_of(header, named) for header in named[leader]]
    for role, header in _best_set(evidence, leader, sets).items():
        evidence.columns.choose(role, header, Reason.NAME)
    for choose, known in ((_choose_partner, _PARTNERS), (_choose_facing, _FACING), (_choose_partner, _PARTNERS)):
        for role in wanted:
            if evidence.wants(role) and known[role] in evidence.columns:
                choose(evidence, role)


def note_fuller_ranges(evidence: Evidence) -> None:
    """The best-named ranges may be the actual ones, where the carrier's files follow the theoretical."""
    chosen = evidence.columns.chosen
    if not all(role in chosen and role not in evidence.overrides for role in ENDS):
        return
    named = {role: _best_named(evidence, role) for role in ENDS}
    if all(named.values()):
        others = _set_of(named[ENDS[0]][0], named)
        if _cover(evidence, others) >= _cover(evidence, {role: chosen[role] for role in ENDS}) + _FAR_BETTER_COVER:
            evidence.columns.suspects |= {header: role for role, header in others.items()}


def _best_named(evidence: Evidence, role: str) -> list[str]:
    """Return the columns that are best named for an end, of those that are well filled."""
    fitting = [header for header in evidence.free() if clue(role, header) > HINT and evidence.fits(role, header)]
    own = [header for header in fitting if clue(role, header) >= max(clue(other, header) for other in ENDS)]
    filled = evidence.well_filled([header for header in own if not is_of_another_address(header)] or own)
    best = max((clue(role, header) for header in filled), default=0.0)
    return [header for header in filled if clue(role, header) == best]


def _set_of(header: str, named: dict[str, list[str]]) -> Ends:
    ends: Ends = {}
    for role, headers in named.items():
        unused = [each for each in headers if each not in ends.values()]
        if unused:
            ends[role] = max(unused, key=lambda each: fuzz.ratio(header_key(each), header_key(header)))
    return ends


def _best_set(evidence: Evidence, leader: str, sets: list[Ends]) -> Ends:
    if len(sets) == 1:
        return sets[0]
    best, *others = sorted(sets, key=lambda ends: -_cover(evidence, ends))
    differing = [ends for ends in others if any(evidence.differ(best[role], ends[role], number_in) for role in ends)]
    if differing and _cover(evidence, best) - _cover(evidence, differing[0]) < _BETTER_COVER:
        evidence.columns.ask(leader, best[leader], differing[0][leader])
        return {}
    return best


def _cover(evidence: Evidence, ends: Ends) -> float:
    """Return the share of the other inputs' numbers on the sample's streets that a set of ranges holds."""
    columns = [evidence.contents.values(header) for header in ends.values()]
    held = set()
    for row, street in enumerate(evidence.streets):
        numbers = [number for column in columns if (number := number_in(column[row])) > 0]
        on_street = evidence.witnesses.streets.get(street, ()) if numbers else ()
        held |= {(street, seen.low) for seen in on_street if min(numbers) <= seen.low <= max(numbers)}
    seen = {
        (street, each.low) for street in set(evidence.streets) for each in evidence.witnesses.streets.get(street, ())
    }
    return len(held) / max(len(seen), 1)


def _choose_partner(evidence: Evidence, role: str) -> None:
    """A side's two ends are filled together, lie close, and are mostly both odd or both even."""
    partner = _numbers(evidence, evidence.columns.chosen[_PARTNERS[role]])
    options = []
    for header in _unnamed_numbers(evidence, role):
        pairs = [pair for pair in zip(_numbers(evidence, header), partner, strict=True) if max(pair) > 0]
        share = share_of(_are_ends(*pair) for pair in pairs) or 0
        if share >= TELLING_SHARE and any(one != other for one, other in pairs):
            options.append(Option(clue(role, header), header, Reason.OWN_COLUMNS))
    evidence.settle(role, options, number_in)


def _choose_facing(evidence: Evidence, role: str) -> None:
    """An end lies nearer to the one across the road than to that side's other end, and is of the other parity."""
    if _PARTNERS[_FACING[role]] not in evidence.columns:
        return
    near, far = (_numbers(evidence, evidence.columns.chosen[end]) for end in (_FACING[role], _PARTNERS[_FACING[role]]))
    options = []
    for header in _unnamed_numbers(evidence, role):
        rows = [row for row in zip(_numbers(evidence, header), near, far, strict=True) if min(row) > 0]
        share = share_of((end - one) % 2 == 1 and abs(end - one) <= abs(one - two) / 2 + 1 for end, one, two in rows)
        if confirms(share):
            options.append(Option(clue(role, header), header, Reason.OWN_COLUMNS))
    evidence.settle(role, options, number_in)


def _unnamed_numbers(evidence: Evidence, role: str) -> list[str]:
    fitting = (header for header in evidence.free() if evidence.fits(role, header))
    return [each for each in fitting if not (evidence.is_named_otherwise(each, role) or rules_out("number", each))]


def choose_low_and_high(evidence: Evidence) -> None:
    """Under unknown headers, an MSAG's ends are in order, and lie on blocks that the other inputs know."""
    roles = ("low", "high")
    if not any(map(evidence.wants, roles)):
        return
    chosen = evidence.columns.chosen
    known = [each for each in _unnamed_numbers(evidence, "low") if confirms(agrees_with_others(evidence, each))]
    lows, highs = ([chosen[role]] if role in chosen else known * evidence.wants(role) for role in roles)
    pairs = [pair for pair in product(lows, highs) if _are_in_order(evidence, *pair)]
    if len(pairs) == 1:
        for role, header in zip(roles, pairs[0], strict=True):
            if role not in chosen:
                evidence.columns.choose(role, header, Reason.OTHER_INPUTS)


def _are_in_order(evidence: Evidence, low: str, high: str) -> bool:
    pairs = [pair for pair in zip(_numbers(evidence, low), _numbers(evidence, high), strict=True) if max(pair) > 0]
    in_order = share_of(one <= two for one, two in pairs) or 0
    return in_order >= TELLING_SHARE and any(one < two for one, two in pairs)


def _are_ends(one: int, other: int) -> bool:
    return min(one, other) > 0 and (one - other) % 2 == 0 and abs(one - other) <= _LONGEST_USUAL_RANGE


def _numbers(evidence: Evidence, header: str) -> list[int]:
    return [number_in(value) for value in evidence.contents.values(header)]


def choose_parities(evidence: Evidence) -> None:
    """Under an unknown header, a column of O, E and B belongs to the side whose numbers it describes."""
    lettered = [header for header in evidence.free() if evidence.contents.share(header, TESTS["parity"]) == 1]
    for role, end in (("parity_left", "to_left"), ("parity_right", "to_right"), ("parity", "low")):
        if evidence.wants(role) and end in evidence.columns:
            shares = {
                header: _describes(evidence, header, role, end) for header in lettered if header in evidence.free()
            }
            options = [Option(share, header, Reason.OWN_COLUMNS) for header, share in shares.items() if share]
            evidence.settle(role, options, text.parity)


def _describes(evidence: Evidence, header: str, role: str, end: str) -> float:
    parities = [text.parity(value) for value in evidence.contents.values(header)]
    if not {text.ODD, text.BOTH} & set(parities):
        return 0.0  # E alone is as likely to be east
    pairs = zip(parities, _numbers(evidence, evidence.columns.chosen[end]), strict=True)
    stated = [(parity, number) for parity, number in pairs if parity in (text.ODD, text.EVEN) and number > 0]
    share = share_of((parity == text.ODD) == bool(number % 2) for parity, number in stated)
    if role == "parity":  # an MSAG's low end need not have its row's parity
        return 1.0 if text.ODD in parities or evidence.contents.filled(header) >= TELLING_SHARE else 0.0
    return share if share and share >= TELLING_SHARE else 0.0
