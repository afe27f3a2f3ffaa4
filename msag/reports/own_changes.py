"""The coordinator's own changes in words: what each does, its edits, and its consequences."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from msag.changes.edits import Edit, Field
from msag.changes.values import Values, is_number, table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.orders.carriers import carriers_of, carriers_of_new
from msag.orders.county import County
from msag.own.subjects import Picked, picked
from msag.reports.ids import short_ids
from msag.reports.redrawing import redrawn
from msag.reports.values import address_text
from msag.reports.wording import COMPARISON_TITLES, RESULT_TITLES
from msag.requests.entries import Entry
from msag.requests.outlook import Consequences, NewFailure
from msag.requests.overlaps import OTHER, SAID
from parsing.columnar.frames import counted, positions_in, texts

_NOUNS = {Source.ALI: "ALI record", Source.MSAG: "MSAG row", Source.ROADS: "segment", Source.POINTS: "address point"}
_TITLES = {
    "street": "street name",
    "esn": "ESN",
    "parity": "odd/even",
    "number": "house number",
    "direction": "drawn from",
}
_ADVICE = {"parity": "Use O, E or B.", "esn": "An ESN is a number."}
_PARITIES = {"O": " odd", "E": " even"}
_MOST_NAMED = 2  # streets or values in one line
_MOST_BROKEN = 200


def field_title(field: Field) -> str:
    """
    >>> field_title(Field.ESN_LEFT), field_title(Field.STREET)
    ('left ESN', 'street name')
    """
    return field.header or " ".join(filter(None, (field.hand, _TITLES.get(field.without_hand, field.without_hand))))


def field_advice(field: Field) -> str:
    return _ADVICE.get(field.without_hand, "Use a whole number, and put any letter or fraction in the suffix.")


def value_text(field: Field | None, value: str) -> str:
    return value.zfill(3) if value.isdigit() and field and field.without_hand == Field.ESN else value


def record_text(source: Source, values: Values) -> str:
    """Write a record on one line."""
    if source is Source.ROADS:
        ranges = (f"{values[low]}-{values[high]}" for low, high in _ENDS if values[high])
        return " ".join([" / ".join(ranges), values[Field.STREET]]).strip()
    if source is Source.MSAG:
        number = f"{values[Field.LOW]}-{values[Field.HIGH]}{_PARITIES.get(values[Field.PARITY], '')}"
    else:
        number = f"{values[Field.NUMBER]} {values[Field.SUFFIX]}"
    esn = values[Field.ESN] and f"ESN {value_text(Field.ESN, values[Field.ESN])}"
    return ", ".join(filter(None, (" ".join(f"{number} {values[Field.STREET]}".split()), values[Field.COMMUNITY], esn)))


_ENDS = ((Field.FROM_LEFT, Field.TO_LEFT), (Field.FROM_RIGHT, Field.TO_RIGHT))


def _few(values: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(value or "blank" for value in values))
    others = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + f" and {others:,} more" if others > 0 else " and ".join(distinct)


def _counts(sources: Sequence[Source]) -> str:
    return " and ".join(counted(count, _NOUNS[source]) for source, count in Counter(sources).items())


def _which(records: Sequence[Picked]) -> str:
    if len(records) == 1:
        return f"the {_NOUNS[records[0].source]} {record_text(records[0].source, records[0].values)}"
    return f"{_counts([each.source for each in records])} on {_few([each.values[Field.STREET] for each in records])}"


def _to(edits: Sequence[Edit]) -> str:
    values: dict[str, list[str]] = {}
    for edit in edits:
        if edit.field:
            values.setdefault(field_title(edit.field), []).append(value_text(edit.field, edit.after))
    return ", ".join(f"{title} to {_few(after)}" for title, after in values.items())


def setting(records: Sequence[Picked], edits: Sequence[Edit]) -> str:
    changed = {(edit.source, edit.key) for edit in edits}
    return f"Change {_which([each for each in records if (each.source, each.key) in changed])}: {_to(edits)}"


def turning(snapshot: Snapshot, edits: Sequence[Edit]) -> str:
    records: list[Picked] = []
    for source in dict.fromkeys(edit.source for edit in edits):
        keys = texts(list(dict.fromkeys(edit.key for edit in edits if edit.source is source)))
        records += picked(snapshot, source, positions_in(keys, snapshot.keys(source)))
    return setting(records, edits)


def narrowed(action: str, records: Sequence[Picked]) -> str:
    return f"{action}, for {_counts([record.source for record in records])} only"


def inserting(row: Values) -> str:
    return f"Insert the MSAG row {record_text(Source.MSAG, row)}"


def splitting(row: Values, second: Values, changes: Sequence[Edit]) -> str:
    then = f", and change the second part's {_to(changes)}" if changes else ""
    return f"Split the MSAG row {record_text(Source.MSAG, row)} at {second[Field.LOW]}{then}"


def deleting(records: Sequence[Picked]) -> str:
    return f"Delete {_which(records)}"


def referring(records: Sequence[Picked]) -> str:
    return f"Look into {_which(records)}"


def asking_for(address: Values) -> str:
    """The telephone number is left out, since these words reach the state."""
    where = record_text(Source.ALI, address)
    return f"Add the missing ALI record at {where}" if where else "Add a missing ALI record"


def record_list(snapshot: Snapshot, records: Sequence[Picked]) -> list[str]:
    """Name each record, with its telephone number or its feature's ID."""
    lines = []
    for record in records:
        table = table_of(snapshot, record.source)
        known_as = next((table[name].iloc[record.row] for name in ("phone", "id") if name in table), "")
        noun = _NOUNS[record.source]
        lines.append(
            f"{noun[0].upper()}{noun[1:]} {known_as}".strip() + f": {record_text(record.source, record.values)}"
        )
    return short_ids(texts(lines)).tolist()


