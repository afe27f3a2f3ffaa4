import errno
import json
from pathlib import Path

import pandas as pd
import pytest

from msag.writing.layers import point_layer, write_layers
from parsing import InputError

LAYERS = {"found": point_layer(pd.DataFrame({"name": ["Cañon"], "longitude": [-88.5], "latitude": [36.25]}))}


def test_geojson_is_written_whole(tmp_path):
    write_layers(tmp_path / "a.geojson", LAYERS)
    (feature,) = json.loads((tmp_path / "a.geojson").read_text(encoding="utf-8"))["features"]
    assert (feature["properties"]["name"], feature["geometry"]["coordinates"]) == ("Cañon", [-88.5, 36.25])


def test_a_full_disk_is_noticed_however_small_the_geojson(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(InputError, match="disk is full"):
        write_layers(tmp_path / "a.geojson", LAYERS)
    assert list(tmp_path.iterdir()) == []
