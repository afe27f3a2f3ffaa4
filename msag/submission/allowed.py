"""What a field's domain allows."""

from geocoder.gis.profiles import FieldRule, Profile
from msag.checks.allowed import Allowed, allowed_in
from resources import table


def _allowed(profile: Profile, rule: FieldRule) -> Allowed:
    return allowed_in(profile, rule.domain) if rule.domain else Allowed(pattern=".*")


def allowed_words(profile: Profile, rule: FieldRule) -> list[str]:
    return list(_allowed(profile, rule).spellings.values())


def allows(profile: Profile, rule: FieldRule, value: str) -> bool:
    return _allowed(profile, rule).allows(value)


def service_urn(profile: Profile, rule: FieldRule, kind: str) -> str:
    """Return the URN that a standard has for a kind of boundary; blank if it is no service's."""
    usual = table("export")["services"].get(kind)
    urns = [_allowed(profile, rule).example, *usual] if usual else []
    return next((urn for urn in urns if urn and allows(profile, rule, urn)), "")
