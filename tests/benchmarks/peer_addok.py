"""Time addok on the queries that geocoding.py wrote. It runs in the peers' Python, and starts a Redis of its own."""

import csv
import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

folder = Path(sys.argv[1]).resolve()
socket, settings, documents = folder / "redis.sock", folder / "addok_settings.py", folder / "addok.sjson"
connection = {"unix_socket_path": str(socket), "indexes": {"db": 0}, "documents": {"db": 1}}
settings.write_text(f"REDIS = {connection!r}\n", encoding="utf-8")
os.environ["ADDOK_CONFIG_MODULE"] = str(settings)

streets = defaultdict(dict)
with (folder / "reference.csv").open(encoding="utf-8") as file:
    for row in csv.DictReader(file):
        number, _, street = row["label"].removesuffix(" CAMBRIDGE MA").partition(" ")
        streets[street][number] = {"lat": float(row["lat"]), "lon": float(row["lon"])}
with documents.open("w", encoding="utf-8") as file:
    for at, (street, numbers) in enumerate(streets.items()):
        about = {"id": str(at), "type": "street", "name": street, "city": "CAMBRIDGE", "context": "MA"}
        print(json.dumps(about | next(iter(numbers.values())) | {"housenumbers": numbers}), file=file)


def answer(query):
    found = search(query, limit=1, autocomplete=False)
    return f"{found[0].housenumber} {found[0].name}".strip() if found else ""


with subprocess.Popen(["redis-server", "--port", "0", "--unixsocket", socket, "--save", ""]) as redis:
    try:
        time.sleep(1)
        subprocess.run([Path(sys.executable).with_name("addok"), "batch", documents], check=True)
        from addok.config import config
        from addok.core import search

        config.load()
        results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
        for name, queries in json.loads((folder / "queries.json").read_text(encoding="utf-8")).items():
            started = time.perf_counter()
            answers = [answer(query) for query in queries[:2000]]  # all of them would take many minutes
            results[f"addok/{name}"] = (time.perf_counter() - started, answers)
        (folder / "results.json").write_text(json.dumps(results), encoding="utf-8")
    finally:
        redis.terminate()
