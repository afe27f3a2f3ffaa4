"""Accepting and rejecting fixes, with those that they are tied to. Each decision is one step to undo."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.replacements import built_on, set_withdrawn
from app.project.store import Decision, Marks
from app.session.closing import set_closed
from app.session.fix_listing import UNDECIDED, FixListing
from app.window import dialogs
from app.window.edits import Edits, MarksByKey
from app.window.workspace import Workspace
from msag.fixes.chains import needed_by, resting_on
from msag.reports import fix_standing
from msag.reports.requests import left_open_text
from msag.reports.withdrawing import built_on_question
from msag.requests.sharing import carrying, other_halves
from parsing.columnar.frames import counted

_REASONS = [
    "These are two different streets",
    "The GIS is wrong, not the carrier",
    "The carrier is wrong, not the GIS",
    "It must be checked in the field",
]
_REASONS_TO_CLOSE = ["The carrier refused it", "It is no longer wanted", "It was done another way"]


class Decisions(QObject):
    said = Signal(str)

    def __init__(self, parent: QWidget, workspace: Workspace, edits: Edits) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._edits = edits

    def decide(self, numbers: list[int], decision: str) -> None:
        """Accept or reject fixes, or with a blank decision clear them."""
        if numbers and decision == Decision.ACCEPTED:
            self._accept(numbers)
        elif numbers:
            self._give_up(numbers, decision)

    def reject_with_reason(self, numbers: list[int]) -> None:
        used = self._workspace.session.project.marks(Marks.REJECTION_REASONS).values()
        own = FixListing(self._workspace.session).table["reason"].loc[numbers]
        suggestions = list(dict.fromkeys([*filter(None, own), *used, *_REASONS]))
        question = f"The reason for rejecting {fix_standing.fix_numbers(numbers)}:"
        if reason := dialogs.ask_text(self._parent, "Reject with a reason", question, suggestions):
            self._give_up(numbers, Decision.REJECTED, reason)

    def withdraw(self, numbers: list[int]) -> None:
        """Take back some of the coordinator's own changes, and with consent those that are built on them."""
        later = built_on(self._workspace.session.project, numbers)
        if later and not dialogs.confirm(self._parent, built_on_question(later)):
            return
        numbers = [*numbers, *(each.number for each in later)]

        def set_all(is_withdrawn: bool) -> None:
            for number in sorted(numbers, reverse=is_withdrawn):
                set_withdrawn(self._workspace.session.project, number, is_withdrawn)

        text = f"Withdrew {counted(len(numbers), 'change')}"
        self._edits.push_to_ledger(text, partial(set_all, True), partial(set_all, False))

    def close_requests(self, numbers: list[int]) -> None:
        ledger = self._workspace.session.ledger
        used = (each.asked.closed for each in ledger.requests)
        suggestions = list(dict.fromkeys([*_REASONS_TO_CLOSE, *filter(None, used)]))
        question = (
            "A closed request stays on the list. Reminders and projected rates no longer count it.\n"
            "Tell whoever has it: MSAG Sync sends nothing itself.\n"
            f"{left_open_text(other_halves(ledger, numbers), carrying(ledger, numbers))}"
            f"The reason for closing {counted(len(numbers), 'request')}:"
        )
        if reason := dialogs.ask_text(self._parent, "Close requests", question, suggestions):
            self._set_closed("Closed", dict.fromkeys(numbers, reason))

    def reopen_requests(self, numbers: list[int]) -> None:
        self._set_closed("Reopened", dict.fromkeys(numbers, ""))

    def _set_closed(self, verb: str, reasons: dict[int, str]) -> None:
        session = self._workspace.session
        asked = (each.asked for each in session.ledger.requests)
        before = {each.number: each.closed for each in asked if each.number in reasons}
        text = f"{verb} {counted(len(reasons), 'request')}"
        self._edits.push_to_ledger(text, partial(self._close, reasons), partial(self._close, before))

    def _close(self, reasons: Mapping[int, str]) -> None:
        session = self._workspace.session
        assert session.run
        set_closed(session.run, session.project, session.ledger, reasons)

    def _accept(self, numbers: list[int]) -> None:
        listing = FixListing(self._workspace.session)
        plan = listing.run.plan
        accepted = set(listing.decided(Decision.ACCEPTED))
        needed = [number for number in needed_by(plan.requirements, numbers) if number not in accepted]
        if needed:
            unsafe, rejected = set(needed).difference(plan.safe), set(listing.decided(Decision.REJECTED))
            question = fix_standing.needs_question(listing.table["action"], numbers, needed, unsafe, rejected)
            if not dialogs.confirm(self._parent, question):
                return
        keys = listing.keys_of([*numbers, *needed])
        self._record(Decision.ACCEPTED, dict.fromkeys(keys, Decision.ACCEPTED), reasons=dict.fromkeys(keys, ""))

    def _give_up(self, numbers: list[int], decision: str, reason: str = "") -> None:
        """Reject or clear some fixes. The accepted ones that rest on them are cleared."""
        listing = FixListing(self._workspace.session)
        accepted, rejected = (set(listing.decided(each)) for each in (Decision.ACCEPTED, Decision.REJECTED))
        resting = [number for number in resting_on(listing.run.plan.requirements, numbers) if number not in rejected]
        falling = [number for number in resting if number in accepted]
        question = fix_standing.falling_question(listing.table["action"], numbers, falling)
        if falling and not dialogs.confirm(self._parent, question):
            return
        keys = listing.keys_of(numbers)
        decisions = dict.fromkeys(listing.keys_of(falling), UNDECIDED) | dict.fromkeys(keys, decision)
        is_rejection = decision == Decision.REJECTED
        self._record(decision, decisions, reasons={} if is_rejection and not reason else dict.fromkeys(keys, reason))
        fallen = fix_standing.fallen_text(numbers, resting if is_rejection else falling)
        still_sent = fix_standing.still_sent_text(listing.covers[listing.covers.fix.isin([*numbers, *falling])])
        self.said.emit(f"{fallen} {still_sent}".strip())

    def _record(self, decision: str, decisions: MarksByKey, reasons: MarksByKey) -> None:
        after = {Marks.DECISIONS: decisions, Marks.REJECTION_REASONS: reasons}
        stored = {table: self._workspace.session.project.marks(table) for table in after}
        before = {table: {key: stored[table].get(key, "") for key in marks} for table, marks in after.items()}
        changed = [table for table in after if before[table] != after[table]]
        if changed:
            text = f"{(decision or 'cleared').capitalize()}: {counted(len(decisions), 'fix', 'fixes')}"
            self._edits.push(text, partial(self._store, changed, after), partial(self._store, changed, before))

    def _store(self, tables: list[Marks], marks: Mapping[Marks, MarksByKey]) -> None:
        for table in tables:
            self._workspace.session.project.set_marks(table, marks[table])
