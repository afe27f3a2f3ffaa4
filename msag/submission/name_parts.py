"""Street names in the fields that a standard has for their parts."""

import math
import re

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from msag.submission.allowed import allows
from msag.submission.written import ByMeaning, Written, first_filled
from parsing.addresses import vocabulary as v
from parsing.addresses.street import Street, parse_street, split_words, street_readings, titled
from parsing.columnar.frames import joined, per_value, phrase, pick

PARTS = ["street" if part == "name" else part for part in Street._fields]
_TRAVEL = r"(?i)^(?:(.*) )?((?:north|south|east|west)bound)$"
_LONGEST_LEGACY_TYPE = 4
_GAP = "\x1f"


def name_parts(written: Written) -> ByMeaning:
    """A name that some standard has divided keeps its parts and its letter case. Any other is divided here."""
    names = _names(written.layer)
    spelled, legacy = _divided(written, names)
    spelled = _with_travel(written, _unless_written(spelled, _spelled_parts(written)))
    for form in ("", "legacy_"):
        legacy = _unless_written(legacy, _placeable(written, _standard_parts(written, form)))
    values = {"travel": spelled.pop("travel"), "legacy_full_street": names}
    values["spelled_full_street"] = phrase(*spelled.values(), values["travel"])
    for part in PARTS:
        values |= {f"spelled_{part}": spelled[part], f"legacy_{part}": legacy[part], part: legacy[part]}
    is_new = _is_not_in_the_msag(written)
    return values | {form: cells.mask(is_new, "") for form, cells in values.items() if form.startswith("legacy_")}


def _is_not_in_the_msag(written: Written) -> pd.Series:
    """Legacy fields hold the MSAG's own spelling, so none is made up where a standard's were left blank."""
    legacy = phrase(*map(written.meant, ("legacy_street", "legacy_full_street", "street", "full_street")))
    return (written.standard("spelled_street") != "") & (legacy == "") & ("legacy_street" in written.wanted)


def _names(layer: Layer[Features]) -> pd.Series:
    return first_filled(layer.text("alias"), layer.text("street")) if layer.kind == "aliases" else layer.text("street")


def _standard_parts(written: Written, form: str) -> ByMeaning:
    return {part: written.standard(form + part) for part in PARTS}


def _spelled_parts(written: Written) -> ByMeaning:
    """Capitals that another standard demanded say nothing of how a name is written."""
    parts = _standard_parts(written, "spelled_")
    is_forced = written.is_in_capitals & ~written.is_native
    if not is_forced.any():
        return parts
    proper = {part: per_value(cells, lambda words: titled(words.split())) for part, cells in parts.items()}
    proper["separator"] = parts["separator"].str.lower()
    proper["post_mod"] = proper["post_mod"].mask(parts["post_mod"].str.match(_TRAVEL), parts["post_mod"].str.lower())
    return {part: cells.mask(is_forced, proper[part]) for part, cells in parts.items()}


def _unless_written(derived: ByMeaning, standard: ByMeaning) -> ByMeaning:
    has_name = standard["street"] != ""
    return {part: standard[part].where(has_name, derived[part]) for part in PARTS}


def _placeable(written: Written, parts: ByMeaning) -> ByMeaning:
    """Blank the names that have a part for which the standard has no room."""
    name = parts["street"]
    for part in PARTS:
        name = name.where(parts[part].str.len() <= _legacy_room(written, part), "")
    return parts | {"street": name}


def _legacy_room(written: Written, part: str) -> float:
    """Return how many characters the standard has for a part of a legacy name. The name itself takes the rest."""
    rule = written.wanted.get(part) or written.wanted.get(f"legacy_{part}")
    if part == "street":
        return math.inf
    return (rule.width or math.inf) if rule else 0


