"""Finding, under any header, the columns whose values could be nothing else."""

from collections.abc import Callable

from parsing.recognition import values
from parsing.recognition.columns import Reason
from parsing.recognition.evidence import FITTING_SHARE, TELLING_SHARE, Evidence, Option
from parsing.recognition.roles import clue, is_of_another_address, rules_out
from parsing.recognition.values import TESTS
from resources import table

_CODES = table("columns")["codes"]
_INACTIVE = frozenset(status for status in table("records")["inactive_statuses"] if status.isalpha())
_FEW = 10  # distinct values


def _distinct(evidence: Evidence, header: str) -> set[str]:
    return {value for value, _ in evidence.contents.counts(header)}


def _is_transactions(evidence: Evidence, header: str) -> bool:
    """A, C and D could be units or classes too, so they need a word from the header."""
    codes = _distinct(evidence, header)
    if not codes <= set(_CODES["transactions"]) or evidence.contents.filled(header) < TELLING_SHARE:
        return False
    return bool(clue("function", header)) or not codes.isdisjoint(_CODES["sure_transactions"])


def _is_classes(evidence: Evidence, header: str) -> bool:
    is_spelled = evidence.contents.share(header, _CODES["classes"].__contains__) >= TELLING_SHARE
    is_coded = _distinct(evidence, header) <= set(_CODES["class_codes"]) and bool(clue("service", header))
    return is_spelled or is_coded


def _is_phones(evidence: Evidence, header: str) -> bool:
    column = [value for value in evidence.contents.values(header) if value]
    is_each_its_own = len(set(column)) >= TELLING_SHARE * len(column)
    return is_each_its_own and evidence.contents.share(header, TESTS["phone"]) >= TELLING_SHARE


def _is_states(evidence: Evidence, header: str) -> bool:
    is_filled = evidence.contents.filled(header) >= TELLING_SHARE
    could_be_parts = any(evidence.contents.share(header, test) == 1 for test in (values.is_type, values.is_direction))
    return is_filled and not could_be_parts and evidence.contents.share(header, values.is_state) >= TELLING_SHARE


def _is_statuses(evidence: Evidence, header: str) -> bool:
    statuses = _distinct(evidence, header)
    is_in_use = not statuses.isdisjoint(_CODES["active_statuses"])
    return len(statuses) <= _FEW and is_in_use and not statuses.isdisjoint(_INACTIVE)


def _is_units(evidence: Evidence, header: str) -> bool:
    """A bare letter or number could be anything, so it needs a word from the header."""
    share = evidence.contents.share
    is_hinted = bool(clue("unit", header)) and share(header, values.is_unit) >= TELLING_SHARE
    return is_hinted or share(header, values.is_designated_unit) >= FITTING_SHARE


_TELLS: dict[str, Callable[[Evidence, str], bool]] = {
    "function": _is_transactions,
    "service": _is_classes,
    "phone": _is_phones,
    "state": _is_states,
    "status": _is_statuses,
    "unit": _is_units,
}


def choose_codes(evidence: Evidence) -> None:
    for role, tells in _TELLS.items():
        if evidence.wants(role):
            own = [each for each in evidence.free() if not (is_of_another_address(each) or rules_out(role, each))]
            options = [Option(clue(role, header), header, Reason.CONTENTS) for header in own if tells(evidence, header)]
            evidence.settle(role, options if role == "function" else sorted(options, reverse=True)[:1])
