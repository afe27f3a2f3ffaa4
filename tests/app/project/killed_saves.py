"""Kill a process while it saves, again and again: python -m tests.app.project.killed_saves [TIMES]"""

import random
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from app.project.store import Marks, Project

BATCH = 200
SAVER = f"""
import itertools, pathlib, sys
from app.project.store import Marks, Project
project = Project(pathlib.Path(sys.argv[1]))
for batch in itertools.count():
    project.set_marks(Marks.DECISIONS, {{f"{{sys.argv[2]}}-{{batch}}-{{at}}": "accepted" for at in range({BATCH})}})
    print(batch, flush=True)
"""


def kill_during_saves(path, times):
    """Count decisions lost, and kills that landed inside a transaction. A project that will not open raises."""
    Project().save_as(path).close()
    chance = random.Random(1)
    counts = {"kills": times, "inside a save": 0, "lost": 0}
    for turn in range(times):
        with subprocess.Popen(
            [sys.executable, "-c", SAVER, path, str(turn)],
            stdout=subprocess.PIPE,
            text=True,
            cwd=Path(__file__).parents[3],
        ) as saver:
            first = saver.stdout.readline()
            time.sleep(chance.uniform(0, 0.03))
            saver.kill()
            saved = len((first + saver.stdout.read()).split())
        counts["inside a save"] += Path(f"{path}-journal").exists()
        with closing(Project(path)) as project:
            kept = sum(key.startswith(f"{turn}-") for key in project.marks(Marks.DECISIONS))
        assert saved and kept % BATCH == 0, "a save was half applied"
        counts["lost"] += max(saved * BATCH - kept, 0)
    return counts


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(kill_during_saves(Path(folder) / "a.msagsync", int(sys.argv[1]) if len(sys.argv) > 1 else 100))
