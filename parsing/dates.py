"""Dates and times, as Americans write them."""

from datetime import date, datetime


def us_day(day: date) -> str:
    """
    >>> us_day(date(2026, 3, 5))
    '3/5/2026'
    """
    return f"{day.month}/{day.day}/{day.year}"


def us_time(when: datetime) -> str:
    """
    >>> us_time(datetime(2026, 3, 5, 0, 5)), us_time(datetime(2026, 3, 5, 12, 30))
    ('12:05 AM', '12:30 PM')
    """
    return f"{when.hour % 12 or 12}:{when:%M} {'AM' if when.hour < 12 else 'PM'}"


def day_words(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def moment_words(when: datetime) -> str:
    """
    >>> moment_words(datetime(2026, 3, 5, 20, 28))
    'March 5, 2026 at 8:28 PM'
    """
    return f"{day_words(when)} at {us_time(when)}"
