"""The records of an order, each with the numbers and the words of whatever asks for it."""

import pandas as pd

from msag.compare.terms import Source
from msag.orders.order import Order
from msag.reports.order_notes import order_note
from parsing.columnar import schema
from parsing.columnar.frames import gather, positions_in, texts
from parsing.columnar.schema import DeclaredTable


class ItemWords(DeclaredTable):
    """An order's items, by their positions."""

    request = schema.text("Its number as a request; blank until it is sent.")
    action = schema.text("What it does, in a line.")
    note = schema.text("The coordinator's own words, and any instruction that goes with its edits.")


class OrderedRecords(DeclaredTable):
    """Each record of one source that an order changes, in its file's order, after any new ones."""

    key = schema.text("Its key.")
    old_row = schema.whole("Its position today; -1 if it is inserted.")
    new_row = schema.whole("Its position once corrected; -1 if it is deleted.")
    fixes = schema.text("The numbers of its fixes.")
    requests = schema.text("The numbers of its requests.")
    reason = schema.text("What those do.")
    note = schema.text("What the coordinator says of them.")


def item_words(order: Order) -> ItemWords:
    words = {
        "request": texts([str(number or "") for number in order.request_numbers]),
        "action": texts([item.action for item in order.items]),
        "note": texts([order_note(order.today.gis, item) for item in order.items]),
    }
    return ItemWords.of(pd.DataFrame(words))


def ordered_records(order: Order, source: Source) -> OrderedRecords:
    asked = order.edits_to(source).drop_duplicates(["key", "item", "fix"]).reset_index(drop=True)
    records = asked.drop_duplicates("key").sort_values(["old_row", "new_row"], ignore_index=True)
    words = item_words(order).take(asked.item.to_numpy()).reset_index(drop=True)
    record = positions_in(asked.key, records.key)

    def listed(values: pd.Series, separator: str) -> pd.Series:
        pairs = pd.DataFrame({"record": record, "value": values})[values != ""].drop_duplicates()
        return gather(pairs["record"].to_numpy(), pairs["value"], records.index, separator)

    return OrderedRecords.only(
        records.assign(
            fixes=listed(texts(asked.fix).where(asked.fix > 0, ""), ", "),
            requests=listed(words.request, ", "),
            reason=listed(words.action, "; "),
            note=listed(words.note, "; "),
        )
    )
