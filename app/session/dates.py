"""Dates as the window writes them."""

from datetime import datetime

from parsing.dates import us_day, us_time


def us_date(iso: str) -> str:
    """
    >>> us_date("2026-03-05"), us_date("2026-12-25 20:28"), us_date("2026-12-25T00:05:59"), us_date("")
    ('3/5/2026', '12/25/2026 8:28 PM', '12/25/2026 12:05 AM', '')
    """
    if not iso:
        return ""
    when = datetime.fromisoformat(iso)
    return f"{us_day(when)} {us_time(when)}" if ":" in iso else us_day(when)
