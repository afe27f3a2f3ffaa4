"""Kill a process while it sends requests, again and again: python -m tests.app.project.killed_sends [TIMES]"""

import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from datetime import date
from itertools import count
from pathlib import Path

from app.project.store import Project
from msag.changes.edits import Field
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.ledger import Asked

AT_ONCE = 20


def keep_sending(path, turn):
    """Write an own change, send it with other drafts, and announce the numbers, until the process is killed."""
    requests = Project(Path(path)).requests
    values = {Field.STREET: "OAK ST"}
    entries = (Entry(Source.ALI, "5550000001", values, (values,), ()),)
    for batch in count():
        requests.add_change(Asked(0, f"own {turn}-{batch}", "", entries, date.today()))
        own = requests.changes()
        fixes = [Asked(0, f"fix {turn}-{batch}-{at}", "", entries, date.today()) for at in range(AT_ONCE)]
        sent = requests.send([*own, *fixes], [change.number for change in own], after=requests.last_number())
        print(*(f"{each.number}={each.action}" for each in sent), "", sep=";", flush=True)


def kill_during_sends(path, times):
    """Count the numbers that were announced and then lost or given again, and the changes sent twice."""
    Project().save_as(path).close()
    chance = random.Random(1)
    announced = []
    counts = Counter(kills=times)
    for turn in range(times):
        command = [sys.executable, "-m", "tests.app.project.killed_sends", "--send", path, str(turn)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[3]) as sender:
            first = sender.stdout.readline()
            time.sleep(chance.uniform(0, 0.02))
            sender.kill()
            announced += [each.strip() for each in (first + sender.stdout.read()).split(";")[:-1]]
        counts["inside a save"] += Path(f"{path}-journal").exists()
    with closing(Project(path)) as project:
        sent, unsent = project.requests.sent(), project.requests.changes()
    actions = [each.action for each in (*sent, *unsent)]
    return counts | Counter(announced=len(announced)), {
        "lost": len(set(announced) - {f"{each.number}={each.action}" for each in sent}),
        "skipped": sent[-1].number - len(sent),
        "repeated": len(announced) - len({each.partition("=")[0] for each in announced}),
        "sent twice": len(actions) - len(set(actions)),
    }


if __name__ == "__main__":
    if sys.argv[1:2] == ["--send"]:
        keep_sending(*sys.argv[2:])
    with tempfile.TemporaryDirectory() as folder:
        print(*kill_during_sends(Path(folder) / "a.msagsync", int(sys.argv[1]) if len(sys.argv) > 1 else 100))
