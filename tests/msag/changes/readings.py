"""Holding a revised snapshot to what reading all its cells again gives."""

import pandas as pd
import shapely

from geocoder.gis.reading import revised
from msag.compare.extracts import extract_of


def assert_read_as_a_whole(snapshot):
    for source, extract in snapshot.extracts.items():
        whole = extract_of(source, extract.files, snapshot.gis.esn_digits)
        pd.testing.assert_frame_equal(extract.records, whole.records)
        assert [file.zone_fields for file in extract.files] == [file.zone_fields for file in whole.files]
    layers = {kind: layer for kind, layer in snapshot.gis.layers.items() if kind in ("roads", "points")}
    gis = revised(snapshot.gis, {kind: [part.stored for part in layer.parts] for kind, layer in layers.items()})
    for kind, layer in layers.items():
        whole = gis.layers[kind]
        pd.testing.assert_frame_equal(layer.features, whole.features, check_exact=True)
        assert shapely.to_wkb(layer.shapes).tolist() == shapely.to_wkb(whole.shapes).tolist()
        assert _said_of(layer) == _said_of(whole)
    pd.testing.assert_frame_equal(snapshot.gis.sides, gis.sides)
    pd.testing.assert_frame_equal(snapshot.gis.point_records, gis.point_records)


def _said_of(layer):
    divisions = [layer.division(name) for name in layer.features.street.unique()]
    return layer.abbreviated, layer.unusable, layer.from_areas, layer.columns.chosen, layer.decoded, divisions
