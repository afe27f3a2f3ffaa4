"""What the commands print: results to standard output, progress and warnings to standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from geocoder.search.answers import Answer, Candidate
from msag.checks.codes import Status
from msag.checks.report import CheckReport
from msag.compare.doubts import Doubt
from msag.compare.rates import BENCHMARK
from msag.compare.terms import Result
from msag.outcome import Outcome
from msag.reports.cases import cases_sentence
from msag.reports.doubts import DOUBTS_TITLE, doubt_sentences
from msag.reports.findings import worded_checks
from msag.reports.findings_verdict import failure_text, verdict_sentence
from msag.reports.fixes import describe_fixes, verdict
from msag.reports.wording import COMPARISON_TITLES, headline
from msag.run import Run
from parsing.addresses.address import Address
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress

_FIXES_SHOWN = 5


def warn(message: str) -> None:
    print(message, file=sys.stderr)


def wrote(*paths: Path | None) -> None:
    for path in filter(None, paths):
        warn(f"Wrote {path}")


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


def print_doubts(doubts: Iterable[Doubt]) -> None:
    if sentences := doubt_sentences(doubts):
        print(f"{DOUBTS_TITLE}:", *(f"  - {sentence}" for sentence in sentences), "", sep="\n")


def print_run(run: Run) -> None:
    print_doubts(run.doubts)
    print(f"Are we at {BENCHMARK}%? {headline(run).sentence}\n")
    print(f"{'Comparison':<16}{'Rate':>10}{'Matched':>11}{'Compared':>11}{'Skipped':>9}  Failures")
    for outcome in run.outcomes.values():
        print(_rate_line(outcome))
    lenient = [f"{COMPARISON_TITLES[name]} {outcome.standardized_rate}" for name, outcome in run.outcomes.items()]
    print("\nIf spelling were standardized and aliases accepted (not the strict rate):")
    print(f"  {', '.join(lenient)}")
    print(f"\n{verdict(run)}")
    _print_first_fixes(run)
    if run.cases:
        print(f"\n{cases_sentence(run)}")


def _rate_line(outcome: Outcome) -> str:
    rate = outcome.rate
    failing = {
        result: count for result, count in outcome.open_counts.items() if result not in (Result.MATCH, Result.SKIPPED)
    }
    failures = ", ".join(f"{result} {count:,}" for result, count in failing.items() if count) or "none"
    excepted = f" (and {len(outcome.excepted):,} excepted)" if len(outcome.excepted) else ""
    counts = f"{rate.matched:>11,}{rate.compared:>11,}{outcome.counts[Result.SKIPPED]:>9,}"
    return f"{COMPARISON_TITLES[outcome.comparison]:<16}{rate!s:>10}{counts}  {failures}{excepted}"


def _print_first_fixes(run: Run) -> None:
    fixes = run.plan.fixes.loc[run.plan.path[:_FIXES_SHOWN]]
    steps = run.plan.steps[run.plan.lead]
    actions = describe_fixes(run, fixes.index).action
    for number in fixes.index:
        gain = f"+{steps.recovered[number]:,}, to {steps.rate[number]:.2%}"
        review = "" if fixes.safe[number] else ", needs review"
        print(f"  {number}. {actions[number]} ({gain}; {fixes.owner[number]}{review})")


def print_checks(report: CheckReport) -> None:
    print(f"{verdict_sentence(report)}\n")
    checks = worded_checks(report)
    for at in checks.index[checks.status != Status.PASSED]:
        has_run = checks.status[at] != Status.NOT_RUN
        outcome = failure_text(report, checks.check[at]) if has_run else f"not run, for lack of {checks.lacks[at]}"
        print(f"  {checks.title[at]}: {outcome}")
    print(f"  {counted(int((checks.status == Status.PASSED).sum()), 'check')} passed.")
    if report.changes is not None:
        changes = [f"{count:,} {change}" for change, count in report.changes.change.value_counts().items()]
        print(f"Since the last delivery: {', '.join(changes) or 'no changes'}")


def print_readings(address: str, readings: list[Address]) -> None:
    print(" ".join(address.split()))
    listed = ["".join(f"  {name:<13}{value}\n" for name, value in reading.nena().items()) for reading in readings]
    print("  or\n".join(listed), end="")


def print_answer(answer: Answer) -> None:
    print(f"{answer.query}: {answer.status}{'. ' + answer.message if answer.message else ''}")
    for candidate in [answer.best] if answer.best else answer.candidates:
        _print_candidate(candidate)


def _print_candidate(each: Candidate) -> None:
    place = "no geometry" if each.latitude is None else f"{each.latitude:.6f},{each.longitude:.6f}"
    print(f"  {each.matched_address}  {place}  ESN {each.esn or 'unknown'}  {each.method}, score {each.score}")
    print(f"    {each.layer} {each.feature_id} {each.side}".rstrip() + ": " + "; ".join(each.reasons))
    agencies = {"PSAP": each.psap, "Law": each.law, "Fire": each.fire, "EMS": each.ems}
    if named := "; ".join(f"{service}: {name}" for service, name in agencies.items() if name):
        print(f"    {named}")
