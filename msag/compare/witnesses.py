"""Every input of a job, as evidence of how to read the others."""

from functools import partial
from pathlib import Path

from geocoder.gis.witnesses import layer_witnesses
from msag.compare.extracts import extract_columns, read_extract_table
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from parsing.errors import InputError
from parsing.recognition.testimony import testimony_of
from parsing.recognition.witnesses import Testimony, Witness, Witnesses
from parsing.tables.fingerprints import Shelf


def witnesses_of(inputs: Inputs, shelf: Shelf) -> Witnesses:
    """Return each file and layer as a witness, named by its source. None is read until it is consulted."""
    extracts = Witnesses(
        *(
            Witness(source, partial(_testimony, source, path, inputs, shelf))
            for source, paths in inputs.extracts().items()
            for path in paths
        )
    )
    try:
        return extracts | layer_witnesses(inputs.gis, inputs.gis.choice(shelf), shelf)
    except InputError:  # reading the GIS will say what is wrong with it
        return extracts


def _testimony(source: Source, path: Path, inputs: Inputs, shelf: Shelf, others: Witnesses) -> Testimony:
    table = read_extract_table(source, path, inputs.layout, shelf).content
    return testimony_of(extract_columns(source, path, table, inputs.overrides(source), others), table.cells)
