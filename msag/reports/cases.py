"""Cases in words: ``cases.csv``, the report's sheet and the window's page."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

import pandas as pd

from msag.cases.tables import CaseRecords, InTheAli
from msag.cases.working import Cases, has_address
from msag.compare.snapshot import Snapshot
from msag.compare.terms import UNCOMPARED, Problem, Result, Source
from msag.diagnosis.causes import Owner
from msag.reports.causes import cause_title
from msag.reports.failures import explanations
from msag.reports.values import address_text
from msag.reports.wording import RESULT_TITLES, heading
from msag.run import Run
from msag.writing.workbook import Workbook
from parsing.columnar.frames import choose, constant, counted, per_value, phrase, pick, texts

SHEET = "Cases"
RESULT_COLUMNS = (Source.ROADS, Source.POINTS, Source.MSAG)
_CUT = "Words of its address that could be a name were left out: check the row in the list itself."
_NONE_THERE = "No ALI record has the address as the list writes it."
_SAID = ["cause", "explanation", "suggestion", "owner", "candidates"]


class Status(StrEnum):
    OPEN = "open"
    CLOSED = "closed"


class CaseCause(StrEnum):
    """What is found of a case, besides the faults that an ALI record can have."""

    NOTHING_LISTED = "nothing_listed"
    NO_ALI = "no_ali"
    NOT_IN_MSAG = "not_in_msag"
    NO_RECORD = "no_record"
    NO_RECORD_THERE = "no_record_there"
    ALI_DIFFERS = "ali_differs"
    ALI_CORRECTED = "ali_corrected"
    NO_FAULT = "no_fault"


class _Words(NamedTuple):
    title: str
    explanation: str
    suggestion: str
    owner: str


_WORDS: Mapping[str, _Words] = {
    CaseCause.NOTHING_LISTED: _Words(
        "Nothing to look up",
        "The row has no readable telephone number or address.",
        "Look at this row in the list itself",
        Owner.REVIEW,
    ),
    CaseCause.NO_ALI: _Words(
        "No ALI to look in", "The list gives only a telephone number.", "Add the carrier's ALI extract", Owner.REVIEW
    ),
    CaseCause.NOT_IN_MSAG: _Words(
        "Not in the MSAG",
        "The GIS has this address, but no MSAG row holds it, so the carrier cannot load a record there.",
        "Have an MSAG row added or corrected",
        Owner.CARRIER,
    ),
    CaseCause.NO_RECORD: _Words(
        "No ALI record",
        "None of these extracts has this telephone number. It may belong to a carrier whose extract is not here.",
        "Have the number's carrier add its record",
        Owner.CARRIER,
    ),
    CaseCause.NO_RECORD_THERE: _Words(
        "No ALI record at the address",
        "The address is valid, and no record in these extracts has it.",
        "Find the telephone number that called, and ask its carrier",
        Owner.REVIEW,
    ),
    CaseCause.ALI_DIFFERS: _Words(
        "ALI has another address",
        "The list's address is valid, and the ALI has another for this number.",
        "Confirm which is right; if it is the list's, have the carrier correct the record",
        Owner.REVIEW,
    ),
    CaseCause.ALI_CORRECTED: _Words(
        "Already right in the ALI",
        "The list misspells the street. The ALI has the same address as the GIS spells it.",
        "Close the case, if the spelling was all that was reported",
        Owner.REVIEW,
    ),
    CaseCause.NO_FAULT: _Words(
        "No fault found", "Today's files agree on this address. It may have been corrected since.", "", Owner.REVIEW
    ),
}


def case_cause_title(cause: str) -> str:
    return _WORDS[cause].title if cause in _WORDS else cause_title(cause)


def result_title(result: str) -> str:
    return RESULT_TITLES.get(result, "")


def case_table(run: Run) -> pd.DataFrame:
    """Return ``cases.csv``: every row of the lists, in input order."""
    assert run.cases
    cases = run.cases.records
    snapshot = run.snapshot
    notes = texts(cases.key.map(run.closed_cases).astype("str"))
    results = {
        layer: outcome.results.result.where(has_address(cases), "") for layer, outcome in run.cases.outcomes.items()
    }
    results[Source.MSAG] = cases.msag
    diagnosis = _diagnosis(run.cases, snapshot)
    columns = {
        "row": cases.index.to_series() + 1,
        "status": choose(cases.index, {Status.CLOSED: notes != ""}, Status.OPEN),
        "reference": cases.reference,
        "reported": cases.reported,
        "phone": cases.phone,
        "address": address_text(cases, snapshot.gis.hyphen_digits).where(cases.is_listed, ""),
        "ali_now": _ali_now(snapshot, cases),
        **{str(layer): results.get(layer, constant("", cases.index)) for layer in RESULT_COLUMNS},
        **{name: diagnosis[name] for name in _SAID},
        "note": notes,
        "in_ali": cases.in_ali,
        "file": cases.file,
        "line": cases.line,
        "case": cases.key,
    }
    return pd.DataFrame(columns)


def _ali_now(snapshot: Snapshot, cases: CaseRecords) -> pd.Series:
    if not snapshot.has(Source.ALI):
        return constant("", cases.index)
    theirs = pick(snapshot.extracts[Source.ALI].records, cases.ali_record, cases.index)
    address = address_text(theirs, snapshot.gis.hyphen_digits).replace("", "A record with no address")
    records = per_value(cases.ali_count, lambda count: counted(count, "record"))
    several = ("(one of " + records + " with this number)").where(cases.ali_count > 1, "")
    others = choose(
        cases.index,
        {
            "No record of this number": cases.in_ali == InTheAli.ABSENT,
            "No record at this address": cases.in_ali == InTheAli.NONE_AT_THE_ADDRESS,
        },
    )
    others = others.mask(cases.in_ali == InTheAli.AT_THE_ADDRESS, records + " at this address")
    return phrase(address, several).where(cases.ali_record >= 0, others)


def _diagnosis(worked: Cases, snapshot: Snapshot) -> pd.DataFrame:
    """A fault against the roads comes first, then what the carrier's files lack, and last a fault of the points."""
    cases = worked.records
    said = _beyond_the_gis(cases, snapshot)
    is_diagnosed = has_address(cases) | (cases.problem == Problem.UNREADABLE)
    is_explained = ~said["cause"].isin([CaseCause.NO_FAULT, CaseCause.NO_RECORD_THERE])
    for layer, outcome in reversed(list(worked.outcomes.items())):
        is_secondary = layer is Source.POINTS and Source.ROADS in worked.outcomes
        failures = outcome.failures[(is_diagnosed & ~(is_explained & is_secondary))[outcome.failures.index]]
        is_listed = cases.is_listed[failures.index]
        for noun, own in (("list", failures[is_listed]), ("ALI", failures[~is_listed])):
            said.loc[own.index] = explanations(outcome, own, noun)[_SAID]
    said.loc[cases.is_corrected] = _worded(constant(CaseCause.ALI_CORRECTED, cases.index[cases.is_corrected]))
    said = _without_a_record(said, cases)
    is_the_carriers = cases.in_ali.isin([InTheAli.SAME, InTheAli.FOUND]) | said["cause"].isin(list(CaseCause))
    is_unproved = (said["owner"] == Owner.CARRIER) & ~is_the_carriers  # a slip in the list is not the carrier's
    return said.assign(
        owner=said["owner"].mask(is_unproved, Owner.REVIEW),
        explanation=phrase(said["explanation"], choose(cases.index, {_CUT: cases.is_cut})),
    )


