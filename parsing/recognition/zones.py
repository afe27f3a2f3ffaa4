"""Choosing the ESN and community columns, by their headers and by agreeing with the other inputs."""

from functools import partial
from itertools import permutations

from rapidfuzz import fuzz

from parsing.recognition.columns import Reason
from parsing.recognition.evidence import TELLING_SHARE, Evidence, Option, confirms, reason_for, refutes, share_of
from parsing.recognition.roles import EXACT, HINT, clue, header_key, is_of_another_address, is_of_the_site, roles_of
from parsing.recognition.values import TESTS, number_in
from parsing.recognition.witnesses import zone_key

FIELDS = ("esn", "community")
SIDES = (("left", "right"), ("odd", "even"))
_OF_THE_SITE = 0.5
_CLEARLY_BETTER = 0.1  # of rows
_OTHERS_WEIGHT = 3.0  # enough to decide between two headers, neither of them exact


def choose_zones(evidence: Evidence) -> None:
    for field in FIELDS:
        roles = zone_roles(evidence, field)
        for role in roles:
            if evidence.wants(role) and not _has_other_sides(evidence, role):
                _choose_named(evidence, field, role)
        if roles and not any(role in evidence.columns or role in evidence.overrides for role in roles):
            _choose_agreeing(evidence, field)
        _choose_the_other_side(evidence, field)


def zone_roles(evidence: Evidence, field: str) -> list[str]:
    roles = [*(f"{field}_{side}" for pair in SIDES for side in pair), field]
    return [role for role in roles if role in roles_of(evidence.columns.kind)]


def _has_other_sides(evidence: Evidence, role: str) -> bool:
    """Say whether a field was found in another arrangement: by left and right, say, and not by odd and even."""
    field, _, side = role.partition("_")
    others = [pair for pair in SIDES if side not in pair]
    has = any if side else all  # a column for the whole segment serves a side that lacks its own
    return any(has(f"{field}_{other}" in evidence.columns for other in pair) for pair in others)


def agreement(evidence: Evidence, field: str, header: str) -> float | None:
    """Return the share of rows whose value the other inputs have seen on that street."""
    column = evidence.contents.values(header)
    everywhere = set() if any(evidence.streets) else evidence.witnesses.all_zones(field)
    seen = {row: everywhere or evidence.witnesses.zones(field, evidence.streets[row]) for row in evidence.contents.rows}
    return share_of(zone_key(field, column[row]) in zones for row, zones in seen.items() if zones and column[row])


def _support(evidence: Evidence, field: str, header: str) -> float:
    """Like `agreement`, but a value that few on the street have counts for little."""
    column = evidence.contents.values(header)
    rows = [
        row for row in evidence.contents.rows if column[row] and evidence.witnesses.zones(field, evidence.streets[row])
    ]
    shares = [
        evidence.witnesses.zones(field, evidence.streets[row]).get(zone_key(field, column[row]), 0) for row in rows
    ]
    return sum(shares) / len(shares) if shares else agreement(evidence, field, header) or 0.0


def better_column(evidence: Evidence, role: str) -> str | None:
    """Return an unused column that agrees with the other inputs clearly better than the one chosen for a zone."""
    field = role.partition("_")[0]
    chosen = evidence.columns.chosen[role]
    if not any(evidence.fits(field, header) for header in evidence.free()):
        return None
    least = (agreement(evidence, field, chosen) or 0) + _CLEARLY_BETTER
    better = [header for header in _agreeing(evidence, field) if (agreement(evidence, field, header) or 0) >= least]
    return max(better, key=lambda header: fuzz.ratio(header_key(header), header_key(chosen)), default=None)


def _choose_named(evidence: Evidence, field: str, role: str) -> None:
    named = [header for header in evidence.free() if clue(role, header) > HINT and evidence.fits(role, header)]
    own = [each for each in named if not (evidence.is_named_otherwise(each, role) or _is_zoning(evidence, role, each))]
    options = []
    for header in evidence.well_filled(own):
        worth = clue(role, header)
        by_header = worth + (worth == EXACT) + _OF_THE_SITE * is_of_the_site(header)
        options.append(Option(by_header + _OTHERS_WEIGHT * _support(evidence, field, header), header, Reason.NAME))
    evidence.settle(role, options, partial(zone_key, field))
    if role in evidence.columns and refutes(agreement(evidence, field, evidence.columns.chosen[role])):
        _reconsider(evidence, field, role)


def _is_zoning(evidence: Evidence, role: str, header: str) -> bool:
    """A column that is only called a zone must hold plain numbers, and ones that the other inputs know."""
    if "zone" not in header_key(header) or clue(role, header) == EXACT or not role.startswith("esn"):
        return False
    is_numeric = evidence.contents.share(header, TESTS["number"]) >= TELLING_SHARE
    return not is_numeric or refutes(agreement(evidence, "esn", header))


