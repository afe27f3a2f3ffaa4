"""The carriers' streets, none of which the geocoder takes for another."""

from collections.abc import Iterable

from geocoder.search.known import KnownStreets
from msag.compare.extracts import Extract, read_extract
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from msag.compare.witnesses import witnesses_of
from parsing.tables.fingerprints import Shelf


def streets_in(extracts: Iterable[Extract]) -> KnownStreets:
    by_source = {extract.source: extract for extract in extracts}
    names = [street for extract in by_source.values() for street in extract.records.street.unique().tolist()]
    ranges = {source: extract.index.ranges for source, extract in by_source.items()}
    return KnownStreets(names, msag=ranges.get(Source.MSAG), ali=ranges.get(Source.ALI))


def carriers_streets(inputs: Inputs) -> KnownStreets:
    """Read the ALI and the MSAG for their streets alone."""
    if not inputs.extracts():
        return KnownStreets()
    shelf = Shelf()
    witnesses = witnesses_of(inputs, shelf)
    return streets_in(
        read_extract(source, paths, inputs.overrides(source), layout=inputs.layout, shelf=shelf, witnesses=witnesses)
        for source, paths in inputs.extracts().items()
    )
