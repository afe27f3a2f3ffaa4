"""Noticing unused columns that look as if they belong to the address."""

from collections import defaultdict

from parsing import text
from parsing.recognition import values
from parsing.recognition.evidence import FITTING_SHARE, TELLING_SHARE, Evidence, confirms
from parsing.recognition.numbers import looks_like_suffixes
from parsing.recognition.roles import HINT, NAME_FORMS, clue, is_of_another_address, rules_out
from parsing.recognition.zones import FIELDS, agreement, better_column, zone_roles

_ESN_LIMIT = 1000  # an ESN has three digits, a ZIP code five
_SMALLEST_ESN = 10  # columns of smaller numbers are nearly always classes and flags
_LOOKS: dict[str, values.Test] = {
    "esn": lambda value: _SMALLEST_ESN <= text.whole_number(value) < _ESN_LIMIT,
    "community": lambda value: len(value) > 2 and not values.has_digit(value),
}


def note_suspects(evidence: Evidence) -> None:
    for header in evidence.free():
        if header not in evidence.explained and not is_of_another_address(header):
            role = _name_part(evidence, header) or _subaddress(evidence, header) or _zone(evidence, header)
            if role and not rules_out(role, header):
                evidence.columns.suspects[header] = role
    for role in (role for field in FIELDS for role in zone_roles(evidence, field)):
        is_guessed = role in evidence.columns and role not in evidence.overrides
        if is_guessed and (better := better_column(evidence, role)):
            evidence.columns.suspects.setdefault(better, role)


def _lacks(evidence: Evidence, role: str) -> bool:
    return evidence.wants(role) and not any(form + role in evidence.columns for form in NAME_FORMS)


def _name_part(evidence: Evidence, header: str) -> str:
    share = evidence.contents.share
    has_parts = "street" in evidence.columns
    if has_parts and share(header, values.is_direction) >= TELLING_SHARE and not evidence.is_constant(header):
        return next((role for role in ("pre_dir", "post_dir") if _lacks(evidence, role)), "")
    if has_parts and _lacks(evidence, "type") and share(header, values.is_common_type) >= TELLING_SHARE:
        return "type"
    return ""


def _subaddress(evidence: Evidence, header: str) -> str:
    if _lacks(evidence, "suffix") and looks_like_suffixes(evidence, header):
        return "suffix"
    is_sparse = evidence.contents.filled(header) < FITTING_SHARE
    is_like_units = is_sparse and evidence.contents.share(header, values.is_unit) >= TELLING_SHARE
    return "unit" if _lacks(evidence, "unit") and is_like_units and _tells_neighbors_apart(evidence, header) else ""


def _tells_neighbors_apart(evidence: Evidence, header: str) -> bool:
    """Say whether a column's values stand mostly at addresses that several rows share, and differ there."""
    if "number" not in evidence.columns:
        return False
    numbers = evidence.contents.values(evidence.columns.chosen["number"])
    at_address = defaultdict(set)
    for street, number, value in zip(evidence.streets, numbers, evidence.contents.values(header), strict=True):
        at_address[street, number].add(value)
    filled = [labels for labels in at_address.values() if labels != {""}]
    return sum(len(labels) > 1 for labels in filled) >= FITTING_SHARE * len(filled)


def _zone(evidence: Evidence, header: str) -> str:
    for field in FIELDS:
        roles = zone_roles(evidence, field)
        is_lacking = bool(roles) and all(evidence.wants(role) for role in roles)
        if is_lacking and evidence.fits(field, header) and _looks_like_zones(evidence, field, header):
            return field
    return ""


def _looks_like_zones(evidence: Evidence, field: str, header: str) -> bool:
    share = agreement(evidence, field, header)
    if share is not None:
        return confirms(share)
    is_expected = evidence.columns.kind in ("ali", "msag") or clue(field, header) == HINT
    is_like = evidence.contents.share(header, _LOOKS[field]) >= TELLING_SHARE
    is_filled = evidence.contents.filled(header) >= TELLING_SHARE
    is_other = evidence.is_named_otherwise(header, field) or evidence.is_constant(header)
    return is_expected and is_like and is_filled and not is_other and _follows_the_streets(evidence, header)


def _follows_the_streets(evidence: Evidence, header: str) -> bool:
    """A street seldom has more than one or two zones, and a zone has many streets."""
    pairs = set(zip(evidence.streets, evidence.contents.values(header), strict=True))
    streets = {street for street, _ in pairs}
    zones = {zone for _, zone in pairs}
    return len(pairs) <= 2 * len(streets) and 2 * len(zones) <= len(streets)