def _reconsider(evidence: Evidence, field: str, role: str) -> None:
    """The named column disagrees with the other inputs. If an unnamed one agrees, either could be the truth."""
    named = evidence.columns.chosen[role]
    sided = [each for each in zone_roles(evidence, field) if each != role]
    unnamed = [header for header in _agreeing(evidence, field) if not any(clue(each, header) > HINT for each in sided)]
    if unnamed:
        evidence.columns.drop(role)
        if clue(role, named) == EXACT or role != field:
            evidence.columns.ask(role, named, unnamed[0])


def _agreeing(evidence: Evidence, field: str) -> list[str]:
    """Return the unused columns that agree with the other inputs, and whose headers say nothing against it."""
    roles = zone_roles(evidence, field)
    fitting = [header for header in evidence.free() if evidence.fits(field, header)]
    unclaimed = [
        each for each in fitting if not (is_of_another_address(each) or evidence.is_named_otherwise(each, *roles))
    ]
    return evidence.well_filled([header for header in unclaimed if confirms(agreement(evidence, field, header))])


def _choose_agreeing(evidence: Evidence, field: str) -> None:
    if evidence.columns.problems:
        return
    headers = _agreeing(evidence, field)
    if len(headers) == 2 and f"{field}_left" in zone_roles(evidence, field):
        _choose_sides(evidence, field, headers)
        return
    options = []
    for header in headers:
        share = agreement(evidence, field, header)
        worth = clue(field, header)
        options.append(Option(worth + _OTHERS_WEIGHT * (share or 0), header, reason_for(worth, others=share)))
    evidence.settle(field, options, partial(zone_key, field))


def _choose_sides(evidence: Evidence, field: str, headers: list[str]) -> None:
    """Two columns of zones are left and right, or odd and even. The rows where they differ tell which is which."""
    readings = [dict(zip(pair, order, strict=True)) for pair in SIDES for order in permutations(headers)]
    zones = [_zones_by_side(evidence, field, reading) for reading in readings]
    votes = [sum(_is_seen(evidence, field, *each) for each in sides) for sides in zones]
    best = votes.index(max(votes))
    if any(vote == votes[best] and sides != zones[best] for vote, sides in zip(votes, zones, strict=True)):
        evidence.columns.ask(f"{field}_left", *headers)
        return
    for side, header in readings[best].items():
        evidence.columns.choose(f"{field}_{side}", header, Reason.OTHER_INPUTS)


def _zones_by_side(evidence: Evidence, field: str, reading: dict[str, str]) -> list[tuple[int, int, int, str]]:
    """Return the row, the ends and the zone of each side with a range, where the two columns differ."""
    values, chosen = evidence.contents.values, evidence.columns.chosen
    first, second = (values(header) for header in reading.values())
    sides = []
    for hand in ("left", "right"):
        ends = [values(chosen[role]) for role in (f"from_{hand}", f"to_{hand}") if role in chosen]
        for row in range(len(first) if ends else 0):
            low, high = (pick(number_in(end[row]) for end in ends) for pick in (min, max))
            if first[row] != second[row] and high > 0:
                header = reading.get(hand) or reading["odd" if high % 2 else "even"]
                sides.append((row, low, high, zone_key(field, values(header)[row])))
    return sides


def _is_seen(evidence: Evidence, field: str, row: int, low: int, high: int, zone: str) -> bool:
    on_street = evidence.witnesses.streets.get(evidence.streets[row], ())
    on_side = (seen for seen in on_street if seen.low % 2 == seen.high % 2 == high % 2)
    return any(seen.low <= high and low <= seen.high and seen.zone(field) == zone for seen in on_side)


def _choose_the_other_side(evidence: Evidence, field: str) -> None:
    """One side's column suggests that the other has one, with the same zones."""
    columns = evidence.columns
    for pair in SIDES:
        found, lacking = sorted((f"{field}_{side}" for side in pair), key=lambda role: role not in columns)
        is_empty = lacking in evidence.empty_roles or any(clue(lacking, header) > HINT for header in columns.empty)
        if found in columns and evidence.wants(lacking) and not is_empty and field not in columns:
            evidence.settle(lacking, _with_the_same_zones(evidence, field, found, lacking), partial(zone_key, field))


def _with_the_same_zones(evidence: Evidence, field: str, found: str, lacking: str) -> list[Option]:
    own = {zone_key(field, value) for value, _ in evidence.contents.counts(evidence.columns.chosen[found])}
    zones = own | evidence.witnesses.all_zones(field)
    free = (header for header in evidence.free() if not evidence.is_named_otherwise(header, lacking))
    shares = {header: evidence.contents.share(header, lambda value: zone_key(field, value) in zones) for header in free}
    return [
        Option(share + (agreement(evidence, field, header) or 0), header, Reason.OWN_COLUMNS)
        for header, share in shares.items()
        if confirms(share) and not is_of_another_address(header)
    ]