def _with_travel(written: Written, parts: ByMeaning) -> ByMeaning:
    """A direction of travel has its own field in CLDXF 2, and is a post-modifier before that."""
    modifier, travel = parts["post_mod"], written.standard("travel")
    if "travel" not in written.wanted:
        return parts | {"post_mod": phrase(modifier, travel), "travel": written.constant("")}
    moves = modifier.str.match(_TRAVEL) & (travel == "") & ~written.is_native
    return parts | {
        "post_mod": modifier.mask(moves, per_value(modifier, lambda words: re.sub(_TRAVEL, r"\1", words))),
        "travel": travel.mask(moves, per_value(modifier, lambda words: re.sub(_TRAVEL, r"\2", words).lower())),
    }


def _divided(written: Written, names: pd.Series) -> tuple[ByMeaning, ByMeaning]:
    """Return the spelled-out parts and the legacy parts of each name."""
    as_typed = phrase(*(written.meant(role) for role in ("street", "full_street")))
    as_typed = as_typed.str.replace(r"^\d+ ", "", regex=True).where(as_typed.str.contains("[a-z]"), "")
    codes, distinct = pd.factorize(joined([names, as_typed], _GAP))
    spelled, legacy = [], []
    for name, _, typed in (each.partition(_GAP) for each in distinct.tolist()):
        street = written.layer.division(name) or parse_street(name)
        spelled.append(_in_own_case(street.spelled(), typed))
        legacy.append(_legacy_parts(written, street, name))
    long, short = (
        pick(pd.DataFrame(rows, columns=PARTS, dtype="str"), codes, written.index) for rows in (spelled, legacy)
    )
    return {part: long[part] for part in PARTS}, {part: short[part] for part in PARTS}


def _in_own_case(street: Street, typed: str) -> Street:
    """Keep the county's MacDonald and LaSalle."""
    cased = {word.upper(): word for word in typed.split() if not word.isupper() and not word.islower()}
    return street._replace(name=" ".join(cased.get(word.upper(), word) for word in street.name.split()))


def _legacy_parts(written: Written, street: Street, name: str) -> Street:
    """The legacy parts always join to the name that matches the MSAG today, however it is spelled."""
    pre_dir, middle, type_, post_dir = street.legacy()
    in_four = Street(pre_dir=pre_dir, name=middle, type=type_, post_dir=post_dir)
    for parts in (street.abbreviated(), in_four, _as_worded(name, in_four)):
        has_fields = all(len(value) <= _legacy_room(written, part) for part, value in zip(PARTS, parts, strict=True))
        if str(parts) == name and has_fields and _is_listed(written, parts):
            return parts
    return Street(name=name)


def _is_listed(written: Written, parts: Street) -> bool:
    """A word that a standard does not allow before the name or after the type, as in I 70 EB, stays in the name."""
    words = {"pre_type": parts.pre_type, "post_mod": parts.post_mod}
    rules = {part: written.wanted.get(part) or written.wanted.get(f"legacy_{part}") for part in words if words[part]}
    return all(allows(written.profile, rule, words[part]) for part, rule in rules.items() if rule)


def _as_worded(name: str, usual: Street) -> Street:
    """Divide a name that is not abbreviated as usual, such as N OAK AV. A word too long for its field stays."""
    words = name.split()
    pre_dir = words.pop(0) if words[1:] and words[0] == usual.pre_dir else ""
    post_dir = words.pop() if words[1:] and words[-1] == usual.post_dir else ""
    has_type = bool(words[1:] and usual.type) and words[-1] in v.TYPES and len(words[-1]) <= _LONGEST_LEGACY_TYPE
    type_ = words.pop() if has_type else ""
    return Street(pre_dir=pre_dir, name=" ".join(words), type=type_, post_dir=post_dir)


def doubtful_names(written: Written) -> pd.Series:
    """Say which features have a name that can be divided in two ways, and that the layer does not divide itself."""

    def is_doubtful(name: str) -> bool:
        return written.layer.division(name) is None and len(street_readings(tuple(split_words(name)))) > 1

    is_divided = phrase(written.standard("spelled_street"), written.standard("street")) != ""
    return per_value(written.layer.text("street"), is_doubtful, bool) & ~is_divided
