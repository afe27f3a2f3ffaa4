"""Which requests and own changes already speak for a fix's records. Sending leaves those edits out."""

import pandas as pd

from msag.changes.edits import Action
from msag.compare.terms import Source
from msag.fixes.tables import PlannedEdits
from msag.requests.items import Origin, edits_of
from msag.requests.ledger import Ledger, RequestStatus
from parsing.columnar import schema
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
    statuses = {(each.origin, each.asked.number): each.status for each in (*ledger.changes, *ledger.requests)}
    claimants = pd.DataFrame(
        [(item.origin.value, item.number, statuses[item.origin, item.number].value) for item in items],
        columns=["origin", "number", "status"],
    )
    of_edits = claimants.loc[claimants.index.repeat([len(item.edits) for item in items])].reset_index(drop=True)
    met = _meetings(planned, pd.concat([edits_of(items), of_edits], axis=1))
    by_edit = met.groupby(["fix", *claimants.columns, "edit"], as_index=False).agg(agrees=("agrees", "any"))
    found = by_edit.groupby(["fix", *claimants.columns], as_index=False).agg(
        edits=("edit", "size"), agrees=("agrees", "all")
    )
    return Covers.only(found.assign(is_whole=found["edits"] == found["fix"].map(planned.fix.value_counts())))


def rows_asked_about(ledger: Ledger, source: Source) -> list[int]:
    """Return the positions of the records that an own change or a request still has work for."""
    sightings = (each for followed in (*ledger.changes, *ledger.requests) for each in followed.sightings)
    awaited = (each for each in sightings if each.outstanding or each.is_awaited_referral)
    return sorted({each.now.row for each in awaited if each.now and each.entry.source is source})


def _meetings(planned: PlannedEdits, asked: pd.DataFrame) -> pd.DataFrame:
    """An edit that sets a field claims that field, and any other claims its whole record."""
    pairs = planned.assign(edit=planned.index).merge(asked, on=_RECORD, suffixes=("", "_asked"))
    is_same_field = pairs["field"] == pairs["field_asked"]
    agrees = is_same_field & (pairs["action"] == pairs["action_asked"]) & (pairs["after"] == pairs["after_asked"])
    return pairs.assign(agrees=agrees)[is_same_field | (pairs["action_asked"] != Action.SET)]
