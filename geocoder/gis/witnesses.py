"""A county's roads and points, as evidence of how to read each other and the carriers' files."""

from functools import partial

import numpy as np

from geocoder.gis.attributes import headers_to_compare, overrides_for, recognize_layer
from geocoder.gis.files import Choice, GisFiles
from geocoder.gis.sources import LayerSource
from parsing.recognition.contents import spread
from parsing.recognition.testimony import testimony_of
from parsing.recognition.witnesses import TESTIFYING_ROWS, Testimony, Witness, Witnesses
from parsing.tables.fingerprints import Shelf


def layer_witnesses(files: GisFiles, choice: Choice, shelf: Shelf) -> Witnesses:
    """Return each layer of streets as a witness, named by its kind. None is read until it is consulted."""
    return Witnesses(
        *(
            Witness(kind, partial(_testimony, kind, source, choice.parts[kind], files, shelf))
            for kind in ("roads", "points")
            for source in choice.parts.get(kind, ())
        )
    )


def _testimony(
    kind: str, source: LayerSource, parts: list[LayerSource], files: GisFiles, shelf: Shelf, others: Witnesses
) -> Testimony:
    stored = source.read(shelf).content
    rows = np.array(spread(range(len(stored.fids)), 2 * TESTIFYING_ROWS), int)
    few = stored._replace(fields=stored.fields.take(rows), fids=stored.fids.take(rows))
    overrides = overrides_for(source, parts, files.overrides(kind))
    profile = files.chosen_profile()
    cells = few.cells(headers_to_compare(kind, source.headers, overrides, profile))
    return testimony_of(recognize_layer(kind, source, cells, overrides, profile, others)[0], cells)
