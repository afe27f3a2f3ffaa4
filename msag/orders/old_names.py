"""Records that are to be inserted under a street name which another change does away with."""

from collections.abc import Sequence

from msag.changes.applying import played
from msag.changes.edits import Action, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.items import Item


def inserted_under_old_names(today: Snapshot, items: Sequence[Item], sent: Sequence[Item] = ()) -> dict[str, str]:
    """Return each name that a new point or MSAG row has and that the roads are to lose, with the roads' new name."""
    edits = [edit for item in (*sent, *items) for edit in item.edits if edit.source is Source.ROADS]
    renamed = {edit.before: edit.after for edit in edits if edit.field is Field.STREET and edit.action is Action.SET}
    names = sorted(renamed.keys() & _names_of_new_records(items))
    if not names:
        return {}
    revised = played(today, Source.ROADS, edits)[0]
    segments = today.gis.segments[(today.gis.segments.inactive == "") & ~today.keys(Source.ROADS).isin(list(revised))]
    staying = {*segments.street.unique(), *(each.values[Field.STREET] for each in revised.values())}
    return {name: renamed[name] for name in names if name not in staying}


def _names_of_new_records(items: Sequence[Item]) -> set[str]:
    """A later change may have renamed one."""
    edits = [edit for item in items for edit in item.edits if edit.source in (Source.POINTS, Source.MSAG)]
    new = {edit.key for edit in edits if edit.action is Action.INSERT}
    return set({edit.key: edit.after for edit in edits if edit.key in new and edit.field is Field.STREET}.values())
