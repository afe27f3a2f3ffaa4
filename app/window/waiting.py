"""Saying which accepted fixes are left out, on the Fixes page and with the exports alike."""

from app.session.session import Waiting

_MOST_NAMED = 5


def _subject(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"fix {numbers[0]} is"
    named = ", ".join(map(str, numbers[:_MOST_NAMED]))
    more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
    return f"fixes {named}{more} are"


def waiting_text(waiting: Waiting) -> str:
    """Blank if no fix is left out."""
    if not waiting.fixes:
        return ""
    return f"{_subject(waiting.fixes).capitalize()} left out until {_subject(waiting.needed)} accepted too."
