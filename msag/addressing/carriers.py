"""The carriers' street names, none of which the geocoder takes for a typo of another."""

from collections.abc import Iterable

from msag.compare.extracts import Extract, read_extract
from msag.compare.inputs import Inputs
from msag.compare.witnesses import witnesses_of
from parsing.tables.fingerprints import Shelf


def streets_in(extracts: Iterable[Extract]) -> list[str]:
    return [street for extract in extracts for street in extract.records.street.unique().tolist()]


def carriers_streets(inputs: Inputs) -> list[str]:
    """Read the ALI and the MSAG for their names alone."""
    if not inputs.extracts():
        return []
    shelf = Shelf()
    witnesses = witnesses_of(inputs, shelf)
    return streets_in(
        read_extract(source, paths, inputs.overrides(source), layout=inputs.layout, shelf=shelf, witnesses=witnesses)
        for source, paths in inputs.extracts().items()
    )