def _without_a_record(said: pd.DataFrame, cases: CaseRecords) -> pd.DataFrame:
    """That the ALI lacks a number is the cause. What is wrong with its address must be settled before it is added."""
    words = _WORDS[CaseCause.NO_RECORD]
    own = said[(cases.in_ali == InTheAli.ABSENT) & (said["cause"] != CaseCause.NO_RECORD)]
    first = ("Settle the address first: " + own["suggestion"]).where(
        own["suggestion"] != "", "Settle the address first"
    )
    said = said.copy()
    said.loc[own.index] = own.assign(
        cause=CaseCause.NO_RECORD.value,
        explanation=words.explanation + " " + own["explanation"],
        suggestion=first.str.rstrip(".") + ". Then have the number's carrier add its record",
    )
    is_unknown = (cases.in_ali == InTheAli.NONE_AT_THE_ADDRESS) & (said["cause"] != CaseCause.NO_RECORD_THERE)
    return said.assign(explanation=phrase(choose(cases.index, {_NONE_THERE: is_unknown}), said["explanation"]))


def _beyond_the_gis(cases: CaseRecords, snapshot: Snapshot) -> pd.DataFrame:
    causes = {
        CaseCause.NOTHING_LISTED: ~cases.is_listed & (cases.phone == ""),
        CaseCause.NO_ALI: ~cases.is_listed & (not snapshot.has(Source.ALI)),
        CaseCause.NOT_IN_MSAG: ~cases.msag.isin(["", Result.MATCH, *UNCOMPARED]),
        CaseCause.NO_RECORD: cases.in_ali == InTheAli.ABSENT,
        CaseCause.NO_RECORD_THERE: cases.in_ali == InTheAli.NONE_AT_THE_ADDRESS,
        CaseCause.ALI_DIFFERS: cases.in_ali == InTheAli.DIFFERS,
    }
    return _worded(choose(cases.index, causes, CaseCause.NO_FAULT))


def _worded(cause: pd.Series) -> pd.DataFrame:
    words = pd.DataFrame(_WORDS.values(), list(map(str, _WORDS)), dtype="str").loc[cause].set_axis(cause.index)
    return words.assign(cause=cause, candidates=constant("", cause.index))[_SAID]


def cases_sentence(run: Run) -> str:
    assert run.cases
    keys = run.cases.records.key
    closed = int(keys.isin(list(run.closed_cases)).sum())
    return (
        f"{counted(len(keys), 'case')}: {len(keys) - closed:,} open, {closed:,} closed. Cases never change the rates."
    )


def case_list(run: Run) -> pd.DataFrame:
    """Return the cases as people read them."""
    table = case_table(run).drop(columns=["in_ali", "case"])
    titled = {str(layer): per_value(table[layer], result_title) for layer in RESULT_COLUMNS}
    return table.assign(cause=per_value(table["cause"], case_cause_title), **titled)


def add_cases(book: Workbook, run: Run) -> None:
    if run.cases:
        book.add_table(SHEET, case_list(run).rename(columns=heading))
