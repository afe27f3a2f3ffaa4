"""Choosing the ESN and community columns, by their headers and by agreeing with the other inputs."""

from functools import partial
from itertools import permutations

from parsing.recognition.columns import Reason
from parsing.recognition.evidence import Evidence, Option, confirms, reason_for, refutes, share_of
from parsing.recognition.roles import EXACT, HINT, clue, is_of_another_address, roles_of
from parsing.recognition.values import number_in
from parsing.recognition.witnesses import zone_key

FIELDS = ("esn", "community")
SIDES = (("left", "right"), ("odd", "even"))
_OTHERS_WEIGHT = 2.0  # enough to decide between two headers, neither of them exact


def choose_zones(evidence: Evidence) -> None:
    for field in FIELDS:
        roles = zone_roles(evidence, field)
        for role in roles:
            if evidence.wants(role) and not _has_other_sides(evidence, role):
                _choose_named(evidence, field, role)
        if roles and not any(role in evidence.columns or role in evidence.overrides for role in roles):
            _choose_agreeing(evidence, field)
        _require_both_sides(evidence, field)


def zone_roles(evidence: Evidence, field: str) -> list[str]:
    roles = [*(f"{field}_{side}" for pair in SIDES for side in pair), field]
    return [role for role in roles if role in roles_of(evidence.columns.kind)]


def _has_other_sides(evidence: Evidence, role: str) -> bool:
    field, _, side = role.partition("_")
    return any(f"{field}_{other}" in evidence.columns for pair in SIDES if side not in pair for other in pair if side)


def agreement(evidence: Evidence, field: str, header: str) -> float | None:
    """Return the share of rows whose value the other inputs have seen on that street."""
    column = evidence.contents.values(header)
    everywhere = set() if any(evidence.streets) else evidence.witnesses.all_zones(field)
    seen = {row: everywhere or evidence.witnesses.zones(field, evidence.streets[row]) for row in evidence.contents.rows}
    return share_of(zone_key(field, column[row]) in zones for row, zones in seen.items() if zones and column[row])


def _choose_named(evidence: Evidence, field: str, role: str) -> None:
    named = [header for header in evidence.free() if clue(role, header) > HINT and evidence.fits(role, header)]
    own = [header for header in named if not evidence.is_named_otherwise(header, role)]
    options = []
    for header in evidence.well_filled(own):
        worth = clue(role, header)
        share = agreement(evidence, field, header)
        options.append(Option(worth + (worth == EXACT) + _OTHERS_WEIGHT * (share or 0), header, Reason.NAME))
    evidence.settle(role, options, partial(zone_key, field))
    if role in evidence.columns and refutes(agreement(evidence, field, evidence.columns.chosen[role])):
        _reconsider(evidence, field, role)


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
    return any(
        low <= seen.low <= high and (seen.low - high) % 2 == 0 and seen.zone(field) == zone for seen in on_street
    )


def _require_both_sides(evidence: Evidence, field: str) -> None:
    """One side's column shows that the other has one. It may be under a header that was cut short."""
    for pair in SIDES:
        found, lacking = sorted((f"{field}_{side}" for side in pair), key=lambda role: role not in evidence.columns)
        if found in evidence.columns and evidence.wants(lacking) and lacking not in evidence.empty_roles:
            shares = {header: _sameness(evidence, header, evidence.columns.chosen[found]) for header in evidence.free()}
            alike = [Option(share, header, Reason.OWN_COLUMNS) for header, share in shares.items() if confirms(share)]
            own = [option for option in alike if not evidence.is_named_otherwise(option.header, lacking)]
            evidence.settle(lacking, own, partial(zone_key, field))


def _sameness(evidence: Evidence, header: str, other: str) -> float:
    pairs = zip(evidence.contents.values(header), evidence.contents.values(other), strict=True)
    return share_of(one == two for one, two in pairs if one and two) or 0.0
