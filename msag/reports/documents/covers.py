"""What every order has in common: who sends it and when, and the list of what it asks for."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from msag.orders.county import UNNAMED, County
from msag.orders.order import Order
from msag.reports.ids import short_ids
from msag.reports.order_notes import order_note
from msag.requests.items import Item, Origin
from msag.requests.ledger import Followed
from msag.writing.documents import Grid
from parsing.columnar.frames import counted, per_value, texts
from parsing.dates import day_words

_UNSENT = {Origin.FIX: "Fix", Origin.OWN: "Own", Origin.REPAIR: "Repair"}
_MOST_RUNS = 12  # of numbers on a cover; the list of requests has them all


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    county: County = UNNAMED
    day: date = field(default_factory=date.today)
    reminded: Mapping[int, Followed] = field(default_factory=dict)
    """For a reminder, the requests that are not done, by their numbers."""

    def title(self, subject: str) -> str:
        return f"Reminder: {subject}" if self.reminded else subject

    def sender(self) -> dict[str, str]:
        return {"From": self.county.agency or self.county.name, "Contact": self.county.contact}


def file_words(path: Path, modified_ns: int) -> str:
    return f"{path.name} (saved {day_words(datetime.fromtimestamp(modified_ns / 1e9))})"


def reference(item: Item) -> str:
    """Until it is sent, an item has only a number that may be another's next month."""
    return str(item.number) if item.origin is Origin.REQUEST else f"{_UNSENT[item.origin]} {item.number}"


def number_runs(numbers: Collection[int]) -> list[str]:
    """
    >>> number_runs([9, 1, 2, 3])
    ['1-3', '9']
    """
    steady = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in steady)
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def requests_fact(items: Sequence[Item]) -> str:
    numbers = [item.number for item in items if item.origin is Origin.REQUEST]
    if len(numbers) < len(items):
        return "Draft: these changes have not been sent, and so have no permanent numbers yet."
    runs = number_runs(numbers)
    if len(runs) > _MOST_RUNS:
        return f"{counted(len(numbers), 'request')}, from no. {min(numbers)} to no. {max(numbers)}, as listed inside"
    return f"No. {', '.join(runs)}" if runs else "None"


def request_grid(order: Order, counts: Mapping[int, int], letterhead: Letterhead, shown: Callable[[str], str]) -> Grid:
    """List the items at some positions, each with its count of records. Their words pass through ``shown``."""
    items = [order.items[at] for at in counts]
    cells = pd.DataFrame(
        {
            "Request": texts([reference(item) for item in items]),
            "What is asked": short_ids(per_value(texts([item.action for item in items]), shown)),
            "Records": list(counts.values()),
            "Note": per_value(texts([order_note(order.today.gis, item) for item in items]), shown),
        }
    )
    if not letterhead.reminded:
        return Grid(name="Requests", title="The requests", cells=cells, widths=[9, 78, 9, 36])
    followed = [letterhead.reminded[item.number] for item in items]
    standing: dict[str, list[Any]] = {
        "Sent": [each.asked.day.isoformat() for each in followed],
        "Days ago": [max((letterhead.day - each.asked.day).days, 0) for each in followed],
        "Status": [each.status.value for each in followed],
    }
    cells = cells.rename(columns={"Records": "Records left"}).assign(**standing)
    intro = (
        "Open: the latest files show none of it. Partly done: they show some. Differs: a record was changed, but not "
        "as asked. Reverted: it was done, and the old value has come back."
    )
    widths = [9, 55, 9, 29, 12, 7, 12]
    return Grid(name="Requests", title="The requests that are not done", intro=intro, cells=cells, widths=widths)
