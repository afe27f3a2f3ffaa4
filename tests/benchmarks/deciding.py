"""Time an exception and an own change on the metro county: python -m tests.benchmarks.deciding [TOWNSHIPS]"""

import gc
import sys
import time

from app.project.store import Marks
from app.session.session import Session
from msag.compare.terms import Comparison
from msag.diagnosis.causes import Cause
from msag.fixes.tables import Kind
from msag.reports.fixes import items_of_fixes
from msag.requests.outlook import consequences
from parsing.columnar.progress import silent
from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks.measuring import as_the_program_runs, county

TRIES = 3


def report(title, work, subjects):
    seconds = []
    for subject in subjects[:TRIES]:
        started = time.perf_counter()
        work(subject)
        seconds.append(time.perf_counter() - started)
    print(f"{title}: {', '.join(f'{each:.2f}' for each in seconds)} s", flush=True)


def main(townships=METRO_TOWNSHIPS):
    files = county(townships)
    session = Session()
    session.add([files.gis, files.ali, files.msag], silent)
    session.synchronize(silent)
    gc.disable()  # as the window does during a job
    outcome = session.run.outcomes[Comparison.ALI_ROADS]

    def mark(row):
        session.project.set_marks(Marks.EXCEPTIONS, {outcome.keys[row]: "Verified in the field"})
        session.apply_exceptions(silent)

    for cause in (Cause.STREET_ABSENT, Cause.TYPO):
        report(f"An exception for {cause}", mark, outcome.failures.index[outcome.failures.cause == cause])
    fixes = session.run.plan.fixes
    for kind in (Kind.RENAME_STREET, Kind.RENAME_ROAD):
        changes = items_of_fixes(session.run, fixes.index[(fixes.kind == kind) & fixes.safe][:TRIES])
        report(f"Previewing {kind}", lambda change: consequences(session.run, change), changes)


if __name__ == "__main__":
    as_the_program_runs(__spec__.name)
    main(*map(int, sys.argv[1:]))
