"""The parser's and the geocoder's speed and accuracy: python -m tests.benchmarks.geocoding [PYTHON_WITH_PEERS]"""

import gc
import json
import random
import re
import shutil
import string
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import usaddress

from geocoder import Geocoder
from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.network.names import name_form
from parsing.addresses import street
from parsing.addresses.parser import Parser
from parsing.addresses.street import parse_street, standard_key
from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks.measuring import SHARED, WORK, county
from tests.geocoded import geocode_file
from tests.parsing.addresses.examples import EXAMPLES, parts_of

CAMBRIDGE = SHARED / "cambridge-ma"
LABELS = {
    "AddressNumber": "Add_Number",
    "AddressNumberSuffix": "AddNum_Suf",
    "StreetNamePreModifier": "St_PreMod",
    "StreetNamePreDirectional": "St_PreDir",
    "StreetNamePreType": "St_PreTyp",
    "StreetName": "St_Name",
    "StreetNamePostType": "St_PosTyp",
    "StreetNamePostDirectional": "St_PosDir",
    "StreetNamePostModifier": "St_PosMod",
}


def timed(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def empty_caches():
    for cached in (street.street_readings, street._titled, street.standard_key, name_form):
        cached.cache_clear()


def parsing_speed(title, addresses):
    """Return the rate. Short lists are parsed three times, from empty caches, since one pause would swamp them."""

    def once(parse):
        empty_caches()
        gc.collect()  # or the last parser's caches would be freed on this one's time
        return timed(lambda: sum(1 for _ in map(parse, addresses)))[1]

    usaddress.parse("1 MAIN ST")
    repeats = range(3 if len(addresses) < 50_000 else 1)
    ours, theirs = min(once(Parser().readings) for _ in repeats), min(once(usaddress.parse) for _ in repeats)
    print(
        f"Parsing {len(addresses):,} distinct addresses, {title}: "
        f"{len(addresses) / ours:,.0f}/s, usaddress {len(addresses) / theirs:,.0f}/s, {theirs / ours:.1f} x"
    )
    return len(addresses) / ours


def parsing_accuracy():
    """usaddress neither spells words out nor has a separator, so only the division of the words is compared."""

    def division(parts):
        parts = parts | {"St_PreTyp": f"{parts.get('St_PreTyp', '')} {parts.get('St_PreSep', '')}"}
        return {field: standard_key(value) for field, value in parts.items() if value.strip() and field != "St_PreSep"}

    def theirs(text):
        parts = {}
        for word, label in usaddress.parse(text):
            if label in LABELS:
                parts[LABELS[label]] = f"{parts.get(LABELS[label], '')} {word}"
        if joined := re.fullmatch(r" (\d+)-?([A-Z]|\.5)", parts.get("Add_Number", "")):
            parts |= {"Add_Number": joined[1], "AddNum_Suf": joined[2]}
        return parts

    ours = sum(parts_of(Parser().readings(text)[0]) == parts for text, parts in EXAMPLES)
    print(
        f"The standards' {len(EXAMPLES)} examples: {ours} right, usaddress "
        f"{sum(division(theirs(text)) == division(parts) for text, parts in EXAMPLES)}"
    )


def damaged(name, chance):
    """Drop, add, change or transpose one letter of the name proper."""
    core = parse_street(name).name.upper()
    while True:
        at, letter = chance.randrange(len(core)), chance.choice(string.ascii_uppercase)
        typo = chance.choice(
            [
                core[:at] + core[at + 1 :],
                core[:at] + letter + core[at:],
                core[:at] + letter + core[at + 1 :],
                core[:at] + core[at + 1 : at + 2] + core[at] + core[at + 2 :],
            ]
        )
        if typo != core and typo.strip():
            return name.replace(core, typo, 1)


def cambridge(peer):
    gis = read_gis(GisFiles(gis=(CAMBRIDGE,)))
    located = geocode_file(Geocoder(gis), CAMBRIDGE / "ali.csv", {})
    print(
        "Cambridge ALI:",
        ", ".join(f"{status} {share:.2%}" for status, share in located.status.value_counts(normalize=True).items()),
    )

    points = gis.points.features
    placed = Geocoder.open(roads=CAMBRIDGE / "cambridge.gpkg" / "Centerlines").locate_all(
        points.number.astype(str) + " " + points.street
    )
    found = (placed.status == "matched").to_numpy()
    x, y = gis.ground.metres(placed.longitude[found].to_numpy(), placed.latitude[found].to_numpy())
    error = np.hypot(x - points.x[found], y - points.y[found])
    segments = pd.Index(gis.roads.features.id).get_indexer(placed.feature_id[found])
    left = gis.centerlines.place(points.x[found].to_numpy(), points.y[found].to_numpy(), segments).left > 0
    print(
        f"From roads alone: {found.mean():.2%} located, median {np.median(error):.1f} m, 95th percentile "
        f"{np.percentile(error, 95):.1f} m, {(left == (placed.side[found] == 'left')).mean():.2%} on the point's "
        "side"
    )

    chance = random.Random(7)
    truth = points[["number", "street", "x", "y"]].drop_duplicates(["number", "street"]).sample(frac=1, random_state=7)
    labels = (truth.number.astype(str) + " " + truth.street).tolist()
    queries = {
        "clean": labels,
        "one typo": [
            f"{number} {damaged(name, chance)}" for number, name in zip(truth.number, truth.street, strict=True)
        ],
    }
    results = {}
    for name, addresses in queries.items():
        geocoder = Geocoder(gis)
        table, seconds = timed(
            lambda geocoder=geocoder, addresses=addresses: geocoder.locate_all(
                [f"{address} CAMBRIDGE MA" for address in addresses]
            )
        )
        results[f"MSAG Sync/{name}"] = (seconds, table.matched_address.tolist())
    if peer:
        folder = WORK / "peer"
        folder.mkdir(parents=True, exist_ok=True)
        longitude, latitude = gis.ground.degrees(truth.x.to_numpy(), truth.y.to_numpy())
        pd.DataFrame(
            {
                "id": range(len(labels)),
                "label": [f"{label} CAMBRIDGE MA" for label in labels],
                "site": "",
                "town": "CAMBRIDGE",
                "zip": 2139,
                "state": "MA",
                "lat": latitude,
                "lon": longitude,
            }
        ).to_csv(folder / "reference.csv", index=False)
        (folder / "queries.json").write_text(
            json.dumps({name: [f"{address} CAMBRIDGE MA" for address in each] for name, each in queries.items()}),
            encoding="utf-8",
        )
        has_addok = Path(peer).with_name("addok").exists() and shutil.which("redis-server")
        for script in ["peer_whereabouts.py", "peer_addok.py"] if has_addok else ["peer_whereabouts.py"]:
            subprocess.run([peer, Path(__file__).with_name(script), folder], check=True, stdout=subprocess.DEVNULL)
        results |= json.loads((folder / "results.json").read_text(encoding="utf-8"))
    for name, (seconds, answers) in results.items():
        answers = [answer.removesuffix(" CAMBRIDGE MA") for answer in answers]
        asked = truth.head(len(answers))
        on_street = np.array([answer.endswith(street) for answer, street in zip(answers, asked.street, strict=True)])
        right = on_street & np.array(
            [answer.partition(" ")[0] == str(number) for answer, number in zip(answers, asked.number, strict=True)]
        )
        wrong = ~on_street & np.array(list(map(bool, answers)))
        print(
            f"  {name:<32} {len(answers) / seconds:8,.0f}/s  right {right.mean():.2%}  wrong street {wrong.mean():.3%}"
        )
    ali = pd.read_csv(CAMBRIDGE / "ali.csv", dtype=str, keep_default_na=False).iloc[:, 1:5]
    parsing_speed(
        "Cambridge's ALI with its units",
        list(dict.fromkeys(" ".join(f"{' '.join(row)} Cambridge MA".split()) for row in ali.itertuples(index=False))),
    )


def metro():
    files, chance = county(METRO_TOWNSHIPS), random.Random(7)
    ali = pd.read_csv(files.ali, dtype=str, keep_default_na=False)
    addresses = (ali.HOUSE_NUMBER + " " + ali.STREET + ", " + ali.COMMUNITY + ", KS").drop_duplicates()
    parsed = parsing_speed("the metro county", addresses.tolist())
    parsing_speed("no street repeated", addresses[~ali.STREET.duplicated()[addresses.index]].tolist())
    geocoder = Geocoder.open(files.gis)
    geocoder.warm_up()
    sample = addresses.sample(2000, random_state=7).tolist()
    for title, work, texts in (
        ("look-up", geocoder.locate, sample),
        ("completion", geocoder.complete, [text[: chance.randint(1, len(text))] for text in sample]),
    ):
        times = [timed(lambda work=work, text=text: work(text))[1] * 1000 for text in texts]
        print(
            f"One {title} on the metro county: median {np.median(times):.1f} ms, 95th percentile "
            f"{np.percentile(times, 95):.1f} ms"
        )
    located = len(addresses) / timed(lambda: geocoder.locate_all(addresses))[1]
    print(f"Batch on the metro county: {located:,.0f}/s, {located / parsed:.2f} of the parser's rate")


if __name__ == "__main__":
    parsing_accuracy()
    if CAMBRIDGE.exists():
        cambridge(sys.argv[1] if len(sys.argv) > 1 else None)
    else:
        print("The shared data is absent, so Cambridge is not measured.")
    metro()
