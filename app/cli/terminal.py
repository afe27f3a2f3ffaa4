"""What the commands print: results to standard output, progress and warnings to standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from geocoder.search.answers import Answer
from msag.checks.report import CheckReport
from msag.compare.rates import BENCHMARK
from msag.reports.wording import headline
from msag.run import Run
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress

_FIXES_SHOWN = 5


def warn(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Show a bar once a job has taken a second, and only on a terminal."""
    with tqdm(
        total=100, delay=1, leave=False, disable=None, miniters=0, bar_format="{percentage:3.0f}% |{bar:30}| {desc}"
    ) as bar:

        def report(step: str, fraction: float) -> None:
            bar.set_description_str(step, refresh=False)
            bar.update(100 * fraction - bar.n)

        yield report


def print_run(run: Run) -> None:
    print(f"Are we at {BENCHMARK}%? {headline(run)}\n")
    print(f"{'Comparison':<16}{'Rate':>10}{'Matched':>11}{'Compared':>11}{'Skipped':>9}  Failures")
    for each in run.comparisons.values():
        failures = ", ".join(
            f"{result} {count:,}"
            for result, count in each.counts.items()
            if count and result not in ("match", "skipped")
        )
        excepted = f" ({len(each.excepted):,} excepted)" if len(each.excepted) else ""
        print(
            f"{each.title:<16}{each.rate!s:>10}{each.rate.matched:>11,}{each.rate.compared:>11,}"
            f"{each.counts['skipped']:>9,}  {failures or 'none'}{excepted}"
        )
    print("\nIf spelling were standardized and aliases accepted (not the strict rate):")
    print("  " + ", ".join(f"{each.title} {each.standardized_rate}" for each in run.comparisons.values()))
    print(f"\n{run.plan.verdict()}")
    for number, fix in run.plan.fixes.head(_FIXES_SHOWN).iterrows():
        print(
            f"  {number}. {fix.action} (+{fix.recovered:,}, to {fix.rate_after:.2%}; "
            f"{fix.owner}{'' if fix.safe else ', needs review'})"
        )


def print_checks(report: CheckReport) -> None:
    print(f"{report.verdict()}\n")
    for check in report.checks[report.checks.status != "passed"].itertuples():
        outcome = (
            f"not run, for lack of {check.lacks}"
            if check.status == "not run"
            else f"{counted(check.findings, 'finding')}, {check.severity}"
        )
        print(f"  {check.title}: {outcome}")
    print(f"  {counted(int((report.checks.status == 'passed').sum()), 'check')} passed.")
    if report.changes is not None:
        print(
            "Since the last delivery: "
            + (
                ", ".join(f"{count:,} {change}" for change, count in report.changes.change.value_counts().items())
                or "no changes"
            )
        )


def print_answer(answer: Answer) -> None:
    print(f"{answer.query}: {answer.status}{'. ' + answer.message if answer.message else ''}")
    for each in answer.candidates[: 1 if answer.best else None]:
        place = f"{each.latitude:.6f},{each.longitude:.6f}" if each.latitude is not None else "no geometry"
        print(f"  {each.matched_address}  {place}  ESN {each.esn or 'unknown'}  {each.method}, score {each.score}")
        print(f"    {each.layer} {each.feature_id} {each.side}".rstrip() + ": " + "; ".join(each.reasons))
        agencies = {"PSAP": each.psap, "Law": each.law, "Fire": each.fire, "EMS": each.ems}
        if named := "; ".join(f"{service}: {name}" for service, name in agencies.items() if name):
            print(f"    {named}")