def entry_table(snapshot: Snapshot, county: County, entries: Sequence[Entry]) -> pd.DataFrame:
    """Return each record before and after, and whose order it goes into."""
    rows = [(_NOUNS[entry.source].removeprefix("address "), *_before_and_after(snapshot, entry)) for entry in entries]
    table = pd.DataFrame(rows, columns=["record", "now", "afterwards"], dtype="str")
    table.insert(1, "goes_to", "GIS editor")
    carriers = carriers_of(snapshot, county).of_records
    for source, known in carriers.items():
        if own := [at for at, entry in enumerate(entries) if entry.source is source]:
            table.loc[own, "goes_to"] = _carriers(snapshot, known, [entries[at] for at in own])
    return table


def _carriers(snapshot: Snapshot, known: pd.Series, entries: Sequence[Entry]) -> np.ndarray:
    """The entries are of one source. A row that is not in today's files goes where an order would put it."""
    source = entries[0].source
    rows = positions_in(texts([entry.key for entry in entries]), snapshot.keys(source))
    values = [entry.after[0] if entry.after else entry.before for entry in entries]
    places = {field.value: texts([each[field] for each in values]) for field in (Field.STREET, Field.COMMUNITY)}
    of_new = carriers_of_new(snapshot.extracts[source], known, pd.DataFrame(places))
    return np.where(rows >= 0, known.to_numpy()[rows], of_new)


def _before_and_after(snapshot: Snapshot, entry: Entry) -> tuple[str, str]:
    if entry.is_missing:
        return f"(no record of {entry.anchor})", "(referred to the carrier, to add it)"
    before = record_text(entry.source, entry.before) if entry.before else "(none)"
    if not entry.edits:
        return before, "(referred to the carrier)"
    drawn = [redrawn(snapshot, edit) for edit in entry.edits if edit.field and edit.field.is_position]
    if entry.before and len(entry.after) == 1:
        fields = [field for field in entry.changed if not field.is_position]
        unseen = _values_text(entry.before, [field for field in fields if not _is_in_record_text(entry.source, field)])
        changes = filter(None, [*drawn, _values_text(entry.after[0], fields)])
        return f"{before} ({unseen})" if unseen else before, ", ".join(changes)
    return before, "; ".join([*drawn, *(record_text(entry.source, part) for part in entry.after)]) or "(deleted)"


