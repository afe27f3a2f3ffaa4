"""The rates that a choice of fixes, own changes and requests would give, worked out once."""

from collections.abc import Mapping, Sequence

from app.session import sending
from msag.compare.rates import Rate
from msag.compare.terms import Comparison
from msag.requests.ledger import Ledger
from msag.run import Run


class Projection:
    """It holds all that it needs and never reads the project, so any thread may work it out."""

    def __init__(self, run: Run, ledger: Ledger, fixes: Sequence[int]) -> None:
        self._run = run
        self._ledger = ledger
        self._fixes = list(fixes)
        self._rates: Mapping[Comparison, Rate] | None = None

    def is_of(self, run: Run, ledger: Ledger, fixes: Sequence[int]) -> bool:
        """A rejection gives a run another path, and leaves its outcomes and so its projections as they were."""
        return run.outcomes is self._run.outcomes and ledger is self._ledger and list(fixes) == self._fixes

    @property
    def is_at_hand(self) -> bool:
        """Whether `rates` will answer without comparing again."""
        return self._rates is not None or not self._ledger.chosen([])

    def rates(self) -> dict[Comparison, Rate]:
        if self._rates is None:
            self._rates = sending.projected(self._run, self._ledger, self._fixes)
        return dict(self._rates)
