"""The one box's questions, answered from a session's results."""

from typing import NamedTuple

from app.project.store import Marks
from app.session.session import Results, Session
from msag.compare.terms import Result, Source
from msag.inquiry.directory import Directory
from msag.inquiry.pending import Pending
from msag.inquiry.readings import House, Inquiry, Reading
from msag.inquiry.rows import house_of
from msag.inquiry.validity import Cure, cure_for, tested
from msag.reports.inquiry.cures import NO_CURE, NO_MSAG, asked_text, fix_text, validity_text
from msag.reports.inquiry.sheets import Sheet, Sheets
from msag.requests.items import Origin


class Validity(NamedTuple):
    house: House
    acceptance: str = ""
    refusal: str = ""
    """One of the two is blank."""
    cure: Cure | None = None
    remedy: str = ""
    """Blank if nothing was compared, since then no change can be written."""


def pending_in(session: Session) -> Pending:
    assert session.results
    gis = session.results.snapshot.gis
    return Pending(gis, session.ledger, () if gis.points else session.project.requests.numbering())


class Inquiries:
    """It serves one snapshot, whose names and IDs it files once."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.snapshot = self._results.snapshot
        self._directory = Directory(self.snapshot, self._results.geocoder)

    @property
    def _results(self) -> Results:
        assert self._session.results
        return self._session.results

    def ask(self, text: str) -> Inquiry:
        return self._directory.ask(text, self._session.ledger, pending_in(self._session))

    def sheet(self, reading: Reading) -> Sheet:
        results = self._results
        tables = {name: records.table for name, records in results.records.items()}
        return Sheets(self.snapshot, results.geocoder, results.run, tables, pending_in(self._session)).of(reading)

    def validity(self, reading: Reading) -> Validity | None:
        house = house_of(self.snapshot, reading)
        if not house:
            return None
        if not self.snapshot.has(Source.MSAG):
            return Validity(house, acceptance=NO_MSAG)
        result, row = tested(self.snapshot, house)
        sentence = validity_text(self.snapshot, house, result, row)
        if result is Result.MATCH:
            return Validity(house, acceptance=sentence)
        run = self._results.run
        cure = cure_for(run, self._session.ledger, house) if run else None
        return Validity(house, refusal=sentence, cure=cure, remedy=self._remedy(cure) if run else "")

    def _remedy(self, cure: Cure | None) -> str:
        if not cure:
            return NO_CURE
        if cure.origin is Origin.FIX:
            fix = self._results.fixes.loc[[cure.number]].iloc[0]
            decision = self._session.project.marks(Marks.DECISIONS).get(fix["key"], "")
            return fix_text(cure.number, fix["action"], decision or fix["confidence"])
        ledger = self._session.ledger
        among = ledger.requests if cure.origin is Origin.REQUEST else ledger.changes
        return asked_text(next(each for each in among if each.asked.number == cure.number))
