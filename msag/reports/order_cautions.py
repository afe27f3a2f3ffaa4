"""What must be settled before an order goes out, and that only the coordinator can settle."""

from collections.abc import Sequence

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.orders.new_rows import clashes
from msag.orders.old_names import inserted_under_old_names
from msag.reports.own_changes import record_text
from msag.requests.items import Item
from parsing.columnar.frames import counted

_MOST_NAMED = 3


def cautions(today: Snapshot, items: Sequence[Item], sent: Sequence[Item] = ()) -> list[str]:
    """``sent`` is what is outstanding of the earlier orders."""
    pairs = clashes(today, items, sent)
    sentences = [
        f"The MSAG row {record_text(Source.MSAG, one)} would overlap {record_text(Source.MSAG, other)}. "
        "A carrier will refuse one of them: change it, or have it deleted."
        for one, other in pairs[:_MOST_NAMED]
    ]
    if len(pairs) > _MOST_NAMED:
        sentences.append(f"{counted(len(pairs) - _MOST_NAMED, 'more pair')} of rows would overlap.")
    return sentences + [
        f"A new address or MSAG row is on {old}, but that road is being renamed {new}. It should have the new name."
        for old, new in inserted_under_old_names(today, items, sent).items()
    ]
