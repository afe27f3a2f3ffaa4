"""Every repair that is certain: it has one possible outcome, and no record that matches today fails for it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import chain

import pandas as pd

from msag.changes.applying import played
from msag.changes.edits import Edit, Field, RecordKey
from msag.changes.revisions import Status
from msag.changes.values import table_of
from msag.checks.catalogue import CHECKS
from msag.checks.codes import Fault
from msag.checks.found import one_by_one
from msag.checks.report import CheckReport, run_checks
from msag.checks.tables import Findings
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.repairs.parity import repair_parity
from msag.repairs.repair import Kind, Repair, Workbench
from msag.repairs.reversals import repair_directions
from msag.repairs.snaps import repair_snaps, snaps
from msag.repairs.splits import repair_splits
from msag.repairs.values import repair_values
from msag.repairs.zones import repair_zones
from msag.ripples.harm import harmed_streets
from parsing.columnar.progress import Progress, silent

MOST_FEATURES = 50_000  # with one fault; past this, calculating the field in the GIS is quicker than any order
_LAYERS = (Source.ROADS, Source.POINTS)
REPAIRABLE = (
    *(Fault.POINT_ESN, Fault.POINT_MUNICIPALITY, Fault.ROAD_ESN, Fault.ROAD_MUNICIPALITY),
    *(Fault.RANGE_AGAINST_PARITY, Fault.RANGE_MIXES_PARITY, Fault.RANGE_RUNS_DOWN, Fault.DRAWN_BACKWARDS),
    *(Fault.END_NOT_SNAPPED, Fault.ROAD_NOT_SPLIT, Fault.CROSSING_NOT_SPLIT),
)
_WHOLE_SEGMENT = (Kind.RANGE_ENDS, Kind.REVERSAL, Kind.SPLIT)
_PRECEDENCE = (Kind.PARITY, Kind.RANGE_ENDS, Kind.REVERSAL, Kind.SPLIT, Kind.SNAP, Kind.ZONE, Kind.VALUE)
_ALSO_CLAIMED = {
    Kind.PARITY: (Field.SIDES,),
    Kind.RANGE_ENDS: (Field.SIDES,),
    Kind.SPLIT: (Field.SIDES,),
    Kind.REVERSAL: (Field.SIDES, Field.START, Field.END, Field.DIRECTION),
}


@dataclass(frozen=True)
class Repairs:
    certain: tuple[Repair, ...] = ()
    withheld: tuple[Repair, ...] = ()
    """Those on a street where some record that matches would fail."""

    def answering(self, findings: Collection[str], chosen: Iterable[Edit] = ()) -> list[Repair]:
        """Return those for some findings, less any that is among the ``chosen`` edits, or would undo one of them."""
        wanted = set(findings)
        own = {edit for repair in self.certain for edit in repair.edits}
        asked = set(chosen)
        edited_otherwise = {(edit.source, edit.key) for edit in asked - own}
        return [
            repair
            for repair in self.certain
            if not wanted.isdisjoint(repair.findings) and not asked.issuperset(set(repair.edits) - set(repair.id_edits))
            if repair.kind not in _WHOLE_SEGMENT or _record(repair) not in edited_otherwise
        ]


def may_have_repairs(report: CheckReport) -> bool:
    findings = report.findings[report.findings.kind.isin(_LAYERS)]
    return bool((findings.fault.isin(REPAIRABLE) | (findings.repair != "")).any())


def repairs_of(snapshot: Snapshot, report: CheckReport, progress: Progress = silent) -> Repairs:
    """Work out the repairs for a report's findings, of which those that are excepted get none."""
    progress("Working out repairs", 0)
    bench = Workbench(snapshot, report, _of_single_features(report))
    moves = snaps(bench)
    proposed = chain(
        *(repairer(bench) for repairer in (repair_values, repair_zones, repair_parity, repair_directions)),
        repair_snaps(bench, moves),
        repair_splits(bench, moves),
    )
    possible = _possible(snapshot, _compatible(snapshot, (repair for repair in proposed if repair.edits)))
    progress("Testing the repairs", 0.5)
    return _harmless(snapshot, possible)


