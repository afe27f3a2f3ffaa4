"""NENA fixed-width records, by layouts that are data."""

import codecs
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from parsing.addresses import vocabulary as v
from parsing.columnar.frames import counted, texts
from parsing.errors import MAX_FIELD_LENGTH, InputError, Remedy, require_file
from parsing.recognition.roles import role_label, roles_of
from parsing.tables.grid import Table
from resources import table

_RANGE_END = r"((0*[A-Z]|0*[NSEW]\d{1,4} ?[NSEW]|\d+[NSEW-])? ?\d+[A-Z]?)?"
# What a field must look like. If too many records disagree, the layout is not the file's.
_EXPECTED = {
    "function": r"[A-Z]?",
    "npa": r"\d{3}",
    "phone": r"\d{7}|\d{10}",
    "number": r"([A-Z]{0,2}[ -]?\d.{0,9})?",
    "low": _RANGE_END,
    "high": _RANGE_END,
    "pre_dir": r"[NS]?[EW]?",
    "post_dir": r"[NS]?[EW]?",
    "street": r".+",
    "community": r"([A-Z].*)?",
    "state": "|".join(["", *sorted(v.STATE_CODES)]),
    "parity": r"[OEB]?",
    "esn": r"\d*",
}
_AGREEING_SHARE = 0.8
_CODES = ("type_of_service", "exchange", "company_id", "zip")  # never compared, but kept for the corrected copy
_ANCHORS = ("phone", "low", "high")  # filled in nearly every record, so they show where the columns lie
_ALI_START = re.compile(rb"[A-Z]\d{10}[^,\t|;]*   ")  # a function code and a telephone number, then padding


@dataclass(frozen=True)
class Layout:
    """Where each role stands in a record. Columns count from 1 and include both ends."""

    kind: str
    title: str
    length: int
    fields: dict[str, tuple[int, int]]
    count: tuple[int, int] | None = None
    """Where the trailer gives the number of records."""


def load_layouts(path: Path | None = None) -> dict[str, Layout]:
    """Return the layouts by kind: NENA's, with those described in ``path`` in their place."""
    entries = dict(table("layouts"))
    try:
        if path:
            require_file(path)
            entries |= tomllib.loads(path.read_text(encoding="utf-8-sig"))
        return {kind: _layout(kind, entry) for kind, entry in entries.items()}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path} is not a usable layout ({error}). It needs [ali] or [msag] with a length, and fields "
            "such as street = [28, 87]."
        ) from error


def _layout(kind: str, entry: dict[str, Any]) -> Layout:
    length = int(entry["length"])
    fields = {role: (int(first), int(last)) for role, (first, last) in entry["fields"].items()}
    for role, (first, last) in fields.items():
        if role not in (*roles_of(kind), *_CODES) or not 1 <= first <= last <= length <= MAX_FIELD_LENGTH:
            raise ValueError(f"{kind}.{role} is not a known role inside the record")
    count = (int(entry["count"][0]), int(entry["count"][1])) if "count" in entry else None
    return Layout(kind, entry.get("title", f"{kind.upper()} layout"), length, fields, count)


def is_fixed_width(data: bytes, layouts: dict[str, Layout]) -> bool:
    """Say whether a file is framed by UHL, or has no separators and lines of a layout's length or shape."""
    head = data[:20_000].removeprefix(codecs.BOM_UTF8).lstrip(b"\r\n")
    lines = head.splitlines()[:10]
    if head.startswith(b"UHL") or not lines:
        return bool(lines)
    if _has_separators(lines):
        return False
    if _ALI_START.match(lines[0]) or any(_is_trimmed_record(lines[0], each) for each in layouts.values()):
        return True
    unbroken = len(lines) == 1 and b"    " in head
    return any(len(lines[0]) == each.length or (unbroken and len(data) >= 2 * each.length) for each in layouts.values())


def _has_separators(lines: list[bytes]) -> bool:
    """One subscriber's name may have several commas."""
    counts = [max(map(line.count, b",\t|;")) for line in lines]
    return sum(count > 2 for count in counts) * 2 > len(lines) or (counts[0] > 2 and not _ALI_START.match(lines[0]))


def _is_trimmed_record(line: bytes, layout: Layout) -> bool:
    cells = {role: _decode(line[first - 1 : last]).upper() for role, (first, last) in layout.fields.items()}
    anchors = [cells[role] for role in _ANCHORS if role in cells] or [cells.get("number", "")]
    fits = all(re.fullmatch(_EXPECTED.get(role, ".*"), cell) for role, cell in cells.items())
    return fits and all(anchors) and b"  " in line and len(line.rstrip()) <= layout.length


