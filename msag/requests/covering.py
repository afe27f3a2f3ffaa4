"""Which requests and own changes already speak for a fix's records. Sending leaves those edits out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from msag.changes.edits import Action, Field
from msag.changes.values import table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.fixes.tables import PlannedEdits
from msag.requests.items import Item, Origin, edits_of
from msag.requests.ledger import Ledger, RequestStatus
from msag.run import Run
from parsing.columnar import schema
from parsing.columnar.frames import texts
from parsing.columnar.schema import DeclaredTable

_RECORD = ["source", "key"]


class Covers(DeclaredTable):
    """A fix, and one request or own change that takes the place of some of its edits."""

    fix = schema.whole("The fix's number.")
    origin = schema.code(Origin, "Whether it is a request or an own change.")
    number = schema.whole("Its number among those.")
    status = schema.code(RequestStatus, "How far it has been done.")
    is_whole = schema.flag("Whether it takes the place of all of the fix's edits.")
    agrees = schema.flag("Whether it asks for the same values as the fix.")


def covers(planned: PlannedEdits, ledger: Ledger) -> Covers:
    items = [item for item in ledger.chosen([]) if item.edits]
    if not items:
        return Covers.blank()
    claimants = _claimants(items, ledger)
    of_edits = claimants.loc[claimants.index.repeat([len(item.edits) for item in items])].reset_index(drop=True)
    met = _meetings(planned, pd.concat([edits_of(items), of_edits], axis=1))
    by_edit = met.groupby(["fix", *claimants.columns, "edit"], as_index=False).agg(agrees=("agrees", "any"))
    found = by_edit.groupby(["fix", *claimants.columns], as_index=False).agg(
        edits=("edit", "size"), agrees=("agrees", "all")
    )
    return Covers.only(found.assign(is_whole=found["edits"] == found["fix"].map(planned.fix.value_counts())))


def covers_in(run: Run, ledger: Ledger) -> Covers:
    """Return the `covers`. What edits its records, or else its street, takes the place of a fix that is set aside."""
    found = covers(run.plan.edits, ledger)
    is_aside = found.fix.isin(list(run.plan.set_aside))
    found = found.assign(is_whole=found.is_whole | is_aside, agrees=found.agrees & ~is_aside)
    if not (others := run.plan.set_aside.difference(found.fix)):
        return found
    items = [item for item in ledger.chosen([]) if item.edits]
    claimed = streets_of(run.snapshot, items).join(_claimants(items, ledger), on="item")
    streets = fixes_by_street(run)
    met = streets[streets["fix"].isin(list(others))].merge(claimed).drop_duplicates(["fix", "item"])
    return Covers.stacked([found, Covers.only(met.assign(is_whole=True, agrees=False))])


def _claimants(items: Sequence[Item], ledger: Ledger) -> pd.DataFrame:
    statuses = {(each.origin, each.asked.number): each.status for each in (*ledger.changes, *ledger.requests)}
    return pd.DataFrame(
        [(item.origin.value, item.number, statuses[item.origin, item.number].value) for item in items],
        columns=["origin", "number", "status"],
    )


def streets_of(snapshot: Snapshot, items: Sequence[Item]) -> pd.DataFrame:
    """Return each ``street`` that an ``item``, known by its position, changes or gives to a record."""
    edits = edits_of(items).assign(item=np.repeat(np.arange(len(items)), [len(item.edits) for item in items]))
    named = edits[edits.field == Field.STREET]
    found = [named[["item"]].assign(street=named.after)]
    for source in filter(snapshot.has, map(Source, edits.source.unique())):
        records = pd.DataFrame({"key": snapshot.keys(source), "street": table_of(snapshot, source)["street"]})
        found.append(edits[edits.source == source].merge(records, on="key")[["item", "street"]])
    return pd.concat(found).drop_duplicates()


def fixes_by_street(run: Run) -> pd.DataFrame:
    """Return each ``street`` that a ``fix`` names, changes or recovers a record on."""
    plan = run.plan
    found = [(plan.fixes.index.to_series(), names) for names in (plan.fixes.street, plan.fixes.new_street)]
    rows = [(name.source, needs.fix, needs.record) for name, needs in plan.needs.items()]
    rows += [(Source(str(name)), own.fix, own.row) for name, own in plan.edits[plan.edits.row >= 0].groupby("source")]
    found += [(fixes, table_of(run.snapshot, source)["street"].take(at.to_numpy())) for source, fixes, at in rows]
    pairs = pd.concat(pd.DataFrame({"fix": np.asarray(fix), "street": texts(names).array}) for fix, names in found)
    return pairs[pairs["street"] != ""].drop_duplicates()


def rows_asked_about(ledger: Ledger, source: Source) -> list[int]:
    """Return the positions of the records that an own change or a request still has work for."""
    sightings = (each for followed in ledger.unfinished() for each in followed.sightings)
    awaited = (each for each in sightings if each.outstanding or each.is_awaited_referral)
    return sorted({each.now.row for each in awaited if each.now and each.entry.source is source})


def _meetings(planned: PlannedEdits, asked: pd.DataFrame) -> pd.DataFrame:
    """An edit that sets a field claims that field, and any other claims its whole record."""
    pairs = planned.assign(edit=planned.index).merge(asked, on=_RECORD, suffixes=("", "_asked"))
    is_same_field = pairs["field"] == pairs["field_asked"]
    agrees = is_same_field & (pairs["action"] == pairs["action_asked"]) & (pairs["after"] == pairs["after_asked"])
    return pairs.assign(agrees=agrees)[is_same_field | (pairs["action_asked"] != Action.SET)]