def _of_single_features(report: CheckReport) -> Findings:
    """A fault in most of a layer is one finding. Each of its features is listed here, under that finding's key."""
    findings = report.findings[report.findings.kind.isin(_LAYERS)]
    is_repairable = findings.fault.isin([*REPAIRABLE, Fault.VALUE_MISSING]) | (findings.repair != "")
    findings = findings[is_repairable]
    of_layers = findings[findings.affected.between(1, MOST_FEATURES) & (findings.fault != Fault.VALUE_MISSING)]
    if of_layers.empty:
        return Findings.only(findings[findings.row >= 0])
    with one_by_one():
        each = run_checks(
            report.gis, report.options, checks=[one for one in CHECKS if one.code in set(of_layers.check)]
        )
    same_fault = ["fault", "kind", "field"]
    members = each.findings.drop(columns="key").merge(of_layers[[*same_fault, "key"]].drop_duplicates(same_fault))
    together = pd.concat([findings, members], ignore_index=True)
    return Findings.only(together[together["row"] >= 0])


def _record(repair: Repair) -> RecordKey:
    return repair.edits[0].source, repair.edits[0].key


def _compatible(snapshot: Snapshot, repairs: Iterable[Repair]) -> list[Repair]:
    """Of two that set one cell, or that both rearrange a segment, the lesser waits for the next check."""
    kept = []
    claimed: set[tuple[RecordKey, str]] = set()
    for repair in sorted(repairs, key=lambda each: _PRECEDENCE.index(each.kind)):
        claims = _claims(snapshot, repair)
        has_sides_in_doubt = repair.kind is Kind.ZONE and (_record(repair), Field.DIRECTION) in claimed
        if claims.isdisjoint(claimed) and not has_sides_in_doubt:
            claimed |= claims
            kept.append(repair)
    return sorted(kept, key=lambda each: list(Kind).index(each.kind))


def _claims(snapshot: Snapshot, repair: Repair) -> set[tuple[RecordKey, str]]:
    cells = {
        (
            (edit.source, edit.key),
            edit.field.header or snapshot.gis.layers[edit.source].columns.chosen.get(edit.field, edit.field),
        )
        for edit in repair.edits
        if edit.field
    }
    return cells | {(_record(repair), field) for field in _ALSO_CLAIMED.get(repair.kind, ())}


def _possible(snapshot: Snapshot, repairs: list[Repair]) -> list[Repair]:
    """Leave out any with an edit that the layer cannot take."""
    refused: set[Edit] = set()
    for source in _LAYERS:
        if edits := [edit for repair in repairs for edit in repair.edits if edit.source is source]:
            statuses = played(snapshot, source, edits)[1]
            refused |= {edit for edit, status in zip(edits, statuses, strict=True) if status is not Status.APPLIED}
    return [repair for repair in repairs if refused.isdisjoint(repair.edits)]


def _harmless(snapshot: Snapshot, repairs: list[Repair]) -> Repairs:
    """Zones are doubted first, since the polygon may be what is wrong, and spellings last. Streets are apart."""
    harmed = _on_harmed_streets(snapshot, repairs)
    if not harmed:
        return Repairs(tuple(repairs))
    withheld = [repair for repair in repairs if repair in harmed and repair.kind is Kind.ZONE]
    kept = [
        _without_zones(each) if each in harmed else each
        for each in repairs
        if each.kind is not Kind.ZONE or each not in harmed
    ]
    for spared in ((Kind.VALUE,), ()):
        harmed = _on_harmed_streets(snapshot, kept)
        if not harmed:
            break
        withheld += [repair for repair in kept if repair in harmed and repair.kind not in spared]
        kept = [repair for repair in kept if repair not in harmed or repair.kind in spared]
    return Repairs(tuple(kept), tuple(withheld))


def _without_zones(repair: Repair) -> Repair:
    edits = repair.edits[: len(repair.edits) - len(repair.zone_edits)]
    return repair._replace(edits=edits, zone_edits=(), keeps_old_zone=bool(repair.zone_edits))


def _on_harmed_streets(snapshot: Snapshot, repairs: list[Repair]) -> set[Repair]:
    if not repairs or not snapshot.comparisons:
        return set()
    streets = harmed_streets(snapshot, [edit for repair in repairs for edit in repair.edits])
    is_harmed = {
        each: table_of(snapshot, each)["street"].isin(streets).to_numpy() for each in filter(snapshot.has, _LAYERS)
    }
    return {repair for repair in repairs if is_harmed[repair.source][repair.row]}
