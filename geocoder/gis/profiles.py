"""State profiles: what a standard calls its layers and fields, and what it demands of them."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import resources
from parsing.errors import InputError, require_file

_SHAPEFILE_NAME_LENGTH = 10
_CHOICES = {"form": ("agency", "uri", "route", "dialed"), "case": ("any", "upper", "title"), "axis": ("x", "y")}
_COUNTY_FORMS = ("census", "upper", "bare")


@dataclass(frozen=True)
class FieldRule:
    type: str = "text"
    width: int = 0
    short: bool = False
    need: str = "optional"
    domain: str = ""
    role: str = ""
    suggested: bool = False
    lenient: bool = False
    form: str = ""
    case: str = ""
    axis: str = ""
    joins: list[str] = field(default_factory=list, hash=False)
    links: str = ""
    ends_id: bool = False
    section: str = ""


@dataclass(frozen=True)
class LayerRule:
    name: str
    fields: dict[str, FieldRule]
    section: str = ""
    id_prefix: str = ""
    id_format: str = ""
    required: bool = False
    state_keeps: bool = False
    exact_name: bool = False
    has_z: bool = False


@dataclass(frozen=True, eq=False)
class Profile:
    """One standard. docs/profiles.md describes the file behind it."""

    name: str
    title: str
    family: str
    layers: dict[str, LayerRule]
    state: str = ""
    signature: list[list[str]] = field(default_factory=list)
    esn_digits: int | None = None
    id_format: str = ""
    id_template: str = "{layer}{local}@{agency}"
    id_section: str = ""
    ids_span_layers: bool = True
    crs: str = ""
    crs_with_z: str = ""
    crs_section: str = ""
    upper_case: bool = False
    banned: str = ""
    agency_example: str = ""
    county_form: str = "census"
    ascii_except: list[str] = field(default_factory=list)
    domains: dict[str, Any] = field(default_factory=dict)
    checks: dict[str, dict[str, str]] = field(default_factory=dict)

    def signed_by(self, headers: Iterable[str]) -> bool:
        headers = list(headers)
        return any(all(find_field(name, headers) for name in names) for names in self.signature)

    def fields_in(self, kind: str, headers: Iterable[str]) -> dict[str, FieldRule]:
        """Return the rule for each of ``headers`` that this standard defines."""
        headers = list(headers)
        rules = self.layers[kind].fields if kind in self.layers else {}
        return {header: rule for name, rule in rules.items() if (header := find_field(name, headers))}


def find_field(name: str, headers: Iterable[str]) -> str | None:
    """Find a standard's field, in any letter case, whole or as a shapefile cuts it."""
    wanted = (name.lower(), name.lower()[:_SHAPEFILE_NAME_LENGTH])
    return next((header for header in headers if header.lower() in wanted), None)


def _built_in_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((resources.FOLDER / "profiles").glob("*.toml"))}


@cache
def built_in() -> dict[str, Profile]:
    """Return the profiles that come with the program, by name."""
    return {name: _load(path) for name, path in _built_in_files().items()}


def profile_named(name: str) -> Profile:
    """Return a built-in profile by its name or state code, or the user's own from a ``.toml`` file."""
    for profile in built_in().values():
        if name.lower() in (profile.name, profile.state.lower() or None):
            return profile
    if name.lower().endswith(".toml"):
        require_file(Path(name))
        return _load(Path(name))
    raise InputError(f"There is no profile '{name}'. Choose {', '.join(built_in())}, or a .toml file of your own.")


def _load(path: Path) -> Profile:
    try:
        entries = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        family = entries.pop("extends", "").strip().lower()
        if family:
            entries = _extending(family, entries)
        layers = _layer_rules(entries.pop("layers"))
        profile = Profile(name=path.stem, family=family or path.stem, layers=layers, **entries)
        _require_sound(profile)
    except (OSError, ValueError, KeyError, TypeError, AttributeError, re.error) as error:
        raise InputError(f"{path.name} is not a usable profile ({error}). Compare it with a built-in one.") from error
    return profile


def _extending(family: str, entries: dict[str, Any]) -> dict[str, Any]:
    """Add what a profile inherits from the built-in one that it extends."""
    files = _built_in_files()
    if family not in files:
        raise ValueError(f"it extends '{family}', which is not one of {', '.join(files)}")
    parent = tomllib.loads(files[family].read_text(encoding="utf-8"))
    inherited = {key: value for key, value in parent.items() if key not in ("extends", "signature", "state")}
    domains = parent.get("domains", {}) | entries.get("domains", {})
    return inherited | entries | {"domains": domains}


def _layer_rules(described: dict[str, Any]) -> dict[str, LayerRule]:
    layers = {}
    for kind, layer in described.items():
        fields = described[layer.get("like", kind)]["fields"]
        about = {key: value for key, value in layer.items() if key not in ("like", "fields")}
        layers[kind] = LayerRule(fields={name: _field_rule(kind, rule) for name, rule in fields.items()}, **about)
    return layers


def _field_rule(kind: str, described: dict[str, Any]) -> FieldRule:
    """Layers that share their fields can each have their own domain, as ``{kind}_urn``."""
    for key, choices in _CHOICES.items():
        if described.get(key, choices[0]) not in choices:
            raise ValueError(f"the {key} '{described[key]}' is not one of {', '.join(choices)}")
    return FieldRule(**described | {"domain": described.get("domain", "").replace("{kind}", kind)})


def _require_sound(profile: Profile) -> None:
    """Raise now for a bad pattern or an unknown domain, and not in the middle of a check."""
    patterns = [domain for domain in profile.domains.values() if isinstance(domain, str)]
    patterns += [domain.get("pattern", "") for domain in profile.domains.values() if isinstance(domain, dict)]
    for pattern in (profile.id_format, *patterns):
        re.compile(pattern)
    if profile.county_form not in _COUNTY_FORMS:
        raise ValueError(f"the county_form '{profile.county_form}' is not one of {', '.join(_COUNTY_FORMS)}")
    used = {rule.domain for layer in profile.layers.values() for rule in layer.fields.values()}
    if unknown := used - {"", *profile.domains}:
        raise ValueError(f"the domain '{unknown.pop()}' is not defined")


def family_fields(kind: str, headers: list[str], family: str, own: Profile | None) -> dict[str, FieldRule]:
    """Return the rules that any standard of one family has for ``headers``, so that every version reads alike."""
    rules: dict[str, FieldRule] = {}
    for profile in (*built_in().values(), *([own] if own else [])):
        if profile.family == family:
            rules |= profile.fields_in(kind, headers)
    return rules


def detect(kind: str, headers: list[str], filled: list[str], own: Profile | None = None) -> Profile | None:
    """Return the standard that a layer follows. Filled fields count most, since half-migrated layers have two."""
    options = [profile for profile in built_in().values() if profile.signed_by(headers)]
    if own and (own.signed_by(headers) or own.name not in built_in()):
        options.insert(0, own)
    return max(
        options,
        key=lambda profile: (
            len(profile.fields_in(kind, filled)),
            len(profile.fields_in(kind, headers)),
            not profile.state,
        ),
        default=None,
    )


def for_state(profile: Profile, state: str) -> Profile:
    """Return the state's own version of a national standard, if there is one."""
    versions = (each for each in built_in().values() if each.family == profile.family and each.state == state)
    return next(versions, profile) if state and profile.name == profile.family else profile
