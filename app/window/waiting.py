"""Saying which accepted fixes are left out, on the Fixes page and with the exports alike."""

from app.session.session import Waiting
from msag.reports.fix_standing import fix_numbers


def _subject(numbers: list[int]) -> str:
    return f"{fix_numbers(numbers)} {'is' if len(numbers) == 1 else 'are'}"


def waiting_text(waiting: Waiting) -> str:
    """Blank if no fix is left out."""
    if not waiting.fixes:
        return ""
    return f"{_subject(waiting.fixes).capitalize()} left out until {_subject(waiting.needed)} accepted too."
