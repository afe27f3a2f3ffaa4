"""Run whereabouts on the same addresses. Use the Python of an environment that has it: FOLDER is its work folder."""

import contextlib
import io
import json
import os
import sys
import time
from pathlib import Path

import whereabouts
from whereabouts.Matcher import Matcher
from whereabouts.utils import setup_geocoder

os.chdir(sys.argv[1])
schema = dict(
    zip(
        (
            "addr_id",
            "address_label",
            "address_site_name",
            "locality_name",
            "postcode",
            "state",
            "latitude",
            "longitude",
        ),
        ("id", "label", "site", "town", "zip", "state", "lat", "lon"),
        strict=True,
    )
)
setup = {
    "data": {"db_name": "benchmark", "folder": "export", "filepath": "reference.csv", "sep": ","},
    "geocoder": {"states": [], "matchers": ["standard", "trigram"]},
    "schema": schema,
}
Path("setup.yml").write_text(json.dumps(setup), encoding="utf-8")
(Path(whereabouts.__file__).parent / "models" / "benchmark.db").unlink(missing_ok=True)
with contextlib.redirect_stdout(io.StringIO()):
    setup_geocoder("setup.yml")
results = {}
for how in ("standard", "trigram"):
    matcher = Matcher("benchmark", how=how)
    for name, addresses in json.loads(Path("queries.json").read_text(encoding="utf-8")).items():
        started = time.perf_counter()
        found = matcher.geocode(addresses)
        results[f"whereabouts, {how}/{name}"] = (
            time.perf_counter() - started,
            [row["address_matched"] if isinstance(row["address_matched"], str) else "" for row in found],
        )
Path("results.json").write_text(json.dumps(results), encoding="utf-8")
