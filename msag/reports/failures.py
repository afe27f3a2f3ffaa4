"""A diagnosis in words."""

import pandas as pd

from geocoder.network.index import Ranges
from msag.compare.terms import Result, Source
from msag.diagnosis.causes import OUTSIDE_THE_RANGES, Blame, Cause, Owner
from msag.diagnosis.tables import Candidates, Failures
from msag.diagnosis.zones import in_target_zone
from msag.outcome import Outcome
from msag.reports.causes import explain, record_noun, votes_text
from msag.reports.ids import short_ids
from msag.reports.values import esn_text, range_text, zone_text
from parsing.columnar import schema
from parsing.columnar.frames import choose, constant, fill, gather, per_value, phrase, pick
from parsing.columnar.schema import DeclaredTable
from parsing.house_numbers import written_numbers
from parsing.lengths import feet


class Explanations(DeclaredTable):
    """What is said of each failure, on the records' own index."""

    cause = schema.code(Cause, "Its first fault.")
    explanation = schema.text("A sentence for that, and one for any fault that it hides.")
    suggestion = schema.text("The street that it means, or the right values, if that is clear.")
    candidates = schema.text("What it might mean, if that is not.")
    owner = schema.code(Owner, "Who must mend it.")
    evidence = schema.text("What the other sources say.")
    gis_id = schema.text("The ID of the side or point that it is compared with.")
    gis_street = schema.text("That feature's street.")
    gis_range = schema.text("Its numbers, or the ranges on either side of the record's.")
    gis_community = schema.text("Its community.")
    gis_esn = schema.text("Its ESN.")


def explanations(outcome: Outcome, failures: Failures, noun: str = "") -> Explanations:
    """Put some of an outcome's failures into words. ``noun`` names where they come from, if not from its source."""
    theirs = _beside_the_gis(outcome, failures)
    facts = _facts(outcome, failures, theirs, noun or record_noun(outcome.comparison.source))
    first = explain(phrase(failures.problem, failures.name_cause), facts)
    is_name = failures.name_cause != ""
    streets = _listed(outcome.diagnosis.street_candidates, failures.index)
    said = theirs.assign(
        cause=failures.cause,
        explanation=phrase(first, explain(failures.place_cause, facts), separator=" Also: "),
        suggestion=failures.suggested.where(is_name, short_ids(_place_suggestions(outcome, failures, theirs))),
        candidates=_by_record(streets, streets.street, failures).where(is_name, _places(outcome, failures)),
        owner=failures.owner,
        evidence=votes_text(outcome.comparison, failures.name_votes).where(is_name, _place_evidence(outcome, failures)),
    )
    return Explanations.of(said)


def swapped_evidence(across: pd.Series, on_segment: pd.Series) -> pd.Series:
    counts = {"across": across, "points": on_segment}
    return fill("{across} of the segment's {points} points are across the street from their range.", counts)


def _targets(outcome: Outcome, positions: pd.Series, *further: str) -> Ranges:
    """Return some sides' or points' numbers, and any ``further`` columns."""
    ranges = outcome.snapshot.index(outcome.comparison.target).ranges
    return pick(ranges[["prefix", "low", "high", "parity", *further]], positions, positions.index)


def _ranges(outcome: Outcome, positions: pd.Series) -> pd.Series:
    """Write the ranges of some sides or points; blank for -1."""
    targets = _targets(outcome, positions[positions >= 0])
    return range_text(targets, outcome.snapshot.gis.hyphen_digits).reindex(positions.index, fill_value="")


def _written(outcome: Outcome, table: pd.DataFrame, name: str) -> pd.Series:
    return written_numbers(table["prefix"], table[name], outcome.snapshot.gis.hyphen_digits)


def _beside_the_gis(outcome: Outcome, failures: Failures) -> Explanations:
    target = _targets(outcome, failures.target, "id", "street", "community", "esn")
    is_known_street = failures.then.isin([Result.RANGE, Result.PARITY])
    around = phrase(_ranges(outcome, failures.below), _ranges(outcome, failures.above), separator=" and ")
    numbers = _ranges(outcome, failures.target).mask(failures.place_cause.isin(OUTSIDE_THE_RANGES), around)
    columns = {
        "gis_id": target["id"],
        "gis_street": target.street.where(failures.target >= 0, failures.meant.where(is_known_street, "")),
        "gis_range": numbers.mask(failures.place_cause == Cause.SUFFIX_DIFFERS, _suffixes(outcome, failures)),
        "gis_community": target.community,
        "gis_esn": esn_text(target.esn),
    }
    return Explanations.filled(pd.DataFrame(columns))


