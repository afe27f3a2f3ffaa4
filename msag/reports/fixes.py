"""The plan in words: each fix as it is listed, and where the path leads."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
import pandas as pd

from msag.changes.edits import Action, Field, edit_list
from msag.compare.rates import BENCHMARK, Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.fixes.plan import Plan
from msag.fixes.tables import End, Fixes, Kind, PlannedEdits
from msag.reports.fix_words import WORDS
from msag.reports.ids import short_ids
from msag.reports.values import range_text
from msag.reports.wording import COMPARISON_TITLES, uncompared_fields
from msag.requests.items import Item, Origin
from msag.run import Run
from parsing.columnar import schema
from parsing.columnar.frames import choose, constant, counted, gather, joined, per_value, phrase, pick, texts
from parsing.columnar.schema import DeclaredTable
from parsing.text import BOTH

_FEATURES_LISTED = 4
_WHOLE_RANGE = "low, high, parity"
_FIELD_TITLES: dict[str, str] = {Field.STREET: "street name", Field.ESN: "ESN"}
_WHOLE_RECORD_TITLES: dict[str, str] = {
    Kind.SWAP_SIDES: "left and right ranges",
    Kind.ADD_POINT: "new point",
    Kind.INSERT_MSAG: "new row",
    Kind.DELETE_MSAG: "whole row",
}


class DescribedFixes(DeclaredTable):
    """Fixes in words, indexed by their numbers."""

    action = schema.text("What it does, in a line.")
    field = schema.text("The fields that it changes.")
    old = schema.text("The value before.")
    new = schema.text("The value after.")
    features = schema.text("The first few lines or features that it changes.")
    evidence = schema.text("Why it is proposed.")


def describe_fixes(run: Run, numbers: Iterable[int] | None = None) -> DescribedFixes:
    """Put every fix into words, or those with these numbers."""
    plan = run.plan
    fixes = plan.fixes if numbers is None else plan.fixes[plan.fixes.index.isin(list(numbers))]
    edits = plan.edits[plan.edits.fix.isin(fixes.index)]
    by_kind = [WORDS[Kind(kind)](run.snapshot, fixes[fixes.kind == kind]) for kind in fixes.kind.unique()]
    words = DescribedFixes.spread([pd.DataFrame(each._asdict()) for each in by_kind], fixes.index)
    return words.assign(
        action=short_ids(words.action) + _in_which_extract(fixes, edits) + _numbers_moved(run.snapshot, fixes, edits),
        field=_fields(fixes, edits),
        features=_features(run.snapshot, fixes, edits),
        evidence=phrase(short_ids(words.evidence), _requirements(plan, fixes)),
    )


def items_of_fixes(run: Run, numbers: Iterable[int]) -> list[Item]:
    """Return a choice of fixes as items, less any that needs one which is not chosen."""
    edits = run.plan.edits_of(numbers)
    if edits.empty:
        return []
    actions = describe_fixes(run, edits.fix.unique()).action
    by_fix = groupby(zip(edits.fix.tolist(), edit_list(edits), strict=True), key=lambda pair: pair[0])
    return [Item(actions[fix], tuple(edit for _, edit in own), origin=Origin.FIX, number=fix) for fix, own in by_fix]


def fix_list(run: Run) -> pd.DataFrame:
    """Return ``fixes.csv``: the fixes, best first."""
    plan = run.plan
    words = describe_fixes(run)
    steps = step_columns(plan)
    columns = {
        "fix": plan.fixes.index.to_series(),
        "action": words.action,
        **{name: steps[name] for name in ("recovered", "rate_after")},
        "confidence": choose(words.index, {"safe": plan.fixes.safe}, "needs review"),
        "owner": plan.fixes.owner,
        **{name: words[name] for name in ("field", "old", "new", "features", "evidence")},
    }
    left_out = steps.pop("left_out")
    columns |= {**steps, "kind": plan.fixes.kind, "key": plan.fixes.key, "left_out": left_out}
    return pd.DataFrame(columns).reset_index(drop=True)


def step_columns(plan: Plan) -> dict[str, pd.Series]:
    """Return the columns of the `fix_list` that a rejection changes, indexed by the fixes' numbers."""
    lead = plan.steps[plan.lead]
    columns = {"recovered": lead.recovered, "rate_after": lead.rate}
    for comparison, steps in plan.steps.items():
        if comparison is not plan.lead:
            columns |= {f"{comparison}_recovered": steps.recovered, f"{comparison}_rate": steps.rate}
    numbers = plan.fixes.index
    reasons = {
        "rejected": numbers.isin(list(plan.rejected)),
        "set aside for a change or request": numbers.isin(list(plan.set_aside)),
        "needs a rejected fix": ~numbers.isin(plan.path),
    }
    return columns | {"matched_after": lead.matched, "left_out": choose(numbers, reasons)}


