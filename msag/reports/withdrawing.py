"""What is said when a change that others are built on is to be withdrawn."""

from collections.abc import Sequence

from msag.requests.ledger import Asked

_MOST_LISTED = 12


def _listed(later: Sequence[Asked]) -> str:
    lines = [f"{each.number}. {each.action}" for each in later[:_MOST_LISTED]]
    rest = len(later) - len(lines)
    return "\n".join([*lines, f"and {rest:,} more"] if rest else lines)


def _these(later: Sequence[Asked]) -> str:
    return "This change of yours" if len(later) == 1 else "These changes of yours"


def built_on_question(later: Sequence[Asked]) -> str:
    them = "it" if len(later) == 1 else "them"
    return (
        f"{_these(later)} cannot stand without what you are withdrawing:\n\n{_listed(later)}\n\n"
        f"Withdraw {them} too? You can make {them} again."
    )


def refusal(change: int, later: Sequence[Asked]) -> str:
    order = ", then ".join(str(each.number) for each in reversed(later))
    return f"{_these(later)} cannot stand without change {change}:\n{_listed(later)}\nWithdraw {order} first."
