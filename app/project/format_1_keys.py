"""The keys under which format-1 projects stored records and fixes.

Frozen. A fix was known by a hash of its sentence, so this has its own copy of the released words, and must never use
`msag.reports`.
"""

import hashlib
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

import pandas as pd

from app.project.format_1_ids import released_ids
from msag.outcome import Outcome
from msag.run import Run
from parsing.columnar.frames import constant, joined, per_value, pick, texts

_CONTENT = {
    "ali": ["phone", "number", "suffix", "street", "community", "esn"],
    "msag": ["street", "low", "high", "parity", "community", "esn"],
    "points": ["number", "suffix", "unit", "street", "community", "esn"],
}
_Fix = Mapping[Hashable, Any]


def record_keys(outcome: Outcome) -> pd.DataFrame:
    """Return each failure's ``old`` key and its ``new`` one. Records that say the same shared an old key."""
    records = outcome.records.loc[outcome.keys.index]
    as_now = _keyed(outcome, records)
    as_released = pd.concat(_keyed(outcome, reading) for reading in _released_readings(outcome, records))
    return pd.concat([as_now, as_released[~as_released["old"].isin(as_now["old"])]]).drop_duplicates()


def _keyed(outcome: Outcome, records: pd.DataFrame) -> pd.DataFrame:
    columns = [records[name] for name in _CONTENT[outcome.comparison.source]]
    contents = joined([constant(outcome.comparison, records.index), *columns], "|")
    return pd.DataFrame({"old": per_value(contents, _hash), "new": outcome.keys.loc[records.index]})


def _released_readings(outcome: Outcome, records: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the records that the release may have read otherwise, as it read them."""
    prefixed = records[records["prefix"] != ""]
    yield prefixed.assign(number=-1, low=-1, high=-1, suffix="")
    if outcome.comparison.source == "msag":
        return
    hyphenated = prefixed[prefixed["prefix"].str.fullmatch("[0-9]+-")]
    after_hyphen = texts(hyphenated["number"]).str.zfill(outcome.snapshot.gis.hyphen_digits) + hyphenated["suffix"]
    yield hyphenated.assign(number=hyphenated["prefix"].str.rstrip("-"), suffix=after_hyphen)
    if outcome.comparison.source == "points":
        yield records[records["unit"] != ""].assign(unit="")  # under a header that it did not know
    else:
        rounded = records[records["phone"].str.contains("E")]
        yield rounded.assign(phone=per_value(rounded["phone"], lambda phone: str(int(float(phone)))))


def fix_keys(run: Run) -> pd.DataFrame:
    """Return the ``old`` and ``new`` key of each fix of a kind that format 1 had."""
    fixes = run.plan.fixes[run.plan.fixes.kind.isin(list(_SENTENCES))]
    gis = run.snapshot.gis
    sides = pick(gis.sides[["id", "hand", "segment"]], fixes.side, fixes.index)
    if gis.roads:
        sides["id"] = pick(released_ids(gis, "roads").to_frame("id"), sides.pop("segment"), fixes.index)["id"]
    sentences = [_SENTENCES[fix["kind"]](fix) for fix in fixes.join(sides[["id", "hand"]]).to_dict("records")]
    return pd.DataFrame({"old": texts([_hash(sentence) for sentence in sentences], fixes.index), "new": fixes.key})


def _hash(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=8).hexdigest()


def _range(low: int, high: int, parity: int) -> str:
    return str(low) if low == high else f"{low}-{high}" + {1: " odd", 2: " even"}.get(parity, "")


def _zone(fix: _Fix, community: str, esn: str) -> str:
    parts = (
        community if fix["community"] != fix["new_community"] else "",
        f"ESN {esn.zfill(3)}" if esn and fix["esn"] != fix["new_esn"] else "",
    )
    return ", ".join(filter(None, parts)) or "blank"


def _zones(fix: _Fix) -> str:
    return f"from {_zone(fix, fix['community'], fix['esn'])} to {_zone(fix, fix['new_community'], fix['new_esn'])}"


def _in_community(fix: _Fix) -> str:
    return f" in {fix['community']}" if fix["community"] else ""


def _rename(fix: _Fix) -> str:
    if fix["suffix"]:
        return f"Move the {fix['suffix']} of {fix['street']} to the house number's suffix"
    return f"Rename {fix['street']} to {fix['new_street']}"


def _extend(fix: _Fix) -> str:
    segment = f"{fix['street']} ({fix['id']})"
    if fix["end"] == "both":
        new = _range(fix["new_low"], fix["new_high"], fix["new_parity"])
        return f"Give the {fix['hand']} side of {segment} the range {new}"
    reach = f"up to {fix['new_high']}" if fix["end"] == "high" else f"down to {fix['new_low']}"
    return f"Extend the {fix['hand']} range of {segment} {reach}"


def _trim(fix: _Fix) -> str:
    old = _range(fix["low"], fix["high"], fix["parity"])
    new = _range(fix["new_low"], fix["new_high"], fix["parity"])
    return f"Change the MSAG range of {fix['street']} from {old} to {new}{_in_community(fix)}"


def _add_point(fix: _Fix) -> str:
    address = " ".join(filter(None, (str(fix["number"]), fix["suffix"], fix["street"])))
    return "Add an address point at " + ", ".join(filter(None, (address, fix["community"])))


_SENTENCES: dict[str, Callable[[_Fix], str]] = {
    "rename_street": _rename,
    "rename_points": lambda fix: f"{_rename(fix)} in the address points",
    "rename_road": lambda fix: f"Rename the road {fix['street']} to {fix['new_street']}{_in_community(fix)}",
    "rezone_records": lambda fix: f"Change {fix['street']} {_zones(fix)}",
    "rezone_points": lambda fix: f"Change {fix['street']} {_zones(fix)} in the address points",
    "rezone_side": lambda fix: f"Change the {fix['hand']} side of {fix['street']} ({fix['id']}) {_zones(fix)}",
    "extend_range": _extend,
    "swap_sides": lambda fix: f"Swap the left and right ranges of {fix['street']} ({fix['id']})",
    "correct_parity": lambda fix: f"Make the parity fields of {fix['street']} ({fix['id']}) agree with its ranges",
    "trim_msag": _trim,
    "add_point": _add_point,
}