def verdict(run: Run) -> str:
    """Say in a sentence where the path leads, and what that leaves out."""
    fields = uncompared_fields(run, [run.plan.lead])
    if fields and run.plan.crossing == 0:
        return f"{COMPARISON_TITLES[run.plan.lead]} is at {run.plan.today[run.plan.lead]} without the {fields}."
    path = _path_ahead(run) if _is_awaited(run.plan) else _path(run.plan)
    return path + (f" That is without comparing the {fields}." if fields else "") + _left_out(run.plan)


def _left_out(plan: Plan) -> str:
    if not plan.rejected or plan.crossing == 0:
        return ""
    resting = len(plan.fixes) - len(plan.path) - len(plan.rejected | plan.set_aside)
    others = f", and {counted(resting, 'dependent fix', 'dependent fixes')}" if resting else ""
    return f" This leaves out {counted(len(plan.rejected), 'rejected fix', 'rejected fixes')}{others}."


def _is_awaited(plan: Plan) -> bool:
    return bool(plan.awaited) and plan.today[plan.lead].compared > 0 and plan.crossing != 0


def _path_ahead(run: Run) -> str:
    """The path starts from where the own changes and the requests will leave the rate."""
    plan = run.plan
    lead = plan.lead
    awaited = plan.awaited[lead]
    title, today = COMPARISON_TITLES[lead], plan.today[lead]
    moves = f"leave {title} at {today}" if awaited.rate == today else f"take {title} from {today} to {awaited.rate}"
    first = f"Your changes and requests will {moves}."
    if awaited.rate.meets():
        return first
    with_safe = plan.within_reach(lead, set(plan.safe).intersection(plan.path))
    if with_safe.meets():
        return f"{first} With the safe fixes too, it reaches {with_safe}."
    best = plan.within_reach(lead, plan.path)
    if best.meets():
        return f"{first} Safe fixes bring it to {with_safe}; with those that need review, it reaches {best}."
    failing = run.outcomes[lead].open_failures.index
    referred = len(failing.intersection(pd.Index(awaited.referred)).difference(pd.Index(plan.cured(lead))))
    rest = [f"{counted(referred, 'record is', 'records are')} referred to the carrier"] if referred else []
    if best.shortfall > referred:
        rest.append(_to_resolve(best, referred))
    return f"{first} With all the fixes too, it reaches {best}; {', and '.join(rest)}."


def _path(plan: Plan) -> str:
    title = COMPARISON_TITLES[plan.lead]
    today = plan.today[plan.lead]
    crossing = plan.crossing
    if not today.compared:
        return f"{title} has no records to compare."
    if crossing == 0:
        return f"{title} already meets {BENCHMARK}%."
    taken = [number for number in plan.path if number <= (crossing or 0)]
    if crossing and plan.fixes.safe.loc[taken].all():
        reached = plan.steps[plan.lead].rate[crossing]
        return f"{counted(len(taken), 'safe fix', 'safe fixes')} will take {title} from {today} to {reached:.2%}."
    with_safe = plan.projected(set(plan.safe).intersection(plan.path))[plan.lead]
    safely = f"Safe fixes alone take {title} from {today} to {with_safe}, short of {BENCHMARK}%."
    if crossing:
        return f"{safely} With those that need review, it gets there at fix {crossing:,}."
    best = plan.projected(plan.path)[plan.lead]
    return f"{safely} All the fixes reach {best}; {_to_resolve(best)}."


def _to_resolve(best: Rate, referred: int = 0) -> str:
    left = best.compared - best.matched - referred
    needed = best.shortfall - referred
    which = f"the {counted(left, 'record')}" if needed == left else f"any {needed:,} of the {left:,} records"
    return f"resolving {which} left to investigate would make {BENCHMARK}%"


def changed_field(listed: str) -> str:
    """Name what a fix changes, beside its values. One that moves an end of a range shows the whole range."""
    return "range" if listed in (End.LOW, End.HIGH, _WHOLE_RANGE) else listed


