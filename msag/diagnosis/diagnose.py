"""Why each record fails, and who must fix it. `diagnose` lists the steps, and `PLACE_STEPS` the kinds of fault."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records, Results
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis import numbers, zones
from msag.diagnosis.case import Case, Found
from msag.diagnosis.causes import Blame, Cause, Owner
from msag.diagnosis.renames import explain_renames
from msag.diagnosis.streets import suggest_streets
from msag.diagnosis.tables import Candidates, Diagnosis, Failed, Failures, NameFindings, PlaceFindings
from parsing.columnar.frames import choose


class PlaceStep(NamedTuple):
    """Explains the records that get one of ``results`` against one layer."""

    explain: Callable[[Case, Failed], Found]
    layer: Source
    results: tuple[Result, ...]
    on_the_ground: bool = False
    """Whether it is for points that a side holds, and that failed by where they lie."""


PLACE_STEPS = (
    PlaceStep(zones.other_zone, Source.ROADS, (Result.ZONE,)),
    PlaceStep(zones.other_zone, Source.POINTS, (Result.ZONE,)),
    PlaceStep(numbers.outside_the_ranges, Source.ROADS, (Result.RANGE, Result.PARITY)),
    PlaceStep(numbers.missing_point, Source.POINTS, (Result.RANGE,)),
    PlaceStep(numbers.other_suffix, Source.POINTS, (Result.SUFFIX,)),
    PlaceStep(numbers.misplaced_point, Source.ROADS, (Result.BLOCK, Result.PARITY), on_the_ground=True),
)


def diagnose(snapshot: Snapshot, comparison: Comparison, results: Results, records: Records | None = None) -> Diagnosis:
    """Explain every record that is not a match. The results are of the source's own, unless ``records`` are given."""
    case = Case(snapshot, comparison, results)
    failed = _failed(snapshot.records(comparison.source) if records is None else records, results)
    kept_out = numbers.on_sides_out_of_msag(case, failed)
    unexplained = failed[~failed.index.isin(kept_out.index)]
    renamed = explain_renames(case, unexplained)
    misnamed = unexplained[(unexplained.result == Result.NAME) & ~unexplained.index.isin(renamed.index)]
    suggested, street_candidates = suggest_streets(case, misnamed)
    names = NameFindings.spread([renamed, suggested], failed.index)
    meant = _on_the_street_meant(case, failed, names)
    places, place_candidates = _explain_places(case, meant, names.name_cause == Cause.RENAME_AWAITED)
    failures = _together(failed, meant, names, places)
    return Diagnosis(failures.assign(owner=_owners(comparison, failures)), street_candidates, place_candidates)


def _failed(records: Records, results: Results) -> Failed:
    is_failing = (results.result != Result.MATCH).to_numpy()
    return _with_results(records.filter(list(Failed.declared()))[is_failing], results[is_failing])


def _with_results(records: pd.DataFrame, results: Results) -> Failed:
    return Failed.filled(records.assign(**{name: results[name] for name in Results.declared()}))


def _on_the_street_meant(case: Case, failed: Failed, names: NameFindings) -> Failed:
    """Compare again the records that have a suggested street, since a wrong name can hide a second fault."""
    is_renamed = names.suggested != ""
    if not is_renamed.any():
        return failed
    meant = failed.assign(street=names.suggested.where(is_renamed, failed.street))
    again = case.snapshot.compare(case.comparison, meant[is_renamed])
    return _with_results(meant, Results.spread([meant[~is_renamed], again], failed.index))


def _explain_places(case: Case, meant: Failed, is_explained: pd.Series) -> tuple[PlaceFindings, Candidates]:
    found = [Found(numbers.on_sides_out_of_msag(case, meant))]
    is_explained = is_explained | meant.index.isin(found[0].findings.index)
    for step in PLACE_STEPS:
        applies = meant.result.isin(step.results) & (meant.distance.notna() == step.on_the_ground) & ~is_explained
        if step.layer is case.comparison.target and applies.any():
            found.append(step.explain(case, meant[applies]))
    places = PlaceFindings.spread([each.findings for each in found], meant.index)
    candidates = Candidates.stacked([each.candidates for each in found if each.candidates is not None])
    return places.assign(target=places.target.where(places.place_cause != "", meant.target)), candidates


def _together(failed: Failed, meant: Failed, names: NameFindings, places: PlaceFindings) -> Failures:
    cause = failed.problem.where(failed.problem != "", names.name_cause)
    cause = cause.where(cause != "", places.place_cause)
    record = meant.drop(columns="target").assign(
        street=failed.street, result=failed.result, meant=meant.street, then=meant.result, cause=cause
    )
    return Failures.filled(pd.concat([record, names, places], axis=1))


def _owners(comparison: Comparison, failures: Failures) -> pd.Series:
    """Roads and points are both the county's, so only a carrier's record can be the carrier's fault."""
    blame = failures.name_blame.where(failures.name_cause != "", failures.place_blame)
    owners = {
        "": failures.result == Result.SKIPPED,
        Owner.GIS: (blame == Blame.TARGET) | (not comparison.source.is_carriers),
        Owner.CARRIER: (blame == Blame.RECORD) | (failures.result == Result.INVALID),
    }
    return choose(failures.index, owners, Owner.REVIEW)