def _facts(outcome: Outcome, failures: Failures, theirs: Explanations, record: str) -> pd.DataFrame:
    """Return every value that a cause's sentence can name."""
    comparison = outcome.comparison
    remarks = outcome.records.filter(["fault", "inactive"]).loc[failures.index]
    return pd.concat([failures[["community", "nearest"]], theirs, remarks], axis=1).assign(
        **{name: _written(outcome, failures, name) for name in ("number", "low", "high")},
        gis_id=short_ids(theirs.gis_id),
        street=failures.meant,
        written=failures.street,
        own_esn=esn_text(failures.esn),
        own_number=phrase(_written(outcome, failures, "number"), failures.suffix),
        feet=per_value(failures.distance.fillna(0), feet),
        source=constant(record, failures.index),
        target=constant(comparison.target, failures.index),
        blank_in=choose(failures.index, {comparison.target: failures.blank_in_target}, record),
    )


def _place_suggestions(outcome: Outcome, failures: Failures, theirs: Explanations) -> pd.Series:
    cause = failures.place_cause
    is_grounded = failures.distance.notna()
    has_one_suffix = ~failures.index.isin(_repeated(outcome.diagnosis.place_candidates))
    suggestions = (
        ((failures.then == Result.ZONE) & ~failures.several, _right_zone(outcome, failures)),
        (cause.isin([*OUTSIDE_THE_RANGES, Cause.PARITY_DIFFERS, Cause.SIDES_SWAPPED]), theirs.gis_range),
        ((cause == Cause.SUFFIX_DIFFERS) & has_one_suffix, theirs.gis_range),
        (
            (cause == Cause.POINT_MISSING) & (failures.place_blame == Blame.TARGET),
            "Add a point at " + phrase(_written(outcome, failures, "number"), failures.meant),
        ),
        (is_grounded & (cause != ""), _right_place(outcome, failures, theirs)),
    )
    suggested = constant("", failures.index)
    for applies, words in suggestions:
        suggested = suggested.mask(applies, words)
    return suggested


def _right_zone(outcome: Outcome, failures: Failures) -> pd.Series:
    moved = in_target_zone(outcome.snapshot.index(outcome.comparison.target), failures, failures.target)
    own_zone = zone_text(failures.community, failures.esn)
    return zone_text(moved.community, moved.esn).where(failures.place_blame != Blame.TARGET, own_zone)


def _right_place(outcome: Outcome, failures: Failures, theirs: Explanations) -> pd.Series:
    if outcome.comparison.source is not Source.POINTS:
        return constant("", failures.index)
    gis = outcome.snapshot.gis
    places = {
        "Swap the left and right ranges": failures.place_cause == Cause.SIDES_SWAPPED,
        "The left side": pick(gis.sides[["left"]], failures.target).left,
    }
    segments = {"own": theirs.gis_id, "nearer": pick(gis.segments[["id"]], failures.nearer, failures.index).id}
    block = fill("Beside segment {own}, or numbered for {nearer}", segments)
    return choose(failures.index, places, "The right side").mask(failures.place_cause == Cause.WRONG_BLOCK, block)


def _place_evidence(outcome: Outcome, failures: Failures) -> pd.Series:
    is_swapped = (failures.place_cause == Cause.SIDES_SWAPPED) & failures.distance.notna()
    by_points = swapped_evidence(failures.across, failures.on_segment)
    return votes_text(outcome.comparison, failures.place_votes).mask(is_swapped, by_points)


def _places(outcome: Outcome, failures: Failures) -> pd.Series:
    """List the zones, the suffixes or the neighbouring numbers among which a person must choose."""
    candidates = outcome.diagnosis.place_candidates
    zones = _listed(candidates, failures.index[failures.several])
    listed = _by_record(zones, zone_text(zones.community, zones.esn), failures)
    has_suffixes = (failures.place_cause == Cause.SUFFIX_DIFFERS) & failures.index.isin(_repeated(candidates))
    below = _written(outcome, _targets(outcome, failures.below), "low")
    above = _written(outcome, _targets(outcome, failures.above), "low")
    listed = listed.mask(failures.place_cause == Cause.POINT_MISSING, phrase(below, above, separator="; "))
    return listed.mask(has_suffixes, _suffixes(outcome, failures))


def _suffixes(outcome: Outcome, failures: Failures) -> pd.Series:
    asking = failures.index[failures.place_cause == Cause.SUFFIX_DIFFERS]
    points = _listed(outcome.diagnosis.place_candidates, asking)
    numbers = _written(outcome, failures.loc[points.record, ["prefix", "number"]], "number").set_axis(points.index)
    return _by_record(points, phrase(numbers, points.suffix), failures, separator=", ")


def _listed(candidates: Candidates, records: pd.Index) -> Candidates:
    return candidates[candidates.record.isin(records)]


def _repeated(candidates: Candidates) -> pd.Series:
    return candidates.record[candidates.record.duplicated()]


def _by_record(candidates: Candidates, words: pd.Series, failures: Failures, separator: str = "; ") -> pd.Series:
    return gather(failures.index.get_indexer(pd.Index(candidates.record)), words, failures.index, separator)
