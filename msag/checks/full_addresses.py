"""The check that a point's whole address is what its parts make."""

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import AddressPoints
from msag.checks.cells import cells_of
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.found import Yielded, found_where
from msag.checks.names import as_written
from msag.checks.points import addresses_of
from msag.checks.survey import Survey
from parsing.addresses.street import standard_words
from parsing.columnar.frames import joined, per_value, phrase
from parsing.house_numbers import written_numbers


def full_address(survey: Survey) -> Yielded:
    layer = survey.points
    roles = [role for role in ("spelled_address", "address") if role in layer.columns]
    if not roles or "number" not in layer.columns:
        raise Lacking(Lack.FULL_ADDRESS_FIELD)
    points = layer.features
    parsed = addresses_of(layer)
    numbers = written_numbers(points.prefix, points.number, layer.hyphen_digits)
    whole_numbers = phrase(numbers, points.suffix)
    may_lack_suffix = survey.profile.checks.get("full_address", {}).get("suffix") == "optional"  # Tennessee §1.6.1
    for role in roles:
        written = cells_of(layer, role).str.replace("\t", " ")
        streets = _streets_for(layer, role)
        made = phrase(whole_numbers, streets)
        differs = (written.str.upper() != made.str.upper()) & (written.str.strip() != "") & (parsed != "")
        forms = [made, phrase(numbers, streets)] if may_lack_suffix else [made]
        if not _has_two_names(layer):
            forms.append(parsed)
        for form in forms:
            differs[differs] = ~per_value(joined([written[differs], form[differs]], "\t"), _agree, bool)
        header = layer.columns.chosen[role]
        facts = {"value": written, "expected": parsed, "other_label": made}
        yield found_where(Fault.FULL_ADDRESS_DIFFERS, layer, differs, field=header, **facts)


def _has_two_names(layer: Layer[AddressPoints]) -> bool:
    return "legacy_street" in layer.columns and "spelled_street" in layer.columns


def _streets_for(layer: Layer[AddressPoints], role: str) -> pd.Series:
    """A spelled-out address has the spelled-out name, which need not be the legacy one (Oklahoma §3.01)."""
    legacy = layer.features.street
    if role != "spelled_address" or "spelled_street" not in layer.columns:
        return legacy
    spelled = as_written(layer, "spelled_")
    return spelled.where(cells_of(layer, "spelled_street").str.strip() != "", legacy)


def _agree(written_and_parsed: str) -> bool:
    written, parsed = ("".join(standard_words(half)).replace("/", "") for half in written_and_parsed.split("\t"))
    return written.startswith(parsed)  # a unit or community may follow