def read_fixed_width(path: Path, data: bytes, kind: str, layouts: dict[str, Layout]) -> Table:
    """Read by the layout for ``kind``, or by another if that is what the file holds."""
    data = _one_byte_letters(data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a"), layouts)
    failures = []
    for layout in sorted(layouts.values(), key=lambda each: each.kind != kind):
        try:
            return _read(path, data, layout)
        except InputError as failure:
            failures.append(failure)
    raise failures[0]


def _one_byte_letters(data: bytes, layouts: dict[str, Layout]) -> bytes:
    """An editor that saves accents as UTF-8 lengthens their records; put the columns back."""
    if data.isascii():
        return data
    try:
        narrow = data.decode().encode("cp1252", errors="replace")
    except UnicodeDecodeError:
        return data
    lengths = {len(line) for line in data.splitlines()}
    aligned = any(
        lengths <= {each.length} or (len(lengths) == 1 and len(data) % each.length == 0) for each in layouts.values()
    )
    return data if aligned else narrow


def _block(path: Path, data: bytes, layout: Layout) -> tuple[np.ndarray, dict[int, str]]:
    """Return the records as rows of bytes, and the faults of those with the wrong length."""
    block = _regular_block(data, layout.length)
    if block is not None:
        return block, {}
    size = layout.length
    lines = data.rstrip(b"\r\n").splitlines()
    if len(lines) == 1:
        lines = [lines[0][at : at + size] for at in range(0, len(lines[0]), size)]
    faults = _length_faults(path, lines, layout)
    padded = b"".join((b"" if at in faults else line[:size]).ljust(size) for at, line in enumerate(lines, 1))
    return np.frombuffer(padded, np.uint8).reshape(-1, size), faults


def _regular_block(data: bytes, size: int) -> np.ndarray | None:
    """View the file as rows without copying it, if every record has the right length and the same line end."""
    for end in (b"\r\n", b"\n", b""):
        stride = size + len(end)
        count, left_over = divmod(len(data), stride)
        if data[size:stride] == end and not left_over and data.count(b"\n") == (count if end else 0):
            block = np.frombuffer(data, np.uint8).reshape(-1, stride)
            if not end or (block[:, -1] == ord("\n")).all():
                return block[:, :size]
    return None


def _length_faults(path: Path, lines: list[bytes], layout: Layout) -> dict[int, str]:
    """Return the faults by line. Refuse a file that has too many, or whose last record is incomplete."""
    size = layout.length
    records = _record_lengths(lines)
    odd = {at: length for at, length in records.items() if length != size}
    if len(odd) > len(records) / 2:  # some transfers strip the spaces that end each line
        odd = {at: length for at, length in odd.items() if len(lines[at - 1].rstrip()) > size}
    elif odd.get(len(lines), size) < size:
        raise _cut_short(path)
    if len(odd) > max(1, len(records) * (1 - _AGREEING_SHARE)):
        raise _misfit(path, layout, f"its records are not {size} characters long")
    return {at: f"The record has {length} characters where the layout has {size}." for at, length in odd.items()}


def _record_lengths(lines: list[bytes]) -> dict[int, int]:
    return {at: len(line) for at, line in enumerate(lines, 1) if line.strip() and line[:3] not in (b"UHL", b"UTL")}


def _read(path: Path, data: bytes, layout: Layout) -> Table:
    block, faults = _block(path, data, layout)
    starts = cut_field(block[:, :3])
    if (starts == "UHL").sum() > (starts == "UTL").sum():
        raise _cut_short(path)
    records = np.flatnonzero(~starts.isin(["UHL", "UTL"]))
    cells = pd.DataFrame({role: cut_field(block[records, a - 1 : b]) for role, (a, b) in layout.fields.items()})
    _refuse_misfit(path, cells, layout)
    for role in cells.columns.intersection(["number", "low", "high"]):  # 00000N4120 is not 0 with a suffix
        cells[role] = cells[role].str.replace(r"^0+([A-Za-z]{1,2}\d|\d{1,3}-\d|[1-9]\d?[NSEW]\d{3})", r"\1", regex=True)
    read = Table(path, f"fixed width, {layout.title}", cells, records + 1, faults, roles_known=True)
    if layout.kind == "ali":
        read.notes.append("Only the layout's fields were read, which leaves out subscriber names and comments.")
    if layout.count:
        first, last = layout.count
        _check_count(read, cut_field(block[np.flatnonzero(starts == "UTL"), first - 1 : last]))
    return read


def _refuse_misfit(path: Path, cells: pd.DataFrame, layout: Layout) -> None:
    sample = cells.iloc[:: len(cells) // 5000 + 1]
    sample = sample[(sample != "").any(axis=1)]
    for role, (first, last) in layout.fields.items():
        wrong = (~sample[role].str.upper().str.fullmatch(_EXPECTED.get(role, ".*"))).sum()
        if wrong > max(len(sample) > 2, len(sample) * (1 - _AGREEING_SHARE)):
            raise _misfit(path, layout, f"columns {first}-{last} do not hold the {role_label(role).lower()}")


def _check_count(read: Table, counts: pd.Series) -> None:
    """Compare the records with what the trailers count. Files that were joined have a trailer each."""
    if counts.empty or not counts.str.fullmatch("[0-9]+").all():
        return
    promised = sum(map(int, counts))
    found = int((read.cells != "").any(axis=1).sum()) + len(read.faults)
    disagreement = f"trailer counts {counted(promised, 'record')}, but the file has {found:,}"
    if promised > found:
        raise InputError(
            f"In {read.path.name}, the {disagreement}, so some were lost. Get the file again or, if they were "
            "removed on purpose, delete its UHL and UTL lines."
        )
    if 0 < promised < found:
        read.notes.append(f"The {disagreement}. All were read.")


def cut_field(block: np.ndarray) -> pd.Series:
    """Decode one field from rows of bytes."""
    if not block.size:
        return texts([""] * len(block))
    buffer = pa.py_buffer(np.ascontiguousarray(block))
    distinct = pa.Array.from_buffers(pa.binary(block.shape[1]), len(block), [None, buffer]).dictionary_encode()
    return texts(pa.array(map(_decode, distinct.dictionary.to_pylist()), pa.large_string()).take(distinct.indices))


def _decode(value: bytes) -> str:
    value = value.strip(b" \0")
    try:
        return value.decode()
    except UnicodeDecodeError:
        return value.decode("cp1252", errors="replace")


def _cut_short(path: Path) -> InputError:
    return InputError(f"{path.name} stops before its UTL trailer record, so it was cut short. Get the file again.")


def _misfit(path: Path, layout: Layout, why: str) -> InputError:
    return InputError(
        f"{path.name} does not fit the {layout.title} layout: {why}. Ask the carrier for a CSV or for its record "
        "layout, which "
        + Remedy("--layout can describe.", window="a layout file, added with the others, can describe.")
    )
