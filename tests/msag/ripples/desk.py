"""A project's changes and requests, from month to month, without a project file."""

from msag.changes.applying import apply_edits
from msag.own.fitting import fitted
from msag.requests.items import edits_of
from msag.requests.ledger import Ledger, drafts_of
from msag.requests.sharing import as_recorded
from msag.ripples.stacking import on_top_of
from tests.msag.requests.months import DAY


def after(snapshot, items):
    """Return the files once some items are done, all of whose edits must apply."""
    applied = apply_edits(snapshot, edits_of(items))
    assert set(applied.effects.status) <= {"applied"}
    return applied.snapshot


class Desk:
    def __init__(self, today):
        self.today, self.changes, self.requests = today, [], []

    @property
    def ledger(self):
        return Ledger.of(self.today, self.changes, self.requests)

    def _keep(self, change):
        [draft] = drafts_of(self.today, [change], DAY)
        self.changes.append(draft._replace(number=len(self.changes) + 1))
        return change

    def ripple(self, build):
        return self._keep(on_top_of(self.today, self.ledger.chosen([]), build))

    def write(self, change):
        return self._keep(fitted(self.today, self.ledger.chosen([]), change))

    def send(self):
        """Return what the orders say."""
        drafts = drafts_of(self.today, as_recorded(self.ledger, self.ledger.unsent([])), DAY)
        first = len(self.requests)
        self.requests += [draft._replace(number=number) for number, draft in enumerate(drafts, first + 1)]
        self.changes = []
        return [each.ordered for each in self.ledger.requests[first:]]

    def forecast(self):
        return after(self.today, self.ledger.chosen([]))

    def carry_out(self, items):
        self.today = after(self.today, items)

    def standing(self):
        """Return each request's status, and the numbers of those that a reminder would have."""
        ledger = self.ledger
        return [str(each.status) for each in ledger.requests], [item.number for item in ledger.outstanding()]