def feature_names(snapshot: Snapshot, edits: PlannedEdits) -> pd.Series:
    """Name the line or the feature that each edit changes; blank for an insert."""
    names = [constant("", edits.index[edits.action == Action.INSERT])]
    for source in filter(snapshot.has, Source):
        rows = edits.row[(edits.source == source) & (edits.action != Action.INSERT)]
        if source.is_carriers:
            lines = pick(snapshot.extracts[source].records[["file", "line"]], rows, rows.index)
            names.append(joined([lines.file, lines.line], " line "))
        else:
            names.append(pick(snapshot.gis.layers[source].features[["id"]], rows, rows.index).id)
    return pd.concat(names).reindex(edits.index)


def _by_fix(fixes: Fixes, numbers: pd.Series, words: pd.Series) -> pd.Series:
    return gather(fixes.index.get_indexer(pd.Index(numbers)), words, fixes.index, ", ")


def _in_which_extract(fixes: Fixes, edits: PlannedEdits) -> pd.Series:
    may_be_either = fixes.kind.isin([Kind.RENAME_STREET, Kind.REZONE_RECORDS])
    in_ali = fixes.index.isin(edits.fix[edits.source == Source.ALI])
    in_msag = fixes.index.isin(edits.fix[edits.source == Source.MSAG])
    in_points = fixes.index.isin(edits.fix[edits.source == Source.POINTS])
    endings = {
        "": ~may_be_either,
        " in the MSAG, ALI and address points": in_ali & in_msag & in_points,
        " in the MSAG and address points": in_msag & in_points,
        " in the ALI and address points": in_points,
        " in the MSAG and ALI": in_ali & in_msag,
        " in the MSAG": in_msag,
    }
    return choose(fixes.index, endings, " in the ALI")


def _numbers_moved(snapshot: Snapshot, fixes: Fixes, edits: PlannedEdits) -> pd.Series:
    """A change of zone seldom covers a whole street, so it names its numbers."""
    rezoning = edits[edits.fix.isin(fixes.index[fixes.kind.isin([Kind.REZONE_RECORDS, Kind.REZONE_POINTS])])]
    if rezoning.empty:
        return constant("", fixes.index)
    moved = []
    for source in map(Source, rezoning.source.unique()):
        own = rezoning[rezoning.source == source]
        moved.append(pick(snapshot.records(source)[["prefix", "low", "high"]], own.row, own.index).assign(fix=own.fix))
    spans = pd.concat(moved).groupby(["fix", "prefix"], as_index=False).agg({"low": "min", "high": "max"})
    listed = _by_fix(fixes, spans["fix"], range_text(spans.assign(parity=BOTH), snapshot.gis.hyphen_digits))
    return (", at " + listed).where(listed != "", "")


def _fields(fixes: Fixes, edits: PlannedEdits) -> pd.Series:
    def title(field: str) -> str:
        name = Field(field).without_hand
        return _FIELD_TITLES.get(name, name)

    sets = edits[edits.action == Action.SET][["fix", "field"]].drop_duplicates()
    titles = sets.assign(field=per_value(sets.field, title)).drop_duplicates()
    listed = _by_fix(fixes, titles.fix, titles.field)
    listed = listed.where(fixes.end == "", fixes.end.replace(End.BOTH, _WHOLE_RANGE))
    of_kind = per_value(fixes.kind, lambda kind: _WHOLE_RECORD_TITLES.get(kind, ""))
    return listed.where(of_kind == "", of_kind)


def _features(snapshot: Snapshot, fixes: Fixes, edits: PlannedEdits) -> pd.Series:
    """The MSAG comes first, because the carrier changes it and the ALI follows."""
    records = edits.drop_duplicates(["fix", "source", "row"])
    records = records.take(np.lexsort((records.source == Source.ALI, records.fix)))
    listed = records[records.groupby("fix").cumcount() < _FEATURES_LISTED]
    more = records.groupby("fix").size() - _FEATURES_LISTED
    names = _by_fix(fixes, listed.fix, feature_names(snapshot, listed))
    return phrase(names, (texts(more) + " more").where(more > 0, "").reindex(fixes.index), separator=" and ")


def _requirements(plan: Plan, fixes: Fixes) -> pd.Series:
    own = plan.requirements[plan.requirements.fix.isin(fixes.index)].sort_values("required")
    return ("It is applied only with fix " + _by_fix(fixes, own.fix, own.required) + ".").where(
        fixes.rests_on_others, ""
    )