def _is_in_record_text(source: Source, field: Field) -> bool:
    if source is Source.ROADS:
        return field is Field.STREET or is_number(field)
    return not field.header and field is not Field.STATE


def _values_text(values: Values, fields: Sequence[Field]) -> str:
    """A stored cell is quoted, since its spaces may be what changes."""
    shown = {field: f"'{values[field]}'" if field.header else value_text(field, values[field]) for field in fields}
    return ", ".join(f"{field_title(field)} {value if values[field] else 'blank'}" for field, value in shown.items())


def rate_table(found: Consequences) -> pd.DataFrame:
    rows = [
        (
            COMPARISON_TITLES[name],
            len(found.recovered[name]),
            len(found.broken[name]),
            str(rate),
            str(found.after[name]),
        )
        for name, rate in found.before.items()
    ]
    return pd.DataFrame(rows, columns=["comparison", "recovers", "breaks", "without_it", "with_it"])


def harm_table(snapshot: Snapshot, found: Consequences) -> pd.DataFrame:
    """List the records that would be worse off."""
    groups = [(name.source, rows, f"would fail {COMPARISON_TITLES[name]}") for name, rows in found.broken.items()]
    groups.append((Source.ALI, found.stranded, "would no longer be MSAG-valid"))
    lines = [
        (line, what)
        for source, rows, what in groups
        if len(rows)
        for line in record_list(snapshot, picked(snapshot, source, np.asarray(rows[:_MOST_BROKEN])))
    ]
    lines += [(f"New {_new_record(each)}", _failing(each)) for each in found.new_failures[:_MOST_BROKEN]]
    return pd.DataFrame([*lines, *_overlap_lines(snapshot, found)], columns=["record", "harm"], dtype="str")


def _new_record(failure: NewFailure) -> str:
    source = failure.comparison.source
    return f"{_NOUNS[source]} {record_text(source, failure.values)}"


def _failing(failure: NewFailure) -> str:
    return f"would fail {COMPARISON_TITLES[failure.comparison]} ({RESULT_TITLES[failure.result].lower()})"


def _new_failure_warnings(failures: Sequence[NewFailure]) -> list[str]:
    if len(failures) > _MOST_NAMED:
        return [f"{_counts([each.comparison.source for each in failures])} that it makes would fail."]
    return [f"The new {_new_record(each)} {_failing(each)}." for each in failures]


def _overlap_lines(snapshot: Snapshot, found: Consequences) -> list[tuple[str, str]]:
    lines = []
    for source in (source for source, count in found.new_overlaps.items() if count):
        pairs = found.overlapping[source].head(_MOST_BROKEN)
        ones, others = (
            address_text(ranges.assign(suffix=""), snapshot.gis.hyphen_digits)
            for ranges in (pairs[SAID], pairs[[OTHER + name for name in SAID]].set_axis(SAID, axis=1))
        )
        noun = "MSAG row" if source is Source.MSAG else "Road side"
        lines += [(f"{noun}: {one}", f"would overlap {other}") for one, other in zip(ones, others, strict=True)]
    return lines


def warnings(found: Consequences) -> list[str]:
    broken = sum(map(len, found.broken.values()))
    overlaps = {
        "MSAG row": found.new_overlaps.get(Source.MSAG, 0),
        "road side": found.new_overlaps.get(Source.ROADS, 0),
    }
    sentences = {
        f"It would break {counted(broken, 'match', 'matches')}.": broken,
        f"{counted(len(found.stranded), 'ALI record')} would no longer be MSAG-valid.": len(found.stranded),
        **{f"{counted(count, f'more {noun}')} would overlap another.": count for noun, count in overlaps.items()},
        f"{counted(found.unapplied, 'edit')} cannot be made in these files, and would be left out.": found.unapplied,
    }
    return [*(sentence for sentence, count in sentences.items() if count), *_new_failure_warnings(found.new_failures)]
